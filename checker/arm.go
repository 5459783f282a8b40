package checker

import (
	"context"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/population"
)

// lifted is the pass over a population's ARM view.
type lifted struct {
	*pass
	// origin holds the MIM instance of each ARM instance, in ascending order.
	origin []population.ID
}

// checkPopulation runs all rules over the data, and then over its ARM view if it has one.
func checkPopulation(ctx context.Context, loaded *engine.Population, into *report, options Options) (*pass, *lifted, error) {
	pop, own := loaded.Data(), options
	if loaded.Rules().ARM != nil {
		// Like CEL rules, custom ones are written in the ARM's terms.
		own.Custom, own.Progress, options.Progress = nil, half(options.Progress, 0), half(options.Progress, 0.5)
	}
	first := newPass(loaded.Rules(), pop, into, own)
	findings, err := first.run(ctx)
	if err != nil {
		return nil, nil, err
	}
	into.add(pop, findings)
	if loaded.Rules().IsARM {
		into.noView(pop, "no mapping applies to %s, which is an ARM itself; the data is checked as it is")
	}
	view, err := loaded.Lift(ctx, findings)
	if view == nil {
		return first, nil, err
	}
	into.summary.Unmapped = len(view.Unmapped)
	for _, id := range view.Unmapped {
		into.unmapped = append(into.unmapped, Unmapped{locate(pop.Place(pop.Instances[id].Pos)), pop.Name(id), pop.ShapeOf(id).String()})
	}
	if len(view.Origin) == 0 && len(view.Unmapped) > 0 {
		into.noView(pop, "no mapping applies to any instance of this data in %s, so its ARM view is empty")
	}
	second := &lifted{newPass(loaded.Rules().ARM, view.Population, into, options), view.Origin}
	findings, err = second.run(ctx)
	into.add(view.Population, view.Population.Findings)
	into.add(view.Population, view.OmissionFindings(pop))
	into.add(view.Population, findings)
	return first, second, err
}

func half(progress func(float64), from float64) func(float64) {
	if progress == nil {
		return nil
	}
	return func(fraction float64) { progress(from + fraction/2) }
}

func (r *report) noView(pop *population.Population, format string) {
	r.add(pop, []diag.Finding{diag.At(diag.Mapping, pop.Declaration(), format, pop.Model.RootNames())})
}

// at returns the ARM instances that stand on a MIM instance. A nil view has none.
func (l *lifted) at(origin population.ID) (from, to population.ID) {
	if l == nil {
		return 0, 0
	}
	first, _ := slices.BinarySearch(l.origin, origin)
	end, _ := slices.BinarySearch(l.origin, origin+1)
	return population.ID(first), population.ID(end)
}

// viewChecks are the built-in checks that can have findings in an ARM view.
var viewChecks = []string{
	diag.MissingAttribute, diag.TypeMismatch, diag.Enumeration, diag.Width, diag.SelectMembership, diag.AggregateSize,
	diag.AggregateDuplicate, diag.InverseCardinality, diag.AbstractEntity, diag.SubtypeConstraint, diag.Mapping, diag.NotEvaluated,
}

// needsView reports whether a rule id or prefix may be meant for an ARM view. own holds the ids that the MIM has.
func needsView(pattern string, own diag.KnownIDs) bool {
	kind, _, hasKind := strings.Cut(pattern, "/")
	if !hasKind {
		return slices.Contains(viewChecks, pattern)
	}
	return own[kind+"/"] && (!own[pattern] || strings.HasSuffix(pattern, "/"))
}
