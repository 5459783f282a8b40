package eval

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/steplint/steplint/internal/base/hugepages"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// climbSpec is a walk up the reverse index: through users of some types, collecting the users in one role.
type climbSpec struct {
	through []schema.TypeID
	role    schema.Role
}

// climb is the result of a walk, in the order in which the functions as written find it.
type climb struct {
	ids    []population.ID
	taint  diag.Causes
	cyclic bool
}

// entry stands for a climb in a table. It holds no pointer, which the collector would have to follow.
type entry uint32

const (
	unfilled entry = iota
	// onCycle marks an instance that has a cycle above it, so that its users' results do not add up to its own.
	onCycle
	nothing
	// firstKept and those after it stand for a table's climbs.
	firstKept
	// ownHolders, with the ID of an instance added, stands for that instance's users in the role.
	ownHolders entry = 1 << 31
)

// climbTable holds each instance's climb. Most share that of their only user, so it is small.
type climbTable struct {
	spec    *climbSpec
	entries []atomic.Uint32
	climbs  atomic.Pointer[[]climb]
	adding  sync.Mutex
	// room is how many more IDs may be kept, so that memory stays linear in the population.
	room atomic.Int64
}

func (t *climbTable) of(id population.ID) entry { return entry(t.entries[id].Load()) }

func (t *climbTable) climb(m *Machine, e entry) climb {
	switch {
	case e >= ownHolders:
		return climb{ids: m.pop.UsersIn(population.ID(e-ownHolders), t.spec.role)}
	case e >= firstKept:
		return (*t.climbs.Load())[e-firstKept]
	}
	return climb{}
}

func (t *climbTable) keep(c climb) entry {
	t.adding.Lock()
	defer t.adding.Unlock()
	climbs := append(*t.climbs.Load(), c)
	t.climbs.Store(&climbs)
	return firstKept + entry(len(climbs)-1)
}

// marks is a set of instances that costs no more to empty than it did to fill.
type marks struct {
	bits    []uint64
	members []population.ID
}

func (s *marks) reset(size int) {
	if s.bits == nil {
		s.bits = make([]uint64, size/64+1)
	}
	for _, id := range s.members {
		s.bits[id/64] = 0
	}
	s.members = s.members[:0]
}

// add reports whether the instance was not in the set.
func (s *marks) add(id population.ID) bool {
	fresh := s.bits[id/64]&(1<<(id%64)) == 0
	if fresh {
		s.bits[id/64] |= 1 << (id % 64)
		s.members = append(s.members, id)
	}
	return fresh
}

func (s *climbSpec) passes(m *Machine, id population.ID) bool {
	types := m.pop.ShapeOf(id).Types
	for _, t := range s.through {
		if types.Has(t) {
			return true
		}
	}
	return false
}

// walk returns the users above start, depth first.
func (s *climbSpec) walk(m *Machine, start population.ID) []population.ID {
	m.marks.reset(len(m.instances))
	m.marks.add(start)
	mark := len(m.ids)
	s.visit(m, start, m.depth+1)
	return m.takeIDs(mark)
}

func (s *climbSpec) visit(m *Machine, id population.ID, depth int) {
	m.limitDepth(depth)
	users, _ := m.uses(InstanceValue(id))
	m.spend(len(users))
	for _, user := range users {
		if s.passes(m, user) && m.marks.add(user) {
			m.ids = append(m.ids, user)
			s.visit(m, user, depth+1)
		}
	}
}

func (s *climbSpec) table(m *Machine) *climbTable {
	for _, table := range m.tables {
		if table.spec == s {
			return table
		}
	}
	m.tables = append(m.tables, m.run.climbs.Get(s, func() *climbTable {
		const idsPerInstance, spareIDs = 16, 1 << 20
		table := &climbTable{spec: s, entries: hugepages.Make[atomic.Uint32](len(m.instances))}
		table.climbs.Store(&[]climb{})
		table.room.Store(int64(idsPerInstance*len(m.instances) + spareIDs))
		return table
	}))
	return m.tables[len(m.tables)-1]
}

func (t *climbTable) entry(m *Machine, id population.ID) entry {
	if known := t.of(id); known != unfilled {
		return known
	}
	// Most instances have one user, and the same entry. That is quicker to read again than to store.
	users, attributes := m.pop.Uses(id)
	if role := t.spec.role.Attribute; len(users) == 1 && !m.flawed && (role == nil || attributes[0] != role.ID) && t.spec.passes(m, users[0]) {
		if above := t.of(users[0]); above != unfilled {
			return above
		}
	}
	t.fill(m, id)
	return t.of(id)
}

// holders returns the users in the role of start and of all above it.
func (s *climbSpec) holders(m *Machine, start population.ID) climb {
	table := s.table(m)
	if known := table.entry(m, start); known != onCycle {
		return table.climb(m, known)
	}
	before := m.taint
	m.taint = 0
	above := s.walk(m, start)
	m.marks.reset(len(m.instances))
	result := climb{cyclic: true, ids: m.marks.appendFresh(nil, m.usersIn(InstanceValue(start), s.role))}
	for _, id := range above {
		result.ids = m.marks.appendFresh(result.ids, m.usersIn(InstanceValue(id), s.role))
	}
	result.taint, m.taint = m.taint, before
	return result
}

func (s *marks) appendFresh(into, ids []population.ID) []population.ID {
	for _, id := range ids {
		if s.add(id) {
			into = append(into, id)
		}
	}
	return into
}

// climber is an instance on the path that fill is following, and how many of its users are done.
type climber struct {
	id   population.ID
	done int
}

// fill computes the entries of start and of all above it, users first. It keeps its own stack,
// since a chain of references may be a million long. Goroutines that race store equal results.
func (t *climbTable) fill(m *Machine, start population.ID) {
	m.onPath.reset(len(m.instances))
	m.onPath.add(start)
	path := append(m.path[:0], climber{id: start})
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
		if t.of(user) == unfilled && t.spec.passes(m, user) && m.onPath.add(user) {
			path = append(path, climber{id: user})
		}
	}
	m.path = path
}

// merge adds up the entries of an instance's users. One that has none yet is below it on the path.
func (t *climbTable) merge(m *Machine, id population.ID) entry {
	// Until a second list of holders turns up, the first is not read.
	first, taint := nothing, m.pop.UserDoubts(id, nil)
	var ids []population.ID
	if t.spec.role.Attribute != nil {
		switch direct := m.pop.UsersIn(id, t.spec.role); {
		case len(direct) == 0:
		case len(m.pop.Distinct(direct)) == len(direct):
			first = ownHolders + entry(id)
		default:
			first = t.keep(climb{ids: m.pop.Distinct(direct)})
		}
	}
	users, _ := m.pop.Uses(id)
	for _, user := range users {
		above := t.of(user)
		switch {
		case above == first || above == nothing || !t.spec.passes(m, user):
		case above == unfilled || above == onCycle:
			return onCycle
		case first == nothing:
			first = above
		default:
			if len(ids) == 0 {
				m.marks.reset(len(m.instances))
				ids = m.marks.appendFresh(m.ids[len(m.ids):], t.climb(m, first).ids)
			}
			further := t.climb(m, above)
			ids, taint = m.marks.appendFresh(ids, further.ids), taint|further.taint
		}
	}
	if len(ids) == 0 && taint == 0 {
		return first
	}
	result := t.climb(m, first)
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
