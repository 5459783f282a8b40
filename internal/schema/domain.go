package schema

import (
	"maps"
	"slices"

	"github.com/steplint/steplint/internal/express"
)

// resolveDomain settles which entities data may use, and so which global rules apply: those
// that the roots can see, and those that these need in turn (ISO 10303-11, 11.4).
func (r *resolver) resolveDomain() {
	reached := make([]bool, len(r.Types))
	var queue []*Type
	reach := func(t *Type) {
		if t != nil && !reached[t.ID] {
			reached[t.ID], queue = true, append(queue, t)
		}
	}
	govern := func(key string, symbol Symbol) {
		if t, ok := symbol.(*Type); ok && !slices.Contains(r.governed[key], t) {
			r.governed[key] = append(r.governed[key], t)
			reach(t)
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
	for i := 0; i < len(queue); i++ {
		t := queue[i]
		reach(t.Underlying)
		reach(t.Element)
		for _, member := range t.Members {
			reach(member)
		}
		if t.Entity != nil {
			for _, supertype := range t.Entity.Supertypes {
				reach(supertype.Type)
			}
			for _, a := range t.Entity.Attributes {
				reach(a.Type)
			}
		}
	}
	implicit := map[string][]*Type{}
	for _, t := range r.Types[:r.NamedTypes] {
		if reached[t.ID] && t.Name != "" && r.governed[t.Key] == nil {
			implicit[t.Key] = append(implicit[t.Key], t)
		}
		if reached[t.ID] && t.Entity != nil {
			r.Entities = append(r.Entities, t.Entity)
		}
	}
	maps.Copy(r.governed, implicit)
	for _, a := range r.Algorithms {
		if a.Syntax.Kind == express.Rule && !slices.ContainsFunc(a.For, func(e *Entity) bool { return !reached[e.ID] }) {
			r.Rules = append(r.Rules, a)
		}
	}
}
