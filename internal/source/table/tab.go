package table

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/source/xmlscan"
)

// tab reads the XML of one worksheet (ECMA-376, 18.3).
type tab struct {
	*workbook
	*Table
	xml  string
	scan *xmlscan.Scanner
	// cells is the row that is being read.
	cells []cell
	// merges are the ranges that have not begun, from the top down, and open those that reach this row.
	merges, open []*merge
	// work counts the cells that were passed or filled in, which the text need not show.
	work int64
}

type cell struct {
	text string
	Stored
}

type merge struct {
	left, top, right, bottom int
	first                    cell
}

func (w *workbook) readTab(name string, content []byte) error {
	if content == nil {
		return errors.New("the workbook is damaged, and lacks the tab's cells")
	}
	t := &tab{workbook: w, xml: strings.TrimPrefix(string(content), "\ufeff"), Table: &Table{File: w.file, Name: name, Separator: ',', InWorkbook: true, From1904: w.from1904()}}
	t.scan = xmlscan.New(t.xml, 0)
	t.findMerges()
	for number := 0; t.inside(0); {
		if xmlscan.Local(t.scan.Name) != "row" || len(t.scan.Open()) != 3 {
			continue
		}
		stated, _ := strconv.Atoi(t.attribute("r")) // without it, rows follow each other
		number = max(number+1, min(stated, excelize.TotalRows))
		if err := cmp.Or(t.readRow(), t.fillMerged(number), w.ctx.Err()); err != nil {
			return err
		}
		t.render(number)
		if int64(w.text.Len()) > w.limit || t.work > w.limit/cellCost {
			return w.tooLarge()
		}
	}
	if t.scan.Kind == xmlscan.Fault {
		return fmt.Errorf("the workbook is damaged: %s", t.scan.Problem)
	}
	if len(t.rows) > 0 {
		w.tables = append(w.tables, t.Table)
	}
	return nil
}

// cellCost is about how many bytes a cell takes once it is read.
const cellCost = 16

// inside moves to the next start tag within the element that is open at a depth.
func (t *tab) inside(depth int) bool {
	for {
		switch t.scan.Next() {
		case xmlscan.Start:
			return true
		case xmlscan.EOF, xmlscan.Fault:
			return false
		case xmlscan.End:
			if len(t.scan.Open()) < depth {
				return false
			}
		}
	}
}

func (t *tab) attribute(name string) string {
	for _, a := range t.scan.Attributes {
		if a.Name == name {
			return a.Value.In(t.xml)
		}
	}
	return ""
}

// content returns the text of the element that has just started.
func (t *tab) content() (text string) {
	for t.scan.Next() == xmlscan.Text {
		text += t.scan.Value.In(t.xml)
	}
	return text
}

func (t *tab) readRow() error {
	t.cells = t.cells[:0]
	for depth := len(t.scan.Open()); t.inside(depth); {
		if xmlscan.Local(t.scan.Name) != "c" {
			continue
		}
		column, _, _ := excelize.CellNameToCoordinates(t.attribute("r")) // without it, cells follow each other
		column = max(column, len(t.cells)+1)
		read, err := t.readCell()
		if err != nil {
			return err
		}
		t.set(column, read)
	}
	return nil
}

func (t *tab) set(column int, c cell) {
	t.work += int64(max(column-len(t.cells), 1))
	for len(t.cells) < column {
		t.cells = append(t.cells, cell{})
	}
	t.cells[column-1] = c
}

var escapedCharacter = memo.Regexp(`_x[0-9A-Fa-f]{4}_`)

