// Package part21 reads and writes the exchange structure of ISO 10303-21, editions 1 to 3.
package part21

import (
	"fmt"
	"strings"

	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

type class uint8

const (
	blank class = 1 << iota
	digit
	upper // with the underscore
	lower
	sign
	point

	keywordBytes = upper | lower | digit
	sectionBytes = keywordBytes | sign
	// numberBytes takes in letters too, so that "1.5mm" is one bad token.
	numberBytes = keywordBytes | sign | point
)

var classes = func() (table [256]class) {
	for members, c := range map[string]class{
		" \t\r\n\f\v": blank, "0123456789": digit, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_": upper,
		"abcdefghijklmnopqrstuvwxyz": lower, "+-": sign, ".": point,
	} {
		for i := range len(members) {
			table[members[i]] = c
		}
	}
	return table
}()

// syntaxError ends the reading of one record.
type syntaxError struct {
	// end is zero if the error is about the token at that offset.
	at, end int
	message string
	habit   habit
}

// scanner moves through the text. The standard ignores line breaks everywhere, even inside a token.
type scanner struct {
	text string
	at   int
	// failure is the first error since it was last cleared; reading goes no further.
	failure *syntaxError
	// noCommentEndFrom saves searching to the end of the file for each unclosed comment.
	noCommentEndFrom int
	suppressions     []source.Span
	deviations       population.Deviations
}

func newScanner(text string, at int) scanner {
	return scanner{text: text, at: at, noCommentEndFrom: len(text)}
}

func (s *scanner) fail(at int, format string, args ...any) {
	if s.failure == nil {
		s.failure = &syntaxError{at: at, message: fmt.Sprintf(format, args...)}
	}
}

func (s *scanner) expected(what string) {
	found := "the end of the file"
	if s.at < len(s.text) {
		found = source.Quote(s.text[s.at:tokenEnd(s.text, s.at)])
	}
	s.fail(s.at, "expected %s, found %s", what, found)
}

// peek passes blanks and comments and returns the next byte, or zero at the end.
func (s *scanner) peek() byte {
	if s.at < len(s.text) {
		if c := s.text[s.at]; c > '/' || c > ' ' && c < '/' {
			return c
		}
	}
	return s.skipBlanks()
}

func (s *scanner) skipBlanks() byte {
	for s.at < len(s.text) {
		c := s.text[s.at]
		if classes[c] == blank {
			s.at++
		} else if c != '/' || !s.skipComment() {
			return c
		}
	}
	return 0
}

func skipBreaks(text string, at int) int {
	for at < len(text) && (text[at] == '\n' || text[at] == '\r') {
		at++
	}
	return at
}

func (s *scanner) skipComment() bool {
	open := skipBreaks(s.text, s.at+1)
	if open == len(s.text) || s.text[open] != '*' {
		return false
	}
	for at := open + 1; at < s.noCommentEndFrom; {
		star := strings.IndexByte(s.text[at:], '*')
		if star < 0 {
			break
		}
		star += at
		at = skipBreaks(s.text, star+1)
		if at < len(s.text) && s.text[at] == '/' {
			if _, suppresses := population.SuppressionIn(s.text[open+1 : star]); suppresses {
				s.suppressions = append(s.suppressions, source.SpanOf(s.at, at+1))
			}
			s.at = at + 1
			return true
		}
	}
	s.noCommentEndFrom = min(s.noCommentEndFrom, open)
	s.fail(s.at, "this comment is never closed with */")
	return false
}

func (s *scanner) accept(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.at++
	return true
}

func (s *scanner) expect(c byte) bool {
	if s.accept(c) {
		return true
	}
	s.expected(`"` + string(c) + `"`)
	return false
}

func runEnd(text string, at int, members class) int {
	for at < len(text) && classes[text[at]]&members != 0 {
		at++
	}
	return at
}

// run consumes bytes of the given classes, joining them across line breaks.
func (s *scanner) run(members class) string {
	start := s.at
	s.at = runEnd(s.text, start, members)
	if s.at < len(s.text) && s.text[s.at] > '\r' {
		return s.text[start:s.at]
	}
	for {
		next := skipBreaks(s.text, s.at)
		end := runEnd(s.text, next, members)
		if end == next {
			return withoutBreaks(s.text[start:s.at])
		}
		s.at = end
	}
}

var breakRemover = strings.NewReplacer("\r", "", "\n", "")

func withoutBreaks(text string) string {
	if strings.IndexByte(text, '\n') < 0 {
		return text
	}
	return breakRemover.Replace(text)
}

const lowerCaseKeyword = "a keyword is not in upper case"

func hasLowerCase(word string) bool { return word != strings.ToUpper(word) }

// sectionKeyword consumes a word such as ENDSEC, if it comes next, and returns it in upper case.
func (s *scanner) sectionKeyword(words ...string) string {
	s.peek()
	start := s.at
	written := s.run(sectionBytes)
	for _, word := range words {
		if strings.EqualFold(written, word) {
			if written != word {
				s.deviations.Add(lowerCaseKeyword, uint32(start))
			}
			return word
		}
	}
	s.at = start
	return ""
}
