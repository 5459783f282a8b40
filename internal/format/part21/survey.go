package part21

import (
	"context"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// surveyor reads what a check passes over.
type surveyor struct {
	*reader
	population.Envelope
	// starts holds where each of Sections starts, and unnamed a data section that is not among them.
	starts  []uint32
	unnamed source.Span
}

// Survey implements format.Surveyor.
func (Format) Survey(ctx context.Context, pop *population.Population) (population.Envelope, error) {
	// Strings are decoded into a population of the surveyor's own, since the real one is read-only.
	file := *pop.Files[0]
	s := surveyor{reader: newReader(population.New(pop.Model, &file), 0), Envelope: pop.Envelope}
	for s.at < len(s.text) && ctx.Err() == nil {
		s.statement()
	}
	if len(s.Sections) > 0 && s.unnamed != (source.Span{}) {
		s.unkept(s.unnamed, "this data section has no name, although another has")
	}
	for id, instance := range pop.Instances {
		if in := sort.Search(len(s.starts), func(i int) bool { return s.starts[i] > instance.Pos }) - 1; in > 0 {
			s.Sections[in].Members = append(s.Sections[in].Members, population.ID(id))
		}
	}
	return s.Envelope, ctx.Err()
}

func (s *surveyor) unkept(span source.Span, message string) {
	s.Unkept = append(s.Unkept, source.Errorf(s.place(span), "%s", message))
}

var unkeptSections = map[string]string{
	anchorSection:    "an ANCHOR section cannot be converted",
	referenceSection: "a REFERENCE section, which refers to other files, cannot be converted",
}

func (s *surveyor) statement() {
	s.blanks()
	start := s.at
	if end := follows(s.text, start, signatureSection); end > 0 {
		s.unkept(source.SpanOf(start, end), "a SIGNATURE holds only for the bytes that were signed")
		s.at = end
		s.skipSignature(start)
		return
	}
	switch keyword := s.sectionKeyword(dataSection, anchorSection, referenceSection); keyword {
	case dataSection:
		s.dataSection(source.SpanOf(start, s.at))
	case anchorSection, referenceSection:
		span := source.SpanOf(start, s.at)
		s.accept(';')
		if s.sectionKeyword(endSection) == "" {
			s.unkept(span, unkeptSections[keyword])
			s.linkSection(keyword)
			return
		}
	}
	s.rest()
}

// rest passes what is left of a statement.
func (s *surveyor) rest() {
	for {
		next := strings.IndexAny(s.text[s.at:], ";'/")
		if next < 0 {
			s.at = len(s.text)
			return
		}
		s.at += next
		switch s.text[s.at] {
		case ';':
			s.at++
			return
		case '\'':
			s.quoted()
		default:
			if !s.comment() {
				s.at++
			}
		}
	}
}

func (s *surveyor) quoted() {
	start := s.at
	s.at = max(stringEnd(s.text, start), start+1)
	if written := s.text[start:s.at]; strings.IndexByte(written, '\\') >= 0 {
		// A damaged escape has its finding, but \S\ can still name a gap in its code page.
		decoded, faults := decodeString(written)
		if lost := population.LostCharacter(s.place(source.SpanOf(start, s.at)), decoded); lost != nil && faults.damage == "" {
			s.Unkept = append(s.Unkept, lost)
		}
	}
}

func (s *surveyor) blanks() {
	for s.at = runEnd(s.text, s.at, blank); strings.HasPrefix(s.text[s.at:], "/") && s.comment(); {
		s.at = runEnd(s.text, s.at, blank)
	}
}

var labelComment = memo.Regexp(`^/\*\s*` + labelKeyword + `\s+#(\d+)\s+'(.*)'\s*\*/$`)

// comment passes the comment that starts at a slash, if one does.
func (s *surveyor) comment() bool {
	start, suppressions := s.at, len(s.suppressions)
	if !s.skipComment() {
		return false
	}
	at := s.place(source.SpanOf(start, s.at))
	if parts := labelComment().FindStringSubmatch(withoutBreaks(at.Text())); parts != nil {
		if number, err := strconv.ParseUint(parts[1], 10, 64); err == nil {
			name, _ := decodeString(parts[2])
			s.Labels = append(s.Labels, population.Label{Number: number, Name: name, Place: at})
			return true
		}
	}
	if len(s.suppressions) == suppressions {
		s.Comments.Add(1, at)
	}
	return true
}

// dataSection reads the parameters after DATA, and leaves them for rest to pass again.
func (s *surveyor) dataSection(keyword source.Span) {
	defer func() { s.at = int(keyword.End) }()
	if s.peek() != '(' {
		s.unnamed = keyword
		return
	}
	s.stack, s.cells = s.stack[:0], s.cells[:0]
	s.parameters(0)
	s.pop.Cells = s.cells
	isOther := func(c population.Cell) bool { return c.Kind() != population.String }
	if len(s.stack) != 2 || isOther(s.stack[0]) || s.stack[1].Kind() != population.Aggregate || slices.ContainsFunc(s.cells, isOther) {
		s.unkept(keyword, "DATA takes a section's name and a list of schema names")
		return
	}
	section := population.Section{Name: s.pop.TextOf(s.stack[0])}
	for _, name := range s.pop.Elements(s.stack[1]) {
		section.Schemas = append(section.Schemas, s.pop.TextOf(name))
	}
	s.Sections, s.starts = append(s.Sections, section), append(s.starts, keyword.Start)
}
