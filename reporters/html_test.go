package reporters_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/reporters"
)

// delivery has nine findings: a cause with two consequences, two of another rule in
// different files, three that are the schema's fault, and a warning.
func delivery() *checker.Result {
	const frame, pump = "frame.ifc", "pump.stp"
	one := func(rule string, severity checker.Severity, file string, line int, owner, message string) checker.Finding {
		f := finding(rule, severity, file, line)
		f.Owner, f.Message, f.Fingerprint = owner, message, fmt.Sprint("print", line)
		f.Impact = checker.Formal
		if owner != "" {
			f.Impact, f.Instance = checker.Breaks, fmt.Sprint("#", line)
		}
		f.Excerpt = checker.Excerpt{Marked: fmt.Sprint("#", line), After: "=ITEM('',#4,(0.,0.,0.));"}
		return f
	}
	direction := one("where/direction.wr1", checker.Error, pump, 10, "Impeller", "#10 has no length: all its ratios are 0")
	direction.Explanation = "A direction must point somewhere. Give it at least one ratio that is not zero."
	axis := one("where/axis.wr2", checker.Error, pump, 11, "Impeller", "#11 has no axis")
	circle := one("where/circle.wr1", checker.Error, pump, 12, "Impeller", "#12 has no plane")
	axis.Cause, circle.Cause = direction.Fingerprint, direction.Fingerprint
	wall := one("where/units.wr1", checker.Error, frame, 7, `IfcWall "North wall"`, "#7 gives the unit of plane angles twice")
	wall.Related = []checker.Related{
		{Location: at(frame, 3, 2), Message: "this is the second unit", Excerpt: checker.Excerpt{Before: "#3=IFCSIUNIT(*,", Marked: ".PLANEANGLEUNIT.", After: ",$,.RADIAN.);"}},
		{Location: at("/home/sender/ifc4.exp", 900, 2), Message: "the rule is declared here"},
	}
	housing := one("where/units.wr1", checker.Error, pump, 20, "Housing", "#20 gives the unit of lengths twice")
	wall.Explanation = "Each kind of unit may be given once. Remove the one that the model does not use."
	housing.Explanation = wall.Explanation
	defect := one("where/style.wr3", checker.Warning, pump, 30, "Housing", "#30 violates style.wr3")
	defect.Defect, defect.Impact = "The rule misspells an entity.", checker.Formal
	wall.Impact, housing.Impact = checker.Degrades, checker.Degrades
	housing.Record = checker.Excerpt{Before: "#20=UNITS('',\n  (#4,", Marked: "#21", After: "));"}
	rules := []string{"header", "receiver/closed-shell", "where/axis.wr2", "where/units.wr1"}
	return &checker.Result{
		Files:    []string{frame, pump, "seal.stp"},
		Editions: map[string]string{frame: "ifc4", pump: "ap214e3"},
		Inputs: map[string]checker.Input{
			frame:      {Rules: rules},
			pump:       {Exporter: "CadWorks 9", Unit: "millimetre", Shapes: true, Products: 3, Solids: 2, Faces: 1400, Rules: rules},
			"seal.stp": {Shapes: true, Products: 1, Solids: 1, Faces: 6, Rules: rules},
		},
		Findings: []checker.Finding{one("header", checker.Warning, frame, 2, "", "the time stamp is not ISO 8601"), wall, direction, axis, circle, housing, defect, defect, defect},
		Rules: []checker.Rule{
			{ID: "header", Summary: "The header is faulty.", Help: "The data is still checked."},
			{ID: "where/direction.wr1", Source: "wr1 : SIZEOF(QUERY(r <* ratios | r <> 0.0)) > 0;", Language: "express"},
		},
		Summary: checker.Summary{Files: 3, Instances: 48_210, Errors: 5, Warnings: 4},
	}
}

// flood has 1,000 findings in each file. Only the last of all has its rule, file and severity.
func flood(count int) *checker.Result {
	findings := make([]checker.Finding, count)
	for i := range findings {
		f := &findings[i]
		*f = finding(fmt.Sprint("where/e.wr", i%50), checker.Error, fmt.Sprintf("part%03d.stp", i/1000), i+1)
		f.Owner, f.Message = fmt.Sprint("Part ", i/20), strings.Repeat("too long ", 15)
		f.Excerpt = checker.Excerpt{Marked: fmt.Sprint("#", i), After: "=ADVANCED_FACE('',(#1021,#1022),#1040,.T.);"}
		f.Related = []checker.Related{{Location: f.Location, Message: "the culprit", Excerpt: f.Excerpt}, {Location: at("s.exp", 9, 2), Message: "declared here"}}
	}
	findings[len(findings)-1] = finding("rare", checker.Warning, "rare.stp", 1)
	return &checker.Result{Findings: findings, Summary: checker.Summary{Files: count/1000 + 1}}
}

