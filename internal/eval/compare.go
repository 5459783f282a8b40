package eval

import (
	"cmp"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// comparison is the state of one deep comparison.
type comparison struct {
	// byValue compares instances by their attributes (=), not by identity (:=:).
	byValue bool
	// byType tells apart values of unrelated defined types, however deep in aggregates.
	byType bool
	// assumed holds pairs of instances under comparison, so that cyclic data ends.
	assumed map[[2]uint32]Logical
	depth   int
}

// same is the :=: operator.
func (m *Machine) same(a, b Value) Logical {
	if a.Kind() == Instance && b.Kind() == Instance {
		return truth(a.n == b.n)
	}
	return m.compare(a, b, &comparison{})
}

// equal is the = operator.
func (m *Machine) equal(a, b Value) Logical { return m.compare(a, b, &comparison{byValue: true}) }

func (m *Machine) compare(a, b Value, how *comparison) Logical {
	switch {
	case a.Kind() == Integer && b.Kind() == Integer, a.Kind() == Truth && b.Kind() == Truth:
		return truth(a.n == b.n)
	case a.Kind() == String && b.Kind() == String:
		if a.form() == text && b.form() == text {
			return truth(a.Text() == b.Text())
		}
		return truth(m.sameName(a, b))
	case a.isNumber() && b.isNumber():
		return truth(a.Float() == b.Float())
	case a.Kind() == Item && b.Kind() == Item && m.enumerationOf(a, b) != nil:
		return truth(a.n == b.n)
	case a.Kind() == Binary && b.Kind() == Binary:
		return truth(a.Text() == b.Text())
	case a.isEntity() && b.isEntity():
		return m.compareEntities(a, b, how)
	case a.IsAggregate() && b.IsAggregate():
		return m.compareAggregates(a, b, how)
	}
	return Unknown
}

// compareParts is compare for values that may be members of a select.
func (m *Machine) compareParts(a, b Value, how *comparison) Logical {
	if model := m.program.model; how.byType && a.Type() != b.Type() && a.Kind() != Item {
		if left, right := model.Types[a.Type()], model.Types[b.Type()]; left.Kind == express.NamedType && right.Kind == express.NamedType &&
			!model.TypesOf(left).Has(right.ID) && !model.TypesOf(right).Has(left.ID) {
			return False
		}
	}
	return m.compare(a, b, how)
}

// enumerationOf returns an enumeration that two items can both be values of, or nil if their types are unrelated.
func (m *Machine) enumerationOf(a, b Value) *schema.Type {
	model := m.program.model
	if a.Type() == 0 {
		a, b = b, a
	}
	if a.Type() == b.Type() && a.Type() != 0 {
		return model.Types[a.Type()].Base
	}
	candidates := func(v Value) []*schema.Type {
		if v.Type() != 0 {
			return model.Types[v.Type():][:1]
		}
		return model.ItemByID(v.ID()).Types
	}
	for _, left := range candidates(a) {
		for _, right := range candidates(b) {
			if left.Family() == right.Family() {
				return left.Family()
			}
		}
	}
	return nil
}

func (m *Machine) compareEntities(a, b Value, how *comparison) Logical {
	both := a.Kind() == Instance && b.Kind() == Instance
	switch {
	case both && a.n == b.n:
		return True
	case !how.byValue && (a.Kind() == Instance || b.Kind() == Instance), m.Shape(a) != m.Shape(b):
		return False
	}
	pair := [2]uint32{a.ID(), b.ID()}
	if known, met := how.assumed[pair]; both && met {
		return known
	}
	// Most comparisons end near the top, and need no map.
	const shallow = 3
	remember := both && (how.assumed != nil || how.depth >= shallow)
	if remember {
		if how.assumed == nil {
			how.assumed = map[[2]uint32]Logical{}
		}
		how.assumed[pair] = True
	}
	m.enter(a)
	m.spend(1)
	how.depth++
	result, part := True, commonPart(a, b)
	for _, field := range m.Shape(a).Slots {
		if field.Kind == express.Explicit && (part == nil || field.Root.Owner == part) {
			result = min(result, m.compare(m.read(a, field), m.read(b, field), how))
			if result == False {
				break
			}
		}
	}
	how.depth--
	m.leave()
	if remember {
		how.assumed[pair] = result
	}
	return result
}

func (m *Machine) compareAggregates(a, b Value, how *comparison) Logical {
	if a.Len() != b.Len() || a.form() == array && b.form() == array && a.low() != b.low() {
		return False
	}
	m.enter(a)
	defer m.leave()
	if a.unordered() || b.unordered() {
		return m.matchAll(a, b, how)
	}
	result := True
	for i := 0; i < a.Len() && result != False; i++ {
		result = min(result, m.compareParts(m.at(a, i), m.at(b, i), how))
	}
	return result
}

// matchAll reports whether each element of part has its own equal in whole.
func (m *Machine) matchAll(part, whole Value, how *comparison) Logical {
	var small [32]bool
	used := small[:]
	if whole.Len() > len(small) {
		used = make([]bool, whole.Len())
	}
	result := True
	for i := 0; i < part.Len() && result != False; i++ {
		element, best := m.at(part, i), False
		if at := m.find(whole, element); at >= 0 && !used[at] && (!how.byType || m.compareParts(element, m.at(whole, at), how) == True) {
			used[at] = true
			continue
		}
		m.spend(whole.Len())
		for j := 0; j < whole.Len() && best != True; j++ {
			if used[j] {
				continue
			}
			// Elements of a select may be of unrelated types, which makes them different, not doubtful.
			if other := m.at(whole, j); !element.exists() || !other.exists() || related(element, other) {
				best = max(best, m.compareParts(element, other, how))
				used[j] = best == True
			}
		}
		result = min(result, best)
	}
	return result
}

func related(a, b Value) bool {
	return a.Kind() == b.Kind() || a.isNumber() && b.isNumber() || a.isEntity() && b.isEntity() || a.IsAggregate() && b.IsAggregate()
}

// order returns the sign of a - b, if the values have an order.
func (m *Machine) order(a, b Value) (sign int, ordered bool) {
	switch {
	case a.Kind() == Integer && b.Kind() == Integer, a.Kind() == Truth && b.Kind() == Truth:
		return cmp.Compare(a.Int(), b.Int()), true
	case a.isNumber() && b.isNumber():
		return cmp.Compare(a.Float(), b.Float()), true
	case a.Kind() != b.Kind():
	case a.Kind() == String, a.Kind() == Binary:
		return strings.Compare(a.Text(), b.Text()), true
	case a.Kind() == Item:
		if t := m.enumerationOf(a, b); t != nil {
			model := m.program.model
			return slices.Index(t.Items, model.ItemByID(a.ID())) - slices.Index(t.Items, model.ItemByID(b.ID())), true
		}
	}
	return 0, false
}

// signs returns the result of a relation when its left operand is less, equal and greater.
func signs(op express.Op) [3]Logical {
	return [3]Logical{truth(op.HoldsFor(-1)), truth(op.HoldsFor(0)), truth(op.HoldsFor(1))}
}

// relate is <, <=, > and >=; on aggregates the last two test for a subset or superset.
func (m *Machine) relate(op express.Op, results [3]Logical, a, b Value) Logical {
	if sign, ordered := m.order(a, b); ordered {
		return results[1+max(min(sign, 1), -1)]
	}
	switch {
	case !a.IsAggregate() || !b.IsAggregate():
	case op == express.LessEqual:
		return m.matchAll(a, b, &comparison{})
	case op == express.GreaterEqual:
		return m.matchAll(b, a, &comparison{})
	}
	return Unknown
}
