// Package part28 reads the XML of ISO 10303-28: the default binding, and both forms of ifcXML.
//
// It needs no configuration. Each element and XML attribute is looked up in the EXPRESS schema,
// and the type found there decides how it is read. One pass fills the population; no tree is built.
package part28

import (
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/xmlscan"
)

// The elements that hold instances or headers, in lower case.
const (
	documentElement = "iso_10303_28"
	unitElement     = "uos"
	ifcElement      = "ifcxml"
)

func elementKey(name string) string { return strings.ToLower(xmlscan.Local(name)) }

// File is a text that has been read as far as is needed to choose a schema.
type File struct {
	// Schema is the name that the file declares, or "".
	Schema string
	// Guessed is set if Schema is only the end of a namespace of no known form.
	Guessed bool
	// Refusal, if set, says why no instance can be read.
	Refusal *diag.Finding

	// address is the value of the attribute that gives Schema.
	address string
	stored  *population.File
}

func (f *File) place(pos int) source.Place {
	return source.Place{File: f.stored.File, Span: source.SpanOf(pos, end(f.stored.Text, pos))}
}

func (f *File) refuse(pos int, format string, args ...any) {
	f.Refusal = new(diag.At(diag.Syntax, f.place(pos), format, args...))
}

// Open reads up to the start of the first unit of serialization.
func Open(text *source.File) *File {
	f := &File{stored: &population.File{
		File: text, Format: Format{}, End: func(start uint32) uint32 { return uint32(end(text.Text, int(start))) },
	}}
	s := xmlscan.New(text.Text, 0)
	if !f.findRoot(s) {
		return f
	}
	root, clues := s.Element, slices.Clone(s.Attributes)
	f.stored.Declaration = f.place(root.Pos).Span
	other := otherModel(text.Text, root.Name, clues)
	if other != "" {
		f.refuse(root.Pos, "this is %s, which follows an XML schema of its own and is not checked; steplint reads the XML of ISO 10303-28", other)
		return f
	}
	switch elementKey(root.Name) {
	case unitElement, ifcElement:
		f.nameSchema(root.Name, clues)
	case documentElement + "_terse":
		f.refuse(root.Pos, "this is the terse configuration of ISO 10303-28, as STEP-NC (AP238) has it, which is not checked; export the data as Part 21")
	case documentElement:
		f.findUnit(s, root, clues)
	default:
		f.refuse(root.Pos, "this is XML or HTML, but not that of ISO 10303-28: its root is %s, not uos, iso_10303_28 or ifcXML", source.Quote(root.Name))
	}
	return f
}

func (f *File) findRoot(s *xmlscan.Scanner) bool {
	for {
		s.SkipBlanks()
		switch s.Next() {
		case xmlscan.Start:
			return true
		case xmlscan.Fault:
			f.refuse(s.Pos, "%s", s.Problem)
		case xmlscan.EOF:
			f.refuse(len(strings.TrimRight(f.stored.Text, xmlscan.Blanks)), "the file ends before its root element, and may be cut short")
		case xmlscan.Text, xmlscan.Stray:
			f.refuse(s.Pos, "expected the root element of an XML file, found %s", source.Quote(f.place(s.Pos).Text()))
		default:
			if s.Kind == xmlscan.Instruction && s.Name == schemaInstruction {
				f.Schema = strings.TrimSpace(strings.TrimPrefix(s.Value.In(f.stored.Text), schemaInstruction))
			}
			continue
		}
		return false
	}
}

// findUnit passes what stands before the first uos in an iso_10303_28.
func (f *File) findUnit(s *xmlscan.Scanner, root xmlscan.Element, clues []xmlscan.Attribute) {
	for s.Next() != xmlscan.Fault && len(s.Open()) > 0 {
		if len(s.Open()) > format.MaxNesting {
			s.Fail(s.Pos, "nesting limit of %d levels passed", format.MaxNesting)
		}
		if s.Kind != xmlscan.Start || len(s.Open()) != 2 {
			continue
		}
		switch elementKey(s.Name) {
		case "express":
			for _, a := range s.Attributes {
				if xmlscan.Local(a.Name) == "schema_name" && f.Schema == "" {
					f.declare(strings.TrimSpace(a.Value.In(f.stored.Text)), a)
				}
			}
		case "express_data":
			f.refuse(s.Pos, "this is the XML of edition 1 of ISO 10303-28, which is not checked; steplint reads that of edition 2")
			return
		case unitElement:
			f.nameSchema(s.Name, slices.Concat(s.Attributes, clues))
			return
		}
	}
	if s.Kind == xmlscan.Fault {
		f.refuse(s.Pos, "%s; the data is not checked", s.Problem)
	} else {
		f.refuse(root.Pos, "%s holds no uos, and so no instances", root.Name)
	}
}

// end returns where something that a finding can point at ends: a tag's name, a value in quotes,
// an element's text, or else a word.
func end(text string, start int) int {
	rest := text[start:min(start+format.MaxExtent, len(text))]
	if rest == "" {
		return start
	}
	stops, closer := xmlscan.Blanks+`<>="'`, 0
	switch {
	case rest[0] == '<':
		return xmlscan.NameEnd(text, len(text)-len(strings.TrimPrefix(text[start+1:], "/")))
	case start > 0 && text[start-1] == '>':
		stops = "<"
	case rest[0] == '"' || rest[0] == '\'':
		stops, closer = rest[:1], 1
	}
	length := strings.IndexAny(rest[1:], stops)
	if length >= 0 {
		rest = rest[:1+length+closer]
	}
	return start + len(strings.TrimRight(strings.ToValidUTF8(rest, ""), xmlscan.Blanks))
}
