package schema

import (
	"cmp"
	"slices"

	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/source"
)

func (r *resolver) entity(scope *Scope, name express.Ident) *Entity {
	t := scope.LookupType(name.Key)
	if t == nil {
		r.undefined(scope, "entity", name.Span, isEntity)
		return nil
	}
	if t.Entity == nil {
		r.fail(diag.IllegalDeclaration, scope.Place(name.Span), "%s is a defined type, not an entity", t.Name)
	}
	return t.Entity
}

func (r *resolver) resolveEntities() {
	inProgress := map[*Entity]bool{}
	for _, e := range r.allEntities {
		r.resolveEntity(e, inProgress)
	}
	for _, e := range r.allEntities {
		for _, a := range e.Attributes {
			if a.Kind == express.Inverse {
				r.resolveInverse(a)
			}
		}
		r.resolveUniques(e)
		e.Rules = r.rules("where", &e.Decl, e.Scope, e.Syntax.Where)
		if subtypes := e.Syntax.Subtypes; subtypes != nil {
			e.Constraints = append(e.Constraints, &Constraint{
				Name: e.Name + "'s SUPERTYPE OF", Place: e.Place, Subtypes: r.combination(e.Scope, e, subtypes),
			})
		}
	}
	for _, constraint := range r.constraints {
		r.resolveConstraint(constraint.scope, constraint.syntax)
	}
}

// resolveEntity settles supertypes first, so that redeclarations find what they inherit.
func (r *resolver) resolveEntity(e *Entity, inProgress map[*Entity]bool) {
	if e.Lineage != nil {
		return
	}
	inProgress[e] = true
	var lineage []*Entity
	for _, name := range e.Syntax.Supertypes {
		supertype := r.entity(e.Scope, name)
		if supertype == nil || slices.Contains(e.Supertypes, supertype) {
			continue
		}
		if inProgress[supertype] {
			r.fail(diag.InheritanceCycle, e.Scope.Place(name.Span), "%s inherits from itself through %s", e.Name, supertype.Name)
			continue
		}
		if len(inProgress) <= MaxLineage {
			r.resolveEntity(supertype, inProgress)
		}
		merged := lists.AppendNew(lineage, supertype.Lineage...)
		if supertype.Lineage == nil || len(merged) > MaxLineage {
			r.fail(diag.IllegalDeclaration, e.Place, "limit of %d supertypes of one entity passed", MaxLineage)
			break
		}
		lineage, e.Supertypes, supertype.Subtypes = merged, append(e.Supertypes, supertype), append(supertype.Subtypes, e)
	}
	delete(inProgress, e)
	e.Lineage = append(lineage, e)
	count := len(e.Syntax.Attributes)
	for _, ancestor := range lineage {
		count += len(ancestor.Attributes)
	}
	if count > MaxAttributes {
		r.fail(diag.IllegalDeclaration, e.Place, "limit of %d attributes of one entity passed", MaxAttributes)
		return
	}
	for _, syntax := range e.Syntax.Attributes {
		r.declareAttribute(e, syntax)
	}
}

func (r *resolver) declareAttribute(e *Entity, syntax *express.Attribute) {
	a := &Attribute{
		Decl: declOf(e.Scope, syntax.Name), ID: uint32(len(r.Attributes)), Kind: syntax.Kind, Owner: e,
		Type: r.typeFrom(e.Scope, syntax.Type), Optional: syntax.Optional, Syntax: syntax,
	}
	a.Root = a
	if syntax.Redeclares != nil {
		a.Redeclares = r.inherited(e, *syntax.Redeclares, diag.IllegalRedeclaration)
		if a.Redeclares == nil {
			return
		}
		a.Root = a.Redeclares.Root
		if a.Kind != a.Redeclares.Kind && (a.Kind != express.Derived || a.Redeclares.Kind != express.Explicit) {
			r.fail(diag.IllegalRedeclaration, a.Place, "%s cannot be redeclared as another kind of attribute; only an explicit one may become derived", a.Redeclares)
		}
	}
	for _, earlier := range e.Attributes {
		// Two supertypes may each have an attribute of one name, and both may be redeclared.
		if earlier.Root == a.Root || earlier.Key == a.Key && (earlier.IsNewName() || a.IsNewName()) {
			r.duplicate(&a.Decl, &earlier.Decl, earlier.Redeclares == nil && a.Redeclares == nil)
		}
	}
	a.NameID = r.attributeNames[a.Key]
	if a.NameID == 0 {
		a.NameID = NameID(len(r.attributeNames) + 1)
		r.attributeNames[a.Key] = a.NameID
	}
	r.Attributes, e.Attributes = append(r.Attributes, a), append(e.Attributes, a)
	if a.Kind == express.Explicit && a.Redeclares == nil {
		e.Explicit = append(e.Explicit, a)
	}
}

// inherited resolves SELF\supertype.attribute.
func (r *resolver) inherited(e *Entity, ref express.AttributeRef, rule string) *Attribute {
	supertype := e.Scope.LookupEntity(ref.Entity.Key)
	if supertype == nil {
		r.undefined(e.Scope, "entity", ref.Entity.Span, isEntity)
		return nil
	}
	if !e.IsA(supertype) {
		r.fail(rule, e.Scope.Place(ref.Entity.Span), "%s is not a supertype of %s", supertype.Name, e.Name)
		return nil
	}
	return r.attribute(e.Scope, supertype, ref.Name, rule)
}

func (r *resolver) attribute(scope *Scope, owner *Entity, name express.Ident, rule string) *Attribute {
	a := owner.Attribute(name.Key)
	if a == nil {
		finding := diag.At(rule, scope.Place(name.Span), "entity %s has no attribute %s", owner.Name, source.Quote(name.Name))
		r.add(r.suggesting(finding, owner.AttributeNames()), true)
	}
	return a
}

func (r *resolver) resolveInverse(a *Attribute) {
	scope, user := a.Owner.Scope, cmp.Or(a.Type.Element, a.Type)
	if user.Entity == nil {
		if user.Kind != express.InvalidType {
			r.fail(diag.IllegalDeclaration, a.Place, "inverse attribute %s must be an entity, or a SET or BAG of one", a)
		}
		return
	}
	owner := user.Entity
	if qualifier := a.Syntax.For.Entity; qualifier.Key != "" {
		owner = r.entity(scope, qualifier)
		if owner == nil {
			return
		}
	}
	if forward := r.attribute(scope, owner, a.Syntax.For.Name, diag.UndefinedName); forward != nil {
		a.For = Role{Entity: user.Entity, Attribute: forward.Root}
	}
}

func (r *resolver) resolveUniques(e *Entity) {
	var labels []Decl
	for i, syntax := range e.Syntax.Unique {
		labels = append(labels, declOf(e.Scope, syntax.Label))
		unique := &Unique{Place: e.Scope.Place(syntax.Span)}
		unique.ID, unique.Name = ruleNames("unique", &e.Decl, syntax.Label, i)
		for _, ref := range syntax.Attributes {
			var a *Attribute
			if ref.Entity.Key != "" {
				a = r.inherited(e, ref, diag.UndefinedName)
			} else {
				a = r.attribute(e.Scope, e, ref.Name, diag.UndefinedName)
			}
			if a != nil {
				unique.Attributes = append(unique.Attributes, a)
			}
		}
		e.Uniques = append(e.Uniques, unique)
	}
	r.labels(labels)
}
