package jsonyaml_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/engine"
)

func TestSuppressions(t *testing.T) {
	for _, c := range []struct {
		name, text string
		want       []string
	}{
		{"comments.yaml", `# steplint-ignore top: r
---
schema: shop # steplint-ignore beside-schema: r
# steplint-ignore above-instances: r
instances:
  # steplint-ignore Above, where/: the reason
  # and another remark

  a: &a # steplint-ignore beside: r
    # steplint-ignore first: r
    $type: note
    text: "x # steplint-ignore quoted: r" # steplint-ignore attribute: r
    $comment: | # steplint-ignore header: r
      # steplint-ignore literal: r
    # steplint-ignore last: r
  # steplint-ignore next: r
  b:
    $type: box
    marks:
      # steplint-ignore element: r
      - {$type: mark, n: 1}
      - $type: mark
        n: 1 # steplint-ignore inner: r
    # steplint-ignore outer: r
    $comment: x
  c: {$type: link, target: {$type: mark, n: 1}} # steplint-ignore line: r
`, want("file top: r", "file beside-schema: r", "file above-instances: r", "a above,where/: the reason", "a beside: r", "a first: r",
			"a attribute: r", "a header: r", "a last: r", "b next: r", "b.marks[0] element: r", "b.marks[1] inner: r", "b outer: r", "c line: r")},
		{"list.yaml", `instances:
# steplint-ignore one: r
- $id: a
  $type: key
- # steplint-ignore two: r
  $id: b
  $type: key
`, want("a one: r", "b two: r")},
		{"keys.yaml", `$ignore: "whole: file"
instances:
  a:
    $type: unheard_of
    $ignore:
      - "x, y: text"
      - {rules: [X, z/], reason: object}
      - {rules: x, reason: one}
      - x: unquoted
      - {rules: [x], raeson: misspelt}
      - 3
`, want("a x,y: text", "a x,z/: object", "a x: one", "a x: unquoted", "a : ", "a 3: ", "file whole: file")},
		{"a.json", `{"instances": {
  // steplint-ignore above: r
  "a": {"$type": "key", "$ignore": ["key: r"]}, /* steplint-ignore beside: r */
  "b": {"$type": "key", "$comment": "// steplint-ignore quoted: r"}
}}`, want("a key: r", "a above: r", "a beside: r")},
	} {
		loaded, err := load(t, chosen, file(c.name, c.text))
		if err != nil {
			t.Fatal(err)
		}
		pop := (*engine.Population)(loaded).Data()
		var got []string
		for _, s := range pop.Suppressions {
			subject := "file"
			if s.Instance != diag.NoInstance {
				subject = pop.Name(s.Instance)
			}
			got = append(got, fmt.Sprintf("%s %s: %s", subject, strings.Join(s.Rules, ","), s.Reason))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s:\n got %q\nwant %q", c.name, got, c.want)
		}
	}
}

func TestSuppressionAtNoInstance(t *testing.T) {
	run(t, chosen, "a.yaml", []example{
		{"at the end", instances("a: {$type: mark, n: 1}") + "«# steplint-ignore syntax: r»\n", want("suppression@ no instance")},
		{"in a template", "x: &x\n  n: 1 «# steplint-ignore syntax: r»\ninstances: {}", want("suppression@ no instance")},
	})
}
