package assist

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/diag"
)

func TestComplete(t *testing.T) {
	const job = "  job:\n    $type: Job\n"
	tests := []struct {
		sample
		labels string
		// result is part of the text once the first completion is taken.
		result string
	}{
		{part21("#3=‸"), "BLANK JOB PART SAMPLE TOOL", "#3=BLANK\n"},
		{part21("#3=pa‸rt('a',$);"), "BLANK JOB PART SAMPLE TOOL", "#3=BLANK('a',$);"},
		{part21("#3=(ITEM('a')‸"), "BLANK ITEM JOB PART SAMPLE TOOL", "('a')BLANK"},
		{part21("#3=PART('a',‸"), "$ .MATT. .GLOSS.", "('a',$"},
		{part21("#3=PART('a,b',.G‸.);"), "$ .MATT. .GLOSS.", "('a,b',$);"},
		{part21("#3=TOOL(,.‸"), ".T. .F. .U.", "(,.T.\n"},
		{part21("#3=(ITEM('a')TOOL(‸)"), ".T. .F. .U.", "TOOL(.T.)"},
		{part21("#3=BLANK(‸"), "*", "BLANK(*"},
		{part21("#3=JOB((#1,#‸"), "#1 #90 #91", "((#1,#1\n"},
		{part21("#3=JOB((#1), /* ), */\n #9‸9,$);"), "#2 #91", " #2,$);"},
		{part21("#3=JOB((),#2,‸"), "$ MASS NOTE", "#2,$"},
		{part21("#3=JOB((),#2,$,‸"), "$ NOTE #2 #91", "$,$"},
		{part21("#3=SAMPLE('',0,0.,.T.,.T.,\"0\",.MATT.,(),M‸(1.)"), "MASS NOTE", "MASS(1.)"},
		{part21("#3=PART('open\n#4=JOB((),‸"), "#2 #91", "(),#2"},
		{part21("#3=PART('#‸"), "", ""},
		{part21("/* #3=‸ */"), "", ""},
		{part21("#3=JOB(‸"), "", ""},
		{part21("#3=PART('a',$,‸);"), "", ""},
		{part21("#3=UNKNOWN(‸);"), "", ""},
		{part21("#3=PART('a'‸);"), "", ""},
		{part21("#3=JOB((#1 ‸),#2);"), "", ""},
		{part21("#3=JOB((),#2,M‸(1.),$,$);"), "MASS NOTE", "#2,MASS(1.),$"},

		{yaml("  job:\n    ‸"), "$type $comment $ignore", "    $type: \n"},
		{yaml("  job:\n    $type: J‸"), "Blank Job Part Sample Tool", "$type: Blank\n"},
		{yaml("  job:\n    $type: [Part, ‸"), "Blank Item Job Part Sample Tool", "[Part, Blank\n"},
		{yaml(job + "    tool: saw\n    ‸"), "parts load about look $comment $ignore", "    parts: \n"},
		{yaml("  job:\n    pa‸\n    $type: Job\n    TOOL: saw"), "parts load about look $comment $ignore", "    parts: \n    $type"},
		{yaml(job + "    pa‸t: []"), "parts tool load about look $comment $ignore", "    parts: []"},
		{yaml("  nut:\n    <<: *bolt\n    ‸"), "surface $comment $ignore", "surface: "},
		{yaml("  nut: {$type: Blank, ‸}"), "surface $comment $ignore", "Blank, surface: }"},
		{yaml(job + "    tool: ‸"), "saw", "tool: saw\n"},
		{yaml(job + "    tool: 's‸"), "saw", "tool: 'saw'\n"},
		{yaml(job + "    parts: [bolt, ‸"), "bolt blank", "[bolt, bolt\n"},
		{yaml(job + "    parts:\n    - bolt\n    - b‸"), "bolt blank $type $ref", "- bolt\n    - bolt\n"},
		{yaml(job + "    tool: {$ref: ‸}"), "saw", "{$ref: saw}"},
		{yaml(job + "    tool: {$type: ‸}"), "Tool", "{$type: Tool}"},
		{yaml(job + "    tool: {$type: Tool, sharp: ‸"), "true false unknown", "sharp: true"},
		{yaml(job + "    load: {$type: ‸"), "mass note", "{$type: mass"},
		{yaml(job + "    load: {$type: mass, ‸}"), "$value", "mass, $value: }"},
		{yaml(job + "    load: ‸"), "mass note", "load: {$type: mass, $value: 0.0}"},
		{yaml(job + "    about: ‸"), "note saw", "about: {$type: note, $value: TODO}"},
		{yaml(job + "    look: ‸ # why"), "dull gloss", "look: dull # why"},
		{yaml("  '#7': {$type: Tool}\n" + job + "    tool: {$id: inner, $type: Tool}\n    about: {$ref: ‸}"), "saw #7 inner", "$ref: saw"},
		{yaml("  nut:\n    $type: Part\n    name: |\n      surface: ‸"), "", ""},
		{yaml(job + "    # tool: ‸"), "", ""},
		{yaml(job + "    look: ‸# why"), "", ""},
		{yaml(job + "    tool: 's‸aw # why"), "saw", "tool: 'saw' # why\n"},
		{yaml(job + "    tool:‸"), "", ""},
		{yaml("  job: {$type: Job, look: ‸ tool: saw}"), "", ""},
		{sample{"a.yaml", "schema: Shop\n‸"}, "instances $comment $ignore", "\ninstances: "},
		{sample{"a.yaml", "schema: Shop\r\ninstances:\r\n- $id: a b\r\n  $type: Tool\r\n- $type: Job\r\n  tool: ‸\r\n"}, "a b", "tool: \"a b\"\r\n"},
		{sample{"a.yaml", "schema: Shop\ninstances:\n  - ‸\n"}, "$type $id $comment $ignore", "- $type: \n"},

		{json(`"job": {"$type": "‸"},`), "Blank Job Part Sample Tool", `"$type": "Blank"}`},
		{json(`"job": {"$type": ‸`), "Blank Job Part Sample Tool", `"$type": "Blank"` + "\n"},
		{json(`"job": {"$type": "Job", "tool": "saw", ‸},`), "parts load about look $comment $ignore", `"saw", "parts": }`},
		{json(`"job": {"$type": "Job", "p‸},`), "parts tool load about look $comment $ignore", `"Job", "parts": }`},
		{json(`"job": {"$type": "Job", "‸": 1},`), "parts tool load about look $comment $ignore", `"parts": 1}`},
		{json(`"job": {"$type": "Job", "parts": ["bolt", "‸`), "bolt blank", `["bolt", "bolt"` + "\n"},
		{json(`"job": {"tool": "‸, "$type": "Job"},`), "saw", `"tool": "saw", "$type"`},
		{json(`"job": {"$type": "Job", "tool": "‸ "parts": []},`), "saw", `"tool": "saw" "parts": []}`},
		{json(`"job": {"$type": "Job", "‸"look": "dull"},`), "parts tool load about look $comment $ignore", `"parts": "look": "dull"}`},
		{json(`"t": {"$type": "Tool", "sharp": "‸"},`), "true false unknown", `"sharp": true}`},
		{json(`"job": {"$type": "Job", /* a */ "look": ‸ // b`), "dull gloss", `"look": "dull" //`},
		{sample{"a.json", `{"schema":"Shop","instances":[{"$id":"a\"é","$type":"Tool"},{"$type":"Job","tool":"‸"}]}`}, `a"é`, `"tool":"a\"é"}`},
	}
	for _, test := range tests {
		subject, offset := test.subject(t)
		completions, more := subject.Complete(offset)
		var labels []string
		for _, c := range completions {
			labels = append(labels, c.Label)
		}
		if got := strings.Join(labels, " "); got != test.labels || more {
			t.Errorf("%s\ngot %q (more: %v), want %q", test.text, got, more, test.labels)
		} else if len(completions) > 0 {
			if got := apply(subject.File.Text, diag.Edit{Place: completions[0].Place, Text: completions[0].Text}); !strings.Contains(got, test.result) {
				t.Errorf("%s\nlacks %q", got, test.result)
			}
		}
	}
}

func TestCompleteSchemaNames(t *testing.T) {
	for _, s := range []sample{{"a.yaml", "schema: [Activity_arm, Sh‸]\n"}, {"a.stp", "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('‸'));\n"}} {
		subject, offset := s.subject(t)
		if completions, _ := subject.Complete(offset); !slices.ContainsFunc(completions, func(c Completion) bool { return c.Text == "Shop" }) {
			t.Errorf("%s: got %v", s.name, completions)
		}
	}
}

func TestLongListsNarrowAsTheUserTypes(t *testing.T) {
	var records strings.Builder
	for i := range 5 * MaxCompletions {
		fmt.Fprintf(&records, "#%d=TOOL('',.T.);\n", 1000+i)
	}
	for typed, want := range map[string]int{"#": MaxCompletions, "#199": 10} {
		subject, offset := part21(records.String() + "#3=JOB(()," + typed + cursor).subject(t)
		if completions, more := subject.Complete(offset); len(completions) != want || !more {
			t.Errorf("after %s: %d completions (more: %v), want %d and more", typed, len(completions), more, want)
		}
	}
}
