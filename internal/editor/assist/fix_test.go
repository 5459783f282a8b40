package assist

import (
	"slices"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/diag"
)

// mend applies the first fix of a kind for the first finding, and returns the rules that are then broken.
func mend(t *testing.T, s sample, suppresses bool) (mended sample, left string) {
	t.Helper()
	subject, _ := s.subject(t)
	findings := s.findings(t)
	if len(findings) == 0 {
		t.Fatalf("%s\nhas no finding", s.text)
	}
	fixes := subject.Fixes(findings[:1])[0]
	at := slices.IndexFunc(fixes, func(f diag.Fix) bool { return f.Suppresses == suppresses })
	if at < 0 {
		t.Fatalf("%s\nno fix for %+v", s.text, findings[0])
	}
	s.text = apply(s.text, fixes[at].Edits...)
	return s, ruleIDs(s.findings(t))
}

type fixTest struct {
	sample
	result, left string
}

func runFixTests(t *testing.T, suppresses bool, tests []fixTest) {
	for _, test := range tests {
		for _, lineEnd := range []string{"\n", "\r\n"} {
			mended, left := mend(t, sample{test.name, strings.ReplaceAll(test.text, "\n", lineEnd)}, suppresses)
			if left != test.left || !strings.Contains(mended.text, strings.ReplaceAll(test.result, "\n", lineEnd)) {
				t.Errorf("%s\nbreaks %q, want %q and\n%s", mended.text, left, test.left, test.result)
			}
		}
	}
}

func TestAddMissingAttributes(t *testing.T) {
	runFixTests(t, false, []fixTest{
		{part21("#3=SAMPLE();"), `#3=SAMPLE('TODO',0,0.0,.F.,.U.,"30",.MATT.,(),MASS(0.0),$);`, ""},
		{part21("#3=TOOL($);"), "#3=TOOL('TODO',.U.);", ""},
		{part21("#3=TOOL('a',$);"), "#3=TOOL('a',.U.);", ""},
		{part21("#3=BLANK();"), "#3=BLANK(*,$);", ""},
		{part21("#3=(PART($)TOOL());"), "#3=(ITEM('TODO')PART($)TOOL(.U.));", ""},
		{part21("#3=JOB((#1));"), "#3=JOB((#1),#0,$,$,$);", "dangling-reference"},
		{yaml("  s:\n    $type: Sample # why\n"), "# why\n    text: TODO\n    count: 0\n", ""},
		{yaml("  s: {$type: Sample}"), "{$type: Sample, text: TODO, count: 0,", ""},
		{yaml("  t:\n    $type: Tool\n    name:\n    sharp: ~"), "name: TODO\n    sharp: unknown\n", ""},
		{yaml("  t:\n    $type: Tool\n    name: |\n      a\n\n      b\n"), "      b\n    sharp: unknown\n", ""},
		{yaml("  t:\n    $type: Tool\n    name: |+\n      a\n\n"), "      a\n\n\n    sharp: unknown\n", ""},
		{yaml("  t:\n    $type: Tool\n    name: a\n      b"), "      b\n    sharp: unknown\n", ""},
		{yaml("  j:\n    $type: Job\n    tool: saw\n    parts:\n    - $type: Part\n    - bolt"), "- $type: Part\n      name: TODO\n    - bolt", ""},
		{yaml("  j:\n    $type: Job\n    parts:\n    - bolt"), "- bolt\n    tool: TODO\n", "dangling-reference"},
		{json(`"s": {"$type": "Sample"},`), `"bits": "0", "surface": "matt", "sizes": [], "load": {"$type": "mass", "$value": 0.0}},`, ""},
		{json("\"t\": {\n      \"$type\": \"Tool\",\n      \"name\": null\n    },"), "\"name\": \"TODO\",\n      \"sharp\": \"unknown\"\n    }", ""},
	})
}

