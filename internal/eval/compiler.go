package eval

import (
	"slices"

	"github.com/steplint/steplint/internal/eval/plan"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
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
	// plan says where there is a quicker way than the one written.
	plan *plan.Plan
	// filters are the lookups of the queries that go on to select from the one being compiled.
	filters []lookup
	// nesting counts the enclosing statements.
	nesting int
}

// unit is what the compilers of one routine share.
type unit struct {
	// start is where the routine is declared.
	start     *Position
	frameSize int
	slots     map[*schema.Variable]int
	aliases   map[*schema.Variable]alias
	// pinned holds the slots of indexes that were evaluated when a place was fixed; see pin.
	pinned map[*express.Expr]int
	// algorithm owns the frame, or is nil if the frame starts with SELF.
	algorithm *schema.Algorithm
	// shape is that of SELF, where the code serves only one.
	shape *schema.Shape
	// updated names the variables of which parts are assigned to.
	updated map[string]bool
	// traced is set for the tracer's copy of an algorithm.
	traced bool
	// instrumented is set for the version of a function that takes the sentinel.
	instrumented *instrumented
	height       int
}

type alias struct {
	target *express.Expr
	scope  *schema.Scope
}

func (p *Program) newCompiler(scope *schema.Scope, reserved int, name string, span source.Span) compiler {
	return compiler{Program: p, scope: scope, plan: &plan.Plan{}, unit: &unit{
		start: &Position{name, scope.Place(span)}, frameSize: reserved,
		slots: map[*schema.Variable]int{}, aliases: map[*schema.Variable]alias{}, pinned: map[*express.Expr]int{},
	}}
}

// planned returns the compiler for an expression that is evaluated on its own.
func (c compiler) planned(e *express.Expr) compiler {
	c.plan = new(c.planner.Expr(c.scope, e))
	return c
}

func (c compiler) positionOf(span source.Span) *Position {
	return &Position{c.start.In, c.scope.Place(span)}
}

func (c compiler) newSlot() int {
	c.frameSize++
	return c.frameSize - 1
}

// with enters the scope of a QUERY or REPEAT variable and returns its slot.
func (c compiler) with(inner *schema.Scope, variable *schema.Variable) (compiler, int) {
	c.scope, c.slots[variable] = inner, c.newSlot()
	return c, c.slots[variable]
}

func (c compiler) finish(r *routine, body expr) {
	const levelsPerCall = 32
	r.body, r.start, r.frameSize, r.weight = body, c.start, c.frameSize, 1+c.height/levelsPerCall
}

func constantExpr(v Value) expr { return func(*Machine) Value { return v } }

func binaryOperator(op express.Op) func(*Machine, Value, Value) Value {
	return map[express.Op]func(*Machine, Value, Value) Value{
		express.Add: (*Machine).add, express.Subtract: (*Machine).subtract, express.Multiply: (*Machine).multiply,
		express.Divide: (*Machine).divide, express.Div: (*Machine).div, express.Mod: (*Machine).mod, express.Power: (*Machine).power,
	}[op]
}

func (c compiler) expr(e *express.Expr) expr {
	c.height = max(c.height, int(e.Height))
	if slot, isPinned := c.pinned[e]; isPinned {
		return func(m *Machine) Value { return m.frame[slot] }
	}
	if fault := c.scope.IllTyped(e); fault != "" {
		return c.refusal(e, fault)
	}
	if literal, ok := c.literal(e); ok {
		return constantExpr(literal)
	}
	if quicker := c.shortcut(e); quicker != nil {
		return quicker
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
		return c.initialiser(e, c.expr)
	case express.Query:
		return c.query(e)
	case express.Identity:
		return c.expr(e.Args[0])
	case express.Negate:
		operand := c.expr(e.Args[0])
		return func(m *Machine) Value { return negate(operand(m)) }
	}
	if operator := binaryOperator(e.Op); operator != nil {
		if operands := c.scope.OperandsOf(e); operands != schema.ValuesDecide && (e.Op == express.Add || e.Op == express.Subtract) {
			operator = typedOperator(e.Op, operands, operator)
		}
		left, right, position := c.expr(e.Args[0]), c.expr(e.Args[1]), c.positionOf(e.Span)
		if quicker := c.arithmetic(e, left, right, position, operator); quicker != nil {
			return quicker
		}
		return func(m *Machine) Value {
			a, b := left(m), right(m)
			m.position = position
			return operator(m, a, b)
		}
	}
	condition := c.cond(e)
	return func(m *Machine) Value { return logicalValue(condition(m)) }
}

func (c compiler) initialiser(e *express.Expr, compile func(*express.Expr) expr) expr {
	elements, counts := make([]expr, len(e.Args)), make([]expr, len(e.Args))
	singles := len(e.Args)
	for i, arg := range e.Args {
		if arg.Op == express.Repetition {
			arg, counts[i], singles = arg.Args[0], c.expr(arg.Args[1]), singles-1
		}
		elements[i] = compile(arg)
	}
	return func(m *Machine) Value {
		m.spend(len(elements))
		b := newBuffer(singles)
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
			b.items = slices.Grow(b.items, int(count))
			for range count {
				b.items = append(b.items, value)
			}
		}
		return builtValue(initialiser, b)
	}
}
