package rules_test

import (
	"fmt"
	"log"
	"testing/fstest"

	"github.com/steplint/steplint/rules"
)

func ExampleLoad() {
	files := fstest.MapFS{
		"plant.exp": {Data: []byte("SCHEMA plant; ENTITY pipe; bore : REAL; WHERE open : bore > 0.0; END_ENTITY; END_SCHEMA;")},
		"team.yaml": {Data: []byte("rules: [{id: narrow, for: pipe, assert: self.bore < 2.0, message: is too wide}]")},
	}
	set, err := rules.Load(rules.Options{FS: files, Schemas: []string{"plant.exp"}, Rules: []string{"team.yaml"}})
	if err != nil {
		log.Fatal(err)
	}
	all, err := set.Rules()
	if err != nil {
		log.Fatal(err)
	}
	for _, rule := range all {
		if rule.Source != "" {
			fmt.Println(rule.ID, rule.Language)
		}
	}
	// Unordered output:
	// cel/narrow cel
	// where/pipe.open express
}

func ExampleLoad_faultySchema() {
	files := fstest.MapFS{"plant.exp": {Data: []byte("SCHEMA plant;\nENTITY pipe; next : pipr; END_ENTITY;\nEND_SCHEMA;")}}
	_, err := rules.Load(rules.Options{FS: files, Schemas: []string{"plant.exp"}})
	fmt.Println(err)
	// Output: plant.exp:2:21: undefined type "pipr"; did you mean "pipe"?
}
