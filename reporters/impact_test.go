package reporters_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/reporters"
)

func withImpact(impact checker.Impact, severity checker.Severity, file string, line int) checker.Finding {
	f := finding(fmt.Sprint("rule", line), severity, file, line)
	f.Impact, f.Message, f.Fingerprint = impact, fmt.Sprint("fault", line), fmt.Sprint(line)
	return f
}

func TestWhatFailsTheRun(t *testing.T) {
	findings := []checker.Finding{
		withImpact(checker.Breaks, checker.Error, "a", 1), withImpact(checker.Breaks, checker.Warning, "a", 2), withImpact(checker.Degrades, checker.Error, "a", 3),
		withImpact("", checker.Error, "a", 4), withImpact(checker.Formal, checker.Error, "a", 5), withImpact(checker.Formal, checker.Warning, "a", 6),
	}
	for want, options := range map[string]reporters.Options{
		"1345": {}, "123456": {FailOnWarning: true}, "12": {FailOnImpact: checker.Breaks}, "1234": {FailOnImpact: checker.Degrades}, "": {NeverFail: true},
	} {
		got := ""
		for i := range findings {
			if options.Fails(&findings[i]) {
				got += fmt.Sprint(findings[i].Line)
			}
		}
		expect(t, fmt.Sprintf("%+v", options), got, want)
		expect(t, "a failed verdict", strings.Contains(render(t, reporters.HTML, resultOf(findings...), options), "<h1>Failed"), want != "")
	}
	junit := render(t, reporters.JUnit, resultOf(findings...), reporters.Options{FailOnImpact: checker.Breaks})
	expect(t, "failed cases", strings.Count(junit, "<failure"), 2)
}

func TestReportsListWhatBreaksFirst(t *testing.T) {
	result := resultOf(withImpact(checker.Formal, checker.Error, "a.stp", 1), withImpact(checker.Degrades, checker.Error, "a.stp", 2), withImpact(checker.Breaks, checker.Error, "b.stp", 3))
	for _, format := range []string{"text", "github", "markdown"} {
		expectInOrder(t, render(t, all[format], result, reporters.Options{}), "fault3", "impact: breaks", "fault2", "impact: degrades", "fault1", "impact: formal")
	}
	expectInOrder(t, render(t, reporters.HTML, result, reporters.Options{}), "<h2>Findings</h2>", "fault3", "fault2", "fault1")
	// Programs get the order of files and positions.
	for _, format := range []string{"json", "sarif"} {
		expectInOrder(t, render(t, all[format], result, reporters.Options{}), `"impact":"formal"`, `"impact":"degrades"`, `"impact":"breaks"`)
	}
	expectInOrder(t, render(t, reporters.JUnit, result, reporters.Options{}), "fault2 (impact: degrades)", "fault1 (impact: formal)")
	issue := gitlabIssues(t, result, reporters.Options{})[2]
	expect(t, "GitLab", issue.Severity+" "+issue.Description, "critical fault3 (impact: breaks)")
}

func TestNothingHidesWhatBreaks(t *testing.T) {
	var findings []checker.Finding
	for line := 1; line <= 30; line++ {
		findings = append(findings, withImpact(checker.Formal, checker.Error, "a.stp", line))
		findings[line-1].Rule = "width"
	}
	findings[29].Impact, findings[29].Cause = checker.Breaks, findings[0].Fingerprint
	for _, format := range []string{"text", "github", "html"} {
		got := render(t, all[format], resultOf(findings...), reporters.Options{})
		expectInOrder(t, got, "fault30", "fault1")
	}
}

func TestEachFileGetsAnAnswer(t *testing.T) {
	model := checker.Input{Shapes: true, Products: 1, Solids: 1, Faces: 6}
	result := resultOf(withImpact(checker.Formal, checker.Error, "a.stp", 1), withImpact(checker.Degrades, checker.Error, "b.stp", 2),
		withImpact(checker.Breaks, checker.Error, "c.stp", 3), withImpact(checker.Breaks, checker.Error, "d.yaml", 4))
	result.Files = []string{"a.stp", "b.stp", "c.stp", "d.yaml", "e.stp", "f.stp", "g.stp", "h.yaml"}
	result.Inputs = map[string]checker.Input{
		"a.stp": model, "b.stp": model, "c.stp": model, "d.yaml": {Blocked: 1}, "e.stp": {Shapes: true, Products: 1, NoShape: true}, "f.stp": model, "g.stp": model, "h.yaml": {},
	}
	const want = `d.yaml cannot be used as it is: 1 finding leaves a record lost or unusable; it was only partly checked.
c.stp is likely to import wrongly: 1 finding breaks its geometry or structure.
b.stp should import, but 1 finding may cost details such as colours, names or properties.
a.stp should reach a receiver with nothing lost: its 1 finding is only formal.
e.stp holds no shape at all, and has no findings.
The other 3 files have no findings.
`
	for _, format := range []string{"text", "github", "markdown"} {
		expectInOrder(t, render(t, all[format], result, reporters.Options{}), want)
	}
	result.Inputs["h.yaml"] = checker.Input{Blocked: 1}
	expectInOrder(t, render(t, reporters.Text, result, reporters.Options{}), "The other 3 files have no findings, but 1 file could be checked only in part.")
	result.Summary.Baselined = 1
	expectInOrder(t, render(t, reporters.Text, result, reporters.Options{}), "its 1 finding is only formal (hidden findings aside).")
	expectInOrder(t, render(t, reporters.JSON, result, reporters.Options{}),
		`{"file":"d.yaml"}`, `{"file":"e.stp","products":1,"solids":0,"faces":0,"noShape":true}`)
}
