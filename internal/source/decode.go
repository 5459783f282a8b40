package source

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"strings"
	"sync/atomic"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/steplint/steplint/internal/base/hugepages"
	"github.com/steplint/steplint/internal/base/parallel"
)

// Decoding tells how a file's bytes departed from plain UTF-8.
type Decoding struct {
	ByteOrderMark bool
	// Wide is "UTF-16" or "UTF-32" when the file was saved that way.
	Wide string
	// Misdeclared is the encoding that an XML declaration names, if it is unknown or the bytes are not in it.
	Misdeclared string
	// Guessed counts bytes that were not UTF-8 and were read as Latin-1 (Windows-1252).
	Guessed int
	// Undecodable counts characters that the encoding in use could not read.
	Undecodable int
	// First is the offset in the decoded text of the first guessed or undecodable character.
	First uint32
}

// LookupEncoding finds a character encoding by one of its usual names.
func LookupEncoding(name string) (encoding.Encoding, error) {
	spellings := []string{name, strings.ReplaceAll(name, "_", "-"), strings.ReplaceAll(name, "-", "")}
	for _, spelling := range spellings {
		if found, err := htmlindex.Get(spelling); err == nil && found != encoding.Replacement {
			return found, nil
		}
		if found, err := ianaindex.IANA.Encoding(spelling); err == nil && found != nil {
			return found, nil
		}
	}
	return nil, fmt.Errorf("unknown encoding %s; try utf-8, windows-1252, gb18030 or shift-jis", Quote(name))
}

var wideEncodings = []struct {
	name, mark string
	// zeros is where an unmarked file that starts with ASCII has zero bytes.
	zeros    [4]bool
	encoding encoding.Encoding
}{
	{"UTF-32", "\xff\xfe\x00\x00", [4]bool{false, true, true, true}, utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"UTF-32", "\x00\x00\xfe\xff", [4]bool{true, true, true, false}, utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"UTF-16", "\xff\xfe", [4]bool{false, true, false, true}, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"UTF-16", "\xfe\xff", [4]bool{true, false, true, false}, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
}

const byteOrderMark = "\ufeff"

// Decode turns bytes, as people save them, into a File. It takes ownership of data.
// What the file marks (a byte-order mark, UTF-16, an XML declaration) wins over legacy, which may be nil.
func Decode(name string, data []byte, legacy encoding.Encoding) (*File, Decoding, error) {
	var how Decoding
	chosen := encodingOfXML(data, legacy, &how)
	if bytes.HasPrefix(data, []byte(byteOrderMark)) {
		chosen = nil
	}
	for _, wide := range wideEncodings {
		if bytes.HasPrefix(data, []byte(wide.mark)) || len(data) >= 4 && wide.zeros == zerosOf(data) {
			how.Wide, chosen = wide.name, wide.encoding
			break
		}
	}
	if chosen != nil {
		var err error
		data, err = chosen.NewDecoder().Bytes(data)
		if err != nil {
			return nil, how, fmt.Errorf("%s: cannot decode: %w", name, err)
		}
	}
	for bytes.HasPrefix(data, []byte(byteOrderMark)) {
		data, how.ByteOrderMark = data[len(byteOrderMark):], true
	}
	if chosen != nil && how.Wide == "" {
		how.Undecodable = bytes.Count(data, []byte(string(utf8.RuneError)))
		how.First = uint32(max(bytes.IndexRune(data, utf8.RuneError), 0))
	} else if !inParts(data, utf8.Valid) {
		data = guessLatin1(data, &how)
	}
	if int64(len(data)) > MaxSize {
		return nil, how, tooLarge(name, MaxSize)
	}
	// DOS editors end a file with Ctrl-Z, and some exporters pad it with NULs.
	data = bytes.TrimRight(data, "\x00\x1a")
	inParts(data, func(part []byte) bool { replaceLoneCarriageReturns(part); return true })
	return NewFile(name, unsafe.String(unsafe.SliceData(data), len(data))), how, nil
}

// inParts reports whether work holds for all parts of a text, which it is given on all cores. Only a line feed ends a part.
func inParts(data []byte, work func([]byte) bool) bool {
	var parts [][]byte
	for len(data) > readStep {
		end := bytes.IndexByte(data[readStep:], '\n')
		if end < 0 {
			break
		}
		parts, data = append(parts, data[:readStep+end+1]), data[readStep+end+1:]
	}
	parts = append(parts, data)
	var held atomic.Int64
	err := parallel.Do(context.Background(), parallel.Workers(), len(parts), func(_, i int) {
		if work(parts[i]) {
			held.Add(1)
		}
	})
	return err == nil && int(held.Load()) == len(parts)
}

func zerosOf(data []byte) [4]bool {
	return [4]bool{data[0] == 0, data[1] == 0, data[2] == 0, data[3] == 0}
}

// guessLatin1 keeps valid UTF-8 sequences, since exporters mix both in one file.
func guessLatin1(data []byte, how *Decoding) []byte {
	const run = 64
	out := hugepages.Make[byte](len(data) + len(data)/16)[:0]
	for len(data) > 0 {
		if len(data) >= run && IsASCII(data[:run]) {
			out, data = append(out, data[:run]...), data[run:]
			continue
		}
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			if how.Guessed == 0 {
				how.First = uint32(len(out))
			}
			how.Guessed++
			r = charmap.Windows1252.DecodeByte(data[0])
			if r == utf8.RuneError {
				r = rune(data[0])
			}
		}
		out, data = utf8.AppendRune(out, r), data[size:]
	}
	return out
}

func replaceLoneCarriageReturns(data []byte) {
	for {
		at := bytes.IndexByte(data, '\r')
		if at < 0 {
			return
		}
		if at+1 == len(data) || data[at+1] != '\n' {
			data[at] = '\n'
		}
		data = data[at+1:]
	}
}

// IsASCII reports whether a text has only ASCII characters.
func IsASCII[T string | []byte](text T) bool {
	var bits uint64
	for ; len(text) >= 8; text = text[8:] {
		bits |= binary.LittleEndian.Uint64([]byte(text[:8]))
	}
	for i := range len(text) {
		bits |= uint64(text[i])
	}
	return bits&0x8080808080808080 == 0
}
