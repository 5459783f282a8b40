package diag

import (
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/suggest"
)

// IsCertain reports whether one of the finding's fixes is the one right answer. That holds if its
// maker says so, or if it mends a spelling that can mean nothing else.
func (f *Finding) IsCertain(fix Fix) bool {
	if fix.Certain || len(fix.Edits) != 1 || len(f.Fixes) != 1 {
		return fix.Certain
	}
	const quotes = `"'.`
	written, meant := strings.Trim(fix.Edits[0].Place.Text(), quotes), strings.Trim(fix.Edits[0].Text, quotes)
	switch f.Rule {
	case UnknownEntity, UnknownAttribute, Enumeration:
		return suggest.IsRespelling(written, meant) || suggest.IsSlip(written, meant)
	case DanglingReference:
		// A name is the user's own. A short one, or one with a number, may stand for another person or serial.
		// So may one with another letter or ending, as "anderson" and "andersen" do.
		const minName = 7
		isSwap := slices.Equal(slices.Sorted(slices.Values([]byte(written))), slices.Sorted(slices.Values([]byte(meant))))
		isInside := len(written) != len(meant) && !strings.HasPrefix(written, meant) && !strings.HasPrefix(meant, written)
		return suggest.IsRespelling(written, meant) || suggest.IsSlip(written, meant) && (isSwap || isInside) && len(meant) >= minName && isWords(meant)
	}
	return false
}

// isWords holds for lower-case words of two letters or more, and not for a code such as "G-ABCD" or "engine_a".
func isWords(name string) bool {
	for word := range strings.FieldsFuncSeq(name, func(r rune) bool { return r == '_' || r == '-' || r == ' ' }) {
		if len(word) < 2 || strings.Trim(word, "abcdefghijklmnopqrstuvwxyz") != "" {
			return false
		}
	}
	return true
}
