package jsonyaml

import (
	"slices"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// value makes the cell for a value of the owner's current attribute. An alias keeps its own position.
func (b *builder) value(owner population.ID, written index, depth int) population.Cell {
	i, pos := b.follow(written), b.stored.Base+b.nodes[written].pos
	if !b.enter(written, depth) {
		return faulty(pos)
	}
	switch b.nodes[i].kind {
	case quoted:
		return b.textCell(population.String, pos, i)
	case plain:
		b.warnOfCut(owner, written)
		return b.textCell(population.Plain, pos, i)
	case number:
		return b.number(owner, pos, i)
	case boolean:
		if b.text(i) == "true" {
			return population.NewCell(population.Logical, pos, population.True)
		}
		return population.NewCell(population.Logical, pos, population.False)
	case list:
		return b.aggregate(owner, pos, i, depth)
	case object:
		return b.objectValue(owner, pos, i, depth)
	case broken:
		b.blame(owner, i)
		b.obscure(owner, i)
		return faulty(pos)
	}
	if name := b.commentInPlaceOf(i); name.File != nil {
		b.reportValue(diag.MissingAttribute, owner, name, "a value is missing: %s", commentHint(name.Text()))
		b.mention(owner, name.Text())
		return faulty(pos)
	}
	return population.NewCell(population.Absent, pos, 0)
}

// faulty stands for a value that a finding covers.
func faulty(pos uint32) population.Cell {
	return population.NewCell(population.Absent, pos, 0).AsFaulty()
}

// commentInPlaceOf finds a "#12" that stands where a value is left out.
func (t *tree) commentInPlaceOf(i index) source.Place {
	if n := &t.nodes[i]; n.kind != null || n.pos != n.end && n.pos != t.nodes[i-1].pos {
		return source.Place{}
	}
	return t.commentedName(i, " \t")
}

func (b *builder) reportValue(rule string, owner population.ID, at source.Place, format string, args ...any) *diag.Finding {
	finding := b.report(rule, owner, at, format, args...)
	for _, s := range slices.Backward(b.path) {
		finding.Attribute = s.attribute
		if s.attribute != "" {
			break
		}
	}
	return finding
}

func (b *builder) textCell(kind population.Kind, pos uint32, i index) population.Cell {
	n := b.resolved(i)
	start, length := int(b.stored.Base+n.pos), int(n.end-n.pos)
	switch n.spelling {
	case inQuotes:
		return population.SourceCell(kind, pos, start+1, length-2)
	case decoded:
		return b.pop.TextCell(kind, pos, b.strings[n.link])
	}
	return population.SourceCell(kind, pos, start, length)
}

func (b *builder) number(owner population.ID, pos uint32, i index) population.Cell {
	text := b.text(i)
	if !strings.ContainsAny(text, ".eE") {
		if integer, err := strconv.ParseInt(text, 10, 64); err == nil {
			return population.NewCell(population.Integer, pos, uint64(integer))
		}
	}
	value, err := strconv.ParseFloat(text, 64)
	if err != nil {
		b.reportValue(diag.Syntax, owner, b.place(i), "%s is too large for a 64-bit real", source.Quote(text))
		return faulty(pos)
	}
	return population.RealCell(pos, value)
}

// reserve adds cells that lie together, whatever is stored while they are filled.
func (b *builder) reserve(count int) (first int) {
	first = len(b.pop.Cells)
	b.pop.Cells = slices.Grow(b.pop.Cells, count)[:first+count]
	return first
}

func (b *builder) aggregate(owner population.ID, pos uint32, i index, depth int) population.Cell {
	count := 0
	for range b.children(i) {
		count++
	}
	first, last := b.reserve(count), len(b.path)
	b.path = append(b.path, step{})
	for element := range b.children(i) {
		cell := b.value(owner, element, depth+1)
		b.pop.Cells[first+b.path[last].element] = cell
		b.path[last].element++
	}
	b.path = b.path[:last]
	return population.AggregateCell(pos, first, count)
}

// objectValue reads a reference, a typed value or an instance that is written in place.
func (b *builder) objectValue(owner population.ID, pos uint32, i index, depth int) population.Cell {
	if id, known := b.instanceAt[i]; known {
		return population.NewCell(population.Reference, pos, uint64(id))
	}
	o := b.readObject(i, owner)
	defer b.release(o.entries)
	switch {
	case o.ref != none:
		return b.link(owner, pos, &o, depth)
	case o.typeName == none:
		b.untyped(owner, &o, depth)
		return faulty(pos)
	case b.resolved(o.typeName).isName():
		if t := b.typeNamed(o.typeName); t == nil && o.value != none || t != nil && t.Entity == nil {
			return b.typed(owner, t, &o, depth)
		}
	}
	id := b.add("", b.nodes[i].pos, population.Inline)
	b.mark(id, b.nodes[i].pos, i)
	b.readInstance(id, owner, &o, depth)
	return population.NewCell(population.Reference, pos, uint64(id))
}

func (b *builder) link(owner population.ID, pos uint32, o *objectView, depth int) population.Cell {
	b.onlyKeys(owner, o, depth, "a reference", KeyRef)
	switch n := b.resolved(o.ref); {
	case n.isName():
		return b.textCell(population.Link, b.stored.Base+b.nodes[o.ref].pos, o.ref)
	case n.kind == broken:
		b.blame(owner, o.ref)
		b.obscure(owner, o.ref)
	default:
		b.reportValue(diag.TypeMismatch, owner, b.place(o.ref), "$ref takes an instance's name, found %s%s", b.describe(o.ref), b.hintAfter(o.ref))
	}
	return faulty(pos)
}

// typed reads {$type, $value}; t is nil if the type is unknown.
func (b *builder) typed(owner population.ID, t *schema.Type, o *objectView, depth int) population.Cell {
	pos := b.stored.Base + b.nodes[o.typeName].pos
	sound := b.onlyKeys(owner, o, depth, "a typed value", KeyType, KeyValue)
	if o.value == none && (!sound || !o.complete) {
		return faulty(pos)
	}
	inner, cell := b.reserve(1), population.NewCell(population.Absent, pos, 0)
	if o.value != none {
		cell = b.value(owner, o.value, depth+1)
	}
	b.pop.Cells[inner] = cell
	if t == nil {
		return population.TypedCell(pos, 0, inner)
	}
	return population.TypedCell(pos, t.ID, inner)
}

// onlyKeys reports the object's other keys, and returns whether there are none.
func (b *builder) onlyKeys(owner population.ID, o *objectView, depth int, what string, allowed ...string) bool {
	sound := true
	for _, e := range o.entries {
		key := strings.ToLower(b.text(e.key))
		if key == KeyComment {
			b.remarks.Add(1, b.place(e.key))
		}
		if key == KeyComment || slices.Contains(allowed, key) {
			continue
		}
		sound = false
		finding := b.reportValue(diag.UnknownAttribute, owner, b.place(e.key), "%s has only %s, found %s%s",
			what, strings.Join(allowed, " and "), source.Quote(b.text(e.key)), b.commaHint(b.cutValue(e), e))
		if o.value == none && o.ref == none {
			b.offer(finding, closestKey(key, KeyValue), e.key)
		}
		b.discard(owner, e.value, depth+1)
	}
	return sound
}

func (b *builder) untyped(owner population.ID, o *objectView, depth int) {
	if o.complete {
		pos := b.nodes[o.node].pos
		finding := b.reportValue(diag.TypeMismatch, owner, b.at(int(pos), int(b.stored.End(pos))),
			"an object needs $type, for an instance or a typed value, or $ref, for a reference")
		for _, e := range o.entries {
			if meant := closestKey(b.text(e.key), KeyType, KeyRef); meant != "" {
				b.offer(finding, meant, e.key)
				break
			}
		}
	}
	if o.id != none {
		b.pop.Obscure(b.text(o.id))
	}
	// The object may be an instance of any entity, so it is no use of the owner's.
	mark := len(b.pop.Mentions)
	for _, e := range o.entries {
		b.discard(owner, e.value, depth+1)
	}
	for i := range b.pop.Mentions[mark:] {
		b.pop.Mentions[mark+i].User = diag.NoInstance
	}
}
