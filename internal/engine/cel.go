package engine

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/cel"
	"github.com/steplint/steplint/internal/cel/rulefile"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

// celRules is a team's rules as written, and as bound to each model that data has asked for.
type celRules struct {
	written []*rulefile.Rule
	bound   memo.Fallible[*Compiled, *Compiled]
}

// readRules reads each pack and file once, however many of the choices lead to it.
func readRules(builtin *Builtin, files fs.FS, choices []string) ([]*rulefile.Rule, error) {
	var all []*rulefile.Rule
	seen, byID := seenFiles{files: files}, map[string]*rulefile.Rule{}
	reader := ruleFiles{files: files, read: map[string]*rulefile.File{}}
	for i, choice := range choices {
		if builtin.meansPack(files, choice) {
			rules, err := builtin.pack(choice)
			if err != nil {
				return nil, err
			}
			if !slices.Contains(choices[:i], choice) {
				all = append(all, rules...)
			}
			continue
		}
		names, err := ruleFilesAt(builtin, files, choice)
		if err != nil {
			return nil, err
		}
		count := 0
		for _, name := range names {
			file, err := reader.file(name)
			if err != nil {
				return nil, err
			}
			if count += len(file.Rules); !seen.repeats(name) {
				all = append(all, file.Rules...)
			}
		}
		if count == 0 {
			return nil, fmt.Errorf("rules %s: there are only functions, and no rule that calls them", choice)
		}
	}
	for _, rule := range all {
		if first := byID[rule.ID]; first != nil {
			return nil, source.Errorf(rule.Place, "there is already a rule %s, at %s", rule.ID, first.Place)
		}
		byID[rule.ID] = rule
	}
	return all, nil
}

func ruleFilesAt(builtin *Builtin, files fs.FS, choice string) ([]string, error) {
	names, err := source.FilesAt(files, choice, ".yaml", ".yml")
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("rules %w%s", err, suggest.DidYouMean(choice, slices.Values(builtin.packNames())))
	case err != nil:
		return nil, fmt.Errorf("rules %w", err)
	case len(names) == 0:
		return nil, fmt.Errorf("rules %s: the folder has no .yaml or .yml file", choice)
	}
	return names, nil
}

// ruleFiles reads each file once, however many import it.
type ruleFiles struct {
	files fs.FS
	read  map[string]*rulefile.File
	// importing holds the files that wait for an import.
	importing []string
}

// maxImportDepth also ends a cycle that links hide.
const maxImportDepth = 32

func (r *ruleFiles) file(name string) (*rulefile.File, error) {
	key := path.Clean(name)
	if r.read[key] != nil {
		return r.read[key], nil
	}
	text, decoding, err := readText(r.files, name)
	if err != nil {
		return nil, err
	}
	r.importing = append(r.importing, key)
	file, err := rulefile.Read(text, func(imported rulefile.Text) ([]*rulefile.Function, error) { return r.functionsOf(name, imported) })
	r.importing = r.importing[:len(r.importing)-1]
	if err == nil && decoding.Guessed > 0 {
		err = requireASCII(file)
		for _, rule := range file.Rules {
			rule.Guessed = source.Place{File: text, Span: source.SpanOf(int(decoding.First), int(decoding.First))}
		}
	}
	if err == nil {
		err = readTables(r.files, name, file.Tables)
	}
	if err != nil {
		return nil, err
	}
	r.read[key] = file
	return file, cel.CheckSyntax(file)
}

func (r *ruleFiles) functionsOf(importer string, imported rulefile.Text) ([]*rulefile.Function, error) {
	name := besideRuleFile(importer, imported.Value)
	switch {
	case slices.Contains(r.importing, path.Clean(name)):
		return nil, imported.Errorf("%s leads back to this file; move the functions that both need into a third", source.Quote(imported.Value))
	case len(r.importing) == maxImportDepth:
		return nil, imported.Errorf("limit of %d nested imports passed", maxImportDepth)
	}
	file, err := r.file(name)
	switch _, hasPlace := errors.AsType[*source.Error](err); {
	case hasPlace:
		return nil, err
	case err != nil:
		return nil, imported.Errorf("%v", err)
	case len(file.Functions) == 0:
		return nil, imported.Errorf("%s has no functions; only those are imported", source.Quote(imported.Value))
	}
	return file.Functions, nil
}

