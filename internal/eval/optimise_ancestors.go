package eval

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/steplint/steplint/internal/base/hugepages"
	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// ancestorWalk is a walk up the reverse index: through users of some types, collecting the users in one role.
type ancestorWalk struct {
	through []schema.TypeID
	role    schema.Role
}

// walkResult is the result of a walk, in the order in which the functions as written find it.
type walkResult struct {
	ids    []population.ID
	taint  diag.Causes
	cyclic bool
}

// memoRef stands for a walkResult in a table. It holds no pointer, which the collector would have to follow.
type memoRef uint32

const (
	unfilled memoRef = iota
	// onCycle marks an instance that has a cycle above it, so that its users' results do not add up to its own.
	onCycle
	nothing
	// firstKept and those after it stand for a memo's results.
	firstKept
	// ownHolders, with the ID of an instance added, stands for that instance's users in the role.
	ownHolders memoRef = 1 << 31
)

// ancestorMemo holds each instance's walkResult. Most share that of their only user, so it is small.
type ancestorMemo struct {
	spec *ancestorWalk
	// passes tells, by shape, whether the walk goes on through a user.
	passes  []bool
	entries []atomic.Uint32
	results atomic.Pointer[[]walkResult]
	adding  sync.Mutex
	// room is how many more IDs may be kept, so that memory stays linear in the population.
	room atomic.Int64
}

func (t *ancestorMemo) of(id population.ID) memoRef { return memoRef(t.entries[id].Load()) }

func (t *ancestorMemo) walkResult(m *Machine, e memoRef) walkResult {
	switch {
	case e >= ownHolders:
		return walkResult{ids: m.pop.UsersIn(population.ID(e-ownHolders), t.spec.role)}
	case e >= firstKept:
		return (*t.results.Load())[e-firstKept]
	}
	return walkResult{}
}

func (t *ancestorMemo) keep(c walkResult) memoRef {
	t.adding.Lock()
	defer t.adding.Unlock()
	results := append(*t.results.Load(), c)
	t.results.Store(&results)
	return firstKept + memoRef(len(results)-1)
}

// instanceSet is a set of instances that costs no more to empty than it did to fill.
type instanceSet struct {
	bits    []uint64
	members []population.ID
}

func (s *instanceSet) reset(size int) {
	if s.bits == nil {
		s.bits = make([]uint64, size/64+1)
	}
	for _, id := range s.members {
		s.bits[id/64] = 0
	}
	s.members = s.members[:0]
}

// add reports whether the instance was not in the set.
func (s *instanceSet) add(id population.ID) bool {
	fresh := s.bits[id/64]&(1<<(id%64)) == 0
	if fresh {
		s.bits[id/64] |= 1 << (id % 64)
		s.members = append(s.members, id)
	}
	return fresh
}

func (s *ancestorWalk) goesThrough(shape *schema.Shape) bool {
	return slices.ContainsFunc(s.through, shape.Types.Has)
}

// walk returns the users above start, depth first.
func (s *ancestorWalk) walk(m *Machine, start population.ID) []population.ID {
	m.visited.reset(len(m.instances))
	m.visited.add(start)
	mark := len(m.ids)
	s.visit(m, start, m.depth+1)
	return m.takeIDs(mark)
}

func (s *ancestorWalk) visit(m *Machine, id population.ID, depth int) {
	m.limitDepth(depth)
	users, _ := m.uses(InstanceValue(id))
	m.spend(len(users))
	for _, user := range users {
		if s.goesThrough(m.pop.ShapeOf(user)) && m.visited.add(user) {
			m.ids = append(m.ids, user)
			s.visit(m, user, depth+1)
		}
	}
}

func (s *ancestorWalk) table(m *Machine) *ancestorMemo {
	for _, table := range m.tables {
		if table.spec == s {
			return table
		}
	}
	m.tables = append(m.tables, m.run.results.Get(s, func() *ancestorMemo {
		const idsPerInstance, spareIDs = 16, 1 << 20
		table := &ancestorMemo{spec: s, entries: hugepages.Make[atomic.Uint32](len(m.instances))}
		table.passes = lists.Map(m.shapes, func(shape *schema.Shape) bool { return shape != nil && s.goesThrough(shape) })
		table.results.Store(&[]walkResult{})
		table.room.Store(int64(idsPerInstance*len(m.instances) + spareIDs))
		return table
	}))
	return m.tables[len(m.tables)-1]
}

