package part28

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/steplint/steplint/internal/base/memo"
)

// An id is an NCName. Other characters are written as SQL/XML does, so "staff/17" is staff_x002F_17,
// and Part 21's #12 is _12.
var (
	escaped    = memo.Regexp(`_x[0-9A-F]{4,6}_`)
	numberedID = memo.Regexp(`^_\d+$`)
)

// appendID appends an id that stands for no other name.
func appendID(out []byte, name string) []byte {
	if digits, marked := strings.CutPrefix(name, "#"); marked && numberedID().MatchString("_"+digits) {
		return append(append(out, '_'), digits...)
	}
	if name == "" {
		return append(out, '_')
	}
	for i, r := range name {
		// Validators disagree on the letters past Latin-1.
		isLetter := r <= unicode.MaxLatin1 && (r < utf8.RuneSelf || r >= 'À') && unicode.IsLetter(r)
		isPlainUnderscore := r == '_' && i > 0 && !startsEscape(name[i:])
		if isLetter || isPlainUnderscore || i > 0 && (r == '-' || r == '.' || '0' <= r && r <= '9') {
			out = utf8.AppendRune(out, r)
		} else {
			out = fmt.Appendf(out, "_x%04X_", r)
		}
	}
	return out
}

func startsEscape(rest string) bool {
	digits, found := strings.CutPrefix(rest, "_x")
	return found && len(digits)-len(strings.TrimLeft(digits, "0123456789ABCDEF")) >= 4
}

// Unescape implements format.Escaper.
func (Format) Unescape(id string) string {
	switch {
	case !strings.Contains(id, "_"):
		return id
	case id == "_":
		return ""
	case numberedID().MatchString(id):
		return "#" + id[1:]
	}
	name := escaped().ReplaceAllStringFunc(id, func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:len(escape)-1], 16, 24) // the pattern has seen to that
		return string(rune(code))
	})
	if string(appendID(nil, name)) != id {
		return id
	}
	return name
}
