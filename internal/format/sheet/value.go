package sheet

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/format/sheet/layout"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// site is where a value is made: its row, and the position and number of its instance.
type site struct {
	row   int32
	pos   uint32
	owner population.ID
}

func (r *reader) value(planned layout.Value, at site) result {
	switch v := planned.(type) {
	case *layout.Literal:
		c, known := r.literals[v]
		if !known {
			if c = v.Cell; c.Kind() == population.String || c.Kind() == population.Word {
				c = r.Pop.TextCell(c.Kind(), 0, v.Text)
			}
			r.literals[v] = c
		}
		c.Pos = at.pos
		return valueOf(c)
	case *layout.CellValue:
		return r.cellValue(v, at.row)
	case *layout.Joined:
		return r.joinedValue(v, at)
	case *layout.Reference:
		return r.reference(v, at)
	case *layout.Typed:
		inner := r.value(v.Value, at)
		if inner.stage == present && !inner.Faulty() {
			r.Pop.Cells = append(r.Pop.Cells, inner.Cell)
			inner.Cell = population.TypedCell(inner.Pos, v.Type.ID, len(r.Pop.Cells)-1)
		}
		return inner
	case *layout.Collection:
		return r.collection(v, at)
	}
	return r.list(planned.(*layout.List), at)
}

// demand returns the cell for a slot. Where one is needed and there is none, the empty cell has the finding.
func (r *reader) demand(value result, planned layout.Value, at site, mandatory bool) population.Cell {
	switch c := value.blank; {
	case value.stage == present:
		return value.Cell
	case !mandatory || c == nil:
		return population.NewCell(population.Absent, at.pos, 0)
	case c.reported[value.blankRow] || c.at(value.blankRow).state == faulty:
	case c.at(value.blankRow).state == empty:
		r.rejectEmpty(c, value.blankRow, new(item)) // the cell stays empty for $if and for optional attributes
	default:
		r.reject(c, value.blankRow, new(item), diag.MissingAttribute, "is %s, for which the layout makes no instance, although one is needed here", source.Quote(c.at(value.blankRow).text))
	}
	value.blank.reported[value.blankRow] = true
	r.doubtTargets(planned, at)
	return faultyCell(r.pos(value.blank, value.blankRow))
}

func (r *reader) cellValue(v *layout.CellValue, row int32) result {
	c := r.columns[v.Column]
	value := c.at(row)
	if value.state == empty {
		return blankAt(c, row)
	}
	written := r.place(c, row)
	pos := c.sheet.base + written.Span.Start
	switch {
	case value.state == faulty:
		return valueOf(faultyCell(pos))
	case v.As == population.String || v.As == population.Word:
		text := r.textOf(v, value)
		if v.As == population.Word {
			text = strings.ReplaceAll(strings.ReplaceAll(text, " ", "_"), "-", "_")
		}
		if text == written.Text() {
			return valueOf(population.SourceCell(v.As, pos, int(pos), len(text)))
		}
		return valueOf(r.textCell(v.As, pos, text))
	case v.As == population.Logical:
		return valueOf(population.NewCell(population.Logical, pos, uint64(value.number)*population.True))
	case v.As == population.Integer:
		return valueOf(population.NewCell(population.Integer, pos, uint64(int64(partOf(value, v.Part)))))
	}
	return valueOf(population.RealCell(pos, partOf(value, v.Part)))
}

// textCell stores the words that every date repeats only once.
func (r *reader) textCell(kind population.Kind, pos uint32, text string) population.Cell {
	if kind != population.Word {
		return r.Pop.TextCell(kind, pos, text)
	}
	c, known := r.words[text]
	if !known {
		c = r.Pop.TextCell(kind, pos, text)
		r.words[text] = c
	}
	c.Pos = pos
	return c
}

func (r *reader) textOf(v *layout.CellValue, value *item) string {
	switch v.Part {
	case layout.Whole:
		return r.columns[v.Column].text(value)
	case layout.ZoneSense:
		return [...]string{"behind", "exact", "ahead"}[cmp.Compare(value.target, 0)+1]
	}
	return strconv.FormatFloat(partOf(value, v.Part), 'f', -1, 64)
}

