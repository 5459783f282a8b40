package eval

import (
	"slices"

	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/express"
)

// untilFixpoint ends a loop after a round that has changed nothing, where the plan allows.
func (c compiler) untilFixpoint(loop *express.Stmt, round stmt) stmt {
	if !c.plan.Loops[loop].EndsAtFixpoint {
		return round
	}
	var slots []int
	for _, target := range c.plan.Loops[loop].Assigned {
		slot, _ := c.localSlot(target)
		slots = append(slots, slot)
	}
	before := lists.Map(slots, func(int) int { return c.newSlot() })
	return func(m *Machine) flow {
		for i, slot := range slots {
			m.frame[before[i]] = m.frame[slot]
		}
		f := round(m)
		for i, slot := range slots {
			if !unchanged(m.frame[before[i]], m.frame[slot]) {
				return f
			}
		}
		return max(f, escaped)
	}
}

// unchanged may miss that two values are alike, but never errs the other way.
func unchanged(a, b Value) bool {
	return a == b || a.Kind() == instanceAggregate && a.head == b.head && slices.Equal(a.ids(), b.ids())
}

// joinedLoop runs only the rounds that the plan's lookup finds, or else the whole loop.
func (c compiler) joinedLoop(s *express.Stmt, inner compiler, slot int, round, whole stmt) stmt {
	notes := c.plan.Loops[s]
	if notes.Lookup == nil {
		return whole
	}
	source := c.expr(notes.Source)
	find := inner.lookup(notes.Lookup, func(m *Machine, _ Value, at int) { m.frame[slot] = integerValue(int64(at + 1)) })
	return func(m *Machine) flow {
		v := source(m)
		if !v.IsAggregate() || v.Len() < minJoinLength || v.form() == array {
			return whole(m)
		}
		found, ok := find(m, v)
		if !ok {
			return whole(m)
		}
		f := next
		for _, at := range found.positions(nil) {
			m.spend(1)
			m.frame[slot] = integerValue(int64(at + 1))
			f = round(m)
			if f >= escaped {
				break
			}
		}
		return afterLoop(f)
	}
}
