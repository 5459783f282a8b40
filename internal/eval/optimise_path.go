package eval

import (
	"slices"

	"github.com/steplint/steplint/internal/eval/plan"
	"github.com/steplint/steplint/internal/express/schema"
)

// A walk that passes its path on is memoised by its start, wherever the path has made no difference.
// What it is charged must not depend on what the machine has evaluated before, so:
//
//   - A small result that met no cycle costs one step, whether it is computed or found.
//   - Any other costs its steps and its size, and is kept only until the outermost call returns.
//     So a walk that follows every path round many cycles meets the limit.

const (
	// maxSmallWalk is such that all the results under a small one fit the memos together.
	maxSmallWalk = 1024
	// walkMemoSize is the memory of an entry, counted in elements.
	walkMemoSize    = 64
	elementsPerStep = 8
)

// outermostWalk holds the results that are not small, and counts how often one was needed.
type outermostWalk struct {
	large map[uint64]memoEntry
	uses  int
}

// pathWalk stands in for a function that has a plan's Path.
func (p *Program) pathWalk(a *schema.Algorithm, path *plan.ArgumentFlow) native {
	r := (&instrumented{path, map[*schema.Algorithm]*routine{}}).routine(p, a)
	return func(m *Machine, args []Value) (Value, bool) {
		if m.reads != nil {
			return Value{}, false
		}
		defer func(outer outermostWalk) { m.walk = outer }(m.walk)
		m.walk = outermostWalk{large: map[uint64]memoEntry{}}
		frame := m.push(r.frameSize)
		frame[0], frame[1] = args[0], args[1]
		return m.at(m.callOnPath(r, frame), 0), true
	}
}

func (m *Machine) callOnPath(r *routine, frame []Value) Value {
	start, path := frame[0], frame[1]
	if start.Kind() != Instance || path.Kind() != instanceAggregate && path.Kind() != builtAggregate {
		return m.execute(r, frame)
	}
	key := uint64(r.memoID)<<32 | uint64(start.ID())
	entry, isSmall := m.smallWalks[key]
	if !isSmall {
		entry = m.walk.large[key]
	}
	if entry.key == key && !m.avoids(entry.value, path) {
		entry.key = 0
	}
	isKnown, uses := entry.key == key, m.walk.uses
	pair := m.memoised(&entry, key, 0, r, frame)
	size, isReusable := m.at(pair, 1).Len(), isKnown || m.avoids(pair, path)
	switch {
	case isKnown && isSmall:
		return pair
	case isKnown:
	case isReusable && size <= maxSmallWalk && m.walk.uses == uses:
		m.smallWalks[key], m.retained = entry, m.retained+walkMemoSize
		return pair
	default:
		m.spend(int(m.lastCost) + size/elementsPerStep + path.Len())
		if isReusable {
			m.walk.large[key] = entry
		}
	}
	m.walk.uses++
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
