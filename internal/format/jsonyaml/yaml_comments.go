package jsonyaml

import (
	"strings"

	"github.com/steplint/steplint/internal/source"
)

// findYAMLComments goes by the text, since the library keeps no position for a comment: any "#"
// after white space and outside a scalar starts one.
func (t *tree) findYAMLComments() {
	text := t.file.Text
	for at := 0; at < len(text); at++ {
		if text[at] != '#' || at > 0 && !isBlank(text[at-1]) || t.inScalar(at) {
			continue
		}
		end := trimmedEnd(text, at, lineEnd(text, at))
		t.addComment(source.SpanOf(at, end))
		at = end
	}
}

func (t *tree) inScalar(at int) bool {
	i := t.lastAt(uint32(at))
	if i == none || at >= int(t.nodes[i].end) || t.nodes[i].isContainer() || t.nodes[i].kind == broken {
		return false
	}
	// A block scalar's first line holds only its indicators, and may end in a comment.
	const longestHeader = 80
	before := t.file.Text[t.nodes[i].pos:at]
	return len(before) > longestHeader || strings.Trim(before, "|>+-123456789 \t") != "" || !strings.ContainsAny(before, "|>")
}
