package checker

import (
	"context"
	"errors"

	"github.com/steplint/steplint/internal/engine"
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
func LintSchemas(ctx context.Context, set *rules.Set, options Options, files ...SchemaFile) (*Result, error) {
	ruleSet := (*engine.RuleSet)(set)
	if ruleSet.IsZero() {
		return nil, errors.New("linting needs a rule set from rules.Load")
	}
	policy, err := engine.NewPolicy(options.Severities)
	if err != nil {
		return nil, err
	}
	texts := make([]engine.SchemaFile, len(files))
	for i, file := range files {
		texts[i] = engine.SchemaFile(file)
	}
	return Publish(engine.LintSchemas(ctx, ruleSet, policy, texts...))
}
