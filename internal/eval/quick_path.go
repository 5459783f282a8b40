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
		return m.at(m.callOnPath(r, frame), 0), true
	}
}

// callOnPath remembers a walk from a start if the path has made no difference to it.
func (m *Machine) callOnPath(r *routine, frame []Value) Value {
	start, path := frame[0], frame[1]
	if start.Kind() != Instance || path.Kind() != instanceAggregate && path.Kind() != builtAggregate {
		return m.execute(r, frame)
	}
	entry, key := m.memoOf(r.memoID, start.ID(), start.ID())
	if entry.key == key && !m.avoids(entry.value, path) {
		return m.execute(r, frame)
	}
	pair := m.remembered(entry, key, 0, r, frame)
	if !m.avoids(pair, path) {
		*entry = memoEntry{}
		m.spend(int(m.lastCost)) // or walking every path round cycles would never pass the limit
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
