package rules

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/steplint/steplint/internal/celrule"
	"github.com/steplint/steplint/internal/rulefile"
	"github.com/steplint/steplint/internal/ruleset"
	"github.com/steplint/steplint/internal/schema"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/suggest"
)

// readRules reads each pack and file once, however many of the choices lead to it.
func readRules(files fs.FS, choices []string) ([]*rulefile.Rule, error) {
	var all []*rulefile.Rule
	seen, byID := seenFiles{files: files}, map[string]*rulefile.Rule{}
	for _, choice := range choices {
		names, err := ruleFilesAt(files, choice)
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

func isPack(name string) bool { return slices.Contains(builtinPacks, name) }

func ruleFilesAt(files fs.FS, choice string) ([]string, error) {
	if isPack(choice) {
		return []string{choice}, nil
	}
	names, err := source.FilesAt(files, choice, ".yaml", ".yml")
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("rules %w%s", err, suggest.DidYouMean(choice, slices.Values(builtinPacks)))
	case err != nil:
		return nil, fmt.Errorf("rules %w", err)
	case len(names) == 0:
		return nil, fmt.Errorf("rules %s: the folder has no .yaml or .yml file", choice)
	}
	return names, nil
}

func readRuleFile(files fs.FS, name string) ([]*rulefile.Rule, error) {
	if isPack(name) {
		return readPack(name)
	}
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
	if err != nil {
		return nil, err
	}
	return rules, celrule.CheckSyntax(rules)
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
func (p *provider) withCEL(schemas *ruleset.Compiled) (*ruleset.Compiled, error) {
	return p.bound.Get(schemas, func() (*ruleset.Compiled, error) {
		bound, model := *schemas, schemas.Model
		wider := sync.OnceValue(func() *schema.Model { return p.withAllModules(model) })
		bind := func(written *rulefile.Rule) (*celrule.Rule, error) {
			rule, err := celrule.Bind(written, model, model)
			if err != nil && wider() != nil {
				return celrule.Bind(written, wider(), model)
			}
			return rule, err
		}
		for _, written := range p.cel {
			switch {
			case !written.Builtin():
				rule, err := bind(written)
				if err != nil {
					return nil, err
				}
				bound.CEL = append(bound.CEL, rule)
			case suitsPack(written, model):
				// It has no fault to report, so only data with its entities pays for compiling it.
				bound.CEL = append(bound.CEL, celrule.Defer(written, model, func() *celrule.Rule {
					rule, _ := bind(written) // a schema may lack what the rule reads
					return rule
				}))
			}
		}
		return &bound, nil
	})
}

// suitsPack reports whether a model is an ARM that has a built-in rule's entity.
// A MIM has entities of the same names and other meanings.
func suitsPack(rule *rulefile.Rule, model *schema.Model) bool {
	declares := func(entity rulefile.Text) bool { return model.Entity(entity.Value) != nil }
	return model.IsARM() && slices.ContainsFunc(rule.For, declares)
}

// withAllModules returns a model that adds the other built-in modules to one that has some of
// them, or else nil. A team writes its rules for all modules, and each file declares those it needs.
func (p *provider) withAllModules(model *schema.Model) *schema.Model {
	names := builtinNames("arm")
	isModule := func(s *schema.Schema) bool { return slices.Contains(names, s.Key) }
	if !slices.ContainsFunc(model.Schemas, isModule) {
		return nil
	}
	isOwn := func(s *schema.Schema) bool {
		return !isModule(s) || !strings.HasPrefix(s.Place.File.Name, schema.BuiltinPrefix)
	}
	all, err := p.allBuiltin()
	if slices.ContainsFunc(model.Schemas, isOwn) {
		all, err = p.besideModules(model)
	}
	if err != nil {
		return nil
	}
	return all.Model
}

func (p *provider) besideModules(model *schema.Model) (*ruleset.Compiled, error) {
	roots, err := builtinModules(p.catalogue.find)
	if err != nil {
		return nil, err
	}
	for _, root := range model.Roots {
		roots = append(roots, root.Syntax)
	}
	return p.compile(roots, p.catalogue.find)
}
