package eval

import (
	"hash/maphash"
	"math"
	"math/bits"
	"slices"
)

// hashIndex finds elements of an aggregate. It maps a hash to the first position that has it.
type hashIndex struct {
	positions map[uint64]int32
	// covered is how many elements have been indexed, and lookups how often it was wanted.
	covered, lookups int
	// unusable is set when an element has no hash.
	unusable bool
	// repeats is set once two elements have one hash.
	repeats bool
	forms   hasher
}

const (
	minIndexedLength = 24
	// An index costs about as much as this many searches without one.
	lookupsBeforeIndex = 4
)

var hashSeed = maphash.MakeSeed()

// hasher gives values that are the same, or with byValue equal, the same number. A name from TYPEOF
// or ROLESOF equals many spellings, so it has no hash; nor has an indeterminate value.
type hasher struct {
	byValue bool
	// asID makes an instance's hash its ID, where no index is built.
	asID bool
	// ordered and unordered have a bit for each level at which such an aggregate was met.
	ordered, unordered uint32
}

// clashesWith reports whether a list may have to be compared with a bag or set. Their hashes differ even if they are equal.
func (h *hasher) clashesWith(other hasher) bool {
	return h.ordered&other.unordered|h.unordered&other.ordered != 0
}

func mix(a, b uint64) uint64 {
	high, low := bits.Mul64(a^0x9e3779b97f4a7c15, b^0xbf58476d1ce4e5b9)
	return high ^ low + a
}

// maxHashedLevels is how far a hash by value follows references.
const maxHashedLevels = 4

func (h *hasher) of(m *Machine, v Value, level int) (hash uint64, ok bool) {
	switch {
	case v.IsAggregate():
		return h.ofElements(m, v, level)
	case !h.byValue || !v.isEntity():
		return scalarHash(v)
	}
	shape := m.Shape(v)
	hash = uint64(shape.Leaves[0].ID)
	if v.Kind() == Object && v.object().only != nil {
		return hash, false // a partial value
	}
	// Equal instances have one shape, and so the same forms of aggregate.
	parts := hasher{byValue: true}
	for _, field := range shape.Slots {
		if level < maxHashedLevels && field.Direct {
			part, _ := parts.of(m, m.stored(v, field.Slot), level+2)
			hash = mix(hash, part)
		}
	}
	return hash, true
}

func (h *hasher) ofElements(m *Machine, v Value, level int) (hash uint64, ok bool) {
	m.enter(v)
	defer m.leave()
	if v.unordered() {
		h.unordered |= 1 << min(level, 31)
	} else {
		h.ordered |= 1 << min(level, 31)
	}
	for i := range v.Len() {
		element, ok := h.of(m, m.at(v, i), level+1)
		switch {
		case !ok:
			return 0, false
		case v.unordered():
			hash += mix(element, 0)
		default:
			hash = mix(hash, element)
		}
	}
	return hash, true
}

func scalarHash(v Value) (hash uint64, ok bool) {
	switch v.Kind() {
	case Indeterminate:
		return 0, false
	case Integer, Real:
		if v.Float() == 0 {
			return 0, true // of either sign
		}
		return math.Float64bits(v.Float()), true
	case String, Binary:
		return maphash.String(hashSeed, v.Text()), v.form() == text
	case Object:
		return uint64(Object), true
	}
	return v.n<<4 | uint64(v.Kind()), true
}

// enter and leave bracket a descent into a value, which a loop in a function can nest without end.
func (m *Machine) enter(v Value) {
	m.depth++
	m.limitDepth(m.depth)
	if v.IsAggregate() {
		m.spend(v.Len())
	}
}

func (m *Machine) leave() { m.depth-- }

// find returns the position of the first element that is the same instance as wanted, or -1.
func (m *Machine) find(v, wanted Value) int {
	if v.Len() >= minIndexedLength && m.optimiser != nil {
		if at, answered := m.findByIndex(v, wanted); answered {
			return at
		}
	}
	if v.Kind() == instanceAggregate {
		if wanted.Kind() != Instance {
			return -1
		}
		return slices.Index(v.ids(), wanted.ID())
	}
	for i := range v.Len() {
		if m.same(m.at(v, i), wanted) == True {
			return i
		}
	}
	return -1
}

func (m *Machine) findByIndex(v, wanted Value) (at int, answered bool) {
	index := m.indexOf(v)
	if index == nil || wanted.Kind() == Object {
		return 0, false
	}
	var forms hasher
	hash, ok := forms.of(m, wanted, 0)
	if !ok || forms.clashesWith(index.forms) {
		return 0, false
	}
	position, found := index.positions[hash]
	if !found || int(position) >= v.Len() {
		return -1, true
	}
	return int(position), m.same(m.at(v, int(position)), wanted) == True
}

// indexFor returns the index that belongs to v, which may not cover it yet.
func (m *Machine) indexFor(v Value) *hashIndex {
	if v.Kind() == builtAggregate && !v.buffer().frozen {
		if v.buffer().index == nil {
			v.buffer().index = &hashIndex{}
		}
		return v.buffer().index
	}
	index, found := m.indexes.get(v.identity())
	if !found {
		index = &hashIndex{}
		m.indexes.put(v.identity(), index)
	}
	return index
}

// indexOf returns an index that covers v, or nil if there is none to use.
func (m *Machine) indexOf(v Value) *hashIndex {
	index := m.indexFor(v)
	index.lookups++
	if index.lookups < lookupsBeforeIndex || index.unusable {
		return nil
	}
	if index.positions == nil {
		index.positions = make(map[uint64]int32, v.Len())
	}
	for ; index.covered < v.Len(); index.covered++ {
		if v.Kind() == storedAggregate && !isPlainCell(v.cells()[index.covered]) {
			index.unusable = true
			return nil
		}
		taint := m.taint
		hash, ok := index.forms.of(m, m.at(v, index.covered), 0)
		if !ok || m.taint != taint {
			index.unusable = true
			return nil
		}
		if _, taken := index.positions[hash]; taken {
			index.repeats = true
		} else {
			index.positions[hash] = int32(index.covered)
		}
	}
	return index
}

// isDistinctByIndex reports whether the index of a large aggregate shows that no element repeats.
func (m *Machine) isDistinctByIndex(v Value) bool {
	if v.Len() < largeLength || m.optimiser == nil {
		return false
	}
	index := m.indexOf(v)
	return index != nil && !index.repeats && !index.forms.clashesWith(index.forms)
}

// contains is the IN operator.
func (m *Machine) contains(v, wanted Value) Logical {
	if !v.IsAggregate() || !wanted.exists() {
		return Unknown
	}
	if m.find(v, wanted) >= 0 {
		return True
	}
	if v.Kind() == instanceAggregate {
		return False
	}
	if v.Len() >= minIndexedLength && m.optimiser != nil && m.indexOf(v) != nil {
		return False
	}
	for i := range v.Len() {
		if !m.at(v, i).exists() {
			return Unknown
		}
	}
	return False
}
