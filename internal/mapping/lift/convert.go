package lift

import (
	"math"
	"slices"

	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/mapping"
	"github.com/steplint/steplint/internal/population"
)

// convert writes a MIM value as one of an ARM type, which to narrows if it is set. What does not
// fit is written as it is, for binding to report.
func (l *lifter) convert(s *slot, c population.Cell, t, to *schema.Type) population.Cell {
	switch {
	case c.Faulty():
		return population.NewCell(population.Absent, c.Pos, 0).AsFaulty()
	case c.Kind() == population.Reference:
		if to != nil {
			t = to
		}
		return l.reference(s, c, t)
	case t.Base.Kind == express.SelectType && !isUnset(c) && c.Kind() != population.External:
		if member := l.member(c, t, to); member != nil {
			inner := l.convert(s, c, member, nil)
			return population.TypedCell(c.Pos, member.ID, l.reserve(1, inner))
		}
	}
	c = l.unwrapped(c)
	switch {
	case c.Kind() == population.Aggregate:
		elements := l.elementsOf(c)
		l.spend(len(elements))
		first := l.reserve(len(elements), population.Cell{})
		for i, element := range elements {
			converted := l.convert(s, element, mapping.Element(t), nil)
			l.arm.Cells[first+i] = converted
		}
		return population.AggregateCell(c.Pos, first, len(elements))
	case c.Kind() == population.Item:
		return l.itemByName(c, t)
	case c.Kind() == population.String && t.Base.Kind == express.EnumerationType:
		return population.NewCell(population.Word, c.Pos, c.Data)
	case c.Kind() == population.Real && t.Base.Kind == express.IntegerType && c.Float() == math.Trunc(c.Float()) && math.Abs(c.Float()) < math.MaxInt64:
		return population.NewCell(population.Integer, c.Pos, uint64(int64(c.Float())))
	}
	return population.NewCell(c.Kind(), c.Pos, c.Data)
}

// itemByName gives an enumeration item by its name, since the ARM numbers its own.
func (l *lifter) itemByName(item population.Cell, t *schema.Type) population.Cell {
	word, known := l.words[item.Data]
	if !known {
		word = l.arm.TextCell(population.Word, 0, l.mim.Model.ItemByID(uint32(item.Data)).Key)
		l.words[item.Data] = word
	}
	word.Pos = item.Pos
	if t.Base.Kind == express.StringType {
		word.SetKind(population.String)
	}
	return word
}

// member chooses the type that a value takes in an ARM select: the clause's, the one that has the
// name of its MIM type, or the only one that can hold it.
func (l *lifter) member(c population.Cell, t, to *schema.Type) *schema.Type {
	if to != nil && !to.HoldsInstances() {
		return to
	}
	if c.Type() == 0 {
		return nil
	}
	own := l.mim.Model.Types[c.Type()]
	fitting := slices.DeleteFunc(t.Leaves(), func(leaf *schema.Type) bool { return !mapping.Converts(own, leaf) })
	for named := own; named != nil; named = named.Underlying {
		if at := slices.IndexFunc(fitting, func(leaf *schema.Type) bool { return leaf.Key == named.Key }); at >= 0 {
			return fitting[at]
		}
	}
	if len(fitting) == 1 {
		return fitting[0]
	}
	return nil
}

// reference chooses among the ARM instances that a MIM instance stands for.
func (l *lifter) reference(s *slot, c population.Cell, t *schema.Type) population.Cell {
	faulty := population.NewCell(population.Absent, c.Pos, 0).AsFaulty()
	target, end := l.first[c.Target()], l.first[c.Target()+1]
	if target == end {
		l.omit(s, c)
		return faulty
	}
	if end > target+1 {
		views := l.viewsOf(c.Target(), t)
		if len(views) > 1 {
			readings := lists.Map(views, l.arm.Label)
			l.arm.Findings = append(l.arm.Findings, l.ambiguity(s, readings).WithNote(l.mim.Place(c.Pos), "this stands for each of them"))
			l.doubtTargets(c, s.id)
			return faulty
		}
		if len(views) == 1 {
			target = views[0]
		}
	}
	return population.NewCell(population.Reference, c.Pos, uint64(target))
}
