package engine

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/steplint/steplint/internal/cel"
	"github.com/steplint/steplint/internal/checks"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
)

// CheckOptions is checker.Options, where its fields are explained. Policy and Custom are made of those.
type CheckOptions struct {
	Policy   Policy
	Custom   []*checks.Check
	Progress func(fraction float64)
	Timings  bool
	Now      time.Time
}

// Check is checker.Check.
func Check(ctx context.Context, loaded *Population, options CheckOptions) (_ *Report, err error) {
	defer recoverInto(&err, "checking")
	if options.Now.IsZero() {
		if options.Now, err = cel.DefaultNow(); err != nil {
			return nil, err
		}
	}
	pop := loaded.Data()
	report := newReport(options.Policy, options.Custom)
	report.Data, report.Disabled = pop, options.Policy.disabled()
	for _, file := range pop.Files {
		report.Files = append(report.Files, file.Name)
	}
	report.add(pop, pop.Findings)
	if pop.Abandoned {
		return report.finish(ctx)
	}
	if err := checkHeader(ctx, pop.Header, report); err != nil {
		return nil, err
	}
	pass, view, err := checkPopulation(ctx, loaded, report, options)
	if err != nil {
		return nil, err
	}
	report.accountForBlocked(pop)
	report.suppress(newSuppressions(pass, view))
	report.dropBeneathLost()
	report.Contents = checks.ContentsOf(pass.Pass)
	for _, rule := range diag.Catalogue {
		report.Ran = append(report.Ran, rule.ID)
	}
	report.annotator = &annotator{ctx: ctx, data: pass, view: view, inquiries: map[inquiry]int{}}
	return report.finish(ctx)
}

// recoverInto keeps the promise that the library does not panic.
func recoverInto(err *error, doing string) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("internal error while %s: %v", doing, cause)
	}
}

// lifted is the pass over a population's ARM view.
type lifted struct {
	*pass
	// origin holds the MIM instance of each ARM instance, in ascending order.
	origin []population.ID
}

// checkPopulation runs all rules over the data, and then over its ARM view if it has one.
func checkPopulation(ctx context.Context, loaded *Population, into *report, options CheckOptions) (*pass, *lifted, error) {
	pop, withCustom := loaded.Data(), slices.Concat(checks.All, options.Custom)
	own, progress := withCustom, options.Progress
	if loaded.Rules().ARM != nil {
		// Like CEL rules, custom ones are written in the ARM's terms.
		own, progress = checks.All, half(options.Progress, 0)
	}
	first := newPass(loaded.Rules(), pop, options, own)
	outcome, err := first.run(ctx, progress)
	if err != nil {
		return nil, nil, err
	}
	into.addOutcome(first, outcome)
	if loaded.Rules().IsARM {
		into.noView(pop, "no mapping applies to %s, which is an ARM itself; the data is checked as it is")
	}
	view, err := loaded.Lift(ctx, outcome.Findings)
	if view == nil {
		return first, nil, err
	}
	into.Unmapped = view.Unmapped
	if len(view.Origin) == 0 && len(view.Unmapped) > 0 {
		into.noView(pop, "no mapping applies to any instance of this data in %s, so its ARM view is empty")
	}
	second := &lifted{newPass(loaded.Rules().ARM, view.Population, options, withCustom), view.Origin}
	outcome, err = second.run(ctx, half(options.Progress, 0.5))
	into.add(view.Population, view.Population.Findings)
	into.add(view.Population, view.OmissionFindings(pop))
	into.addOutcome(second.pass, outcome)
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
