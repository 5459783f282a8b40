package reporters

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/diag/escape"
	"github.com/steplint/steplint/internal/source"
)

// These keep a summary far below 1 MiB, past which GitHub drops all of it.
const (
	maxSummaryRows  = 50
	maxSummaryWidth = 500
)

// Markdown writes a summary for the page of a CI job: the verdict, the answer for each
// file, a count for each rule, and the 50 most important findings.
func Markdown(w io.Writer, result *checker.Result, options Options) error {
	v := newVerdict(result, options)
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "## steplint: %s\n", v.Headline)
	for _, sentence := range slices.Concat([]string{strings.TrimSpace(v.Score + " " + v.Scope)}, v.Gaps, v.Hidden) {
		if sentence != "" {
			fmt.Fprintf(out, "\n%s\n", sentence)
		}
	}
	summarySection(out, "Disabled rules", v.Disabled, func(id string) string { return id })
	summarySection(out, "Files", answers(result, v.Files), func(answer string) string { return answer })
	summarySection(out, "Not checked", options.Failures, func(failure Failure) string {
		return failure.File + ": " + strings.TrimPrefix(oneLine(failure.Message), failure.File+": ")
	})
	summarySection(out, "Findings by rule", countByRule(result.Findings), func(row ruleCount) string { return fmt.Sprintf("%7d  %s", row.count, row.label) })
	findings := foldDefects(result).Findings
	summarySection(out, "Findings, the most important first", byUrgency(findings), func(i int) string {
		f := &findings[i]
		return fmt.Sprintf("%s: %s: %s [%s]%s", position(f.Location), f.Severity, f.Message, f.Rule, impactNote(f))
	})
	return out.Flush()
}

// summarySection lists rows in a code block. Anywhere else, GitHub would make links of addresses,
// of "@name" and of "#12", whatever is escaped.
func summarySection[Row any](w io.Writer, heading string, rows []Row, describe func(Row) string) {
	if len(rows) == 0 {
		return
	}
	var lines []string
	for _, row := range rows[:min(len(rows), maxSummaryRows)] {
		lines = append(lines, escape.Line(source.Clip(describe(row), maxSummaryWidth)))
	}
	fmt.Fprintf(w, "\n### %s\n\n%s\n", heading, escape.Fenced("text", strings.Join(lines, "\n")))
	if len(rows) > len(lines) {
		fmt.Fprintf(w, "\nThese are the first %d of %d.\n", len(lines), len(rows))
	}
}
