package compare

import (
	"cmp"
	"slices"

	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

const (
	// maxCandidates is how many pairs are weighed against each other at one place.
	maxCandidates = 400
	// similarityBudget lets four levels of single references be looked at to weigh one pair.
	similarityBudget = 8
	// unknownSimilarity is that of two instances that lie deeper.
	unknownSimilarity = 0.5
	// movedSimilarity is that of an instance at another position of a list.
	movedSimilarity = 0.5
	// maxWeighed is how many elements of an aggregate are looked at.
	maxWeighed = 16
	// leastForUsers is how similar two users of one instance must be, which may be unrelated otherwise.
	leastForUsers = 0.5
)

// pairEdited pairs what seems to be removed at one place with what seems to be added there, the most similar first.
func (m *matcher) pairEdited(removed, added []population.ID, areMembers bool) {
	removed = slices.DeleteFunc(removed, func(a population.ID) bool { return !m.before.surplus[a] })
	added = slices.DeleteFunc(added, func(b population.ID) bool { return !m.after.surplus[b] })
	slices.Sort(removed)
	slices.Sort(added)
	if len(removed)*len(added) > maxCandidates {
		// So much has changed that the order of the files is the best evidence.
		for i := 0; areMembers && len(removed) == len(added) && i < len(added); i++ {
			if m.mayBeEdited(removed[i], added[i]) {
				m.pair(removed[i], added[i])
			}
		}
		return
	}
	type candidate struct {
		a, b       population.ID
		similarity float64
	}
	var candidates []candidate
	for _, a := range removed {
		for _, b := range added {
			if !m.mayBeEdited(a, b) || !areMembers && m.before.keyOf(a) != m.after.keyOf(b) {
				continue
			}
			if similarity := m.similarity(a, b, similarityBudget); areMembers || similarity >= leastForUsers {
				candidates = append(candidates, candidate{a, b, similarity})
			}
		}
	}
	slices.SortStableFunc(candidates, func(x, y candidate) int { return cmp.Compare(y.similarity, x.similarity) })
	for _, c := range candidates {
		m.pair(c.a, c.b)
	}
}

// similarity is the share, from 0 to 1, of their values that two instances have in common.
// The budget is halved at each level down, and shared among the elements of an aggregate.
func (m *matcher) similarity(a, b population.ID, budget int) float64 {
	switch {
	case m.before.partner[a] == b || m.before.content[a] == m.after.content[b]:
		return 1
	case !m.mayBeEdited(a, b):
		return 0
	case budget == 0:
		return unknownSimilarity
	}
	sum, count := 0.0, 0
	eachField(m.before, m.after, a, b, func(_ *schema.Field, x, y value) {
		sum, count = sum+m.share(x, y, budget/2), count+1
	})
	return sum / float64(max(count, 1))
}

func (m *matcher) share(x, y value, budget int) float64 {
	switch {
	case x.Kind() == population.Reference && y.Kind() == population.Reference:
		return m.similarity(x.Target(), y.Target(), budget)
	case x.Kind() == population.Aggregate && y.Kind() == population.Aggregate && x.Len() > 0 && y.Len() > 0:
		sum, xs, ys := 0.0, min(x.Len(), maxWeighed), min(y.Len(), maxWeighed)
		for i := range xs {
			best := 0.0
			for j := 0; j < ys && best < 1; j++ {
				if !x.isOrdered() || i == j {
					best = max(best, m.share(x.element(i), y.element(j), budget/xs))
				} else if x.element(i).Kind() == population.Reference {
					best = max(best, m.share(x.element(i), y.element(j), 0)*movedSimilarity)
				}
			}
			sum += best
		}
		return sum / float64(max(xs, ys))
	case x.hash() == y.hash():
		return 1
	}
	return 0
}

// pairAboveEdits pairs the instances that are the only ones to differ in nothing but the content of what they refer to.
func (m *matcher) pairAboveEdits() {
	blurred := map[*side]*side{}
	for _, s := range []*side{m.before, m.after} {
		blurred[s] = new(*s)
		blurred[s].content = slices.Clone(s.content)
		for id := range population.ID(len(s.content)) {
			if s.surplus[id] {
				blurred[s].content[id] = mix(s.layoutOf(id).entity, s.keyOf(id))
			}
		}
	}
	m.pairUnique(m.mayBeEdited, func(s *side, id population.ID) uint64 {
		if !s.surplus[id] || s.partner[id] != none {
			return 0
		}
		return blurred[s].hashInstance(id)
	})
}
