package reporters

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/diag/escape"
)

// maxShown is how many findings of one rule in one file a reader gets to see.
const maxShown = 20

// ANSI select-graphic-rendition parameters.
const (
	bold   = "1"
	faint  = "2"
	red    = "1;31"
	yellow = "1;33"
)

type textWriter struct {
	*bufio.Writer
	color bool
}

// Text writes findings for people: each with its source line and the place marked, at most 20
// per rule and file, and then a summary. The caller shows the failures' messages.
func Text(w io.Writer, result *checker.Result, options Options) error {
	result = foldDefects(result)
	if result.Summary.Files == 0 && len(options.Failures) > 0 {
		return nil
	}
	out := textWriter{bufio.NewWriter(w), options.Color}
	for file, findings := range byFile(result.Findings) {
		counts := map[string]int{}
		for i := range findings {
			// That a rule was given up must not be among what is cut.
			if findings[i].Skipped > 0 {
				out.finding(&findings[i])
				continue
			}
			counts[findings[i].Rule]++
			if counts[findings[i].Rule] <= maxShown {
				out.finding(&findings[i])
			}
		}
		for _, rule := range slices.Sorted(maps.Keys(counts)) {
			if rest := counts[rule] - maxShown; rest > 0 {
				fmt.Fprintf(out, "%s\n\n", escape.Line(fmt.Sprintf("%s: %s not shown; --format json lists all [%s]", file, diag.Count(rest, "more finding"), rule)))
			}
		}
	}
	fmt.Fprintln(out, out.paint(bold, summaryLine(result.Summary, len(options.Failures))))
	return out.Flush()
}

func (w textWriter) paint(style, text string) string {
	if !w.color {
		return text
	}
	return "\x1b[" + style + "m" + text + "\x1b[0m"
}

func position(at checker.Location) string {
	return fmt.Sprintf("%s:%d:%d", at.File, at.Line, at.Column)
}

func (w textWriter) finding(f *checker.Finding) {
	style := yellow
	if isError(f) {
		style = red
	}
	fmt.Fprintf(w, "%s %s %s %s\n", w.paint(bold, escape.Line(position(f.Location)+":")),
		w.paint(style, string(f.Severity)+":"), escape.Text(f.Message), w.paint(faint, "["+escape.Text(f.Rule)+"]"))

	number := strconv.Itoa(f.Line)
	margin := strings.Repeat(" ", len(number))
	if line := displayed(f.Excerpt.Before + f.Excerpt.Marked + f.Excerpt.After); line != "" {
		start := escape.Width(displayed(f.Excerpt.Before))
		end := escape.Width(displayed(f.Excerpt.Before + f.Excerpt.Marked))
		// The margin also keeps the data from starting a line.
		fmt.Fprintf(w, "  %s %s\n", w.paint(faint, number+" |"), line)
		fmt.Fprintf(w, "  %s %s%s\n", w.paint(faint, margin+" |"), strings.Repeat(" ", start), w.paint(style, strings.Repeat("^", max(end-start, 1))))
	}
	for _, related := range f.Related {
		fmt.Fprintf(w, "  %s %s\n", w.paint(faint, margin+" ="), escape.Text(position(related.Location)+": "+related.Message))
	}
	fmt.Fprintln(w)
}

// displayed gives tabs a fixed width, since terminals and log viewers differ in their stops.
func displayed(text string) string { return escape.Text(strings.ReplaceAll(text, "\t", "    ")) }

func summaryLine(s checker.Summary, failures int) string {
	checked := diag.Count(s.Instances, "instance")
	if s.Entities == 1 {
		checked = "1 entity"
	} else if s.Entities > 1 {
		checked = fmt.Sprintf("%d entities", s.Entities)
	}
	line := fmt.Sprintf("Checked %s in %s: %s, %s, %s not evaluated", checked, diag.Count(s.Files, "file"),
		diag.Count(s.Errors, "error"), diag.Count(s.Warnings, "warning"), diag.Count(s.NotEvaluated, "rule"))
	if s.Blocked > 0 {
		line += fmt.Sprintf(", %d blocked by other findings", s.Blocked)
	}
	if s.Suppressed > 0 {
		line += fmt.Sprintf(", %d suppressed", s.Suppressed)
	}
	if s.Baselined > 0 {
		line += fmt.Sprintf(", %d in the baseline", s.Baselined)
	}
	if s.Unmapped > 0 {
		line += fmt.Sprintf("; no mapping covers %s", diag.Count(s.Unmapped, "instance"))
	}
	if failures > 0 {
		line += fmt.Sprintf("; %s could not be checked", diag.Count(failures, "file"))
	}
	return line + "."
}
