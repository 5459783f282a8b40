package checker_test

import (
	"context"
	"fmt"
	"log"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

const buffer = `
instances:
  measure: {$type: Task_step, name: Measure, step_text: Measure each pin, purpose: maintenance}
  sign: {$type: Task_step, name: Sign off, step_text: Sign, purpose: maintenance}
  levels: {$type: Task_element_levels, name: Wear, purpose: maintenance, alternatives: [measure, sing]}
`

func load(ctx context.Context) *loader.Population {
	set, err := rules.Load(rules.Options{})
	if err != nil {
		log.Fatal(err)
	}
	pop, err := loader.Load(ctx, set, loader.Options{}, loader.Bytes("unsaved.yaml", []byte(buffer)))
	if err != nil {
		log.Fatal(err)
	}
	return pop
}

func ExampleCheck() {
	ctx := context.Background()
	result, err := checker.Check(ctx, load(ctx), checker.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range result.Findings {
		fmt.Printf("%s:%d:%d-%d %s\n", f.File, f.Line, f.Column, f.EndColumn, f.Rule)
		fmt.Println(f.Related[0].Message)
		fmt.Println(f.Fixes[0].Title)
	}
	// Output:
	// unsaved.yaml:5:98-102 dangling-reference
	// Task_element_levels.alternatives is declared here
	// Change to sign
}

func ExampleCustomRule() {
	terse := checker.CustomRule{ID: "terse-step", For: "Task_step", Severity: checker.Warning, Check: func(view *checker.View) {
		if text := view.Self().Get("step_text"); text.IsSet() && len(text.Text()) < 10 {
			view.Report(text, "say more than "+text.String())
		}
	}}
	ctx := context.Background()
	result, err := checker.Check(ctx, load(ctx), checker.Options{
		Custom:     []checker.CustomRule{terse},
		Severities: map[string]checker.Severity{"dangling-reference": checker.Off},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range result.Findings {
		fmt.Println(f.Rule, f.Severity, f.Instance, f.Attribute, f.Message)
	}
	// Output: go/terse-step warning sign step_text say more than 'Sign'
}
