package source

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// IsPlainName reports whether text needs no escape in any format, and no quotes in YAML where a string is due.
func IsPlainName(text string) bool {
	for i, r := range text {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '$' && r != '_' && (i == 0 || !strings.ContainsRune(" -./()", r)) {
			return false
		}
	}
	return text != "" && !strings.HasSuffix(text, " ") && !strings.EqualFold(text, "null")
}

// QuoteJSON spells a string so that both JSON and YAML read it.
func QuoteJSON(text string) string { return string(AppendQuoted(nil, text)) }

var shortEscapes = [utf8.RuneSelf]byte{'"': '"', '\\': '\\', '\n': 'n', '\r': 'r', '\t': 't'}

// AppendQuoted appends a string that is the same in JSON and YAML. What cannot be seen is
// escaped, which covers all that YAML forbids or takes for a line break.
func AppendQuoted(out []byte, text string) []byte {
	out = append(out, '"')
	for _, r := range text {
		switch {
		case r < utf8.RuneSelf && shortEscapes[r] != 0:
			out = append(out, '\\', shortEscapes[r])
		// JSON and YAML have no escape in common for a character past U+FFFF.
		case r > 0xFFFF || r != utf8.RuneError && unicode.IsPrint(r):
			out = utf8.AppendRune(out, r)
		default:
			out = fmt.Appendf(out, `\u%04x`, r)
		}
	}
	return append(out, '"')
}
