package eval

import (
	"slices"

	"github.com/steplint/steplint/internal/eval/plan"
	"github.com/steplint/steplint/internal/express"
)

const (
	// minJoinLength is the least source that is worth an index, from the second time that it is met.
	minJoinLength = 16
	// largeLength is where a scan would cost enough steps for the state of a cache to show in a budget.
	largeLength = 256
	// fewScans of one source are no cause for concern: finding a violation's cause takes some.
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
	if c.first == nil {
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
		filters = append(slices.Clip(filters), inner.lookup(notes.Lookup, bind))
	}
	c.filters, q.closed = nil, notes.Closed && len(filters) == 0
	if source.Op == express.Query && c.plan.Invariant[source] == nil {
		c.filters = filters
	} else if len(filters) > 0 {
		q.narrow = narrowest(filters)
	}
	return c.expr(source)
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
	elements := emptyAggregate(source.form())
	for _, at := range positions {
		elements = m.appended(elements, m.at(source, int(at)))
	}
	return elements
}

// binder makes the element at a position of a source the one that keys are of.
type binder func(m *Machine, source Value, at int)

func (c compiler) lookup(l *plan.Lookup, bind binder) lookup {
	c.queries = nil
	var parts []lookup
	for _, part := range slices.Concat(l.All, l.Any) {
		parts = append(parts, c.lookup(part, bind))
	}
	switch {
	case l.All != nil:
		return narrowest(parts)
	case l.Any != nil:
		return together(parts)
	}
	x := &index{bind: bind}
	for _, match := range l.Matches {
		x.keys = append(x.keys, c.hashed(match.Key, match.ByValue, match.Probe.Test != nil))
		x.probes = append(x.probes, c.hashed(match.Probe, match.ByValue, false))
	}
	return x.find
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

func together(parts []lookup) lookup {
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

// hashed is a compiled plan.Values. It adds the hash of each value to the machine's, and fails
// if one has none. An indeterminate value matches nothing, and adds nothing.
type hashed func(m *Machine, h *hasher) bool

func (c compiler) hashed(v plan.Values, byValue, readsUsers bool) hashed {
	if len(v.Each) > 0 {
		query := v.Each[0]
		elements := c.expr(query)
		inner, slot := c.with(c.scope.InQuery(query))
		v.Each = v.Each[1:]
		rest := inner.hashed(v, byValue, readsUsers)
		return func(m *Machine, h *hasher) bool {
			all, ok := elements(m), true
			for i := 0; all.IsAggregate() && i < all.Len() && ok; i++ {
				m.frame[slot] = m.at(all, i)
				ok = rest(m, h)
			}
			return ok && all.form() != array
		}
	}
	value := c.expr(v.Expr)
	var test heldIn
	if v.Test != nil {
		test = c.heldIn(c.planner.Algorithm(v.Test).Walk)
	}
	return func(m *Machine, h *hasher) bool {
		found := value(m)
		h.byValue = byValue
		switch {
		case v.Test != nil:
			found = test.candidates(m, found)
			return found.exists() && m.addElementHashes(h, found)
		case readsUsers:
			m.uses(found) // the test reads the users of its second argument, so one whose users are in doubt is always tried
		case v.Elements && found.exists():
			return found.IsAggregate() && m.addElementHashes(h, found)
		}
		return m.addHash(h, found)
	}
}

func (m *Machine) addElementHashes(h *hasher, aggregate Value) bool {
	ok := true
	for i := 0; i < aggregate.Len() && ok; i++ {
		ok = m.addHash(h, m.at(aggregate, i))
	}
	return ok
}

func (m *Machine) addHash(h *hasher, v Value) bool {
	if !v.exists() {
		return true
	}
	hash, ok := h.of(m, v, 0)
	m.hashes = append(m.hashes, hash)
	return ok
}

// index is the compiled Matches of a lookup.
type index struct {
	bind         binder
	keys, probes []hashed
}

// joinIndex holds the positions in one source.
type joinIndex struct {
	byHash map[uint64][]int32
	// always are the elements whose key cannot be trusted or hashed.
	always []int32
	forms  hasher
}

// attempt evaluates something that the rule as written might never have evaluated, so a failure
// or a fault must not count against the rule.
func (m *Machine) attempt(work func()) (sound bool) {
	frame, top, depth, peak, ids, taint, remaining := m.frame, m.top, m.depth, m.peak, len(m.ids), m.taint, m.deadline-m.steps
	position := m.position
	var undecided *Undecided
	func() {
		defer catch(&undecided)
		m.taint = 0
		work()
	}()
	sound, m.position = undecided == nil && m.taint == 0, position
	m.frame, m.top, m.depth, m.peak, m.ids, m.taint, m.deadline = frame, top, depth, peak, m.ids[:ids], taint, m.steps+remaining
	if undecided != nil && undecided.Weight > 0 {
		panic(undecided) // passing a limit for every element would take too long
	}
	return sound
}

// hashesOf returns what an element is filed under, or a probe looked up by. The result is valid
// until the next call. Several parts, each of at most one value, make one hash.
func (x *index) hashesOf(m *Machine, parts []hashed, h *hasher, source Value, at int) (hashes []uint64, ok bool) {
	mark := len(m.hashes)
	ok = true
	sound := m.attempt(func() {
		if source.exists() {
			x.bind(m, source, at)
		}
		for i := 0; i < len(parts) && ok; i++ {
			ok = parts[i](m, h)
		}
	})
	hashes, m.hashes = m.hashes[mark:], m.hashes[:mark]
	switch {
	case len(parts) == 1:
	case len(hashes) < len(parts):
		hashes = nil
	default:
		for _, hash := range hashes[1:] {
			hashes[0] = mix(hashes[0], hash)
		}
		hashes = hashes[:1]
	}
	return hashes, ok && sound
}

func (x *index) over(m *Machine, source Value) *joinIndex {
	key := sourceOf[index]{x, source.identity()}
	if key == m.lastJoin {
		return m.lastIndex
	}
	built, seen := m.joins.get(key)
	if built == nil && (seen || source.Len() >= largeLength) {
		built = &joinIndex{byHash: map[uint64][]int32{}}
		for i := range source.Len() {
			hashes, ok := x.hashesOf(m, x.keys, &built.forms, source, i)
			if !ok {
				built.always, hashes = append(built.always, int32(i)), nil
			}
			for _, hash := range hashes {
				if run := built.byHash[hash]; len(run) == 0 || run[len(run)-1] != int32(i) {
					built.byHash[hash] = append(run, int32(i))
				}
			}
		}
	}
	m.joins.put(key, built)
	if built != nil {
		m.lastJoin, m.lastIndex = key, built
	}
	return built
}

func (x *index) find(m *Machine, source Value) (found candidates, ok bool) {
	built := x.over(m, source)
	if built == nil {
		return found, false
	}
	forms := &hasher{}
	hashes, ok := x.hashesOf(m, x.probes, forms, Value{}, 0)
	if !ok || forms.clashesWith(built.forms) {
		return found, false
	}
	found.add(built.always)
	for _, hash := range hashes {
		found.add(built.byHash[hash])
	}
	return found, true
}
