package loader_test

import (
	"context"
	"fmt"
	"log"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

// Files that are loaded together form one population, and may refer to each other.
func ExampleLoad() {
	ctx := context.Background()
	set, err := rules.Load(rules.Options{})
	if err != nil {
		log.Fatal(err)
	}
	pop, err := loader.Load(ctx, set, loader.Options{},
		loader.Bytes("types.json", []byte(`{"instances": {"welding": {"$type": "Experience_type", "name": "Welding"}}}`)),
		loader.Bytes("log.yaml", []byte("instances: {monday: {$type: Experience_instance, is_defined_by: welding}}")),
	)
	if err != nil {
		log.Fatal(err)
	}
	result, err := checker.Check(ctx, pop, checker.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Summary.Instances, "instances,", len(result.Findings), "findings")
	// Output: 2 instances, 0 findings
}

func ExampleIsPopulation() {
	fmt.Println(loader.IsPopulation("package.json", []byte(`{"name": "site"}`)))
	fmt.Println(loader.IsPopulation("tasks.yaml", []byte("instances:\n  a:\n    $type: Task_st")))
	// Output:
	// false
	// true
}
