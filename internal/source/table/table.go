// Package table reads the rows of CSV files and workbooks, as people save them.
//
// A table keeps only the offset of each cell, whose text stays in the file. So it takes about
// as much memory as the file again, however short or ragged its rows are.
package table

import (
	"cmp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/steplint/steplint/internal/source"
)

// Table is one sheet. Its rows count from zero, and leave out the empty ones.
type Table struct {
	File *source.File
	// Name is that of the tab, or of the file without its ending.
	Name      string
	Separator byte
	// Header is the row that has the columns' titles.
	Header int
	// Key holds the columns that tell the rows apart, for messages.
	Key []int
	// InWorkbook is set for a tab, and From1904 if its dates count from that year.
	InWorkbook, From1904 bool

	rows []row
	// starts holds, for each row, the offset of each cell and then that of its end.
	starts []uint32
	stored []Stored
}

type row struct {
	// number is the one that a spreadsheet shows, and first indexes Table.starts.
	number, first uint32
}

// Rows is the number of rows that are not empty.
func (t *Table) Rows() int { return len(t.rows) }

// Number returns a row's number as a spreadsheet shows it.
func (t *Table) Number(row int) int { return int(t.rows[row].number) }

func (t *Table) offsets(row int) []uint32 {
	if row+1 < len(t.rows) {
		return t.starts[t.rows[row].first:t.rows[row+1].first]
	}
	return t.starts[t.rows[row].first:]
}

// Width is the number of cells that a row has. Those after them are empty.
func (t *Table) Width(row int) int { return len(t.offsets(row)) - 1 }

// Place returns where a cell is written, without the blanks around it. For a cell that its row
// lacks, that is the row's end.
func (t *Table) Place(row, column int) source.Place {
	offsets := t.offsets(row)
	last := len(offsets) - 1
	start := int(offsets[min(column, last)])
	written := t.File.Text[start:offsets[min(column+1, last)]]
	if column+1 < last {
		written = written[:strings.LastIndexByte(written, t.Separator)]
	}
	written = strings.TrimRightFunc(written, isBlank)
	end := start + len(written)
	return source.Place{File: t.File, Span: source.SpanOf(end-len(strings.TrimLeftFunc(written, isBlank)), end)}
}

// isBlank includes the invisible characters that come with text that is copied from a web page, or exported in fixed widths.
func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' || r == 0 }

// Text returns what a cell holds, without quotes or the blanks around it.
func (t *Table) Text(row, column int) string { return unquoted(t.Place(row, column).Text()) }

func unquoted(text string) string {
	if len(text) > 1 && text[0] == '"' {
		text = strings.ReplaceAll(strings.ReplaceAll(text[1:len(text)-1], `""`, `"`), "\r\n", "\n")
	}
	// This formula is how exports keep a spreadsheet from dropping leading zeros.
	if len(text) > 2 && strings.HasPrefix(text, `="`) && strings.IndexByte(text[2:], '"') == len(text)-3 {
		text = text[2 : len(text)-1]
	}
	return strings.TrimFunc(text, isBlank)
}

// Clean gives text that looks the same the same characters: accents are composed, and spaces plain.
func Clean(text string) string {
	if source.IsASCII(text) {
		return text
	}
	return norm.NFC.String(strings.ReplaceAll(text, "\u00a0", " "))
}

// Fold is equal for texts that differ only in letter case, spacing, the width of letters or the encoding of accents.
func Fold(text string) string {
	if strings.Contains(text, "  ") || strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' }) {
		text = strings.Join(strings.FieldsFunc(norm.NFKC.String(text), isBlank), " ")
	}
	return strings.ToLower(text)
}

// FoldTitle is Fold that also ignores the marks between words, so that "Part no." is "part_no".
// Signs count, since "Tol +" is not "Tol -".
func FoldTitle(title string) string {
	title = Fold(title)
	words := strings.FieldsFunc(title, func(r rune) bool { return strings.ContainsRune(` _.,:;/()[]'’"*?`, r) })
	for i, word := range words {
		if strings.Trim(word, "-") == word {
			words[i] = strings.ReplaceAll(word, "-", "")
		}
	}
	return cmp.Or(strings.Join(words, ""), title)
}

// Titles is a set of titles, each as FoldTitle gives it.
type Titles map[string]bool

// maxTitleRows is how many rows may stand above the header.
const maxTitleRows = 30

// FindHeader makes the Header the row that has most of the titles. Among equals it takes the first
// with most cells, since a title above the header may be one of them. The score is zero if no row has any.
func (t *Table) FindHeader(titles Titles) (best int) {
	const perTitle = 1 << 20
	t.Header = 0
	for row := range min(t.Rows(), maxTitleRows) {
		found, cells := Titles{}, 0
		for column := range min(t.Width(row), perTitle-1) {
			// A separator at either end shows that it is the wrong one that has split the row.
			text := t.Text(row, column)
			if titles[FoldTitle(text)] && strings.Trim(text, ",;|") == text {
				found[FoldTitle(text)] = true
			}
			cells += min(len(text), 1)
		}
		if score := len(found)*perTitle + cells; len(found) > 0 && score > best {
			t.Header, best = row, score
		}
	}
	return best
}
