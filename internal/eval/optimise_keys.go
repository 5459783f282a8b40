package eval

import (
	"github.com/steplint/steplint/internal/eval/plan"
	"github.com/steplint/steplint/internal/express"
)

// hashed is a compiled plan.Values. It adds the hash of each value to the machine's, and fails
// if one has none. An indeterminate value matches nothing, and adds nothing.
type hashed func(m *Machine, h *hasher) bool

// forEach compiles values for each element that some queries select, outermost first.
func (c compiler) forEach(queries []*express.Expr, values func(compiler) hashed) hashed {
	if len(queries) == 0 {
		return values(c)
	}
	elements := c.expr(queries[0])
	inner, slot := c.with(c.scope.InQuery(queries[0]))
	rest := inner.forEach(queries[1:], values)
	return func(m *Machine, h *hasher) bool {
		all, ok := elements(m), true
		for i := 0; all.IsAggregate() && i < all.Len() && ok; i++ {
			m.frame[slot] = m.at(all, i)
			ok = rest(m, h)
		}
		return ok && all.form() != array
	}
}

func (c compiler) key(match plan.Match) hashed {
	if match.ArgumentFlow == nil && match.Probe.Test == nil {
		return c.hashed(match.Key, match.ByValue)
	}
	value := c.expr(match.Key.Expr)
	return func(m *Machine, h *hasher) bool {
		found := value(m)
		users, _ := m.uses(found) // the call reads them, so a candidate whose users are in doubt is always tried
		h.byValue = false
		if match.ArgumentFlow == nil {
			return m.addHash(h, found)
		}
		return m.behavesLikeSentinel(found, match.ArgumentFlow) && m.addHash(h, found) && m.addElementHashes(h, instancesValue(bag, users))
	}
}

func (c compiler) probe(match plan.Match) hashed {
	var candidates expr
	switch {
	case match.ArgumentFlow != nil:
		candidates = c.comparands(match.ArgumentFlow)
	case match.Probe.Test != nil:
		test, start := c.heldIn(match.Probe.Test), c.expr(match.Probe.Expr)
		candidates = func(m *Machine) Value { return test.candidates(m, start(m)) }
	default:
		return c.hashed(match.Probe, match.ByValue)
	}
	return func(m *Machine, h *hasher) bool {
		found := candidates(m)
		h.byValue = false
		return found.exists() && m.addElementHashes(h, found)
	}
}

func (c compiler) hashed(v plan.Values, byValue bool) hashed {
	value := c.expr(v.Expr)
	return func(m *Machine, h *hasher) bool {
		found := value(m)
		h.byValue = byValue
		if v.Elements && found.exists() {
			return found.IsAggregate() && m.addElementHashes(h, found)
		}
		return m.addHash(h, found)
	}
}

func (m *Machine) addElementHashes(h *hasher, aggregate Value) bool {
	ok := true
	for i := 0; i < aggregate.Len() && ok; i++ {
		ok = m.addHash(h, m.at(aggregate, i))
	}
	return ok
}

func (m *Machine) addHash(h *hasher, v Value) bool {
	if !v.exists() {
		return true
	}
	if h.asID {
		m.hashes = append(m.hashes, v.n)
		return v.Kind() == Instance
	}
	hash, ok := h.of(m, v, 0)
	m.hashes = append(m.hashes, mix(hash, 0))
	return ok
}