func expectCounts(t *testing.T, page string, counts map[string]int) {
	t.Helper()
	for text, want := range counts {
		if got := strings.Count(page, text); got != want {
			t.Errorf("the page has %q %d times, want %d", text, got, want)
		}
	}
}

func TestHTMLPassesOnlyWhatWasChecked(t *testing.T) {
	failures := []reporters.Failure{{File: "a.stp", Message: "s.exp is faulty"}, {File: "b.stp", Message: "s.exp is faulty"}}
	for _, test := range []struct {
		summary                 checker.Summary
		severity                checker.Severity
		failures                []reporters.Failure
		outcome, headline, says string
	}{
		{checker.Summary{Files: 1, Instances: 1200}, "", nil, "passed", "Passed", "1,200 instances"},
		{checker.Summary{Files: 1}, checker.Warning, nil, "qualified", "Passed, with 1 warning", "0 errors"},
		{checker.Summary{Files: 1, Baselined: 2}, "", nil, "qualified", "Passed, with 2 hidden findings", "baseline hides 2"},
		{checker.Summary{Files: 1, NotEvaluated: 3}, checker.Warning, nil, "incomplete", "Not fully checked", "3 rules could not be evaluated"},
		{checker.Summary{Files: 1, Blocked: 4}, "", nil, "incomplete", "Not fully checked", "4 rules could not run"},
		{checker.Summary{Files: 1, Unmapped: 5}, "", nil, "incomplete", "Not fully checked", "covers 5 instances"},
		{checker.Summary{Files: 1}, "", failures, "incomplete", "Not fully checked", "s.exp is faulty"},
		{checker.Summary{}, "", failures[:1], "incomplete", "Nothing was checked", "1 file could not be checked"},
		{checker.Summary{Files: 1}, checker.Error, failures, "failed", "Failed, with 1 error", "2 files could not be checked"},
	} {
		t.Run(test.says, func(t *testing.T) {
			result := &checker.Result{Summary: test.summary}
			if test.severity != "" {
				result.Findings = []checker.Finding{finding("width", test.severity, "c.stp", 1)}
			}
			expectCounts(t, render(t, reporters.HTML, result, reporters.Options{Failures: test.failures}),
				map[string]int{`"verdict ` + test.outcome + `"`: 1, "<h1>" + test.headline + "</h1>": 1, test.says: 1})
		})
	}
}

func TestHTMLFailsOnAWarningIfTheRunDoes(t *testing.T) {
	result := &checker.Result{Findings: []checker.Finding{finding("width", checker.Warning, "a.stp", 1)}, Summary: checker.Summary{Files: 1}}
	expectCounts(t, render(t, reporters.HTML, result, reporters.Options{FailOnWarning: true}),
		map[string]int{`"verdict failed"`: 1, "<h1>Failed, with 1 warning</h1>": 1})
}

func TestHTMLSaysEachThingOnce(t *testing.T) {
	expectCounts(t, render(t, reporters.HTML, delivery(), reporters.Options{}), map[string]int{
		"<article": 5, "2 more findings only follow from this one": 1, "Remove the one that the model does not use": 1,
		"(3 times in this file)": 1, "stands for 3 findings": 1, "5 errors, 4 warnings": 1, "The header is faulty. The data is still checked.": 1,
		"Editions: ap214e3 (1 file), ifc4 (1 file).": 1, "edition ifc4": 1,
		"<mark>.PLANEANGLEUNIT.</mark>": 1, "ifc4.exp": 1, "/home/sender": 0,
	})
}

func expectInOrder(t *testing.T, report string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		_, rest, found := strings.Cut(report, text)
		if !found {
			t.Fatalf("%q is absent or out of order in:\n%s", text, report)
		}
		report = rest
	}
}

func TestHTMLLeadsWithWhatABuyerAsks(t *testing.T) {
	page := render(t, reporters.HTML, delivery(), reporters.Options{Now: time.Date(2026, 3, 4, 23, 0, 0, 0, time.UTC), FailOnImpact: checker.Breaks})
	expectInOrder(t, page, "<time>2026-03-04</time>", "<h1>Failed, with 3 breaking findings", "2 of 3 files pass.", "A file fails if a finding breaks it.",
		"Where to start", "A direction must point somewhere.</a>", "Impeller",
		">Fails<", "pump.stp", "It is likely to import wrongly: 3 findings break", "3 products, 2 solids, 1,400 faces · exported by CadWorks 9 · length unit millimetre",
		">Passes<", "frame.ifc", "It can be read, but 1 finding says", ">Passes<", "seal.stp", "It has no findings.",
		"1 file of ap214e3.</b> These ran: 1 check of the file’s structure, 1 check of what a receiver relies on, 2 rules of the schema. None was disabled.",
		"<code>receiver/closed-shell</code>",
		"<h2>Findings</h2>", "#10 has no length", "#7 gives", "#20=UNITS(&#39;&#39;,\n  (#4,<mark>#21</mark>));", "the time stamp", "#30 violates")
	expectCounts(t, page, map[string]int{"Owner": 0})
}

