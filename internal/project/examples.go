package project

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/cel"
	"github.com/steplint/steplint/internal/cel/rulefile"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/source"
)

// exampleFiles are an example and the data that all of its rule's examples have in common. They
// are read under the names that nameOf gives, until their places are moved into the rule file.
type exampleFiles []rulefile.Text

func (exampleFiles) nameOf(i int) string { return "example" + strings.Repeat("+", i) }

// named returns the file of that name, or else the example itself.
func (files exampleFiles) named(name string) (data rulefile.Text, known bool) {
	for i, data := range files {
		if files.nameOf(i) == name {
			return data, true
		}
	}
	return files[0], false
}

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
	if rule.ExampleClasses.Exists() {
		alone, err = alone.WithClasses(rule.ExampleClasses)
		if err != nil {
			return nil, err
		}
	}
	var options engine.CheckOptions
	if rule.ExampleNow.Exists() {
		options.Now, err = cel.ParseDate(rule.ExampleNow.Value)
		if err != nil {
			return nil, rule.ExampleNow.Errorf("%v", err)
		}
	}
	for _, example := range rule.Examples {
		files := append(exampleFiles{example.Data}, rule.Common...)
		result, err := files.check(ctx, alone, options)
		if err != nil {
			return nil, err
		}
		if failure := judgeExample(rule, example, files, result); failure != nil {
			failures = append(failures, failure)
		}
	}
	return failures, nil
}

func (files exampleFiles) check(ctx context.Context, set *engine.RuleSet, options engine.CheckOptions) (*checker.Result, error) {
	var sources []source.Input
	for i, data := range files {
		sources = append(sources, source.BytesInput(files.nameOf(i), []byte(data.Value)))
	}
	pop, err := set.Load(ctx, engine.LoadOptions{}, sources...)
	if fault, ok := errors.AsType[*source.Error](err); ok {
		if data, known := files.named(fault.Place.File.Name); known {
			return nil, data.Relocate(fault.Place.Span, fault.Message)
		}
	}
	if err != nil {
		return nil, err
	}
	return checker.Publish(engine.Check(ctx, pop, options))
}

func judgeExample(rule *rulefile.Rule, example rulefile.Example, files exampleFiles, result *checker.Result) *source.Error {
	// In a project that lifts MIM data, examples may still be written in the ARM.
	result.Findings = slices.DeleteFunc(result.Findings, func(f checker.Finding) bool { return f.Rule == diag.Mapping && f.Instance == "" })
	for _, f := range result.Findings {
		if f.Rule != rule.ID {
			return source.Errorf(files.placeOf(f), "the example has another finding: %s [%s]", f.Message, f.Rule)
		}
	}
	switch broken := len(result.Findings) > 0; {
	case broken && !example.Failing:
		return source.Errorf(files.placeOf(result.Findings[0]), "a passing example breaks the rule: %s", result.Findings[0].Message)
	case !broken && example.Failing:
		return source.Errorf(example.Data.Place(), "a failing example does not break the rule")
	}
	return nil
}

func (files exampleFiles) placeOf(f checker.Finding) source.Place {
	data, _ := files.named(f.File)
	start := int(source.NewFile(f.File, data.Value).Offset(source.Position{Line: f.Line, Column: f.Column}))
	return data.PlaceIn(start, start)
}
