package cel

import (
	"slices"
	"strings"

	"github.com/google/cel-go/common/ast"
	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"
	"github.com/google/cel-go/interpreter"
)

// operation is a part of an expression that steplint evaluates itself. It never gets an error
// for its operand, and gets null if it needs none.
type operation func(e *Evaluator, operand ref.Val) ref.Val

// These stand for an operation and for one of our functions in a lowered tree. No rule can spell them.
const (
	operationCall = "@operation"
	functionCall  = "@function"
)

type lowering struct {
	rule *Rule
	*expression
}

// lower rewrites a checked tree, so that each operation is a call of operationCall.
func lower(rule *Rule, checked *expression) {
	l := &lowering{rule: rule, expression: checked}
	ast.PostOrderVisit(checked.tree.Expr(), ast.NewExprVisitor(l.rewrite))
}

func (l *lowering) rewrite(e ast.Expr) {
	f, isOurs := functions[e.AsCall().FunctionName()]
	switch op := l.operationAt(e); {
	case e.AsCall().FunctionName() == typedCall:
		l.call(e, l.calls[e.ID()], literalsIn(e.AsCall().Args()[1]))
	case isOurs:
		if sign, isExtreme := extremeSigns[e.AsCall().FunctionName()]; isExtreme {
			l.extremes[e.ID()] = sign
		}
		l.call(e, procedureOf(l.specialized(e, f).guarded), operandsOf(e.AsCall()))
	case op != nil:
		l.operations[e.ID()] = op
		delete(l.tree.ReferenceMap(), e.ID())
		e.SetKindCase(factory.NewCall(e.ID(), operationCall, l.operand(e)))
	case e.Kind() == ast.CallKind:
		operator, args := arithmetic[e.AsCall().FunctionName()], e.AsCall().Args()
		mixes := operator != nil && mayMix(l.tree.GetType(args[0].ID()), l.tree.GetType(args[1].ID()))
		l.meter(e)
		if mixes {
			l.call(e, procedureOf(mixing(operator)), e.AsCall().Args())
		}
	case e.Kind() == ast.ComprehensionKind:
		loop := e.AsComprehension()
		e.SetKindCase(factory.NewComprehensionTwoVar(e.ID(), loop.IterRange(), loop.IterVar(), loop.IterVar2(),
			loop.AccuVar(), loop.AccuInit(), l.wrap(loop.LoopCondition(), countTurn(loop.LoopStep())), loop.LoopStep(), loop.Result()))
	}
}

func (l *lowering) call(e ast.Expr, run procedure, operands []ast.Expr) {
	if len(operands) == 0 {
		operands = []ast.Expr{factory.NewLiteral(l.newID(), types.NullValue)} // cel-go plans no unknown call without one
	}
	l.calls[e.ID()] = run
	delete(l.tree.ReferenceMap(), e.ID())
	e.SetKindCase(factory.NewCall(e.ID(), functionCall, operands...))
}

// specialized chooses by what is known of a call. The sum of no elements has the type that cel-go expects.
func (l *lowering) specialized(call ast.Expr, f function) function {
	switch kind := l.tree.GetType(call.ID()).Kind(); {
	case call.AsCall().FunctionName() == "isSubclass" && isConstant(call.AsCall().Args()[1]):
		f.run = isSubclassOfLiteral
	case call.AsCall().FunctionName() != sumName:
	case kind == types.DoubleKind:
		f.run = sumFrom(types.Double(0))
	case kind == types.DurationKind:
		f.run = sumFrom(types.Duration{})
	}
	return f
}

// operationAt adds to what inference found the operations that depend on CEL's types.
func (l *lowering) operationAt(e ast.Expr) operation {
	if op := l.operations[e.ID()]; op != nil || e.Kind() != ast.CallKind {
		return op
	}
	switch call := e.AsCall(); call.FunctionName() {
	case "string":
		if t := l.tree.GetType(call.Args()[0].ID()); t.Kind() == types.StructKind || t.Kind() == types.DynKind {
			return toString
		}
	case "distinct":
		keys := []types.Kind{types.StringKind, types.IntKind, types.StructKind}
		if t := l.tree.GetType(call.Target().ID()); t.Kind() == types.ListKind && slices.Contains(keys, t.Parameters()[0].Kind()) {
			return distinct
		}
	}
	return nil
}

