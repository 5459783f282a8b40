package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/testkit"
)

type caseFinding struct{ Rule, Severity, Instance string }

// TestCases runs the rows of testdata/cases/*/cases.tsv that need no third-party schema. A row is
// a file, flags or "-", and what is expected: "refused", "clean", the errors as RULE or
// RULE@INSTANCE, ~RULE for a warning, and none:RULE.
func TestCases(t *testing.T) {
	tables, err := filepath.Glob(testkit.Root(t, "testdata", "cases", "*", "cases.tsv"))
	if err != nil || len(tables) == 0 {
		t.Fatalf("no tables of cases (%v)", err)
	}
	for _, table := range tables {
		rows, err := os.ReadFile(table)
		if err != nil {
			t.Fatal(err)
		}
		for row := range strings.Lines(string(rows)) {
			if strings.Contains(row, "$SHARED") {
				continue
			}
			columns, folder := strings.Split(row, "\t"), filepath.Dir(table)
			t.Run(filepath.Base(folder)+"/"+columns[0], func(t *testing.T) {
				t.Parallel()
				args := append([]string{"check", "--no-config", "--format", "json", columns[0]}, strings.Fields(columns[1])...)
				command := exec.Command("steplint", slices.DeleteFunc(args, func(arg string) bool { return arg == "-" })...)
				command.Dir = folder
				expectCase(t, command, strings.Fields(columns[2]))
			})
		}
	}
}

func expectCase(t *testing.T, command *exec.Cmd, expected []string) {
	t.Helper()
	output, err := command.Output()
	refused := command.ProcessState.ExitCode() == int(exitFailure)
	if refused != (expected[0] == "refused") {
		t.Fatalf("ended with %v, expected %v", err, expected)
	}
	if refused {
		return
	}
	var report struct{ Findings []caseFinding }
	if err := json.Unmarshal(output, &report); err != nil {
		t.Fatal(err)
	}
	left := report.Findings
	for _, want := range expected {
		if rule, absent := strings.CutPrefix(want, "none:"); absent {
			if slices.ContainsFunc(left, func(f caseFinding) bool { return f.Rule == rule }) {
				t.Errorf("unexpected %s", rule)
			}
			continue
		}
		before := len(left)
		left = slices.DeleteFunc(left, func(f caseFinding) bool {
			if f.Severity == "warning" {
				return want == "~"+f.Rule
			}
			return want == f.Rule || want == f.Rule+"@"+f.Instance
		})
		if len(left) == before && want != "clean" {
			t.Errorf("missing %s", want)
		}
	}
	for _, f := range left {
		if f.Severity == "error" || f.Rule == "not-evaluated" {
			t.Errorf("unexpected %+v", f)
		}
	}
}
