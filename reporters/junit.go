package reporters

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/diag/escape"
)

type junitCounts struct {
	Tests    int `xml:"tests,attr"`
	Failures int `xml:"failures,attr"`
	Errors   int `xml:"errors,attr"`
	Skipped  int `xml:"skipped,attr"`
}

type junitReport struct {
	XMLName xml.Name `xml:"testsuites"`
	Name    string   `xml:"name,attr"`
	junitCounts
	Suites []junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	Name string `xml:"name,attr"`
	junitCounts
	Cases []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	File    string        `xml:"file,attr,omitempty"`
	Line    int           `xml:"line,attr,omitempty"`
	Failure *junitOutcome `xml:"failure"`
	Error   *junitOutcome `xml:"error"`
	Skipped *junitOutcome `xml:"skipped"`
	Output  string        `xml:"system-out,omitempty"`
}

type junitOutcome struct {
	Message string `xml:"message,attr"`
	Details string `xml:",chardata"`
}

// JUnit writes JUnit XML, with a suite for each file and a case for each rule that it breaks.
// Errors fail their case; warnings are its output; rules that were not evaluated are skipped;
// and a file that could not be checked has an error. Options.Fails can choose other
// findings than errors to fail their case.
func JUnit(w io.Writer, result *checker.Result, options Options) error {
	// A job that publishes its tests may want them to decide, and not the exit status.
	options.NeverFail = false
	result = foldDefects(result)
	cases := map[string][]junitCase{}
	for _, file := range result.Files {
		cases[file] = []junitCase{{Name: "check"}}
	}
	for file, findings := range byFile(result.Findings) {
		cases[file] = junitCases(findings, options)
	}
	for _, failure := range options.Failures {
		outcome := &junitOutcome{Message: escape.Text(oneLine(failure.Message))}
		cases[failure.File] = append(cases[failure.File], junitCase{Name: "check", Error: outcome})
	}
	report := junitReport{Name: "steplint"}
	for _, file := range slices.Sorted(maps.Keys(cases)) {
		suite := junitSuite{Name: escape.Text(filepath.ToSlash(file))}
		for _, c := range cases[file] {
			// Jenkins takes all before the last dot of a class for its package.
			c.Class, c.File = strings.ReplaceAll(suite.Name, ".", "_"), suite.Name
			suite.Cases = append(suite.Cases, c)
			suite.count(c)
			report.count(c)
		}
		report.Suites = append(report.Suites, suite)
	}
	addRunCase := func(c junitCase) {
		c.Class = report.Name
		suite := junitSuite{Name: report.Name, Cases: []junitCase{c}}
		suite.count(c)
		report.count(c)
		report.Suites = append(report.Suites, suite)
	}
	if notice := incompleteNotice(result.Summary); notice != "" {
		addRunCase(junitCase{Name: "incomplete", Skipped: &junitOutcome{Message: notice}})
	}
	if len(report.Suites) == 0 {
		addRunCase(junitCase{Name: "no file to check"}) // Jenkins fails a build whose reports have no case
	}
	encoded, err := xml.MarshalIndent(report, "", "  ")
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, encoded)
	return err
}

func (counts *junitCounts) count(c junitCase) {
	counts.Tests++
	switch {
	case c.Failure != nil:
		counts.Failures++
	case c.Error != nil:
		counts.Errors++
	case c.Skipped != nil:
		counts.Skipped++
	}
}

func junitCases(findings []checker.Finding, options Options) []junitCase {
	byRule := map[string][]*checker.Finding{}
	for i := range findings {
		byRule[findings[i].Rule] = append(byRule[findings[i].Rule], &findings[i])
	}
	var cases []junitCase
	for _, found := range byRule {
		slices.SortStableFunc(found, worseImpactFirst)
	}
	for _, found := range slices.SortedFunc(maps.Values(byRule), func(a, b []*checker.Finding) int {
		return cmp.Or(worseImpactFirst(a[0], b[0]), cmp.Compare(a[0].Rule, b[0].Rule))
	}) {
		rule := found[0].Rule
		var lines []string
		for _, f := range found[:min(len(found), maxShown)] {
			lines = append(lines, escape.Line(fmt.Sprintf("%s: %s: %s%s", position(f.Location), f.Severity, f.Message, impactNote(f))))
		}
		if rest := len(found) - maxShown; rest > 0 {
			lines = append(lines, diag.Count(rest, "more finding")+" not shown")
		}
		c := junitCase{Name: escape.Text(rule)}
		if hasLines(found[0].Location) {
			c.Line = found[0].Line
		}
		outcome := &junitOutcome{Message: escape.Text(inCell(found[0].Location, found[0].Message)), Details: strings.Join(lines, "\n")}
		switch {
		case slices.ContainsFunc(found, options.Fails):
			c.Failure = outcome
		case rule == diag.NotEvaluated:
			c.Skipped = outcome
		default:
			c.Output = outcome.Details
		}
		cases = append(cases, c)
	}
	return cases
}
