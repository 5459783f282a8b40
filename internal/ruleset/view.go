package ruleset

import (
	"context"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/lift"
)

// Lift returns the population's ARM view, whose rules are Rules.ARM. It returns nil if there is
// none to make: the rule set asks for none, the data is abandoned, or Rules.IsARM is set.
// reported holds what the population's own rules have found, if they have run.
func (l *Loaded) Lift(ctx context.Context, reported []diag.Finding) (*lift.View, error) {
	if l.Population.Abandoned || l.Rules.ARM == nil {
		return nil, nil
	}
	return lift.Lift(ctx, l.Rules.Mapping, l.Population, l.Rules.Program, reported)
}
