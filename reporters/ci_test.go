package reporters_test

import (
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/reporters"
)

func repeated(count int, rule string, severity checker.Severity, file string) []checker.Finding {
	var findings []checker.Finding
	for line := range count {
		findings = append(findings, finding(rule, severity, file, line+1))
	}
	return findings
}

func unread(file string) checker.Finding {
	f := finding("syntax", checker.Error, file, 1)
	f.Fatal = true
	return f
}

func TestSARIFOfAnUnreadFileIsUnsuccessful(t *testing.T) {
	run := sarifRun(t, resultOf(finding("syntax", checker.Error, "a.stp", 1)), reporters.Options{})
	expect(t, "success with a mere finding", *run.Invocations[0].ExecutionSuccessful, true)

	run = sarifRun(t, resultOf(finding("width", checker.Error, "a.stp", 1), unread("b.stp"), unread("b.stp")), reporters.Options{})
	expect(t, "success", *run.Invocations[0].ExecutionSuccessful, false)
	expect(t, "results", len(run.Results), 3)
	notifications := run.Invocations[0].ToolExecutionNotifications
	expect(t, "notifications", len(notifications), 1)
	expect(t, "notification", *notifications[0].Message.Text, "b.stp could not be read to its end: wrong")
}

func TestGitHubPutsTheMostImportantFirst(t *testing.T) {
	var consequences []checker.Finding
	for i := range 10 {
		f := finding(fmt.Sprint("where/e.wr", i), checker.Error, "a.stp", 1)
		f.Cause = "00ff"
		consequences = append(consequences, f)
	}
	result := resultOf(slices.Concat(consequences, repeated(30, "width", checker.Error, "b.stp"), repeated(11, "header", checker.Warning, "c.stp"),
		repeated(1, "rare", checker.Error, "y.stp"), []checker.Finding{unread("z.stp")})...)
	got := render(t, reporters.GitHub, result, reporters.Options{Failures: []reporters.Failure{{File: "x.stp", Message: "absent"}}})
	var errors []string
	for line := range strings.Lines(got) {
		place, isError := strings.CutPrefix(line, "::error file=")
		if isError {
			errors = append(errors, place[:1])
		}
	}
	expect(t, "errors in the log", len(errors), 43)
	expect(t, "files of the errors that the runner keeps", strings.Join(errors[:10], ""), "xbbbbbbbyz")
	expect(t, "notices", strings.Count(got, "\n::notice title=steplint::34 of 54 annotations are only in the log"), 1)

	fitting := resultOf(slices.Concat(repeated(10, "width", checker.Error, "a.stp"), repeated(10, "header", checker.Warning, "a.stp"))...)
	expect(t, "notice when all fit", strings.Contains(render(t, reporters.GitHub, fitting, reporters.Options{}), "::notice"), false)
}

func TestMarkdownKeepsUsersTextInCodeBlocks(t *testing.T) {
	f := finding("cel/a", checker.Warning, "a.stp", 1)
	f.Message = "@all #12\n```\n![x](y)"
	result := resultOf(f, finding("width", checker.Error, "b.stp", 2))
	result.Summary = checker.Summary{Files: 2, Instances: 5, Errors: 1, Warnings: 1}
	want := `## steplint: Failed, with 1 error

1 of 3 files passes. Checked 5 instances in 2 files: 1 error, 1 warning.

1 file could not be checked.

### Not checked

'''text
<b>.stp: absent
'''

### Findings by rule

'''text
      1  error    width
      1  warning  cel/a
'''

### Findings, the most important first

''''text
b.stp:2:1: error: wrong [width]
a.stp:1:1: warning: @all #12\n'''\n![x](y) [cel/a]
''''
`
	got := render(t, reporters.Markdown, result, reporters.Options{Failures: []reporters.Failure{{File: "<b>.stp", Message: "<b>.stp: absent"}}})
	expect(t, "the summary", got, strings.ReplaceAll(want, "'", "`"))
}

