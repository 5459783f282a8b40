package jsonyaml

import (
	"strings"

	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// relax blanks out comments and trailing commas, keeping every offset. It notes the comments.
func (t *tree) relax(text string, deviations *population.Deviations) string {
	var (
		relaxed = []byte(text)
		// last and beforeLast are the offsets of the latest two tokens.
		last, beforeLast int
	)
	for at := skipBlanks(text, 0); at < len(text); at = skipBlanks(text, jsonTokenEnd(text, at)) {
		end := jsonTokenEnd(text, at)
		token := text[at:end]
		if strings.HasPrefix(token, "//") || strings.HasPrefix(token, "/*") && strings.HasSuffix(token[2:], "*/") {
			deviations.Add("JSON has no comments, so a stricter reader refuses this one", uint32(at))
			t.addComment(source.SpanOf(at, end))
			blankOut(relaxed[at:end])
			continue
		}
		if (token == "}" || token == "]") && text[last] == ',' && strings.IndexByte("{[,:", text[beforeLast]) < 0 {
			deviations.Add("JSON allows no comma before a closing bracket", uint32(last))
			relaxed[last] = ' '
		}
		beforeLast, last = last, at
	}
	return string(relaxed)
}

func blankOut(text []byte) {
	for i, c := range text {
		if c != '\n' {
			text[i] = ' '
		}
	}
}
