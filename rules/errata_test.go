package rules_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/catalogue/errata"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/rules"
)

// An erratum that does not compile under some edition would keep all data from being checked against it.
func TestErrataApplyToEveryEdition(t *testing.T) {
	paths, err := filepath.Glob(testkit.Shared(t, "schemas", "editions", "*.exp"))
	if err != nil || len(paths) == 0 {
		t.Fatal("no editions", err)
	}
	for _, path := range paths {
		name := filepath.Base(path)
		isKnownToBeSound := strings.HasPrefix(name, "ifc4") && name != "ifc4x3-add1.exp" && name != "ifc4x3-tc1.exp" || strings.HasSuffix(name, "-arm.exp")
		model := mustGovern(t, rules.Options{Schemas: []string{path}}).Model
		if model.Corrected == isKnownToBeSound {
			t.Errorf("%s: corrected is %t", name, model.Corrected)
		}
	}
}

// erratumCase is one entry of testdata/errata.txt.
type erratumCase struct {
	rule, faultyRule string
	sound, faulty    string
	// hasWarning is false where the published rule has no verdict on the sound data.
	hasWarning bool
}

func readErratumCase(rule, text string) erratumCase {
	c := erratumCase{rule: rule, faultyRule: rule}
	for line := range strings.Lines(text) {
		start := strings.IndexByte(line, '#')
		switch words, instances := strings.Fields(line[:start]), line[start:]; {
		case len(words) == 0:
			c.sound, c.faulty = c.sound+instances, c.faulty+instances
		case words[0] != "faulty":
			c.sound, c.hasWarning = c.sound+instances, words[0] == "sound"
		case len(words) > 1:
			c.faulty, c.faultyRule = c.faulty+instances, words[1]
		default:
			c.faulty += instances
		}
	}
	return c
}

func TestEachErratumExcusesSoundDataAndNoRealFault(t *testing.T) {
	text, readErr := os.ReadFile("builtin/errata/errata.yaml")
	untested, err := errata.Read(source.NewFile("errata.yaml", string(text)))
	cases, casesErr := txtar.ParseFile("testdata/errata.txt")
	if readErr != nil || err != nil || casesErr != nil {
		t.Fatal(readErr, err, casesErr)
	}
	sets := map[string]*rules.Set{}
	for _, file := range cases.Files {
		edition, rule, _ := strings.Cut(file.Name, " ")
		if sets[edition] == nil {
			sets[edition] = mustLoad(t, underSchema(t, edition+".exp"))
		}
		c := readErratumCase(rule, string(file.Data))
		var reason string
		for _, f := range checked(t, sets[edition], c.sound).Findings {
			if f.Rule == rule && f.Defect == "" || f.Rule == "not-evaluated" && strings.HasPrefix(f.Message, rule) {
				t.Errorf("%s: sound data gets %s", file.Name, f.Message)
			} else if f.Rule == rule {
				reason = f.Defect
			}
		}
		if (reason != "") != c.hasWarning {
			t.Errorf("%s: sound data has the defect %q", file.Name, reason)
		}
		isError := func(f checker.Finding) bool { return f.Rule == c.faultyRule && f.Severity == checker.Error }
		if found := checked(t, sets[edition], c.faulty).Findings; !slices.ContainsFunc(found, isError) {
			t.Errorf("%s: the real fault is no error of %s", file.Name, c.faultyRule)
		}
		_, comment, _ := strings.Cut(strings.TrimSuffix(c.sound, " */\n"), "/* ")
		untested = slices.DeleteFunc(untested, func(e *errata.Erratum) bool {
			return e.Reason == reason || comment != "" && strings.HasPrefix(e.Reason, comment)
		})
	}
	for _, e := range untested {
		t.Errorf("no case for the erratum %q", e.Reason)
	}
}
