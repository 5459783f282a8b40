package lsp

import (
	"strings"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/editor/session"
	"github.com/steplint/steplint/internal/source"
)

const (
	// These bound a rule's text, in bytes. A file may have a thousand diagnostics.
	maxRuleInDiagnostic = 400
	maxRuleInHover      = 4000
	maxRulesInHover     = 5
	hoverColumns        = 80
)

// detailLines returns the lines that follow a finding's message.
func detailLines(f checker.Finding, rule checker.Rule, maxRule int) []string {
	var lines []string
	add := func(heading, text string) {
		if text != "" {
			lines = append(lines, source.Printable(heading+text))
		}
	}
	add("In ", f.Owner)
	add("The schema is at fault, not the data: ", f.Defect)
	add("", f.Explanation)
	if rule.Language == "express" {
		add("Rule: ", source.Clip(rule.Source, maxRule))
	}
	return lines
}

// brokenRulesAt returns a paragraph for each EXPRESS rule with a finding at an offset, and the span of the last.
func brokenRulesAt(report session.Report, offset int) (paragraphs []string, span source.Span) {
	shown := map[string]bool{}
	for _, f := range report.Findings {
		rule := report.Rules[f.Rule]
		if rule.Language != "express" || shown[f.Rule] || len(shown) == maxRulesInHover {
			continue
		}
		start := report.Text.Offset(source.Position{Line: f.Line, Column: f.Column})
		end := report.Text.Offset(source.Position{Line: f.EndLine, Column: f.EndColumn})
		if offset < int(start) || offset > int(end) {
			continue
		}
		paragraph := f.Rule
		for _, line := range detailLines(f, rule, maxRuleInHover) {
			paragraph += "\n" + wrapped(line)
		}
		paragraphs, span, shown[f.Rule] = append(paragraphs, paragraph), source.Span{Start: start, End: end}, true
	}
	return paragraphs, span
}

// wrapped breaks a line between words, since editors do not wrap preformatted text.
func wrapped(line string) string {
	var lines []string
	for word := range strings.SplitSeq(line, " ") {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+len(word) < hoverColumns {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return strings.Join(lines, "\n")
}
