package part21

import (
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

var statementKeywords = []string{endSection, endOfFile, dataSection, "FILE_DESCRIPTION", "FILE_NAME", "FILE_SCHEMA"}

// startsStatement reports whether "#1=" or a word such as ENDSEC stands at an offset.
func startsStatement(text string, at int) bool {
	if text[at] == '#' {
		digitsEnd := runEnd(text, at+1, digit)
		end := runEnd(text, digitsEnd, blank)
		return digitsEnd > at+1 && end < len(text) && text[end] == '='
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

// recover reports the failure of the statement that begins at start, and moves past it.
func (r *reader) recover(id population.ID, start int) {
	failure, resume := *r.failure, r.nextStatement(start)
	if failure.at > resume && r.wrappedString >= start && r.wrappedString < resume {
		failure = syntaxError{at: r.wrappedString, message: "this string runs on into the next record: an apostrophe is missing, or one inside it is not doubled"}
	}
	span := source.SpanOf(failure.at, failure.at)
	switch {
	case failure.at >= resume:
		// The record stops short; the place to mend is its end, not the next record's start.
		end := start + len(strings.TrimRight(r.text[start:resume], " \t\r\n"))
		span = source.SpanOf(end, end)
	case failure.at < len(r.text):
		span.End = uint32(min(tokenEnd(r.text, failure.at), resume))
	}
	r.report(diag.Syntax, id, span, "%s", failure.message)
	for len(r.suppressions) > 0 && int(r.suppressions[len(r.suppressions)-1].Start) >= resume {
		r.suppressions = r.suppressions[:len(r.suppressions)-1]
	}
	if id == diag.NoInstance {
		r.mentionReferences(id, start, resume)
	} else if r.instances[id].Shape != 0 {
		start = min(int(r.parts[0].name.End), resume) // the instance is in its entity's extent all the same
	}
	r.skipped = append(r.skipped, r.text[start:resume])
	r.failure, r.at = nil, resume
}

// obscure notes the instances that skipped text seems to hold, so that nothing is blamed for
// their absence: a number before "=", whose "#" may be lost, and an entity before a bracket.
func obscure(pop *population.Population, skipped string) {
	pop.Flawed = true
	for at := 0; at < len(skipped); at++ {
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
		if digitsEnd, number := accumulate(r.text, at+1, 0); digitsEnd > at+1 {
			r.mentions = append(r.mentions, population.Mention{User: id, Cell: population.NewCell(population.Number, uint32(at), number)})
		}
	}
}
