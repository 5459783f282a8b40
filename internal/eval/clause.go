package eval

import (
	"math"
	"slices"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// Clause is a compiled domain rule.
type Clause struct {
	Rule      *schema.Rule
	start     *Position
	frameSize int
	test      cond
}

type ruleOnValue struct {
	clause *Clause
	value  Value
}

type clauseKey struct {
	rule  *schema.Rule
	shape *schema.Shape
}

// Clause compiles a domain rule for instances of one shape, or with a nil shape for values of a
// defined type. It returns nil if the shape alone satisfies the rule.
func (p *Program) Clause(rule *schema.Rule, shape *schema.Shape) *Clause {
	return p.clauses.Get(clauseKey{rule, shape}, func() *Clause {
		rule := p.effectiveRule(rule)
		c := p.newCompiler(rule.Scope, 1, "rule "+rule.Name, rule.Expr().Span)
		c.shape = shape
		c = c.planned(rule.Expr())
		if result, known := c.foldByShape(rule.Expr()); known && result == True && rule.Fault == nil {
			return nil
		}
		test := c.ruleTest(rule)
		return &Clause{Rule: rule, start: c.start, test: test, frameSize: c.frameSize}
	})
}

// Violates reports whether a rule is FALSE of a value. UNKNOWN is no violation, and neither is
// a FALSE that rests on a value which has a finding already; see Taint.
func (m *Machine) Violates(clause *Clause, self Value) (violated bool, undecided *Undecided) {
	defer catch(&undecided)
	if m.optimiser == nil || self.Kind() >= Instance {
		return m.test(clause, self) == False && m.taint == 0, nil
	}
	// Neighbours often have one value, as in their number of dimensions.
	if m.taint = 0; m.lastPassed == (ruleOnValue{clause, self}) {
		return false, nil
	}
	if violated = m.test(clause, self) == False; !violated && m.taint == 0 {
		m.lastPassed = ruleOnValue{clause, self}
	}
	return violated && m.taint == 0, nil
}

// FirstInDoubt is Violates for one instance after another. It stops at the first that violates the rule,
// has no verdict or leaves a Taint. If there is none, at is len(ids).
func (m *Machine) FirstInDoubt(clause *Clause, ids []population.ID) (at int, violated bool, undecided *Undecided) {
	defer catch(&undecided)
	for ; at < len(ids); at++ {
		if m.test(clause, InstanceValue(ids[at])) == False || m.taint != 0 {
			return at, m.taint == 0, nil
		}
	}
	return at, false, nil
}

func (m *Machine) test(clause *Clause, self Value) Logical {
	m.begin(0)
	m.frame, m.position = m.push(clause.frameSize), clause.start
	m.frame[0] = self
	return clause.test(m)
}

// guarded runs read as an evaluation of its own. faulty reports that the result rests on a
// value which has a finding already.
func (m *Machine) guarded(read func() Value) (v Value, faulty bool, undecided *Undecided) {
	defer catch(&undecided)
	m.begin(0)
	m.position = nil
	v = read()
	return v, m.taint != 0, nil
}

// Attribute reads an explicit, derived or inverse attribute of an Instance or Object. Where the
// published derivation has no value, a corrected one decides.
func (m *Machine) Attribute(of Value, field *schema.Field) (v Value, faulty bool, undecided *Undecided) {
	v, faulty, undecided = m.guarded(func() Value { return m.read(of, field) })
	if (undecided != nil || !v.exists() && !faulty && field.Kind == express.Derived) && m.program.ErratumOf(field.Attribute) != nil {
		v, faulty, undecided = m.Corrected().Attribute(of, field)
		m.taint = m.Corrected().taint
	}
	return v, faulty, undecided
}

// Element reads an aggregate's element, counting from zero.
func (m *Machine) Element(aggregate Value, i int) (v Value, faulty bool, undecided *Undecided) {
	if aggregate.Kind() != storedAggregate {
		m.taint = 0
		return m.at(aggregate, i), false, nil
	}
	return m.guarded(func() Value { return m.at(aggregate, i) })
}

// Load reads a stored value.
func (m *Machine) Load(c *population.Cell) (v Value, faulty bool, undecided *Undecided) {
	return m.guarded(func() Value { return m.load(c) })
}

// Bound evaluates a bound or width of a type for the instance that has the value. known is
// false if there is no bound, or it is indeterminate.
func (m *Machine) Bound(t *schema.Type, bound schema.Bound, self population.ID) (limit int64, known bool, undecided *Undecided) {
	if !bound.Dynamic() {
		return bound.Value, bound.Constant, nil
	}
	v, faulty, undecided := m.guarded(func() Value { return m.bound(t, bound, InstanceValue(self)) })
	limit, known = truncated(v)
	return limit, known && !faulty, undecided
}

// Hash gives the same number to values that Identical finds the same. ok is false if the value
// is the same as nothing, because some of it is indeterminate, faulty or elsewhere.
func (m *Machine) Hash(v Value) (hash uint64, ok bool) {
	_, faulty, undecided := m.guarded(func() Value {
		hash, ok = new(hasher).of(m, v, 0)
		return Value{}
	})
	return hash, ok && !faulty && undecided == nil
}

// Identical is instance equality of two values of a type, as UNIQUE and SET need it. In a select,
// values of unrelated defined types differ even if they are spelt alike.
func (m *Machine) Identical(a, b Value, t *schema.Type) bool {
	same, _, _ := m.guarded(func() Value { return logicalValue(m.compareParts(a, b, &comparison{byType: !isOfOneKind(t)})) })
	return same.Logical() == True
}

// IsOf reports whether TYPEOF of a value holds the type.
func (m *Machine) IsOf(v Value, t *schema.Type) bool { return m.TypesOf(v).Has(t.ID) }

// Fits reports whether a value is of a type, without regard to its elements, bounds, width or rules.
func (m *Machine) Fits(v Value, t *schema.Type) bool {
	model := m.program.model
	switch base := t.Base; {
	case v.sort()&model.SortsOf(t) == 0:
		return false
	case base.Kind == express.IntegerType:
		return v.Float() == math.Trunc(v.Float())
	case base.Kind == express.BooleanType:
		return v.Logical() != Unknown
	case base.Kind == express.EnumerationType:
		return slices.Contains(base.Items, model.ItemByID(v.ID()))
	case base.Kind == express.SelectType && model.Types[v.Type()].Name == "" && !v.isEntity():
		// A computed value has no defined type, so any member of its sort may be meant.
		return slices.ContainsFunc(t.Leaves(), func(leaf *schema.Type) bool { return m.Fits(v, leaf) })
	case t.HoldsInstances():
		return m.IsOf(v, base)
	}
	return true
}
