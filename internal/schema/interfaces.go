package schema

import (
	"maps"
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/suggest"
)

// load declares the roots and, breadth first, every schema that they import.
func (r *resolver) load(roots []*express.Schema, find Finder) error {
	for _, syntax := range roots {
		if first := r.schemasByName[syntax.Name.Key]; first == nil {
			r.Roots = append(r.Roots, r.addSchema(syntax))
		} else if first.Syntax != syntax {
			second := Decl{Name: syntax.Name.Name, Place: source.Place{File: syntax.File, Span: syntax.Name.Span}}
			r.duplicate(&second, &first.Decl, true)
		}
	}
	var (
		missing []string
		first   source.Place
		tried   = map[string]bool{}
	)
	for i := 0; i < len(r.Schemas); i++ {
		importer := r.Schemas[i]
		for _, clause := range importer.Syntax.Interfaces {
			name := clause.Schema
			if r.schemasByName[name.Key] != nil || tried[name.Key] {
				continue
			}
			tried[name.Key] = true
			switch syntax, err := find(name.Key); {
			case err != nil:
				return err
			case syntax != nil:
				r.addSchema(syntax)
			default:
				if missing = append(missing, name.Name); first.File == nil {
					first = importer.Scope.Place(name.Span)
				}
			}
		}
	}
	if len(missing) > 0 {
		r.fail(diag.MissingSchema, first, "imported schemas are missing: %s; pass the folder that holds them with --schema-path",
			ListWords(missing, 30))
	}
	return nil
}

func (r *resolver) addSchema(syntax *express.Schema) *Schema {
	s := &Schema{Syntax: syntax}
	s.Scope = &Scope{Model: r.Model, Schema: s, names: map[string]Symbol{}}
	s.Decl = declOf(s.Scope, syntax.Name)
	r.Schemas, r.schemasByName[s.Key] = append(r.Schemas, s), s
	r.declare(s.Scope, &syntax.Declarations)
	return s
}

// resolveInterfaces repeats until nothing changes, because schemas may import each other.
func (r *resolver) resolveInterfaces() {
	if len(r.Schemas) == 1 && len(r.Schemas[0].Syntax.Interfaces) == 0 {
		return
	}
	for _, s := range r.Schemas {
		s.exported = maps.Clone(s.Scope.names)
	}
	order := r.importsFirst()
	for changed := true; changed; {
		changed = false
		for _, s := range order {
			before := len(s.Scope.names) + len(s.exported)
			for _, clause := range s.Syntax.Interfaces {
				s.importFrom(r.schemasByName[clause.Schema.Key], clause)
			}
			changed = changed || len(s.Scope.names)+len(s.exported) > before
		}
	}
	for _, s := range r.Schemas {
		for _, clause := range s.Syntax.Interfaces {
			r.checkImports(s, clause)
		}
	}
}

func (r *resolver) importsFirst() []*Schema {
	var order []*Schema
	seen := map[*Schema]bool{}
	var visit func(*Schema)
	visit = func(s *Schema) {
		if seen[s] {
			return
		}
		seen[s] = true
		for _, clause := range s.Syntax.Interfaces {
			visit(r.schemasByName[clause.Schema.Key])
		}
		order = append(order, s)
	}
	for _, s := range r.Roots {
		visit(s)
	}
	return order
}

func (s *Schema) importFrom(from *Schema, clause express.Interface) {
	add := func(key string, symbol Symbol) {
		if s.Scope.names[key] == nil {
			s.Scope.names[key] = symbol
		}
		if clause.Use && s.exported[key] == nil {
			s.exported[key] = symbol
		}
	}
	for _, item := range clause.Items {
		if symbol := from.Scope.names[item.Name.Key]; symbol != nil {
			add(item.As.Key, symbol)
		}
	}
	if len(clause.Items) > 0 {
		return
	}
	for key, symbol := range from.exported {
		_, isType := symbol.(*Type)
		a, isAlgorithm := symbol.(*Algorithm)
		isRule := isAlgorithm && a.Syntax.Kind == express.Rule
		if isType || !clause.Use && !isRule {
			add(key, symbol)
		}
	}
}

func (r *resolver) checkImports(s *Schema, clause express.Interface) {
	from := r.schemasByName[clause.Schema.Key]
	for _, item := range clause.Items {
		switch symbol := from.Scope.names[item.Name.Key]; {
		case symbol == nil:
			r.fail(diag.UndefinedName, s.Scope.Place(item.Name.Span), "schema %s has nothing named %q%s",
				from.Name, item.Name.Name, suggest.DidYouMean(item.Name.Name, from.Scope.Names()))
		case symbol != s.Scope.names[item.As.Key]:
			imported := declOf(s.Scope, item.As)
			r.duplicate(&imported, s.Scope.names[item.As.Key].Declared(), false)
		}
	}
}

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
	for _, root := range r.Roots {
		for key, symbol := range root.Scope.names {
			if t, ok := symbol.(*Type); ok && !slices.Contains(r.governed[key], t) {
				r.governed[key] = append(r.governed[key], t)
				reach(t)
			}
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
	for _, t := range r.Types[:r.NamedTypes] {
		if reached[t.ID] && t.Name != "" && r.governed[t.Key] == nil {
			r.governed[t.Key] = []*Type{t}
		}
		if reached[t.ID] && t.Entity != nil {
			r.Entities = append(r.Entities, t.Entity)
		}
	}
	for _, a := range r.Algorithms {
		if a.Syntax.Kind == express.Rule && !slices.ContainsFunc(a.For, func(e *Entity) bool { return !reached[e.ID] }) {
			r.Rules = append(r.Rules, a)
		}
	}
}
