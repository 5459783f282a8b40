package source

import (
	"fmt"
	"regexp"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/go-json-experiment/json/jsontext"
)

// plainName is compiled on demand: its Unicode classes would slow every start.
var plainName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[\pL\pN_$][\pL\pN_$./+-]*$`) })

// IsPlainName reports whether a name or key needs no escape in any format, and no quotes in YAML.
func IsPlainName(text string) bool {
	return plainName().MatchString(text) && !strings.EqualFold(text, "null")
}

// QuoteJSON spells a string so that both JSON and YAML read it.
func QuoteJSON(text string) string {
	quoted, _ := jsontext.AppendQuote(nil, text) // it mends invalid UTF-8, which is all that it reports
	return string(quoted)
}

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
