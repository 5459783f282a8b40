package table

import (
	"encoding/csv"
	"path"
	"path/filepath"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/source"
)

var (
	separatorLine = memo.Regexp(`(?i)^"?sep=([,;\t|])"?[,;\t| \r]*\n`)
	// firstSeparator passes over empty lines and a first cell in quotes.
	firstSeparator = memo.Regexp(`^[\r\n]*(?:"[^"]*"|[^,;\t\n"])*([,;\t])`)
)

// ReadCSV takes the separator and the header that give most of the titles which the caller
// expects. With none of those, it takes the first of each. The error is a *source.Error.
func ReadCSV(file *source.File, titles Titles) (*Table, error) {
	// With one column, a comma is part of a cell.
	separators, start := "\t,;|", 0
	if stated := separatorLine().FindStringSubmatch(file.Text); stated != nil {
		separators, start = stated[1], len(stated[0])
	} else if found := firstSeparator().FindStringSubmatch(file.Text); found != nil {
		separators = found[1] + separators
	}
	best, most := separators[0], 0
	for _, separator := range []byte(separators) {
		trial := &Table{File: file, Separator: separator}
		_ = trial.read(start, maxTitleRows) // the rows before a fault are enough to tell
		if count := trial.FindHeader(titles); count > most {
			best, most = separator, count
		}
	}
	name := path.Base(filepath.ToSlash(strings.TrimSuffix(file.Name, ".gz")))
	t := &Table{File: file, Name: strings.TrimSuffix(name, path.Ext(name)), Separator: best}
	err := t.read(start, len(file.Text))
	t.FindHeader(titles)
	return t, err
}

func (t *Table) read(start, maxRows int) error {
	text := t.File.Text
	records := csv.NewReader(strings.NewReader(text[start:]))
	records.Comma, records.FieldsPerRecord, records.ReuseRecord = rune(t.Separator), -1, true
	// People type 6" into a cell without quoting it. What else this lets through is refused below.
	records.LazyQuotes, records.TrimLeadingSpace = true, t.Separator != '\t'
	line, lineStart, from := 1, start, start
	for number := 1; len(t.rows) < maxRows; number++ {
		record, err := records.Read()
		if err != nil {
			return nil // with lazy quotes, only the end of the text is one
		}
		first, end := len(t.starts), start+int(records.InputOffset())
		for i := range record {
			at, column := records.FieldPos(i)
			for ; line < at; line++ {
				lineStart += strings.IndexByte(text[lineStart:], '\n') + 1
			}
			t.starts = append(t.starts, uint32(lineStart+column-1))
		}
		number += strings.Count(text[from:t.starts[first]], "\n") // the reader passes over empty lines
		t.starts = append(t.starts, max(uint32(from+len(strings.TrimRight(text[from:end], "\r\n"))), t.starts[len(t.starts)-1]))
		t.rows, from = append(t.rows, row{uint32(number), uint32(first)}), end
		isEmpty := true
		for i := range record {
			at := t.Place(len(t.rows)-1, i)
			if !isQuotedWell(at.Text()) {
				t.rows, t.starts, at.Span.End = t.rows[:len(t.rows)-1], t.starts[:first], at.Span.Start+1
				return source.Errorf(at, `this cell opens with a double quote, but does not end with one; inside it, write each " as ""`)
			}
			isEmpty = isEmpty && unquoted(at.Text()) == ""
		}
		if isEmpty {
			t.rows, t.starts = t.rows[:len(t.rows)-1], t.starts[:first]
		}
	}
	return nil
}

func isQuotedWell(written string) bool {
	inner, opens := strings.CutPrefix(written, `"`)
	if !opens {
		return true
	}
	inner, closes := strings.CutSuffix(inner, `"`)
	return closes && strings.Count(inner, `"`) == 2*strings.Count(inner, `""`)
}
