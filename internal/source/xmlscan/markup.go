package xmlscan

import "strings"

const (
	commentOpener = "<!--"
	cdataOpener   = "<![CDATA["
	doctypeOpener = "<!DOCTYPE"
)

// markup reads what starts with "<!" or "<?".
func (s *Scanner) markup() {
	s.Pos = s.at
	switch rest := s.text[s.at:]; {
	case rest[1] == '?':
		s.Name = s.text[s.at+2 : NameEnd(s.text, s.at+2)]
		if s.Name == "" {
			s.expected(s.at+2, "a name")
			return
		}
		s.delimited(Instruction, "<?", "?>", "processing instruction")
	case strings.HasPrefix(rest, commentOpener):
		s.delimited(Comment, commentOpener, "-->", "comment")
	case strings.HasPrefix(rest, cdataOpener):
		s.delimited(Text, cdataOpener, "]]>", "CDATA section")
	case strings.HasPrefix(rest, doctypeOpener):
		s.doctype()
	case strings.HasPrefix(commentOpener, rest), strings.HasPrefix(cdataOpener, rest), strings.HasPrefix(doctypeOpener, rest):
		s.cutShort("a tag")
	default:
		s.Fail(s.at, `"<!" starts no comment, CDATA section or DOCTYPE here`)
	}
}

func (s *Scanner) delimited(kind Kind, opener, closer, what string) {
	start := s.at + len(opener)
	length := strings.Index(s.text[start:], closer)
	if length < 0 {
		s.unclosed(what)
		return
	}
	s.Kind, s.Value, s.at = kind, Value{Start: start, End: start + length}, start+length+len(closer)
	for at := start; at < s.Value.End; at++ {
		switch {
		case s.text[at] == '\r':
			s.Value.form = withReturns
		case kind == Comment && s.text[at] == '-' && s.text[at+1] == '-':
			s.Fail(at, `a comment cannot hold "--"`)
			return
		case !s.allowed(at):
			return
		}
	}
}

func (s *Scanner) unclosed(what string) {
	s.Fail(s.at, "this %s is not closed, so the rest of the file is not read", what)
	s.CutShort = true
}

// doctype only finds the end of the declaration.
func (s *Scanner) doctype() {
	depth := 0
	for at := s.at; at < len(s.text); at++ {
		closer := ""
		switch c := s.text[at]; {
		case c == '"' || c == '\'':
			closer = s.text[at : at+1]
		case strings.HasPrefix(s.text[at:], commentOpener):
			at, closer = at+len(commentOpener)-1, "-->"
		case c == '<':
			depth++
		case c == '>' && depth == 1:
			s.Kind, s.at = Doctype, at+1
			return
		case c == '>':
			depth--
		}
		length := strings.Index(s.text[at+1:], closer)
		if length < 0 {
			break
		}
		at += length + len(closer)
	}
	s.unclosed("DOCTYPE")
}
