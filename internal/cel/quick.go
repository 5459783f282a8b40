package cel

import (
	"slices"

	"github.com/google/cel-go/common/ast"
	"github.com/google/cel-go/common/operators"
	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"
	"github.com/google/cel-go/common/types/traits"
	"github.com/google/cel-go/interpreter"
)

// cel-go finds a macro's variable by its name, and makes a frame for each macro and a list for each
// element that it adds. A quick program has closures in the place of macros, variables and the
// commonest operators, and leaves the library's functions to cel-go. A plain run skips this pass,
// and a test compares the two.

const quickCall = "@quick"

// closure evaluates a part for one Evaluator.
type closure func() ref.Val

// maker builds the closure of a part from those of its operands.
type maker func(p *quickProgram, operands []closure) closure

// quickTree is a lowered tree in which each call of quickCall has a maker.
type quickTree struct {
	*expression
	tree   *ast.AST
	makers map[int64]maker
	locals int
}

// quickProgram is the state of one Evaluator's closures for one expression.
type quickProgram struct {
	e      *Evaluator
	locals []local
	root   closure
}

// local is a variable of a macro. If it has no value yet, init gives it.
type local struct {
	value ref.Val
	init  closure
}

// slots maps the variables that are in scope to indexes of quickProgram.locals.
type slots map[string]int

func (x *expression) newQuickTree() *quickTree {
	q := &quickTree{expression: x, tree: ast.Copy(x.tree), makers: map[int64]maker{}}
	root := q.tree.Expr()
	q.visit(root, nil)
	whole := factory.NewUnspecifiedExpr(root.ID())
	whole.SetKindCase(root)
	replaceRoot(q.tree, factory.NewIdent(x.lastID+1, ""))
	q.replace(root, func(p *quickProgram, operands []closure) closure {
		p.root = operands[0]
		return p.root
	}, whole)
	return q
}

func (q *quickTree) replace(e ast.Expr, build maker, operands ...ast.Expr) {
	if len(operands) == 0 {
		operands = []ast.Expr{factory.NewLiteral(0, types.NullValue)} // cel-go plans no unknown call without one
	}
	q.makers[e.ID()] = build
	delete(q.tree.ReferenceMap(), e.ID())
	e.SetKindCase(factory.NewCall(e.ID(), quickCall, operands...))
}

func (q *quickTree) visit(e ast.Expr, scope slots) {
	if slot, isLocal := scope[e.AsIdent()]; isLocal && e.Kind() == ast.IdentKind {
		q.replace(e, readLocal(slot))
		return
	}
	if e.Kind() == ast.ComprehensionKind {
		q.macro(e, scope)
		return
	}
	operands := childrenOf(e)
	build := q.makerFor(e, &operands)
	for _, operand := range operands {
		q.visit(operand, scope)
	}
	if build != nil {
		q.replace(e, build, operands...)
	}
}

// makerFor returns nil for a part that is left to cel-go. It may change the operands.
func (q *quickTree) makerFor(e ast.Expr, operands *[]ast.Expr) maker {
	switch name := e.AsCall().FunctionName(); name {
	case operators.LogicalAnd:
		return logical(types.False)
	case operators.LogicalOr:
		return logical(types.True)
	case operators.LogicalNot:
		return negation
	case operators.Conditional:
		return conditional
	case operators.Equals, operators.NotEquals:
		for side, operand := range *operands {
			if s := q.selectors[q.unmetered(operand).ID()]; s != nil && q.are(types.StringKind, q.unmetered(operand), q.unmetered((*operands)[1-side])) {
				*operands = []ast.Expr{q.unmetered(operand).AsCall().Args()[0], q.unmetered((*operands)[1-side])}
				return s.equalsText(name == operators.Equals)
			}
		}
		return equality(name == operators.Equals)
	case operators.Less, operators.LessEquals, operators.Greater, operators.GreaterEquals:
		if q.are(types.TimestampKind, *operands...) {
			return calling(comparingMoments(name))
		}
	case "contains":
		if q.are(types.TimestampKind, (*operands)[1]) {
			*operands = []ast.Expr{q.unmetered((*operands)[0]), (*operands)[1]}
			return calling(containsMoment)
		}
	case operators.In:
		if q.are(types.StructKind, (*operands)[0]) && q.are(types.ListKind, q.unmetered((*operands)[1])) {
			*operands = []ast.Expr{(*operands)[0], q.unmetered((*operands)[1])}
			return calling(isMember)
		}
	case operators.Index:
		if q.tree.GetType((*operands)[0].ID()).Kind() == types.ListKind && (*operands)[1].Kind() == ast.LiteralKind {
			return indexing
		}
	case functionCall:
		if sign, isExtreme := q.extremes[e.ID()]; isExtreme {
			if inner := (*operands)[0].AsCall(); inner.FunctionName() == "flatten" && len(inner.Args()) == 0 {
				*operands = []ast.Expr{inner.Target()}
				return calling(extremeOfNested(sign))
			}
		}
		return calling(q.calls[e.ID()])
	case operationCall:
		if s := q.selectors[e.ID()]; s != nil {
			return s.selecting
		}
		op := q.operations[e.ID()]
		if operand := (*operands)[0]; operand.Kind() == ast.LiteralKind || q.unread[operand.ID()] {
			*operands = nil
			constant := operand.AsLiteral()
			return func(p *quickProgram, _ []closure) closure { return func() ref.Val { return op(p.e, constant) } }
		}
		return operating(op)
	}
	return nil
}

func (q *quickTree) are(kind types.Kind, parts ...ast.Expr) bool {
	return !slices.ContainsFunc(parts, func(e ast.Expr) bool { return q.tree.GetType(e.ID()).Kind() != kind })
}

