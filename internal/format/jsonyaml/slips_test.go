package jsonyaml_test

import (
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/format/jsonyaml"
)

func TestYAMLSlips(t *testing.T) {
	block := func(lines ...string) string { return instances("a:\n    " + strings.Join(lines, "\n    ")) }
	const space = "syntax@a a space is missing"
	run(t, chosen, "a.yaml", []example{
		{"colon, first line", block("«$type:»mark", "n: 1"), want(space)},
		{"colon, later line", block("$type: lamp", "«shade:»red", "lit: true"), want(space)},
		{"colon, last line", block("$type: mark", "«n:»1"), want(space)},
		{"colon in a list", "instances:\n- «$type:»mark\n  n: 1\n", want("syntax@instances[0] a space is missing")},
		{"colon at the top", "«schema:»shop\n" + instances("m: {$type: mark, n: 1}"), want("syntax@ a space is missing")},
		{"colon in braces", instances("a: {$type: mark, «n:»1}"), want(space)},
		{"colon of a reference", instances("k: {$type: key}", "a: {$type: ring, «holds:»k}"), want(space)},
		{"colon of a type", instances("a: {«$type:»mark, n: 1}"), want(space)},
		{"colon in a text", instances("a: {$type: note, text: a:b}"), nil},
		{"comma in braces", instances("a: {$type: note, text: Mast one, «upper deck», left}"), want(`unknown-attribute@a quotes around a text such as "Mast one, upper deck"`)},
		{"decimal comma in braces", instances("a: {$type: lamp, shade: red, lit: true, watts: 12,«5»}"), want("unknown-attribute@a decimal comma")},
		{"decimal comma in a typed value", instances("a: {$type: gauge, shown: {$type: metres, $value: 1,«5»}}"), want("unknown-attribute@a decimal comma")},
		{"decimal comma", block("$type: lamp", "shade: red", "lit: true", "watts: «12,5»"), want("type-mismatch@a decimal comma")},
		{"thousands", block("$type: mark", "n: «1,250»"), want("type-mismatch@a thousands")},
		{"key without a value", instances("a: {$type: lamp, shade: red, lit: true, watts}"), nil},
		{"misspelt key without a value", instances("a: {$type: lamp, shade: red, lit: true, «wats»}"), want(`unknown-attribute@a did you mean "watts"`)},
		{"trailing comma", block("$type: mark", "n: «1,»"), want("type-mismatch@a take the comma off")},
		{"trailing comma after quotes", block("$type: note", `text: "a"«,» # b`), want("syntax@a take this comma away")},
		{"trailing comma after a list", block("$type: box", "marks: [a]«,»"), want("syntax@a take this comma away")},
		{"cut at a number", block("$type: note", "text: Bay «#7 left»"), want("nonstandard@a starts a YAML comment")},
		{"cut in brackets", block("$type: note", "text: a (b «#c) d»"), want("nonstandard@a starts a YAML comment")},
		{"comments", block("$type: note #1 of 2", "text: a # 7", "$comment: b") + "  m: {$type: mark, n: 1} #2\n  n:\n    $type: mark\n    n: 3 #4\n", nil},
		{"fence", "«```yaml»\n" + instances("«m»: {$type: mark}") + "```\n", want("syntax@ Markdown", "missing-attribute@m")},
		{"fence of tildes", "«~~~yaml»\n" + instances("m: {$type: mark, n: 1}") + "~~~\n", want("syntax@ Markdown")},
		{"comma before an attribute's name", instances("a: {$type: signpost, text: Mind the, «height»}"), want("nonstandard@a with no value")},
		{"fence in prose", "Here: it is:\n\n«```»\n" + instances("m: {$type: mark, n: 1}") + "```\nAny more?", want("syntax@ Markdown")},
		{"end of a fence", instances("m: {$type: mark, n: 1}") + "«```»\n", want("syntax@ Markdown")},
		{"fence in a text", block("$type: mark", "n: 1", "$comment: |", "  ```", "  x", "  ```"), nil},
		{"directive", "%YAML 1.2\n---\n" + instances("«m»: {$type: mark}") + "...\n%YAML 1.2\n---\ninstances: {}\n", want("missing-attribute@m")},
	})
}

func TestJSONSlips(t *testing.T) {
	run(t, chosen, "a.json", []example{
		{"fence", "«```json»\n{\"instances\": {«\"m\"»: {\"$type\": \"mark\"}}}\n```", want("syntax@ Markdown", "missing-attribute@m")},
		{"ifcJSON", `«{"type": "ifcJSON", "data": []}»`, want("syntax@ this is ifcJSON")},
		{"ifcJSON as a list", `«[{"type": "IfcWall"}]»`, want("syntax@ this is ifcJSON")},
		{"other JSON", `«{"type": "Feature", "data": []}»`, want("syntax@ not a population")},
	})
}

func TestFencedPopulationIsFound(t *testing.T) {
	for _, text := range []string{"```json\n{\"instances\": {\"m\": {\"$type\": \"mark\"}}}\n```\n", "```\ninstances:\n  m: {$type: mark}\n```\n"} {
		if !jsonyaml.IsPopulation(text) {
			t.Errorf("a search would pass over %q", text)
		}
	}
}
