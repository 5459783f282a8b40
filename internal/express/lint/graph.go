package lint

import (
	"fmt"
	"path/filepath"
	"slices"
	"sort"

	"github.com/steplint/steplint/internal/base/graphs"
	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

// graph is the linted schemas and all that they import.
type graph struct {
	find schema.Finder
	// given holds the linted schemas in order, and files those of each linted file.
	given []*express.Schema
	files map[*source.File][]*express.Schema
	// declarations holds the linted declarations of each schema name.
	declarations map[string][]declaration
	imports      map[*express.Schema][]imported
	// blocked holds the schemas that lack an import, directly or not.
	blocked map[*express.Schema]bool
}

// declaration has no schema if its file does not parse.
type declaration struct {
	file   *source.File
	schema *express.Schema
}

// imported is the outcome of looking for the schema of one interface clause.
type imported struct {
	name   express.Ident
	schema *express.Schema
	err    error
	// unparsed is set if a linted file declares it, but has a syntax finding.
	unparsed bool
}

func newGraph(find schema.Finder) *graph {
	return &graph{
		find: find, files: map[*source.File][]*express.Schema{}, declarations: map[string][]declaration{},
		imports: map[*express.Schema][]imported{}, blocked: map[*express.Schema]bool{},
	}
}

// add takes a linted file, with no schemas if it does not parse, and reports schema names that it repeats.
func (g *graph) add(file *source.File, schemas []*express.Schema) (findings []diag.Finding) {
	g.files[file], g.given = schemas, append(g.given, schemas...)
	if schemas == nil {
		for _, name := range express.SchemaNames(file.Text) {
			g.declare(name.Key, declaration{file: file})
		}
	}
	for _, s := range schemas {
		if first := g.declare(s.Name.Key, declaration{file, s}); first != s {
			finding := diag.At(diag.DuplicateName, nameOf(s), "schema %s is declared twice; the first is at %s", s.Name.Name, nameOf(first))
			findings = append(findings, finding.WithNote(nameOf(first), "first declared here"))
		}
	}
	return findings
}

// declare returns the file's first schema of that name.
func (g *graph) declare(key string, d declaration) *express.Schema {
	known := g.declarations[key]
	if last := len(known) - 1; last >= 0 && known[last].file == d.file {
		return known[last].schema
	}
	g.declarations[key] = append(known, d)
	return d.schema
}

func (g *graph) isGiven(s *express.Schema) bool { return g.files[s.File] != nil }

// schemaAt returns the linted schema that holds a place, or nil.
func (g *graph) schemaAt(at source.Place) *express.Schema {
	schemas := g.files[at.File]
	if i := sort.Search(len(schemas), func(i int) bool { return schemas[i].Span.End > at.Span.Start }); i < len(schemas) {
		return schemas[i]
	}
	return nil
}

// lookUp prefers the importer's own file, then its folder, then any linted file.
func (g *graph) lookUp(importer *source.File, name express.Ident) imported {
	candidates := g.declarations[name.Key]
	for _, near := range []func(declaration) bool{
		func(d declaration) bool { return d.file == importer },
		func(d declaration) bool { return filepath.Dir(d.file.Name) == filepath.Dir(importer.Name) },
	} {
		if len(candidates) > 1 && slices.ContainsFunc(candidates, near) {
			candidates = slices.DeleteFunc(slices.Clone(candidates), func(d declaration) bool { return !near(d) })
		}
	}
	found := imported{name: name}
	switch len(candidates) {
	case 0:
		found.schema, found.err = g.find(name.Key)
	case 1:
		found.schema, found.unparsed = candidates[0].schema, candidates[0].schema == nil
	default:
		files := lists.Map(candidates, func(d declaration) string { return d.file.Name })
		found.err = fmt.Errorf("it is declared more than once, in %s; lint one edition at a time", schema.ListWords(files, 4))
	}
	return found
}

// link resolves every import, and reports once for each linted schema what it lacks.
func (g *graph) link() (findings []diag.Finding) {
	var blocked []*express.Schema
	importers := map[*express.Schema][]*express.Schema{}
	for queue := slices.Clone(g.given); len(queue) > 0; queue = queue[1:] {
		s := queue[0]
		for _, clause := range s.Interfaces {
			found := g.lookUp(s.File, clause.Schema)
			g.imports[s] = append(g.imports[s], found)
			if found.schema == nil {
				blocked = append(blocked, s)
				continue
			}
			if importers[found.schema] == nil && !g.isGiven(found.schema) {
				queue = append(queue, found.schema)
			}
			importers[found.schema] = append(importers[found.schema], s)
		}
	}
	for _, s := range graphs.BreadthFirst(blocked, func(s *express.Schema) []*express.Schema { return importers[s] }) {
		g.blocked[s] = true
	}
	for _, s := range g.given {
		if finding, lacks := g.lacking(s); lacks {
			findings = append(findings, finding)
		}
	}
	return findings
}

// lacking says what a schema cannot import, itself or through schemas that are not linted.
// Those that are linted have their own findings.
func (g *graph) lacking(s *express.Schema) (finding diag.Finding, lacks bool) {
	var (
		missing []string
		seen    = map[string]bool{}
		at      source.Place
	)
	for _, direct := range g.imports[s] {
		clause := source.Place{File: s.File, Span: direct.name.Span}
		for queue := []imported{direct}; len(queue) > 0; queue = queue[1:] {
			next := queue[0]
			switch {
			case seen[next.name.Key] || next.unparsed:
			case next.err != nil:
				return diag.At(diag.MissingSchema, clause, "the imported schema %s cannot be used: %v", next.name.Name, next.err), true
			case next.schema == nil:
				missing = append(missing, next.name.Name)
				if at.File == nil {
					at = clause
				}
			case g.blocked[next.schema] && !g.isGiven(next.schema):
				queue = append(queue, g.imports[next.schema]...)
			}
			seen[next.name.Key] = true
		}
	}
	return diag.At(diag.MissingSchema, at, "%s", schema.MissingMessage(missing)), len(missing) > 0
}
