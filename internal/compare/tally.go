package compare

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/steplint/steplint/internal/population"
)

// tally groups the instances of two sides by a hash. A group is known by its first instance on the earlier side.
type tally struct {
	// groups is none for the hash zero, and for a hash that the earlier side lacks.
	groups [2][]population.ID
	counts [][2]int32
}

func (m *matcher) tally(hashOf func(*side, population.ID) uint64) tally {
	hashes := make([]uint64, len(m.before.Instances))
	m.eachInstance(m.before, func(_ int, a population.ID) { hashes[a] = hashOf(m.before, a) })
	if !slices.ContainsFunc(hashes, func(hash uint64) bool { return hash != 0 }) {
		return tally{}
	}
	// The hashes are already even, so a table of ids will do, which is much quicker to fill than a map.
	table := slices.Repeat([]population.ID{none}, 2<<bits.Len(uint(len(hashes))))
	mask := uint64(len(table) - 1)
	groupOf := func(hash uint64) *population.ID {
		at := hash & mask
		for table[at] != none && hashes[table[at]] != hash {
			at = (at + 1) & mask
		}
		return &table[at]
	}
	t := tally{[2][]population.ID{make([]population.ID, len(hashes)), make([]population.ID, len(m.after.Instances))}, make([][2]int32, len(hashes))}
	for a, hash := range hashes {
		group := groupOf(hash)
		if *group == none && hash != 0 {
			*group = population.ID(a)
		}
		t.groups[0][a] = *group
	}
	m.eachInstance(m.after, func(_ int, b population.ID) { t.groups[1][b] = *groupOf(hashOf(m.after, b)) })
	for i, groups := range t.groups {
		for _, group := range groups {
			if group != none {
				t.counts[group][i]++
			}
		}
	}
	return t
}

// pairs yields the instances that are the only ones of their sides with a hash, in the earlier one's order.
func (t tally) pairs() iter.Seq2[population.ID, population.ID] {
	return func(yield func(a, b population.ID) bool) {
		later := make([]population.ID, len(t.counts))
		for b, group := range t.groups[1] {
			if group != none {
				later[group] = population.ID(b)
			}
		}
		for a, count := range t.counts {
			if count == [2]int32{1, 1} && !yield(population.ID(a), later[a]) {
				return
			}
		}
	}
}

// outnumbers reports whether side i has more instances with the hash of one of them than the other side.
func (t tally) outnumbers(i int, id population.ID) bool {
	if t.counts == nil || t.groups[i][id] == none {
		return true
	}
	count := t.counts[t.groups[i][id]]
	return count[i] > count[1-i]
}
