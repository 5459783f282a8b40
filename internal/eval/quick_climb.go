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
	// number is its place in a table's climbs.
	number uint32
}

// climbTable holds each instance's climb. Most share that of their only user, so it is small.
type climbTable struct {
	spec *climbSpec
	// numbers holds no pointers, which the collector would have to follow.
	numbers []atomic.Uint32
	climbs  atomic.Pointer[[]*climb]
	adding  sync.Mutex
	// room is how many more IDs may be kept, so that memory stays linear in the population.
	room atomic.Int64
}

func (t *climbTable) of(id population.ID) *climb {
	number := t.numbers[id].Load()
	return (*t.climbs.Load())[number]
}

func (t *climbTable) set(id population.ID, c *climb) {
	if c.number == 0 {
		t.adding.Lock()
		climbs := append(*t.climbs.Load(), c)
		c.number = uint32(len(climbs) - 1)
		t.climbs.Store(&climbs)
		t.adding.Unlock()
	}
	t.numbers[id].Store(c.number)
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
		table := &climbTable{spec: s, numbers: hugepages.Make[atomic.Uint32](len(m.instances))}
		table.climbs.Store(&[]*climb{nil, onCycle, nothing})
		table.room.Store(int64(idsPerInstance*len(m.instances) + spareIDs))
		return table
	}))
	return m.tables[len(m.tables)-1]
}

var (
	// onCycle marks an instance that has a cycle above it, so that its users' results do not add up to its own.
	onCycle = &climb{cyclic: true, number: 1}
	nothing = &climb{number: 2}
)

func (s *climbSpec) entry(m *Machine, id population.ID) *climb {
	table := s.table(m)
	if known := table.of(id); known != nil {
		return known
	}
	// Most instances have one user, and the same entry. That is quicker to read again than to store.
	users, attributes := m.pop.Uses(id)
	if len(users) == 1 && !m.flawed && (s.role.Attribute == nil || attributes[0] != s.role.Attribute.ID) && s.passes(m, users[0]) {
		if above := table.of(users[0]); above != nil {
			return above
		}
	}
	s.fill(m, table, id)
	return table.of(id)
}

// holders returns the users in the role of start and of all above it.
func (s *climbSpec) holders(m *Machine, start population.ID) *climb {
	if known := s.entry(m, start); known != onCycle {
		return known
	}
	before := m.taint
	m.taint = 0
	above := s.walk(m, start)
	m.marks.reset(len(m.instances))
	result := &climb{cyclic: true, ids: m.marks.appendFresh(nil, m.usersIn(InstanceValue(start), s.role))}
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
func (s *climbSpec) fill(m *Machine, table *climbTable, start population.ID) {
	m.onPath.reset(len(m.instances))
	m.onPath.add(start)
	path := append(m.path[:0], climber{id: start})
	for len(path) > 0 {
		top := &path[len(path)-1]
		users, _ := m.pop.Uses(top.id)
		if top.done == len(users) {
			table.set(top.id, s.merge(m, table, top.id))
			path = path[:len(path)-1]
			continue
		}
		user := users[top.done]
		top.done++
		if table.of(user) == nil && s.passes(m, user) && m.onPath.add(user) {
			path = append(path, climber{id: user})
		}
	}
	m.path = path
}

// merge adds up the entries of an instance's users. One that has none yet is below it on the path.
func (s *climbSpec) merge(m *Machine, table *climbTable, id population.ID) *climb {
	result := nothing
	taint := m.pop.UserDoubts(id, nil)
	if s.role.Attribute != nil {
		if direct := m.pop.UsersIn(id, s.role); len(direct) > 0 {
			result = &climb{ids: m.pop.Distinct(direct)}
		}
	}
	users, _ := m.pop.Uses(id)
	var ids []population.ID
	for _, user := range users {
		if !s.passes(m, user) {
			continue
		}
		above := table.of(user)
		if above == nil || above == onCycle {
			return onCycle
		}
		taint |= above.taint
		switch {
		case above == result || len(above.ids) == 0:
		case result == nothing:
			result = above
		case ids == nil:
			m.marks.reset(len(m.instances))
			ids = m.marks.appendFresh(m.ids[len(m.ids):], result.ids)
			fallthrough
		default:
			ids = m.marks.appendFresh(ids, above.ids)
		}
	}
	switch {
	case len(ids) > len(result.ids) && table.room.Add(-int64(len(ids))) < 0:
		return onCycle // not kept, and so walked each time
	case len(ids) > len(result.ids):
		return &climb{ids: slices.Clone(ids), taint: taint}
	case taint != result.taint:
		return &climb{ids: result.ids, taint: taint}
	}
	return result
}
