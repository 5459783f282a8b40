package eval

import (
	"slices"

	"github.com/steplint/steplint/internal/eval/plan"
	"github.com/steplint/steplint/internal/express/schema"
)

// pathWalk stands in for a function that has a plan's Path.
func (p *Program) pathWalk(a *schema.Algorithm, path *plan.Trial) native {
	r := (&trial{path, map[*schema.Algorithm]*routine{}}).routine(p, a)
	return func(m *Machine, args []Value) (Value, bool) {
		if m.reads != nil {
			return Value{}, false
		}
		frame := m.push(r.frameSize)
		frame[0], frame[1] = args[0], args[1]
		if m.walked.bits == nil {
			m.walked.reset(len(m.instances))
		}
		return m.at(m.callOnPath(r, frame, false), 0), true
	}
}

// callOnPath remembers a walk from a start if the path has made no difference to it.
func (m *Machine) callOnPath(r *routine, frame []Value, isInner bool) Value {
	start, path := frame[0], frame[1]
	if start.Kind() != Instance || path.Kind() != instanceAggregate && path.Kind() != builtAggregate {
		return m.execute(r, frame)
	}
	entry, key := m.memoOf(r.memoID, start.ID(), start.ID())
	if entry.key == key && !m.avoids(entry.value, path) {
		return m.execute(r, frame)
	}
	// A copy, so that passing a limit cannot leave behind a result that depends on the path.
	walk := *entry
	again := isInner && walk.key != key && !m.walked.add(start.ID())
	pair := m.remembered(&walk, key, 0, r, frame)
	kept := m.avoids(pair, path)
	if kept {
		*entry = walk
	}
	// Or a walk would never pass the limit if it follows every path: round cycles, or as results drop out of the memos.
	if again {
		const comparedPerStep = 8
		m.spend(int(m.lastCost) + m.at(pair, 1).Len()/comparedPerStep)
	} else if !kept {
		m.spend(int(m.lastCost))
	}
	return pair
}

// avoids reports whether a walk has looked for nothing that is on a path.
func (m *Machine) avoids(pair, path Value) bool {
	compared := m.at(pair, 1).ids()
	for i := range path.Len() {
		element := m.at(path, i)
		_, found := slices.BinarySearch(compared, element.ID())
		if found || element.Kind() != Instance {
			return false
		}
	}
	return isComplete(pair)
}
