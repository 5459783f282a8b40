package project

import (
	"slices"

	"github.com/steplint/steplint/rules"
)

// RuleSets returns the different rule sets of the working directory's project: the
// configuration's own, and then those of its overrides and groups.
func (w *Workspace) RuleSets() ([]*rules.Set, error) {
	c, err := w.configIn(".")
	if err != nil {
		return nil, err
	}
	var sets []*rules.Set
	for _, section := range append([]*section{{}}, c.sections...) {
		set, err := w.ruleSet(w.inForce(c.settings.under(section.settings)))
		if err != nil {
			return nil, err
		}
		if !slices.Contains(sets, set) {
			sets = append(sets, set)
		}
	}
	return sets, nil
}
