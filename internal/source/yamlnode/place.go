package yamlnode

import (
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v4"

	"github.com/steplint/steplint/internal/source"
)

const blanks = " \t\r\n"

func (n Node) start() int {
	return int(n.file.Offset(source.Position{Line: n.yaml.Line, Column: n.yaml.Column}))
}

// Place is where a Written node is: the text of a scalar, or the start of anything else.
func (n Node) Place() source.Place {
	if n.yaml.Kind == yaml.ScalarNode && n.yaml.Value != "" && n.yaml.Style&yaml.TaggedStyle == 0 {
		return n.PlaceIn(0, len(n.yaml.Value))
	}
	return source.Place{File: n.file, Span: source.SpanOf(n.start(), n.start())}
}

// PlaceIn is where the bytes from start to end of a scalar's Text are written.
//
// Folding and indentation change only blanks, so it is enough to walk the file and the text side
// by side, from one other character to the next.
func (n Node) PlaceIn(start, end int) source.Place {
	value, at := n.yaml.Value, n.contentStart()
	from, to := -1, at
	for i, r := range value {
		if i >= end && from >= 0 {
			break
		}
		if strings.ContainsRune(blanks, r) {
			continue
		}
		first, next := n.nextCharacter(at)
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
	return source.Place{File: n.file, Span: source.SpanOf(from, to)}
}

// contentStart skips a scalar's anchor and tag, and its opening quote or block header.
func (n Node) contentStart() int {
	rest := n.file.Text[n.start():]
	for strings.HasPrefix(rest, "&") || strings.HasPrefix(rest, "!") {
		rest = strings.TrimLeft(rest[max(strings.IndexAny(rest, blanks), 1):], blanks)
	}
	switch style := n.yaml.Style; {
	case style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0:
		_, rest, _ = strings.Cut(rest, "\n")
	case style&(yaml.SingleQuotedStyle|yaml.DoubleQuotedStyle) != 0 && rest != "":
		rest = rest[1:]
	}
	return len(n.file.Text) - len(rest)
}

var escapeLengths = map[byte]int{'x': 4, 'u': 6, 'U': 10}

// nextCharacter returns where the next character that is not blank is spelt.
func (n Node) nextCharacter(at int) (start, end int) {
	for text := n.file.Text; at < len(text); {
		rest := text[at:]
		_, size := utf8.DecodeRuneInString(rest)
		blank := strings.IndexByte(blanks, rest[0]) >= 0
		switch {
		case n.yaml.Style&yaml.SingleQuotedStyle != 0 && strings.HasPrefix(rest, "''"):
			size = 2
		case n.yaml.Style&yaml.DoubleQuotedStyle != 0 && rest[0] == '\\' && len(rest) > 1:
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
		return strings.Contains(blanks+"trn", escape)
	}
	code := strings.ToLower(strings.TrimLeft(escape[1:], "0"))
	return code == "9" || code == "a" || code == "d" || code == "20"
}
