package eval

import (
	"hash/maphash"
	"math"
	"slices"
)

// hashIndex finds elements of an aggregate. It maps a hash to the first position that has it.
type hashIndex struct {
	positions map[uint64]int32
	// covered is how many elements have been indexed, and lookups how often it was wanted.
	covered, lookups int
	// unusable is set when an element has no hash.
	unusable bool
}

const (
	minIndexedLength = 24
	// An index costs about as much as this many searches without one.
	lookupsBeforeIndex = 4
	maxCachedIndexes   = 64
)

var hashSeed = maphash.MakeSeed()

// hash gives values that are the same instance the same number. A name from TYPEOF or ROLESOF
// equals many spellings, so it has no hash; nor has an indeterminate value.
func (m *Machine) hash(v Value) (hash uint64, ok bool) {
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
	case Truth, Item, Instance:
		return v.n<<4 | uint64(v.Kind()), true
	case Object:
		return uint64(Object), true
	}
	m.enter(v)
	defer m.leave()
	for i := range v.Len() {
		element, ok := m.hash(m.at(v, i))
		if !ok {
			return 0, false
		}
		hash += maphash.Comparable(hashSeed, element) // a sum, since order may not matter
	}
	return hash, true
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
	if v.Len() >= minIndexedLength && !m.program.plain {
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
	if index == nil || wanted.IsAggregate() || wanted.Kind() == Object {
		return 0, false
	}
	hash, ok := m.hash(wanted)
	if !ok {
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
	index := m.indexes[v.identity()]
	if index == nil {
		if m.indexes == nil || len(m.indexes) >= maxCachedIndexes {
			m.indexes = map[identity]*hashIndex{}
		}
		index = &hashIndex{}
		m.indexes[v.identity()] = index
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
		element := m.at(v, index.covered)
		if !element.exists() || element.IsAggregate() || element.form() != text {
			index.unusable = true
			return nil
		}
		hash, _ := m.hash(element)
		if _, taken := index.positions[hash]; !taken {
			index.positions[hash] = int32(index.covered)
		}
	}
	return index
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
	if v.Len() >= minIndexedLength && !m.program.plain && m.indexOf(v) != nil {
		return False
	}
	for i := range v.Len() {
		if !m.at(v, i).exists() {
			return Unknown
		}
	}
	return False
}
