package compare

import (
	"cmp"
	"context"
	"slices"

	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// matcher pairs the instances of two sides, by the surest evidence first.
//
// Apart from chosen names, instances of different content are paired only if each is in surplus.
// So two files that differ only in numbers and order have no such pair.
type matcher struct {
	ctx           context.Context
	before, after *side
	// guessing is set once all firm pairs are made, and ties are broken.
	guessing bool
	// pairs holds the earlier instance of each, in the order in which they were made. Those up to
	// below have had their values followed, and those up to above their users.
	pairs        []population.ID
	below, above int
	// failure is set if some instances were not visited, which makes all pairs worthless.
	failure error
}

func (m *matcher) run() error {
	m.pairByName(func(a, b population.ID) bool { return m.before.originOf(a) == chosen && m.after.originOf(b) == chosen })
	m.pairByContent()
	m.pairByName(func(a, b population.ID) bool { return m.before.originOf(a) != counted && m.mayBeEdited(a, b) })
	m.pairUnique(m.mayBeEdited, (*side).keyOf)
	m.spread()
	if len(m.pairs) == min(len(m.before.partner), len(m.after.partner)) {
		return m.failure
	}
	m.guessing, m.below = true, 0
	m.pairAboveEdits()
	m.spread()
	m.pairByName(func(a, b population.ID) bool {
		return m.mayBeEdited(a, b) && m.similarity(a, b, similarityBudget) >= leastForUsers
	})
	m.spread()
	m.pairAlike(func(s *side, id population.ID) bool { return len(s.users(id)) == 0 })
	m.pairAlike(func(*side, population.ID) bool { return true })
	return m.failure
}

func (m *matcher) eachInstance(s *side, visit func(worker int, id population.ID)) {
	m.failure = cmp.Or(m.failure, s.eachInstance(m.ctx, visit))
}

// pairByContent pairs the instances that are the only ones of their content, and marks those in surplus.
func (m *matcher) pairByContent() {
	contents := m.tally(func(s *side, id population.ID) uint64 { return cmp.Or(s.content[id], 1) })
	for i, s := range []*side{m.before, m.after} {
		m.eachInstance(s, func(_ int, id population.ID) { s.surplus[id] = contents.outnumbers(i, id) })
	}
	for a, b := range contents.pairs() {
		m.pair(a, b)
	}
}

// pairUnique pairs the instances that pass a test and are the only ones of their sides with a hash other than zero.
func (m *matcher) pairUnique(passes func(a, b population.ID) bool, hashOf func(*side, population.ID) uint64) {
	for a, b := range m.tally(hashOf).pairs() {
		if passes(a, b) {
			m.pair(a, b)
		}
	}
}

func (m *matcher) areFree(a, b population.ID) bool {
	return m.before.partner[a] == none && m.after.partner[b] == none
}

func (m *matcher) pair(a, b population.ID) {
	if m.areFree(a, b) {
		m.before.partner[a], m.after.partner[b], m.before.firm[a], m.after.firm[b] = b, a, !m.guessing, !m.guessing
		m.pairs = append(m.pairs, a)
	}
}

// mayBeEdited reports whether b can be what an edit has made of a.
func (m *matcher) mayBeEdited(a, b population.ID) bool {
	return m.before.surplus[a] && m.after.surplus[b] && m.areFree(a, b) && m.before.layoutOf(a).entity == m.after.layoutOf(b).entity &&
		(m.before.originOf(a) == counted || m.after.originOf(b) == counted || m.before.nameOf(a) == m.after.nameOf(b))
}

// pairByName pairs the instances that pass a test and are the only ones of their name and entity.
func (m *matcher) pairByName(passes func(a, b population.ID) bool) {
	if !m.guessing && (m.before.names == nil || m.after.names == nil) {
		return
	}
	m.pairUnique(passes, func(s *side, id population.ID) uint64 {
		if s.partner[id] != none || !s.surplus[id] && s.originOf(id) != chosen {
			return 0
		}
		return mix(s.layoutOf(id).entity, hashText(s.nameOf(id)))
	})
}

// pairAlike pairs the free instances of equal content that pass a test, in the order of the files.
func (m *matcher) pairAlike(passes func(*side, population.ID) bool) {
	waiting := map[uint64][]population.ID{}
	for b := range population.ID(len(m.after.Instances)) {
		if m.after.partner[b] == none && passes(m.after, b) {
			waiting[m.after.content[b]] = append(waiting[m.after.content[b]], b)
		}
	}
	for a := range population.ID(len(m.before.Instances)) {
		if m.before.partner[a] != none || !passes(m.before, a) {
			continue
		}
		alike := waiting[m.before.content[a]]
		for len(alike) > 0 && m.before.partner[a] == none {
			m.pair(a, alike[0])
			alike = alike[1:]
		}
		waiting[m.before.content[a]] = alike
		m.spread()
	}
}

// spread goes from each pair to what its instances refer to, and then to their users, until no new pair comes of that.
func (m *matcher) spread() {
	const pollInterval = 1 << 12
	for min(m.below, m.above) < len(m.pairs) && ((m.below+m.above)%pollInterval != 0 || m.ctx.Err() == nil) {
		if m.below < len(m.pairs) {
			a := m.pairs[m.below]
			m.below++
			if !m.before.isLeaf[a] {
				eachField(m.before, m.after, a, m.before.partner[a], func(_ *schema.Field, x, y value) { m.follow(x, y) })
			}
			continue
		}
		a := m.pairs[m.above]
		m.above++
		m.pairAmong(m.before.free(m.before.users(a)), m.after.free(m.after.users(m.before.partner[a])), false)
	}
}

// free returns those of some instances that have no partner, each once and in order of content.
func (s *side) free(ids []population.ID) (free []population.ID) {
	for _, id := range ids {
		if s.partner[id] == none {
			free = append(free, id)
		}
	}
	slices.SortFunc(free, func(a, b population.ID) int {
		return cmp.Or(cmp.Compare(s.content[a], s.content[b]), cmp.Compare(a, b))
	})
	return slices.Compact(free)
}

// follow pairs the instances that stand in the same place of two values.
func (m *matcher) follow(x, y value) {
	switch {
	case x.Kind() != y.Kind():
	case x.Kind() == population.Reference:
		if a, b := x.Target(), y.Target(); m.areFree(a, b) && (m.before.content[a] == m.after.content[b] || m.mayBeEdited(a, b)) {
			m.pair(a, b)
		}
	case x.Kind() == population.Typed:
		m.follow(x.inner(), y.inner())
	case x.Kind() != population.Aggregate || x.t != nil && !x.t.MayRefer():
	case x.isOrdered() && x.Len() == y.Len():
		for i := range x.Len() {
			m.follow(x.element(i), y.element(i))
		}
	default:
		m.pairAmong(m.before.free(x.targets()), m.after.free(y.targets()), true)
	}
}

// pairAmong pairs the members of two sets, or the users of two instances. Both are in order of content.
func (m *matcher) pairAmong(as, bs []population.ID, areMembers bool) {
	if len(as) == 0 || len(bs) == 0 {
		return
	}
	var removed, added []population.ID
	for len(as) > 0 && len(bs) > 0 {
		content := min(m.before.content[as[0]], m.after.content[bs[0]])
		inBefore, inAfter := m.before.run(as, content), m.after.run(bs, content)
		both := min(inBefore, inAfter)
		for i := 0; i < both && (inBefore+inAfter == 2 || m.guessing && areMembers); i++ {
			m.pair(as[i], bs[i])
		}
		removed, added = append(removed, as[both:inBefore]...), append(added, bs[both:inAfter]...)
		as, bs = as[inBefore:], bs[inAfter:]
	}
	m.pairEdited(append(removed, as...), append(added, bs...), areMembers)
}

// run counts the instances at the start of a list that have a content.
func (s *side) run(ids []population.ID, content uint64) (count int) {
	for count < len(ids) && s.content[ids[count]] == content {
		count++
	}
	return count
}
