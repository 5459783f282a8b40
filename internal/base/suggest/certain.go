package suggest

import (
	"strings"
	"unicode"
)

// IsRespelling reports whether two names differ only in letter case, and in what stands between their words.
func IsRespelling(written, meant string) bool {
	separators := strings.NewReplacer("-", "_", " ", "_")
	return strings.EqualFold(separators.Replace(written), separators.Replace(meant))
}

// IsSlip reports whether one slip of a finger makes written of meant. A digit is never taken for a
// slip, and nor is the last letter of a name such as "axis_x", or any letter of a very short one.
func IsSlip(written, meant string) bool {
	const minLength = 4
	written, meant = strings.ToLower(written), strings.ToLower(meant)
	return len(meant) >= minLength && new(Budget).distance(written, meant, 1) == 1 && marks(written) == marks(meant)
}

// marks returns the digits of a name, and those of its words that are one letter.
func marks(name string) string {
	var found []rune
	for word := range strings.FieldsFuncSeq(name, func(r rune) bool { return r == '_' || r == '-' || r == ' ' }) {
		for _, r := range word {
			if len(word) == 1 || unicode.IsDigit(r) {
				found = append(found, r)
			}
		}
	}
	return string(found)
}
