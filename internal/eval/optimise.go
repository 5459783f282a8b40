package eval

import "github.com/steplint/steplint/internal/population"

// The files named optimise_ hold the code for a plan's notes. None of it changes a result.

// optimiser is what a machine keeps for that code. A plain machine has none.
type optimiser struct {
	memos []memoEntry
	// retained counts the elements of the values put in memos since it was last cleared.
	retained      int64
	costlyResults int
	// smallWalks and walk are the memos of callOnPath.
	smallWalks map[walkKey]walkMemo
	walk       outermostWalk
	// lowestRanks holds the least rank of the walks that have themselves looked for an instance on their path.
	lowestRanks map[lookedFor]int

	indexes    recentCache[identity, *hashIndex]
	joins      recentCache[sourceOf[index], *joinIndex]
	selections recentCache[sourceOf[query], selection]
	scans      recentCache[sourceOf[query], int]
	// rescanned counts the elements of large sources that a query has tried again, for want of an index.
	rescanned int64

	// failures adds up the Weight of the limits that the keys and probes of an index have passed.
	failures map[*index]int

	// touched keeps the compiler from dropping the reads of readAhead.
	touched byte

	lastVerdicts verdicts
	lastPassed   ruleOnValue
	lastCalls    map[*routine]*lastCall

	hashes     []uint64
	forms      hasher
	lastJoin   sourceOf[index]
	lastIndex  *joinIndex
	lastExtent Value

	lastGroups      groupsOf
	tables          []*ancestorMemo
	visited, onPath instanceSet
	path            []walkFrame
}

// sourceOf is an aggregate as one piece of code uses it.
type sourceOf[T any] struct {
	user   *T
	source identity
}

// recentCache is a cache that forgets what has not been used while it has filled up twice.
type recentCache[K comparable, V any] struct{ young, old map[K]V }

func (r *recentCache[K, V]) get(key K) (V, bool) {
	value, found := r.young[key]
	if !found {
		value, found = r.old[key]
		if found {
			r.put(key, value)
		}
	}
	return value, found
}

func (r *recentCache[K, V]) put(key K, value V) {
	const generation = 64
	if r.young == nil || len(r.young) >= generation {
		r.young, r.old = map[K]V{}, r.young
	}
	r.young[key] = value
}

// TakeRescanned returns how many elements of large aggregates have been tried again and again,
// for want of an index, since the last call.
func (m *Machine) TakeRescanned() int64 {
	if m.optimiser == nil {
		return 0
	}
	count := m.rescanned
	m.rescanned = 0
	return count
}

// readAhead touches the first value of each of the next instances of a large source, once for each
// batch. The processor fetches them all at once, where a condition would wait for each in turn.
func (m *Machine) readAhead(source Value, at int) {
	const batch = 32
	if at%batch != 0 || source.Kind() != instanceAggregate || source.Len() < largeLength || m.optimiser == nil {
		return
	}
	for _, id := range source.ids()[at:min(at+batch, source.Len())] {
		first := int(m.instances[id].First)
		if first < len(m.cells) && m.cells[first].Kind() == population.String && int(m.cells[first].Pos) < len(m.pop.Text) {
			m.touched += m.pop.Text[m.cells[first].Pos]
		}
	}
}