func TestSuppress(t *testing.T) {
	const wish = "where/part.named: TODO give the reason"
	runFixTests(t, true, []fixTest{
		{part21("  #3=PART('',$);"), "  /* steplint-ignore " + wish + " */\n  #3=", ""},
		{part21("#3=PART('a',$); #4=PART('',$); #5=PART('',$);"), "#4 /* steplint-ignore", "where/part.named"},
		{part21("#3=part('a',$);"), "HEADER;\n/* steplint-ignore nonstandard: ", ""},
		{yaml("  p:\n    $type: Part\n    name: ''"), "  # steplint-ignore " + wish + "\n  p:", ""},
		{yaml("  j:\n    $type: Job\n    tool: saw\n    parts:\n      - {$type: Part, name: ''}"), "      # steplint-ignore " + wish + "\n      - {", ""},
		{yaml("  j:\n    $type: Job\n    parts: []\n    tool:\n      $type: Part\n      name: a"), "  # steplint-ignore type-mismatch: TODO give the reason\n  j:", ""},
		{yaml("  j:\n    $type: Job\n    parts: []\n    tool:\n      $type: Tool\n      name: a"), "      # steplint-ignore missing-attribute: TODO give the reason\n      $type: Tool", ""},
		{yaml("  j: {$type: Job, tool: saw, parts: [bolt, {$type: Part, name: ''}]}"), `name: '', $ignore: "` + wish + `"}]`, ""},
		{sample{"a.yaml", "schema: Shop\nbase: &b {surface: rough}\ninstances:\n  p: {<<: *b, $type: Part, name: a}\n"}, "reason\n  p:", ""},
		{sample{"a.yaml", "schema: Shop\ninstances:\n- $type: Blank\n- $type: Part\n  name: ''\n"}, "Blank\n# steplint-ignore " + wish + "\n- $type: Part", ""},
		{sample{"a.yaml", "schema: Shop\ninstances:\n\tb:\n\t\t$type: Blank\n"}, "nonstandard: TODO give the reason\ninstances:", ""},
		{json(`"p": {"$type": "Part", "name": ""},`), `"name": "", "$ignore": "` + wish + `"},`, ""},
		{json(`"p": {"$type": "Part", "name": "", "surface": "x", "$ignore": "enumeration: a"},`), `["enumeration: a", "` + wish + `"]`, ""},
		{json(`"p": {"$type": "Part", "name": "", "surface": "x", "$ignore": [{"rules": "enumeration", "reason": "a"}]},`), `"a"}, "` + wish + `"]`, ""},
		{json(`// a comment`), "  },\n  \"$ignore\": \"nonstandard: ", ""},
	})
}

func TestNoFixForWhatCannotBeMended(t *testing.T) {
	s := part21("#3=PART('a' $);\n/* steplint-ignore width */\n#4=PART('a',$);\n#5=PART('a',$,$);")
	subject, _ := s.subject(t)
	findings := s.findings(t)
	if ruleIDs(findings) != "syntax suppression attribute-count" {
		t.Fatalf("got %+v", findings)
	}
	if fixes := subject.Fixes(findings); len(fixes[0])+len(fixes[1]) > 0 || len(fixes[2]) != 1 || !fixes[2][0].Suppresses {
		t.Errorf("got %+v", fixes)
	}
}

func TestNoFixThatWouldFail(t *testing.T) {
	const tool = "  t:\n    $type: Tool\n    "
	for _, test := range []struct {
		sample
		suppresses bool
	}{
		{yaml(tool + "&key name: a"), false},
		{yaml(tool + "!!str name: a"), false},
		{yaml(tool + "? name\n    : a"), false},
		{yaml(tool + "$comment: &key name\n    *key : a"), false},
		{part21("#3=PRT();#4=PRT();#5=PRT();#6=PRT();#7=PRT();"), true},
	} {
		subject, _ := test.subject(t)
		fixes := subject.Fixes(test.findings(t))
		if len(fixes) != 1 || slices.ContainsFunc(fixes[0], func(f diag.Fix) bool { return f.Suppresses == test.suppresses }) {
			t.Errorf("%s\ngot %+v", test.text, fixes)
		}
	}
}
