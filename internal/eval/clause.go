package eval

import (
	"sync"

	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// Clause is a compiled domain rule.
type Clause struct {
	Rule      *schema.Rule
	frameSize int
	test      cond
	// explanation is compiled only for rules that fail.
	explanation func() (*evidence, int)
}

type clauseKey struct {
	rule  *schema.Rule
	shape *schema.Shape
}

// Clause compiles a domain rule for instances of one shape, or with a nil shape for values of a
// defined type. It returns nil if the shape alone satisfies the rule.
func (p *Program) Clause(rule *schema.Rule, shape *schema.Shape) *Clause {
	return p.clauses.Get(clauseKey{rule, shape}, func() *Clause {
		if rule.Fault != nil {
			return &Clause{Rule: rule, frameSize: 1, test: refusal(rule.Fault)}
		}
		newCompiler := func() compiler {
			c := p.newCompiler(rule.Scope, 1)
			c.shape = shape
			return c
		}
		c := newCompiler()
		if result, known := c.settled(rule.Expr); known && result == True {
			return nil
		}
		test := c.condFor(rule.Expr, False)
		return &Clause{Rule: rule, test: test, frameSize: c.frameSize, explanation: sync.OnceValues(func() (*evidence, int) {
			c := newCompiler()
			return c.evidence(rule.Expr), c.frameSize
		})}
	})
}

func (m *Machine) beginWith(self Value, frameSize int) {
	m.begin(0)
	m.frame = m.push(frameSize)
	m.frame[0] = self
}

// Violates reports whether a rule is FALSE of a value. UNKNOWN is no violation, and neither is
// a FALSE that rests on a value which has a finding already.
func (m *Machine) Violates(clause *Clause, self Value) (violated bool, undecided *Undecided) {
	defer catch(&undecided)
	m.beginWith(self, clause.frameSize)
	return clause.test(m) == False && !m.tainted, nil
}

// Explain lists the values that made a rule FALSE, as "name = value, ...".
func (m *Machine) Explain(clause *Clause, self Value) string {
	root, frameSize := clause.explanation()
	m.beginWith(self, frameSize)
	return m.explain(root)
}

// guarded runs read as an evaluation of its own. faulty reports that the result rests on a
// value which has a finding already.
func (m *Machine) guarded(read func() Value) (v Value, faulty bool, undecided *Undecided) {
	defer catch(&undecided)
	m.begin(0)
	v = read()
	return v, m.tainted, nil
}

// Attribute reads an explicit, derived or inverse attribute of an Instance or Object.
func (m *Machine) Attribute(of Value, field *schema.Field) (v Value, faulty bool, undecided *Undecided) {
	return m.guarded(func() Value { return m.read(of, field) })
}

// Element reads an aggregate's element, counting from zero.
func (m *Machine) Element(aggregate Value, i int) (v Value, faulty bool, undecided *Undecided) {
	return m.guarded(func() Value { return m.at(aggregate, i) })
}

// Load reads a stored value.
func (m *Machine) Load(c *population.Cell) (v Value, faulty bool, undecided *Undecided) {
	return m.guarded(func() Value { return m.load(c) })
}

// Shape returns the shape of an Instance or Object, and nil for any other value.
func (m *Machine) Shape(v Value) *schema.Shape { return m.shapeOf(v) }

// Bound evaluates a bound or width of a type for the instance that has the value. known is
// false if there is no bound, or it is indeterminate.
func (m *Machine) Bound(t *schema.Type, bound schema.Bound, self population.ID) (limit int64, known bool, undecided *Undecided) {
	if !bound.Dynamic() {
		return bound.Value, bound.Constant, nil
	}
	r := m.program.bounds.Get(bound.Expr, func() *routine {
		c, r := m.program.newCompiler(t.Scope, 1), &routine{}
		c.finish(r, c.expr(bound.Expr))
		return r
	})
	v, faulty, undecided := m.guarded(func() Value {
		frame := m.push(r.frameSize)
		frame[0] = InstanceValue(self)
		return m.execute(r, frame)
	})
	limit, known = truncated(v)
	return limit, known && !faulty, undecided
}

// Hash gives the same number to values that Identical finds the same. ok is false if the value
// is the same as nothing, because some of it is indeterminate, faulty or elsewhere.
func (m *Machine) Hash(v Value) (hash uint64, ok bool) {
	_, faulty, undecided := m.guarded(func() Value {
		hash, ok = m.hash(v)
		return Value{}
	})
	return hash, ok && !faulty && undecided == nil
}

// Identical is instance equality as UNIQUE and SET need it: in a select, values of unrelated
// defined types differ even if they are spelt alike.
func (m *Machine) Identical(a, b Value) bool {
	same, _, _ := m.guarded(func() Value { return logicalValue(m.compareParts(a, b, &comparison{byType: true})) })
	return same.Logical() == True
}

// IsOf reports whether TYPEOF of a value holds the type.
func (m *Machine) IsOf(v Value, t *schema.Type) bool { return m.typesOf(v).Has(t.ID) }
