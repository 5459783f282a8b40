package sheet

import (
	"math"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/table"
)

// findRows passes over the rows that have nothing in the layout's columns, and repeats of the header.
func (r *reader) findRows(s *sheet) {
	var used []int
	for _, c := range s.Columns {
		if at := r.columns[c].position; at >= 0 {
			used = append(used, at)
		}
	}
	t := s.table
	for row := t.Header + 1; row < t.Rows(); row++ {
		hasData := slices.ContainsFunc(used, func(at int) bool { return t.Text(row, at) != "" && !t.Stored(row, at).Merged })
		if hasData && (len(used) == 1 || slices.ContainsFunc(used, func(at int) bool { return t.Text(row, at) != t.Text(t.Header, at) })) {
			s.rows = append(s.rows, row)
		}
	}
	if last := len(s.rows) - 1; last > 0 && isTotal(t, s.rows[:last], s.rows[last]) {
		r.add(diag.At(diag.Nonstandard, t.Place(s.rows[last], 0), "the last row is taken for the sheet's totals, and is not checked"))
		s.rows = s.rows[:last]
	}
}

var totalWords = []string{"total", "totals", "grandtotal", "sum", "summe", "gesamt", "gesamtergebnis", "ergebnis", "totaal", "totale", "合计", "合計"}

// isTotal holds for a row that has such a word, and besides it only numbers, of which one is the sum of its column.
func isTotal(t *table.Table, above []int, row int) bool {
	var texts []string
	addsUp := false
	for at := range t.Width(row) {
		if text := t.Text(row, at); strings.Trim(text, "0123456789+-.,' ") != "" {
			texts = append(texts, table.FoldTitle(text))
		}
	}
	if len(texts) != 1 || !slices.Contains(totalWords, texts[0]) {
		return false
	}
	for at := range t.Width(row) {
		for _, marks := range [][2]string{{".", ","}, {",", "."}} {
			total, sum := readNumber(t.Text(row, at), marks[0], marks[1]), 0.0
			for _, other := range above {
				sum += readNumber(t.Text(other, at), marks[0], marks[1]).number
			}
			addsUp = addsUp || total.state == filled && len(above) > 1 && math.Abs(sum-total.number) <= 0.01*math.Abs(sum)
		}
	}
	return addsUp
}

// shiftedRows reports the rows of a CSV file that are longer than its header. A separator that is
// not in quotes has moved their cells, so none but the first can be trusted.
func (r *reader) shiftedRows(s *sheet) map[int32]bool {
	shifted, t := map[int32]bool{}, s.table
	for i, row := range s.rows {
		for at := t.Width(t.Header); at < t.Width(row) && !t.InWorkbook && !shifted[int32(i)]; at++ {
			if t.Text(row, at) != "" {
				shifted[int32(i)] = true
				r.add(diag.At(diag.Syntax, t.Place(row, at), "this row has more cells than the header; put a cell that holds %q in double quotes", string(t.Separator)))
			}
		}
	}
	return shifted
}

// foldNotes makes one finding of those about a row that has only one cell, which is a heading or a note.
func (r *reader) foldNotes() {
	type key struct {
		sheet *sheet
		row   int32
	}
	byRow := map[key][]int{}
	for _, f := range r.ofRows {
		byRow[key{f.sheet, f.row}] = append(byRow[key{f.sheet, f.row}], f.finding)
	}
	for at, findings := range byRow {
		t, row := at.sheet.table, at.sheet.rows[at.row]
		var filled []int
		for column := 0; len(findings) > 1 && column < t.Width(row); column++ {
			if t.Text(row, column) != "" && !t.Stored(row, column).Merged {
				filled = append(filled, column)
			}
		}
		if len(filled) != 1 {
			continue
		}
		for _, i := range findings[1:] {
			r.Pop.Findings[i].Rule = ""
		}
		f := &r.Pop.Findings[findings[0]]
		f.Rule, f.Place, f.Cell, f.Attribute, f.Related = diag.MissingAttribute, t.Place(row, filled[0]), new(t.Cell(row, filled[0])), "", nil
		f.Message = "this row holds only " + source.Quote(t.Text(row, filled[0])) + "; fill in the rest, or if it is a heading or a note, move it out of the table's columns"
	}
	r.Pop.Findings = slices.DeleteFunc(r.Pop.Findings, func(f diag.Finding) bool { return f.Rule == "" })
}
