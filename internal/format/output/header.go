package output

import (
	"slices"

	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format"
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
	c.sortHeader()
}

func (c *Conversion) sortHeader() {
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
			if cell.SoundKind() == population.Aggregate && cell.Len() == 1 {
				cell = header.Elements(cell)[0]
			}
			if cell.SoundKind() != population.String || header.TextOf(cell) != c.blank(header.ShapeOf(c.Header[i]).Slots[slot]) {
				return false
			}
		}
	}
	return true
}

// HeaderFields are the parts of a header that a user can set. An empty one stays as the data has it.
type HeaderFields struct {
	Author, Organization, Description string
	// Date is a date and time in the extended form of ISO 8601.
	Date string
}

func (c *Conversion) setHeader() {
	fields := c.Options.Header
	c.setField(FileDescription, "description", fields.Description)
	c.setField(FileName, "time_stamp", fields.Date)
	c.setField(FileName, "author", fields.Author)
	c.setField(FileName, "organization", fields.Organization)
}

func (c *Conversion) setField(entity, attribute, text string) {
	if text == "" {
		return
	}
	id := c.record(entity)
	header := c.Pop.Header
	field := header.ShapeOf(id).FieldNamed(header.Model.AttributeName(attribute))
	cell := textIn(header, field, text)
	header.Slots(id)[field.Slot] = cell
}

// record returns the first of the Header's records of an entity, which it adds as a blank one if there is none.
func (c *Conversion) record(entity string) population.ID {
	if at := slices.IndexFunc(c.Header, func(id population.ID) bool { return c.EntityOfRecord(id) == entity }); at >= 0 {
		return c.Header[at]
	}
	if c.Pop.Header == nil {
		c.Pop.Header = c.Pop.Sibling(format.HeaderModel())
	}
	header := c.Pop.Header
	shape := header.Model.Shape(header.Model.Entity(entity))
	var slots []population.Cell
	for _, field := range shape.Slots {
		slots = append(slots, textIn(header, field, c.blank(field)))
	}
	id := population.ID(len(header.Instances))
	shapeID, _ := header.AddShape(shape) // one more is within any limit
	header.Instances = append(header.Instances, population.Instance{First: uint32(len(header.Cells)), Shape: shapeID})
	header.Cells, header.Names, c.Header = append(header.Cells, slots...), append(header.Names, entity), append(c.Header, id)
	c.sortHeader()
	return id
}

// textIn makes the value of a header's field, which is a text or a list of them.
func textIn(header *population.Population, field *schema.Field, text string) population.Cell {
	cell := header.TextCell(population.String, 0, text)
	if field.Type.Base.Element == nil {
		return cell
	}
	header.Cells = append(header.Cells, cell)
	return population.AggregateCell(0, len(header.Cells)-1, 1)
}

// blank is the text of a field in a header that the data does not give.
func (c *Conversion) blank(field *schema.Field) string {
	if field.Key == "implementation_level" {
		return c.Level()
	}
	return ""
}
