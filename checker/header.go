package checker

import (
	"context"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/iso8601"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// checkHeader checks a Part 21 header like any data, and reports all that it finds as one rule.
func checkHeader(ctx context.Context, header *population.Population, into *report) error {
	if header == nil || !into.policy.enabled(diag.Header) {
		return nil
	}
	rules := &engine.Compiled{Model: header.Model, Program: eval.NewProgram(header.Model)}
	findings, err := newPass(rules, header, newReport(policy{}), Options{}).run(ctx)
	if header.Files[0].Format == population.XML {
		findings = nil // only Part 21 bounds the length of these texts
	}
	findings = append(findings, header.Findings...)
	findings = append(findings, checkTimeStamps(header, findings)...)
	for i, f := range findings {
		if f.Instance != diag.NoInstance && f.Attribute != "" {
			f.Message = "in " + header.Name(f.Instance) + ", " + f.Message
		}
		findings[i] = diag.At(diag.Header, f.Place, "%s", f.Message)
	}
	into.add(header, findings)
	return err
}

// checkTimeStamps leaves alone a time stamp that already has one of the findings.
func checkTimeStamps(header *population.Population, known []diag.Finding) []diag.Finding {
	const attribute = "time_stamp"
	var findings []diag.Finding
	for id := range population.ID(len(header.Instances)) {
		for slot, cell := range header.Slots(id) {
			if header.ShapeOf(id).Slots[slot].Name != attribute || cell.Kind() != population.String || cell.Faulty() {
				continue
			}
			stamp := strings.TrimSpace(header.TextOf(cell))
			if stamp == "" || iso8601.Valid(stamp) || slices.ContainsFunc(known, func(f diag.Finding) bool { return f.Instance == id && f.Attribute == attribute }) {
				continue
			}
			finding := header.Finding(diag.Header, id, cell.Pos, "%s is %s, which is not an ISO 8601 date and time such as 2024-12-31T09:00:00", attribute, source.Quote(stamp))
			finding.Attribute = attribute
			findings = append(findings, finding)
		}
	}
	return findings
}
