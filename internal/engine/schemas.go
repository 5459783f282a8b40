package engine

import (
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/catalogue/errata"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// Schemas chooses the schemas that govern some data, and compiles each choice once.
type Schemas struct {
	library *Library
	// chosen holds the schemas of each of Options.Schemas, and demanded those that call for an edition.
	chosen   [][]*express.Schema
	demanded []demand
	compiled memo.Fallible[string, *Compiled]
}

func newSchemas(library *Library, choices []string) (*Schemas, error) {
	s := &Schemas{library: library}
	var names []string
	for _, choice := range choices {
		if !isFile(library.files, choice) {
			names = append(names, choice)
			continue
		}
		schemas, err := library.parse(choice)
		if err != nil {
			return nil, err
		}
		s.chosen, library.given = append(s.chosen, schemas), append(library.given, schemas...)
	}
	demanded, found, err := library.demands(names)
	for _, root := range found {
		s.chosen = append(s.chosen, []*express.Schema{root})
	}
	s.demanded = demanded
	return s, err
}

// SchemaName strips the object identifier that may follow a schema's name.
func SchemaName(written string) string {
	name, _, _ := strings.Cut(written, "{")
	return strings.Trim(name, " \t.")
}

// MustBePath reports whether a choice can be no name of a schema, edition or pack.
func MustBePath(choice string) bool { return strings.ContainsAny(SchemaName(choice), `./\`) }

// NamedSchema reports whether a file has one of SchemaExtensions.
func NamedSchema(name string) bool {
	return slices.Contains(SchemaExtensions, strings.ToLower(filepath.Ext(name)))
}

// isFile also holds for what can only be a path, so that a missing file is not called an unknown schema.
func isFile(files fs.FS, choice string) bool {
	info, err := fs.Stat(files, choice)
	return err == nil && !info.IsDir() || MustBePath(choice)
}

// Library returns where schemas are found by name.
func (s *Schemas) Library() *Library { return s.library }

// Overrides reports whether the user has chosen the schemas, whatever the data declares.
func (s *Schemas) Overrides() bool { return len(s.chosen)+len(s.demanded) > 0 }

// Governing is Choose where there is no data to fit.
func (s *Schemas) Governing(declared []string) (*Compiled, error) {
	choice, err := s.Choose(declared, nil)
	return choice.Compiled, err
}

func (s *Schemas) compile(roots []*express.Schema) (*Compiled, error) {
	roots = slices.SortedStableFunc(slices.Values(roots), func(a, b *express.Schema) int { return strings.Compare(a.Name.Key, b.Name.Key) })
	var key strings.Builder
	for _, root := range slices.Compact(slices.Clone(roots)) {
		key.WriteString(root.Name.Key + " " + root.File.Name + "\x00")
	}
	return s.compiled.Get(key.String(), func() (*Compiled, error) {
		compiled, err := s.library.compileBeside(roots)
		if err == nil {
			compiled.Model.Outside = surroundings{Schemas: s, model: compiled.Model}.outside()
		}
		return compiled, err
	})
}

// governingIn picks the roots among the schemas of one file. If the data names one of them,
// those that only serve as imports are no roots, so the importer's renaming and choices count.
func governingIn(schemas []*express.Schema, declared []string) []*express.Schema {
	isDeclared := func(s *express.Schema) bool {
		return slices.ContainsFunc(declared, func(name string) bool { return strings.EqualFold(SchemaName(name), s.Name.Key) })
	}
	if !slices.ContainsFunc(schemas, isDeclared) {
		return schemas
	}
	imported := map[string]bool{}
	for _, s := range schemas {
		for _, clause := range s.Interfaces {
			imported[clause.Schema.Key] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(schemas), func(s *express.Schema) bool { return imported[s.Name.Key] && !isDeclared(s) })
}

// allBuiltin leaves the schema path out: a user's module would not fit the partial ones around it.
func (s *Schemas) allBuiltin() (*Compiled, error) { return s.allModules("", s.library.builtin.find) }

// allModules compiles what find has under the names of the built-in ARM modules, once for each key.
func (s *Schemas) allModules(key string, find schema.Finder) (*Compiled, error) {
	return s.compiled.Get(key, func() (*Compiled, error) {
		roots, err := s.library.builtin.modules(find)
		if err != nil {
			return nil, err
		}
		compiled, err := s.library.compile(roots, find)
		if err == nil {
			compiled.Model.Outside = surroundings{Schemas: s, model: compiled.Model, byDefault: true}.outside()
		}
		return compiled, err
	})
}

func (l *Library) compile(roots []*express.Schema, find schema.Finder) (*Compiled, error) {
	const longForm = 500 // entities
	// Compiling leaves a core idle, which prepares what a check asks for next.
	isLong := len(roots) == 1 && len(roots[0].Entities) >= longForm
	if isLong {
		go l.builtin.explanations() // few exports have no finding
		go l.builtin.owners()
		go l.builtin.impacts()
	}
	model, err := schema.Compile(roots, find)
	if err == nil {
		err = model.Err()
	}
	if err == nil {
		err = errata.Apply(model, l.errata)
	}
	if err != nil {
		return nil, err
	}
	words := newWords(l.builtin, model)
	if isLong {
		go words.statements()
	}
	return &Compiled{Model: model, Program: eval.NewProgram(model), Words: words}, nil
}
