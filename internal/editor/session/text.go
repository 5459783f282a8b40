package session

import (
	"bytes"
	"context"
	"strings"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/source"
)

// ByteOrderMark starts the text of some editors' buffers.
const ByteOrderMark = "\ufeff"

// Text is one state of a file, as findings count its lines and columns. It never changes.
type Text struct {
	// File is named by its clean absolute path, or as findings name a built-in file.
	*source.File
	// Open is set for an editor's buffer, which has a Version.
	Open    bool
	Version int32
	// Written is the buffer as the editor has it. It may start with a ByteOrderMark, which File lacks.
	Written string

	content  func() []byte
	decoding source.Decoding
	// validUTF8 tells of the bytes on disk, however they are decoded.
	validUTF8 bool
}

var lineBreak = memo.Regexp("\r\n?")

// NewBuffer returns one version of an editor's buffer.
func NewBuffer(path string, version int32, written string) *Text {
	text := strings.TrimPrefix(written, ByteOrderMark)
	if strings.Count(text, "\r") != strings.Count(text, "\r\n") {
		text = lineBreak().ReplaceAllStringFunc(text, func(found string) string { return "\r\n"[2-len(found):] })
	}
	return &Text{
		File: source.NewFile(path, text), Open: true, Version: version, Written: written,
		content: sync.OnceValue(func() []byte { return []byte(written) }),
	}
}

// shelf keeps the text of files on disk until they change.
type shelf struct {
	mutex sync.Mutex
	texts map[string]shelved
}

type shelved struct {
	stamp  stamp
	legacy encoding.Encoding
	text   *Text
}

// read returns nil if the file cannot be read. The check that needs it says why.
func (s *shelf) read(ctx context.Context, path string, legacy encoding.Encoding) *Text {
	now := diskStamp(path)
	s.mutex.Lock()
	known, found := s.texts[path]
	s.mutex.Unlock()
	if found && known.stamp == now && known.legacy == legacy {
		return known.text
	}
	text := readText(ctx, path, now, legacy)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if text != nil {
		s.texts[path] = shelved{now, legacy, text}
	}
	return text
}

func (s *shelf) clear() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.texts = map[string]shelved{}
}

func readText(ctx context.Context, path string, now stamp, legacy encoding.Encoding) *Text {
	if !now.isRegular() {
		return nil
	}
	data, err := source.FileInput(path).Read(ctx, source.DefaultSizeLimit)
	if err != nil {
		return nil
	}
	validUTF8 := utf8.Valid(data)
	decoded, decoding, err := source.Decode(path, data, legacy)
	if err != nil {
		return nil
	}
	return &Text{File: decoded, decoding: decoding, validUTF8: validUTF8}
}

// asSaved returns a buffer in the encoding of its file on disk, which may be nil. Editors send
// UTF-8 whatever they save, and the findings have to be those of the file that they would save.
func (t *Text) asSaved(disk *Text, legacy encoding.Encoding) []byte {
	var how source.Decoding
	if disk != nil {
		how = disk.decoding
	}
	_, declared := source.DeclaredEncoding(t.content())
	switch {
	case how.Wide == "UTF-16":
		return t.encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM))
	case how.Wide != "":
		return t.encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM))
	case how.ByteOrderMark || strings.HasPrefix(t.Written, ByteOrderMark):
		return []byte(ByteOrderMark + t.Text)
	case how.Misdeclared != "" && how.Guessed == 0 && legacy == nil:
	case declared != nil && (declared != unicode.UTF8 || disk == nil || disk.validUTF8):
		return t.encoded(declared)
	case legacy != nil:
		return t.encoded(legacy)
	case how.Guessed > 0:
		latin1 := t.encoded(charmap.Windows1252)
		if again, _, err := source.Decode(t.Name, bytes.Clone(latin1), nil); err == nil && again.Text == t.Text {
			return latin1
		}
	}
	return t.content()
}

// encoded puts "?" in place of each character that the encoding lacks, as editors do, so that columns stay right.
func (t *Text) encoded(in encoding.Encoding) []byte {
	encoder := in.NewEncoder()
	data, err := encoder.Bytes([]byte(t.Text))
	if err != nil {
		data, err = encoder.Bytes(bytes.Map(func(r rune) rune {
			if r >= utf8.RuneSelf {
				if _, err := encoder.String(string(r)); err != nil {
					return '?'
				}
			}
			return r
		}, []byte(t.Text)))
	}
	if err != nil {
		return t.content()
	}
	return data
}
