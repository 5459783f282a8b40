package reporters

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"maps"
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

// Text writes findings for people: each with its source line and the place marked, at most 20
// per rule and file, and then a summary. Findings that follow from another are counted under it.
// The caller shows the failures' messages.
func Text(w io.Writer, result *checker.Result, options Options) error {
	if result.Summary.Files == 0 && len(options.Failures) > 0 {
		return nil
	}
	out := textWriter{bufio.NewWriter(w), options.Color, map[string]bool{}, rulesByID(result)}
	folded := foldDefects(result)
	for file, findings := range byFile(folded.Findings) {
		out.file(file, findings)
	}
	if len(result.Findings) > longReport {
		out.table(result.Findings)
	}
	out.unmapped(result.Unmapped)
	if notice := incompleteNotice(result.Summary); notice != "" {
		fmt.Fprintln(out, out.paint(yellow, notice))
	}
	fmt.Fprintln(out, out.paint(bold, summaryLine(result.Summary, len(options.Failures))+editionsUsed(result)))
	return out.Flush()
}

func (w textWriter) file(file string, findings []checker.Finding) {
	follows, counts := consequencesIn(findings), map[string]int{}
	for i := range findings {
		f := &findings[i]
		if follows[f.Cause] != nil {
			continue
		}
		// That a rule was given up must not be among what is cut.
		if f.Skipped == 0 {
			counts[f.Rule]++
		}
		if f.Skipped > 0 || counts[f.Rule] <= maxShown {
			w.finding(f, follows[f.Fingerprint])
			if follows[f.Fingerprint] != nil {
				follows[f.Fingerprint] = map[string]int{} // equal instances share a fingerprint, and the first has them all
			}
		}
	}
	for _, rule := range slices.Sorted(maps.Keys(counts)) {
		if rest := counts[rule] - maxShown; rest > 0 {
			fmt.Fprintf(w, "%s\n\n", escape.Line(fmt.Sprintf("%s: %s not shown; --format json lists all [%s]", file, diag.Count(rest, "more finding"), rule)))
		}
	}
}

// consequencesIn counts, by rule, the findings that follow from each fingerprint that is among them.
func consequencesIn(findings []checker.Finding) map[string]map[string]int {
	follows := map[string]map[string]int{}
	if !slices.ContainsFunc(findings, func(f checker.Finding) bool { return f.Cause != "" }) {
		return follows
	}
	causes := map[string]bool{}
	for i := range findings {
		causes[findings[i].Fingerprint] = true
	}
	for i := range findings {
		if f := &findings[i]; f.Cause != "" && causes[f.Cause] {
			if follows[f.Cause] == nil {
				follows[f.Cause] = map[string]int{}
			}
			follows[f.Cause][f.Rule]++
		}
	}
	return follows
}

// byCount returns the keys, the commonest first.
func byCount(counts map[string]int) []string {
	return slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) })
}

// countByRule has a key for each row of a table: a severity and a rule.
func countByRule(findings []checker.Finding) map[string]int {
	counts := map[string]int{}
	for i := range findings {
		f := &findings[i]
		row := fmt.Sprintf("%-7s  %s", f.Severity, f.Rule)
		if f.Defect != "" {
			row += " (the schema is at fault)"
		}
		counts[row]++
	}
	return counts
}

func (w textWriter) table(findings []checker.Finding) {
	counts := countByRule(findings)
	fmt.Fprintln(w, w.paint(bold, "Findings by rule:"))
	for _, row := range byCount(counts) {
		fmt.Fprintf(w, "%9d  %s\n", counts[row], escape.Text(row))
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

func position(at checker.Location) string {
	return fmt.Sprintf("%s:%d:%d", at.File, at.Line, at.Column)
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
