package eval

import (
	"hash/maphash"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// equalsAny compares a value with the first count elements of an aggregate.
func (m *Machine) equalsAny(aggregate, wanted Value, count int) Logical {
	m.spend(count)
	result := False
	for i := 0; i < count && result != True; i++ {
		if element := m.at(aggregate, i); !element.exists() || !wanted.exists() || related(element, wanted) {
			result = max(result, m.equal(element, wanted))
		}
	}
	return result
}

func (m *Machine) valueIn(aggregate, wanted Value) Value {
	if !aggregate.IsAggregate() || !wanted.exists() {
		return logicalValue(Unknown)
	}
	return logicalValue(m.equalsAny(aggregate, wanted, aggregate.Len()))
}

func (m *Machine) valueUnique(aggregate Value) Value {
	if !aggregate.IsAggregate() {
		return logicalValue(Unknown)
	}
	if aggregate.Len() >= minIndexedLength && m.optimiser != nil && m.holdsOnlyScalars(aggregate) {
		return logicalValue(truth(m.firstRepeat(aggregate) < 0))
	}
	groups := m.mayBeEqual(aggregate)
	if groups == nil {
		return logicalValue(m.allDiffer(aggregate))
	}
	result := True
	for i := 0; i < len(groups) && result != False; i++ {
		result = min(result, m.allDiffer(instancesValue(bag, groups[i])))
	}
	return logicalValue(result)
}

func (m *Machine) allDiffer(aggregate Value) Logical {
	result := True
	for i := 1; i < aggregate.Len() && result != False; i++ {
		result = min(result, m.equalsAny(aggregate, m.at(aggregate, i), i).not())
	}
	return result
}

// mayBeEqual divides many instances into groups so that = is FALSE across groups, or returns nil.
// VALUE_UNIQUE of a whole extent would otherwise pass the step limit at a few thousand instances.
func (m *Machine) mayBeEqual(aggregate Value) (groups [][]population.ID) {
	if aggregate.Len() < minIndexedLength || m.optimiser == nil || m.hasFaults {
		return nil
	}
	byHash := map[uint64]int{}
	for i := range aggregate.Len() {
		element := m.at(aggregate, i)
		if element.Kind() != Instance {
			return nil
		}
		hash, ok := m.decisiveHash(element, decisiveHashDepth)
		if !ok {
			return nil
		}
		if _, known := byHash[hash]; !known {
			byHash[hash], groups = len(groups), append(groups, nil)
		}
		groups[byHash[hash]] = append(groups[byHash[hash]], element.ID())
	}
	return groups
}

const decisiveHashDepth = 3

// decisiveHash differs only between values for which = is FALSE, not UNKNOWN. So it leaves out
// what is OPTIONAL or in a select, and fails on a value that is missing all the same.
func (m *Machine) decisiveHash(v Value, depth int) (hash uint64, ok bool) {
	m.spend(1)
	mix := func(part Value) bool {
		partHash, ok := m.decisiveHash(part, depth-1)
		hash = maphash.Comparable(hashSeed, [2]uint64{hash, partHash})
		return ok
	}
	switch {
	case v.IsAggregate():
		hash = uint64(v.Len())
		for i := 0; i < v.Len() && depth > 0 && v.form() == list; i++ {
			if !mix(m.at(v, i)) {
				return 0, false
			}
		}
	case v.isEntity():
		hash = uint64(m.Shape(v).Leaves[0].ID)
		for _, field := range m.Shape(v).Slots {
			if depth > 0 && field.Direct && field.Mandatory && isOfOneKind(field.Type) && !mix(m.stored(v, field.Slot)) {
				return 0, false
			}
		}
	default:
		return scalarHash(v)
	}
	return hash, true
}

// isOfOneKind reports whether any two values of a type are of related types, and so are their elements.
func isOfOneKind(t *schema.Type) bool {
	t, _ = t.Innermost()
	return t.Base.Kind != express.SelectType && t.Base.Kind != express.GenericType
}

// holdsOnlyScalars reports whether = and :=: agree on all of an aggregate's elements.
func (m *Machine) holdsOnlyScalars(aggregate Value) bool {
	m.spend(aggregate.Len())
	for i := range aggregate.Len() {
		if element := m.at(aggregate, i); !m.isScalar(element, 1) {
			return false
		}
	}
	return true
}

// isScalar also holds for a list of scalars, down to some levels.
func (m *Machine) isScalar(v Value, levels int) bool {
	for i := 0; v.IsAggregate() && i < v.Len(); i++ {
		if levels == 0 || !m.isScalar(m.at(v, i), levels-1) {
			return false
		}
	}
	return v.exists() && v.Kind() < Item || v.IsAggregate()
}
