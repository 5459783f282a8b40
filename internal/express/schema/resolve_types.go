package schema

import (
	"cmp"
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
)

func (r *resolver) invalidType() *Type { return r.Types[express.InvalidType] }

func (r *resolver) namedType(scope *Scope, name express.Ident) *Type {
	t := scope.LookupType(name.Key)
	if t == nil {
		r.undefined(scope, "type", name.Span, isType)
		return r.invalidType()
	}
	return t
}

// typeFrom resolves the type of an attribute, variable or defined type.
func (r *resolver) typeFrom(scope *Scope, spec *express.TypeSpec) *Type {
	switch {
	case spec.Kind == express.NamedType:
		return r.namedType(scope, spec.Name)
	case spec.Element == nil && spec.Label == "" && (spec.Width == nil || spec.Kind == express.RealType):
		return r.Types[spec.Kind]
	}
	t := r.newType(spec.Kind, scope)
	t.spec, t.Place = spec, scope.Place(spec.Span)
	t.Low, t.High, t.Width = boundFrom(spec.Low), boundFrom(spec.High), boundFrom(spec.Width)
	t.Optional, t.Unique, t.Fixed, t.Label = spec.Optional, spec.Unique, spec.Fixed, spec.Label
	if spec.Element != nil {
		t.Element = r.typeFrom(scope, spec.Element)
	}
	return t
}

func boundFrom(e *express.Expr) Bound {
	if e == nil || e.Op == express.Indeterminate {
		return Bound{}
	}
	return Bound{Expr: e}
}

// resolveTypes reports whether it kept within the limits.
func (r *resolver) resolveTypes() bool {
	for _, t := range r.definedTypes {
		t.Rules = r.rules("where", &t.Decl, t.Scope, r.whereOf[t])
		if t.Kind == express.NamedType {
			t.Underlying = r.typeFrom(t.Scope, t.spec)
		} else {
			r.resolveListed(t)
		}
	}
	for _, t := range r.definedTypes {
		r.breakCycle(t)
	}
	for _, t := range r.definedTypes {
		if _, length := followChain(t); length > MaxLineage {
			r.fail(diag.IllegalDeclaration, t.Place, "limit of %d types defined by one another passed", MaxLineage)
			return false
		}
	}
	for _, t := range r.definedTypes {
		for t.Base.Underlying != nil {
			t.Base = t.Base.Underlying
		}
		if t.BasedOn != nil {
			t.BasedOn.extensions = append(t.BasedOn.extensions, t)
		}
	}
	for _, t := range r.definedTypes {
		r.gatherMembers(t)
		if r.steps > MaxSteps {
			return false
		}
		if t.Underlying != nil && t.HoldsInstances() {
			t.Underlying.admittedBy = append(t.Underlying.admittedBy, t)
		}
	}
	return true
}

// resolveListed resolves what a select or enumeration itself lists, and its base.
func (r *resolver) resolveListed(t *Type) {
	names := make([]Decl, len(t.spec.Items))
	for i, name := range t.spec.Items {
		names[i] = declOf(t.Scope, name)
		if t.Kind == express.SelectType {
			t.listed = append(t.listed, r.namedType(t.Scope, name))
			continue
		}
		item := r.items[name.Key]
		if item == nil {
			item = &Item{Decl: declOf(t.Scope, name), ID: uint32(len(r.itemsByID))}
			r.items[name.Key], r.itemsByID = item, append(r.itemsByID, item)
		}
		if last := len(item.Types) - 1; last < 0 || item.Types[last] != t {
			item.Types = append(item.Types, t)
		}
	}
	r.labels(names)
	if t.spec.Name.Key == "" {
		return
	}
	switch base, at := r.namedType(t.Scope, t.spec.Name), t.Scope.Place(t.spec.Name.Span); {
	case base.Kind == express.InvalidType:
	case base.Kind != t.Kind:
		r.fail(diag.IllegalDeclaration, at, "%s %s is BASED_ON %s, which is no %s", t.Kind, t.Name, base.Name, t.Kind)
	default:
		t.BasedOn = base
		if !base.spec.Extensible {
			r.tolerate(at, "%s is BASED_ON %s, which is not EXTENSIBLE", t.Name, base.Name)
		}
	}
}

// breakCycle cuts a chain of names or BASED_ON that leads back to t, so that later walks end.
func (r *resolver) breakCycle(t *Type) {
	if end, _ := followChain(t); end == t {
		r.fail(diag.InheritanceCycle, t.Place, "type %s is defined in terms of itself", t.Name)
		t.BasedOn = nil
		if t.Underlying != nil {
			t.Underlying = r.invalidType()
		}
	}
}

// followChain stops at nil, at t again, or just past MaxLineage.
func followChain(t *Type) (end *Type, length int) {
	for end = t; length <= MaxLineage; length++ {
		end = cmp.Or(end.Underlying, end.BasedOn)
		if end == nil || end == t {
			break
		}
	}
	return end, length
}

// gatherMembers gives a select or enumeration what its bases list, its own list, and what its
// extensions list, but nothing from the other extensions of its bases.
func (r *resolver) gatherMembers(t *Type) {
	if t.Kind == express.NamedType {
		return
	}
	var sources []*Type
	for base := t; base != nil; base = base.BasedOn {
		sources = append(sources, base)
	}
	slices.Reverse(sources)
	for i := len(sources) - 1; i < len(sources); i++ {
		sources = append(sources, sources[i].extensions...)
	}
	seen := map[*Item]bool{}
	for _, from := range sources {
		if !r.spend(1+len(from.spec.Items)*storeCost/4, t.Place) {
			return
		}
		for _, member := range from.listed {
			if last := len(member.admittedBy) - 1; last < 0 || member.admittedBy[last] != t {
				t.Members, member.admittedBy = append(t.Members, member), append(member.admittedBy, t)
			}
		}
		if t.Kind != express.EnumerationType {
			continue
		}
		for _, name := range from.spec.Items {
			if item := r.items[name.Key]; !seen[item] {
				t.Items, seen[item] = append(t.Items, item), true
			}
		}
	}
}
