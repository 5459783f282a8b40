package project

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/checks"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/source"
)

// ruleSearch looks for rule ids in everything that a project could use, not only in what
// governs this run's files, so that an id is as valid for one file or shard as for all. It
// compiles no more schemas than it needs to.
type ruleSearch struct {
	*Workspace
	layers []Settings
	known  diag.KnownIDs
}

func (w *Workspace) newRuleSearch(configs ...*config) *ruleSearch {
	s := &ruleSearch{Workspace: w, known: diag.NewKnownIDs(checks.Rules())}
	var overridden []Settings
	for _, c := range configs {
		for _, settings := range c.layers() {
			inForce := w.inForce(settings)
			// A flag that sets the configuration's schema or rules aside does not make its ids wrong.
			settings.SchemaPaths = inForce.SchemaPaths
			s.layers, overridden = append(s.layers, inForce), append(overridden, settings)
		}
	}
	s.layers = append(s.layers, overridden...)
	return s
}

// learn adds the rules that settings give data which declares these schemas.
func (s *ruleSearch) learn(settings Settings, declared ...string) error {
	set, err := s.ruleSet(settings)
	if err != nil {
		return err
	}
	described, err := set.Describe(declared...)
	for _, rule := range described {
		s.known.Add(rule.ID)
	}
	return err
}

// shelved is a schema on the schema path, or a built-in one.
type shelved struct {
	engine.Listing
	settings Settings
}

func (s *ruleSearch) shelvedSchemas() []shelved {
	var found []shelved
	seen := map[engine.Listing]bool{}
	for _, layer := range s.layers {
		layer.Schemas = nil
		set, err := s.ruleSet(layer)
		if err != nil {
			continue
		}
		listings, _ := set.Library().List() // a check that needs an unreadable file reports it
		for _, listing := range listings {
			if !seen[listing] && listing.ShadowedBy == "" {
				seen[listing], found = true, append(found, shelved{listing, layer})
			}
		}
	}
	return found
}

func (s *ruleSearch) learnShelved(schema shelved) error {
	if schema.Ambiguous {
		schema.settings.Schemas, schema.settings.Rules = []string{schema.File}, nil
	}
	return s.learn(schema.settings, schema.Selector())
}

// finds is also true if the rule may be in something that does not compile. That fault is the
// one to report, which the files that need it do.
func (s *ruleSearch) finds(pattern string) bool {
	inDoubt := false
	for i := 0; i < len(s.layers) && !s.known[pattern]; i++ {
		inDoubt = s.learn(s.layers[i]) != nil || inDoubt
	}
	if s.known[pattern] || inDoubt {
		return true
	}
	kind, name, _ := strings.Cut(pattern, "/")
	if kind == "cel" {
		return false
	}
	owner, _, _ := strings.Cut(name, ".")
	var unlikely []shelved
	for _, schema := range s.shelvedSchemas() {
		if text, _ := s.files.read(schema.File); owner == "" || !bytes.Contains(bytes.ToLower(text), []byte(owner)) {
			unlikely = append(unlikely, schema)
			continue
		}
		inDoubt = s.learnShelved(schema) != nil || inDoubt
		if s.known[pattern] {
			return true
		}
	}
	// The rest holds the built-in schemas, those in other encodings, and the suggestion for a misspelt owner.
	for i := 0; i < len(unlikely) && !s.known[pattern]; i++ {
		_ = s.learnShelved(unlikely[i]) // a faulty file that does not name the owner is beside the point
	}
	return s.known[pattern] || inDoubt
}

func (s *ruleSearch) check(written string) error {
	pattern := strings.ToLower(written)
	if s.finds(pattern) {
		return nil
	}
	hint := cmp.Or(suggest.Phrase(s.known.Closest(pattern)), "; no schema or rule file that can be found has it")
	if diag.IsOfSchema(pattern) {
		hint += "\n  If it is a rule of a published schema that is not fetched yet, run \"steplint schema fetch\"."
	}
	return fmt.Errorf("unknown rule %s%s", source.Quote(written), hint)
}

func (w *Workspace) checkMentions(c *config) error {
	search := w.newRuleSearch(c)
	for _, m := range c.mentions {
		if err := search.check(m.pattern); err != nil {
			return source.Errorf(m.place, "%v", err)
		}
	}
	return nil
}

// CheckRuleID refuses an id or prefix that no rule has, in any of the targets' projects.
func (w *Workspace) CheckRuleID(pattern string, targets []*Target) error {
	if len(targets) == 0 {
		return nil
	}
	return w.newRuleSearch(configsOf(targets)...).check(pattern)
}

// fetches reports whether more schemas, and so more rule ids, may arrive as data is loaded.
func (w *Workspace) fetches() bool { return w.options.Cache != nil && w.options.Cache.Fetch != nil }

// CheckConfiguredIDs refuses a configuration that names an unknown rule. Reading it does that,
// except in a workspace that fetches: there, call this once the targets have been loaded.
func (w *Workspace) CheckConfiguredIDs(targets []*Target) error {
	for _, c := range configsOf(targets) {
		if err := w.checkMentions(c); err != nil {
			return err
		}
	}
	return nil
}

// CheckConfiguredIDsFor is CheckConfiguredIDs for the configurations that RuleSetsFor takes for
// these choices, or with none, that RuleSets takes.
func (w *Workspace) CheckConfiguredIDsFor(choices []string) error {
	if len(choices) == 0 {
		choices = []string{"."}
	}
	for _, choice := range choices {
		c, err := w.configNear(choice)
		if err == nil {
			err = w.checkMentions(c)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func configsOf(targets []*Target) []*config {
	var configs []*config
	for _, t := range targets {
		if !slices.Contains(configs, t.config) {
			configs = append(configs, t.config)
		}
	}
	return configs
}

// RuleIDs lists the ids and prefixes that the working directory's project has without any data,
// as far as it can be read.
func (w *Workspace) RuleIDs() []string {
	c, err := w.configIn(".")
	if err != nil {
		c = noConfig
	}
	search := w.newRuleSearch(c)
	for _, layer := range search.layers {
		_ = search.learn(layer) // the rest is still worth listing
	}
	return slices.Sorted(maps.Keys(search.known))
}
