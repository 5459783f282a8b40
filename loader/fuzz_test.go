package loader_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

func FuzzJSON(f *testing.F) {
	f.Add([]byte("{\"instances\": [ // steplint-ignore a: b\n {\"$id\": 1, \"$type\": [\"mark\"], \"$ignore\": {\"rules\": [\"a\"]},},\n {\"n\": x}\n]}\n{\"schema\": 1}"))
	fuzz(f, ".json")
}

func FuzzYAML(f *testing.F) {
	f.Add([]byte("x: &x {n: !!int 1}\ninstances:\n  # steplint-ignore a: b\n  a: &a\n    <<: [*x]\n    $type: mark\n    $comment: |\n      c\n  b: {$type: link, target: *a\n---\ninstances:\n- ? a\n"))
	fuzz(f, ".yaml")
}

func FuzzXML(f *testing.F) {
	f.Add([]byte(xmlText))
	f.Add([]byte(`<!DOCTYPE a [<!ENTITY b "c">]><iso_10303_28><express schema_name="s"/><uos><header><author><a>b</a></author></header>` +
		`<!-- steplint-ignore a: b --><Link id="a"><Target xsi:type="Mark" N="1"/></Link><Task_element_levels Name="&lt;"><Alternatives arraySize="2">` +
		`<Task_step ref="a" pos="0"/><complexEntity><Task_step-value/></complexEntity></Alternatives></Task_element_levels></uos></iso_10303_28>`))
	fuzz(f, ".xml")
}

func fuzz(f *testing.F, extension string) {
	const maxSize = 16 << 10
	seeds, err := filepath.Glob(testkit.Root(f, "testdata", "cases", "input", "*"+extension))
	if err != nil {
		f.Fatal(err)
	}
	if extension != ".xml" {
		seeds = append(seeds, testkit.Root(f, "testdata", "cases", "arm", "three-faults"+extension))
	}
	for _, seed := range seeds {
		data, err := os.ReadFile(seed)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(data)
	}
	set, err := rules.Load(rules.Options{Schemas: []string{testkit.Root(f, "testdata", "cases", "input", "input.exp"), "Task_specification_arm"}})
	if err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		name := "a" + extension
		loader.IsPopulation(name, data) // it must not panic either
		pop, err := loader.Load(t.Context(), set, loader.Options{MaxSize: maxSize}, loader.Bytes(name, data))
		if err != nil {
			if strings.Contains(err.Error(), "internal error") {
				t.Fatal(err)
			}
			return
		}
		result, err := checker.Check(t.Context(), pop, checker.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range result.Findings {
			if f.File != name || f.Line < 1 || f.EndLine < f.Line || f.EndLine == f.Line && f.EndColumn < f.Column {
				t.Errorf("%s is at %v", f.Message, f.Location)
			}
		}
	})
}
