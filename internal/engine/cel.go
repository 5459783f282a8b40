package engine

import (
	"errors"
	"fmt"
	"io/fs"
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
		for _, name := range names {
			if seen.repeats(name) {
				continue
			}
			rules, err := readRuleFile(files, name)
			if err != nil {
				return nil, err
			}
			all = append(all, rules...)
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

func readRuleFile(files fs.FS, name string) ([]*rulefile.Rule, error) {
	file, decoding, err := readText(files, name)
	if err != nil {
		return nil, err
	}
	rules, err := rulefile.Read(file)
	if err == nil && decoding.Guessed > 0 {
		err = requireASCII(rules)
		for _, rule := range rules {
			rule.Guessed = source.Place{File: file, Span: source.SpanOf(int(decoding.First), int(decoding.First))}
		}
	}
	if err == nil {
		err = readTables(files, name, rules[len(rules)-1].Tables)
	}
	if err != nil {
		return nil, err
	}
	return rules, cel.CheckSyntax(rules)
}

// requireASCII keeps the guess at a file's code page from deciding a verdict.
func requireASCII(rules []*rulefile.Rule) error {
	for _, rule := range rules {
		for _, text := range rule.Expressions() {
			if at := strings.IndexFunc(text.Value, func(r rune) bool { return r > unicode.MaxASCII }); at >= 0 {
				return source.Errorf(text.PlaceIn(at, at), "the file is not UTF-8, so this character could be one of several; save it as UTF-8")
			}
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
		bind := func(written *rulefile.Rule) (*cel.Rule, error) {
			rule, err := cel.Bind(written, model, model)
			if err != nil && wider() != nil {
				return cel.Bind(written, wider(), model)
			}
			return rule, err
		}
		for _, written := range casesOf(r.cel.written) {
			switch {
			case !written.IsFor(model):
			case !written.Builtin():
				rule, err := bind(written)
				if err != nil {
					return nil, err
				}
				bound.CEL = append(bound.CEL, rule)
			case len(written.Schemas) > 0 || suitsPack(written, model):
				// It has no fault to report, so only data with its entities pays for compiling it.
				bound.CEL = append(bound.CEL, cel.Defer(written, model, func() *cel.Rule {
					rule, _ := bind(written) // a schema may lack what the rule reads
					return rule
				}))
			}
		}
		return &bound, nil
	})
}

func casesOf(rules []*rulefile.Rule) (cases []*rulefile.Rule) {
	for _, rule := range rules {
		cases = append(cases, rule.Cases()...)
	}
	return cases
}

// suitsPack reports whether a model is an ARM that has the entity of a built-in rule that names no schemas.
// A MIM has entities of the same names and other meanings.
func suitsPack(rule *rulefile.Rule, model *schema.Model) bool {
	declares := func(entity rulefile.Text) bool { return model.Entity(entity.Value) != nil }
	return model.IsARM() && slices.ContainsFunc(rule.For, declares)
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
