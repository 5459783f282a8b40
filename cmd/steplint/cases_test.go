package main

import (
	"encoding/json"
	"errors"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/testkit"
)

type caseFinding struct {
	Rule, Severity, Instance, Message string
	Explanation, Owner, Defect, File  string
	Line                              int
	Related                           []struct {
		Message, File string
		Line          int
	}
}

func (f caseFinding) wording() string {
	text := strings.Join([]string{f.Message, f.Explanation, f.Owner, f.Defect}, "\n")
	for _, place := range f.Related {
		text += "\n" + place.Message
	}
	return text
}

// pointsAt reports whether the finding or a related place is on the line that defines a Part 21 instance.
func (f caseFinding) pointsAt(t *testing.T, instance string) bool {
	t.Helper()
	defines := regexp.MustCompile(`^\s*` + regexp.QuoteMeta(instance) + `\s*=`)
	line := 1 + slices.IndexFunc(strings.Split(readFile(t, f.File), "\n"), defines.MatchString)
	for _, place := range f.Related {
		if place.File == f.File && place.Line == line {
			return true
		}
	}
	return f.Line == line
}

// TestCases runs the rows of testdata/cases/*/cases.tsv that need no third-party schema. A row is
// a file, flags or "-", and what is expected: "refused", "clean", the errors as RULE or
// RULE@INSTANCE, ~RULE for a warning, some:PATTERN and none:PATTERN for the start of any
// finding's rule, and says:PATTERN and never:PATTERN for its text, in any case. points:#N expects a
// finding or related place at that instance. "blocked" expects blocked rules, and "undecided" allows some that are not evaluated.
func TestCases(t *testing.T) {
	tables, err := filepath.Glob(testkit.Root(t, "testdata", "cases", "*", "cases.tsv"))
	if err != nil || len(tables) == 0 {
		t.Fatalf("no tables of cases (%v)", err)
	}
	for _, table := range tables {
		t.Run(filepath.Base(filepath.Dir(table)), func(t *testing.T) {
			t.Chdir(filepath.Dir(table))
			for row := range strings.Lines(readFile(t, table)) {
				if strings.Contains(row, "$SHARED") {
					continue
				}
				columns := strings.Split(row, "\t")
				t.Run(columns[0], func(t *testing.T) {
					t.Parallel()
					args := append([]string{"check", "--no-config", "--format", "json", columns[0]}, strings.Fields(columns[1])...)
					expectCase(t, slices.DeleteFunc(args, func(arg string) bool { return arg == "-" }), strings.Fields(columns[2]))
				})
			}
		})
	}
}

func expectCase(t *testing.T, args, expected []string) {
	t.Helper()
	output, err := execute(t, args...)
	refused := err != nil && !errors.Is(err, exitFindings)
	if refused != (expected[0] == "refused") {
		t.Fatalf("ended with %v, expected %v", err, expected)
	}
	if refused {
		return
	}
	var report struct {
		Findings []caseFinding
		Summary  struct{ Blocked int }
	}
	if err := json.Unmarshal(output, &report); err != nil {
		t.Fatal(err)
	}
	if slices.Contains(expected, "blocked") && report.Summary.Blocked == 0 {
		t.Error("no rule is blocked")
	}
	mayBeUndecided := slices.Contains(expected, "undecided")
	expected = slices.DeleteFunc(expected, func(want string) bool { return want == "blocked" || want == "undecided" })
	left := slices.Clone(report.Findings)
	for _, want := range expected {
		if kind, pattern, found := strings.Cut(want, ":"); found {
			expectPattern(t, report.Findings, kind, pattern)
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
	// As in conform, a row that lists no errors, nor "clean", leaves them open.
	exact := slices.ContainsFunc(expected, func(want string) bool { return !strings.ContainsAny(want, ":~") })
	for _, f := range left {
		if f.Severity == "error" && exact || f.Rule == "not-evaluated" && !mayBeUndecided {
			t.Errorf("unexpected %+v", f)
		}
	}
}

func expectPattern(t *testing.T, findings []caseFinding, kind, pattern string) {
	t.Helper()
	var matches func(caseFinding) bool
	switch kind {
	case "some", "none":
		rule := regexp.MustCompile("^(?:" + pattern + ")")
		matches = func(f caseFinding) bool { return rule.MatchString(f.Rule) }
	case "says", "never":
		text := regexp.MustCompile("(?i)" + pattern)
		matches = func(f caseFinding) bool { return text.MatchString(f.wording()) }
	case "points":
		matches = func(f caseFinding) bool { return f.pointsAt(t, pattern) }
	default:
		t.Fatalf("unknown expectation %s:%s", kind, pattern)
	}
	if slices.ContainsFunc(findings, matches) != (kind != "none" && kind != "never") {
		t.Errorf("%s:%s does not hold for %+v", kind, pattern, findings)
	}
}
