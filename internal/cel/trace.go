package cel

import (
	"maps"
	"strings"

	"github.com/google/cel-go/common/ast"
	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"
	"github.com/google/cel-go/interpreter"
)

// An expression that has failed is run again with a trace, so that no other run pays for one.

const traceCall = "@trace"

// trace holds the latest value of each written part of one expression.
type trace struct {
	values map[int64]traced
	clock  int
	// faults holds where each error first arose, by its text. An operator may have passed over all but one.
	faults map[string]fault
}

// maxFaults bounds the copies that one trace makes of its values.
const maxFaults = 8

type fault struct {
	part   int64
	values map[int64]traced
}

// traced is a value, and when its evaluation began. One that began before its parent's is of an earlier turn of a macro.
type traced struct {
	value ref.Val
	began int
}

// withTraceCalls copies a lowered tree, and puts a call of traceCall with the negated ID around each written part.
func (x *expression) withTraceCalls() *ast.AST {
	tree := ast.Copy(x.tree)
	ast.PostOrderVisit(tree.Expr(), ast.NewExprVisitor(func(e ast.Expr) {
		if e.ID() > x.lastWrittenID || e.Kind() == ast.LiteralKind || strings.HasPrefix(e.AsIdent(), "@") {
			return
		}
		part := factory.NewUnspecifiedExpr(e.ID())
		part.SetKindCase(e)
		e.SetKindCase(factory.NewIdent(0, ""))
		e.RenumberIDs(func(id int64) int64 { return -id })
		e.SetKindCase(factory.NewCall(0, traceCall, part))
	}))
	return tree
}

type traceNode struct {
	id        int64
	evaluator *Evaluator
	part      interpreter.InterpretableV2
}

func (n *traceNode) ID() int64 { return n.id }

func (n *traceNode) Eval(variables interpreter.Activation) ref.Val {
	return n.Exec(interpreter.AsFrame(variables))
}

func (n *traceNode) Exec(frame *interpreter.ExecutionFrame) ref.Val {
	t := n.evaluator.trace
	t.clock++
	began := t.clock
	value := n.part.Exec(frame)
	t.values[-n.id] = traced{value, began}
	if err, isError := value.(*types.Err); isError && len(t.faults) < maxFaults && t.faults[err.Error()].values == nil {
		t.faults[err.Error()] = fault{-n.id, maps.Clone(t.values)}
	}
	return value
}

// retrace evaluates an expression again.
func (e *Evaluator) retrace(x *expression) (*trace, ref.Val) {
	outer, t := e.trace, &trace{values: map[int64]traced{}, faults: map[string]fault{}}
	e.trace = t
	value := e.execute(x, &e.state.programs[x.index].traced, x.traced)
	e.trace = outer
	return t, value
}
