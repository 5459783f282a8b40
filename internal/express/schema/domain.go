package schema

import (
	"maps"
	"slices"

	"github.com/steplint/steplint/internal/express"
)

// resolveDomain settles which entities data may use, and so which global rules apply: those
// that the roots can see, and those that these need in turn.
func (r *resolver) resolveDomain() {
	var visible []*Type
	r.governed = make(map[string][]*Type, len(r.declared))
	govern := func(key string, symbol Symbol) {
		if t, ok := symbol.(*Type); ok && !slices.Contains(r.governed[key], t) {
			r.governed[key], visible = append(r.governed[key], t), append(visible, t)
		}
	}
	for _, root := range r.Roots {
		for key, symbol := range root.Scope.names {
			govern(key, symbol)
		}
		for _, rival := range root.rivals {
			govern(rival.key, rival.symbol)
		}
	}
	reached, implicit := r.needed(visible), map[string][]*Type{}
	for _, t := range r.Types[:r.NamedTypes] {
		if reached.Has(t.ID) && t.Name != "" && r.governed[t.Key] == nil {
			implicit[t.Key] = append(implicit[t.Key], t)
		}
		if reached.Has(t.ID) && t.Entity != nil {
			r.Entities = append(r.Entities, t.Entity)
		}
	}
	maps.Copy(r.governed, implicit)
	for key, types := range r.governed {
		r.governed[key] = withoutHidden(types)
	}
	for _, a := range r.Algorithms {
		if a.Syntax.Kind == express.Rule && !slices.ContainsFunc(a.For, func(e *Entity) bool { return !reached.Has(e.ID) }) {
			r.Rules = append(r.Rules, a)
		}
	}
}

// withoutHidden drops the built-in namesakes of a user's type. Otherwise each module that a
// release adds would break the data of those who had declared its entities themselves.
func withoutHidden(namesakes []*Type) []*Type {
	isBuiltin := func(t *Type) bool { return isBuiltinSymbol(t) }
	if len(namesakes) == 1 || !slices.ContainsFunc(namesakes, func(t *Type) bool { return !isBuiltin(t) }) {
		return namesakes
	}
	return slices.DeleteFunc(namesakes, isBuiltin)
}

// needed returns the types with all that they interface implicitly (ISO 10303-11, 11.4).
func (m *Model) needed(types []*Type) TypeSet {
	reached := make(TypeSet, len(m.Types)/64+1)
	var queue []*Type
	reach := func(types ...*Type) {
		for _, t := range types {
			if t != nil && !reached.Has(t.ID) {
				reached.add(t.ID)
				queue = append(queue, t)
			}
		}
	}
	for reach(types...); len(queue) > 0; queue = queue[1:] {
		t := queue[0]
		reach(t.Underlying, t.Element)
		reach(t.Members...)
		if t.Entity != nil {
			for _, supertype := range t.Entity.Supertypes {
				reach(supertype.Type)
			}
			for _, a := range t.Entity.Attributes {
				reach(a.Type)
			}
		}
	}
	return reached
}

// interfacedType finds a type that the schema declares or interfaces, even implicitly: the
// application interpreted constructs put their own name before supertypes of what they USE.
func (s *Schema) interfacedType(key string) *Type {
	if t := s.Scope.LookupType(key); t != nil {
		return t
	}
	model := s.Scope.Model
	for _, t := range model.declared[key] {
		s.neededOnce.Do(func() {
			var visible []*Type
			for _, symbol := range s.Scope.names {
				if t, ok := symbol.(*Type); ok {
					visible = append(visible, t)
				}
			}
			s.needed = model.needed(visible)
		})
		if s.needed.Has(t.ID) {
			return t
		}
	}
	return nil
}
