package part21

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/steplint/steplint/internal/format"
)

// follows returns the offset after word if the text has it at that offset, line breaks aside; else -1.
func follows(text string, at int, word string) int {
	for i := range len(word) {
		at = skipBreaks(text, at)
		if at == len(text) || text[at] != word[i] {
			return -1
		}
		at++
	}
	return at
}

// advance returns the offset of the byte that is count bytes after at, line breaks aside.
func advance(text string, at, count int) int {
	for range count {
		at = skipBreaks(text, at) + 1
	}
	return skipBreaks(text, at)
}

// stringEnd returns the offset after the string that opens at start, or -1 if it never closes.
func stringEnd(text string, start int) int {
	for at := start + 1; at < len(text); at++ {
		switch text[at] {
		case '\'':
			doubled := follows(text, at+1, "'")
			if doubled < 0 {
				return at + 1
			}
			at = doubled - 1
		case '\\':
			at = directiveEnd(text, at) - 1
		}
	}
	return -1
}

// directiveEnd passes as much of the directive at a backslash as could hide or fake the end of a string.
func directiveEnd(text string, at int) int {
	if end := follows(text, at+1, `\`); end > 0 {
		return end
	}
	if end := follows(text, at+1, `S\`); end > 0 {
		// \S\' is a character, unless it ends a path that was written with lone backslashes.
		if quote := follows(text, end, "'"); quote > 0 && endsParameter(text, quote) {
			return end
		}
		return skipBreaks(text, end) + 1
	}
	first := skipBreaks(text, at+1)
	if second := skipBreaks(text, first+1); second < len(text) && text[second] != '\'' && (text[first] == 'X' || text[first] == 'P') {
		if end := follows(text, second+1, `\`); end > 0 {
			return end
		}
	}
	return at + 1
}

// endsParameter guesses whether the apostrophe before at closes its string: a delimiter
// follows, and then the rest of the record has its apostrophes in pairs.
func endsParameter(text string, at int) bool {
	rest := strings.TrimLeft(text[at:min(at+format.MaxExtent, len(text))], " \r\n")
	if rest == "" || rest[0] != ',' && rest[0] != ')' {
		return false
	}
	rest, _, _ = strings.Cut(rest, ");")
	return (strings.Count(rest, "'")-strings.Count(rest, `\S\'`))%2 == 0
}

var codePages = [...]*charmap.Charmap{
	charmap.ISO8859_1, charmap.ISO8859_2, charmap.ISO8859_3, charmap.ISO8859_4, charmap.ISO8859_5,
	charmap.ISO8859_6, charmap.ISO8859_7, charmap.ISO8859_8, charmap.ISO8859_9,
}

// stringFaults tells how a string departs from the standard.
type stringFaults struct {
	// lone is set by a backslash that starts no directive, and empty by \X2\\X0\.
	lone, empty bool
	// lowerCase is set by such digits in a directive.
	lowerCase bool
	// damage is about the first damaged directive, which starts at damageAt if line breaks are not counted.
	damage   string
	damageAt int
}

// decodeString resolves the directives in what stands between a string's apostrophes. A
// backslash that starts no well-formed directive is kept.
func decodeString(raw string) (decoded string, faults stringFaults) {
	whole := withoutBreaks(raw)
	rest, page := whole, codePages[0]
	out := make([]byte, 0, len(rest))
	for {
		special := strings.IndexAny(rest, `'\`)
		if special < 0 {
			return string(append(out, rest...)), faults
		}
		out, rest = append(out, rest[:special]...), rest[special:]
		length := 0
		switch {
		case strings.HasPrefix(rest, "''") || strings.HasPrefix(rest, `\\`):
			out, length = append(out, rest[0]), 2
		case strings.HasPrefix(rest, `\S\`) && len(rest) > 3 && rest[3] < utf8.RuneSelf:
			out, length = utf8.AppendRune(out, page.DecodeByte(rest[3]+0x80)), 4
		case strings.HasPrefix(rest, `\P`) && len(rest) > 3 && rest[3] == '\\' && int(rest[2]-'A') < len(codePages):
			page, length = codePages[rest[2]-'A'], 4
		case strings.HasPrefix(rest, `\X\`) && len(rest) >= 5:
			if code, err := strconv.ParseUint(rest[3:5], 16, 8); err == nil {
				out, length = utf8.AppendRune(out, rune(code)), 5
			}
		case strings.HasPrefix(rest, `\X2\`) || strings.HasPrefix(rest, `\X4\`):
			w := readWide(rest, faults.lone || endsInDrive(out))
			out, length = append(out, w.text...), w.length
			faults.empty = faults.empty || w.length > 0 && w.text == ""
			if faults.damage == "" {
				faults.damage, faults.damageAt = w.damage, len(whole)-len(rest)
			}
		case strings.HasPrefix(rest, `\N\`) || strings.HasPrefix(rest, `\F\`):
			length = 3 // print control, which is no part of the value
		}
		faults.lowerCase = faults.lowerCase || length > 1 && rest[1] == 'X' && hasLowerCase(rest[:length])
		if length == 0 {
			out, length, faults.lone = append(out, rest[0]), 1, true
		}
		rest = rest[length:]
	}
}

// decodeBinary turns hexadecimal digits, led by a count of padding bits, into the digits 0 and 1.
func decodeBinary(hex string) (string, bool) {
	if hex == "" || hex[0] < '0' || hex[0] > '3' || len(hex) == 1 && hex != "0" {
		return "", false
	}
	bits := make([]byte, 0, 4*len(hex))
	for i := 1; i < len(hex); i++ {
		nibble, err := strconv.ParseUint(hex[i:i+1], 16, 4)
		if err != nil {
			return "", false
		}
		for shift := 3; shift >= 0; shift-- {
			bits = append(bits, '0'+byte(nibble>>shift&1))
		}
	}
	return string(bits[hex[0]-'0':]), true
}
