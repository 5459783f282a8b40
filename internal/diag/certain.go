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
		return suggest.IsRespelling(written, meant) || suggest.IsSlip(written, meant) && !mayNameAnother(written, meant)
	}
	return false
}

// mayNameAnother reports whether an instance's name that is one slip from another may well be meant
// as it is written. That holds for a code such as "G-ABCD", and for what could be another person's
// name, as "anderson" is beside "andersen" and "martin" beside "martina".
func mayNameAnother(written, meant string) bool {
	const shortName, longName = 5, 10
	if len(meant) <= shortName || strings.Trim(strings.ToLower(meant[:1])+meant[1:], "abcdefghijklmnopqrstuvwxyz_- ") != "" {
		return true
	}
	shorter, longer := min(written, meant), max(written, meant)
	ending, isEnding := strings.CutPrefix(longer, shorter)
	isSwap := slices.Equal(slices.Sorted(slices.Values([]byte(written))), slices.Sorted(slices.Values([]byte(meant))))
	isOtherLetter := len(written) == len(meant) && !isSwap
	return len(meant) < longName && (isOtherLetter || isEnding && ending != "s")
}
