package yamlnode

import (
	"fmt"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/source"
)

func valueOfA(text string) (Node, error) {
	documents, err := Parse(source.NewFile("f.yaml", text))
	if err != nil {
		return Node{}, err
	}
	fields, err := documents[0].Fields("a", "base", "severity")
	if err != nil {
		return Node{}, err
	}
	if _, err := fields["severity"].Choice("severity", "error", "warning"); err != nil {
		return Node{}, err
	}
	_, err = fields["a"].Text()
	return fields["a"], err
}

func TestPlaceIn(t *testing.T) {
	for _, text := range []string{
		"a: x + HERE + y",
		"a: é +\n   HERE + y # comment",
		"a: &anchor x + HERE",
		"a: 'x == ''é'' + HERE'",
		"a: \"x\\t\\\"\\u00e9\\x20\\\n  \\ HERE\"",
		"a: >- # x\n  x +\n\n  é + HERE\n",
		"a: |2\r\n    x\r\n  HERE\r\n",
		"{a: HERE}",
		"%YAML 1.2\n---\na: HERE",
		"base: &b {a: x HERE}\n<<: *b",
		"---\n---\nbase: &b x HERE\na: *b",
	} {
		node, err := valueOfA(text)
		if err != nil {
			t.Errorf("%q: %v", text, err)
			continue
		}
		value, _ := node.Text()
		start := strings.Index(value, "HERE")
		if got := node.PlaceIn(start, start+4).Text(); got != "HERE" {
			t.Errorf("%q: marked %q", text, got)
		}
	}
}

func TestFaults(t *testing.T) {
	laughs := "base:\n- &n0 [x, x]\n"
	for i := range 30 {
		laughs += fmt.Sprintf("- &n%d [*n%d, *n%[2]d]\n", i+1, i)
	}
	for text, want := range map[string]string{
		"a: 1\na: 2":      `f.yaml:2:1: repeated key "a"; the first is on line 1`,
		"severty: error":  `f.yaml:1:1: unknown key "severty"; did you mean "severity"?`,
		"zebra: 1":        `f.yaml:1:1: unknown key "zebra"; expected one of a, base, severity`,
		"severity: eror":  `f.yaml:1:11: unknown severity "eror"; did you mean "error"?`,
		"- a":             `f.yaml:1:1: expected a mapping`,
		"a: [1]":          `f.yaml:1:4: expected text, found a list`,
		"a: !x || y":      `f.yaml:1:`,
		"a: !has(x) y":    `f.yaml:1:4: YAML reads a leading "!" as a tag`,
		"a: ! y":          `f.yaml:1:6: YAML reads a leading "!" as a tag`,
		"a: b\n\tc: d":    `f.yaml:2:1: invalid YAML: `,
		"a:\n\t- b":       `not tabs`,
		"a:\u00a0b\nc: d": `f.yaml:1:3: invalid YAML: a no-break space`,
		"a: b: c":         `f.yaml:1:5: invalid YAML: `,
		"a: &a [*a]":      `f.yaml:1:8: the alias *a is inside the value that it names`,
		laughs:            `limit of 1000000 values`,
	} {
		if _, err := valueOfA(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %s", text, err, want)
		}
	}
}
