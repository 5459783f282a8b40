package checks_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/steplint/steplint/internal/checks"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/internal/testkit/fixture"
)

func compile(t *testing.T, schema string) *engine.Compiled {
	t.Helper()
	options := engine.Options{Schemas: []string{"s.exp"}, FS: fstest.MapFS{"s.exp": {Data: []byte(schema)}}}
	set, err := engine.NewRuleSet(engine.NewBuiltin(os.DirFS(testkit.Root(t, "rules"))), options)
	if err != nil {
		t.Fatal(err)
	}
	rules, err := set.Governing(nil)
	if err != nil {
		t.Fatal(err)
	}
	return rules
}

func check(t *testing.T, rules *engine.Compiled, text string) *engine.Report {
	t.Helper()
	report, err := engine.Check(t.Context(), engine.NewPopulation(rules, fixture.Population(t, rules.Model, text)), engine.CheckOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func line(f engine.Finding) int { return f.Place.File.Position(f.Place.Span.Start).Line }

// A comment such as /* want RULE `marked text` part of the message */ expects a finding on its line.
var wantComment = regexp.MustCompile("/\\* want (\\S+) `([^`]*)` ?(.*?) ?\\*/")

func TestChecks(t *testing.T) {
	files, err := filepath.Glob("testdata/*.txtar")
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
			rules := compile(t, parts["schema"])
			expectWanted(t, text, check(t, rules, text).Findings)
			plain := *rules
			plain.Program = eval.NewPlainProgram(rules.Model)
			expectWanted(t, text, check(t, &plain, text).Findings)
		})
	}
}

func expectWanted(t *testing.T, text string, findings []engine.Finding) {
	t.Helper()
	for i, written := range strings.Split(text, "\n") {
		for _, want := range wantComment.FindAllStringSubmatch(written, -1) {
			at := slices.IndexFunc(findings, func(f engine.Finding) bool {
				return line(f) == i+1 && f.Rule == want[1] && f.Place.Text() == want[2] && strings.Contains(f.Message, want[3])
			})
			if at < 0 {
				t.Errorf("line %d: missing %s", i+1, want[0])
				continue
			}
			findings = slices.Delete(findings, at, at+1)
		}
	}
	for _, f := range findings {
		t.Errorf("line %d: unexpected %s `%s` %s", line(f), f.Rule, f.Place.Text(), f.Message)
	}
}

// Each instance of a ring passes the depth limit; the rule must be given up at the same one on every run.
func TestRuleIsGivenUpInOnePlace(t *testing.T) {
	rules := compile(t, "SCHEMA s; ENTITY e; next : e; DERIVE far : INTEGER := next.far; WHERE wr1 : far > 0; END_ENTITY; END_SCHEMA;")
	const size = 5000
	var data strings.Builder
	for i := range size {
		fmt.Fprintf(&data, "#%d=E(#%d);\n", i+1, (i+1)%size+1)
	}
	result := check(t, rules, fixture.Part21(data.String()))
	findings := result.Findings
	if len(findings) != eval.FailureBudget || result.NotEvaluated != size {
		t.Fatalf("got %d findings and %+v, want %d and every instance counted", len(findings), result.NotEvaluated, eval.FailureBudget)
	}
	if last := findings[eval.FailureBudget-1]; last.Rule != "not-evaluated" || last.Pop.Name(last.Instance) != fmt.Sprint("#", eval.FailureBudget) ||
		!strings.Contains(last.Message, "call depth limit") || !strings.Contains(last.Message, "not tried on 4900 later instances") {
		t.Errorf("the last finding is %+v", last)
	}
}

func TestEveryRuleIsDescribedOnce(t *testing.T) {
	seen := map[string]bool{}
	for _, rule := range checks.Rules() {
		if seen[rule.ID] || rule.Severity == "" || rule.Summary == "" || rule.Help == "" {
			t.Errorf("%+v is repeated or incomplete", rule)
		}
		seen[rule.ID] = true
	}
}
