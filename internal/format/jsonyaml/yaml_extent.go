package jsonyaml

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"go.yaml.in/yaml/v4"

	"github.com/steplint/steplint/internal/source"
)

// cursor turns the YAML library's positions into offsets. The library counts columns in code
// points, and also ends a line at U+0085, U+2028 and U+2029, which editors do not.
type cursor struct {
	text             string
	at, line, column int
}

func newCursor(text string, from int) cursor {
	if strings.HasPrefix(text[from:], "\ufeff") {
		from += len("\ufeff")
	}
	return cursor{text: text, at: from, line: 1, column: 1}
}

// seek only moves forward, so a whole document costs one pass however long its lines are.
func (c *cursor) seek(line, column int) int {
	for c.at < len(c.text) && (c.line < line || c.line == line && c.column < column) {
		r, size := utf8.DecodeRuneInString(c.text[c.at:])
		if r != '\n' && r != '\u0085' && r != '\u2028' && r != '\u2029' {
			c.column++
		} else if c.line == line {
			break
		} else {
			c.line, c.column = c.line+1, 1
		}
		c.at += size
	}
	return c.at
}

func skipComments(text string, at int) int {
	for at = skipBlanks(text, at); at < len(text) && text[at] == '#'; {
		at = skipBlanks(text, lineEnd(text, at))
	}
	return at
}

// contentStart passes over a node's anchor and tag.
func contentStart(text string, at int, n *yaml.Node) int {
	anchored, tagged := n.Anchor != "", n.Style&yaml.TaggedStyle != 0 || n.Tag == "!"
	for at < len(text) && !isEmpty(n) {
		switch {
		case anchored && text[at] == '&':
			at, anchored = min(at+1+len(n.Anchor), len(text)), false
		case tagged && text[at] == '!':
			for tagged = false; at < len(text) && !isBlank(text[at]); {
				at++
			}
		default:
			return at
		}
		at = skipComments(text, at)
	}
	return at
}

// scalarEnd finds what the library does not keep: where a scalar's text ends.
func scalarEnd(text string, start int, n *yaml.Node) int {
	switch {
	case n.Style&yaml.DoubleQuotedStyle != 0:
		return doubleQuotedEnd(text, start)
	case n.Style&yaml.SingleQuotedStyle != 0:
		for at := start + 1; at < len(text); at++ {
			if strings.HasPrefix(text[at:], "''") {
				at++
			} else if text[at] == '\'' {
				return at + 1
			}
		}
		return len(text)
	case n.Style&stringStyles != 0 && strings.TrimSpace(n.Value) == "":
		return wordEnd(text, start)
	case n.Style&stringStyles != 0:
		return foldedEnd(text, lineEnd(text, start), n.Value)
	case strings.HasPrefix(text[start:], n.Value):
		return start + len(n.Value)
	}
	return foldedEnd(text, start, n.Value)
}

// foldedEnd matches a value against source that differs from it only in white space.
func foldedEnd(text string, at int, value string) int {
	for word := range strings.FieldsSeq(value) {
		at = min(len(text)-len(strings.TrimLeftFunc(text[at:], unicode.IsSpace))+len(word), len(text))
	}
	return at
}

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
