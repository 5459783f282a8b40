package sheet

import (
	"slices"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/format/sheet/layout"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/table"
)

// column is a column of the layout, with the values of its cells.
type column struct {
	*layout.Column
	sheet *sheet
	// position is its place in the table, or -1 for one that is computed or missing.
	position int
	// items holds a value for each row. If cells are split, starts tells where each row's begin, and
	// cursor which of them is being read.
	items  []item
	starts []int32
	cursor int32
	// hasFaults is set if any of them is faulty.
	completed, hasFaults bool
	// repeats lists the rows whose empty cell stands for the one above it.
	repeats []int32
	// reported holds the rows whose cell has been missed by an instance.
	reported map[int32]bool
	// guesses holds, for each cell that refers to no row, the rows that it may mean.
	guesses map[*item][]int32
}

// item is one value of a cell.
type item struct {
	text string
	// number is a number, 0 or 1 for a boolean, or the seconds from 1970 that a clock in the date's zone shows.
	number float64
	// target is the row that it refers to, or how many minutes a date's zone is ahead of UTC.
	target int32
	state  state
}

type state uint8

const (
	empty state = iota
	filled
	// faulty is for what a finding covers.
	faulty
)

func (c *column) at(row int32) *item {
	if c.starts != nil {
		return &c.items[c.starts[row]+c.cursor]
	}
	return &c.items[row]
}

// all returns the values of a cell, of which there is at least one.
func (c *column) all(row int32) []item {
	if c.starts != nil {
		return c.items[c.starts[row]:c.starts[row+1]]
	}
	return c.items[row : row+1]
}

// shown is the column that stands for a computed one in findings.
func (r *reader) shown(c *column) *column {
	for c.position < 0 && len(c.Inputs) > 0 {
		c = r.columns[c.Inputs[0]]
	}
	return c
}

func (r *reader) place(c *column, row int32) source.Place {
	return c.sheet.table.Place(c.sheet.rows[row], max(r.shown(c).position, 0))
}

// pos is a cell's offset in the population's text.
func (r *reader) pos(c *column, row int32) uint32 { return c.sheet.base + r.place(c, row).Span.Start }

// finding makes the one that is added next, about a cell. The message follows the column's title.
func (r *reader) finding(c *column, row int32, rule, format string, args ...any) diag.Finding {
	f := diag.At(rule, r.place(c, row), "%s "+format, append([]any{c.Title()}, args...)...)
	// A short row has no place for its last cells.
	f.Attribute, f.Cell = c.Title(), new(c.sheet.table.Cell(c.sheet.rows[row], max(r.shown(c).position, 0)))
	r.ofRows = append(r.ofRows, rowFinding{len(r.Pop.Findings), c.sheet, row})
	return f
}

// reject reports a value, and keeps it from rules.
func (r *reader) reject(c *column, row int32, value *item, rule, format string, args ...any) *diag.Finding {
	value.state, c.hasFaults = faulty, true
	r.add(r.finding(c, row, rule, format, args...))
	return &r.Pop.Findings[len(r.Pop.Findings)-1]
}

// text spells a value in one way, however the sheet has it.
func (c *column) text(value *item) string {
	switch {
	case value.state != filled || c.Kind == layout.Text:
		return value.text
	case c.Kind == layout.Date:
		return spellDate(value)
	case c.Kind == layout.Boolean:
		return strconv.FormatBool(value.number != 0)
	}
	return strconv.FormatFloat(value.number, 'f', -1, 64)
}

// readCells reads the columns that the tables have. Dates and numbers that can be read in two ways
// wait until all the others have shown which is meant.
func (r *reader) readCells() {
	var undecided []*evidence
	for _, s := range r.sheets {
		if s.table != nil {
			r.findRows(s)
		}
		shifted := r.shiftedRows(s)
		for _, planned := range s.Columns {
			if c := r.columns[planned]; c.Formula == nil {
				undecided = append(undecided, r.readColumn(c, shifted))
			}
		}
	}
	r.decide(undecided)
}

var errorValue = memo.Regexp(`^(?:#(?:N/?[AVBD]|DIV/0!|[A-ZÀ-Ý¡¿_]{3,}[!?]|GETTING_DATA|#{2,})|Err:\d{3})$`)

var shortened = memo.Regexp(`^\d[.,]\d+E\+\d\d$`)

func (r *reader) readColumn(c *column, shifted map[int32]bool) *evidence {
	seen, t := &evidence{column: c}, c.sheet.table
	c.items = make([]item, 0, len(c.sheet.rows))
	for i, at := range c.sheet.rows {
		row, text, stored := int32(i), "", table.Stored{}
		if c.position >= 0 {
			text, stored = table.Clean(t.Text(at, c.position)), t.Stored(at, c.position)
		}
		values := c.append(text)
		switch {
		case r.stopped(i):
		case text == "" && c.FillDown && i > 0:
			c.repeats = append(c.repeats, row)
		case shifted[row] && c.position > 0:
			values[0].state, c.hasFaults = faulty, true
		case stored.Uncalculated:
			r.reject(c, row, &values[0], diag.TypeMismatch, "is a formula whose value was not saved; open the workbook in a spreadsheet program, and save it again")
		case text != "" && (text[0] == '#' || text[0] == 'E') && errorValue().MatchString(text):
			r.reject(c, row, &values[0], diag.TypeMismatch, "holds the error %s in place of a value", text)
		case c.Kind == layout.Text && len(text) > 3 && text[len(text)-3] == '+' && shortened().MatchString(text):
			r.reject(c, row, &values[0], diag.TypeMismatch, "is %s, a long number whose digits the spreadsheet has dropped; format the column as text, and enter it again", text)
		default:
			for k := range values {
				r.readItem(c, row, len(c.items)-len(values)+k, stored, seen)
			}
		}
	}
	if c.Split != "" {
		c.starts = append(c.starts, int32(len(c.items)))
	}
	return seen
}

