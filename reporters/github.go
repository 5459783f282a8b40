package reporters

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/diag/escape"
)

// The runner's escapes for the two parts of a workflow command.
var (
	commandData     = strings.NewReplacer("%", "%25", "\n", "%0A")
	commandProperty = strings.NewReplacer("%", "%25", ":", "%3A", ",", "%2C")
)

// maxAnnotations is how many errors, and how many warnings, the runner keeps of a step. It only
// logs the later ones.
const maxAnnotations = 10

// GitHub writes an annotation for each failure and finding, as workflow commands of GitHub
// Actions, and then a summary. If there are more than GitHub keeps, the most important come
// first, and a notice counts the rest.
func GitHub(w io.Writer, result *checker.Result, options Options) error {
	files := fileVerdicts(result, options)
	result = foldDefects(result)
	out, repository := bufio.NewWriter(w), newRepository(options.Root)
	property := func(text string) string { return commandProperty.Replace(escape.Text(text)) }
	for _, failure := range options.Failures {
		fmt.Fprintf(out, "::error file=%s,title=Not checked::%s\n",
			property(repository.locate(failure.File).path), commandData.Replace(escape.Text(oneLine(failure.Message))))
	}
	kept, logged := splitAnnotations(result.Findings, len(options.Failures))
	for _, i := range slices.Concat(kept, logged) {
		f := &result.Findings[i]
		at := smallRegion(f.Location, f.Excerpt.Marked)
		// The log shows only the message, so that repeats the place and the rule.
		message := escape.Text(fmt.Sprintf("%s: %s [%s]%s", position(at), f.Message, f.Rule, impactNote(f)))
		for _, related := range f.Related {
			message += "\n" + escape.Line(position(related.Location)+": "+related.Message)
		}
		region := ""
		if hasLines(at) {
			region = fmt.Sprintf(",line=%d,endLine=%d,col=%d,endColumn=%d", at.Line, at.EndLine, at.Column, at.EndColumn)
		}
		fmt.Fprintf(out, "::%s file=%s%s,title=%s::%s\n", f.Severity, property(repository.locate(f.File).path), region, property(f.Rule), commandData.Replace(message))
	}
	shown, total := min(len(options.Failures), maxAnnotations)+len(kept), len(options.Failures)+len(result.Findings)
	if shown < total {
		fmt.Fprintf(out, "::notice title=steplint::%d of %d annotations are only in the log, because GitHub keeps %d errors and %[3]d warnings for a step.\n",
			total-shown, total, maxAnnotations)
	}
	// Notices have an allowance of their own, so no finding crowds this out.
	if notice := incompleteNotice(result.Summary); notice != "" {
		fmt.Fprintf(out, "::notice title=Incomplete::%s\n", notice)
	}
	for _, answer := range answers(result, files) {
		fmt.Fprintln(out, escape.Line(answer))
	}
	fmt.Fprintln(out, summaryLine(result.Summary, len(options.Failures)))
	return out.Flush()
}

// splitAnnotations returns the indexes of the findings that the runner is to keep after the
// failures, and those of the others, both with what breaks first.
func splitAnnotations(findings []checker.Finding, failures int) (kept, logged []int) {
	taken := map[checker.Severity]int{checker.Error: failures}
	for _, i := range byUrgency(findings) {
		taken[findings[i].Severity]++
		if taken[findings[i].Severity] <= maxAnnotations {
			kept = append(kept, i)
		} else {
			logged = append(logged, i)
		}
	}
	return byImpact(findings, kept), byImpact(findings, logged)
}
