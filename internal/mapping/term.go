package mapping

import (
	"slices"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/mapping/refpath"
	"github.com/steplint/steplint/internal/source"
)

// unknownName words the fault of a name that is no entity, or with types no type either, of a model.
func unknownName(model *schema.Model, name string, types bool) string {
	what, names := "entity", slices.Collect(model.EntityNames())
	if types {
		what, names = "entity or type", slices.AppendSeq(names, model.TypeNames())
	}
	if len(model.Candidates(name)) > 1 {
		return source.Quote(name) + " is ambiguous: more than one schema declares it"
	}
	return "no " + what + " " + source.Quote(name) + " in " + model.RootNames() + suggest.DidYouMean(name, slices.Values(names))
}

func (r *route) lookUp(name refpath.Word, types bool) (*schema.Type, *refpath.Error) {
	switch t := r.MIM.Type(name.Text); {
	case t != nil && (types || t.Entity != nil):
		return t, nil
	case !r.strict:
		return nil, &refpath.Error{} // nobody will read it, and a suggestion is a search of the whole schema
	}
	return nil, refpath.Errorf(name.Span, "%s", unknownName(r.MIM, name.Text, types))
}

// narrowed is narrow for a cursor. It allows for complex instances, unless a select is asked for its members.
func (b *binder) narrowed(at cursor, t *schema.Type) []*schema.Type {
	if at.types == nil {
		return []*schema.Type{t}
	}
	types := slices.Clone(at.types)
	for i, held := range types {
		if !within(b.MIM, held, t) {
			types[i], _ = held.Innermost()
		}
	}
	kept := narrow(b.MIM, types, t)
	related := func(other *schema.Type) bool { return other.Entity != nil && Related(other.Entity, t.Base.Entity) }
	if len(kept) == 0 && isEntity(t) && slices.ContainsFunc(types, related) {
		return []*schema.Type{t}
	}
	return kept
}

func (r *route) typeName(term *refpath.Term) *refpath.Error {
	if r.at.link == refpath.Equals && r.namesItem(term.Name.Text) {
		return r.literal(term)
	}
	t, err := r.lookUp(term.Name, true)
	if err != nil {
		return err
	}
	if r.at.link == refpath.ReferredBy {
		return r.usersOfEntity(term, t)
	}
	if err := r.narrowTo(term.Name, t); err != nil {
		return err
	}
	return r.index(term, term.Indexes)
}

// narrowTo checks the waiting operator, and goes on with the values that are of t.
func (r *route) narrowTo(name refpath.Word, t *schema.Type) *refpath.Error {
	if r.at.named != nil && t.Base.Element == nil {
		r.flatten(0)
	}
	if err := r.checkLink(name, t); err != nil {
		return err
	}
	types := r.narrowed(r.at, t)
	if len(types) == 0 {
		return refpath.Errorf(name.Span, "the path is at %s here, which cannot be %s", describe(r.at.types), t.Name)
	}
	if r.at.named == nil || !within(r.MIM, r.at.named, t) {
		narrows := r.at.named != nil && isEntity(r.at.named) && isEntity(t)
		r.steps = append(r.steps, Step{Op: Is, Type: t, Narrows: narrows})
	}
	r.at = cursor{types: types, named: t}
	return nil
}

