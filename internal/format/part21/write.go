package part21

import (
	"fmt"
	"strings"
)

// AppendString appends a string in apostrophes, in the ASCII that every edition reads.
func AppendString(out []byte, text string) []byte {
	const closing = `\X0\`
	out = append(out, '\'')
	// open is the number of digits that each character takes in the directive that is open, or zero.
	open := 0
	for _, r := range text {
		digits := 0
		if r > 0xFFFF {
			digits = 8
		} else if r < ' ' || r > '~' {
			digits = 4
		}
		if digits != open && open != 0 {
			out = append(out, closing...)
		}
		if digits != open && digits != 0 {
			out = fmt.Appendf(out, `\X%d\`, digits/2)
		}
		open = digits
		switch {
		case digits != 0:
			out = fmt.Appendf(out, "%0*X", digits, r)
		case r == '\'' || r == '\\':
			out = append(out, byte(r), byte(r))
		default:
			out = append(out, byte(r))
		}
	}
	if open != 0 {
		out = append(out, closing...)
	}
	return append(out, '\'')
}

// AppendBinary appends a binary that is given as the digits 0 and 1.
func AppendBinary(out []byte, bits string) []byte {
	padding := -len(bits) & 3
	out = append(out, '"', '0'+byte(padding))
	nibble := byte(0)
	for i := range len(bits) {
		nibble = nibble<<1 | bits[i]&1
		if (padding+i)%4 == 3 {
			out, nibble = append(out, "0123456789ABCDEF"[nibble]), 0
		}
	}
	return append(out, '"')
}

// labelKeyword starts a comment that keeps a name for which Part 21 has no place.
const labelKeyword = "steplint-name"

// MayHaveLabels is false for nearly every text that no survey would find names in.
func MayHaveLabels(text string) bool { return strings.Contains(text, labelKeyword) }

// AppendLabel appends the comment that Survey reads as a population.Label.
func AppendLabel(out []byte, number uint64, name string) []byte {
	// An asterisk could end the comment.
	quoted := strings.ReplaceAll(string(AppendString(nil, name)), "*", `\X\2A`)
	return fmt.Appendf(out, "/* %s #%d %s */", labelKeyword, number, quoted)
}
