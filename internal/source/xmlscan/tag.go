package xmlscan

import "strings"

// Attribute is an attribute of a start tag. Pos is the offset of its name.
type Attribute struct {
	Name  string
	Pos   int
	Value Value
}

// Local returns a name without its prefix.
func Local(name string) string { return name[strings.IndexByte(name, ':')+1:] }

// NameEnd returns the end of the name at an offset, or that offset if none starts there.
func NameEnd(text string, at int) int {
	if at >= len(text) || classes[text[at]]&nameStart == 0 {
		return at
	}
	for at < len(text) && classes[text[at]]&namePart != 0 {
		at++
	}
	return at
}

func (s *Scanner) startTag() {
	text, at := s.text, NameEnd(s.text, s.at+1)
	if at == s.at+1 {
		s.Fail(s.at, `"<" starts no tag here; in text, write &lt;`)
		return
	}
	s.Kind, s.Element, s.Attributes = Start, Element{text[s.at+1 : at], s.at}, s.Attributes[:0]
	for s.Kind != Fault {
		next := skipBlanks(text, at)
		s.empty = strings.HasPrefix(text[next:], "/>")
		if s.empty {
			next++
		}
		switch {
		case next < len(text) && text[next] == '>':
			s.at, s.open = next+1, append(s.open, s.Element)
			s.rejectRepeats()
			return
		case text[next:] == "/":
			s.cutShort("a tag")
		case next == at || NameEnd(text, next) == next:
			s.expected(next, `a space and an attribute, ">" or "/>"`)
		default:
			at = s.attribute(next)
		}
	}
}

// attribute returns the offset after the closing quote.
func (s *Scanner) attribute(start int) int {
	text, end := s.text, NameEnd(s.text, start)
	at := skipBlanks(text, end)
	if at == len(text) || text[at] != '=' {
		s.expected(at, `"=" after `+clip(text[start:end]))
		return at
	}
	at = skipBlanks(text, at+1)
	if at == len(text) || text[at] != '"' && text[at] != '\'' {
		s.expected(at, "a value in quotes")
		return at
	}
	value := s.value(at+1, text[at])
	switch {
	case s.Kind == Fault:
	case value.End == len(text):
		s.cutShort("a tag")
	case text[value.End] == '<':
		s.Fail(at, `the value of %s is not closed before the next "<"; close the quotes, or write &lt;`, clip(text[start:end]))
	}
	s.Attributes = append(s.Attributes, Attribute{text[start:end], start, value})
	return value.End + 1
}

func (s *Scanner) rejectRepeats() {
	const few = 16
	var seen map[string]bool
	if len(s.Attributes) > few {
		seen = map[string]bool{}
	}
	for i := range s.Attributes {
		a := &s.Attributes[i]
		repeated := false
		if seen != nil {
			repeated, seen[a.Name] = seen[a.Name], true
		} else {
			for k := range i {
				repeated = repeated || s.Attributes[k].Name == a.Name
			}
		}
		if repeated {
			s.Fail(a.Pos, "the attribute %s appears twice in this tag", clip(a.Name))
			return
		}
	}
}

func (s *Scanner) endTag() {
	text, end := s.text, NameEnd(s.text, s.at+2)
	at, last := skipBlanks(text, end), len(s.open)-1
	s.Kind, s.Element = End, Element{text[s.at+2 : end], s.at}
	switch {
	case s.Name == "":
		s.expected(end, "a name")
	case at == len(text) || text[at] != '>':
		s.expected(at, `">"`)
	case last < 0:
		s.Kind, s.at = Stray, at+1
	case s.open[last].Name != s.Name:
		s.Fail(s.at, "expected </%s>, found </%s>", clip(s.open[last].Name), clip(s.Name))
	default:
		s.at, s.open = at+1, s.open[:last]
	}
}
