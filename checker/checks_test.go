package checker

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/testkit/fixture"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

func schemaSet(tb testing.TB, text string) *rules.Set {
	tb.Helper()
	set, err := rules.Load(rules.Options{Schemas: []string{"s.exp"}, FS: fstest.MapFS{"s.exp": {Data: []byte(text)}}})
	if err != nil {
		tb.Fatal(err)
	}
	return set
}

func loadText(tb testing.TB, set *rules.Set, text string) *loader.Population {
	tb.Helper()
	pop, err := loader.Load(tb.Context(), set, loader.Options{}, loader.Bytes("data.stp", []byte(text)))
	if err != nil {
		tb.Fatal(err)
	}
	return pop
}

func findingsOf(tb testing.TB, pop *loader.Population, options Options) []Finding {
	tb.Helper()
	result, err := Check(tb.Context(), pop, options)
	if err != nil {
		tb.Fatal(err)
	}
	return result.Findings
}

// inPlainMode returns the population with rules that are evaluated exactly as written.
func inPlainMode(pop *loader.Population) *loader.Population {
	loaded := (*engine.Population)(pop)
	if loaded.Rules() == nil {
		return pop
	}
	compiled := *loaded.Rules()
	compiled.Program = eval.NewPlainProgram(compiled.Model)
	return (*loader.Population)(engine.NewPopulation(&compiled, loaded.Data()))
}

// A comment such as /* want RULE `marked text` part of the message */ expects a finding on its line.
var wantComment = regexp.MustCompile("/\\* want (\\S+) `([^`]*)` ?(.*?) ?\\*/")

func TestChecks(t *testing.T) {
	files, err := filepath.Glob("testdata/checks/*.txtar")
	if err != nil || len(files) == 0 {
		t.Fatal("no cases", err)
	}
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			archive, err := txtar.ParseFile(file)
			if err != nil {
				t.Fatal(err)
			}
			parts := map[string]string{}
			for _, part := range archive.Files {
				parts[part.Name] = string(part.Data)
			}
			// What is expected of the whole file goes on the line of FILE_SCHEMA.
			text := strings.Replace(fixture.Part21(parts["data"]), "(('S'));", "(('S'));"+strings.ReplaceAll(parts["header"], "\n", " "), 1)
			pop := loadText(t, schemaSet(t, parts["schema"]), text)
			expectWanted(t, text, findingsOf(t, pop, Options{}))
			expectWanted(t, text, findingsOf(t, inPlainMode(pop), Options{}))
		})
	}
}

func expectWanted(t *testing.T, text string, findings []Finding) {
	t.Helper()
	for i, line := range strings.Split(text, "\n") {
		for _, want := range wantComment.FindAllStringSubmatch(line, -1) {
			at := slices.IndexFunc(findings, func(f Finding) bool {
				return f.Line == i+1 && f.Rule == want[1] && f.Excerpt.Marked == want[2] && strings.Contains(f.Message, want[3])
			})
			if at < 0 {
				t.Errorf("line %d: missing %s", i+1, want[0])
				continue
			}
			findings = slices.Delete(findings, at, at+1)
		}
	}
	for _, f := range findings {
		t.Errorf("line %d: unexpected %s `%s` %s", f.Line, f.Rule, f.Excerpt.Marked, f.Message)
	}
}

func TestHeaderIsChecked(t *testing.T) {
	set := schemaSet(t, "SCHEMA s; ENTITY e; END_ENTITY; END_SCHEMA;")
	const name = "FILE_NAME('','',(''),(''),'','','');"
	for _, c := range [][3]string{
		{name, "FILE_NAME('','','me',(''),'','','');", "in FILE_NAME, author takes LIST"},
		{name, "FILE_NAME('','',(),(''),'','','');", "author has 0 elements"},
		{name, "FILE_NAME('" + strings.Repeat("x", 257) + "','',(''),(''),'','','');", "at most 256 characters"},
		{name, "FILE_NAME('');", "file_name takes 7 parameters"},
		{name, "", "once each and in that order"},
		{name, name + name, "once each and in that order"},
		{name, "FILE_NAEM('','',(''),(''),'','','');", `did you mean "FILE_NAME"?`},
		{"(('S'))", "(('OTHER'))", `declares schema "OTHER", but is checked against s`},
	} {
		findings := findingsOf(t, loadText(t, set, strings.Replace(fixture.Part21("#1=E(1);"), c[0], c[1], 1)), Options{})
		if len(findings) != 2 || findings[0].Rule != "header" || findings[0].Severity != Warning ||
			!strings.Contains(findings[0].Message, c[2]) || findings[1].Rule != "attribute-count" {
			t.Errorf("%s gives %+v", c[1], findings)
		}
	}
}

func TestDisabledRulesAreNotEvaluated(t *testing.T) {
	set := schemaSet(t, "SCHEMA s; ENTITY e; n : INTEGER; WHERE a : n > 1; b : n > 2; c : n / 0 > 1; END_ENTITY; END_SCHEMA;")
	findings := findingsOf(t, loadText(t, set, fixture.Part21("#1=E(0);")), Options{Severities: map[string]Severity{"where/": Off, "where/E.b": Warning}})
	if len(findings) != 1 || findings[0].Rule != "where/e.b" || findings[0].Severity != Warning {
		t.Errorf("got %+v", findings)
	}
}

// Each instance of a ring passes the depth limit; the rule must be given up at the same one on every run.
func TestRuleIsGivenUpInOnePlace(t *testing.T) {
	set := schemaSet(t, "SCHEMA s; ENTITY e; next : e; DERIVE far : INTEGER := next.far; WHERE wr1 : far > 0; END_ENTITY; END_SCHEMA;")
	const size = 5000
	var data strings.Builder
	for i := range size {
		fmt.Fprintf(&data, "#%d=E(#%d);\n", i+1, (i+1)%size+1)
	}
	result, err := Check(t.Context(), loadText(t, set, fixture.Part21(data.String())), Options{})
	if err != nil {
		t.Fatal(err)
	}
	findings := result.Findings
	if len(findings) != eval.Patience || result.Summary.NotEvaluated != size {
		t.Fatalf("got %d findings and %+v, want %d and every instance counted", len(findings), result.Summary, eval.Patience)
	}
	if last := findings[eval.Patience-1]; last.Rule != "not-evaluated" || last.Instance != fmt.Sprint("#", eval.Patience) ||
		!strings.Contains(last.Message, "call depth limit") || !strings.Contains(last.Message, "not tried on 4900 later instances") {
		t.Errorf("the last finding is %+v", last)
	}
}

func TestCutShortFileGivesOneFinding(t *testing.T) {
	set := schemaSet(t, `SCHEMA s;
		ENTITY part; other : OPTIONAL part; n : INTEGER; INVERSE kit : kit FOR content;
		WHERE used : SIZEOF(USEDIN(SELF, '')) > 0; positive : n > 0; END_ENTITY;
		ENTITY kit; content : part; END_ENTITY;
		RULE some_kit FOR (kit); WHERE wr1 : SIZEOF(kit) > 0; END_RULE;
		END_SCHEMA;`)
	text, _, _ := strings.Cut(fixture.Part21("#1=PART(#7,1);\n#2=PART($,0);\n#3=KIT(#1);"), "#3")
	findings := findingsOf(t, loadText(t, set, text), Options{})
	if len(findings) != 2 || findings[0].Rule != "where/part.positive" || findings[1].Rule != "syntax" {
		t.Errorf("got %+v", findings)
	}
}
