package rules

import (
	"errors"

	"github.com/steplint/steplint/internal/engine"
)

// Severity says how much a finding matters.
type Severity string

// The severities that rules have.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
)

// Impact says what someone who receives the data loses by a fault.
type Impact string

// The impacts, from the worst.
const (
	// Breaks means wrong or no geometry, size, position or product structure, or a record that is lost or unusable.
	Breaks Impact = "breaks"
	// Degrades means that colours, annotations, tolerances, properties or names are lost or wrong.
	// It also stands where the loss is not known.
	Degrades Impact = "degrades"
	// Formal means that the standard is not met, and nothing is lost.
	Formal Impact = "formal"
)

// Rule describes a rule.
type Rule struct {
	ID       string
	Severity Severity
	// Summary is one sentence, and Help says why the rule exists or how to satisfy it.
	Summary, Help string
	// Source is the rule's own text, in Language ("express" or "cel"). Built-in checks have none.
	Source, Language string
}

// Rules describes, in order of ID, the built-in checks of data and of schemas, every CEL rule of
// the set, and the rules of the schemas that govern data which declares these names. With no
// names those are Options.Schemas, or else all built-in modules. With Options.ARM, it adds the
// rules of the ARM.
func (s *Set) Rules(schemas ...string) ([]Rule, error) {
	set := (*engine.RuleSet)(s)
	if set.IsZero() {
		return nil, errors.New("listing rules needs a rule set from rules.Load")
	}
	described, err := set.Explain(schemas...)
	if err != nil {
		return nil, err
	}
	rules := make([]Rule, len(described))
	for i, d := range described {
		rules[i] = Rule{ID: d.ID, Severity: Severity(d.Severity), Summary: d.Summary, Help: d.Help, Source: d.Source, Language: d.Language}
	}
	return rules, nil
}