func TestHTMLIsNotGreenForLessThanAWholeCheck(t *testing.T) {
	for says, input := range map[string]checker.Input{
		"<b>Disabled:</b> <code>global/</code>, <code>where/</code>": {Disabled: []string{"global/", "where/"}},
		">Partly checked<": {Blocked: 2},
	} {
		result := &checker.Result{Files: []string{"a.stp"}, Inputs: map[string]checker.Input{"a.stp": input}, Summary: checker.Summary{Files: 1, Blocked: input.Blocked}}
		expectCounts(t, render(t, reporters.HTML, result, reporters.Options{}), map[string]int{says: 1, `"verdict passed"`: 0, `"badge passed"`: 0})
	}
}

func TestHTMLSaysWhyAFindingNamesNoPart(t *testing.T) {
	leftover, whole := finding("where/e.wr1", checker.Error, "a.stp", 1), finding("global/g.wr1", checker.Error, "a.stp", 2)
	leftover.Instance = "#1"
	result := resultOf(leftover, whole)
	result.Inputs = map[string]checker.Input{"a.stp": {Shapes: true}}
	expectCounts(t, render(t, reporters.HTML, result, reporters.Options{}), map[string]int{`"part">in no part`: 1, `"part">the file as a whole`: 1})
}

func TestHTMLKeepsExplanationsThatDiffer(t *testing.T) {
	a, b := finding("where/e.wr1", checker.Error, "a.stp", 1), finding("where/e.wr1", checker.Error, "b.stp", 1)
	a.Explanation, b.Explanation = "In one edition", "In another edition"
	expectCounts(t, render(t, reporters.HTML, resultOf(a, b), reporters.Options{}), map[string]int{a.Explanation + "</p>": 1, b.Explanation + "</p>": 1})
}

func TestHTMLLosesNoFindingToItsCause(t *testing.T) {
	caused := func(file, fingerprint, cause string) checker.Finding {
		f := finding("width", checker.Error, file, 1)
		f.Fingerprint, f.Cause = fingerprint, cause
		return f
	}
	result := resultOf(caused("a.stp", "1", "absent"), caused("a.stp", "2", "2"), caused("a.stp", "3", "4"), caused("a.stp", "4", "3"), caused("b.stp", "5", "1"))
	expectCounts(t, render(t, reporters.HTML, result, reporters.Options{}), map[string]int{`class="finding"`: 5, "<article": 5})
}

func TestHTMLKeepsBothEndsOfALongPath(t *testing.T) {
	f := finding("width", checker.Error, "a.stp", 1)
	for i := range 30 {
		f.Related = append(f.Related, checker.Related{Location: f.Location, Message: fmt.Sprintf("step %d.", i)})
	}
	expectCounts(t, render(t, reporters.HTML, resultOf(f), reporters.Options{}), map[string]int{"step 0.": 1, "step 5.": 0, "20 more places": 1, "step 29.": 1})
}

func TestHTMLCapsAndCounts(t *testing.T) {
	var notice string
	result := flood(100_000)
	result.Findings[77_777].Skipped, result.Findings[77_777].Message = 9, "given up"
	page := render(t, reporters.HTML, result, reporters.Options{Notice: func(message string) { notice = message }})
	expectCounts(t, page, map[string]int{
		`class="finding"`: 2000, `class="panel rule"`: 51, "given up": 1, "leaves out 98,000 of the 100,000 findings": 1,
		">2,000 findings<": 2 * 49, // in the chart, and above the rule's findings
	})
	files := regexp.MustCompile(`"finding" data-file="\d+"`).FindAllString(page, -1)
	if listed := len(slices.Compact(slices.Sorted(slices.Values(files)))); listed != 101 {
		t.Errorf("%d files have a finding listed", listed)
	}
	if !strings.HasPrefix(notice, "98000 of 100000 findings") {
		t.Errorf("the notice is %q", notice)
	}
	if page != render(t, reporters.HTML, result, reporters.Options{}) {
		t.Error("a second run gives other bytes")
	}
}

func TestHTMLRepresentsMoreFilesThanItsCap(t *testing.T) {
	result := resultOf()
	for i := range 6000 {
		result.Findings = append(result.Findings, finding("width", checker.Error, fmt.Sprintf("%04d.stp", i/2), 1))
	}
	expectCounts(t, render(t, reporters.HTML, result, reporters.Options{}), map[string]int{`class="finding"`: 3000, `"finding" data-file="2999"`: 1})
}

func TestHTMLStaysMailableWithLongTexts(t *testing.T) {
	f := finding("width", checker.Error, "a.stp", 1)
	f.Message = strings.Repeat("<", 100_000)
	f.Related = slices.Repeat([]checker.Related{{Location: f.Location, Message: f.Message}}, 50)
	if size := len(render(t, reporters.HTML, resultOf(slices.Repeat([]checker.Finding{f}, 3000)...), reporters.Options{})); size > 5_000_000 {
		t.Errorf("the page has %d bytes", size)
	}
}
