package source

import "strconv"

// Grid is what the cells of a CSV file or a workbook are known by.
type Grid interface {
	CellAt(offset uint32) Cell
}

// Cell is a cell of a sheet. Its row and column count from 1.
type Cell struct {
	Sheet       string
	Row, Column int
	// Title is that of its column, and Key says which row it is in, as in "Job J-1004". Either may be empty.
	Title, Key string
	// InWorkbook is set if the file's text is only a rendering of the cells, with no lines of its own.
	InWorkbook bool
}

// String gives the cell as a spreadsheet does, as in work!D5.
func (c Cell) String() string {
	letters := ""
	for n := c.Column; n > 0; n = (n - 1) / 26 {
		letters = string(rune('A'+(n-1)%26)) + letters
	}
	return c.Sheet + "!" + letters + strconv.Itoa(c.Row)
}

// Cell returns the cell at a place, or the zero Cell if its file is no sheet.
func (p Place) Cell() Cell {
	if p.File.Grid == nil {
		return Cell{}
	}
	return p.File.Grid.CellAt(p.Span.Start)
}