func TestMarkdownFitsAJobSummary(t *testing.T) {
	long := strings.Repeat("\x00", 20_000)
	result, options := resultOf(), reporters.Options{}
	for i := range 200 {
		result.Findings = append(result.Findings, finding(fmt.Sprint(i, long), checker.Error, "a.stp", 1))
		options.Failures = append(options.Failures, reporters.Failure{File: "b.stp", Message: long})
	}
	got := render(t, reporters.Markdown, result, options)
	expect(t, "below 1 MiB", len(got) < 1<<20, true)
	expect(t, "lists that say they are cut", strings.Count(got, "These are the first 50 of 200."), 3)
}

type gitlabIssue struct {
	Description, Fingerprint, Severity string
	Check                              string `json:"check_name"`
	Location                           struct {
		Path  string
		Lines struct{ Begin int }
	}
}

func gitlabIssues(t *testing.T, result *checker.Result, options reporters.Options) []gitlabIssue {
	t.Helper()
	var issues []gitlabIssue
	if err := json.Unmarshal([]byte(render(t, reporters.GitLab, result, options)), &issues); err != nil {
		t.Fatal(err)
	}
	return issues
}

func TestGitLabKeepsEveryFinding(t *testing.T) {
	// All of these have the same fingerprint of ours.
	result := resultOf(finding("width", checker.Error, "a.stp", 3), finding("width", checker.Error, "a.stp", 4),
		finding("width", checker.Warning, "./cad/b.stp", 3), unread("c.stp"))
	issues := gitlabIssues(t, result, reporters.Options{Failures: []reporters.Failure{{File: "d.stp", Message: "absent"}}})
	byFingerprint := map[string]bool{}
	var rows []string
	for _, issue := range issues {
		byFingerprint[issue.Fingerprint] = true
		rows = append(rows, fmt.Sprintf("%s:%d %s %s %s", issue.Location.Path, issue.Location.Lines.Begin, issue.Severity, issue.Check, issue.Description))
	}
	expect(t, "issues", strings.Join(rows, "; "), "d.stp:1 blocker not-checked absent; a.stp:3 major width wrong; a.stp:4 major width wrong; "+
		"cad/b.stp:3 minor width wrong; c.stp:1 blocker syntax wrong")
	expect(t, "fingerprints", len(byFingerprint), len(issues))

	moved := gitlabIssues(t, resultOf(finding("width", checker.Warning, "cad/b.stp", 90)), reporters.Options{})
	expect(t, "fingerprint on another line, in another shard", moved[0].Fingerprint, issues[3].Fingerprint)
	expect(t, "an empty report", render(t, reporters.GitLab, resultOf(), reporters.Options{}), "[]\n")
}

func undecided(rule string) *checker.Result {
	f := finding("not-evaluated", checker.Warning, "a.stp", 1)
	f.Undecided = rule
	result := resultOf(f)
	result.Summary.NotEvaluated = 1
	return result
}

func TestEveryReportCallsAnUndecidedRunIncomplete(t *testing.T) {
	says := regexp.MustCompile(`The check is incomplete: 1 rule could not be evaluated|"incomplete":true`).MatchString
	hidden := undecided("cel/hours")
	hidden.Findings = nil
	for format, report := range all {
		expect(t, format, says(render(t, report, undecided("cel/hours"), reporters.Options{})), true)
		expect(t, format+" with the finding hidden", says(render(t, report, hidden, reporters.Options{})), true)
		expect(t, format+" of a complete run", says(render(t, report, resultOf(finding("width", checker.Error, "a.stp", 1)), reporters.Options{})), false)
	}
}

func TestAFailedCELRuleIsAFaultOfTheRun(t *testing.T) {
	for rule, want := range map[string]string{"cel/hours": "false error blocker", "where/e.wr1": "true warning minor"} {
		invocation := sarifRun(t, undecided(rule), reporters.Options{}).Invocations[0]
		issue := gitlabIssues(t, undecided(rule), reporters.Options{})[0]
		expect(t, rule, fmt.Sprintf("%t %s %s", *invocation.ExecutionSuccessful, invocation.ToolExecutionNotifications[0].Level, issue.Severity), want)
	}
}
