package eval

import (
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

type (
	expr func(*Machine) Value
	cond func(*Machine) Logical
)

// compiler turns expressions and statements into closures. It is passed by value, so that an
// inner scope is a changed copy.
type compiler struct {
	*Program
	*unit
	scope *schema.Scope
	// queries are the enclosing QUERY conditions, outermost first.
	queries []*queryScope
	// nesting counts the enclosing statements.
	nesting int
}

// unit is what the compilers of one routine share.
type unit struct {
	frameSize int
	slots     map[*schema.Variable]int
	aliases   map[*schema.Variable]alias
	// algorithm owns the frame, or is nil if the frame starts with SELF.
	algorithm *schema.Algorithm
	// shape is that of SELF, where the code serves only one.
	shape *schema.Shape
	// updated names the variables of which parts are assigned to.
	updated map[string]bool
	// costly is set by anything that loops or calls, and so makes memoizing worthwhile.
	costly bool
	height int
}

type alias struct {
	target *express.Expr
	scope  *schema.Scope
}

func (p *Program) newCompiler(scope *schema.Scope, reserved int) compiler {
	return compiler{Program: p, scope: scope, unit: &unit{
		frameSize: reserved, slots: map[*schema.Variable]int{}, aliases: map[*schema.Variable]alias{},
	}}
}

func (c compiler) newSlot() int {
	c.frameSize++
	return c.frameSize - 1
}

// with enters the scope of a QUERY or REPEAT variable and returns its slot.
func (c compiler) with(name string, t *schema.Type) (compiler, int) {
	var variable *schema.Variable
	c.scope, variable = c.scope.With(name, t)
	c.slots[variable] = c.newSlot()
	return c, c.slots[variable]
}

func (c compiler) finish(r *routine, body expr) {
	const levelsPerCall = 32
	r.body, r.frameSize, r.weight = body, c.frameSize, 1+c.height/levelsPerCall
}

func constantExpr(v Value) expr { return func(*Machine) Value { return v } }

func (c compiler) exprs(list []*express.Expr) []expr {
	compiled := make([]expr, len(list))
	for i, e := range list {
		compiled[i] = c.expr(e)
	}
	return compiled
}

func binaryOperator(op express.Op) func(*Machine, Value, Value) Value {
	switch op {
	case express.Add:
		return (*Machine).add
	case express.Subtract:
		return (*Machine).subtract
	case express.Multiply:
		return (*Machine).multiply
	case express.Divide:
		return (*Machine).divide
	case express.Div:
		return (*Machine).div
	case express.Mod:
		return (*Machine).mod
	case express.Power:
		return (*Machine).power
	}
	return nil
}

func (c compiler) expr(e *express.Expr) expr {
	c.height = max(c.height, int(e.Height))
	if literal, ok := c.literal(e); ok {
		return constantExpr(literal)
	}
	if hoisted := c.hoisted(e); hoisted != nil {
		return hoisted
	}
	switch e.Op {
	case express.Self:
		return func(m *Machine) Value { return m.frame[0] }
	case express.Name:
		return c.name(e)
	case express.Attr:
		return c.attributeRef(e)
	case express.Group:
		return c.group(e)
	case express.Index:
		return c.index(e)
	case express.Call:
		return c.call(e)
	case express.Combine:
		return c.construct(e)
	case express.Aggregate:
		return c.initialiser(e)
	case express.Query:
		return c.query(e)
	case express.Identity:
		return c.expr(e.Args[0])
	case express.Negate:
		operand := c.expr(e.Args[0])
		return func(m *Machine) Value { return negate(operand(m)) }
	}
	if operator := binaryOperator(e.Op); operator != nil {
		left, right := c.expr(e.Args[0]), c.expr(e.Args[1])
		return func(m *Machine) Value { return operator(m, left(m), right(m)) }
	}
	condition := c.cond(e)
	return func(m *Machine) Value { return logicalValue(condition(m)) }
}

func (c compiler) initialiser(e *express.Expr) expr {
	elements, counts := make([]expr, len(e.Args)), make([]expr, len(e.Args))
	for i, arg := range e.Args {
		if arg.Op == express.Repetition {
			arg, counts[i] = arg.Args[0], c.expr(arg.Args[1])
		}
		elements[i] = c.expr(arg)
	}
	return func(m *Machine) Value {
		m.spend(len(elements))
		b := newBuffer(len(elements))
		for i, element := range elements {
			value := element(m)
			if counts[i] == nil {
				b.items = append(b.items, value)
				continue
			}
			count, ok := truncated(counts[i](m))
			if !ok || count < 0 {
				return Value{}
			}
			m.build(len(b.items) + int(min(count, m.run.maxElements+1)))
			for range count {
				b.items = append(b.items, value)
			}
		}
		return builtValue(initialiser, b)
	}
}
