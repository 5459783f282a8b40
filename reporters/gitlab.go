package reporters

import (
	"bufio"
	"crypto/sha256"
	"fmt"
	"io"
	"slices"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/source"
)

type gitlabSeverity string

const (
	gitlabUnchecked gitlabSeverity = "blocker"
	gitlabBreaks    gitlabSeverity = "critical"
	gitlabError     gitlabSeverity = "major"
	gitlabWarning   gitlabSeverity = "minor"
)

type gitlabIssue struct {
	Description string         `json:"description"`
	Check       string         `json:"check_name"`
	Fingerprint string         `json:"fingerprint"`
	Severity    gitlabSeverity `json:"severity"`
	Location    struct {
		Path  string `json:"path"`
		Lines struct {
			Begin int `json:"begin"`
		} `json:"lines"`
	} `json:"location"`
}

// GitLab writes a Code Quality report. Errors are "critical" if they break and otherwise "major",
// and warnings are "minor". A file that could not be checked or read to its end is a "blocker", and
// so is a CEL rule that failed as it ran.
func GitLab(w io.Writer, result *checker.Result, options Options) error {
	result = foldDefects(result)
	out, repository := bufio.NewWriter(w), newRepository(options.Root)
	seen, separator := map[string]int{}, "\n"
	write := func(f *checker.Finding, severity gitlabSeverity) {
		issue := gitlabIssue{Description: source.Printable(inCell(f.Location, f.Message)) + impactNote(f), Check: source.Printable(f.Rule), Severity: severity}
		issue.Location.Path, issue.Location.Lines.Begin = repository.locate(f.File).path, 1
		if hasLines(f.Location) {
			issue.Location.Lines.Begin = max(f.Line, 1)
		}
		// GitLab keeps one issue for each fingerprint in the whole pipeline, but ours repeat in other
		// files and for equal instances.
		identity := fmt.Sprintf("%q %q %q", issue.Location.Path, f.Rule, f.Fingerprint)
		seen[identity]++
		issue.Fingerprint = fmt.Sprintf("%.16x", sha256.Sum256(fmt.Appendf(nil, "%s %d", identity, seen[identity])))
		writeJSON(out, separator, issue)
		separator = ",\n"
	}
	fmt.Fprint(out, "[")
	for _, failure := range options.Failures {
		write(&checker.Finding{Rule: "not-checked", Message: oneLine(failure.Message), Location: checker.Location{File: failure.File}}, gitlabUnchecked)
	}
	if notice := incompleteNotice(result.Summary); notice != "" {
		// An issue needs a file, even if it is about the whole run.
		f, severity := checker.Finding{Rule: "incomplete", Message: notice, Location: checker.Location{File: "."}}, gitlabWarning
		if at := slices.IndexFunc(result.Findings, func(f checker.Finding) bool { return f.Undecided != "" }); at >= 0 {
			f.File = result.Findings[at].File
		}
		if slices.ContainsFunc(result.Findings, isFailedUserRule) {
			severity = gitlabUnchecked
		}
		write(&f, severity)
	}
	for i := range result.Findings {
		write(&result.Findings[i], gitlabSeverityOf(&result.Findings[i]))
	}
	fmt.Fprint(out, "]\n")
	return out.Flush()
}

func gitlabSeverityOf(f *checker.Finding) gitlabSeverity {
	switch {
	case f.Fatal:
		return gitlabUnchecked
	case isError(f) && f.Impact == checker.Breaks:
		return gitlabBreaks
	case isError(f):
		return gitlabError
	}
	return gitlabWarning
}
