package sheet

import (
	"fmt"
	"math"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/format/sheet/layout"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/table"
)

// A date is written with the day or the month first, and a number with a decimal point or comma.
// Each cell is read both ways. One that can be read in only one way shows which its column has.

// style is a manner of writing that has one convention: a kind of column, and a mark that tells
// where it comes from, which is the separator in a date, or that of the CSV file for a number.
type style struct {
	kind layout.Kind
	mark byte
}

// ways is a set of the two conventions.
type ways [2]bool

// evidence is what the cells of one column have shown.
type evidence struct {
	column *column
	shown  map[style]ways
	open   []openCell
	// contradicted is set once a date has had its finding for going against the others.
	contradicted bool
}

// openCell has two readings that differ.
type openCell struct {
	row      int32
	index    int
	readings [2]item
	style    style
	// usual is set if the first reading is taken where no cell shows anything.
	usual bool
}

func (r *reader) readings(c *column, text string) (readings [2]item, manner style, usual bool) {
	if c.Kind == layout.Date {
		readings, mark := readDate(text, int32(r.plan.Zone))
		return readings, style{c.Kind, mark}, mark == '.'
	}
	// Where the comma is the decimal mark, it is not the separator too.
	separator := c.sheet.table.Separator
	return [2]item{readNumber(text, ".", ","), readNumber(text, ",", ".")}, style{c.Kind, separator}, separator == ',' && !strings.Contains(text, ",")
}

func (r *reader) readTwoWays(c *column, row int32, index int, stored table.Stored, seen *evidence) {
	value, text, setting := &c.items[index], c.items[index].text, r.plan.Decimal
	if c.Kind == layout.Date {
		setting = r.plan.Dates
	}
	switch {
	case stored.IsNumber && c.Kind == layout.Number:
		r.accept(c, row, value, item{number: stored.Number})
		return
	case stored.IsNumber && stored.Number >= firstSerial && stored.Number < lastSerial:
		if date, isDate := table.SerialDate(stored.Number, c.sheet.table.From1904); isDate {
			text = date
		}
	}
	readings, manner, usual := r.readings(c, text)
	can := ways{readings[0].state == filled, readings[1].state == filled}
	switch {
	case setting != layout.Undecided && can[setting]:
		r.accept(c, row, value, readings[setting])
	case setting != layout.Undecided && can[1-setting]:
		r.reject(c, row, value, diag.TypeMismatch, "is %s, but the layout says %q", source.Quote(text), settings[c.Kind][setting])
	case can == ways{}:
		r.reject(c, row, value, diag.TypeMismatch, "is %s, %s", source.Quote(text), whyUnread(c.Kind, text))
	case c.Kind == layout.Date && len(text) > 2 && text[2] == '-' && shortISO().MatchString(text):
		r.reject(c, row, value, diag.TypeMismatch, "is %s, in which the year may be first or last; write it with four digits, or say %q or %q in the layout",
			source.Quote(text), settings[c.Kind][0], settings[c.Kind][1])
	case readings[0] == readings[1]:
		r.accept(c, row, value, readings[0])
	case can == ways{true, true}:
		seen.open = append(seen.open, openCell{row, index, readings, manner, usual})
	case c.Kind == layout.Date && seen.shown[manner][1-can.only()]:
		if value.state, c.hasFaults = faulty, true; !seen.contradicted {
			seen.contradicted = true
			r.reject(c, row, value, diag.TypeMismatch, "is %s, but the dates above it are written %s; write all of a column in one way",
				source.Quote(text), [...]string{"with the day first", "with the month first"}[1-can.only()])
		}
	default:
		seen.add(manner, can)
		r.accept(c, row, value, readings[can.only()])
	}
}

// These are 1927 and 2099 in a spreadsheet's count of days. Another number in a column of dates is rather a year, or digits of a date.
const firstSerial, lastSerial = 10_000, 73_050

var shortISO = memo.Regexp(`^\d\d-(0[1-9]|1[0-2])-([0-2]\d|3[01])\b`)

var settings = map[layout.Kind][2]string{layout.Date: {"dates: day-first", "dates: month-first"}, layout.Number: {"decimal: point", "decimal: comma"}}

// only returns the one convention in the set, or layout.Undecided.
func (w ways) only() int {
	switch {
	case w[0] == w[1]:
		return layout.Undecided
	case w[0]:
		return 0
	}
	return 1
}

func (e *evidence) add(manner style, can ways) {
	if e.shown == nil {
		e.shown = map[style]ways{}
	}
	e.shown[manner] = ways{e.shown[manner][0] || can[0], e.shown[manner][1] || can[1]}
}

func (r *reader) accept(c *column, row int32, value *item, reading item) {
	const exactIntegers = 1 << 53
	value.number, value.target = reading.number, reading.target
	if c.Whole && c.Kind == layout.Number && (reading.number != math.Trunc(reading.number) || math.Abs(reading.number) > exactIntegers) {
		r.reject(c, row, value, diag.TypeMismatch, "is %s, but takes a whole number", source.Quote(value.text))
	}
}

// decide reads the open cells as the others of their column are written, or else as those of all
// columns are. Where that does not tell, the first has the finding for them all.
func (r *reader) decide(columns []*evidence) {
	for _, e := range columns {
		for manner, can := range e.shown {
			r.seen.add(manner, can)
		}
	}
	for _, e := range columns {
		for _, cell := range e.open {
			c, shown := e.column, e.shown[cell.style]
			if shown == (ways{}) {
				shown = r.seen.shown[cell.style]
			}
			switch value := &c.items[cell.index]; {
			case e.contradicted:
				value.state = faulty
			case shown.only() != layout.Undecided:
				r.accept(c, cell.row, value, cell.readings[shown.only()])
			case shown == ways{} && cell.usual:
				r.accept(c, cell.row, value, cell.readings[0])
			case r.ambiguous[c.Kind]:
				value.state, c.hasFaults = faulty, true
			default:
				r.ambiguous[c.Kind] = true
				r.reject(c, cell.row, value, diag.TypeMismatch, "is %s, %s", source.Quote(value.text), ambiguity(c, cell.readings, shown[0]))
			}
		}
	}
}

func ambiguity(c *column, readings [2]item, mixed bool) string {
	first, second, question := c.text(&readings[0]), c.text(&readings[1]), "which is the decimal mark"
	if c.Kind == layout.Date {
		first, second, question = dayAndMonth(&readings[0]), dayAndMonth(&readings[1]), "whether the day or the month comes first"
	}
	others := "no other cell shows"
	if mixed {
		others = "the other cells disagree on"
	}
	return fmt.Sprintf("which may be %s or %s, and %s %s; write %q or %q in the layout, which decides all such cells",
		first, second, others, question, settings[c.Kind][0], settings[c.Kind][1])
}

func whyUnread(kind layout.Kind, text string) string {
	number := readNumber(text, ".", ",")
	switch {
	case kind == layout.Number:
		return "which is not a number; write it with no unit, as in 12.5"
	case number.state == filled && number.number >= firstSerial && number.number < lastSerial:
		return "which is a spreadsheet's count of days; format the column as dates, and save the file again"
	case looksLikeDate(text):
		return "but the calendar or the clock has no such day or time"
	}
	return "which is not a date; write it as in 2024-12-31 or 2024-12-31 08:00"
}
