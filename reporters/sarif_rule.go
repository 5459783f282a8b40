package reporters

import (
	"cmp"
	"strings"

	"github.com/owenrumney/go-sarif/v2/sarif"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/diag/escape"
	"github.com/steplint/steplint/internal/source"
)

// maxDescription is GitHub's limit on a rule's short and full description, in characters.
const maxDescription = 1024

func sarifRule(rule checker.Rule) *sarif.ReportingDescriptor {
	summary := cmp.Or(oneLine(rule.Summary), rule.ID)
	// A CEL rule's summary is the start of its help.
	prose := printableLines(rule.Help)
	if !strings.HasPrefix(oneLine(rule.Help), summary) {
		prose = strings.TrimSpace(source.Printable(summary) + "\n\n" + prose)
	}
	text, markdown := prose, markdownSyntax().ReplaceAllString(prose, `\$0`)
	if code := printableLines(rule.Source); code != "" {
		text += "\n\n" + code
		markdown += "\n\n" + escape.Fenced(rule.Language, code)
	}
	kind, _, hasKind := strings.Cut(rule.ID, "/")
	if !hasKind {
		kind = "built-in"
	}
	return &sarif.ReportingDescriptor{
		ID:                   rule.ID,
		ShortDescription:     description(summary),
		FullDescription:      description(oneLine(prose)),
		Help:                 &sarif.MultiformatMessageString{Text: &text, Markdown: &markdown},
		DefaultConfiguration: &sarif.ReportingConfiguration{Level: string(cmp.Or(rule.Severity, checker.Error))},
		Properties:           sarif.Properties{"tags": []string{kind}, "precision": "very-high"},
	}
}

// markdownSyntax matches what could make a link, an image, HTML, emphasis, code or a heading.
var markdownSyntax = memo.Regexp("[][\\\\`*_<>&#|~!${}=-]")

func description(text string) *sarif.MultiformatMessageString {
	// Clipping comes first, so that no escape is cut in two.
	text = source.Printable(text)
	escaped := messageSyntax.Replace(text)
	for limit := maxDescription - len("..."); len(escaped) > maxDescription; limit -= 64 {
		escaped = messageSyntax.Replace(source.Clip(text, limit))
	}
	return &sarif.MultiformatMessageString{Text: &escaped}
}

func printableLines(text string) string {
	var lines []string
	for line := range strings.Lines(strings.TrimSpace(text)) {
		lines = append(lines, source.Printable(strings.ReplaceAll(strings.TrimRight(line, "\r\n"), "\t", "    ")))
	}
	return strings.Join(lines, "\n")
}
