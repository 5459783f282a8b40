package reporters

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/diag/escape"
	"github.com/steplint/steplint/internal/express/schema"
)

// maxShown is how many findings of one rule in one file a reader gets to see.
const maxShown = 20

// longReport is the number of findings past which a table sums them up.
const longReport = 20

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
	// explained holds the explanations that have been given.
	explained map[string]bool
	rules     map[string]checker.Rule
}

// Text writes findings for people, with what breaks first: each with its source line and the place
// marked, at most 20 per rule and file, and then a summary with each file's answer. Findings that
// follow from another are counted under it. The caller shows the failures' messages.
func Text(w io.Writer, result *checker.Result, options Options) error {
	if result.Summary.Files == 0 && len(options.Failures) > 0 {
		return nil
	}
	out := textWriter{bufio.NewWriter(w), options.Color, map[string]bool{}, rulesByID(result)}
	var (
		shown []shownFinding
		cuts  []string
	)
	for file, findings := range byFile(foldDefects(result).Findings) {
		more, cut := chooseShown(file, findings)
		shown, cuts = append(shown, more...), append(cuts, cut...)
	}
	slices.SortStableFunc(shown, func(a, b shownFinding) int {
		return cmp.Or(worseImpactFirst(a.Finding, b.Finding), trueFirst(a.Defect == "", b.Defect == ""))
	})
	for _, s := range shown {
		out.finding(s.Finding, s.consequences)
	}
	for _, cut := range cuts {
		fmt.Fprintf(out, "%s\n\n", escape.Line(cut))
	}
	if len(result.Findings) > longReport {
		out.table(result.Findings)
	}
	out.unmapped(result.Unmapped)
	for _, answer := range answers(result, fileVerdicts(result, options)) {
		fmt.Fprintln(out, escape.Line(answer))
	}
	if notice := incompleteNotice(result.Summary); notice != "" {
		fmt.Fprintln(out, out.paint(yellow, notice))
	}
	fmt.Fprintln(out, out.paint(bold, summaryLine(result.Summary, len(options.Failures))+editionsUsed(result)))
	return out.Flush()
}

func (w textWriter) table(findings []checker.Finding) {
	fmt.Fprintln(w, w.paint(bold, "Findings by rule:"))
	for _, row := range countByRule(findings) {
		fmt.Fprintf(w, "%9d  %s\n", row.count, escape.Text(row.label))
	}
	fmt.Fprintln(w)
}

// unmapped lists the instances that the summary counts, so that the reader can judge what the ARM view lacks.
func (w textWriter) unmapped(instances []checker.Unmapped) {
	for _, u := range instances[:min(len(instances), maxShown)] {
		fmt.Fprintln(w, escape.Text(fmt.Sprintf("%s: note: %s (%s) is not in the ARM view", position(u.Location), u.Instance, u.Entity)))
	}
	if len(instances) > maxShown {
		fmt.Fprintf(w, "... and %d more; --format json lists them all\n", len(instances)-maxShown)
	}
}

func (w textWriter) paint(style, text string) string {
	if !w.color {
		return text
	}
	return "\x1b[" + style + "m" + text + "\x1b[0m"
}

func (w textWriter) finding(f *checker.Finding, consequences map[string]int) {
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
	note := func(text string) { fmt.Fprintf(w, "  %s %s\n", w.paint(faint, margin+" ="), escape.Text(text)) }
	if f.Impact != "" {
		note("impact: " + string(f.Impact))
	}
	if f.Owner != "" {
		note("in " + f.Owner)
	}
	for _, related := range f.Related {
		note(position(related.Location) + ": " + related.Message)
	}
	if len(consequences) > 0 {
		total := 0
		for _, count := range consequences {
			total += count
		}
		note(fmt.Sprintf("this also causes %s: %s", diag.Count(total, "more finding"), schema.ListWords(byCount(consequences), 3)))
	}
	if help := helpFor(f, w.rules[f.Rule]); help != "" && !w.explained[help] {
		w.explained[help] = true
		note("help: " + oneLine(help))
	}
	fmt.Fprintln(w)
}

// displayed gives tabs a fixed width, since terminals and log viewers differ in their stops.
func displayed(text string) string { return escape.Text(strings.ReplaceAll(text, "\t", "    ")) }
