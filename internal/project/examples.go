package project

import (
	"context"
	"errors"
	"slices"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/cel/rulefile"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/loader"
)

// exampleName stands for an example's file, until its places are moved into the rule file.
const exampleName = "example"

// RunExamples checks each example of one of a set's rules against that rule and its schemas. It returns
// the first fault of each example that has one, at its place in the rule file. An error means
// that the rule or a schema is faulty, or that ctx is done.
func RunExamples(ctx context.Context, set *engine.RuleSet, rule *rulefile.Rule) (failures []*source.Error, err error) {
	alone := set.Only(rule)
	// With no example to name a schema, the rule is at least checked against the default one.
	if len(rule.Examples) == 0 {
		_, err := alone.Governing(nil)
		return nil, err
	}
	for _, example := range rule.Examples {
		result, err := checkExample(ctx, alone, example.Data)
		if err != nil {
			return nil, err
		}
		if failure := judgeExample(rule, example, result); failure != nil {
			failures = append(failures, failure)
		}
	}
	return failures, nil
}

func checkExample(ctx context.Context, set *engine.RuleSet, data rulefile.Text) (*checker.Result, error) {
	pop, err := Load(ctx, set, loader.Options{}, loader.Bytes(exampleName, []byte(data.Value)))
	if fault, ok := errors.AsType[*source.Error](err); ok && fault.Place.File.Name == exampleName {
		return nil, source.Errorf(data.PlaceIn(int(fault.Place.Span.Start), int(fault.Place.Span.End)), "%s", fault.Message)
	}
	if err != nil {
		return nil, err
	}
	return check(ctx, pop, checker.Options{})
}

func judgeExample(rule *rulefile.Rule, example rulefile.Example, result *checker.Result) *source.Error {
	// In a project that lifts MIM data, examples may still be written in the ARM.
	result.Findings = slices.DeleteFunc(result.Findings, func(f checker.Finding) bool { return f.Rule == diag.Mapping && f.Instance == "" })
	for _, f := range result.Findings {
		if f.Rule != rule.ID {
			return source.Errorf(placeInExample(f, example.Data), "the example has another finding: %s [%s]", f.Message, f.Rule)
		}
	}
	switch broken := len(result.Findings) > 0; {
	case broken && !example.Failing:
		return source.Errorf(placeInExample(result.Findings[0], example.Data), "a passing example breaks the rule: %s", result.Findings[0].Message)
	case !broken && example.Failing:
		return source.Errorf(example.Data.Place(), "a failing example does not break the rule")
	}
	return nil
}

func placeInExample(f checker.Finding, data rulefile.Text) source.Place {
	start := int(source.NewFile(exampleName, data.Value).Offset(source.Position{Line: f.Line, Column: f.Column}))
	return data.PlaceIn(start, start)
}
