package eval

import (
	"slices"

	"github.com/steplint/steplint/internal/base/graphs"
	"github.com/steplint/steplint/internal/eval/plan"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// A walk that passes its path on is memoised by its other arguments, wherever the path has made no
// difference. What it is charged must not depend on what the machine has evaluated before, so:
//
//   - A small result that met no cycle costs one step, whether it is computed or found.
//   - Any other costs its steps and its size, and is kept only until the outermost call returns.
//     So a walk that follows every path round many cycles meets the limit.

const (
	// maxSmallWalk is such that all the results under a small one fit the memos together.
	maxSmallWalk = 1024
	// walkMemoSize is the memory of an entry, counted in elements.
	walkMemoSize = 64
	// copiedPerStep is how many elements of a path take as long to copy as one step takes.
	copiedPerStep = 64
)

// walkKey holds the arguments before and after the path.
type walkKey struct {
	routine      *routine
	start, other Value
}

type walkMemo struct {
	memoEntry
	lookups *pathLookups
}

// pathLookups is what a walk has looked for on its path. It shares those of its inner walks, so
// that a deep chain takes linear memory. Its rank is above theirs.
type pathLookups struct {
	own   []population.ID
	inner []*pathLookups
	rank  int
}

type lookedFor struct {
	routine  *routine
	instance population.ID
}

// outermostWalk is the state of the calls in progress.
type outermostWalk struct {
	// path is that of the innermost call.
	path Value
	// found is a stack of the instances that calls have found on their paths, and inner of the walks that they have taken.
	found []population.ID
	inner []*pathLookups
	// large holds the results that are not small, and largeUses counts how often one was needed.
	large     map[walkKey]walkMemo
	largeUses int
	// isOpaque is set once something other than instances is on a path or looked for. Memos cannot tell of that.
	isOpaque bool
}

// pathWalk stands in for a function that has a plan's Path.
func (p *Program) pathWalk(a *schema.Algorithm, path *plan.ArgumentFlow) native {
	r := (&instrumented{path, map[*schema.Algorithm]*routine{}}).routine(p, a)
	return func(m *Machine, args []Value) (Value, bool) {
		if m.reads != nil || args[1].Kind() == storedAggregate || !m.holdsOnlyInstances(args[1]) {
			return Value{}, false
		}
		defer func(outer outermostWalk, mark int) { m.walk, m.compared = outer, m.compared[:mark] }(m.walk, len(m.compared))
		m.walk = outermostWalk{}
		frame := m.push(r.frameSize)
		copy(frame, args[:len(a.Parameters)])
		return m.callOnPath(r, frame), true
	}
}

func (m *Machine) holdsOnlyInstances(v Value) bool {
	for i := 0; v.IsAggregate() && i < v.Len(); i++ {
		if m.at(v, i).Kind() != Instance {
			return false
		}
	}
	return v.IsAggregate() || v.Kind() == Instance
}

func (m *Machine) recordAdded(v Value) { m.walk.isOpaque = m.walk.isOpaque || !m.holdsOnlyInstances(v) }

func (m *Machine) recordLookup(v Value) {
	w, mark := &m.walk, len(m.compared)
	m.recordCompared(v)
	for _, id := range m.compared[mark:] {
		w.isOpaque = w.isOpaque || id == sentinel.ID()
		if !w.isOpaque && m.find(w.path, InstanceValue(id)) >= 0 {
			w.found = append(w.found, id)
		}
	}
}

// callOnPath takes a frame whose variables after the arguments are still clear.
func (m *Machine) callOnPath(r *routine, frame []Value) Value {
	w, path, key := &m.walk, frame[1], walkKey{routine: r, start: frame[0]}
	if len(frame) > 2 {
		key.other = frame[2]
	}
	w.isOpaque = w.isOpaque || key.start.Kind() > Instance || key.other.Kind() > Instance || !path.IsAggregate()
	if w.isOpaque {
		w.largeUses++
		m.spend(path.Len() / copiedPerStep)
		return m.execute(r, frame)
	}
	known, isSmall := m.smallWalks[key]
	if !isSmall {
		known = w.large[key]
	}
	if known.lookups == nil || !m.avoids(r, known.lookups, path) {
		return m.walkAfresh(key, frame)
	}
	if !isSmall {
		w.largeUses++
	}
	w.inner = append(w.inner, known.lookups)
	return m.memoised(&known.memoEntry, 1, 0, r, frame)
}

func (m *Machine) walkAfresh(key walkKey, frame []Value) Value {
	w, path := &m.walk, frame[1]
	outer, compared, inner, found, largeUses := w.path, len(m.compared), len(w.inner), len(w.found), w.largeUses
	var known walkMemo
	w.path = path
	result := m.memoised(&known.memoEntry, 1, 0, key.routine, frame)
	w.path = outer
	// What inner calls have found only on the part of the path that this one added makes no difference to it.
	onPath := slices.DeleteFunc(w.found[found:], func(id population.ID) bool { return m.find(path, InstanceValue(id)) < 0 })
	slices.Sort(onPath)
	w.found = w.found[:found+len(slices.Compact(onPath))]
	size, isReusable := 0, len(onPath) == 0 && !w.isOpaque
	if result.IsAggregate() {
		size = result.Len()
	}
	if isReusable {
		known.lookups = m.newLookups(key.routine, m.compared[compared:], w.inner[inner:])
		m.compared, w.inner = m.compared[:compared], append(w.inner[:inner], known.lookups)
	}
	if isReusable && size <= maxSmallWalk && w.largeUses == largeUses {
		m.smallWalks[key], m.retained = known, m.retained+int64(walkMemoSize+len(known.lookups.own))
		m.forgetIfFull()
		return result
	}
	w.largeUses++
	m.spend(int(m.lastCost) + len(onPath) + size + path.Len()/copiedPerStep)
	if isReusable {
		if w.large == nil {
			w.large = map[walkKey]walkMemo{}
		}
		w.large[key] = known
	}
	return result
}

func (m *Machine) newLookups(r *routine, own []population.ID, inner []*pathLookups) *pathLookups {
	l := &pathLookups{own: slices.Clone(own), inner: slices.Clone(inner), rank: 1}
	for _, walk := range inner {
		l.rank = max(l.rank, walk.rank+1)
	}
	for _, id := range own {
		if lowest := m.lowestRanks[lookedFor{r, id}]; lowest == 0 || l.rank < lowest {
			m.lowestRanks[lookedFor{r, id}] = l.rank
		}
	}
	return l
}

// avoids reports whether a walk has looked for nothing that is on a path. Without a cycle, only
// walks of a higher rank have looked for those instances, so that there is nothing to search.
func (m *Machine) avoids(r *routine, l *pathLookups, path Value) bool {
	for i := range path.Len() {
		id := m.at(path, i).ID()
		if lowest := m.lowestRanks[lookedFor{r, id}]; lowest == 0 || lowest > l.rank {
			continue
		}
		below := graphs.BreadthFirst([]*pathLookups{l}, func(l *pathLookups) []*pathLookups { return l.inner })
		onPath := func(id population.ID) bool { return m.find(path, InstanceValue(id)) >= 0 }
		return !slices.ContainsFunc(below, func(l *pathLookups) bool { return slices.ContainsFunc(l.own, onPath) })
	}
	return true
}
