package table

import (
	"cmp"
	"slices"
	"sort"
	"strings"

	"github.com/steplint/steplint/internal/source"
)

// Book is the source.Grid of the tables in one file, none of which is empty.
type Book []*Table

// At returns the cell that holds an offset of the file.
func (b Book) At(offset uint32) (t *Table, row, column int) {
	t = b[max(sort.Search(len(b), func(i int) bool { return b[i].starts[0] > offset })-1, 0)]
	row = max(sort.Search(t.Rows(), func(i int) bool { return t.offsets(i)[0] > offset })-1, 0)
	return t, row, max(sort.Search(t.Width(row), func(i int) bool { return t.offsets(row)[i] > offset })-1, 0)
}

// CellAt implements source.Grid.
func (b Book) CellAt(offset uint32) source.Cell {
	t, row, column := b.At(offset)
	return t.Cell(row, column)
}

// Cell says what people know a cell by.
func (t *Table) Cell(row, column int) source.Cell {
	const longest = 80
	cell := source.Cell{Sheet: t.Name, Row: t.Number(row), Column: column + 1, InWorkbook: t.InWorkbook}
	if row <= t.Header {
		return cell
	}
	var key []string
	for _, at := range t.Key {
		if text := t.Text(row, at); text != "" {
			key = append(key, source.Clip(t.Text(t.Header, at), longest)+" "+source.Clip(text, longest))
		}
	}
	cell.Title, cell.Key = source.Clip(t.Text(t.Header, column), longest), strings.Join(key, ", ")
	return cell
}

// Stored is what a workbook says of a cell beyond its text.
type Stored struct {
	// Number is the value behind a text such as 004420 or 1,200.00, if IsNumber is set.
	Number   float64
	IsNumber bool
	// Uncalculated is set for a formula whose value has not been saved.
	Uncalculated bool
	// Merged is set for the cells of a merged range but the first, whose text they repeat.
	Merged bool

	offset uint32
}

// Stored is zero for the cells of a CSV file, and for plain text.
func (t *Table) Stored(row, column int) Stored {
	if len(t.stored) == 0 || column >= t.Width(row) {
		return Stored{}
	}
	at, found := slices.BinarySearchFunc(t.stored, t.offsets(row)[column], func(s Stored, offset uint32) int { return cmp.Compare(s.offset, offset) })
	if !found {
		return Stored{}
	}
	return t.stored[at]
}
