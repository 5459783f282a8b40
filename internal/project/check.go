package project

import (
	"context"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/rules"
)

// LoadRules is rules.Load, for the command and the language server, which work on the engine's values.
func LoadRules(options rules.Options) (*engine.RuleSet, error) {
	return engine.NewRuleSet(Builtin(), options)
}

// Builtin returns the files inside the program.
func Builtin() *engine.Builtin { return engine.Embedded }

// Check checks what the target has loaded, under its severities and its baseline. Of the options, Progress and Timings apply.
func (t *Target) Check(ctx context.Context, pop *engine.Population, options checker.Options) (*checker.Result, error) {
	result, err := checker.Publish(t.Report(ctx, pop, options))
	if err != nil || t.baseline == nil {
		return result, err
	}
	return t.baseline.Filter(result), nil
}

// Report is Check without the baseline, in the engine's own terms.
func (t *Target) Report(ctx context.Context, pop *engine.Population, options checker.Options) (*engine.Report, error) {
	policy, err := engine.NewPolicy(t.Settings.Severities)
	if err != nil {
		return nil, err
	}
	return engine.Check(ctx, pop, engine.CheckOptions{Policy: policy, Progress: options.Progress, Timings: options.Timings, Now: t.workspace.options.Now})
}
