package rules_test

import (
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/steplint/steplint/internal/cel/rulefile"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/project"
	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/rules"
)

func TestRuleSources(t *testing.T) {
	files := fstest.MapFS{
		"team/a.yaml":          {Data: []byte("\ufeffrules:\r\n  - {id: a, for: IfcWall, assert: true}\r\n")},
		"team/deep/b.yml":      {Data: []byte("rules: [{id: b, assert: true}]")},
		"team/notes.txt":       {Data: []byte("not rules")},
		"again.yaml":           {Data: []byte("rules: [{id: A, assert: true}]")},
		"syntax.yaml":          {Data: []byte("rules:\n  - id: s\n    assert: 'a == ''b'' )'")},
		"latin.yaml":           {Data: []byte("rules: [{id: l, assert: \"'\xe9' != ''\"}]")},
		"prose.yaml":           {Data: []byte("rules: [{id: p, assert: true, message: caf\xe9}]")},
		"empty/notes.txt":      {},
		"ifc/own.yaml":         {Data: []byte("rules: [{id: own, assert: true}]")},
		"recommended/own.yaml": {Data: []byte("rules: [{id: own, assert: true}]")},
	}
	for choices, want := range map[string]string{
		"team team/a.yaml":        "cel/a cel/b",
		"team again.yaml":         "again.yaml:1:14: there is already a rule cel/a, at team/a.yaml:2:10",
		"syntax.yaml":             "syntax.yaml:3:25: Syntax error",
		"latin.yaml":              "latin.yaml:1:27: the file is not UTF-8",
		"prose.yaml":              "cel/p",
		"ifc":                     "cel/own",
		"recommended recommended": "cel/recommended/",
		"empty":                   "rules empty: the folder has no .yaml or .yml file",
		"recommend":               `rules recommend: file does not exist; did you mean "recommended"?`,
	} {
		var got []string
		set, err := rules.Load(rules.Options{FS: files, Rules: strings.Fields(choices)})
		if err != nil {
			got = append(got, err.Error())
		} else {
			got = idsOf(t, set, "cel/")
		}
		if !strings.HasPrefix(strings.Join(got, " "), want) {
			t.Errorf("%s: got %q, want %s", choices, got, want)
		}
	}
}

func idsOf(t *testing.T, set *rules.Set, prefix string, schemas ...string) []string {
	t.Helper()
	all, err := set.Rules(schemas...)
	if err != nil {
		t.Fatal(err)
	}
	var ids []string
	for _, rule := range all {
		if strings.HasPrefix(rule.ID, prefix) {
			ids = append(ids, rule.ID)
		}
	}
	return ids
}

func TestRulesOfEveryKindAreListed(t *testing.T) {
	files := fstest.MapFS{"s.exp": {Data: []byte(`SCHEMA s;
		TYPE t = INTEGER; WHERE SELF > 0; END_TYPE;
		ENTITY e; a : t; UNIQUE ur1 : a; WHERE wr1 : a < 9; END_ENTITY;
		RULE g FOR (e); WHERE wr1 : SIZEOF(e) < 3; END_RULE; END_SCHEMA;`)}}
	set := mustLoad(t, rules.Options{FS: files, SchemaPaths: []string{"s.exp"}, Rules: recommended})
	ids := idsOf(t, set, "", "S")
	for _, id := range []string{"where/t.1", "where/e.wr1", "unique/e.ur1", "global/g.wr1", "syntax", "dead-rule", "cel/recommended/date-exists"} {
		if !slices.Contains(ids, id) {
			t.Errorf("%s is not in %v", id, ids)
		}
	}
	if _, err := set.Rules("other"); err == nil {
		t.Error("an unknown schema has rules")
	}
}

var recommended = []string{"recommended"}

func runPackExamples(t *testing.T, schemas ...string) {
	t.Helper()
	runExamples(t, mustLoad(t, rules.Options{Rules: recommended, Schemas: schemas}))
}

func runExamples(t *testing.T, set *rules.Set) {
	t.Helper()
	for _, rule := range (*engine.RuleSet)(set).CELRules() {
		if failures, err := project.RunExamples(t.Context(), (*engine.RuleSet)(set), rule); err != nil || len(failures) > 0 {
			t.Error(rule.ID, err, failures)
		}
		for _, failing := range []bool{false, true} {
			if rule.Help == "" || rule.Builtin() && rule.Impact == "" || !slices.ContainsFunc(rule.Examples, func(e rulefile.Example) bool { return e.Failing == failing }) {
				t.Errorf("%s needs help, an impact, and a passing and a failing example", rule.ID)
			}
		}
	}
}

func TestPackExamples(t *testing.T) {
	runPackExamples(t)
	count := len((*engine.RuleSet)(mustLoad(t, rules.Options{Rules: recommended})).CELRules())
	if count != 14 {
		t.Errorf("the pack has %d rules, want 14", count)
	}
}

func TestPackExamplesUnderTheLongForm(t *testing.T) {
	runPackExamples(t, testkit.Shared(t, "schemas", "long", "ap239_arm_lf.exp"))
}

func applying(compiled *engine.Compiled) (count int) {
	for _, rule := range compiled.CEL {
		if rule.Ready() != nil {
			count++
		}
	}
	return count
}

func TestPackSuitsEachBuiltinModule(t *testing.T) {
	set := (*engine.RuleSet)(mustLoad(t, rules.Options{Rules: recommended}))
	listings, err := set.Library().List()
	if err != nil {
		t.Fatal(err)
	}
	for _, listing := range listings {
		compiled, err := set.Governing([]string{listing.Name})
		if err != nil {
			t.Fatal(err)
		}
		want := 0
		for _, rule := range set.CELRules() {
			if strings.HasSuffix(strings.ToLower(listing.Name), "_arm") &&
				(len(rule.For) == 0 && slices.ContainsFunc(rule.Optional, func(e string) bool { return compiled.Model.Entity(e) != nil }) ||
					slices.ContainsFunc(rule.For, func(e rulefile.Text) bool { return compiled.Model.Entity(e.Value) != nil })) {
				want++
			}
		}
		if got := applying(compiled); got != want {
			t.Errorf("%s: %d rules apply, want %d", listing.Name, got, want)
		}
	}
}

func TestPackLeavesOtherSchemasAlone(t *testing.T) {
	files := fstest.MapFS{"s.exp": {Data: []byte(`
		SCHEMA farm_mim; ENTITY calendar_date; year_component, month_component, day_component : INTEGER; END_ENTITY; END_SCHEMA;
		SCHEMA robot_arm; ENTITY Calendar_date; text : STRING; END_ENTITY; END_SCHEMA;`)}}
	set := (*engine.RuleSet)(mustLoad(t, rules.Options{Rules: recommended, FS: files, SchemaPaths: []string{"s.exp"}}))
	for _, name := range []string{"farm_mim", "robot_arm"} {
		if compiled, err := set.Governing([]string{name}); err != nil || applying(compiled) > 0 {
			t.Errorf("%s: got %v, %v", name, compiled, err)
		}
	}
}

func TestFleetExamples(t *testing.T) {
	runExamples(t, mustLoad(t, rules.Options{Rules: []string{testkit.Root(t, "examples", "fleet", "rules")}}))
}

func TestFleetExamplesUnderTheLongForm(t *testing.T) {
	runExamples(t, mustLoad(t, rules.Options{
		Rules: []string{testkit.Root(t, "examples", "fleet", "rules")}, Schemas: []string{testkit.Shared(t, "schemas", "long", "ap239_arm_lf.exp")},
	}))
}
