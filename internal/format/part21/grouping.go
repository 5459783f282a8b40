package part21

import (
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// An exporter that prints numbers in its user's locale writes #1,000 for #1000.

var groupSeparators = []string{",", ".", " ", "'", "_", "’", "\u00a0", "\u202f"}

// groupedName reads a name such as #1,000 or #1.000 at its "#". The end is zero if it has no separator.
func groupedName(text string, start int) (end int, number uint64) {
	at, number := format.Digits(text, start+1, 0)
	for more := at > start+1; more; {
		more = false
		for _, separator := range groupSeparators {
			if next := at + len(separator); strings.HasPrefix(text[at:], separator) && runEnd(text, next, digit) > next {
				at, number = format.Digits(text, next, number)
				end, more = at, true
			}
		}
	}
	return end, number
}

// rejectGroupedName fails if the record's name has separators, since its first digits are another instance's name.
func (r *reader) rejectGroupedName(start int) {
	end, number := groupedName(r.text, start)
	if end == 0 {
		return
	}
	written, marks := r.text[start:end], "the marks between its digits"
	if strings.Contains(written, ",") {
		marks = "its commas"
	}
	r.fail(start, "%s is not an instance name: %s look like thousands separators; write #%d, here and in references", source.Quote(written), marks, number)
	r.failure.end = end
	if startsStatement(r.text, start) {
		r.failure.habit = groupedNames
	}
}

// takesReal reports whether a number with a fraction fits a type.
func takesReal(t *schema.Type) bool {
	return t.Base.Kind == express.RealType || t.Base.Kind == express.NumberType
}

// cutAtComma matches the two halves of a real such as 1.E-07 that was printed with a decimal comma.
var cutAtComma = memo.Regexp(`[+-]?\d+,[Ee][+-]?\d+$`)

// notAParameter fails at a word that stands where a value is due.
func (r *reader) notAParameter(start int) {
	const longest = 30
	r.at = start
	r.expected("a parameter")
	if written := cutAtComma().FindString(r.text[max(start-longest, 0):tokenEnd(r.text, start)]); written != "" {
		r.failure.message += population.DecimalCommaHint(written)
	}
}

// explainSeparators adds a hint to the findings of binding about the 000 of a reference such as #1,000.
func explainSeparators(pop *population.Population, file *source.File) {
	const longest = 30
	for i := range pop.Findings {
		f := &pop.Findings[i]
		if f.Place.File != file || f.Rule != diag.TypeMismatch && f.Rule != diag.SelectMembership {
			continue
		}
		at := int(f.Place.Span.Start)
		from := max(at-longest, 0)
		if name := strings.LastIndexByte(file.Text[from:at], '#'); name >= 0 {
			if written := population.GroupedAt(file.Text, uint32(from+name)); from+name+len(written) > at {
				f.Message += population.SeparatorHint(written)
			}
		}
	}
}
