package part21

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/source"
)

const (
	// wideOpening is the length of \X2\ and of \X4\.
	wideOpening = len(`\X2\`)
	wideClosing = `\X0\`
	hexDigits   = "0123456789ABCDEFabcdef"
)

// wide is a \X2\ or \X4\ directive.
type wide struct {
	text string
	// length is zero if the directive cannot be decoded.
	length int
	// damage says what is wrong with it. Text that only resembles a directive has none.
	damage string
}

// readWide reads the directive that rest starts with. inPath says that the text before it reads as a Windows path.
func readWide(rest string, inPath bool) wide {
	name, body, width := rest[:wideOpening], rest[wideOpening:], 2*int(rest[2]-'0')
	digits, _, _ := strings.Cut(body, `\`)
	if !strings.HasPrefix(body[len(digits):], wideClosing) {
		if namesFolder(body, inPath) {
			return wide{}
		}
		return wide{damage: fmt.Sprintf(`this %s escape is not closed; end its digits with \X0\, and restore any text that was cut off`, name)}
	}
	if others := strings.TrimLeft(digits, hexDigits); others != "" {
		stray, _ := utf8.DecodeRuneInString(others)
		return wide{damage: fmt.Sprintf(`this %s escape holds %s; only hexadecimal digits may stand before its \X0\`, name, source.Quote(string(stray)))}
	}
	if len(digits)%width != 0 {
		return wide{damage: fmt.Sprintf("this %s escape has %s, but each character takes %d; restore the digits that were lost",
			name, diag.Count(len(digits), "digit"), width)}
	}
	return decodeWide(name, digits, width)
}

func decodeWide(name, digits string, width int) wide {
	w := wide{length: wideOpening + len(digits) + len(wideClosing)}
	var runes []rune
	for ; digits != ""; digits = digits[width:] {
		code, err := strconv.ParseUint(digits[:width], 16, 31)
		if err != nil {
			return wide{damage: noCharacter(name, digits[:width])}
		}
		// Exporters write UTF-16 pairs where the standard asks for \X4\.
		if last := len(runes) - 1; last >= 0 && utf16.DecodeRune(runes[last], rune(code)) != utf8.RuneError {
			runes[last] = utf16.DecodeRune(runes[last], rune(code))
		} else {
			runes = append(runes, rune(code))
		}
	}
	for _, r := range runes {
		switch {
		case w.damage != "":
		case utf16.IsSurrogate(r):
			w.damage = fmt.Sprintf(`this %s escape has the lone surrogate %04X, which is half of a character; write the whole character with \X4\`, name, r)
		case !utf8.ValidRune(r):
			w.damage = noCharacter(name, fmt.Sprintf("%08X", r))
		}
	}
	w.text = string(runes)
	return w
}

func noCharacter(name, code string) string {
	return fmt.Sprintf("this %s escape has %s, which is no Unicode character; the last one is 0010FFFF", name, code)
}

// namesFolder guesses, from what follows an unclosed \X2\ or \X4\, whether that is a folder in a
// path with lone backslashes, as in C:\X2\2024\a.stp.
func namesFolder(body string, inPath bool) bool {
	const shortest, date = len("00E4"), len("20240229")
	after := strings.TrimLeft(body, hexDigits)
	digits := body[:len(body)-len(after)]
	startsLikeCode := strings.HasPrefix(digits, "0")
	switch {
	case digits != "" && (strings.HasPrefix(after, `\X\`) || strings.HasPrefix(strings.ToUpper(after[:min(len(after), 3)]), `\X0`)):
		return false
	case inPath:
		return len(digits) < date || len(digits) == date && !startsLikeCode
	case after == "" || startsLikeCode:
		return false
	case len(digits) <= date && len(after) > 1 && after[0] == '\\' && after[1] != 'X':
		return true
	}
	return len(digits) < shortest || !strings.ContainsAny(digits, "0123456789")
}

// endsInDrive reports whether a text ends with a word such as "C:".
func endsInDrive(text []byte) bool {
	letter := len(text) - 2
	return letter >= 0 && text[letter+1] == ':' && classes[text[letter]]&(upper|lower) != 0 &&
		(letter == 0 || classes[text[letter-1]]&keywordBytes == 0)
}