func (t *tab) readCell() (c cell, err error) {
	kind := t.attribute("t")
	style, _ := strconv.Atoi(t.attribute("s")) // without it, the style is the first
	formula, hasValue := "", false
	for depth := len(t.scan.Open()); t.inside(depth); {
		switch parent := t.scan.Open()[len(t.scan.Open())-2]; xmlscan.Local(t.scan.Name) {
		case "f":
			formula = "=" + t.content()
		case "v", "t":
			if xmlscan.Local(parent.Name) != "rPh" { // how to pronounce it
				c.text, hasValue = c.text+t.content(), true
			}
		}
	}
	number, notNumber := strconv.ParseFloat(c.text, 64)
	switch {
	case formula != "" && (!hasValue || c.text == "" && kind != "str"):
		c.text, c.Uncalculated = formula, true
	case c.text == "":
	case kind == "s":
		c.text, err = t.sharedString(t.Name, c.text)
	case kind == "b":
		c.text = strings.ToUpper(strconv.FormatBool(c.text != "0" && c.text != "false"))
	case (kind == "" || kind == "n") && notNumber == nil && !math.IsInf(number, 0) && !math.IsNaN(number):
		// A spreadsheet shows and compares 15 digits, so that 0.1 + 0.2 is 0.3.
		c.Number, _ = strconv.ParseFloat(strconv.FormatFloat(number, 'g', 15, 64), 64)
		c.text, c.IsNumber = t.number(c.Number, style)
	case strings.Contains(c.text, "_x"):
		c.text = escapedCharacter().ReplaceAllStringFunc(c.text, func(escape string) string {
			code, _ := strconv.ParseUint(escape[2:6], 16, 16) // the pattern has checked it
			return string(rune(code))
		})
	}
	return c, err
}

var mergedRange = memo.Regexp(`mergeCell\s+ref\s*=\s*["'](\w+):(\w+)["']`)

// findMerges looks ahead, since the ranges are listed after the cells.
func (t *tab) findMerges() {
	for _, match := range mergedRange().FindAllStringSubmatch(t.xml[max(strings.LastIndex(t.xml, "sheetData>"), 0):], -1) {
		left, top, startErr := excelize.CellNameToCoordinates(match[1])
		right, bottom, endErr := excelize.CellNameToCoordinates(match[2])
		if startErr == nil && endErr == nil {
			t.merges = append(t.merges, &merge{left: left, top: top, right: right, bottom: bottom})
		}
	}
	slices.SortStableFunc(t.merges, func(a, b *merge) int { return a.top - b.top })
}

// fillMerged repeats the first cell of a merged range in the others, where people see it.
func (t *tab) fillMerged(number int) error {
	for ; len(t.merges) > 0 && t.merges[0].top <= number; t.merges = t.merges[1:] {
		if m := t.merges[0]; m.top == number && m.left <= len(t.cells) && t.cells[m.left-1].text != "" {
			m.first, t.open = t.cells[m.left-1], append(t.open, m)
			m.first.Merged = true
		}
	}
	t.open = slices.DeleteFunc(t.open, func(m *merge) bool { return m.bottom < number })
	for _, m := range t.open {
		for column := m.left; column <= m.right; column++ {
			if number > m.top || column > m.left {
				t.set(column, m.first)
			}
		}
		if t.work > t.limit/cellCost {
			return t.tooLarge()
		}
	}
	return nil
}

func (t *tab) render(number int) {
	isOwn := func(c cell) bool { return !c.Merged && strings.TrimFunc(c.text, isBlank) != "" }
	if !slices.ContainsFunc(t.cells, isOwn) {
		return
	}
	t.rows = append(t.rows, row{uint32(number), uint32(len(t.starts))})
	for i, c := range t.cells {
		if int64(t.text.Len()) > t.limit {
			return
		}
		if i > 0 {
			t.text.WriteByte(t.Separator)
		}
		t.starts = append(t.starts, uint32(t.text.Len()))
		if c.Stored != (Stored{}) {
			c.offset = uint32(t.text.Len())
			t.stored = append(t.stored, c.Stored)
		}
		if strings.ContainsAny(c.text, ",\"\r\n") {
			c.text = `"` + strings.ReplaceAll(c.text, `"`, `""`) + `"`
		}
		t.text.WriteString(c.text)
	}
	t.starts = append(t.starts, uint32(t.text.Len()))
	t.text.WriteByte('\n')
}
