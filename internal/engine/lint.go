package engine

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/steplint/steplint/internal/express/lint"
	"github.com/steplint/steplint/internal/source"
)

// schemaFile is the fields of checker.SchemaFile.
type schemaFile = struct {
	Name string
	Data []byte
}

// LintSchemas is checker.LintSchemas.
func LintSchemas[S ~string, F ~schemaFile](ctx context.Context, set *RuleSet, severities map[string]S, files []F) (_ *Report, err error) {
	defer recoverInto(&err, "linting")
	if set.IsZero() {
		return nil, errors.New("linting needs a rule set from rules.Load")
	}
	policy, err := NewPolicy(severities)
	if err != nil {
		return nil, err
	}
	report := newReport(policy, nil)
	var texts []*source.File
	for i := range files {
		file := schemaFile(files[i])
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
