package reporters

import (
	"fmt"
	"slices"

	"github.com/steplint/steplint/checker"
)

// outcome is the colour of a verdict, as a class of the style sheet.
type outcome string

const (
	outcomeFailed     outcome = "failed"
	outcomeIncomplete outcome = "incomplete"
	outcomeQualified  outcome = "qualified"
	outcomePassed     outcome = "passed"
)

// verdict is what the HTML report and the Markdown summary open with.
type verdict struct {
	tally
	Outcome outcome
	// Score says how many files pass, and Criterion what makes one fail.
	Headline, Score, Criterion, Scope string
	// Gaps say what was not checked, and Hidden what was found but is not reported.
	Gaps, Hidden []string
	// Disabled holds the ids and prefixes of the rules that were off for any file.
	Disabled []string
	Files    []*fileVerdict
}

func newVerdict(result *checker.Result, options Options) verdict {
	s := result.Summary
	v := verdict{
		Files: fileVerdicts(result, options), Criterion: criterion(options),
		Gaps: sentences(
			remark{len(options.Failures), "file", "%s could not be checked."},
			remark{len(unreadFiles(result.Findings)), "file", "%s could not be read to the end."},
			remark{s.Blocked, "rule", "%s could not run, being blocked by other findings. Mend those and check again."},
			remark{s.Unmapped, "instance", "No mapping covers %s, so the ARM view is incomplete."},
		),
		Hidden: sentences(
			remark{s.Suppressed, "finding", "Suppressions hide %s."},
			remark{s.Baselined, "known finding", "The baseline hides %s."},
		),
	}
	if notice := incompleteNotice(s); notice != "" {
		v.Gaps = append(v.Gaps, notice)
	}
	v.Disabled = disabledRules(v.Files)
	for i := range result.Findings {
		v.add(&result.Findings[i], 1, options)
	}
	checked := counted(s.Instances, "instance")
	if s.Entities > 0 {
		checked = "the schemas"
	}
	v.Scope = fmt.Sprintf("Checked %s in %s: %s, %s.", checked, counted(s.Files, "file"), counted(v.Errors, "error"), counted(v.Warnings, "warning")) + editionsUsed(result)
	v.Score = score(v.Files)
	switch hidden := s.Suppressed + s.Baselined; {
	case v.Failing > 0 && options.FailOnImpact == checker.Breaks:
		v.Outcome, v.Headline = outcomeFailed, "Failed, with "+counted(v.Failing, "breaking finding")
	case v.Failing > 0 && options.FailOnImpact != "":
		v.Outcome, v.Headline = outcomeFailed, "Failed, with "+counted(v.Failing, "harmful finding")
	case v.Failing > 0:
		v.Outcome, v.Headline = outcomeFailed, "Failed, with "+v.worstSeverity()
	case s.Files == 0:
		v.Outcome, v.Headline, v.Scope = outcomeIncomplete, "Nothing was checked", ""
	case len(v.Gaps) > 0:
		v.Outcome, v.Headline = outcomeIncomplete, "Not fully checked"
	case len(v.Disabled) > 0:
		v.Outcome, v.Headline = outcomeQualified, "Passed, with rules disabled"
	case v.Total() > 0:
		v.Outcome, v.Headline = outcomeQualified, "Passed, with "+v.worstSeverity()
	case hidden > 0:
		v.Outcome, v.Headline = outcomeQualified, "Passed, with "+counted(hidden, "hidden finding")
	default:
		v.Outcome, v.Headline = outcomePassed, "Passed"
	}
	return v
}

func (t tally) worstSeverity() string {
	if t.Errors > 0 {
		return counted(t.Errors, "error")
	}
	return counted(t.Warnings, "warning")
}

func criterion(options Options) string {
	switch {
	case options.NeverFail:
		return "This check was set to fail no file, whatever it has."
	case options.FailOnImpact == checker.Breaks:
		return "A file fails if a finding breaks it."
	case options.FailOnImpact == checker.Degrades:
		return "A file fails if a finding breaks or degrades it."
	case options.FailOnImpact != "" || options.FailOnWarning:
		return "A file fails if it has any finding."
	}
	return "A file fails if it has an error, even one that is only formal."
}

// score is empty for a single file, of which the headline says all.
func score(files []*fileVerdict) string {
	if len(files) < 2 {
		return ""
	}
	passing := 0
	for _, file := range files {
		if o := file.Outcome(); o == outcomePassed || o == outcomeQualified {
			passing++
		}
	}
	verb := "pass"
	if passing == 1 {
		verb = "passes"
	}
	return fmt.Sprintf("%s of %s %s.", grouped(passing), counted(len(files), "file"), verb)
}

func disabledRules(files []*fileVerdict) []string {
	var all []string
	for _, file := range files {
		all = append(all, file.Input.Disabled...)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// remark is a sentence about a count, which is said unless the count is zero.
type remark struct {
	count        int
	noun, format string
}

func sentences(remarks ...remark) []string {
	var said []string
	for _, r := range remarks {
		if r.count > 0 {
			said = append(said, fmt.Sprintf(r.format, counted(r.count, r.noun)))
		}
	}
	return said
}
