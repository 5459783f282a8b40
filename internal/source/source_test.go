package source

import (
	"bytes"
	"compress/gzip"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"pgregory.net/rapid"

	"github.com/steplint/steplint/internal/testkit/property"
)

func TestPositionAndOffsetAreInverse(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		pieces := rapid.SliceOfN(rapid.SampledFrom([]string{"a", "é", "😀", "\n", strings.Repeat("xü", 200)}), 0, 40).Draw(rt, "pieces")
		file, want := NewFile("f", strings.Join(pieces, "")), Position{1, 1}
		for offset, r := range file.Text + "." {
			if got := file.Position(uint32(offset)); got != want || file.Offset(want) != uint32(offset) {
				rt.Fatalf("offset %d is at %v, and %v at offset %d", offset, got, want, file.Offset(want))
			}
			want.Column++
			if r == '\n' {
				want = Position{want.Line + 1, 1}
			}
		}
	})
}

func TestExcerptIsClippedAtCharacters(t *testing.T) {
	long := strings.Repeat("é", 500_000)
	file := NewFile("f", "first\r\n"+long+"HERE"+long+"\r\nlast")
	start := strings.Index(file.Text, "HERE")
	before, marked, after := Place{file, SpanOf(start, start+4)}.Excerpt()
	if line := before + marked + after; marked != "HERE" || len(line) > 200 || !utf8.ValidString(line) ||
		!strings.HasPrefix(line, "...é") || !strings.HasSuffix(line, "é...") {
		t.Errorf("got %q, %q, %q", before, marked, after)
	}
	if before, marked, after := (Place{file, SpanOf(2, 20)}).Excerpt(); before != "fi" || marked != "rst" || after != "" {
		t.Errorf("got %q, %q, %q", before, marked, after)
	}
}

func TestPrintable(t *testing.T) {
	if got, want := Printable("é\x1b[2J\n\u009b\u202e\u2028\xff"), `é\x1b[2J\n\u009b\u202e\u2028\ufffd`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDecode(t *testing.T) {
	const text = "a: 形状\nb\n"
	legacy := func(name string) encoding.Encoding {
		found, err := LookupEncoding(name)
		if err != nil {
			t.Fatal(err)
		}
		return found
	}
	for name, c := range map[string]struct{ savedAs, chosen encoding.Encoding }{
		"UTF-8 with a mark":  {unicode.UTF8BOM, nil},
		"a mark wins":        {unicode.UTF8BOM, legacy("shift_jis")},
		"UTF-16 with a mark": {unicode.UTF16(unicode.BigEndian, unicode.UseBOM), nil},
		"UTF-16 without":     {unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), nil},
		"UTF-32":             {utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), nil},
		"GB18030":            {legacy("GB18030"), legacy("gb18030")},
		"Shift-JIS":          {legacy("Shift-JIS"), legacy("sjis")},
	} {
		saved, err := c.savedAs.NewEncoder().String(strings.Replace(text, "\n", "\r", 1))
		if err != nil {
			t.Fatal(err)
		}
		if file, how, err := Decode("f", []byte(saved), c.chosen); err != nil || file.Text != text || how.Guessed+how.Undecodable > 0 {
			t.Errorf("%s: got %q, %+v, %v", name, file.Text, how, err)
		}
	}
	if file, how, _ := Decode("f", []byte("ü \xe4\x80\r\n\x1a"), nil); file.Text != "ü ä€\r\n" || how.Guessed != 2 || how.First != 3 {
		t.Errorf("mixed encodings give %q, %+v", file.Text, how)
	}
	if _, err := LookupEncoding("klingon"); err == nil {
		t.Error("an unknown encoding is accepted")
	}
}

func gzipped(t *testing.T, text string) []byte {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write([]byte(text)); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	return packed.Bytes()
}

func TestRead(t *testing.T) {
	const limit = 1000
	for _, c := range []struct {
		data []byte
		want string
	}{
		{gzipped(t, "inside"), "inside"},
		{gzipped(t, "inside")[:15], "f: cannot decompress"},
		{gzipped(t, strings.Repeat("x", limit+1)), "f: input size limit of 1000 bytes"},
		{bytes.Repeat([]byte("x"), limit+1), "f: input size limit of 1000 bytes"},
		{bytes.Repeat([]byte("x"), limit), "xxx"},
	} {
		data, err := Read(t.Context(), "f", bytes.NewReader(c.data), limit)
		if err != nil {
			data = []byte(err.Error())
		}
		if !bytes.HasPrefix(data, []byte(c.want)) {
			t.Errorf("got %.80q, want %q", data, c.want)
		}
	}
}
