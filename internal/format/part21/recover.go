package part21

import (
	"fmt"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

var statementKeywords = []string{endSection, endOfFile, dataSection, "FILE_DESCRIPTION", "FILE_NAME", "FILE_SCHEMA"}

// startsStatement reports whether "#1=" or a word such as ENDSEC stands at an offset.
func startsStatement(text string, at int) bool {
	if text[at] == '#' {
		digitsEnd := runEnd(text, at+1, digit)
		groupsEnd, _ := groupedName(text, at)
		return digitsEnd > at+1 && precedesEquals(text, max(digitsEnd, groupsEnd))
	}
	if hasKeyword(text, at, endScopeKeyword) {
		return true
	}
	wordEnd := runEnd(text, at, sectionBytes)
	end := runEnd(text, wordEnd, blank)
	if end < len(text) && text[end] != ';' && text[end] != '(' {
		return false
	}
	for _, word := range statementKeywords {
		if strings.EqualFold(text[at:wordEnd], word) {
			return true
		}
	}
	return false
}

func precedesEquals(text string, at int) bool {
	return strings.HasPrefix(text[runEnd(text, at, blank):], "=")
}

// nextStatement finds where reading can resume after the statement that begins at start. It
// pays no heed to apostrophes, since a missing one is a likely cause of the error.
func (s *scanner) nextStatement(start int) int {
	probe := newScanner(s.text, start)
	probe.noCommentEndFrom = s.noCommentEndFrom
	for {
		boundary := strings.IndexAny(s.text[probe.at:], ";\n")
		if boundary < 0 {
			return len(s.text)
		}
		probe.at += boundary + 1
		resume := probe.at
		probe.peek()
		if probe.at == len(s.text) || startsStatement(s.text, probe.at) {
			s.noCommentEndFrom = probe.noCommentEndFrom
			return resume
		}
	}
}

// skipRecord moves past the ");" that ends a record, and reports whether there is one. Apostrophes
// may be unpaired, so they do not hide one that ends its line or comes before a name.
func (s *scanner) skipRecord() bool {
	for quoted, last := false, byte(0); s.more(quoted); {
		c := s.text[s.at]
		s.at++
		if c == ';' && last == ')' {
			if rest := strings.TrimLeft(s.text[s.at:], " \t\r"); !quoted || rest == "" || rest[0] == '\n' || rest[0] == '#' {
				return true
			}
		}
		quoted = quoted != (c == '\'')
		if classes[c] != blank {
			last = c
		}
	}
	return false
}

// more reports whether text is left, having passed blanks and comments unless inside a string.
func (s *scanner) more(quoted bool) bool {
	if !quoted {
		s.peek()
	}
	return s.at < len(s.text)
}

// countRecords counts the records in text that cannot be parsed.
func countRecords(text string) int {
	count := 0
	for s := newScanner(text, 0); s.more(false); {
		if start := s.at; s.skipRecord() || strings.Contains(text[start:], "(") {
			count++
		}
	}
	return count
}

// skippedRecords ends a message. That the faulty record itself is skipped goes without saying.
func skippedRecords(count int, where string) string {
	if count < 2 {
		return ""
	}
	return fmt.Sprintf(" (%d records skipped%s)", count, where)
}

// resumeAfter finds where to go on. A habit's finding speaks only for the records that show it,
// so it skips no others.
func (r *reader) resumeAfter(failure syntaxError, start int) int {
	if failure.habit == scopeStart {
		return advance(r.text, failure.at, len(scopeKeyword)-1) + 1 // the instances inside are checked
	}
	resume := r.nextStatement(start)
	if failure.habit == noHabit {
		return resume
	}
	if record := newScanner(r.text[:resume], max(start, failure.end)); record.skipRecord() {
		return record.at
	}
	return resume
}

// recover reports the failure of the statement that begins at start, and moves past it.
func (r *reader) recover(id population.ID, start int) {
	failure := *r.failure
	resume := r.resumeAfter(failure, start)
	if failure.at > resume && r.wrappedString >= start && r.wrappedString < resume {
		failure = syntaxError{at: r.wrappedString, message: "this string runs on into the next record: an apostrophe is missing, or one inside it is not doubled"}
	}
	span := source.SpanOf(failure.at, failure.at)
	switch {
	case failure.at >= resume:
		// The record stops short; the place to mend is its end, not the next record's start.
		end := start + len(strings.TrimRight(r.text[start:resume], " \t\r\n"))
		span = source.SpanOf(end, end)
	case failure.end > 0:
		span.End = uint32(failure.end)
	case failure.at < len(r.text):
		span.End = uint32(min(tokenEnd(r.text, failure.at), resume))
	}
	if failure.habit == noHabit {
		r.report(diag.Syntax, id, span, "%s%s", failure.message, skippedRecords(countRecords(r.text[start:resume]), ", from this one on"))
	} else {
		r.noteHabit(failure, id, span)
	}
	for len(r.suppressions) > 0 && int(r.suppressions[len(r.suppressions)-1].Start) >= resume {
		r.suppressions = r.suppressions[:len(r.suppressions)-1]
	}
	if id == diag.NoInstance {
		r.mentionReferences(id, start, resume)
	} else if r.instances[id].Shape != 0 {
		start = min(int(r.parts[0].name.End), resume) // the instance is in its entity's extent all the same
	}
	r.skipped = append(r.skipped, r.text[start:resume])
	r.failure, r.damaged, r.at = nil, r.damaged[:0], resume
}

// obscure notes the instances that skipped text seems to hold, so that nothing is blamed for
// their absence: a number before "=", whose "#" may be lost, and an entity before a bracket.
func obscure(pop *population.Population, skipped string) {
	pop.Flawed = true
	for at := 0; at < len(skipped); at++ {
		if skipped[at] == '#' {
			if end, number := groupedName(skipped, at); end > 0 && precedesEquals(skipped, end) {
				pop.Obscure(fmt.Sprint("#", number))
				at = end
				continue
			}
		}
		end := runEnd(skipped, at, keywordBytes)
		if end == at {
			continue
		}
		switch word, next := skipped[at:end], runEnd(skipped, end, blank); {
		case strings.HasPrefix(skipped[next:], "="):
			pop.Obscure("#" + strings.TrimLeft(word, "0"))
		case strings.HasPrefix(skipped[next:], "("):
			pop.DoubtExtent(pop.Model.Entity(word))
		}
		at = end
	}
}

// mentionReferences notes what an unreadable record seems to refer to.
func (r *reader) mentionReferences(id population.ID, start, end int) {
	for at := start + 1; at < end; at++ {
		if r.text[at] != '#' {
			continue
		}
		if digitsEnd, number := format.Digits(r.text, at+1, 0); digitsEnd > at+1 {
			r.mentions = append(r.mentions, population.Mention{User: id, Cell: population.NewCell(population.Number, uint32(at), number)})
		}
		if groupsEnd, number := groupedName(r.text[:end], at); groupsEnd > 0 {
			r.mentions = append(r.mentions, population.Mention{User: id, Cell: population.NewCell(population.Number, uint32(at), number)})
		}
	}
}
