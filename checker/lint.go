package checker

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/express/lint"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/rules"
)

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
func LintSchemas(ctx context.Context, set *rules.Set, options Options, files ...SchemaFile) (result *Result, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			result, err = nil, fmt.Errorf("internal error while linting: %v", cause)
		}
	}()
	ruleSet := (*engine.RuleSet)(set)
	if ruleSet.IsZero() {
		return nil, errors.New("linting needs a rule set from rules.Load")
	}
	policy, err := newPolicy(options.Severities)
	if err != nil {
		return nil, err
	}
	texts, err := decodeSchemas(files)
	if err != nil {
		return nil, err
	}
	found, err := lint.Lint(ctx, texts, ruleSet.Library().Find)
	if err != nil {
		return nil, err
	}
	report := newReport(policy)
	report.summary.Files, report.summary.Entities = len(texts), found.Entities
	report.add(nil, found.Findings)
	result, err = report.result(ctx)
	if err != nil {
		return nil, err
	}
	for _, text := range texts {
		result.Files = append(result.Files, text.Name)
	}
	slices.Sort(result.Files)
	return result, nil
}

func decodeSchemas(files []SchemaFile) ([]*source.File, error) {
	var texts []*source.File
	seen := map[string]bool{}
	for _, file := range files {
		if seen[file.Name] {
			continue
		}
		seen[file.Name] = true
		if len(file.Data) > source.MaxDefinitionSize {
			return nil, fmt.Errorf("%s: %w", file.Name, source.ErrDefinitionTooLarge)
		}
		text, _, err := source.Decode(file.Name, bytes.Clone(file.Data), nil)
		if err != nil {
			return nil, err
		}
		texts = append(texts, text)
	}
	return texts, nil
}
