package population

import (
	"math"

	"github.com/steplint/steplint/internal/express/schema"
)

// Kind tells what a Cell holds.
type Kind uint8

// The kinds of cell. Loaders write the kinds from Word on, and binding replaces them with the
// others, unless the value is faulty.
const (
	Unset     Kind = iota // $ in Part 21
	Absent                // a key that JSON or YAML leaves out, or null
	Star                  // * in Part 21
	Integer               // Int
	Real                  // Float
	Logical               // Data is False, Unknown or True
	String                // Population.TextOf
	Binary                // Population.TextOf, as the digits 0 and 1
	Item                  // Data is a schema.Item's ID
	Reference             // Target
	Aggregate             // Population.Elements
	Typed                 // Population.Inner, with Type as the data names it, or zero if unknown
	External              // a value in another file

	Word   // an enumeration item or logical by name; Population.TextOf
	Plain  // an unquoted YAML scalar, which takes its attribute's type; Population.TextOf
	Number // a Part 21 reference; Data is the instance's number
	Link   // a reference by name; Population.TextOf
)

// The values of a Logical cell, in their EXPRESS order.
const (
	False uint64 = iota
	Unknown
	True
)

const (
	faultyBit = 1 << 7
	typeShift = 8
	// tableBit marks text that is an index into Population.strings, not a range of the source.
	tableBit = 1 << 31
)

// Cell is one stored value. It holds no pointer, so the collector never scans a population.
type Cell struct {
	head uint32
	// Pos is the value's offset in Population.Text.
	Pos  uint32
	Data uint64
}

// NewCell makes a cell that holds no text and no other cells.
func NewCell(kind Kind, pos uint32, data uint64) Cell { return Cell{uint32(kind), pos, data} }

// RealCell makes a Real.
func RealCell(pos uint32, value float64) Cell { return NewCell(Real, pos, math.Float64bits(value)) }

// AggregateCell makes an Aggregate of count cells, starting at Population.Cells[first].
func AggregateCell(pos uint32, first, count int) Cell {
	return NewCell(Aggregate, pos, uint64(first)<<32|uint64(count))
}

// First returns where an Aggregate's elements start.
func (c Cell) First() int { return int(c.Data >> 32) }

// TypedCell wraps Population.Cells[inner] in the name of a defined type.
func TypedCell(pos uint32, t schema.TypeID, inner int) Cell {
	return Cell{uint32(Typed) | uint32(t)<<typeShift, pos, uint64(inner)}
}

// SourceCell makes a cell whose text is the range of Population.Text that begins at start.
func SourceCell(kind Kind, pos uint32, start, length int) Cell {
	return NewCell(kind, pos, uint64(start)<<32|uint64(length))
}

// Kind returns what the cell holds, whether or not it is faulty.
func (c Cell) Kind() Kind { return Kind(c.head) &^ faultyBit }

// SoundKind is Kind for a sound cell, and equals no Kind constant for a faulty one.
func (c Cell) SoundKind() Kind { return Kind(c.head) }

// Faulty reports whether a finding already covers the value, so that rules must not be blamed for it.
func (c Cell) Faulty() bool { return c.head&faultyBit != 0 }

// AsFaulty returns the cell marked faulty.
func (c Cell) AsFaulty() Cell {
	c.head |= faultyBit
	return c
}

// Type is the declared type that binding found the value to have.
func (c Cell) Type() schema.TypeID { return schema.TypeID(c.head >> typeShift) }

// SetType records the value's declared type.
func (c *Cell) SetType(t schema.TypeID) { c.head = c.head&(1<<typeShift-1) | uint32(t)<<typeShift }

// SetKind changes how the cell's Data is read.
func (c *Cell) SetKind(kind Kind) { c.head = c.head&^(faultyBit-1) | uint32(kind) }

// Int is the value of an Integer.
func (c Cell) Int() int64 { return int64(c.Data) }

// Float is the value of a Real.
func (c Cell) Float() float64 { return math.Float64frombits(c.Data) }

// Target is the instance that a Reference names.
func (c Cell) Target() ID { return ID(c.Data) }

// Len is the number of elements of an Aggregate.
func (c Cell) Len() int { return int(uint32(c.Data)) }
