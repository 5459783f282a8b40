package rules_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/catalogue/explanations"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/internal/testkit/fixture"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

// underSchema chooses a built-in schema by name, or a published edition by its file.
func underSchema(t *testing.T, name string) rules.Options {
	t.Helper()
	if strings.HasSuffix(name, ".exp") {
		name = testkit.Shared(t, "schemas", "editions", name)
	}
	return rules.Options{Schemas: []string{name}}
}

func checked(t *testing.T, set *rules.Set, instances string) *checker.Result {
	t.Helper()
	pop, err := loader.Load(t.Context(), set, loader.Options{}, loader.Bytes("a.stp", []byte(fixture.Part21(instances))))
	if err != nil {
		t.Fatal(err)
	}
	result, err := checker.Check(t.Context(), pop, checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func table(t *testing.T, path string) [][]string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var rows [][]string
	for line := range strings.Lines(string(text)) {
		rows = append(rows, strings.Split(strings.TrimSpace(line), "\t"))
	}
	return rows
}

// A row of explained.tsv is an entry's name, a schema, and instances that break the entry's rule.
// To stay small, they leave unset whatever that rule does not read.
func TestEachExplanationHasAFailingExample(t *testing.T) {
	set := mustLoad(t, rules.Options{})
	index := (*engine.RuleSet)(set).Library().Builtin().Explanations()
	rows, entries := table(t, "testdata/explained.tsv"), map[string]*explanations.Entry{}
	for _, ofDeclaration := range index.ByDeclaration {
		for _, entry := range ofDeclaration {
			if other := entries[entry.Name]; other != nil && other != entry {
				t.Errorf("two entries are named %s", entry.Name)
			}
			entries[entry.Name] = entry
			if !slices.ContainsFunc(rows, func(row []string) bool { return row[0] == entry.Name }) {
				t.Errorf("%s has no example", entry.Name)
			}
		}
	}
	bySchema := map[string][][]string{}
	for _, row := range rows {
		if entries[row[0]] == nil {
			t.Fatalf("the example %s has no entry", row[0])
		}
		bySchema[row[1]] = append(bySchema[row[1]], row)
	}
	for name, rows := range bySchema {
		t.Run(name, func(t *testing.T) {
			set := mustLoad(t, underSchema(t, name))
			for _, row := range rows {
				expectExplained(t, entries[row[0]], checked(t, set, row[2]).Findings)
			}
		})
	}
}

func expectExplained(t *testing.T, entry *explanations.Entry, findings []checker.Finding) {
	t.Helper()
	at := slices.IndexFunc(findings, func(f checker.Finding) bool { return strings.HasPrefix(f.Explanation, entry.Text) })
	if at < 0 {
		var messages []string
		for _, f := range findings {
			messages = append(messages, f.Message)
		}
		t.Errorf("the example of %s gives only %.150q", entry.Name, messages)
		return
	}
	isCulprit := func(place checker.Related) bool { return strings.HasSuffix(place.Message, entry.Note) }
	if entry.Culprits.Exists() && !slices.ContainsFunc(findings[at].Related, isCulprit) {
		t.Errorf("the example of %s has no culprit", entry.Name)
	}
	if entry.Detail.Exists() && findings[at].Explanation == entry.Text {
		t.Errorf("the example of %s has no detail", entry.Name)
	}
}

// expectWords also compiles the culprits of a long form's rules. A module alone may lack what they read.
func expectWords(t *testing.T, governing *engine.Compiled, demanded func(id string) bool) {
	t.Helper()
	for _, s := range governing.Model.Statements() {
		explanation, err := governing.Words.Explain(s.ID), error(nil)
		if explanation.Culprits != nil && len(governing.Model.Schemas) == 1 {
			_, err = explanation.Culprits()
		}
		if err != nil {
			t.Fatalf("%s: %v", s.ID, err)
		}
		if explanation.Text == "" && demanded(s.ID) {
			t.Errorf("%s needs an entry in builtin/explanations, with hashes: %s and functions: %v", s.ID, s.Hash(), s.FunctionHashes())
		}
	}
}

func TestEveryBuiltinRuleIsExplained(t *testing.T) {
	files, err := filepath.Glob("builtin/*/*.exp")
	if err != nil || len(files) == 0 {
		t.Fatalf("no built-in schemas (%v)", err)
	}
	for _, file := range files {
		governing := mustGovern(t, underSchema(t, strings.TrimSuffix(filepath.Base(file), ".exp")))
		expectWords(t, governing, func(string) bool { return true })
	}
}

func TestCommonRulesAreExplainedInEveryEdition(t *testing.T) {
	common := table(t, testkit.Shared(t, "corpus", "wild", "common-rules.tsv"))
	for _, edition := range table(t, testkit.Shared(t, "schemas", "editions", "catalogue.tsv"))[1:] {
		t.Run(edition[0], func(t *testing.T) {
			governing := mustGovern(t, underSchema(t, edition[0]+".exp"))
			expectWords(t, governing, func(id string) bool {
				return slices.ContainsFunc(common, func(row []string) bool { return row[1] == id })
			})
		})
	}
}

func TestExplanationsInOwnSchemas(t *testing.T) {
	const person = "ENTITY person; last_name, first_name : OPTIONAL STRING; WHERE "
	for name, c := range map[string]struct{ schema, data, want string }{
		"a reused name":  {person + "wr1 : EXISTS(last_name); END_ENTITY;", "#1=PERSON($,$);", ""},
		"another label":  {person + "named : EXISTS(last_name) OR EXISTS(first_name); END_ENTITY;", "#1=PERSON($,$);", "A person must"},
		"a remark wins":  {person + `wr1 : EXISTS(last_name) OR EXISTS(first_name); (*"wr1" Ours. *) END_ENTITY;`, "#1=PERSON($,$);", "Ours."},
		"a type":         {`TYPE t = REAL; WHERE low : SELF > 0; END_TYPE; ENTITY e; a : t; END_ENTITY; (*"T.Low" Ours. *)`, "#1=E(0.);", "Ours."},
		"uniqueness":     {`ENTITY e; a : REAL; UNIQUE ur1 : a; END_ENTITY; (*"s.e.ur1" Ours. *)`, "#1=E(0.);#2=E(0.);", "Ours."},
		"a whole rule":   {`ENTITY e; END_ENTITY; (*"s.r" Ours. *) RULE r FOR (e); WHERE wr1 : SIZEOF(e) = 0; END_RULE;`, "#1=E();", "Ours."},
		"a whole entity": {`(*"s.e" A thing. *) ENTITY e; a : REAL; WHERE wr1 : a > 0; END_ENTITY;`, "#1=E(0.);", ""},
		"a reused function": {
			"ENTITY measure_with_unit; WHERE wr1 : valid_units(SELF); END_ENTITY; " +
				"FUNCTION valid_units(m : measure_with_unit) : BOOLEAN; RETURN (FALSE); END_FUNCTION;", "#1=MEASURE_WITH_UNIT();", "",
		},
	} {
		files := fstest.MapFS{"s.exp": {Data: []byte("SCHEMA s; " + c.schema + " END_SCHEMA;")}}
		set := mustLoad(t, rules.Options{FS: files, Schemas: []string{"s.exp"}})
		result := checked(t, set, c.data)
		if len(result.Findings) != 1 {
			t.Fatalf("%s: %+v", name, result.Findings)
		}
		if got := result.Findings[0].Explanation; !strings.HasPrefix(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%s: the explanation is %q, want %q", name, got, c.want)
		}
		described, err := set.Rules()
		if err != nil || !strings.HasPrefix(result.Rules[0].Help, c.want) || !slices.Contains(described, result.Rules[0]) {
			t.Errorf("%s: the rule is %+v (%v)", name, result.Rules[0], err)
		}
	}
}
