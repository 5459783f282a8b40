package checker

import (
	"strings"
	"testing"
	"testing/fstest"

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
