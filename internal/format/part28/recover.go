package part28

import (
	"fmt"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source/xmlscan"
)

// skip passes an element. If a finding covers it, what it holds is excused from being missed elsewhere.
func (r *reader) skip(covered bool) {
	start, depth := r.scan.Pos, len(r.scan.Open())
	for len(r.scan.Open()) >= depth && !r.broken() {
		r.next()
	}
	if covered && !r.broken() {
		r.obscure(start, r.scan.Offset())
	}
}

var telltale = memo.Regexp(`<(?:[\w.-]+:)?([\w.-]+)|[\s:](id|ref|href|type)[\s="']+#?([^\s"'<>]+)`)

// obscure goes by the text, which need not be well formed.
func (r *reader) obscure(from, to int) {
	mention := func(cell population.Cell) {
		r.pop.Mentions = append(r.pop.Mentions, population.Mention{User: diag.NoInstance, Cell: cell})
	}
	for rest := r.text[from:to]; ; {
		match := telltale().FindStringSubmatch(rest)
		if match == nil {
			return
		}
		rest = rest[strings.Index(rest, match[0])+len(match[0]):]
		switch match[2] {
		case "id":
			r.pop.Obscure(match[3])
		case "ref", "href":
			start := to - len(rest) - len(match[3])
			mention(population.SourceCell(population.Link, uint32(start), start, len(match[3])))
		default:
			r.pop.DoubtExtent(r.meaningOf(match[1] + xmlscan.Local(match[3])).entities...)
		}
	}
}

func (r *reader) reportFault(id population.ID) *diag.Finding {
	r.owner, r.attribute = id, ""
	finding := r.report(diag.Syntax, r.scan.Pos, "%s", r.scan.Problem)
	r.owner = diag.NoInstance
	open := r.scan.Open()
	if len(open) > 0 && strings.HasPrefix(r.text[r.scan.Pos:], "</") {
		*finding = finding.WithNote(r.place(open[len(open)-1].Pos), "opened here")
	}
	return finding
}

// recover reports a fault in a unit, and moves to the next instance there. The text from start on
// holds the instances from first on. It is false if reading cannot go on.
func (r *reader) recover(open []xmlscan.Element, first population.ID, start int) bool {
	if r.err != nil {
		return false
	}
	culprit, fault := diag.NoInstance, r.scan.Pos
	if r.closedAt < 0 {
		culprit, r.closedAt = r.closed, 0
	}
	var finding *diag.Finding
	name := r.scan.Name
	if culprit == diag.NoInstance && !r.scan.CutShort && r.lost[name] > 0 && strings.HasPrefix(r.text[fault:], "</"+name) {
		r.lost[name]--
	} else {
		finding = r.reportFault(culprit)
	}
	for _, element := range r.scan.Open()[min(len(open), len(r.scan.Open())):] {
		r.lost[element.Name]++
	}
	resume := len(r.text)
	if !r.scan.CutShort {
		resume = r.nextInstance(fault, open)
	}
	for id := first; int(id) < len(r.pop.Instances); id++ {
		r.pop.MentionAll(diag.NoInstance, []population.Cell{population.NewCell(population.Reference, uint32(fault), uint64(id))})
	}
	if resume == len(r.text) {
		r.pop.Truncated, open = true, nil
	} else {
		r.obscure(start, resume)
		line := r.stored.Position(uint32(resume)).Line
		if finding != nil && line > r.stored.Position(uint32(fault)).Line+1 {
			finding.Message += fmt.Sprintf("; reading resumes at line %d", line)
		}
	}
	r.scan.Resume(resume, open)
	return open != nil
}

// mayLookAhead keeps the cost of a file with very many faults in proportion to its size.
func (r *reader) mayLookAhead() bool {
	const passes, atLeast = 8, 1 << 24
	return r.lookedAhead < passes*len(r.text)+atLeast
}

// lacksEndTag reports whether the instance around the current element is never closed. Otherwise
// every instance after it would be reported as an attribute.
func (r *reader) lacksEndTag(f *filling, from int) bool {
	if f.hasEnd || !r.mayLookAhead() {
		return !f.hasEnd
	}
	open, ahead := r.scan.Open(), xmlscan.New(r.text, from)
	for ahead.Next() != xmlscan.Stray && ahead.Kind != xmlscan.Fault && ahead.Kind != xmlscan.EOF {
		ahead.SkipBlanks()
	}
	r.lookedAhead += ahead.Offset() - from
	f.hasEnd = ahead.Kind == xmlscan.Stray && ahead.Name == open[len(open)-2].Name
	return !f.hasEnd
}

// nextInstance returns the offset of the first instance after a fault that stands directly in the
// unit, or else that of the unit's end tag, or of the end of the text. An instance that is followed
// by an end tag of something else was inside that, so neither indentation nor line breaks are needed.
func (r *reader) nextInstance(fault int, open []xmlscan.Element) int {
	candidate := -1
	for from := fault; ; {
		offset := strings.IndexByte(r.text[from:], '<')
		if offset < 0 {
			return len(r.text)
		}
		ahead := xmlscan.New(r.text, from+offset)
		for ahead.Next() != xmlscan.Fault && ahead.Kind != xmlscan.EOF {
			switch {
			case ahead.Kind == xmlscan.Stray && ahead.Name != open[len(open)-1].Name:
				candidate = -1
				r.lost[ahead.Name] = max(r.lost[ahead.Name]-1, 0)
			case ahead.Kind == xmlscan.Stray && candidate < 0:
				return ahead.Pos
			case ahead.Kind == xmlscan.Stray:
				r.lookedAhead += ahead.Offset() - from
				return candidate
			case candidate < 0 && ahead.Kind == xmlscan.Start && len(ahead.Open()) == 1 && r.startsInstance(ahead):
				candidate = ahead.Pos
				if !r.mayLookAhead() {
					return candidate
				}
			}
		}
		r.lookedAhead += ahead.Offset() - from
		switch {
		case candidate >= 0:
			return candidate
		case ahead.Kind == xmlscan.EOF || ahead.CutShort:
			return len(r.text)
		}
		from = max(ahead.Pos, from+offset+1)
	}
}

func (r *reader) startsInstance(s *xmlscan.Scanner) bool {
	isLink := func(a xmlscan.Attribute) bool { return roleOf(a.Name) == refRole || roleOf(a.Name) == hrefRole }
	name := xmlscan.Local(s.Name)
	return (name == complexElement || r.meaningOf(name).entities != nil) && !slices.ContainsFunc(s.Attributes, isLink)
}
