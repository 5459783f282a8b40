package rules

import (
	"io/fs"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/memo"
	"github.com/steplint/steplint/internal/rulefile"
	"github.com/steplint/steplint/internal/ruleset"
	"github.com/steplint/steplint/internal/schema"
)

// provider chooses the schemas that govern some data, and compiles each choice once.
type provider struct {
	catalogue *catalogue
	// chosen holds the schemas of each of Options.Schemas.
	chosen   [][]*express.Schema
	compiled *memo.Fallible[string, *ruleset.Compiled]

	cel []*rulefile.Rule
	// bound holds each of compiled with the CEL rules added.
	bound memo.Fallible[*ruleset.Compiled, *ruleset.Compiled]

	// lifting is set if data gets an ARM view.
	lifting *lifting
}

func newProvider(files fs.FS, options Options) (*provider, error) {
	catalogue, err := newCatalogue(files, options.SchemaPaths)
	if err != nil {
		return nil, err
	}
	p := &provider{catalogue: catalogue, compiled: &memo.Fallible[string, *ruleset.Compiled]{}}
	if p.cel, err = readRules(files, options.Rules); err != nil {
		return nil, err
	}
	var names []string
	for _, choice := range options.Schemas {
		if !isFile(files, choice) {
			names = append(names, choice)
			continue
		}
		schemas, err := catalogue.parse(choice)
		if err != nil {
			return nil, err
		}
		p.chosen, catalogue.given = append(p.chosen, schemas), append(catalogue.given, schemas...)
	}
	for _, name := range names {
		found, err := catalogue.require(ruleset.SchemaName(name))
		if err != nil {
			return nil, err
		}
		p.chosen = append(p.chosen, []*express.Schema{found})
	}
	if options.ARM || len(options.Mappings) > 0 {
		if p.lifting, err = p.newLifting(files, options.Mappings); err != nil {
			return nil, err
		}
	}
	if p.Overrides() {
		_, err = p.Governing(nil)
	}
	return p, err
}

// isFile also holds for what can only be a path, so that a missing file is not called an unknown schema.
func isFile(files fs.FS, choice string) bool {
	info, err := fs.Stat(files, choice)
	return err == nil && !info.IsDir() || strings.ContainsAny(ruleset.SchemaName(choice), `./\`)
}

func (p *provider) Overrides() bool { return len(p.chosen) > 0 }

func (p *provider) CELRules() []*rulefile.Rule { return p.cel }

func (p *provider) Only(rule *rulefile.Rule) ruleset.Provider {
	return &provider{catalogue: p.catalogue, chosen: p.chosen, compiled: p.compiled, cel: []*rulefile.Rule{rule}, lifting: p.lifting}
}

func (p *provider) Governing(declared []string) (*ruleset.Compiled, error) {
	schemas, err := p.Schemas(declared)
	if err != nil {
		return nil, err
	}
	if p.lifting != nil {
		return p.withARM(schemas)
	}
	return p.withCEL(schemas)
}

func (p *provider) Schemas(declared []string) (*ruleset.Compiled, error) {
	var roots []*express.Schema
	switch {
	case p.Overrides():
		for _, schemas := range p.chosen {
			roots = append(roots, governingIn(schemas, declared)...)
		}
	case len(declared) == 0:
		return p.allBuiltin()
	default:
		for _, name := range declared {
			found, err := p.catalogue.require(ruleset.SchemaName(name))
			if err != nil {
				return nil, err
			}
			roots = append(roots, found)
		}
	}
	slices.SortStableFunc(roots, func(a, b *express.Schema) int { return strings.Compare(a.Name.Key, b.Name.Key) })
	var key strings.Builder
	for _, root := range slices.Compact(slices.Clone(roots)) {
		key.WriteString(root.Name.Key + " ")
	}
	return p.compiled.Get(key.String(), func() (*ruleset.Compiled, error) { return p.compile(roots, p.catalogue.find) })
}

// governingIn picks the roots among the schemas of one file. If the data names one of them,
// those that only serve as imports are no roots, so the importer's renaming and choices count.
func governingIn(schemas []*express.Schema, declared []string) []*express.Schema {
	isDeclared := func(s *express.Schema) bool {
		return slices.ContainsFunc(declared, func(name string) bool { return strings.EqualFold(ruleset.SchemaName(name), s.Name.Key) })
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
func (p *provider) allBuiltin() (*ruleset.Compiled, error) {
	return p.compiled.Get("", func() (*ruleset.Compiled, error) {
		roots, err := builtinModules(findBuiltin)
		if err != nil {
			return nil, err
		}
		return p.compile(roots, findBuiltin)
	})
}

func (p *provider) compile(roots []*express.Schema, find schema.Finder) (*ruleset.Compiled, error) {
	model, err := schema.Compile(roots, find)
	if err == nil {
		err = model.Err()
	}
	if err != nil {
		return nil, err
	}
	return &ruleset.Compiled{Model: model, Program: eval.NewProgram(model)}, nil
}