func partOf(value *item, part layout.DatePart) float64 {
	if part == layout.Whole {
		return value.number
	}
	clock, zone := clockOf(value), int(max(value.target, -value.target))
	if part == layout.Second {
		return float64(clock.Second()) + float64(clock.Nanosecond())/1e9
	}
	year, month, day := clock.Date()
	return float64([...]int{
		layout.Year: year, layout.Month: int(month), layout.Day: day, layout.Hour: clock.Hour(), layout.Minute: clock.Minute(),
		layout.ZoneHours: zone / 60, layout.ZoneMinutes: zone % 60,
	}[part])
}

// joinedValue is left out only if all its cells are empty.
func (r *reader) joinedValue(v *layout.Joined, at site) result {
	var (
		text  strings.Builder
		first result
	)
	for _, part := range v.Parts {
		cell, isCell := part.(*layout.CellValue)
		if !isCell {
			text.WriteString(part.(*layout.Literal).Text)
			continue
		}
		c := r.columns[cell.Column]
		switch value := c.at(at.row); value.state {
		case faulty:
			return valueOf(faultyCell(r.pos(c, at.row)))
		case empty:
			first = cmp.Or(first, blankAt(c, at.row))
		default:
			if text.WriteString(r.textOf(cell, value)); first.stage != present {
				first = valueOf(faultyCell(r.pos(c, at.row)))
			}
		}
	}
	if first.stage == present {
		first.Cell = r.textCell(v.As, first.Pos, strings.TrimSpace(text.String()))
	}
	return first
}

func (r *reader) reference(v *layout.Reference, at site) result {
	if v.Via == nil {
		made := r.instance(v.Instance, at.row)
		if !v.Instance.Inline {
			made.Pos = at.pos
		}
		return made
	}
	c := r.columns[v.Via]
	switch value := c.at(at.row); value.state {
	case empty:
		return blankAt(c, at.row)
	case faulty:
		r.doubtTargets(v, at)
		return valueOf(faultyCell(r.pos(c, at.row)))
	default:
		made := r.instance(v.Instance, value.target)
		if made.stage == absent {
			return blankAt(c, at.row)
		}
		made.Pos = r.pos(c, at.row)
		return made
	}
}

// doubtTargets keeps rules from missing a reference that has a finding. It may be meant for the
// rows with a key like it, and if there are none, for any.
func (r *reader) doubtTargets(planned layout.Value, at site) {
	if list, isList := planned.(*layout.List); isList {
		for _, element := range list.Elements {
			r.doubtTargets(element, at)
		}
	}
	v, isReference := planned.(*layout.Reference)
	if !isReference || v.Via == nil || r.doubted[v] {
		return
	}
	c := r.columns[v.Via]
	rows := c.guesses[c.at(at.row)]
	r.doubted[v] = rows == nil
	for row := 0; r.doubted[v] && row < len(r.byPlan[c.Refers].rows); row++ {
		rows = append(rows, int32(row))
	}
	r.doubts = append(r.doubts, doubt{v.Instance, rows, at.owner})
}

// doubt is a reference that may be meant for the instance of any of some rows.
type doubt struct {
	target *layout.Instance
	rows   []int32
	user   population.ID
}

func (r *reader) aggregate(pos uint32, mark int) population.Cell {
	first := len(r.Pop.Cells)
	r.Pop.Cells, r.stack = append(r.Pop.Cells, r.stack[mark:]...), r.stack[:mark]
	return population.AggregateCell(pos, first, len(r.Pop.Cells)-first)
}

// list is left out if it has elements in the layout, and all of them are.
func (r *reader) list(v *layout.List, at site) result {
	mark, none := len(r.stack), result{}
	push := func(planned layout.Value) {
		if element := r.value(planned, at); element.stage == present {
			r.stack = append(r.stack, element.Cell)
		} else {
			none = cmp.Or(none, element)
		}
	}
	for _, planned := range v.Elements {
		each, isSplit := planned.(*layout.Each)
		if !isSplit {
			push(planned)
			continue
		}
		c := r.columns[each.Column]
		outer := c.cursor
		for i := range c.all(at.row) {
			c.cursor = int32(i)
			push(each.Element)
		}
		c.cursor = outer
	}
	if len(r.stack) > mark {
		return valueOf(r.aggregate(r.stack[mark].Pos, mark))
	}
	return cmp.Or(none, valueOf(r.aggregate(at.pos, mark)))
}
