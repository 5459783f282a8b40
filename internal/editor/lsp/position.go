package lsp

import (
	"sort"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"go.lsp.dev/protocol"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/editor/session"
	"github.com/steplint/steplint/internal/source"
)

// units is what the client counts a line's characters in.
type units protocol.PositionEncodingKind

const (
	utf8Units  = units(protocol.PositionEncodingKindUTF8)
	utf16Units = units(protocol.PositionEncodingKindUTF16)
)

func (u units) of(r rune) int {
	if u == utf8Units {
		return utf8.RuneLen(r)
	}
	return utf16.RuneLen(r)
}

// mapper converts between the offsets of one text and the client's positions.
type mapper struct {
	*source.File
	units units
	// mark is the width of a byte-order mark that the client counts, and File lacks.
	mark int
	// astral holds the offsets of the characters that take two UTF-16 units, once it is needed.
	// It keeps the cost of a position from growing with its line.
	astral []int
}

func (u units) mapper(text *session.Text) *mapper {
	r := &mapper{File: text.File, units: u}
	if strings.HasPrefix(text.Written, session.ByteOrderMark) {
		r.mark = u.of('\ufeff')
	}
	return r
}

func (r *mapper) lineStart(line int) int {
	return int(r.Offset(source.Position{Line: line, Column: 1}))
}

func (r *mapper) astralBefore(offset int) int {
	if r.astral == nil {
		r.astral = []int{}
		for i := range len(r.Text) {
			if r.Text[i] >= 0xF0 {
				r.astral = append(r.astral, i)
			}
		}
	}
	return sort.SearchInts(r.astral, offset)
}

func (r *mapper) position(offset uint32) protocol.Position {
	at := r.Position(offset)
	start := r.lineStart(at.Line)
	character := int(offset) - start
	if r.units == utf16Units && character != at.Column-1 {
		character = at.Column - 1 + r.astralBefore(int(offset)) - r.astralBefore(start)
	}
	if at.Line == 1 {
		character += r.mark
	}
	return protocol.Position{Line: uint32(at.Line - 1), Character: uint32(character)}
}

// offset takes a position past the end of its line, or of the text, for that end.
func (r *mapper) offset(at protocol.Position) int {
	start, left := r.lineStart(int(at.Line)+1), int(at.Character)
	if at.Line == 0 {
		left -= r.mark
	}
	for i, c := range r.Text[start:] {
		left -= r.units.of(c)
		if left < 0 || c == '\n' || c == '\r' {
			return start + i
		}
	}
	return len(r.Text)
}

func (r *mapper) span(span source.Span) protocol.Range {
	return protocol.Range{Start: r.position(span.Start), End: r.position(span.End)}
}

func (r *mapper) location(at checker.Location) protocol.Range {
	return r.span(source.Span{
		Start: r.Offset(source.Position{Line: at.Line, Column: at.Column}),
		End:   r.Offset(source.Position{Line: at.EndLine, Column: at.EndColumn}),
	})
}

func isBefore(a, b protocol.Position) bool {
	return a.Line < b.Line || a.Line == b.Line && a.Character < b.Character
}
