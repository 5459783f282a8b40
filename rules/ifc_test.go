package rules_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/cel"
	"github.com/steplint/steplint/internal/cel/rulefile"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/rules"
)

func TestIFCPackIsWellFormed(t *testing.T) {
	written := (*engine.RuleSet)(mustLoad(t, rules.Options{Rules: []string{"ifc"}})).CELRules()
	if err := cel.CheckSyntax(&rulefile.File{Rules: written}); err != nil || len(written) != 63 {
		t.Fatalf("%d rules, error %v", len(written), err)
	}
	for _, rule := range written {
		for _, c := range rule.Cases() {
			if len(c.Schemas) == 0 || c.Message == "" && !c.MessageExpression.Exists() || !strings.HasPrefix(c.ID, "cel/ifc/") {
				t.Errorf("%s needs schemas, a message and the pack's prefix", c.ID)
			}
		}
	}
}

func TestIFCPackExamples(t *testing.T) {
	runExamples(t, mustLoad(t, rules.Options{Rules: []string{"ifc"}, SchemaPaths: []string{testkit.Shared(t, "schemas", "editions")}}))
}

func TestIFCPackHasThePublishedRules(t *testing.T) {
	var got []string
	for _, rule := range (*engine.RuleSet)(mustLoad(t, rules.Options{Rules: []string{"ifc"}})).CELRules() {
		code, _, _ := strings.Cut(strings.TrimPrefix(rule.ID, "cel/ifc/"), "-")
		got = append(got, code+"\t"+string(rule.Severity))
	}
	published, err := os.ReadFile(testkit.Shared(t, "corpus", "ifc-rules", "rules.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range slices.Collect(strings.Lines(string(published)))[1:] {
		if want := row[:strings.LastIndexByte(row, '\t')]; !slices.Contains(got, want) {
			t.Errorf("the pack lacks %s", want)
		}
	}
}

// A pack's rule that does not fit a schema is left out in silence, but read as a user's it is refused.
func TestIFCPackFitsEveryEditionThatItNames(t *testing.T) {
	files, _ := filepath.Glob(testkit.Root(t, "rules", "builtin", "packs", "ifc-*.yaml")) // the pattern is well-formed
	set := (*engine.RuleSet)(mustLoad(t, rules.Options{Rules: files, SchemaPaths: []string{testkit.Shared(t, "schemas", "editions")}}))
	for _, edition := range set.Library().Builtin().Catalogue().Editions {
		if !strings.HasPrefix(edition.ID, "ifc") {
			continue
		}
		if compiled, err := set.Governing([]string{edition.Schema}); err != nil || len(compiled.CEL) == 0 {
			t.Errorf("%s has no rules: %v", edition.ID, err)
		}
	}
}