// requireASCII keeps the guess at a file's code page from deciding a verdict.
func requireASCII(file *rulefile.File) error {
	for _, text := range file.Expressions() {
		if at := strings.IndexFunc(text.Value, func(r rune) bool { return r > unicode.MaxASCII }); at >= 0 {
			return source.Errorf(text.PlaceIn(at, at), "the file is not UTF-8, so this character could be one of several; save it as UTF-8")
		}
	}
	return nil
}

// withCEL binds the CEL rules to the model of some compiled schemas.
func (r *RuleSet) withCEL(schemas *Compiled) (*Compiled, error) {
	return r.cel.bound.Get(schemas, func() (*Compiled, error) {
		bound, model := *schemas, schemas.Model
		bound.Facts = r.facts
		wider := sync.OnceValue(func() *schema.Model { return r.schemas.withAllModules(model) })
		for _, written := range casesOf(r.cel.written) {
			switch {
			case !written.IsFor(model):
			case !written.Builtin():
				rule, err := bindCEL(written, model, wider)
				if err != nil {
					return nil, err
				}
				bound.CEL = append(bound.CEL, rule)
			case len(written.Schemas) > 0 || suitsPack(written, model):
				// It has no fault to report, so only data with its entities pays for compiling it.
				bound.CEL = append(bound.CEL, cel.Defer(written, model, func() *cel.Rule {
					rule, _ := bindCEL(written, model, wider) // a schema may lack what the rule reads
					return rule
				}))
			}
		}
		return &bound, nil
	})
}

// bindCEL lets a rule name what only a wider model has, if there is one.
func bindCEL(written *rulefile.Rule, model *schema.Model, wider func() *schema.Model) (*cel.Rule, error) {
	rule, err := cel.Bind(written, model, model)
	if err != nil && wider() != nil {
		return cel.Bind(written, wider(), model)
	}
	return rule, err
}

func casesOf(rules []*rulefile.Rule) (cases []*rulefile.Rule) {
	for _, rule := range rules {
		cases = append(cases, rule.Cases()...)
	}
	return cases
}

// suitsPack reports whether a model is an ARM that has an entity of a built-in rule that names no schemas: one that it is
// for, or else an optional one. A MIM has entities of the same names and other meanings.
func suitsPack(rule *rulefile.Rule, model *schema.Model) bool {
	declares := func(entity string) bool { return model.Entity(entity) != nil }
	return model.IsARM() && (len(rule.For) == 0 && slices.ContainsFunc(rule.Optional, declares) ||
		slices.ContainsFunc(rule.For, func(entity rulefile.Text) bool { return declares(entity.Value) }))
}

// withAllModules returns a model that adds the other built-in modules to one that has some of
// them, or else nil. A team writes its rules for all modules, and each file declares those it needs.
func (s *Schemas) withAllModules(model *schema.Model) *schema.Model {
	names := s.library.builtin.moduleNames()
	isModule := func(s *schema.Schema) bool { return slices.Contains(names, s.Key) }
	if !slices.ContainsFunc(model.Schemas, isModule) {
		return nil
	}
	isOwn := func(s *schema.Schema) bool {
		return !isModule(s) || !strings.HasPrefix(s.Place.File.Name, schema.BuiltinPrefix)
	}
	all, err := s.allBuiltin()
	if slices.ContainsFunc(model.Schemas, isOwn) {
		all, err = s.besideModules(model)
	}
	if err != nil {
		return nil
	}
	return all.Model
}

func (s *Schemas) besideModules(model *schema.Model) (*Compiled, error) {
	roots, err := s.library.builtin.modules(s.library.Find)
	if err != nil {
		return nil, err
	}
	for _, root := range model.Roots {
		roots = append(roots, root.Syntax)
	}
	return s.library.compile(roots, s.library.Find)
}