func (l *lowering) operand(e ast.Expr) ast.Expr {
	switch e.Kind() {
	case ast.CallKind:
		return operandsOf(e.AsCall())[0]
	case ast.SelectKind:
		return e.AsSelect().Operand()
	}
	return factory.NewLiteral(l.newID(), types.NullValue)
}

// wrap adds an operation that pays for steps.
func (l *lowering) wrap(operand ast.Expr, op operation) ast.Expr {
	id := l.newID()
	l.operations[id], l.meters[id] = op, true
	return factory.NewCall(id, operationCall, operand)
}

// meter makes a call pay for the size of its operands, after the last is known and before it runs.
func (l *lowering) meter(e ast.Expr) {
	call := e.AsCall()
	function, operands := call.FunctionName(), slices.Clone(operandsOf(call))
	price := priceOf(function)
	if price == nil || isComparison(function) && slices.ContainsFunc(operands, isConstant) {
		return
	}
	var metered []int
	constants := make([]ref.Val, len(operands))
	for i, operand := range operands {
		constants[i] = operand.AsLiteral()
		if function == rangeFunction || l.mayBeLarge(function, operand) {
			metered = append(metered, i)
		}
	}
	if len(metered) == 0 {
		return
	}
	first := l.rule.operandSlots
	l.rule.operandSlots += len(operands)
	for _, i := range metered {
		last := i == metered[len(metered)-1]
		operands[i] = l.wrap(operands[i], func(e *Evaluator, operand ref.Val) ref.Val {
			values := e.state.operands[first:][:len(constants)]
			if i == metered[0] {
				copy(values, constants)
			}
			values[i] = operand
			if last {
				price(e, values)
			}
			return operand
		})
	}
	if call.IsMemberFunction() {
		e.SetKindCase(factory.NewMemberCall(e.ID(), function, operands[0], operands[1:]...))
	} else {
		e.SetKindCase(factory.NewCall(e.ID(), function, operands...))
	}
}

func isConstant(e ast.Expr) bool {
	return !slices.ContainsFunc(literalsIn(e), func(part ast.Expr) bool { return part.Kind() != ast.LiteralKind })
}

func (l *lowering) mayBeLarge(function string, operand ast.Expr) bool {
	// A macro's result grows in place, and each element is paid for as it is added.
	if strings.HasPrefix(operand.AsIdent(), "@result") {
		return false
	}
	switch l.tree.GetType(operand.ID()).Kind() {
	case types.ListKind, types.MapKind:
		return function != sizeFunction && !isConstant(operand)
	case types.StringKind, types.BytesKind:
		return function == replaceFunction && operand.Kind() == ast.LiteralKind || !isConstant(operand)
	case types.DynKind, types.OpaqueKind:
		return true
	}
	return false
}

// callNode is an operation, or a call of one of our functions, in the program of one Evaluator.
type callNode struct {
	id        int64
	run       procedure
	evaluator *Evaluator
	operands  []interpreter.InterpretableV2
	// values needs no copy for each call, since no function leads back to itself.
	values []ref.Val
}

func (n *callNode) ID() int64 { return n.id }

func (n *callNode) Eval(variables interpreter.Activation) ref.Val {
	return n.Exec(interpreter.AsFrame(variables))
}

func (n *callNode) Exec(frame *interpreter.ExecutionFrame) ref.Val {
	for i, operand := range n.operands {
		n.values[i] = operand.Exec(frame)
		if types.IsError(n.values[i]) {
			return n.values[i]
		}
	}
	return n.run(n.evaluator, n.values)
}

// decorator puts the operations in the place of their calls, as cel-go plans the expression.
func (x *expression) decorator(e *Evaluator) interpreter.InterpretableDecoratorV2 {
	return func(planned interpreter.InterpretableV2) (interpreter.InterpretableV2, error) {
		call, isCall := planned.(interpreter.InterpretableCall)
		if !isCall {
			return planned, nil
		}
		run := x.calls[call.ID()]
		switch op := x.operations[call.ID()]; call.Function() {
		case traceCall:
			return &traceNode{call.ID(), e, call.Args()[0]}, nil
		case operationCall:
			run = func(e *Evaluator, operands []ref.Val) ref.Val { return op(e, operands[0]) }
		case functionCall:
		default:
			return planned, nil
		}
		return &callNode{call.ID(), run, e, call.Args(), make([]ref.Val, len(call.Args()))}, nil
	}
}
