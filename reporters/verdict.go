package reporters

import (
	"fmt"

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
	Outcome         outcome
	Headline, Scope string
	// Gaps say what was not checked, and Hidden what was found but is not reported.
	Gaps, Hidden []string
}

func newVerdict(found tally, result *checker.Result, options Options) verdict {
	s := result.Summary
	checked := counted(s.Instances, "instance")
	if s.Entities > 0 {
		checked = "the schemas"
	}
	v := verdict{
		Scope: fmt.Sprintf("Checked %s in %s: %s, %s.", checked, counted(s.Files, "file"), counted(found.Errors, "error"), counted(found.Warnings, "warning")) + editionsUsed(result),
		Gaps: sentences(
			remark{len(options.Failures), "file", "%s could not be checked."},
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
	switch {
	case found.Errors > 0:
		v.Outcome, v.Headline = outcomeFailed, "Failed, with "+counted(found.Errors, "error")
	case found.Warnings > 0 && options.FailOnWarning:
		v.Outcome, v.Headline = outcomeFailed, "Failed, with "+counted(found.Warnings, "warning")
	case s.Files == 0:
		v.Outcome, v.Headline, v.Scope = outcomeIncomplete, "Nothing was checked", ""
	case len(v.Gaps) > 0:
		v.Outcome, v.Headline = outcomeIncomplete, "Not fully checked"
	case found.Warnings > 0:
		v.Outcome, v.Headline = outcomeQualified, "Passed, with "+counted(found.Warnings, "warning")
	case len(v.Hidden) > 0:
		v.Outcome, v.Headline = outcomeQualified, "Passed, with "+counted(s.Suppressed+s.Baselined, "hidden finding")
	default:
		v.Outcome, v.Headline = outcomePassed, "Passed"
	}
	return v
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
