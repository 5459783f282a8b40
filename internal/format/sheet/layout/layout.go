// Package layout reads layouts, which say what instances the rows of spreadsheets make, and checks
// them against a schema. Every fault is a *source.Error.
package layout

import (
	"context"
	"slices"

	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// Plan is a layout whose names all stand for parts of one schema.
type Plan struct {
	// Dates and Decimal are 0 for day-first and point, 1 for month-first and comma, and otherwise Undecided.
	Dates, Decimal int
	// Zone is how many minutes a time with no zone of its own is ahead of UTC.
	Zone   int
	Sheets []*Sheet
	// Constants are the instances that belong to no row.
	Constants []*Instance
}

// Undecided leaves a convention to what the cells show.
const Undecided = -1

// Sheet is a tab of a workbook, or a CSV file.
type Sheet struct {
	// Names starts with the layout's own name for it.
	Names    []string
	Place    source.Place
	Optional bool
	Columns  []*Column
	Key      []*Column
	// Instances are those that have a name. The first stands for the row.
	Instances []*Instance
}

// Kind is what a column's cells hold.
type Kind uint8

// The kinds of column.
const (
	Text Kind = iota
	Number
	Date
	Boolean
)

var kindNames = []string{Text: "text", Number: "number", Date: "date", Boolean: "boolean"}

// Column is a column of a sheet, or one that is computed from others.
type Column struct {
	// Titles starts with the layout's own title for it.
	Titles []string
	Place  source.Place
	Sheet  *Sheet
	Kind   Kind
	// Whole is set if an attribute takes the numbers as integers.
	Whole  bool
	Refers *Sheet
	// Required forbids empty cells, and Optional lets the sheet lack the column.
	Required, Optional bool
	FillDown           bool
	// Split divides a cell into several values.
	Split string
	// Case, if set, changes the letters of each value.
	Case func(string) string
	// Values, if set, gives the value for each text that a cell may hold, folded by table.Fold.
	Values map[string]string
	// Choices are those texts as the layout spells them.
	Choices []string
	Formula Formula
	Inputs  []*Column

	// declared is set if the layout states the Kind, and otherwise the column's uses decide it.
	declared bool
}

// Title is what messages call the column.
func (c *Column) Title() string { return c.Titles[0] }

// Formula returns a function, for one goroutine, from the texts of a column's Inputs to its own.
type Formula func(context.Context) func(inputs []string) (string, error)

// Instance says how rows make instances of one entity.
type Instance struct {
	// Name is its path in the layout, such as "started.assigned_date".
	Name  string
	Place source.Place
	// Sheet is nil for a constant.
	Sheet *Sheet
	Shape *schema.Shape
	// Slots holds a value for each slot of the Shape, or nil.
	Slots []Value
	// Inline is set for one that is written in place. It is left out if all its Reads are empty.
	Inline bool
	// Reads are the columns of its own sheet that its values use.
	Reads []*Column
	// It is made only if all cells of If are filled, and none of Unless.
	If, Unless []*Column
	// Rows that agree in the columns of Per make one instance together.
	Per []*Column
	// Shared instances are made once for each set of values.
	Shared bool
	// With Unwrap, a list of one element stands for the instance, unless a cell of Wrapped is filled.
	Unwrap  *Collection
	Wrapped []*Column
}

// Value is one of the types below.
type Value interface{ isValue() }

// Literal is a value that the layout gives. A String or a Word has its Text, and any other its Cell.
type Literal struct {
	Cell population.Cell
	Text string
}

// CellValue is a cell, or a part of the date in it, as a value of some kind.
type CellValue struct {
	Column *Column
	Part   DatePart
	As     population.Kind
}

// Joined is the text of its parts, which are each a *Literal or a *CellValue.
type Joined struct {
	Parts []Value
	As    population.Kind
}

// Reference is an instance of the same row, or of the row that the cell of Via refers to.
type Reference struct {
	Instance *Instance
	Via      *Column
}

// List leaves out the elements that are empty.
type List struct{ Elements []Value }

// Each has an element for each of the values in a cell that is split.
type Each struct {
	Column  *Column
	Element Value
}

// Collection lists an instance of several rows: those whose cell of Via refers to this row, or else
// those that agree with this one in Per.
type Collection struct {
	Instance   *Instance
	Via        *Column
	Per, Order []*Column
	// Least is how many elements the attribute needs.
	Least int
}

// Typed names the type of a value.
type Typed struct {
	Type  *schema.Type
	Value Value
}

func (*Literal) isValue()    {}
func (*CellValue) isValue()  {}
func (*Joined) isValue()     {}
func (*Reference) isValue()  {}
func (*List) isValue()       {}
func (*Each) isValue()       {}
func (*Collection) isValue() {}
func (*Typed) isValue()      {}

// DatePart is a part of a date and time. The zero value is the whole cell.
type DatePart uint8

// The parts. ZoneSense is "ahead", "behind" or "exact", as ISO 10303-41 has it.
const (
	Whole DatePart = iota
	Year
	Month
	Day
	Hour
	Minute
	Second
	ZoneHours
	ZoneMinutes
	ZoneSense
)

var partNames = []string{"", "year", "month", "day", "hour", "minute", "second", "zone_hours", "zone_minutes", "zone_sense"}

func appendNew[T comparable](list []T, more ...T) []T {
	for _, element := range more {
		if !slices.Contains(list, element) {
			list = append(list, element)
		}
	}
	return list
}
