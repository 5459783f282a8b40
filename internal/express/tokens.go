package express

import (
	"iter"

	"github.com/steplint/steplint/internal/source"
)

// Tokens yields where each token of a text is, whether or not the text parses.
func Tokens(text string) iter.Seq[source.Span] {
	return func(yield func(source.Span) bool) {
		for end := 0; ; {
			start, _ := skipBlanks(text, end)
			if start >= len(text) {
				return
			}
			_, end = scanToken(text, start)
			if !yield(source.SpanOf(start, end)) {
				return
			}
		}
	}
}
