package halftyped

import (
	"strings"

	"github.com/steplint/steplint/internal/source/xmlscan"
)

// Word is a name without its prefix, or a value without its quotes.
type Word struct {
	Span
	Text string
}

// Element is an XML element. Its Span runs from its start tag to its end tag.
type Element struct {
	Span
	Name Word
	// ID, Ref and Type are the values of id, of ref or href, and of xsi:type.
	ID, Ref, Type Word
	// Attributes holds the names of the other attributes.
	Attributes []Word
	Parent     *Element
}

// ScanXML returns the elements of a text in order. It passes over tags that are not well formed.
func ScanXML(text string) []*Element {
	var (
		elements []*Element
		current  *Element
		depth    int
	)
	for s := xmlscan.New(text, 0); s.Next() != xmlscan.EOF && !s.CutShort && depth < maxDepth; {
		switch s.Kind {
		case xmlscan.Start:
			current, depth = newElement(text, s, current), depth+1
			elements = append(elements, current)
		case xmlscan.End:
			current.End, current, depth = s.Offset(), current.Parent, depth-1
		case xmlscan.Fault:
			open := s.Open()
			if len(open) > 0 && strings.HasPrefix(text[s.Pos:], "</") {
				// An end tag is missing or misspelt. If it closes an outer element, it is read again.
				current, depth, open = current.Parent, depth-1, open[:len(open)-1]
				if len(open) > 0 && strings.HasPrefix(text[s.Pos+2:], open[len(open)-1].Name+">") {
					s.Resume(s.Pos, open)
					continue
				}
			}
			from := max(s.Pos, s.Offset()+1)
			next := strings.IndexByte(text[from:], '<')
			if next < 0 {
				return elements
			}
			s.Resume(from+next, open[:depth])
		}
	}
	return elements
}

func newElement(text string, s *xmlscan.Scanner, parent *Element) *Element {
	e := &Element{Span: Span{s.Pos, s.Offset()}, Name: localWord(s.Name, s.Pos+1), Parent: parent}
	for _, a := range s.Attributes {
		value := Word{Span{a.Value.Start, a.Value.End}, strings.TrimSpace(a.Value.In(text))}
		switch name := localWord(a.Name, a.Pos); {
		case name.Text == "id":
			e.ID = value
		case name.Text == "ref" || name.Text == "href":
			e.Ref = Word{value.Span, strings.TrimPrefix(value.Text, "#")}
		case name.Text == "type" && name.Text != a.Name:
			e.Type = Word{value.Span, xmlscan.Local(value.Text)}
		default:
			e.Attributes = append(e.Attributes, name)
		}
	}
	return e
}

func localWord(name string, start int) Word {
	local := xmlscan.Local(name)
	return Word{Span{start + len(name) - len(local), start + len(name)}, local}
}