func (r *route) checkLink(name refpath.Word, right *schema.Type) *refpath.Error {
	left := r.at.types
	if r.at.named != nil {
		left = []*schema.Type{r.at.named}
	}
	if r.at.link != refpath.None && left == nil {
		return refpath.Errorf(name.Span, "%q needs a name before it", r.at.link)
	}
	above := slices.ContainsFunc(leavesOf(left), func(t *schema.Type) bool { return within(r.MIM, right, t) })
	below := slices.ContainsFunc(leavesOf(left), func(t *schema.Type) bool { return within(r.MIM, t, right) })
	fault := func(relation string, reversed bool, meant refpath.Link) *refpath.Error {
		err := refpath.Errorf(name.Span, "%s is not %s %s", right.Name, relation, describe(left))
		if reversed {
			err.Message += suggest.Phrase(string(meant))
		}
		return err
	}
	extended := slices.ContainsFunc(left, func(t *schema.Type) bool { return extends(right, t) })
	extending := slices.ContainsFunc(left, func(t *schema.Type) bool { return extends(t, right) })
	switch link := r.at.link; {
	case link == refpath.SupertypeOf && !above:
		return fault("a subtype of", below, refpath.SubtypeOf)
	case link == refpath.SubtypeOf && !below:
		return fault("a supertype of", above, refpath.SupertypeOf)
	case link == refpath.ExtendedTo && !extended && r.strict:
		return fault("an extension of", extending, refpath.ExtensionOf)
	case link == refpath.ExtensionOf && !extending && r.strict:
		return fault("the base of", extended, refpath.ExtendedTo)
	case link == refpath.Equals && len(narrow(r.MIM, left, right)) == 0:
		if isSelect(right) {
			return fault("a select that admits", false, "")
		}
		return fault("a choice of", false, "")
	case link == refpath.References && r.before == nil && r.at.named != nil && isEntity(r.at.named) && !above && !below:
		return refpath.Errorf(name.Span, `"->" needs entity.attribute before it`)
	}
	return nil
}

// flatten goes on with the elements of an aggregate, until no more than depth levels of nesting are left.
func (r *route) flatten(depth int) {
	if r.at.named == nil {
		return
	}
	for _, left := r.at.named.Innermost(); left > depth; left-- {
		link := r.at.link
		r.steps, r.at = append(r.steps, Step{Op: Elements}), cursorAt(r.at.named.Base.Element)
		r.at.link = link
	}
}

// position is the index to use. A set has no order, so each of its elements may be the one meant.
func position(aggregate *schema.Type, index int) int {
	if isOrdered(aggregate) {
		return index
	}
	return refpath.AnyElement
}

func notAnAggregate(term *refpath.Term, t *schema.Type) *refpath.Error {
	return refpath.Errorf(term.Span, "%s is no aggregate, so it takes no index", t)
}

func (r *route) index(term *refpath.Term, indexes []int) *refpath.Error {
	for _, index := range indexes {
		t := r.at.named
		if t.Base.Element == nil {
			return notAnAggregate(term, t)
		}
		r.steps, r.at = append(r.steps, Step{Op: Elements, Index: position(t, index)}), cursorAt(t.Base.Element)
	}
	return nil
}

func noAttribute(e *schema.Entity, name string) string {
	return e.Name + " has no attribute " + source.Quote(name) + suggest.DidYouMean(name, e.AttributeNames())
}

func (r *route) attribute(term *refpath.Term) *refpath.Error {
	owner, err := r.lookUp(term.Name, false)
	if err != nil {
		return err
	}
	a := owner.Entity.Attribute(strings.ToLower(term.Attribute.Text))
	if a == nil {
		return refpath.Errorf(term.Attribute.Span, "%s", noAttribute(owner.Entity, term.Attribute.Text))
	}
	first := refpath.AnyElement
	if len(term.Indexes) > 0 {
		if _, depth := a.Type.Innermost(); depth < len(term.Indexes) {
			return notAnAggregate(term, a.Type)
		}
		first = position(a.Type, term.Indexes[0])
	}
	if r.at.link == refpath.ReferredBy {
		return r.users(term, owner.Entity, a, first)
	}
	if err := r.narrowTo(term.Name, owner); err != nil {
		return err
	}
	r.markMove()
	role := schema.Role{Entity: owner.Entity, Attribute: a.Root}
	r.steps, r.at = append(r.steps, Step{Op: Read, Role: role}), cursorAt(a.Type)
	return r.index(term, term.Indexes)
}

func (r *route) canHold(a *schema.Attribute) bool {
	element, _ := a.Type.Innermost()
	return r.at.types != nil && len(r.narrowed(r.at, element)) > 0
}

func (r *route) users(term *refpath.Term, user *schema.Entity, a *schema.Attribute, index int) *refpath.Error {
	r.flatten(0)
	switch {
	case r.at.types == nil:
		return refpath.Errorf(term.Span, `"<-" needs a name before it`)
	case a.Kind != express.Explicit:
		return refpath.Errorf(term.Span, `%s is not explicit, so "<-" cannot follow it backwards`, a)
	case !r.canHold(a):
		return refpath.Errorf(term.Span, "%s takes %s, so it cannot refer to %s", a, a.Type, describe(r.at.types))
	}
	step := Step{Op: Users, Role: schema.Role{Entity: user, Attribute: a.Root}, Index: index}
	if !slices.ContainsFunc(leavesOf(r.at.types), isEntity) {
		step.Op = Holders
	}
	r.markMove()
	r.steps, r.at = append(r.steps, step), cursorAt(user.Type)
	return nil
}

