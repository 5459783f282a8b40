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

// delimited looks no further than the first fault, so that many of them cost no more than one pass.
func (s *Scanner) delimited(kind Kind, opener, closer, what string) {
	s.Kind, s.Value = kind, Value{Start: s.at + len(opener)}
	for at := s.Value.Start; at+len(closer) <= len(s.text); at++ {
		switch c := s.text[at]; {
		case c == closer[0] && strings.HasPrefix(s.text[at:], closer):
			s.Value.End, s.at = at, at+len(closer)
			return
		case c == '\r':
			s.Value.form = withReturns
		case kind == Comment && c == '-' && s.text[at+1] == '-':
			s.Fail(at, `a comment cannot hold "--"`)
			return
		case !s.allowed(at):
			return
		}
	}
	s.unclosed(what)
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
