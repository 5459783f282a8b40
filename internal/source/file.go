// Package source holds decoded text and turns byte offsets into lines and columns.
package source

import (
	"fmt"
	"sort"
	"strings"
	"sync"
	"unicode/utf8"
)

// Span is a half-open range of byte offsets.
type Span struct{ Start, End uint32 }

// SpanOf makes a Span from int offsets, which always fit: Decode refuses larger texts.
func SpanOf(start, end int) Span { return Span{uint32(start), uint32(end)} }

// Position counts lines and Unicode code points from 1.
type Position struct{ Line, Column int }

func (p Position) before(q Position) bool {
	return p.Line < q.Line || p.Line == q.Line && p.Column < q.Column
}

// File is named UTF-8 text whose lines end in LF or CRLF. It is safe for concurrent use.
type File struct {
	Name string
	Text string
	// Grid is set, before the file is shared, if it holds sheets.
	Grid Grid

	indexOnce sync.Once
	// blocks holds the position of every blockSize-th byte, so a look-up costs the
	// same in an 850 KB line as in a short one.
	blocks []Position
}

const blockSize = 1024

// NewFile wraps text that is already decoded.
func NewFile(name, text string) *File { return &File{Name: name, Text: text} }

// Slice returns the text of a span.
func (f *File) Slice(span Span) string { return f.Text[span.Start:span.End] }

func (f *File) index() []Position {
	f.indexOnce.Do(func() {
		f.blocks = make([]Position, 0, len(f.Text)/blockSize+1)
		at := Position{1, 1}
		for start := 0; start <= len(f.Text); start += blockSize {
			f.blocks = append(f.blocks, at)
			at = advance(at, f.Text[start:min(start+blockSize, len(f.Text))])
		}
	})
	return f.blocks
}

func advance(at Position, text string) Position {
	if last := strings.LastIndexByte(text, '\n'); last >= 0 {
		at = Position{at.Line + strings.Count(text, "\n"), 1}
		text = text[last+1:]
	}
	if IsASCII(text) {
		return Position{at.Line, at.Column + len(text)}
	}
	for i := range len(text) {
		if utf8.RuneStart(text[i]) {
			at.Column++
		}
	}
	return at
}

// Position returns the line and column of a byte offset.
func (f *File) Position(offset uint32) Position {
	end := min(int(offset), len(f.Text))
	block := end / blockSize
	return advance(f.index()[block], f.Text[block*blockSize:end])
}

// Offset is the inverse of Position. A column past the end of its line gives the line's end.
func (f *File) Offset(target Position) uint32 {
	blocks := f.index()
	block := max(sort.Search(len(blocks), func(i int) bool { return !blocks[i].before(target) })-1, 0)
	at, start := blocks[block], block*blockSize
	for at.Line < target.Line {
		end := strings.IndexByte(f.Text[start:], '\n')
		if end < 0 {
			break
		}
		at, start = Position{at.Line + 1, 1}, start+end+1
	}
	for i := start; i < len(f.Text); i++ {
		switch c := f.Text[i]; {
		case !utf8.RuneStart(c):
		case !at.before(target), at.Line == target.Line && (c == '\n' || c == '\r'):
			return uint32(i)
		default:
			at.Column++
		}
	}
	return uint32(len(f.Text))
}

// Place is a span of a file.
type Place struct {
	File *File
	Span Span
}

// Text returns the text at the place.
func (p Place) Text() string { return p.File.Slice(p.Span) }

// String formats the place as file:line:column.
func (p Place) String() string {
	at := p.File.Position(p.Span.Start)
	return fmt.Sprintf("%s:%d:%d", p.File.Name, at.Line, at.Column)
}

// Error is a fault in a schema, rule file, mapping or configuration, with its place.
type Error struct {
	Place   Place
	Message string
}

func (e *Error) Error() string { return e.Place.String() + ": " + e.Message }

// Errorf makes an Error at a place.
func Errorf(at Place, format string, args ...any) *Error {
	return &Error{Place: at, Message: fmt.Sprintf(format, args...)}
}
