package convert

import (
	"slices"

	"github.com/steplint/steplint/internal/population"
)

// The entities of the records that start every Part 21 header.
const (
	fileDescription = "file_description"
	fileName        = "file_name"
	fileSchema      = "file_schema"
)

// blankRecord is what Part 21 gets for data that has no such record. It has no time stamp, so
// that the output is the same on every run.
func (c *Conversion) blankRecord(entity string) string {
	switch {
	case entity == fileName:
		return "FILE_NAME('','',(''),(''),'','','')"
	case len(c.envelope.Sections) > 0:
		return "FILE_DESCRIPTION((''),'3;1')" // the first level that has named sections
	}
	return "FILE_DESCRIPTION((''),'2;1')"
}

func (c *Conversion) entityOfRecord(id population.ID) string {
	return c.pop.Header.ShapeOf(id).Leaves[0].Key
}

// orderHeader leaves out FILE_SCHEMA, whose names the envelope holds.
func (c *Conversion) orderHeader() {
	header := c.pop.Header
	if header == nil {
		return
	}
	declared := header.Files[0].Format != population.Part21
	for i, record := range header.Instances {
		switch id := population.ID(i); {
		case c.entityOfRecord(id) != fileSchema:
			c.header = append(c.header, id)
		case declared:
			c.refuse(header.Place(record.Pos), "the schemas are declared a second time here")
		default:
			declared = true
		}
	}
	rank := func(id population.ID) int {
		return -slices.Index([]string{fileName, fileDescription}, c.entityOfRecord(id))
	}
	slices.SortStableFunc(c.header, func(a, b population.ID) int { return rank(a) - rank(b) })
}

// headerIsBlank reports whether Part 21 would get the same header from data that has none.
func (c *Conversion) headerIsBlank() bool {
	trial := *c // its refusals do not count
	trial.to, trial.refusal = population.Part21, Refusal{}
	if len(c.header) != 2 {
		return len(c.header) == 0
	}
	for i, entity := range []string{fileDescription, fileName} {
		text := sink{}
		(part21Writer{trial.newWriter(&text, c.pop.Header)}).record(c.header[i])
		if string(text.out) != c.blankRecord(entity) {
			return false
		}
	}
	return true
}
