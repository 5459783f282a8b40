package engine

import (
	"context"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/mapping/lift"
	"github.com/steplint/steplint/internal/population"
)

// Population is loaded data with the rules that govern it.
type Population struct {
	rules *Compiled
	data  *population.Population
}

// NewPopulation joins data with its rules, which are nil if it is abandoned.
func NewPopulation(rules *Compiled, data *population.Population) *Population {
	return &Population{rules, data}
}

// IsZero reports whether the population is nil or did not come from NewPopulation.
func (p *Population) IsZero() bool { return p == nil || p.data == nil }

// Rules is nil if the data is abandoned.
func (p *Population) Rules() *Compiled { return p.rules }

// Data returns the instances.
func (p *Population) Data() *population.Population { return p.data }

// Lift returns the population's ARM view, whose rules are Rules().ARM. It returns nil if there is
// none to make: the rule set asks for none, the data is abandoned, or Rules().IsARM is set.
// reported holds what the population's own rules have found, if they have run.
func (p *Population) Lift(ctx context.Context, reported []diag.Finding) (*lift.View, error) {
	if p.data.Abandoned || p.rules.ARM == nil {
		return nil, nil
	}
	return lift.Lift(ctx, p.rules.Mapping, p.data, p.rules.Program, reported)
}
