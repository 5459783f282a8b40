package output

import (
	"slices"

	"github.com/steplint/steplint/internal/population"
)

// The entities of the records that start every Part 21 header.
const (
	FileDescription = "file_description"
	FileName        = "file_name"
	fileSchema      = "file_schema"
)

// Level is the implementation level of a header that the data does not give.
func (c *Conversion) Level() string {
	if len(c.Envelope.Sections) > 0 {
		return "3;1" // the first that has named sections
	}
	return "2;1"
}

// EntityOfRecord returns the lower-case entity of one of the Header's records.
func (c *Conversion) EntityOfRecord(id population.ID) string {
	return c.Pop.Header.ShapeOf(id).Leaves[0].Key
}

// orderHeader leaves out FILE_SCHEMA, whose names the envelope holds.
func (c *Conversion) orderHeader() {
	header := c.Pop.Header
	if header == nil {
		return
	}
	declared := len(header.Instances) == 0 || !header.TraitsOf(0).Positional
	for i, record := range header.Instances {
		switch id := population.ID(i); {
		case header.FileOf(id) != header.FileOf(0) && (header.TraitsOf(id).Standalone || header.TraitsOf(0).Standalone):
			if header.FileOf(id) != header.FileOf(id-1) {
				c.Note(header.Place(record.Pos), "the output has the header of "+header.FileOf(0).Name+", and leaves out this one")
			}
		case c.EntityOfRecord(id) != fileSchema:
			c.Header = append(c.Header, id)
		case declared:
			c.Refuse(header.Place(record.Pos), "the schemas are declared a second time here")
		default:
			declared = true
		}
	}
	rank := func(id population.ID) int {
		return -slices.Index([]string{FileName, FileDescription}, c.EntityOfRecord(id))
	}
	slices.SortStableFunc(c.Header, func(a, b population.ID) int { return rank(a) - rank(b) })
}

// HeaderIsBlank reports whether Part 21 would get the same header from data that has none.
func (c *Conversion) HeaderIsBlank() bool {
	if len(c.Header) != 2 {
		return len(c.Header) == 0
	}
	header := c.Pop.Header
	for i, entity := range []string{FileDescription, FileName} {
		if c.EntityOfRecord(c.Header[i]) != entity {
			return false
		}
		for slot, cell := range header.Slots(c.Header[i]) {
			blank := ""
			if header.ShapeOf(c.Header[i]).Slots[slot].Key == "implementation_level" {
				blank = c.Level()
			}
			if cell.SoundKind() == population.Aggregate && cell.Len() == 1 {
				cell = header.Elements(cell)[0]
			}
			if cell.SoundKind() != population.String || header.TextOf(cell) != blank {
				return false
			}
		}
	}
	return true
}
