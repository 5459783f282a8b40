package autofix

import (
	"bytes"
	"errors"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/source"
)

var (
	errNotText  = errors.New("only a plain text file is rewritten, and no archive or workbook")
	errEncoding = errors.New("its fixes cannot be written in its encoding")
)

// rewrite makes edits in the bytes that a text was decoded from, and leaves every other byte as it is.
func rewrite(raw []byte, text *source.File, edits []checker.Fix, codePage string) ([]byte, error) {
	var legacy encoding.Encoding
	if codePage != "" {
		legacy, _ = source.LookupEncoding(codePage) // the file has been read with it
	}
	readsAs := func(data []byte, want string) bool {
		decoded, _, err := source.Decode("", bytes.Clone(data), legacy)
		return err == nil && decoded.Text == want
	}
	if text == nil || !readsAs(raw, text.Text) {
		return nil, errNotText
	}
	// kept holds the text before each edit, and removed the text that it replaces.
	var (
		kept, removed []string
		want          strings.Builder
		done          uint32
	)
	for _, edit := range edits {
		start := text.Offset(source.Position{Line: edit.Line, Column: edit.Column})
		end := text.Offset(source.Position{Line: edit.EndLine, Column: edit.EndColumn})
		kept, removed = append(kept, text.Text[done:start]), append(removed, text.Text[start:end])
		want.WriteString(text.Text[done:start] + edit.Text)
		done = end
	}
	want.WriteString(text.Text[done:])

	// Rather than repeat how an encoding is chosen, try each: only the right one reads back as wanted.
	for _, c := range codecsFor(raw, legacy) {
		out, rest := []byte{}, raw
		for mark := c.encode("\ufeff"); len(mark) > 0 && bytes.HasPrefix(rest, mark); {
			out, rest = append(out, mark...), rest[len(mark):]
		}
		for i, edit := range edits {
			length := min(c.length(rest, kept[i]), len(rest))
			out, rest = append(append(out, rest[:length]...), c.encode(edit.Text)...), rest[length:]
			rest = rest[min(c.length(rest, removed[i]), len(rest)):]
		}
		if out = append(out, rest...); readsAs(out, want.String()) {
			return out, nil
		}
	}
	return nil, errEncoding
}

// codec relates text to the bytes of a file.
type codec struct {
	encoding encoding.Encoding
	// mixed is set for a file that is read as UTF-8 where it is that, and otherwise as Windows-1252.
	mixed bool
}

func codecsFor(raw []byte, legacy encoding.Encoding) []codec {
	codecs := []codec{{unicode.UTF8, true}}
	if !utf8.Valid(raw) {
		codecs = []codec{{charmap.Windows1252, true}, codecs[0]}
	}
	_, declared := source.DeclaredEncoding(raw)
	for _, e := range []encoding.Encoding{
		declared, legacy, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	} {
		if e != nil {
			codecs = append(codecs, codec{encoding: e})
		}
	}
	return codecs
}

// encode returns nothing for a text that the encoding cannot hold.
func (c codec) encode(text string) []byte {
	encoded, _ := c.encoding.NewEncoder().Bytes([]byte(text))
	return encoded
}

// length returns how many bytes at the start of raw are read as text.
func (c codec) length(raw []byte, text string) (length int) {
	if !c.mixed {
		return len(c.encode(text))
	}
	for range text {
		_, size := utf8.DecodeRune(raw[length:])
		length += size
	}
	return length
}
