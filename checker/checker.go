// Package checker decides every rule that governs a population and returns the findings.
//
// It is the library's front door: build a rules.Set once, load each file or buffer with package
// loader, and pass it to [Check]. Any number of goroutines may do so at once. Nothing here
// prints, exits or panics.
package checker

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/steplint/steplint/internal/cel"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/loader"
)

// Options adjusts a check. The zero value runs every rule.
type Options struct {
	// Severities overrides the severity of a rule id, or of all ids with a prefix that ends in
	// "/". An id wins over its prefix. Rules that are Off are not evaluated, but a finding that
	// says why a file could not be read to its end is still reported.
	Severities map[string]Severity
	// Custom holds the program's own rules.
	Custom []CustomRule
	// Progress, if set, is told now and then what fraction of the work is done. Calls do not overlap.
	Progress func(fraction float64)
	// Timings asks for Result.Timings, which slows the check.
	Timings bool
	// Now is what CEL rules read as now. If it is zero, that is SOURCE_DATE_EPOCH, or else the start of the check.
	Now time.Time
}

// Check runs every rule on all cores. Broken rules are findings, not errors: the error is
// ctx's, or says that options are invalid.
func Check(ctx context.Context, pop *loader.Population, options Options) (result *Result, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			result, err = nil, fmt.Errorf("internal error while checking: %v", cause)
		}
	}()
	loaded := (*engine.Population)(pop)
	if loaded.IsZero() {
		return nil, errors.New("checking needs a population from loader.Load")
	}
	if err := validateCustom(options.Custom); err != nil {
		return nil, err
	}
	return check(ctx, loaded, options)
}

func check(ctx context.Context, loaded *engine.Population, options Options) (*Result, error) {
	policy, err := newPolicy(options.Severities)
	if err == nil && options.Now.IsZero() {
		options.Now, err = cel.DefaultNow()
	}
	if err != nil {
		return nil, err
	}
	pop := loaded.Data()
	report := newReport(policy)
	report.summary.Files, report.summary.Instances = len(pop.Files), pop.Count()
	report.editions = map[string]string{}
	for _, file := range pop.Files {
		report.files = append(report.files, file.Name)
		if pop.Edition != "" {
			report.editions[file.Name] = pop.Edition
		}
	}
	report.add(pop, pop.Findings)
	if pop.Abandoned {
		return report.result(ctx)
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
	report.annotators = newAnnotators(ctx, pass, view)
	return report.result(ctx)
}
