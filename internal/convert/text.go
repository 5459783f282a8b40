package convert

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// yamlWords are the words that some YAML reader takes for a null or a boolean.
var yamlWords = map[string]bool{"null": true, "true": true, "false": true, "yes": true, "no": true, "on": true, "off": true, "y": true, "n": true}

// isPlain reports whether every YAML reader takes unquoted text for that string, in a list too.
func isPlain(text string) bool {
	for i, r := range text {
		if !unicode.IsLetter(r) && r != '$' && (i == 0 || !unicode.IsDigit(r) && !strings.ContainsRune(" _-./()", r)) {
			return false
		}
	}
	return text != "" && !strings.HasSuffix(text, " ") && (len(text) > len("false") || !yamlWords[strings.ToLower(text)])
}

var shortEscapes = [utf8.RuneSelf]byte{'"': '"', '\\': '\\', '\n': 'n', '\r': 'r', '\t': 't'}

// appendQuoted appends a string that is the same in JSON and YAML. What cannot be seen is
// escaped, which covers all that YAML forbids or takes for a line break.
func appendQuoted(out []byte, text string) []byte {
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
