package source

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	excerptBefore = 60
	excerptMarked = 80
	excerptAfter  = 40
	ellipsis      = "..."
)

// Excerpt splits the place's first line around the place. Each part is clipped, and
// copied so that it does not keep the whole file alive.
func (p Place) Excerpt() (before, marked, after string) {
	text := p.File.Text
	start := min(int(p.Span.Start), len(text))
	end := min(max(int(p.Span.End), start), len(text))

	from := max(start-excerptBefore, 0)
	for from < start && !utf8.RuneStart(text[from]) {
		from++
	}
	before = text[from:start]
	if newline := strings.LastIndexByte(before, '\n'); newline >= 0 {
		before = before[newline+1:]
	} else if from > 0 && text[from-1] != '\n' {
		before = ellipsis + before
	}

	rest := text[start:min(start+excerptMarked+excerptAfter+utf8.UTFMax, len(text))]
	if newline := strings.IndexAny(rest, "\r\n"); newline >= 0 {
		rest = rest[:newline]
	}
	marked = rest[:runeBoundary(rest, min(end-start, excerptMarked))]
	after = Clip(rest[len(marked):], excerptMarked+excerptAfter-len(marked))
	return strings.Clone(before), strings.Clone(marked), strings.Clone(after)
}

func runeBoundary(text string, limit int) int {
	if limit >= len(text) {
		return len(text)
	}
	for limit > 0 && !utf8.RuneStart(text[limit]) {
		limit--
	}
	return limit
}

// Clip shortens text to about limit bytes and marks the cut.
func Clip(text string, limit int) string {
	if len(text) <= limit {
		return text
	}
	return text[:runeBoundary(text, limit)] + ellipsis
}

// Quote renders a user's text for a message: clipped, quoted, control characters escaped.
func Quote(text string) string { return strconv.Quote(Clip(text, 80)) }

// Printable escapes whatever a terminal or log could take for more than text: control
// characters, line separators, bidirectional overrides and invalid UTF-8.
func Printable(text string) string {
	if !strings.ContainsFunc(text, needsEscape) {
		return text
	}
	var out strings.Builder
	for _, r := range text {
		if needsEscape(r) {
			quoted := strconv.QuoteRuneToASCII(r)
			out.WriteString(quoted[1 : len(quoted)-1])
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

func needsEscape(r rune) bool {
	if r < utf8.RuneSelf {
		return r < ' ' || r == 0x7f
	}
	return r == utf8.RuneError || unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control)
}
