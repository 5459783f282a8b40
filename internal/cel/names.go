package cel

import (
	"slices"
	"strings"

	"github.com/google/cel-go/common/ast"
	"github.com/google/cel-go/common/types"

	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

// entity returns nil, and no error, for an optional entity that the vocabulary lacks.
func (b *binder) entity(name string, at source.Place) (*schema.Entity, error) {
	switch candidates := b.vocabulary.Candidates(name); {
	case len(candidates) == 0 && slices.Contains(b.rule.Optional, strings.ToLower(name)):
		return nil, nil
	case len(candidates) == 0:
		hint := suggest.DidYouMean(name, b.vocabulary.EntityNames())
		if b.model.IsMIM() {
			hint = ", a MIM schema (rules about ARM entities need --arm)" + hint
		}
		return nil, source.Errorf(at, "no entity %s in %s%s", source.Quote(name), b.model.RootNames(), hint)
	case len(candidates) > 1:
		return nil, source.Errorf(at, "more than one schema declares %s; write it as in %s", source.Quote(name), candidates[0].QualifiedName())
	case candidates[0].Entity == nil:
		return nil, source.Errorf(at, "%s is a defined type, not an entity", candidates[0].Name)
	default:
		return candidates[0].Entity, nil
	}
}

// attribute resolves a name on values of an origin. The selection is empty if they cannot be instances.
func (in *inference) attribute(e ast.Expr, of origin, name string) (selection, origin) {
	if in.err != nil || len(of.types) == 0 && !of.inMaps && !of.open {
		return selection{}, origin{}
	}
	key, entities := strings.ToLower(name), of.entities(in.vocabulary)
	candidates := schema.WithSubtypes(entities...)
	// A complex instance may also be of a sibling entity, which the rule will have asked is() about.
	for _, tested := range in.tested {
		if slices.ContainsFunc(entities, func(e *schema.Entity) bool { return slices.ContainsFunc(e.Lineage, tested.IsA) }) {
			candidates = append(candidates, tested)
		}
	}
	found, holds := selection{selector: &selector{name: name, id: in.model.AttributeName(key)}}, origin{}
	for _, candidate := range candidates {
		if a := candidate.Attribute(key); a != nil {
			holds.add(a.Type)
			found.sorts |= in.vocabulary.SortsOf(a.Type)
			if found.result == nil {
				found.result = celType(a.Type)
			}
			found.result = commonType(found.result, celType(a.Type))
		}
	}
	holds.open = of.open
	if of.inMaps || found.result != types.DynType {
		found.sorts = 0
	}
	switch {
	case of.inMaps, len(of.types) == 0:
		found.result, holds = types.DynType, holds.with(of)
	case found.result == nil:
		in.noAttribute(in.place(e, ".", name), schema.ListNames(of.types, 3), candidates, name)
		return selection{}, origin{}
	case len(entities) == 1:
		if actual := in.model.Entity(entities[0].Name); actual != nil {
			found.declared = actual.Attribute(key)
		}
	}
	return found, holds
}

func (in *inference) noAttribute(at source.Place, owner string, entities []*schema.Entity, name string) {
	var known []string
	for _, entity := range entities {
		known = slices.AppendSeq(known, entity.AttributeNames())
	}
	slices.Sort(known)
	in.fail(at, "%s has no attribute %s%s", owner, source.Quote(name), alternatives(name, slices.Compact(known)))
}

// alternatives ends a message with the known name that is closest, or else with a list of them.
func alternatives(name string, known []string) string {
	hint := suggest.DidYouMean(name, slices.Values(known))
	if hint == "" && len(known) > 0 {
		hint = "; it has " + schema.ListWords(known, 12)
	}
	return hint
}

// roleUse is what a rule does with an attribute.
type roleUse int

const (
	forValues roleUse = iota
	forwards
	// backwards needs a stored attribute.
	backwards
)

// role resolves an attribute of an entity in the vocabulary and in the model, where it may be empty.
// Both are empty for an optional entity that is absent.
func (in *inference) role(literal ast.Expr, owner, name string, use roleUse) (known, actual schema.Role) {
	entity := in.namedEntity(literal, owner)
	if entity == nil {
		return known, actual
	}
	key, at := strings.ToLower(name), in.place(literal, ".", name)
	known = schema.Role{Entity: entity, Attribute: entity.Attribute(key)}
	switch a := known.Attribute; {
	case a == nil:
		in.noAttribute(at, entity.Name, []*schema.Entity{entity}, name)
	case use != forValues && holdsOnlyValues(a.Type):
		in.fail(at, "%s is of type %s, so it never refers to an instance", a, a.Type)
	case use == backwards && a.Root.Kind != express.Explicit:
		in.fail(at, "%s is derived or inverse; only an explicit attribute has users", a)
	}
	entity = in.model.Entity(owner)
	if entity != nil && entity.Attribute(key) != nil {
		actual = schema.Role{Entity: entity, Attribute: entity.Attribute(key).Root}
	}
	return known, actual
}
