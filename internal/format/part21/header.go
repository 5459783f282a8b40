package part21

import (
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/format"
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

// Header is the start of a file, up to its first section of instances.
type Header struct {
	// Population holds the header's records. Its findings are faults against the header's schema.
	Population *population.Population
	// Schemas are the names in FILE_SCHEMA, as written.
	Schemas []string
	// SchemasGuessed is set when FILE_SCHEMA has a grammar error, so that Schemas may be wrong.
	SchemasGuessed bool
	// Syntax holds the grammar errors, which Read adds to the data's findings.
	Syntax []diag.Finding
	// CutShort is set when the text ends inside the header.
	CutShort bool

	// opened is set when the text starts as the standard demands.
	opened     bool
	deviations population.Deviations
	// beyondASCII is that of the header's reader.
	beyondASCII population.Deviations
	comments    []source.Span
	end         int
}

// ReadHeader reads as much as is needed to choose a schema, and sets the file's Declaration.
func ReadHeader(file *population.File) *Header {
	h := &Header{Population: population.New(format.HeaderModel(), file)}
	r := newReader(h.Population, 0)
	r.peek()
	file.Declaration = r.pop.Place(uint32(r.at)).Span
	h.opened = r.sectionKeyword(startOfFile) != "" && r.accept(';')
	if !h.opened {
		r.report(diag.Syntax, diag.NoInstance, file.Declaration, "a Part 21 file starts with %q", startOfFile+";")
		r.at = skipToHeader(r.text, r.at)
	}
	r.failure = nil
	h.CutShort = !r.headerRecords(r.headerKeyword()) && r.at == len(r.text)
	h.end, h.deviations, h.comments = r.at, r.deviations, r.suppressions

	h.beyondASCII = r.beyondASCII
	pop := h.Population
	pop.Instances, pop.Cells = r.instances, r.cells
	for _, finding := range append(r.findings, r.habits.findings()...) {
		if finding.Rule == diag.Syntax {
			finding.Instance = diag.NoInstance // the data numbers its instances anew
			h.Syntax = append(h.Syntax, finding)
		} else {
			pop.Findings = append(pop.Findings, finding)
		}
	}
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

// frameKeyword is sectionKeyword, but does not join a word that lacks its ";" to the next line.
func (r *reader) frameKeyword(word string) bool {
	if r.sectionKeyword(word) != "" {
		return true
	}
	end := runEnd(r.text, r.at, sectionBytes)
	if !strings.EqualFold(r.text[r.at:end], word) {
		return false
	}
	r.at = end
	return true
}

// headerKeyword passes "HEADER;" or a misspelling of it, and reports whether it was sound.
func (r *reader) headerKeyword() bool {
	if r.frameKeyword(headerSection) && r.accept(';') {
		return true
	}
	if len(r.findings) == 0 {
		r.report(diag.Syntax, diag.NoInstance, r.pop.Place(uint32(r.at)).Span, `expected "HEADER;"`)
	}
	if end := runEnd(r.text, r.at, sectionBytes); strings.HasPrefix(r.text[end:], ";") && !startsStatement(r.text, r.at) {
		r.at = end + 1
	}
	return false
}

// headerRecords reports whether it came to ENDSEC. After a statement that is not sound, the lack
// of that is likely the same mistake.
func (r *reader) headerRecords(sound bool) bool {
	for {
		c := r.peek()
		start := r.at
		r.failure = nil
		if r.frameKeyword(endSection) {
			if !r.accept(';') {
				r.report(diag.Syntax, diag.NoInstance, source.SpanOf(start, start+len(endSection)), `ENDSEC does not end with ";"`)
			}
			r.failure = nil
			return true
		}
		if c == '#' || start == len(r.text) || r.sectionKeyword(dataSection, endOfFile) != "" {
			r.at = start
			if sound {
				r.report(diag.Syntax, diag.NoInstance, r.pop.Place(uint32(start)).Span, `the header does not end with "ENDSEC;"`)
			}
			return false
		}
		skips := len(r.skipped)
		r.record(start)
		sound = len(r.skipped) == skips
	}
}

var schemaWord = memo.Regexp(`\([\s('"‘’“”]*([A-Za-z]\w*)`)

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
	h.SchemasGuessed = slices.ContainsFunc(h.Syntax, func(f diag.Finding) bool { return f.Place.Span.Start >= start && int(f.Place.Span.Start) <= s.at })
	if word := schemaWord().FindStringSubmatch(file.Text[start:s.at]); word != nil && h.SchemasGuessed && len(h.Schemas) == 0 {
		h.Schemas = word[1:] // its apostrophes are missing, or are other quotes
	}
}

func (h *Header) checkOrder(file *population.File) {
	pop := h.Population
	// A grammar error may have hidden a record, unless it is only about the first line.
	onlyFirstLine := !h.opened && len(h.Syntax) == 1 && len(pop.Instances) > 0
	if len(pop.Findings) > 0 || len(h.Syntax) > 0 && !onlyFirstLine {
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

// onlyASCII reports whether the implementation level is that of an edition before the third, which brought UTF-8.
func (h *Header) onlyASCII() bool {
	pop := h.Population
	for id := range population.ID(len(pop.Instances)) {
		if slots := pop.Slots(id); slots != nil && pop.ShapeOf(id).Leaves[0].Key == "file_description" && slots[1].Kind() == population.String {
			return strings.IndexAny(strings.TrimSpace(pop.TextOf(slots[1])), "123") == 0
		}
	}
	return false
}

var instanceOpening = memo.Regexp(`(?m)(?:^|;)\s*#\d+\s*=\s*\(?\s*!?\w+\s*\(`)

// Recognised reports whether anything in the text looks like Part 21.
func (h *Header) Recognised() bool {
	const enough = 1 << 20
	text := h.Population.Text
	return h.opened || len(h.Schemas) > 0 || instanceOpening().MatchString(text[h.end:min(h.end+enough, len(text))])
}
