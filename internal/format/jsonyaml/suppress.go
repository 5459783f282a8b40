package jsonyaml

import (
	"cmp"
	"slices"
	"sort"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/yamlnode"
)

// suppressionIn reads a comment, with its delimiters.
func suppressionIn(comment string) (population.Suppression, bool) {
	if strings.HasPrefix(comment, "/*") {
		comment = strings.TrimSuffix(comment, "*/")
	}
	return population.SuppressionIn(strings.TrimLeft(comment, "#/*"))
}

func (t *tree) addComment(span source.Span) {
	if _, suppresses := suppressionIn(t.file.Slice(span)); suppresses {
		t.comments = append(t.comments, span)
	} else {
		t.remarks.Add(1, source.Place{File: t.file, Span: span})
	}
}

// readIgnore reads the value of $ignore. What is malformed becomes a suppression without rules
// or without a reason, which hides nothing and is reported with the unused ones.
func (b *builder) readIgnore(id population.ID, written index, depth int) {
	if !b.enter(written, depth) {
		return
	}
	var s population.Suppression
	switch i := b.follow(written); b.nodes[i].kind {
	case broken:
		b.blame(id, i)
		return
	case list:
		for element := range b.children(i) {
			b.readIgnore(id, element, depth+1)
		}
		return
	case quoted, plain:
		s = population.ParseSuppression(b.text(i))
	case object:
		s = b.ignoreObject(i)
	}
	s.Instance, s.Place = id, b.place(written)
	b.pop.Suppressions = append(b.pop.Suppressions, s)
}

func (b *builder) ignoreObject(i index) population.Suppression {
	entries, _ := b.push(i)
	defer b.release(entries)
	var s population.Suppression
	for _, e := range entries {
		value := b.follow(e.value)
		switch key := strings.ToLower(b.text(e.key)); {
		case key == "rules" && b.nodes[value].kind == list:
			for rule := range b.children(value) {
				if !b.enter(rule, 0) || !b.resolved(rule).isName() {
					return population.Suppression{}
				}
				s.Rules = append(s.Rules, population.ParseSuppression(b.text(rule)).Rules...)
			}
		case !b.enter(value, 0) || !b.nodes[value].isName():
			return population.Suppression{}
		case key == "rules":
			s.Rules = population.ParseSuppression(b.text(value)).Rules
		case key == "reason":
			s.Reason = strings.TrimSpace(b.text(value))
		case len(entries) == 1:
			// YAML reads an unquoted "RULE: reason" as an object.
			return population.ParseSuppression(key + ":" + b.text(value))
		default:
			return population.Suppression{}
		}
	}
	return s
}

// extent is the text of an instance, or of a top-level key if id is diag.NoInstance.
type extent struct {
	start, end uint32
	id         population.ID
	// outer indexes the extent that this one lies in, or is -1.
	outer int
}

func (b *builder) mark(id population.ID, start uint32, last index) {
	if len(b.comments) > 0 {
		b.extents = append(b.extents, extent{start: start, end: b.nodes[last].end, id: id})
	}
}

func (b *builder) placeComments() {
	for _, key := range b.headings {
		b.mark(diag.NoInstance, b.nodes[key].pos, key)
	}
	slices.SortStableFunc(b.extents, func(x, y extent) int { return cmp.Compare(x.start, y.start) })
	for i := range b.extents {
		b.extents[i].outer = b.enclosing(i-1, b.extents[i].start)
	}
	var place commentPlace
	for _, comment := range b.comments {
		s, _ := suppressionIn(b.file.Slice(comment))
		s.Place = source.Place{File: b.file, Span: comment}
		place.moveTo(b.file.Text, comment)
		if at := b.commented(comment, place); at >= 0 {
			s.Instance = b.extents[at].id
			b.pop.Suppressions = append(b.pop.Suppressions, s)
		} else {
			b.report(diag.Suppression, diag.NoInstance, s.Place,
				`this suppression is at no instance, so it hides nothing; put it above, beside or inside one, or above "instances" for the whole file`)
		}
	}
}

// commentPlace is what surrounds a comment. Comments come in order, so no text is scanned twice.
type commentPlace struct {
	lineStart, scanned int
	// next is where the first thing after the comment starts that is no comment.
	next int
}

func (c *commentPlace) moveTo(text string, comment source.Span) {
	if newline := strings.LastIndexByte(text[c.scanned:comment.Start], '\n'); newline >= 0 {
		c.lineStart = c.scanned + newline + 1
	}
	c.scanned = int(comment.Start)
	if c.next > c.scanned {
		return
	}
	for c.next = yamlnode.SkipComments(text, int(comment.End)); c.next < len(text); {
		switch rest := text[c.next:]; {
		case strings.HasPrefix(rest, "//") || strings.HasPrefix(rest, "/*"):
			c.next = yamlnode.SkipComments(text, jsonTokenEnd(text, c.next))
		case strings.HasPrefix(rest, "---"):
			c.next = yamlnode.SkipComments(text, c.next+len("---"))
		default:
			return
		}
	}
}

// enclosing returns the innermost extent that has not ended at an offset, among one and those around it.
func (b *builder) enclosing(at int, pos uint32) int {
	for at >= 0 && b.extents[at].end <= pos {
		at = b.extents[at].outer
	}
	return at
}

// commented returns the extent that a comment is about, or -1.
func (b *builder) commented(comment source.Span, place commentPlace) int {
	text := b.file.Text
	firstFrom := func(pos int) int {
		return sort.Search(len(b.extents), func(i int) bool { return int(b.extents[i].start) >= pos })
	}
	indent, next := indentAt(text, int(comment.Start)), firstFrom(int(comment.Start))
	if indent < 0 {
		if onLine := firstFrom(place.lineStart); onLine < next {
			return onLine
		}
		if around := b.enclosing(next-1, uint32(place.lineStart)); around >= 0 {
			return around
		}
	}
	heads := next < len(b.extents) && b.leadsTo(place.next, int(b.extents[next].start))
	around := b.enclosing(next-1, comment.Start)
	switch previous := b.outermost(next - 1); {
	case indent < 0:
		heads = heads && b.leadsTo(place.lineStart, int(comment.Start))
	case around >= 0, heads && indent <= len(firstIndent(text, place.next)):
	case previous >= 0 && b.extents[previous].id != diag.NoInstance && indent > len(firstIndent(text, int(b.extents[previous].start))):
		return previous // it is indented like the attributes above it
	case heads:
		heads = b.extents[next].id != diag.NoInstance
	}
	if heads {
		return next
	}
	return around
}

func (b *builder) outermost(at int) int {
	for at >= 0 && b.extents[at].outer >= 0 {
		at = b.extents[at].outer
	}
	return at
}

// leadsTo reports whether nothing but punctuation and an anchor stands between two offsets.
func (b *builder) leadsTo(from, start int) bool {
	if start <= from || start-from > format.MaxExtent {
		return start <= from
	}
	for word := range strings.FieldsSeq(b.file.Text[from:start]) {
		if strings.Trim(word, "-{[,") != "" && word[0] != '&' {
			return false
		}
	}
	return true
}

// firstIndent returns the white space that starts the line around an offset.
func firstIndent(text string, at int) string {
	from := max(at-format.MaxExtent, 0)
	line := text[from+strings.LastIndexByte(text[from:at], '\n')+1 : at]
	return line[:len(line)-len(strings.TrimLeft(line, " \t"))]
}
