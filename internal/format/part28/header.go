package part28

import (
	"maps"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/xmlscan"
)

var headerFields = []string{
	"name", "time_stamp", "author", "organization", "preprocessor_version", "originating_system", "authorization", "documentation",
}

// header holds the texts of the header's elements, by name.
type header struct {
	pos    int
	values map[string][]text
}

func (r *reader) readHeader() {
	if r.header == nil {
		r.header = &header{r.scan.Pos, map[string][]text{}}
	}
	// A document and each of its units may have a header.
	earlier := maps.Clone(r.header.values)
	for r.child() {
		name, pos := elementKey(r.scan.Name), r.scan.Pos
		isList := name == "author" || name == "organization" || name == "documentation"
		switch {
		case !slices.Contains(headerFields, name) && r.meaningOf(xmlscan.Local(r.scan.Name)).entities != nil:
			r.scan.Fail(pos, "expected the end of the header, found an instance")
		case !slices.Contains(headerFields, name):
			r.report(diag.Header, pos, "a header has no %s; it takes %s", source.Quote(r.scan.Name), strings.Join(headerFields, ", "))
			r.unkept(pos, "this is no part of a header")
			r.skip(false)
		case earlier[name] != nil && !isList:
			if !slices.EqualFunc(earlier[name], r.headerTexts(), func(a, b text) bool { return a.text == b.text }) {
				r.unkept(pos, "an earlier header has another "+name)
			}
		case !isList && r.header.values[name] != nil:
			r.report(diag.Header, pos, "the header already has a %s", name)
			r.unkept(pos, "a Part 21 header has only one "+name)
			r.skip(false)
		default:
			r.header.values[name] = append(r.header.values[name], r.headerTexts()...)
		}
	}
}

// headerTexts returns an element's text, or that of each element in it, as an author with an address has.
func (r *reader) headerTexts() []text {
	t := r.tag()
	first, _ := r.scan.Peek()
	if first != xmlscan.Start {
		written, _ := r.characters(&t)
		return []text{written}
	}
	var texts []text
	for r.child() {
		if isBareAddress := elementKey(r.scan.Name) == "address" && r.isEmpty(); isBareAddress {
			r.skip(false)
		} else {
			texts = append(texts, r.headerTexts()...)
		}
	}
	return texts
}

// addRecords gives the header the form of Part 21's, in which checking and converting know it.
func (h *header) addRecords(pop *population.Population) {
	h.values["description"], h.values["implementation_level"] = h.values["documentation"], []text{{text: "2;1", pos: h.pos}}
	for _, entity := range []string{"file_description", "file_name"} {
		shape := pop.Model.Shape(pop.Model.Entity(entity))
		var slots []population.Cell
		for _, field := range shape.Slots {
			texts := h.values[field.Key]
			if len(texts) == 0 {
				texts = []text{{pos: h.pos}}
			}
			first := len(pop.Cells)
			for _, t := range texts {
				pop.Cells = append(pop.Cells, pop.TextCell(population.String, uint32(t.pos), t.text))
			}
			cell := pop.Cells[first]
			if field.Type.Base.Element != nil {
				cell = population.AggregateCell(cell.Pos, first, len(texts))
			}
			slots = append(slots, cell)
		}
		id, _ := pop.AddShape(shape) // two are within any limit
		pop.Instances = append(pop.Instances, population.Instance{Pos: uint32(h.pos), First: uint32(len(pop.Cells)), Shape: id})
		pop.Cells, pop.Names = append(pop.Cells, slots...), append(pop.Names, "the header")
	}
}
