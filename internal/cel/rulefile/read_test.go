package rulefile

import (
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/source"
)

func TestFaults(t *testing.T) {
	const rule = "rules:\n- id: a\n  assert: b\n"
	for text, want := range map[string]string{
		"":                               `1:1: the file has no rules`,
		"# nothing\nrules: []":           `1:1: the file has no rules`,
		"rule: []":                       `1:1: unknown key "rule"; did you mean "rules"?`,
		"rules: {id: a}":                 `1:8: expected a list, found a mapping`,
		"rules:\n-":                      `2:2: the rule has no "id"`,
		"rules:\n- id: a":                `2:3: the rule has no "assert"`,
		"rules:\n- {id: a b, assert: b}": `2:8: the id "a b" may hold only`,
		"rules:\n- {id: a/, assert: b}":  `2:8: the id "a/" may hold only`,
		"rules:\n- id: a\n  assert: !has(self.b)":                          `3:11: YAML reads a leading "!" as a tag`,
		rule + "  asert: c":                                                `4:3: unknown key "asert"; did you mean "assert"?`,
		rule + "  assert: c":                                               `4:3: repeated key "assert"; the first is on line 3`,
		rule + "  severity: warnig":                                        `4:13: unknown severity "warnig"; did you mean "warning"?`,
		rule + "  for:":                                                    `4:7: "for" is empty`,
		rule + "  for: []":                                                 `4:8: "for" is empty`,
		rule + "  when: # later":                                           `4:8: "when" is empty`,
		rule + "---\nrules: [{id: b}]":                                     `5:9: the rule has no "assert"`,
		rule + "  schemas: []":                                             `4:12: "schemas" is empty`,
		rule + "schemas: a.b":                                              `4:10: the schema name "a.b" may hold only`,
		rule + "  cases: [{assert: c}]":                                    `3:11: the rule has "cases", so "assert" belongs in one of them`,
		"rules:\n- {id: a, cases: []}":                                     `2:18: "cases" is empty`,
		"rules:\n- {id: a, cases: [{when: b}]}":                            `2:19: the case has no "assert"`,
		"rules:\n- {id: a, cases: [{id: b}]}":                              `2:20: unknown key "id"`,
		rule + "variables: {a: b}":                                         `4:12: variables are a list`,
		rule + "variables: [{name: a}]":                                    `4:13: the variable has no "expression"`,
		rule + "variables: [{name: a-b}]":                                  `4:20: the name "a-b" may hold only`,
		rule + "  examples: {pasing: []}":                                  `4:14: unknown key "pasing"; did you mean "passing"?`,
		rule + "  examples: {failing: [{a: b}]}":                           `4:24: an example is the text of a data file`,
		rule + "  variables: &v [{name: a, expression: b}]\nvariables: *v": `4:25: there is already a variable "a"`,
	} {
		if _, err := Read(source.NewFile("r.yaml", text), nil); err == nil || !strings.HasPrefix(err.Error(), "r.yaml:"+want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestFirstSentence(t *testing.T) {
	for help, want := range map[string]string{
		"One\nline. Two.": "One line.", "See e.g. ISO 10303. More.": "See e.g. ISO 10303.", "No stop": "No stop", "": "",
	} {
		if got := firstSentence(help); got != want {
			t.Errorf("%q: got %q, want %q", help, got, want)
		}
	}
}

func TestDescription(t *testing.T) {
	file, err := Read(source.NewFile("r.yaml", `
variables: [{name: a, expression: "1"}, {name: unused, expression: "2"}]
rules:
  - {id: Team/First, for: [A, B], when: w, variables: [{name: b, expression: variables.a}], assert: variables.b > 0}
---
rules: [{id: cel/007, assert: true}]`), nil)
	if err != nil {
		t.Fatal(err)
	}
	first, second := file.Rules[0].Description(), file.Rules[1].Description()
	if want := "// for A, B\n// variables.a = 1\n// variables.b = variables.a\n// when w\nvariables.b > 0"; first.ID != "cel/team/first" || first.Source != want {
		t.Errorf("got %+v", first)
	}
	if second.ID != "cel/007" || second.Summary != "The population must satisfy the rule 007." {
		t.Errorf("got %+v", second)
	}
}

func TestCasesInheritAndDescribeTheirRule(t *testing.T) {
	file, err := Read(source.NewFile("r.yaml", `
schemas: S*
rules:
  - {id: a, for: A, cases: [{assert: b}, {schemas: T, for: B, at: c}]}`), nil)
	if err != nil {
		t.Fatal(err)
	}
	want := "// in S*\n// for A\nb\n\n// in T\n// for B\n// a finding at each of\nc"
	if got := file.Rules[0].Cases()[1].Description(); got.ID != "cel/a" || got.Source != want {
		t.Errorf("got %+v", got)
	}
}
