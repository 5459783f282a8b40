package project

import (
	"context"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

// The command and the language server work on the engine's values, but load and check through the
// public packages, as any program does. This file alone converts between the two.

// LoadRules is rules.Load.
func LoadRules(options rules.Options) (*engine.RuleSet, error) {
	set, err := rules.Load(options)
	return (*engine.RuleSet)(set), err
}

// Builtin returns the files inside the program, which package rules hands out only with a set.
func Builtin() *engine.Builtin {
	set, err := LoadRules(rules.Options{})
	if err != nil {
		panic(err) // an empty set reads only what is embedded
	}
	return set.Library().Builtin()
}

// Load is loader.Load.
func Load(ctx context.Context, set *engine.RuleSet, options loader.Options, sources ...loader.Source) (*engine.Population, error) {
	pop, err := loader.Load(ctx, (*rules.Set)(set), options, sources...)
	return (*engine.Population)(pop), err
}

func check(ctx context.Context, pop *engine.Population, options checker.Options) (*checker.Result, error) {
	return checker.Check(ctx, (*loader.Population)(pop), options)
}

// Check checks what the target has loaded, under its severities and its baseline.
func (t *Target) Check(ctx context.Context, pop *engine.Population, options checker.Options) (*checker.Result, error) {
	options.Severities, options.Now = t.Settings.Severities, t.workspace.options.Now
	result, err := check(ctx, pop, options)
	if err != nil || t.baseline == nil {
		return result, err
	}
	return t.baseline.Filter(result), nil
}

// LintSchemas is checker.LintSchemas, after which each finding gets the severity that is
// configured for its file.
func (w *Workspace) LintSchemas(ctx context.Context, set *engine.RuleSet, options checker.Options, files ...checker.SchemaFile) (*checker.Result, error) {
	result, err := checker.LintSchemas(ctx, (*rules.Set)(set), options, files...)
	if err != nil {
		return nil, err
	}
	return result, w.applySeverities(result)
}
