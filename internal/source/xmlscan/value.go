package xmlscan

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// Blanks are the characters that XML counts as white space.
const Blanks = " \t\r\n"

// The classes of bytes. All that are not ASCII count as letters.
const (
	blank = 1 << iota
	nameStart
	namePart
	// notable bytes may end a value, or keep it from being verbatim.
	notable
)

var classes = func() (table [256]uint8) {
	for c := range table {
		switch {
		case c >= utf8.RuneSelf || c == '_' || c == ':' || 'a' <= c|0x20 && c|0x20 <= 'z':
			table[c] = nameStart | namePart
		case c == '-' || c == '.' || '0' <= c && c <= '9':
			table[c] = namePart
		case strings.ContainsRune(Blanks, rune(c)):
			table[c] = blank
		}
		if c < ' ' || c == 0xef || strings.ContainsRune(`<&"']`, rune(c)) {
			table[c] |= notable
		}
	}
	return table
}()

// IsBlank reports whether a byte is white space.
func IsBlank(c byte) bool { return classes[c]&blank != 0 }

func skipBlanks(text string, at int) int {
	for at < len(text) && IsBlank(text[at]) {
		at++
	}
	return at
}

// form tells what must be done to a value as it is written.
type form uint8

const (
	verbatim form = iota
	withReturns
	escapedText
	escapedAttribute
)

// Value is a range of the text, without its quotes or delimiters.
type Value struct {
	Start, End int
	form       form
}

// Verbatim reports whether the value is just what the text has in its range.
func (v Value) Verbatim() bool { return v.form == verbatim }

// In returns the value, given the text that was scanned. It follows XML 1.0, 2.11 and 3.3.3.
func (v Value) In(text string) string {
	written := text[v.Start:v.End]
	if v.form == verbatim {
		return written
	}
	out := make([]byte, 0, len(written))
	for at := 0; at < len(written); at++ {
		switch c := written[at]; {
		case c == '&' && v.form != withReturns:
			r, length := reference(written[at:])
			out, at = utf8.AppendRune(out, r), at+length-1
		case c == '\r' && strings.HasPrefix(written[at+1:], "\n"):
		case IsBlank(c) && v.form == escapedAttribute:
			out = append(out, ' ')
		case c == '\r':
			out = append(out, '\n')
		default:
			out = append(out, c)
		}
	}
	return string(out)
}

func (s *Scanner) characters() {
	s.Kind, s.Pos = Text, s.at
	s.Value = s.value(s.at, '<')
	s.at = s.Value.End
}

// value reads up to a closing quote or a "<".
func (s *Scanner) value(start int, closer byte) Value {
	text, v, escaped := s.text, Value{Start: start}, escapedAttribute
	if closer == '<' {
		escaped = escapedText
	}
	at := start
	for ; at < len(text); at++ {
		c := text[at]
		if classes[c]&notable == 0 {
			continue
		}
		if c == closer || c == '<' {
			break
		}
		switch {
		case c == '&':
			v.form = escaped
			s.checkReference(at)
		case c == '\r' || closer != '<' && IsBlank(c):
			v.form = escaped
		case closer == '<' && strings.HasPrefix(text[at:], "]]>"):
			s.Fail(at, `text cannot hold "]]>"; write ]]&gt;`)
		default:
			s.allowed(at)
		}
		if s.Kind == Fault {
			break
		}
	}
	v.End = at
	return v
}

// allowed fails at a character that XML does not have.
func (s *Scanner) allowed(at int) bool {
	c := s.text[at]
	if c < ' ' || c == 0xef {
		r := firstRune(s.text[at:])
		if !isCharacter(r) {
			s.Fail(at, "XML cannot hold the character %U", r)
			return false
		}
	}
	return true
}

func isCharacter(r rune) bool {
	return r >= ' ' && utf8.ValidRune(r) && r != 0xfffe && r != 0xffff || r == '\t' || r == '\n' || r == '\r'
}

// CanHold reports whether XML has all the characters of a text.
func CanHold(text string) bool {
	return utf8.ValidString(text) && !strings.ContainsFunc(text, func(r rune) bool { return !isCharacter(r) })
}

func firstRune(text string) rune {
	r, _ := utf8.DecodeRuneInString(text)
	return r
}

func (s *Scanner) checkReference(at int) {
	switch r, length := reference(s.text[at:]); {
	case length == 0 && referenceEnd(s.text[at:]) == len(s.text)-at:
		s.cutShort("a reference")
	case length == 0:
		s.Fail(at, `"&" starts no reference here; write &amp;`)
	case isCharacter(r):
	case s.text[at+1] == '#':
		s.Fail(at, "%s stands for no character that XML can hold", clip(s.text[at:at+length]))
	default:
		s.Fail(at, "the entity %s is not resolved, since no DTD is read; write the text itself", clip(s.text[at:at+length]))
	}
}

var entities = map[string]rune{"lt": '<', "gt": '>', "amp": '&', "quot": '"', "apos": '\''}

func referenceEnd(text string) int {
	end := 1
	for end < len(text) && (classes[text[end]]&namePart != 0 || text[end] == '#') {
		end++
	}
	return end
}

// reference reads "&...;". The length is zero if there is none, and the rune if it stands for none.
func reference(text string) (r rune, length int) {
	end := referenceEnd(text)
	if end == 1 || end == len(text) || text[end] != ';' {
		return 0, 0
	}
	digits, isNumber := strings.CutPrefix(text[1:end], "#")
	if !isNumber {
		return entities[digits], end + 1
	}
	base := 10
	if strings.HasPrefix(digits, "x") {
		digits, base = digits[1:], 16
	}
	number, err := strconv.ParseUint(digits, base, 31)
	if err != nil {
		return 0, end + 1
	}
	return rune(number), end + 1
}
