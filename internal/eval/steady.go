package eval

import (
	"slices"

	"github.com/steplint/steplint/internal/express"
)

// untilSteady ends a counted loop early. If a round never reads the counter and leaves every
// variable as it found it, all later rounds would do the same. AP242's unique_datum_system
// repeats a quadratic comparison in this way once for each shape aspect.
func (c compiler) untilSteady(loop *express.Stmt, round stmt) stmt {
	slots, simple := c.assignedSlots(loop)
	if c.plain || !simple {
		return round
	}
	before := make([]int, len(slots))
	for i := range before {
		before[i] = c.newSlot()
	}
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

// assignedSlots lists the variables that a loop assigns to. simple is false if the loop reads
// its counter, or may change anything else than whole variables of this frame.
func (c compiler) assignedSlots(loop *express.Stmt) (slots []int, simple bool) {
	if c.algorithm.Outer != nil || len(c.algorithm.Syntax.Algorithms) > 0 {
		return nil, false
	}
	readsCounter := func(e *express.Expr) bool { return mentions(e, loop.Var.Key) }
	for s := range express.Statements([]*express.Stmt{loop}) {
		if s.Kind == express.CallStmt || s.Kind == express.AliasStmt || slices.ContainsFunc(s.Exprs(), readsCounter) {
			return nil, false
		}
		if s.Kind == express.AssignStmt {
			slot, isLocal := c.localSlot(s.Target)
			if !isLocal {
				return nil, false
			}
			slots = append(slots, slot)
		}
	}
	return slots, true
}

// unchanged may miss that two values are alike, but never errs the other way.
func unchanged(a, b Value) bool {
	return a == b || a.Kind() == instanceAggregate && a.head == b.head && slices.Equal(a.ids(), b.ids())
}
