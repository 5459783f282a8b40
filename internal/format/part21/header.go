package part21

import (
	_ "embed"
	"slices"
	"strings"
	"sync"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

const (
	startOfFile   = "ISO-10303-21"
	endOfFile     = "END-ISO-10303-21"
	headerSection = "HEADER"
	dataSection   = "DATA"
	endSection    = "ENDSEC"
)

//go:embed header.exp
var headerSchema string

// HeaderModel returns the schema of a header's records.
var HeaderModel = sync.OnceValue(func() *schema.Model {
	parsed, err := express.Parse(source.NewFile("builtin:header_section_schema.exp", headerSchema))
	if err != nil {
		panic(err)
	}
	model, _ := schema.Compile(parsed, nil) // it imports nothing, so there is no look-up to fail
	return model
})

// Header is the start of a file, up to its first section of instances.
type Header struct {
	// Population holds the header's records. Its findings are all about the header.
	Population *population.Population
	// Schemas are the names in FILE_SCHEMA, as written.
	Schemas []string

	// frame holds findings about the keywords around the header.
	frame      []diag.Finding
	deviations population.Deviations
	comments   []source.Span
	end        int
}

// ReadHeader reads as much as is needed to choose a schema, and sets the file's Declaration.
func ReadHeader(file *population.File) *Header {
	h := &Header{Population: population.New(HeaderModel(), file)}
	r := newReader(h.Population, 0)
	r.peek()
	file.Declaration = r.pop.Place(uint32(r.at)).Span
	if r.sectionKeyword(startOfFile) == "" || !r.accept(';') {
		h.frame = append(h.frame, diag.At(diag.Syntax, r.place(file.Declaration), "a Part 21 file starts with %q", startOfFile+";"))
		r.at = skipToHeader(r.text, r.at)
	}
	r.failure = nil
	if r.sectionKeyword(headerSection) == "" || !r.accept(';') {
		r.report(diag.Header, diag.NoInstance, r.pop.Place(uint32(r.at)).Span, `expected "HEADER;"`)
	}
	r.headerRecords()
	h.end, h.deviations, h.comments = r.at, r.deviations, r.suppressions

	pop := h.Population
	pop.Instances, pop.Cells, pop.Findings = r.instances, r.cells, r.findings
	pop.Names = make([]string, len(pop.Instances))
	for id, instance := range pop.Instances {
		pop.Names[id] = r.text[instance.Pos:tokenEnd(r.text, int(instance.Pos))]
	}
	var unknown population.UnknownEntities
	for _, name := range r.unknown {
		pop.Findings = append(pop.Findings, unknown.Finding(pop, name.instance, name.written, r.place(name.span)))
	}
	h.readSchemaNames(file)
	h.checkOrder(file)
	return h
}

// skipToHeader passes whatever stands before the header, such as a mail's first lines.
func skipToHeader(text string, at int) int {
	if offset := strings.Index(text[at:min(at+64<<10, len(text))], headerSection+";"); offset >= 0 {
		return at + offset
	}
	return at
}

func (r *reader) headerRecords() {
	for {
		c := r.peek()
		start := r.at
		r.failure = nil
		if r.sectionKeyword(endSection) != "" {
			if !r.accept(';') {
				r.report(diag.Header, diag.NoInstance, source.SpanOf(start, start+len(endSection)), `ENDSEC does not end with ";"`)
			}
			r.failure = nil
			return
		}
		if c == '#' || start == len(r.text) || r.sectionKeyword(dataSection, endOfFile) != "" {
			r.at = start
			r.report(diag.Header, diag.NoInstance, r.pop.Place(uint32(start)).Span, `the header does not end with "ENDSEC;"`)
			return
		}
		r.record(start, 0)
	}
}

// readSchemaNames goes by the text, so that a faulty FILE_SCHEMA still chooses the schema.
func (h *Header) readSchemaNames(file *population.File) {
	pop := h.Population
	id := slices.IndexFunc(pop.Names, func(name string) bool { return strings.EqualFold(name, "FILE_SCHEMA") })
	for i := range pop.Instances {
		if shape := pop.ShapeOf(population.ID(i)); id < 0 && shape != nil && shape.Leaves[0].Key == "file_schema" {
			id = i
		}
	}
	if id < 0 {
		return
	}
	start := pop.Instances[id].Pos
	file.Declaration = pop.Place(start).Span
	s := newScanner(file.Text[:h.end], int(start))
	for c := s.peek(); c != ';' && s.at < len(s.text); c = s.peek() {
		from := s.at
		s.at = tokenEnd(s.text, from)
		if c == '\'' && s.at > from+2 {
			if name, _ := decodeString(s.text[from+1 : s.at-1]); strings.TrimSpace(name) != "" {
				h.Schemas = append(h.Schemas, name)
			}
		}
	}
}

func (h *Header) checkOrder(file *population.File) {
	pop := h.Population
	if len(pop.Findings) > 0 {
		return
	}
	required := []string{"file_description", "file_name", "file_schema"}
	for id := range max(len(required), len(pop.Instances)) {
		at, found := source.Place{File: file.File, Span: file.Declaration}, ""
		if id < len(pop.Instances) {
			at = pop.Place(pop.Instances[id].Pos)
			if shape := pop.ShapeOf(population.ID(id)); shape != nil {
				found = shape.Leaves[0].Key
			}
		}
		if id < len(required) && found != required[id] || id >= len(required) && slices.Contains(required, found) {
			pop.Findings = append(pop.Findings, diag.At(diag.Header, at, "a header starts with FILE_DESCRIPTION, FILE_NAME and FILE_SCHEMA, once each and in that order"))
			return
		}
	}
}

// Recognised reports whether anything in the text looks like Part 21.
func (h *Header) Recognised() bool {
	text := h.Population.Text
	return len(h.frame) == 0 || len(h.Schemas) > 0 || h.end < len(text) && strings.Contains(text[h.end:], "#")
}
