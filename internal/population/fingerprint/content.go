package fingerprint

import (
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// contentDepth is how many references a fingerprint follows. Deeper would tell more instances
// apart, but let more distant edits turn a known finding into a new one.
const contentDepth = 2

// contents identifies instances: by key where people have named them, and else by what they hold.
type contents struct {
	pop *population.Population
	// known is indexed by remaining depth. Findings reach few instances of a large population.
	known   [contentDepth + 1]map[population.ID]digest
	layouts []*layout
}

type layout struct {
	entity digest
	slots  []slotLayout
}

type slotLayout struct {
	*schema.Field
	name digest
	// clock marks a number that is a date or time, which exporters write anew each time.
	clock, ofClockEntity bool
}

var (
	// clockName matches calendar_date, local_time and IfcTimeStamp, but not update or lifetime. It goes by
	// words, so that it holds in any schema, and is no data, since stored fingerprints depend on it.
	clockName = memo.Regexp(`(^|_)(?i:date|time|timestamp)(_|$)|[a-z](Date|Time)([A-Z]|$)`)
	// volatileText matches the instance numbers and time stamps that exporters put in names.
	volatileText = memo.Regexp(`#\d+|\d{4}-\d\d-\d\d[T ]\d\d:\d\d[\d:.]*(Z|[+-][\d:]+)?`)
	recordEnd    = memo.Regexp(`;|#\d+\s*=`)
)

func (c *contents) layout(id population.ID) *layout {
	at := &c.layouts[c.pop.Instances[id].Shape]
	if *at != nil {
		return *at
	}
	shape := c.pop.ShapeOf(id)
	*at = &layout{entity: digest(0).withText(strings.ToLower(shape.String()))}
	for _, field := range shape.Slots {
		slot := slotLayout{Field: field, name: digest(0).withText(field.Root.Key), ofClockEntity: clockName().MatchString(field.Root.Owner.Name)}
		switch field.Type.Base.Kind {
		case express.IntegerType, express.RealType, express.NumberType:
			slot.clock = slot.ofClockEntity || clockName().MatchString(field.Type.Name)
		}
		(*at).slots = append((*at).slots, slot)
	}
	return *at
}

func (c *contents) isNamed(id population.ID) bool {
	instance := &c.pop.Instances[id]
	return c.pop.Names != nil && instance.State&population.Inline == 0 && (!instance.Readable() || !c.pop.TraitsOf(id).Standalone)
}

func (c *contents) instance(id population.ID, depth int) digest {
	switch {
	case c.isNamed(id):
		return digest(0).withText(c.pop.Name(id))
	case depth < 0 && c.pop.ShapeOf(id) == nil:
		return 0
	case depth < 0:
		return c.layout(id).entity
	case c.known[depth] == nil:
		c.known[depth] = map[population.ID]digest{}
	}
	sum, known := c.known[depth][id]
	if !known {
		sum = c.compute(id, depth)
		c.known[depth][id] = sum
	}
	return sum
}

func (c *contents) compute(id population.ID, depth int) digest {
	if !c.pop.Instances[id].Readable() {
		return digest(0).withText(c.recordText(id))
	}
	layout, cells, sum := c.layout(id), c.pop.Slots(id), digest(0)
	for i, slot := range layout.slots {
		if kind := cells[i].Kind(); !slot.clock && kind != population.Unset && kind != population.Absent {
			sum += slot.name.with(c.value(cells[i], slot.Type, depth))
		}
	}
	return layout.entity.with(sum)
}

// recordText stands in for the values of a Part 21 record that could not be read.
func (c *contents) recordText(id population.ID) string {
	if c.pop.Names != nil {
		return ""
	}
	const enough = 200
	text := c.pop.Text[c.pop.Instances[id].Pos:]
	_, text, _ = strings.Cut(text[:min(len(text), 20*enough)], "=")
	if end := recordEnd().FindStringIndex(text); end != nil {
		text = text[:end[0]]
	}
	return source.Clip(strings.Join(strings.Fields(stable(text)), ""), enough)
}

func stable(text string) string {
	if !strings.ContainsAny(text, "#:") {
		return text
	}
	return volatileText().ReplaceAllString(text, "#")
}

// value hashes a cell whose declared type is t, or nil if that is not known. The kinds are
// spelt out, because the numbers behind them are not promised to stay.
func (c *contents) value(cell population.Cell, t *schema.Type, depth int) digest {
	var d digest
	switch cell.Kind() {
	case population.Integer:
		return d.withText("integer").with(digest(cell.Data))
	case population.Real:
		return d.withText("real").with(digest(cell.Data))
	case population.Logical:
		return d.withText(population.LogicalNames[cell.Data])
	case population.Item:
		return d.withText(c.pop.Model.ItemByID(uint32(cell.Data)).Key)
	case population.String, population.Binary, population.Word, population.Plain, population.Link:
		return d.withText(stable(c.pop.TextOf(cell)))
	case population.Reference:
		return c.instance(cell.Target(), depth-1)
	case population.Typed:
		if cell.Type() != 0 {
			t = c.pop.Model.Types[cell.Type()]
			d = d.withText(t.Key)
		}
		return d.with(c.value(*c.pop.Inner(cell), t, depth))
	case population.Aggregate:
		return c.aggregate(cell, t, depth)
	}
	return d
}

func (c *contents) aggregate(cell population.Cell, t *schema.Type, depth int) digest {
	var element *schema.Type
	ordered := false
	if t != nil {
		element, ordered = t.Base.Element, t.Base.Kind == express.ListType || t.Base.Kind == express.ArrayType
	}
	d := digest(cell.Len())
	for _, inner := range c.pop.Elements(cell) {
		if ordered {
			d = d.with(c.value(inner, element, depth))
		} else {
			d += digest(0).with(c.value(inner, element, depth))
		}
	}
	return d
}
