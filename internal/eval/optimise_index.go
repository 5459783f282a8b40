package eval

import (
	"maps"
	"math/bits"
	"slices"
	"sort"

	"github.com/steplint/steplint/internal/population"
)

// index is the compiled Matches of a lookup.
type index struct {
	bind         binder
	keys, probes []hashed
	// canonical is the first index with the same keys. The two share what they build.
	canonical *index
	// ofElements is set if the one key is the element itself.
	ofElements bool
}

// joinIndex holds the positions in one source.
type joinIndex struct {
	// The hashes ascend, and starts finds them by their first bits.
	hashedPositions
	starts []int32
	shift  int
	// always are the elements whose key cannot be trusted or hashed.
	always []int32
	forms  hasher
}

// beingBuilt stands for an index that is being built.
var beingBuilt = &joinIndex{}

// hashedPositions holds hashes, each beside a position. It sorts by hash.
type hashedPositions struct {
	hashes    []uint64
	positions []int32
}

func (f *hashedPositions) Len() int           { return len(f.hashes) }
func (f *hashedPositions) Less(a, b int) bool { return f.hashes[a] < f.hashes[b] }

func (f *hashedPositions) Swap(a, b int) {
	f.hashes[a], f.hashes[b], f.positions[a], f.positions[b] = f.hashes[b], f.hashes[a], f.positions[b], f.positions[a]
}

// fill takes hashes in the order of their positions.
func (j *joinIndex) fill(hashes []uint64, positions []int32) {
	width := max(bits.Len(uint(len(hashes)))-1, 0)
	j.hashes, j.positions, j.shift = make([]uint64, len(hashes)), make([]int32, len(hashes)), 64-width
	// Counts go two places on, so that filling leaves each start in its own place.
	next := make([]int32, 1<<width+2)
	for _, hash := range hashes {
		next[hash>>j.shift+2]++
	}
	for i := 2; i < len(next); i++ {
		next[i] += next[i-1]
	}
	for i, hash := range hashes {
		at := &next[hash>>j.shift+1]
		j.hashes[*at], j.positions[*at] = hash, positions[i]
		*at++
	}
	j.starts = next[:len(next)-1]
	part := &hashedPositions{}
	for i, end := range j.starts[1:] {
		*part = hashedPositions{j.hashes[j.starts[i]:end], j.positions[j.starts[i]:end]}
		if !slices.IsSorted(part.hashes) {
			sort.Stable(part)
		}
	}
}

func (j *joinIndex) under(hash uint64) []int32 {
	from, to := j.starts[hash>>j.shift], j.starts[hash>>j.shift+1]
	bucket := j.hashes[from:to]
	if len(bucket) == 0 || bucket[0] == hash && bucket[len(bucket)-1] == hash {
		return j.positions[from:to]
	}
	first, _ := slices.BinarySearch(bucket, hash)
	count := sort.Search(len(bucket)-first, func(i int) bool { return bucket[first+i] != hash })
	return j.positions[int(from)+first:][:count]
}

// speculate evaluates something that the rule as written might never have evaluated, so a failure
// or a fault must not count against the rule.
func (m *Machine) speculate(work func()) (sound bool, undecided *Undecided) {
	frame, top, depth, peak, ids, taint, remaining := m.frame, m.top, m.depth, m.peak, len(m.ids), m.taint, m.deadline-m.steps
	position := m.position
	m.taint = 0
	undecided = try(work)
	sound, m.position = undecided == nil && m.taint == 0, position
	m.frame, m.top, m.depth, m.peak, m.ids, m.taint, m.deadline = frame, top, depth, peak, m.ids[:ids], taint, m.steps+remaining
	return sound, undecided
}

