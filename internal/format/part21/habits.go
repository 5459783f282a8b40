package part21

import (
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// habit is a syntax error that an exporter repeats throughout a file, and that is reported once.
type habit uint8

const (
	noHabit habit = iota
	groupedNames
	scopeStart
	scopeEnd
)

const (
	scopeKeyword    = "&SCOPE"
	endScopeKeyword = "ENDSCOPE"
)

// tally is the finding for the first record that shows a habit, and the number of such records.
type tally struct {
	first diag.Finding
	count int
}

type tallies [scopeEnd + 1]tally

func hasKeyword(text string, at int, word string) bool {
	return follows(text, at, word) > 0 || strings.EqualFold(text[at:min(at+len(word), len(text))], word)
}

func (r *reader) noteHabit(failure syntaxError, id population.ID, span source.Span) {
	t := &r.habits[failure.habit]
	if t.count == 0 {
		t.first = diag.At(diag.Syntax, r.place(span), "%s", failure.message)
		t.first.Instance = id
	}
	t.count++
}

// merge adds the tallies of a later stretch, whose instances start at offset.
func (t *tallies) merge(later *tallies, offset uint32) {
	for h, more := range later {
		if more.first.Instance != diag.NoInstance {
			more.first.Instance += offset
		}
		if t[h].count == 0 {
			t[h].first = more.first
		}
		t[h].count += more.count
	}
}

func (t *tallies) findings() []diag.Finding {
	var findings []diag.Finding
	for h, one := range t {
		// ENDSCOPE is a fault of its own only where no scope is ever opened.
		if one.count > 0 && (habit(h) != scopeEnd || t[scopeStart].count == 0) {
			one.first.Message += skippedRecords(one.count, " in this file")
			findings = append(findings, one.first)
		}
	}
	return findings
}
