package session

import (
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/paths"
)

// defies reports whether the editor will save a buffer in UTF-8 without a mark, although a code
// page is configured. The command line reads such a file in the code page all the same.
func (t *Text) defies(disk *Text, legacy encoding.Encoding) bool {
	if legacy == nil || source.IsASCII(t.Text) || strings.HasPrefix(t.Written, ByteOrderMark) {
		return false
	}
	_, declared := source.DeclaredEncoding(t.content())
	if declared != nil {
		return false
	}
	if disk != nil && (!disk.validUTF8 || disk.decoding.ByteOrderMark || disk.decoding.Wide != "") {
		return false
	}
	inCodePage, err := legacy.NewEncoder().String(t.Text)
	return err != nil || disk != nil && !source.IsASCII(disk.Text) && !utf8.ValidString(inCodePage)
}

// misreading is a UTF-8 text as it reads in a code page.
type misreading struct {
	written, read *source.File
	// origins holds the offset in written for each offset in read.
	origins []uint32
}

func misread(written *source.File, legacy encoding.Encoding) misreading {
	var (
		read    []byte
		origins []uint32
		decoded [32]byte
	)
	data, decoder := []byte(written.Text), legacy.NewDecoder()
	for start, end := 0, 1; end <= len(data); end++ {
		made, taken, _ := decoder.Transform(decoded[:], data[start:end], end == len(data)) // it only asks for more bytes
		for _, c := range decoded[:made] {
			read, origins = append(read, c), append(origins, uint32(start))
		}
		start += taken
	}
	return misreading{written, source.NewFile(written.Name, string(read)), append(origins, uint32(len(data)))}
}

func (m misreading) origin(line, column int) (int, int) {
	at := m.written.Position(m.origins[m.read.Offset(source.Position{Line: line, Column: column})])
	return at.Line, at.Column
}

// misreadings is by path.
type misreadings map[string]misreading

// relocate gives findings the columns that the editor counts. It drops the fixes that would write misread text.
func (all misreadings) relocate(findings []checker.Finding) {
	if len(all) == 0 {
		return
	}
	move := func(at *checker.Location) {
		if m, found := all[paths.Abs(at.File)]; found {
			at.Line, at.Column = m.origin(at.Line, at.Column)
			at.EndLine, at.EndColumn = m.origin(at.EndLine, at.EndColumn)
		}
	}
	for i := range findings {
		f := &findings[i]
		move(&f.Location)
		f.Related = slices.Clone(f.Related)
		for k := range f.Related {
			move(&f.Related[k].Location)
		}
		f.Fixes = slices.DeleteFunc(slices.Clone(f.Fixes), func(fix checker.Fix) bool { return !source.IsASCII(fix.Text) || fix.Next != nil })
		for k := range f.Fixes {
			move(&f.Fixes[k].Location)
		}
	}
}