// usersOfEntity follows "<- entity", which is clear if only one of its attributes can hold the value.
func (r *route) usersOfEntity(term *refpath.Term, t *schema.Type) *refpath.Error {
	var fitting []*schema.Attribute
	if t.Entity != nil {
		for _, field := range r.MIM.Shape(t.Entity).Slots {
			if r.canHold(field.Attribute) {
				fitting = append(fitting, field.Attribute)
			}
		}
	}
	if len(fitting) != 1 {
		return refpath.Errorf(term.Span, `"<-" needs entity.attribute after it`)
	}
	return r.users(term, t.Entity, fitting[0], refpath.AnyElement)
}

func isValueOf(t *schema.Type, key string) bool {
	return hasItem(t, key) || isTruth(t) && slices.Contains([]string{"true", "false", "unknown"}, key)
}

func (r *route) namesItem(name string) bool {
	key := strings.ToLower(name)
	return slices.ContainsFunc(leavesOf(r.at.types), func(t *schema.Type) bool {
		return isValueOf(t, key) || isEnumeration(t) && r.MIM.Type(name) == nil
	})
}

func (r *route) literal(term *refpath.Term) *refpath.Error {
	if r.at.link != refpath.Equals || r.at.types == nil {
		return refpath.Errorf(term.Span, `a value needs entity.attribute and "=" before it`)
	}
	r.flatten(0)
	literal, key := Literal{Text: term.Name.Text, IsNumber: term.Kind == refpath.Number}, strings.ToLower(term.Name.Text)
	if literal.IsNumber {
		literal.Number, _ = strconv.ParseFloat(literal.Text, 64) // out of range is infinite, which equals nothing
	} else if long := map[string]string{"t": "true", "f": "false", "u": "unknown"}[key]; long != "" && slices.ContainsFunc(r.at.types, isTruth) {
		literal.Text, key = long, long
	}
	var items []string
	for _, t := range leavesOf(r.at.types) {
		if literal.IsNumber && isNumber(t) || term.Kind == refpath.Text && t.Base.Kind == express.StringType || isValueOf(t, key) {
			r.steps = append(r.steps, Step{Op: Equals, Literal: literal})
			r.at.link, r.at.compared = refpath.None, true
			return nil
		}
		items = slices.AppendSeq(items, t.ItemNames())
	}
	return refpath.Errorf(term.Span, "%s is no value of %s%s", source.Quote(literal.Text), describe(r.at.types), suggest.DidYouMean(key, slices.Values(items)))
}

func (r *route) template(term *refpath.Term) *refpath.Error {
	named := r.ARM.Entity(term.Name.Text)
	if named == nil {
		return refpath.Errorf(term.Name.Span, "%s", unknownName(r.ARM, term.Name.Text, false))
	}
	if r.at.link == refpath.ReferredBy {
		return refpath.Errorf(term.Span, `"<-" needs entity.attribute after it`)
	}
	family := named.Descendants()
	if term.Attribute.Text == refpath.SupertypeTemplate {
		family = family[:1]
	}
	step, types := Step{Op: StandsFor}, []*schema.Type(nil)
	r.flatten(0)
	for _, e := range family {
		mapped, circular := r.selected(e)
		if circular {
			return refpath.Errorf(term.Span, "the mapping of %s rests on itself", e.Name)
		}
		for _, selection := range mapped.Selections {
			for _, t := range selection.Types {
				types = lists.AppendNew(types, r.narrowed(r.at, t)...)
			}
		}
		step.Entities = append(step.Entities, mapped)
	}
	if len(types) == 0 {
		return refpath.Errorf(term.Span, "no mapping of %s fits here", named.Name)
	}
	r.steps, r.at = append(r.steps, step), cursor{types: types}
	return nil
}
