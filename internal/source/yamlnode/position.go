package yamlnode

import (
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v4"
)

// blanks includes U+0085, which the library reads as a line feed.
const blanks = " \t\r\n\u0085"

// Cursor turns the YAML library's positions into offsets. The library counts columns in code
// points, and also ends a line at U+0085, U+2028 and U+2029, which editors do not.
type Cursor struct {
	text             string
	at, line, column int
}

// NewCursor is for the positions in text[from:].
func NewCursor(text string, from int) Cursor {
	if strings.HasPrefix(text[from:], "\ufeff") {
		from += len("\ufeff")
	}
	return Cursor{text: text, at: from, line: 1, column: 1}
}

// Seek only moves forward, so a whole document costs one pass however long its lines are.
func (c *Cursor) Seek(line, column int) int {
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

// SkipComments passes over white space and comments.
func SkipComments(text string, at int) int {
	rest := strings.TrimLeft(text[at:], blanks)
	for strings.HasPrefix(rest, "#") {
		_, rest, _ = strings.Cut(rest, "\n")
		rest = strings.TrimLeft(rest, blanks)
	}
	return len(text) - len(rest)
}

const (
	quotedStyles = yaml.SingleQuotedStyle | yaml.DoubleQuotedStyle
	blockStyles  = yaml.LiteralStyle | yaml.FoldedStyle
	// StringStyles are those in which a scalar is a string, whatever it spells.
	StringStyles = quotedStyles | blockStyles
)

// IsEmpty reports whether a node stands for a value that is left out.
func IsEmpty(n *yaml.Node) bool {
	return n.Kind == yaml.ScalarNode && n.Value == "" && n.Style&StringStyles == 0
}

// ContentStart passes over the anchor and tag of the node at an offset.
func ContentStart(text string, at int, n *yaml.Node) int {
	anchored, tagged := n.Anchor != "", n.Style&yaml.TaggedStyle != 0 || n.Tag == "!"
	for at < len(text) && !IsEmpty(n) {
		switch {
		case anchored && text[at] == '&':
			at, anchored = min(at+1+len(n.Anchor), len(text)), false
		case tagged && text[at] == '!':
			at, tagged = at+max(strings.IndexAny(text[at:], blanks), 1), false
		default:
			return at
		}
		at = SkipComments(text, at)
	}
	return at
}

// ScalarEnd finds what the library does not keep: the end of the scalar whose content starts at an offset.
func ScalarEnd(text string, start int, n *yaml.Node) int {
	if n.Style&StringStyles == 0 && strings.HasPrefix(text[start:], n.Value) {
		return start + len(n.Value)
	}
	_, end := locate(text, start, n, len(n.Value), len(n.Value))
	switch {
	case n.Style&quotedStyles != 0:
		_, end = nextCharacter(text, end, n.Style&^yaml.SingleQuotedStyle)
	case n.Style&blockStyles != 0 && strings.Trim(n.Value, blanks) == "":
		return len(text) - len(strings.TrimLeft(text[start:], "|>+-123456789"))
	}
	return end
}

// locate returns where the bytes from start to end of a scalar's value are written.
//
// Folding and indentation change only blanks, so it is enough to walk the file and the value side
// by side, from one other character to the next.
func locate(text string, at int, n *yaml.Node, start, end int) (from, to int) {
	if n.Style&blockStyles != 0 {
		_, body, _ := strings.Cut(text[at:], "\n")
		at = len(text) - len(body)
	} else if n.Style&quotedStyles != 0 {
		at = min(at+1, len(text))
	}
	from, to = -1, at
	for i, r := range n.Value {
		if i >= end && from >= 0 {
			break
		}
		if strings.ContainsRune(blanks, r) {
			continue
		}
		first, next := nextCharacter(text, at, n.Style)
		at = next
		if i >= start && from < 0 {
			from, to = first, first
		}
		if i < end {
			to = next
		}
	}
	if from < 0 {
		from = to
	}
	return from, to
}

var escapeLengths = map[byte]int{'x': 4, 'u': 6, 'U': 10}

// nextCharacter returns where the next character that is not blank is spelt.
func nextCharacter(text string, at int, style yaml.Style) (start, end int) {
	for at < len(text) {
		rest := text[at:]
		r, size := utf8.DecodeRuneInString(rest)
		blank := strings.ContainsRune(blanks, r)
		switch {
		case style&yaml.SingleQuotedStyle != 0 && strings.HasPrefix(rest, "''"):
			size = 2
		case style&yaml.DoubleQuotedStyle != 0 && rest[0] == '\\' && len(rest) > 1:
			size = min(max(escapeLengths[rest[1]], 2), len(rest))
			blank = isBlankEscape(rest[1:size])
		}
		if !blank {
			return at, at + size
		}
		at += size
	}
	return at, at
}

func isBlankEscape(escape string) bool {
	if len(escape) == 1 {
		return strings.Contains(blanks+"trnN", escape)
	}
	code := strings.ToLower(strings.TrimLeft(escape[1:], "0"))
	return code == "9" || code == "a" || code == "d" || code == "20" || code == "85"
}