// hashesOf returns what an element is indexed by, or a probe looked up by. The result is valid
// until the next call. Several parts, each of at most one value, make one hash.
func (x *index) hashesOf(m *Machine, parts []hashed, h *hasher, source Value, at int) (hashes []uint64, ok bool) {
	mark := len(m.hashes)
	ok = true
	sound, undecided := m.speculate(func() {
		if source.exists() {
			x.bind(m, source, at)
		}
		for i := 0; i < len(parts) && ok; i++ {
			ok = parts[i](m, h)
		}
	})
	if undecided != nil && undecided.Weight > 0 {
		m.failures[x] += undecided.Weight
	}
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

// isGivenUp reports whether keys and probes have passed limits too often to go on trying them.
// A scan decides then, since the rule may guard against just those values.
func (x *index) isGivenUp(m *Machine) bool { return m.failures[x] >= FailureBudget/2 }

func (x *index) over(m *Machine, source Value) *joinIndex {
	key := sourceOf[index]{x.canonical, source.identity()}
	if key == m.lastJoin {
		return m.lastIndex
	}
	built, seen := m.joins.get(key)
	if built == beingBuilt {
		m.failures[x] = FailureBudget // a key needs this very index
		return nil
	}
	if built == nil && (seen || source.Len() >= largeLength) {
		m.joins.put(key, beingBuilt)
		built = x.sharedOver(m, key, source)
	}
	m.joins.put(key, built)
	if built != nil {
		m.lastJoin, m.lastIndex = key, built
	}
	return built
}

// sharedOver builds the index of an extent once for all machines. It never waits for another,
// since a key may need an index that this machine is building.
func (x *index) sharedOver(m *Machine, key sourceOf[index], source Value) *joinIndex {
	if !m.isLargeExtent(source) {
		return x.build(m, source)
	}
	built, known := m.run.joins.Load(key)
	if !known {
		built, _ = m.run.joins.LoadOrStore(key, x.build(m, source))
	}
	return built.(*joinIndex)
}

// build returns nil if it gives the index up.
func (x *index) build(m *Machine, source Value) *joinIndex {
	built, all, positions := &joinIndex{}, make([]uint64, 0, source.Len()), make([]int32, 0, source.Len())
	for i := range source.Len() {
		m.readAhead(source, i)
		hashes, ok := x.hashesOf(m, x.keys, &built.forms, source, i)
		if x.isGivenUp(m) {
			return nil
		}
		if !ok {
			built.always, hashes = append(built.always, int32(i)), nil
		}
		slices.Sort(hashes)
		for _, hash := range slices.Compact(hashes) {
			all, positions = append(all, hash), append(positions, int32(i))
		}
	}
	built.fill(all, positions)
	return built
}

func (x *index) find(m *Machine, source Value) (found candidates, ok bool) {
	if m.reads != nil {
		return found, false // what a rule reads must not depend on which indexes exist
	}
	if x.isGivenUp(m) {
		return found, false
	}
	if x.ofElements && !m.hasFaults && m.isLargeExtent(source) {
		return x.search(m, source.ids())
	}
	built := x.over(m, source)
	if built == nil {
		return found, false
	}
	outer := m.forms // a probe may run a query of its own
	m.forms = hasher{}
	hashes, ok := x.hashesOf(m, x.probes, &m.forms, Value{}, 0)
	clashes := m.forms.clashesWith(built.forms)
	m.forms = outer
	if !ok || clashes {
		return found, false
	}
	found.add(built.always)
	for _, hash := range hashes {
		found.add(built.under(hash))
	}
	return found, true
}

func (m *Machine) isLargeExtent(v Value) bool {
	if v.Len() >= largeLength && v != m.lastExtent && slices.Contains(slices.Collect(maps.Values(m.extents)), v) {
		m.lastExtent = v
	}
	return v == m.lastExtent
}

// search needs no index, since an extent ascends.
func (x *index) search(m *Machine, extent []population.ID) (found candidates, ok bool) {
	outer := m.forms
	m.forms = hasher{asID: true}
	ids, ok := x.hashesOf(m, x.probes, &m.forms, Value{}, 0)
	m.forms = outer
	for _, id := range ids {
		if at, isIn := slices.BinarySearch(extent, population.ID(id)); isIn {
			found.add([]int32{int32(at)})
		}
	}
	return found, ok
}
