package mapfile_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/mapping/mapfile"
	"github.com/steplint/steplint/internal/source"
)

func TestRead(t *testing.T) {
	files, err := mapfile.Read(source.NewFile("m.yaml", `version: 1
arm: tool_arm.exp
mim: [a, b]
entities:
  Short: item
  Tool:
    mim: item
    path: item.kind = 'tool'
    replace: true
    attributes:
      name:
        - item.name
        - {path: "item {item.kind = 'spare'} item.alias", to: label, join: "-"}
---
version: 1
entities: {Other: thing}
`))
	if err != nil || len(files) != 2 {
		t.Fatalf("got %d mappings and %v", len(files), err)
	}
	file := files[0]
	if len(file.ARM) != 1 || len(file.MIM) != 2 || file.MIM[1].Text != "b" || len(file.Entities) != 2 {
		t.Fatalf("got %+v", file)
	}
	short, tool := file.Entities[0], file.Entities[1]
	if short.MIM.Terms[0].Name.Text != "item" || short.Path != nil || short.Replace || tool.Path == nil || !tool.Replace {
		t.Errorf("got %+v and %+v", short, tool)
	}
	clauses := tool.Attributes[0].Clauses
	if len(clauses) != 2 || clauses[0].To != nil || clauses[0].Join != nil || clauses[1].To.Text != "label" || *clauses[1].Join != "-" {
		t.Errorf("got the clauses %+v", clauses)
	}
	var written []string
	for text, place := range file.Strings() {
		written = append(written, text+" as "+place().Text())
	}
	if want := []string{"tool as 'tool'", "spare as 'spare'"}; !slices.Equal(written, want) {
		t.Errorf("got the strings %q, want %q", written, want)
	}
}

func TestMistakesHaveAPosition(t *testing.T) {
	const start = "version: 1\nentities:\n  Tool:"
	for text, want := range map[string]string{
		"":                                       "the file is empty",
		"entities: {Tool: item}":                 `m.yaml:1:1: the mapping has no "version"`,
		"version: 2\nnovelty: x":                 "m.yaml:1:10: this steplint reads only version 1",
		"version: 1":                             "m.yaml:1:1: the mapping has no entities",
		start + " {mim: item, pth: x}":           `did you mean "path"?`,
		start + " {path: item}":                  `m.yaml:3:3: Tool has a "path" but no "mim"`,
		start + " {replace: true}":               `m.yaml:3:3: Tool needs "mim", "attributes" or both`,
		start + " {attributes: {name: []}}":      "m.yaml:3:23: name has no path",
		start + " {attributes: {name: {to: x}}}": `m.yaml:3:29: the clause has no "path"`,
		start + " {mim: [item]}":                 "m.yaml:3:15: expected a path",
		start + " item.kind = 'tool":             "m.yaml:3:21: this string has no closing quote",
		start + " item -- why\n    item.kind":    "m.yaml:3:14: YAML joins these lines",
	} {
		if _, err := mapfile.Read(source.NewFile("m.yaml", text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
