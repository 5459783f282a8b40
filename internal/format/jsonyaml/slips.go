package jsonyaml

import (
	"strings"
	"unicode"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/yamlnode"
)

// The slips of people who write YAML by hand, or paste it from somewhere.

var (
	crampedKey = memo.Regexp(`^(?:- +)?(?:[$\pL_][\pL\pN_.$-]*|"[^"]*"|'[^']*')(:)(?:[^\s\pZ/]|/[^/])`)
	// ifcObject matches how ifcJSON, and the IFCX of IFC 5, name themselves or an entity.
	ifcObject = memo.Regexp(`"type"\s*:\s*"(?:(?i:ifc\.?JSON)[^"]*|Ifc[A-Z]\w+)"|"ifcxVersion"`)
	decimals  = memo.Regexp(`^[+-]?\d+,\d+$`)
)

// crampedColon returns the offset of the colon in a text such as "name:North", or -1.
func crampedColon(text string) int {
	if match := crampedKey().FindStringSubmatchIndex(text); match != nil {
		return match[2]
	}
	return -1
}

// lacksSpace reports the key from start to its colon.
func (t *tree) lacksSpace(start, colon int) uint32 {
	fault := t.fault(start, colon+1, `a space is missing after the ":" of %s; without one, YAML sees no key`, source.Quote(t.file.Text[start:colon]))
	t.faults[fault].Fixes = []diag.Fix{diag.Replace("Add a space", t.at(colon+1, colon+1), " ")}
	return fault
}

// slipAt reports why a block from an offset on cannot be parsed at pos, or returns none if that is not plain.
func (t *tree) slipAt(text string, from, pos int) uint32 {
	if strings.HasPrefix(text[pos:], ",") && yamlnode.SkipComments(text[:lineEnd(text, pos)], pos+1) == lineEnd(text, pos) {
		fault := t.fault(pos, pos+1, "take this comma away: YAML has commas only inside [ ] and { }")
		t.faults[fault].Fixes = []diag.Fix{diag.Replace(`Remove ","`, t.at(pos, pos+1), "")}
		return fault
	}
	// A line that is no key goes on over the next, so the parser may fail only there.
	var previous, current line
	for l := range linesFrom(text[:lineEnd(text, pos)], from) {
		if l.text[0] != '#' {
			previous, current = current, l
		}
	}
	for _, l := range []line{previous, current} {
		if colon := crampedColon(l.text); colon >= 0 && !strings.Contains(l.text, ": ") && !l.endsIn(":") {
			return t.lacksSpace(l.pos+len(l.text)-len(strings.TrimLeft(l.text, "- ")), l.pos+colon)
		}
	}
	return none
}

// fenced returns the part of a text that stands in a Markdown fence, or else all of it.
func fenced(text string) (from, end int) {
	fence, opening := "```", 0
	if strings.HasPrefix(text, "~~~") {
		fence = "~~~"
	}
	if !strings.HasPrefix(text, fence) {
		if opening = strings.Index(text, "\n"+fence) + 1; opening == 0 {
			return 0, len(text)
		}
	}
	from = min(lineEnd(text, opening)+1, len(text))
	switch length := strings.Index(text[from-1:], "\n"+fence); {
	case strings.TrimSpace(text[from:]) == "":
		return 0, opening // only its end was copied
	case strings.Contains(text[:opening], KeyType):
		return 0, len(text) // the data stands outside, so this is a part of it
	case length >= 0:
		return from, from + length
	}
	return from, len(text)
}

// unfence is fenced, and reports a fence.
func (t *tree) unfence() (from, end int) {
	text := t.file.Text
	from, end = fenced(text)
	if from == 0 && end == len(text) {
		return from, end
	}
	at, fix := end, diag.Fix{Title: "Remove the fence"}
	if from > 0 {
		at = strings.LastIndexByte(text[:from-1], '\n') + 1
		fix.Edits = append(fix.Edits, diag.Edit{Place: t.at(at, from)})
	}
	if end < len(text) {
		fix.Edits = append(fix.Edits, diag.Edit{Place: t.at(end, min(lineEnd(text, end)+1, len(text)))})
	}
	fault := t.fault(at, trimmedEnd(text, at, lineEnd(text, at)), "this is a Markdown code fence; keep only the text inside it, which is all that is checked")
	if (from == 0 || skipBlanks(text, 0) == at) && skipBlanks(text, lineEnd(text, end)) == len(text) {
		t.faults[fault].Fixes = []diag.Fix{fix}
	}
	return from, end
}

func isIfcJSON(text string) bool {
	return ifcObject().MatchString(source.Opening(text)) && !strings.Contains(text, `"`+KeyInstances+`"`)
}

// cutValue returns the value before an entry that is only what a comma has cut off it inside
// braces, or none. The rest of a value with several commas leads back to the same one.
func (t *tree) cutValue(e entry) index {
	const mostCommas = 20
	for key := e.key; key > e.object+2 && e.key-key < 2*mostCommas; key -= 2 {
		n, before := t.nodes[key], t.nodes[key-1]
		if n.kind != plain || t.nodes[key+1].pos != n.pos || strings.HasPrefix(strings.TrimLeft(t.file.Text[n.end:], " "), ":") ||
			before.end > n.pos || strings.TrimSpace(t.file.Text[before.end:n.pos]) != "," {
			break
		}
		if before.kind == plain {
			return key - 1
		}
	}
	return none
}

// commaHint ends a message about the key of an entry, given its cutValue.
func (t *tree) commaHint(value index, e entry) string {
	if value == none {
		return ""
	}
	written := t.file.Text[t.nodes[value].pos:t.nodes[e.key].end]
	if decimals().MatchString(written) {
		return population.DecimalCommaHint(written)
	}
	return "; inside { } a comma ends a value, so put quotes around a text such as " + source.Quote(written)
}

// warnOfCut reports a text that goes on after " #", where YAML ends it. A comment that someone
// meant has a space or a word after its "#", and closes no bracket.
func (b *builder) warnOfCut(owner population.ID, i index) {
	text, end := b.file.Text, int(b.nodes[i].end)
	if !strings.HasPrefix(text[end:], " #") {
		return
	}
	comment, value := text[end+1:trimmedEnd(text, end+1, lineEnd(text, end))], b.text(i)
	isNumbered := strings.IndexAny(comment, "0123456789") == 1 && strings.ContainsFunc(value, unicode.IsLetter)
	closesBracket := strings.Count(value, "(") > strings.Count(value, ")") && strings.Count(comment, ")") > strings.Count(comment, "(")
	if isNumbered || closesBracket {
		b.reportValue(diag.Nonstandard, owner, b.at(end+1, end+1+len(comment)),
			`the text ends before this "#", which starts a YAML comment; if the rest belongs to it, put the whole text in quotes`).Impact = diag.Degrades
	}
}
