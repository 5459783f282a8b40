package schema

import (
	"maps"
	"slices"

	"github.com/steplint/steplint/internal/base/graphs"
	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/source"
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
				missing = append(missing, name.Name)
				if first.File == nil {
					first = importer.Scope.Place(name.Span)
				}
			}
		}
	}
	if len(missing) > 0 {
		r.incomplete = true
		r.fail(diag.MissingSchema, first, "%s", MissingMessage(missing))
	}
	return nil
}

// MissingMessage says that imported schemas cannot be found.
func MissingMessage(names []string) string {
	if len(names) == 1 {
		return "the imported schema " + names[0] + " is missing; pass the folder that holds it with --schema-path"
	}
	return "imported schemas are missing: " + ListWords(names, 30) + "; pass the folder that holds them with --schema-path"
}

func (r *resolver) addSchema(syntax *express.Schema) *Schema {
	s := &Schema{Syntax: syntax}
	s.Scope = &Scope{Model: r.Model, Schema: s, file: syntax.File, names: make(map[string]Symbol, len(syntax.Types)+len(syntax.Entities)+len(syntax.Algorithms))}
	s.Decl = declOf(s.Scope, syntax.Name)
	r.Schemas, r.schemasByName[s.Key] = append(r.Schemas, s), s
	r.usesBuiltin = r.usesBuiltin || isBuiltinFile(syntax.File)
	r.declare(s.Scope, &syntax.Declarations)
	return s
}

// binding is a symbol under the name that one schema knows it by.
type binding struct {
	key    string
	symbol Symbol
}

// link is an interface clause, with how many of its source's exports it has taken so far.
type link struct {
	express.Interface
	into, from *Schema
	taken      int
	clashed    map[source.Span]bool
}

// resolveInterfaces repeats until nothing changes, because schemas may import each other.
// It reports whether it kept within MaxSteps.
func (r *resolver) resolveInterfaces() bool {
	var links []*link
	for _, s := range graphs.PostOrder(r.Roots, r.importsOf) {
		for _, clause := range s.Syntax.Interfaces {
			links = append(links, &link{Interface: clause, into: s, from: r.schemasByName[clause.Schema.Key]})
		}
	}
	if len(links) == 0 {
		return true
	}
	for _, s := range r.Schemas {
		s.isExported = map[string]bool{}
		for _, key := range slices.Sorted(maps.Keys(s.Scope.names)) {
			s.export(binding{key, s.Scope.names[key]})
		}
	}
	for changed := true; changed; {
		changed = false
		for _, l := range links {
			size, taken := l.into.size(), l.taken
			r.follow(l)
			added := l.into.size() - size
			if !r.spend(1+len(l.Items)+l.taken-taken+added*storeCost/2, l.into.Scope.Place(l.Schema.Span)) {
				return false
			}
			changed = changed || added > 0
		}
	}
	for _, l := range links {
		r.checkItems(l)
	}
	return true
}

func (s *Schema) size() int { return len(s.Scope.names) + len(s.exported) + len(s.rivals) }

func (s *Schema) export(b binding) {
	if !s.isExported[b.key] {
		s.isExported[b.key], s.exported = true, append(s.exported, b)
	}
}

func (r *resolver) importsOf(s *Schema) []*Schema {
	return lists.Map(s.Syntax.Interfaces, func(clause express.Interface) *Schema { return r.schemasByName[clause.Schema.Key] })
}

// follow imports what the link's source has gained since the last time.
func (r *resolver) follow(l *link) {
	for _, item := range l.Items {
		if symbol := l.from.Scope.names[item.Name.Key]; symbol != nil && l.add(binding{item.As.Key, symbol}) != symbol && !l.clashed[item.As.Span] {
			r.clash(l, binding{item.As.Key, symbol}, item.As.Span)
		}
	}
	for ; len(l.Items) == 0 && l.taken < len(l.from.exported); l.taken++ {
		b := l.from.exported[l.taken]
		if a, isAlgorithm := b.symbol.(*Algorithm); isAlgorithm && a.Syntax.Kind == express.Rule || l.Use && !isType(b.symbol) {
			continue
		}
		if l.add(b) != b.symbol {
			r.clash(l, b, l.Schema.Span)
		}
	}
}

// add returns the symbol that has the name afterwards: the first to come keeps it, unless it is displaced.
func (l *link) add(b binding) Symbol {
	holder := l.into.Scope.names[b.key]
	if l.displaces(b.symbol, holder) {
		holder, l.into.isExported[b.key] = nil, false
	}
	if holder == nil {
		holder, l.into.Scope.names[b.key] = b.symbol, b.symbol
	}
	if l.Use && holder == b.symbol {
		l.into.export(b)
	}
	return holder
}

// displaces reports whether a user's import takes a name from a built-in one; see withoutHidden.
func (l *link) displaces(symbol, holder Symbol) bool {
	return holder != nil && isBuiltinSymbol(holder) && !isBuiltinSymbol(symbol) && !isBuiltinFile(l.into.Syntax.File)
}

func isBuiltinSymbol(s Symbol) bool { return isBuiltinFile(s.Declared().Place.File) }

// clash reports an import whose name is taken. A schema's own declaration wins; between two
// imported types, data must say which it means.
func (r *resolver) clash(l *link, loser binding, span source.Span) {
	if l.clashed == nil {
		l.clashed = map[source.Span]bool{}
	}
	holder := l.into.Scope.names[loser.key]
	if t, ok := holder.(*Type); ok && t.Scope.Schema != l.into && isType(loser.symbol) {
		l.into.rivals = append(l.into.rivals, loser)
	}
	if !l.clashed[span] {
		l.clashed[span] = true
		first := holder.Declared().Place
		finding := diag.At(diag.DuplicateName, l.into.Scope.Place(span), "%s brings in %s, but here that already names the declaration at %s; rename one with AS",
			l.from.Name, source.Quote(loser.key), first)
		r.add(finding.WithNote(first, "first declared here"), false)
	}
}

func (r *resolver) checkItems(l *link) {
	for _, item := range l.Items {
		switch symbol, at := l.from.Scope.names[item.Name.Key], l.into.Scope.Place(item.Name.Span); {
		case symbol == nil:
			finding := diag.At(diag.UndefinedName, at, "schema %s has nothing named %s", l.from.Name, source.Quote(item.Name.Name))
			finding = r.suggesting(finding, l.from.Scope.Names())
			if isBuiltinFile(l.from.Syntax.File) {
				finding.Message += r.builtinHint()
			}
			r.add(finding, true)
			r.lost[lostName{l.into, item.As.Key}] = true
		case l.Use && !isType(symbol):
			r.tolerate(at, "USE takes only entities and types; import %s with REFERENCE", item.Name.Name)
		}
	}
}
