package checker

import (
	"context"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/population"
)

// checkHeader checks a Part 21 header like any data, and reports all that it finds as one rule.
func checkHeader(ctx context.Context, header *population.Population, into *report) error {
	if header == nil || !into.policy.enabled(diag.Header) {
		return nil
	}
	rules := &engine.Compiled{Model: header.Model, Program: eval.NewProgram(header.Model)}
	findings, err := newPass(rules, header, newReport(policy{}), Options{}).run(ctx)
	findings = append(findings, header.Findings...)
	for i, f := range findings {
		if f.Instance != diag.NoInstance && f.Attribute != "" {
			f.Message = "in " + header.Name(f.Instance) + ", " + f.Message
		}
		findings[i] = diag.At(diag.Header, f.Place, "%s", f.Message)
	}
	into.add(header, findings)
	return err
}
