// Package checker decides every rule that governs a population and returns the findings.
//
// It is the library's front door: build a rules.Set once, load each file or buffer with package
// loader, and pass it to [Check]. Any number of goroutines may do so at once. Nothing here
// prints, exits or panics.
package checker

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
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
func Check(ctx context.Context, pop *loader.Population, options Options) (*Result, error) {
	loaded := (*engine.Population)(pop)
	if loaded.IsZero() {
		return nil, errors.New("checking needs a population from loader.Load")
	}
	custom, wrongRule := customChecks(options.Custom)
	policy, err := engine.NewPolicy(options.Severities)
	if err = cmp.Or(wrongRule, err); err != nil {
		return nil, err
	}
	return Publish(engine.Check(ctx, loaded, engine.CheckOptions{Policy: policy, Custom: custom, Progress: options.Progress, Timings: options.Timings, Now: options.Now}))
}

// SchemaFile is the content of an EXPRESS file, or of an editor's unsaved buffer.
type SchemaFile struct {
	// Name is what findings carry. Of several files with one name, only the first is read.
	Name string
	Data []byte
}

// LintSchemas finds the faults of EXPRESS schemas. Imports are looked for among the files, then
// where the set finds schemas; findings lie only in the files. Of the options, only Severities
// applies. A faulty schema is no error: the error is ctx's, or says that options are invalid or
// that a limit was passed.
func LintSchemas(ctx context.Context, set *rules.Set, options Options, files ...SchemaFile) (*Result, error) {
	return Publish(engine.LintSchemas(ctx, (*engine.RuleSet)(set), options.Severities, files))
}