func (t *ancestorMemo) lookUp(m *Machine, id population.ID) memoRef {
	// Most instances have one user, and the same entry. That is quicker to read again than to store.
	const longestShortcut = 3
	for steps := 0; t.of(id) == unfilled; steps++ {
		users, attributes := m.pop.Uses(id)
		if len(users) != 1 || m.hasFaults || steps == longestShortcut {
			t.fill(m, id)
			break
		}
		isHolder := t.spec.role.Attribute != nil && attributes[0] == t.spec.role.Attribute.ID
		if isHolder || !t.passes[m.instances[users[0]].Shape] {
			t.fill(m, id)
			break
		}
		id = users[0]
	}
	return t.of(id)
}

// holders returns the users in the role of start and of all above it.
func (s *ancestorWalk) holders(m *Machine, start population.ID) walkResult {
	table := s.table(m)
	if known := table.lookUp(m, start); known != onCycle {
		return table.walkResult(m, known)
	}
	before := m.taint
	m.taint = 0
	above := s.walk(m, start)
	m.visited.reset(len(m.instances))
	result := walkResult{cyclic: true, ids: m.visited.appendFresh(nil, m.usersIn(InstanceValue(start), s.role))}
	for _, id := range above {
		result.ids = m.visited.appendFresh(result.ids, m.usersIn(InstanceValue(id), s.role))
	}
	result.taint, m.taint = m.taint, before
	return result
}

func (s *instanceSet) appendFresh(into, ids []population.ID) []population.ID {
	for _, id := range ids {
		if s.add(id) {
			into = append(into, id)
		}
	}
	return into
}

// walkFrame is an instance on the path that fill is following, and how many of its users are done.
type walkFrame struct {
	id   population.ID
	done int
}

// fill computes the entries of start and of all above it, users first. It keeps its own stack,
// since a chain of references may be a million long. Goroutines that race store equal results.
func (t *ancestorMemo) fill(m *Machine, start population.ID) {
	m.onPath.reset(len(m.instances))
	m.onPath.add(start)
	path := append(m.path[:0], walkFrame{id: start})
	for len(path) > 0 {
		top := &path[len(path)-1]
		users, _ := m.pop.Uses(top.id)
		if top.done == len(users) {
			t.entries[top.id].Store(uint32(t.merge(m, top.id)))
			path = path[:len(path)-1]
			continue
		}
		user := users[top.done]
		top.done++
		if t.of(user) == unfilled && t.passes[m.instances[user].Shape] && m.onPath.add(user) {
			path = append(path, walkFrame{id: user})
		}
	}
	m.path = path
}

// merge adds up the entries of an instance's users. One that has none yet is below it on the path.
func (t *ancestorMemo) merge(m *Machine, id population.ID) memoRef {
	// Until a second list of holders turns up, the first is not read.
	first, taint := nothing, m.pop.UserDoubts(id, nil)
	var ids []population.ID
	if t.spec.role.Attribute != nil {
		switch direct := m.pop.UsersIn(id, t.spec.role); {
		case len(direct) == 0:
		case len(m.pop.Distinct(direct)) == len(direct):
			first = ownHolders + memoRef(id)
		default:
			first = t.keep(walkResult{ids: m.pop.Distinct(direct)})
		}
	}
	users, _ := m.pop.Uses(id)
	for _, user := range users {
		above := t.of(user)
		switch {
		case above == first || above == nothing || !t.passes[m.instances[user].Shape]:
		case above == unfilled || above == onCycle:
			return onCycle
		case first == nothing:
			first = above
		default:
			if len(ids) == 0 {
				m.visited.reset(len(m.instances))
				ids = m.visited.appendFresh(m.ids[len(m.ids):], t.walkResult(m, first).ids)
			}
			further := t.walkResult(m, above)
			ids, taint = m.visited.appendFresh(ids, further.ids), taint|further.taint
		}
	}
	if len(ids) == 0 && taint == 0 {
		return first
	}
	result := t.walkResult(m, first)
	switch {
	case len(ids) > len(result.ids) && t.room.Add(-int64(len(ids))) < 0:
		return onCycle // not kept, and so walked each time
	case len(ids) > len(result.ids):
		result.ids = slices.Clone(ids)
	case taint&^result.taint == 0:
		return first
	}
	result.taint |= taint
	return t.keep(result)
}
