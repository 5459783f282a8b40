// Package population stores instances in flat arrays, whatever format they were read from.
//
// A loader fills a Population, package binder gives its values their types, and from then on
// it is read-only and safe for concurrent use.
package population

import (
	"slices"
	"sort"
	"strconv"
	"strings"
	"sync"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

// ID is an index into Population.Instances.
type ID = uint32

// ShapeID is an index into Population.Shapes. Zero means that the entity is not known.
type ShapeID uint16

// File is one of the files that a population was read from.
type File struct {
	*source.File
	Format   Format
	Decoding source.Decoding
	// Base is where the file's text starts in Population.Text.
	Base uint32
	// Declaration is where the file names its schemas, or else its start.
	Declaration source.Span
	// End returns where the value or instance name that starts at an offset of this file ends.
	// It is asked only for findings, so cells need not store it.
	End func(start uint32) uint32
}

// State holds flags about an instance.
type State uint8

// The flags.
const (
	// Unreadable instances have no cells; a finding says why.
	Unreadable State = 1 << iota
	// Elsewhere marks a name for an instance of another file.
	Elsewhere
	// UserDefined instances are outside the schema by design.
	UserDefined
	// Ambiguous instances share their name with another.
	Ambiguous
	// Inline instances are written in place; their name is made up.
	Inline
	doubted
)

// Instance is one entity instance.
type Instance struct {
	// Pos is the offset in Population.Text of the instance's name.
	Pos uint32
	// First indexes Population.Cells, where the instance has one cell for each slot of its shape.
	First uint32
	Shape ShapeID
	State State
}

// Mention is a reference that was seen in something faulty, and is therefore in no slot.
type Mention struct {
	// User is diag.NoInstance if the reference is in no known instance.
	User ID
	// Cell is a Reference, Number or Link.
	Cell Cell
}

// Population is the instances of one file, or of a group of files in any formats.
type Population struct {
	Model *schema.Model
	// Edition is the catalogue's id of Model, if it has one.
	Edition string
	Files   []*File
	// Text is the files' texts, one after another with a byte between.
	Text      string
	Instances []Instance
	Cells     []Cell
	Shapes    []*schema.Shape
	// Names holds each instance's name where the format has no numbers, and ByName finds them.
	Names  []string
	ByName map[string]ID

	Mentions     []Mention
	Suppressions []Suppression
	// Findings holds what reading and binding found.
	Findings []diag.Finding
	// Header is the Part 21 header, as a population of its own schema.
	Header *Population
	// Stated is filled by binding.
	Stated []Stated
	// Miscounts may show that the data follows another edition.
	Miscounts []Miscount
	Envelope  Envelope
	// Flawed is set by binding if any cell is faulty or any instance unreadable.
	Flawed bool
	// Abandoned is set when one finding explains the whole input, so that no rule should run.
	Abandoned bool
	// Truncated is set when a finding says that the text ends early, so that any instance may be missing.
	Truncated bool

	mutex     sync.Mutex
	strings   []string
	shapeIDs  map[*schema.Shape]ShapeID
	numbers   numberIndex
	mentioned map[ID][]ID
	doubts    map[ID][]ID
	obscured  map[string]bool
	// meant holds the entities that instances without a shape seem to be of.
	meant []*schema.Entity

	usesOnce, membersOnce, causesOnce sync.Once
	causeIndex                        causeIndex
	uses                              useIndex
	members                           [][]ID
	extents                           memo.Map[*schema.Entity, []ID]
}

// New returns an empty population over files, and sets their Base.
func New(model *schema.Model, files ...*File) *Population {
	texts, base := make([]string, len(files)), 0
	for i, file := range files {
		texts[i], file.Base = file.Text, uint32(base)
		base += len(file.Text) + 1
	}
	return &Population{
		Model: model, Files: files, Text: strings.Join(texts, "\n"),
		Shapes: []*schema.Shape{nil}, shapeIDs: map[*schema.Shape]ShapeID{},
	}
}

// Sibling returns an empty population of another model over the same files. The text of any cell
// of p can be read through it.
func (p *Population) Sibling(model *schema.Model) *Population {
	return &Population{
		Model: model, Files: p.Files, Text: p.Text, Truncated: p.Truncated, strings: slices.Clip(p.strings),
		Shapes: []*schema.Shape{nil}, shapeIDs: map[*schema.Shape]ShapeID{},
	}
}

// AddShape numbers a shape. Loaders may call it concurrently.
func (p *Population) AddShape(shape *schema.Shape) (ShapeID, error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if id, known := p.shapeIDs[shape]; known {
		return id, nil
	}
	if len(p.Shapes) > schema.MaxShapes {
		return 0, schema.ErrTooManyShapes
	}
	p.shapeIDs[shape], p.Shapes = ShapeID(len(p.Shapes)), append(p.Shapes, shape)
	return p.shapeIDs[shape], nil
}

// TextCell makes a cell for text that the source does not hold verbatim. Loaders may call it
// concurrently, as long as none calls TextOf meanwhile.
func (p *Population) TextCell(kind Kind, pos uint32, text string) Cell {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.strings = append(p.strings, text)
	return NewCell(kind, pos, uint64(len(p.strings)-1)<<32|tableBit)
}

// TextOf returns the text of a String, Binary, Word, Plain or Link.
func (p *Population) TextOf(c Cell) string {
	start, length := c.Data>>32, uint64(uint32(c.Data))
	if length == tableBit {
		return p.strings[start]
	}
	return p.Text[start : start+length]
}

// Elements returns the cells of an Aggregate.
func (p *Population) Elements(c Cell) []Cell { return p.Cells[c.First():][:c.Len()] }

// Inner returns the cell that a Typed wraps.
func (p *Population) Inner(c Cell) *Cell { return &p.Cells[c.Data] }

// ShapeOf returns the instance's shape, or nil if its entity is not known.
func (p *Population) ShapeOf(id ID) *schema.Shape { return p.Shapes[p.Instances[id].Shape] }

// Readable reports whether the instance has a shape and cells.
func (i *Instance) Readable() bool { return i.Shape != 0 && i.State&Unreadable == 0 }

// Slots returns the instance's cells, which is none unless it is Readable.
func (p *Population) Slots(id ID) []Cell {
	instance := &p.Instances[id]
	if !instance.Readable() {
		return nil
	}
	return p.Cells[instance.First:][:len(p.Shapes[instance.Shape].Slots)]
}

// Name returns the instance's name as findings give it.
func (p *Population) Name(id ID) string {
	if p.Names != nil {
		return p.Names[id]
	}
	return "#" + strconv.FormatUint(p.Number(id), 10)
}

// Count is the number of instances that the files themselves hold.
func (p *Population) Count() int {
	count := 0
	for i := range p.Instances {
		if p.Instances[i].State&Elsewhere == 0 {
			count++
		}
	}
	return count
}

// FileAt returns the file that holds an offset of Text.
func (p *Population) FileAt(pos uint32) *File {
	return p.Files[sort.Search(len(p.Files), func(i int) bool { return p.Files[i].Base > pos })-1]
}

// FileWith returns the file that a place of the data is in.
func (p *Population) FileWith(at source.Place) *File {
	return p.Files[slices.IndexFunc(p.Files, func(f *File) bool { return f.File == at.File })]
}

// Place returns the extent of the value or instance name that starts at an offset of Text.
func (p *Population) Place(pos uint32) source.Place {
	file := p.FileAt(pos)
	start := pos - file.Base
	return source.Place{File: file.File, Span: source.Span{Start: start, End: file.End(start)}}
}

// Declaration is where findings about the whole population go.
func (p *Population) Declaration() source.Place {
	return source.Place{File: p.Files[0].File, Span: p.Files[0].Declaration}
}

// Finding makes a finding about an instance, at an offset of Text.
func (p *Population) Finding(rule string, id ID, pos uint32, format string, args ...any) diag.Finding {
	finding := diag.At(rule, p.Place(pos), format, args...)
	finding.Instance = id
	return finding
}