// append adds the values of a cell, and returns them.
func (c *column) append(text string) []item {
	first := len(c.items)
	if c.Split == "" {
		c.items = append(c.items, item{text: text})
		return c.items[first:]
	}
	c.starts = append(c.starts, int32(first))
	for part := range strings.SplitSeq(text, c.Split) {
		if part = strings.TrimSpace(part); part != "" {
			c.items = append(c.items, item{text: part})
		}
	}
	if len(c.items) == first {
		c.items = append(c.items, item{})
	}
	return c.items[first:]
}

var booleans = map[string]float64{
	"true": 1, "yes": 1, "y": 1, "x": 1, "1": 1, "wahr": 1, "ja": 1, "vrai": 1, "oui": 1,
	"false": 0, "no": 0, "n": 0, "0": 0, "falsch": 0, "nein": 0, "faux": 0, "non": 0,
}

func (r *reader) readItem(c *column, row int32, index int, stored table.Stored, seen *evidence) {
	value := &c.items[index]
	if value.text == "" {
		if c.Required || slices.Contains(c.sheet.Key, c.Column) {
			r.rejectEmpty(c, row, value)
		}
		return
	}
	value.state = filled
	if c.Values != nil {
		meant, known := c.Values[table.Fold(value.text)]
		if !known {
			r.reject(c, row, value, diag.Enumeration, "is %s, but takes %s%s", source.Quote(value.text), listed(c.Choices), didYouMean(value.text, c.Choices))
			return
		}
		if value.text, stored = meant, (table.Stored{}); meant == "" {
			value.state = empty
			return
		}
	}
	if c.Case != nil {
		value.text = c.Case(value.text)
	}
	switch c.Kind {
	case layout.Boolean:
		var known bool
		if value.number, known = booleans[table.Fold(value.text)]; !known {
			r.reject(c, row, value, diag.TypeMismatch, "is %s, but takes yes or no", source.Quote(value.text))
		}
	case layout.Number, layout.Date:
		r.readTwoWays(c, row, index, stored, seen)
	}
}

func (r *reader) rejectEmpty(c *column, row int32, value *item) {
	r.reject(c, row, value, diag.MissingAttribute, "is empty, but this row needs a value there")
}

// complete computes a column, and finds the rows that its cells refer to.
func (r *reader) complete(c *column) {
	if c.completed {
		return
	}
	c.completed = true
	if c.Formula != nil {
		r.compute(c)
	}
	if c.Refers != nil {
		r.resolve(c)
	}
	for _, row := range c.repeats {
		if c.items[row] = c.items[row-1]; c.items[row].state == faulty && c.guesses != nil {
			c.guesses[&c.items[row]] = c.guesses[&c.items[row-1]]
		}
	}
}

func (r *reader) compute(c *column) {
	inputs, texts := make([]*column, len(c.Inputs)), make([]string, len(c.Inputs))
	for i, input := range c.Inputs {
		inputs[i] = r.columns[input]
		r.complete(inputs[i])
	}
	formula, seen := c.Formula(r.ctx), &evidence{column: c}
	for row := range int32(len(c.sheet.rows)) {
		blocked := r.stopped(int(row))
		for i, input := range inputs {
			var parts []string
			for _, value := range input.all(row) {
				parts, blocked = append(parts, input.text(&value)), blocked || value.state == faulty
			}
			texts[i] = strings.Join(parts, input.Split)
		}
		if blocked {
			c.append("")[0].state, c.hasFaults = faulty, true
			continue
		}
		text, err := formula(texts)
		values := c.append(text)
		// What cannot be computed from an empty cell is empty too.
		if err != nil && !slices.Contains(texts, "") {
			r.reject(c, row, &values[0], diag.TypeMismatch, "cannot be computed for this row: %v", err)
			continue
		}
		number, notNumber := strconv.ParseFloat(text, 64)
		for k := range values {
			r.readItem(c, row, len(c.items)-len(values)+k, table.Stored{Number: number, IsNumber: notNumber == nil && c.Kind == layout.Number}, seen)
		}
	}
	if c.Split != "" {
		c.starts = append(c.starts, int32(len(c.items)))
	}
	r.decide([]*evidence{seen})
}

// faultyCell is a value that a finding at a position covers.
func faultyCell(pos uint32) population.Cell {
	return population.NewCell(population.Absent, pos, 0).AsFaulty()
}
