package assist

import (
	"slices"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

func TestRename(t *testing.T) {
	const job = "  job: {$type: Job, tool: s‸aw, "
	for _, test := range []struct {
		sample
		to string
		// want holds parts of the new text, and refusal part of the error.
		want    []string
		refusal string
	}{
		{sample: part21("/* steplint-name #1 'bolt' */ #3=JOB((#‸1,#10,#01),'#1' /* #1 */);"), to: "7",
			want: []string{"\n#7=PART", "name #7 'bolt' */ #3=JOB((#7,#10,#7),'#1' /* #1 */);"}},
		{sample: part21("#‸3=PART('',$);"), to: "#090", refusal: "already the name"},
		{sample: part21("#‸3=PART('',$);"), to: "nut", refusal: "no Part 21 name"},
		{sample: part21("#‸2=PART('',$);"), to: "#7", refusal: "several instances"},
		{sample: part21("#‸3=JOB((#\n3));"), to: "#7", refusal: "broken over two lines"},
		{sample: part21("#3=PA‸RT('',$);"), to: "#7", refusal: "only the name of an instance"},
		{sample: yaml(job + "about: {$ref: 'saw'}, $comment: saw}"), to: "a, b",
			want: []string{"\n  \"a, b\":\n", "name: saw\n", `tool: "a, b", about: {$ref: "a, b"}, $comment: saw}`}},
		{sample: yaml("  job: {$type: Job, parts: [*bolt, b‸olt]}"), to: "nut", want: []string{"nut: &bolt {$type: Part, name: bolt}", "[*bolt, nut]"}},
		{sample: yaml("  job: {$type: Job, parts: [*b‸olt]}"), to: "nut", refusal: "only the name of an instance"},
		{sample: sample{"a.yaml", "schema: Shop\n$sections: [{name: a, instances: [a]}]\ninstances: [{$id: ‸a, $type: Part}]"}, to: "b",
			want: []string{"{name: a, instances: [b]}", "$id: b"}},
		{sample: json(`"x": {"$id": "x", "$type": "Tool"}, "job": {"$type": "Job", "tool": "‸x"},`), to: `"`, want: []string{`"\"": {"$id": "\""`, `"tool": "\""`}},
		{sample: yaml(job + "}"), to: "bolt", refusal: "already the name"},
		{sample: yaml(job + "}"), to: "$comment", refusal: "cannot name an instance"},
		{sample: yaml(job + "}\n  saw: {}"), to: "axe", refusal: "several instances"},
		{sample: yaml(job + "}\n  other: {$type: Jbo, tool: saw}"), to: "axe", refusal: "may be a reference"},
		{sample: yaml(job + "}\n  nut: {$type: Part, name: &n saw}\n  other: {$type: Job, tool: *n}"), to: "axe", refusal: "an alias repeats"},
	} {
		subject, offset := test.subject(t)
		edits, err := subject.Rename(offset, test.to)
		if (err != nil) != (test.refusal != "") || err != nil && !strings.Contains(err.Error(), test.refusal) {
			t.Errorf("%s\ngot %v, want %q", test.text, err, test.refusal)
		}
		got := apply(subject.File.Text, edits...)
		if slices.ContainsFunc(test.want, func(part string) bool { return !strings.Contains(got, part) }) {
			t.Errorf("got\n%s\nwant %q", got, test.want)
		}
	}
}

func TestRenameNeedsTheWholeGroup(t *testing.T) {
	subject, offset := yaml("  job: {$type: Job, tool: s‸aw}").subject(t)
	partial, packed := subject, subject
	partial.Partial = true
	packed.Others = []*source.File{source.NewFile("b.yaml.gz", "schema: Shop\ninstances: [{$type: Job, tool: saw}]")}
	for want, s := range map[string]Subject{"cannot be read": partial, "compressed": packed} {
		if _, err := s.Rename(offset, "axe"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestRenamingChangesNoVerdict(t *testing.T) {
	renamed := 0
	eachCase(t, func(set *rules.Set, subject Subject, loaded *loader.Population) {
		pop := (*engine.Population)(loaded).Data()
		if len(pop.Instances) == 0 {
			return
		}
		edits, err := subject.Rename(int(pop.Instances[len(pop.Instances)/2].Pos), "#987654")
		if err != nil {
			return
		}
		renamed += len(edits) - 1
		text := apply(subject.File.Text, edits...)
		before, after := sample{subject.File.Name, subject.File.Text}.findingsUnder(t, set), sample{subject.File.Name, text}.findingsUnder(t, set)
		if ruleIDs(before) != ruleIDs(after) {
			t.Errorf("%s had %q, and now has %q:\n%s", subject.File.Name, ruleIDs(before), ruleIDs(after), text)
		}
	})
	if renamed < 50 {
		t.Errorf("only %d references were renamed", renamed)
	}
}
