package engine

import (
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/checks"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// suppressions applies the suppressions of one population, and finds those that are of no use.
type suppressions struct {
	pass *pass
	// view, if set, has findings too, which suppressions at their MIM instances hide.
	view *lifted
	// named is in order of position. If several have the same scope, byScope holds the first.
	named   []*namedRule
	byScope map[scope]*namedRule
	faults  []diag.Finding
}

// scope is a rule id or prefix at one instance, or else in one whole file.
type scope struct {
	pattern  string
	instance population.ID
	file     *source.File
}

// namedRule is one of the rules that a suppression names.
type namedRule struct {
	*population.Suppression
	pattern string
	used    bool
}

const suppressionForm = `write "RULE, RULE: reason"`

// Each suggestion is a search of all rule ids.
const maxRuleSuggestions = 100

func newSuppressions(p *pass, view *lifted) *suppressions {
	s := &suppressions{pass: p, view: view, byScope: map[scope]*namedRule{}}
	for i := range p.Pop.Suppressions {
		switch written := &p.Pop.Suppressions[i]; {
		case len(written.Rules) == 0:
			s.fault(written, "this suppression names no rule, so it hides nothing; %s", suppressionForm)
		case written.Reason == "":
			s.fault(written, "this suppression gives no reason, so it hides nothing; %s", suppressionForm)
		case p.Pop.IsStray(written):
			s.fault(written, "this suppression is at no instance, so it hides nothing; one for the whole file goes in the header")
		default:
			s.add(written)
		}
	}
	return s
}

func (s *suppressions) add(written *population.Suppression) {
	for _, pattern := range written.Rules {
		added, at := &namedRule{Suppression: written, pattern: pattern}, scope{pattern: pattern, instance: written.Instance}
		if written.Instance == diag.NoInstance {
			at.file = written.Place.File
		}
		s.named = append(s.named, added)
		if s.byScope[at] == nil {
			s.byScope[at] = added
		}
	}
}

func (s *suppressions) fault(written *population.Suppression, format string, args ...any) {
	finding := diag.At(diag.Suppression, written.Place, format, args...)
	finding.Instance = written.Instance
	s.faults = append(s.faults, finding)
}

// hides reports whether a finding is suppressed, and notes which suppressions it has used.
func (s *suppressions) hides(f entry) bool {
	if len(s.byScope) == 0 {
		return false
	}
	hidden, instance := false, f.Instance
	if s.view != nil && f.Pop == s.view.Pop && instance != diag.NoInstance {
		instance = s.view.origin[instance]
	}
	for _, rule := range []string{f.Rule, f.Undecided} {
		for pattern := range diag.IDPatterns(rule) {
			if inFile := s.byScope[scope{pattern, diag.NoInstance, f.Place.File}]; inFile != nil {
				inFile.used, hidden = true, true
			}
			if here := s.byScope[scope{pattern: pattern, instance: instance}]; here != nil {
				// Where a rule is given up, the finding speaks for all later instances too.
				here.used, hidden = true, hidden || f.Skipped == 0
			}
		}
	}
	return hidden
}

// findings reports the malformed suppressions, and those that hides has not used.
func (s *suppressions) findings() []diag.Finding {
	var known diag.KnownIDs
	suggestions, lacksView := 0, s.view == nil && !s.pass.rules.IsARM && s.pass.rules.Model.IsMIM()
	for _, w := range s.named {
		// The same file may be checked by a program that has custom rules and by one that has none.
		foreign := strings.HasPrefix(w.pattern, diag.GoPrefix) && len(s.last().checks) == len(checks.All)
		if w.used || foreign || !s.pass.Enabled(w.pattern) {
			continue
		}
		if known == nil {
			known = s.knownRules()
		}
		switch {
		case lacksView && needsView(w.pattern, known):
			// The same file may also be checked with its ARM view, which alone can tell.
		case !known[w.pattern]:
			hint := ""
			suggestions++
			if suggestions <= maxRuleSuggestions {
				hint = suggest.Phrase(known.Closest(w.pattern))
			}
			s.fault(w.Suppression, "this suppression names the unknown rule %s%s", source.Quote(w.pattern), hint)
		case s.wasDecided(w):
			s.fault(w.Suppression, "this suppression of %s hides nothing; remove it", w.pattern)
		}
	}
	return s.faults
}

// wasDecided is false where the rule might have had a finding, had it been run.
func (s *suppressions) wasDecided(w *namedRule) bool {
	if w.Instance == diag.NoInstance {
		return true
	}
	for id, end := s.view.at(w.Instance); id < end; id++ {
		// Having more than one reading is what makes a value faulty there.
		if w.pattern != diag.Mapping && !s.view.decided(w.pattern, id) {
			return false
		}
	}
	return s.pass.decided(w.pattern, w.Instance)
}

func (p *pass) decided(rule string, id population.ID) bool {
	return p.Pop.Instances[id].Readable() && !p.GivenUp(rule, id) && !slices.ContainsFunc(p.Pop.Slots(id), population.Cell.Faulty)
}

// last returns the pass that has run the CEL and custom rules.
func (s *suppressions) last() *pass {
	if s.view != nil {
		return s.view.pass
	}
	return s.pass
}

func (s *suppressions) knownRules() diag.KnownIDs {
	known := diag.NewKnownIDs(checks.Rules(s.last().checks...))
	for _, p := range []*pass{s.pass, s.last()} {
		for _, rule := range p.Pop.Model.RuleDescriptions() {
			known.Add(rule.ID)
		}
		for _, rule := range p.CEL {
			known.Add(rule.ID)
		}
	}
	return known
}
