package part21

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/steplint/steplint/internal/diag"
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

var groupedNumber = regexp.MustCompile(`^[#+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?\b`)

// groupedAt returns the text, such as 1,000.5 or #1,000, that starts at an offset and could be one number.
func groupedAt(text string, at uint32) string {
	const longest = 40
	return groupedNumber.FindString(text[at:min(int(at)+longest, len(text))])
}

func separatorHint(written string) string {
	return fmt.Sprintf("; the commas in %s look like thousands separators, which Part 21 does not have", source.Quote(written))
}

// explainSurplus returns a hint if thousands separators could account for all the surplus parameters.
func explainSurplus(text string, parameters []population.Cell, surplus int) string {
	first, commas := "", 0
	for i := 0; i < len(parameters); i++ {
		written := groupedAt(text, parameters[i].Pos)
		if first == "" {
			first = written
		}
		commas += strings.Count(written, ",")
		i += strings.Count(written, ",")
	}
	if surplus <= 0 || commas < surplus {
		return ""
	}
	return separatorHint(first)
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
			if written := groupedAt(file.Text, uint32(from+name)); from+name+len(written) > at {
				f.Message += separatorHint(written)
			}
		}
	}
}
