// Package escape keeps users' text from being more than text in a terminal or a CI log.
package escape

import (
	"io"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/steplint/steplint/internal/source"
)

// GitHub's runner obeys "##[" anywhere in a line, and Azure's agent "##vso[".
var logCommands = strings.NewReplacer("##[", `##\[`, "##vso[", `##vso\[`)

// Text escapes control characters and log commands in a part of a line.
func Text(text string) string { return logCommands.Replace(source.Printable(text)) }

// Line is Text for what starts a line, where "::" would also begin a workflow command.
func Line(text string) string {
	text = Text(text)
	before, after, found := strings.Cut(text, "::")
	if found && !strings.ContainsFunc(before, func(r rune) bool { return r > ' ' && r <= unicode.MaxASCII }) {
		return before + `\::` + after
	}
	return text
}

// WriteLines writes a message that may have several lines, each as a Line.
func WriteLines(w io.Writer, message string) {
	var out strings.Builder
	for line := range strings.SplitSeq(message, "\n") {
		out.WriteString(Line(line) + "\n")
	}
	_, _ = io.WriteString(w, out.String()) // a message about a failed message has nowhere to go
}

// Fenced makes a code block that nothing in the code can end, so that none of it is read as Markdown.
func Fenced(language, code string) string {
	fence := "```"
	for strings.Contains(code, fence) {
		fence += "`"
	}
	return fence + language + "\n" + code + "\n" + fence
}

// Width counts the terminal cells that printable text fills.
func Width(text string) int {
	cells := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			cells += 2
		default:
			cells++
		}
	}
	return cells
}
