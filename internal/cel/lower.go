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
	case isOurs:
		l.functions[e.ID()] = f
		delete(l.tree.ReferenceMap(), e.ID())
		e.SetKindCase(factory.NewCall(e.ID(), functionCall, operandsOf(e.AsCall())...))
	case op != nil:
		l.operations[e.ID()] = op
		delete(l.tree.ReferenceMap(), e.ID())
		e.SetKindCase(factory.NewCall(e.ID(), operationCall, l.operand(e)))
	case e.Kind() == ast.CallKind:
		l.meter(e)
	case e.Kind() == ast.ComprehensionKind:
		loop := e.AsComprehension()
		e.SetKindCase(factory.NewComprehensionTwoVar(e.ID(), loop.IterRange(), loop.IterVar(), loop.IterVar2(),
			loop.AccuVar(), loop.AccuInit(), l.wrap(loop.LoopCondition(), countTurn(loop.LoopStep())), loop.LoopStep(), loop.Result()))
	}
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

func (l *lowering) wrap(operand ast.Expr, op operation) ast.Expr {
	id := l.newID()
	l.operations[id] = op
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
	run       func(e *Evaluator, first, second ref.Val) ref.Val
	evaluator *Evaluator
	operands  []interpreter.InterpretableV2
}

func (n *callNode) ID() int64 { return n.id }

func (n *callNode) Eval(variables interpreter.Activation) ref.Val {
	return n.Exec(interpreter.AsFrame(variables))
}

func (n *callNode) Exec(frame *interpreter.ExecutionFrame) ref.Val {
	var values [2]ref.Val
	for i, operand := range n.operands {
		values[i] = operand.Exec(frame)
		if types.IsError(values[i]) {
			return values[i]
		}
	}
	return n.run(n.evaluator, values[0], values[1])
}

// decorator puts the operations in the place of their calls, as cel-go plans the expression.
func (x *expression) decorator(e *Evaluator) interpreter.InterpretableDecoratorV2 {
	return func(planned interpreter.InterpretableV2) (interpreter.InterpretableV2, error) {
		switch call, isCall := planned.(interpreter.InterpretableCall); {
		case isCall && call.Function() == operationCall:
			op := x.operations[call.ID()]
			return &callNode{call.ID(), func(e *Evaluator, operand, _ ref.Val) ref.Val { return op(e, operand) }, e, call.Args()}, nil
		case isCall && call.Function() == functionCall:
			return &callNode{call.ID(), x.functions[call.ID()].guarded, e, call.Args()}, nil
		}
		return planned, nil
	}
}
