package engine

import (
	"context"
	"slices"

	"github.com/steplint/steplint/internal/checks"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/population"
)

// checkHeader checks a Part 21 header like any data, and reports all that it finds as one rule.
func checkHeader(ctx context.Context, header *population.Population, into *report) error {
	if header == nil || !into.policy.enabled(diag.Header) {
		return nil
	}
	all := []*checks.Check{checks.TimeStamp}
	if slices.ContainsFunc(header.Files, func(f *population.File) bool { return !f.Format.Traits().FreeHeader }) {
		all = slices.Concat(checks.All, all)
	}
	rules := &Compiled{Model: header.Model, Program: eval.NewProgram(header.Model)}
	outcome, err := newPass(rules, header, CheckOptions{}, all).run(ctx, nil)
	findings := append(outcome.Findings, header.Findings...)
	for i, f := range findings {
		if f.Instance != diag.NoInstance && f.Attribute != "" {
			f.Message = "in " + header.Name(f.Instance) + ", " + f.Message
		}
		findings[i] = diag.At(diag.Header, f.Place, "%s", f.Message)
	}
	into.add(header, findings)
	return err
}
