package eval

import (
	"slices"

	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/eval/plan"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/population"
)

const (
	// minJoinLength is the least source that is worth an index, from the second time that it is met.
	minJoinLength = 16
	// largeLength is where a scan would cost enough steps for the state of a cache to show in a budget.
	largeLength = 256
	// fewScans of one source are no cause for concern.
	fewScans = 16
)

// lookup is a compiled plan.Lookup. It fails if no index can speak for the source or the probe.
type lookup func(m *Machine, source Value) (found candidates, ok bool)

// candidates are positions in a source: runs that each ascend, but may overlap.
type candidates struct {
	first []int32
	more  [][]int32
	count int
}

func (c *candidates) add(run []int32) {
	c.count += len(run)
	if len(c.first) == 0 {
		c.first = run
	} else if len(run) > 0 {
		c.more = append(c.more, run)
	}
}

// positions returns each once, in order. The caller must not change them.
func (c *candidates) positions(room []int32) []int32 {
	if c.more == nil {
		return c.first
	}
	room = append(room, c.first...)
	for _, run := range c.more {
		room = append(room, run...)
	}
	slices.Sort(room)
	return slices.Compact(room)
}

// narrowed compiles the source of a query. Its lookup goes to the innermost of a chain of
// queries, whose source is the one that stays the same from run to run.
func (c compiler) narrowed(q *query, inner compiler, e *express.Expr) expr {
	notes, source, filters := c.plan.Queries[e], e.Args[0], c.filters
	if notes.Lookup != nil && !notes.Closed {
		bind := func(m *Machine, source Value, at int) { m.frame[q.slot] = m.at(source, at) }
		filters = append(slices.Clip(filters), inner.lookupFor(notes, bind))
	}
	c.filters, q.closed = nil, notes.Closed && len(filters) == 0
	if source.Op == express.Query && c.plan.Invariant[source] == nil {
		c.filters = filters
	} else if len(filters) > 0 {
		q.narrow = narrowest(filters)
	}
	return c.prunedSource(q, notes, source)
}

// narrowing returns the elements of a source that a query has to try.
func (q *query) narrowing(m *Machine, source Value) Value {
	if q.narrow != nil {
		if found, ok := q.narrow(m, source); ok && found.count < source.Len()/2 {
			var room [16]int32
			return m.elementsAt(source, found.positions(room[:0]))
		}
	}
	if source.Len() >= largeLength && !q.closed {
		key := sourceOf[query]{q, source.identity()}
		scans, _ := m.scans.get(key)
		if scans >= fewScans {
			m.rescanned += int64(source.Len())
		}
		m.scans.put(key, scans+1)
	}
	return source
}

func (m *Machine) elementsAt(source Value, positions []int32) Value {
	if len(positions) == 1 && source.Kind() == instanceAggregate {
		return instancesValue(source.form(), source.ids()[positions[0]:][:1])
	}
	if source.Kind() == instanceAggregate {
		return instancesValue(source.form(), lists.Map(positions, func(at int32) population.ID { return source.ids()[at] }))
	}
	elements := emptyAggregate(source.form())
	for _, at := range positions {
		elements = m.appended(elements, m.at(source, int(at)))
	}
	return elements
}

// binder makes the element at a position of a source the one that keys are of.
type binder func(m *Machine, source Value, at int)

func (c compiler) lookupFor(notes plan.Query, bind binder) lookup {
	if notes.Shared == nil {
		return c.lookup(notes.Lookup, bind)
	}
	x := c.newIndex(notes.Lookup.Matches, bind)
	x.canonical = c.sharedIndexes.Get(notes.Shared, func() *index { return x })
	return x.find
}

func (c compiler) lookup(l *plan.Lookup, bind binder) lookup {
	parts := lists.Map(slices.Concat(l.All, l.Any), func(part *plan.Lookup) lookup { return c.lookup(part, bind) })
	switch {
	case l.All != nil:
		return narrowest(parts)
	case l.Any != nil:
		return unionOf(parts)
	}
	return c.newIndex(l.Matches, bind).find
}

func (c compiler) newIndex(matches []plan.Match, bind binder) *index {
	c.queries = nil
	x := &index{bind: bind}
	x.canonical, x.ofElements = x, len(matches) == 1 && matches[0].IsOfElement
	for _, match := range matches {
		x.keys = append(x.keys, c.forEach(match.Key.Each, func(c compiler) hashed { return c.key(match) }))
		x.probes = append(x.probes, c.forEach(match.Probe.Each, func(c compiler) hashed { return c.probe(match) }))
	}
	return x
}

func narrowest(parts []lookup) lookup {
	if len(parts) == 1 {
		return parts[0]
	}
	return func(m *Machine, source Value) (best candidates, any bool) {
		for i := 0; i < len(parts) && (!any || best.count > 1); i++ {
			if found, ok := parts[i](m, source); ok && (!any || found.count < best.count) {
				best, any = found, true
			}
		}
		return best, any
	}
}

func unionOf(parts []lookup) lookup {
	return func(m *Machine, source Value) (all candidates, ok bool) {
		for _, part := range parts {
			found, ok := part(m, source)
			if !ok {
				return all, false
			}
			all.add(found.first)
			for _, run := range found.more {
				all.add(run)
			}
		}
		return all, true
	}
}
