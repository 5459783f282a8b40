package engine

import (
	"bytes"
	"context"
	"fmt"
	"slices"

	"github.com/steplint/steplint/internal/express/lint"
	"github.com/steplint/steplint/internal/source"
)

// SchemaFile is checker.SchemaFile.
type SchemaFile struct {
	Name string
	Data []byte
}

// LintSchemas is checker.LintSchemas.
func LintSchemas(ctx context.Context, set *RuleSet, policy Policy, files ...SchemaFile) (_ *Report, err error) {
	defer recoverInto(&err, "linting")
	report := newReport(policy, nil)
	var texts []*source.File
	for _, file := range files {
		if slices.Contains(report.Files, file.Name) {
			continue
		}
		if len(file.Data) > source.MaxDefinitionSize {
			return nil, fmt.Errorf("%s: %w", file.Name, source.ErrDefinitionTooLarge)
		}
		text, _, err := source.Decode(file.Name, bytes.Clone(file.Data), nil)
		if err != nil {
			return nil, err
		}
		texts, report.Files = append(texts, text), append(report.Files, text.Name)
	}
	found, err := lint.Lint(ctx, texts, set.Library().Find)
	if err != nil {
		return nil, err
	}
	report.Entities = found.Entities
	report.add(nil, found.Findings)
	return report.finish(ctx)
}