// unmetered returns a part without the operation that pays for it, which the caller then does.
func (q *quickTree) unmetered(e ast.Expr) ast.Expr {
	if q.meters[e.ID()] {
		return e.AsCall().Args()[0]
	}
	return e
}

func isError(value ref.Val) bool {
	_, is := value.(*types.Err)
	return is
}

// notBool is the error for a condition that is neither true nor false.
func notBool(value ref.Val) ref.Val { return types.MaybeNoSuchOverloadErr(value) }

func readLocal(slot int) maker {
	return func(p *quickProgram, _ []closure) closure {
		l := &p.locals[slot]
		return func() ref.Val {
			if l.value == nil {
				l.value = l.init()
			}
			return l.value
		}
	}
}

// logical gives decisive if either operand does, even where the other is an error.
func logical(decisive types.Bool) maker {
	return func(_ *quickProgram, operands []closure) closure {
		return func() ref.Val {
			var fault ref.Val
			for _, operand := range operands {
				value := operand()
				if truth, isBool := value.(types.Bool); isBool && truth == decisive {
					return decisive
				} else if !isBool && fault == nil {
					fault = notBool(value)
				}
			}
			if fault != nil {
				return fault
			}
			return !decisive
		}
	}
}

func negation(_ *quickProgram, operands []closure) closure {
	return func() ref.Val {
		value := operands[0]()
		if truth, isBool := value.(types.Bool); isBool {
			return !truth
		}
		return notBool(value)
	}
}

func conditional(_ *quickProgram, operands []closure) closure {
	return func() ref.Val {
		value := operands[0]()
		switch truth, isBool := value.(types.Bool); {
		case !isBool:
			return notBool(value)
		case bool(truth):
			return operands[1]()
		}
		return operands[2]()
	}
}

func equality(equal bool) maker {
	return func(_ *quickProgram, operands []closure) closure {
		return func() ref.Val {
			a, b := operands[0](), operands[1]()
			switch {
			case isError(a):
				return a
			case isError(b):
				return b
			}
			return types.Bool((types.Equal(a, b) == types.True) == equal)
		}
	}
}

func comparingMoments(operator string) procedure {
	// holds is indexed by the order of the operands, from -1.
	holds := [3]types.Bool{
		operator == operators.Less || operator == operators.LessEquals,
		operator == operators.LessEquals || operator == operators.GreaterEquals,
		operator == operators.Greater || operator == operators.GreaterEquals,
	}
	return func(_ *Evaluator, operands []ref.Val) ref.Val {
		a, isFirst := operands[0].(types.Timestamp)
		b, isSecond := operands[1].(types.Timestamp)
		if !isFirst || !isSecond {
			return types.NoSuchOverloadErr()
		}
		return holds[a.Time.Compare(b.Time)+1]
	}
}

func containsMoment(_ *Evaluator, operands []ref.Val) ref.Val {
	p, isPeriod := operands[0].(period)
	t, isMoment := operands[1].(types.Timestamp)
	if !isPeriod || !isMoment {
		return types.NoSuchOverloadErr()
	}
	return types.Bool(!t.Before(p.from) && !t.After(p.to))
}

func isMember(e *Evaluator, operands []ref.Val) ref.Val {
	elements, isList := operands[1].(traits.Container)
	if !isList {
		return types.NoSuchOverloadErr()
	}
	membershipPrice(e, operands)
	return elements.Contains(operands[0])
}

func indexing(_ *quickProgram, operands []closure) closure {
	return func() ref.Val {
		value := operands[0]()
		elements, isList := value.(traits.Lister)
		if !isList {
			return types.MaybeNoSuchOverloadErr(value)
		}
		i, err := types.IndexOrError(operands[1]())
		if err != nil || i < 0 || i >= sizeOf(elements) {
			return types.NewErr("index out of bounds: %d", i)
		}
		return elementAt(elements, i)
	}
}

func operating(op operation) maker {
	return func(p *quickProgram, operands []closure) closure {
		e, operand := p.e, operands[0]
		return func() ref.Val {
			value := operand()
			if isError(value) {
				return value
			}
			return op(e, value)
		}
	}
}

func calling(run procedure) maker {
	return func(p *quickProgram, operands []closure) closure {
		e, values := p.e, make([]ref.Val, len(operands))
		return func() ref.Val {
			for i, operand := range operands {
				if values[i] = operand(); isError(values[i]) {
					return values[i]
				}
			}
			return run(e, values)
		}
	}
}

// quickNode is a closure as cel-go holds it. All variables of macros are in slots, so it needs no frame.
type quickNode struct {
	id  int64
	run closure
}

func (n *quickNode) ID() int64                                { return n.id }
func (n *quickNode) Eval(interpreter.Activation) ref.Val      { return n.run() }
func (n *quickNode) Exec(*interpreter.ExecutionFrame) ref.Val { return n.run() }

func (q *quickTree) decorator(p *quickProgram) interpreter.InterpretableDecoratorV2 {
	return func(planned interpreter.InterpretableV2) (interpreter.InterpretableV2, error) {
		call, isCall := planned.(interpreter.InterpretableCall)
		if !isCall || call.Function() != quickCall {
			return planned, nil
		}
		operands := slices.Grow([]closure(nil), len(call.Args()))
		for _, arg := range call.Args() {
			operands = append(operands, p.closureOf(arg))
		}
		return &quickNode{call.ID(), q.makers[call.ID()](p, operands)}, nil
	}
}

func (p *quickProgram) closureOf(part interpreter.InterpretableV2) closure {
	switch part := part.(type) {
	case *quickNode:
		return part.run
	case interpreter.InterpretableConst:
		value := part.Value()
		return func() ref.Val { return value }
	}
	return func() ref.Val { return part.Exec(p.e.frame) }
}
