package cel

import (
	"strings"

	"github.com/google/cel-go/common/ast"
	"github.com/google/cel-go/common/operators"
	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"
	"github.com/google/cel-go/common/types/traits"

	"github.com/steplint/steplint/internal/eval"
)

// The budget counts steps, not time, so that results repeat. Building an element or a few bytes
// of text is a step too, so it also bounds memory.
const (
	// BatchSize is how many instances share one budget, so that a rule which visits the whole
	// population for each of them is stopped as well.
	BatchSize = 1024
	// BaseSteps, and StepsPerInstance for each instance of the population, make up a budget.
	BaseSteps        = 10_000_000
	StepsPerInstance = 20

	// valuesPerInstance is how many stored values an instance may have before each further one
	// counts as an instance. One instance can hold a mesh of a million points.
	valuesPerInstance = 16

	// subjectsPerBudget is how many subjects must fit in a budget, if its batch has as many. A rule that
	// would never end is then stopped sooner.
	subjectsPerBudget = 4

	callsPerStep       = 16
	bytesPerStep       = 8
	stepsPerMap        = 16
	comparisonsPerStep = 16
	stepsBetweenChecks = 1 << 12
)

const (
	sizeFunction    = "size"
	replaceFunction = "replace"
	rangeFunction   = "lists.range"
)

func (e *Evaluator) spend(steps int) {
	before := e.steps
	e.steps += int64(steps)
	if e.steps > e.ceiling {
		limit := e.share
		if e.ceiling == e.run.stepLimit {
			limit = e.ceiling
		}
		e.steps = 0
		e.giveUp(eval.FailureBudget/2, "CEL step limit of %d passed; the rule builds too large a value, or visits too many instances for each one", limit)
	}
	if before/stepsBetweenChecks != e.steps/stepsBetweenChecks && e.ctx.Err() != nil {
		e.giveUp(eval.FailureBudget, "the check was cancelled")
	}
}

// turnPrice is what one turn of a macro costs, which is more if its body is long.
func turnPrice(body ast.Expr) int {
	calls := 0
	ast.PostOrderVisit(body, ast.NewExprVisitor(func(e ast.Expr) {
		if e.Kind() == ast.CallKind {
			calls++
		}
	}))
	return 1 + calls/callsPerStep
}

func countTurn(body ast.Expr) operation {
	steps := turnPrice(body)
	return func(e *Evaluator, operand ref.Val) ref.Val {
		e.spend(steps)
		return operand
	}
}

// payFor pays for reading all of a value, and returns what it paid. It pays as it goes, because a
// list that holds one list many times over is far larger than the memory it takes.
func (e *Evaluator) payFor(value ref.Val) int {
	own, inner := 1, 0
	switch v := value.(type) {
	case instance, types.Int, types.Double, types.Timestamp:
	case types.String:
		own += len(v) / bytesPerStep
	case types.Bytes:
		own += len(v) / bytesPerStep
	case *types.Optional:
		if v.HasValue() {
			inner = e.payFor(v.GetValue())
		}
	case *list:
		own += v.len()
	case traits.Mapper:
		own += stepsPerMap
		for keys := v.Iterator(); keys.HasNext() == types.True; {
			key := keys.Next()
			inner += e.payFor(key) + e.payFor(v.Get(key))
		}
	case traits.Lister:
		for i := range v.Size().(types.Int) {
			inner += e.payFor(v.Get(i))
		}
	}
	e.spend(own)
	return own + inner
}

// price pays for a call. An operand that is known to be small may be nil.
type price func(e *Evaluator, operands []ref.Val)

func isComparison(function string) bool {
	return function == operators.Equals || function == operators.NotEquals
}

// priceOf returns nil for functions whose time does not depend on their operands.
func priceOf(function string) price {
	switch function {
	case operators.Conditional, operators.LogicalAnd, operators.LogicalOr, operators.LogicalNot, operators.NotStrictlyFalse,
		operators.Index, operators.OptIndex, operators.OptSelect, "dyn", "type", "first", "last",
		"or", "orValue", "value", "hasValue", "optional.of", "optional.ofNonZeroValue":
		return nil
	case sizeFunction:
		return func(e *Evaluator, operands []ref.Val) { e.spend(len(textOf(operands[0])) / bytesPerStep) }
	case operators.Add:
		return concatenationPrice
	case operators.In:
		return membershipPrice
	case "distinct", "sets.contains", "sets.equivalent", "sets.intersects":
		return func(e *Evaluator, operands []ref.Val) {
			e.spend(e.payFor(operands[0]) * e.payFor(operands[len(operands)-1]) / comparisonsPerStep)
		}
	case "indexOf", "lastIndexOf", "matches":
		return func(e *Evaluator, operands []ref.Val) { e.spend(e.payFor(operands[0]) * e.payFor(operands[1])) }
	case replaceFunction:
		return func(e *Evaluator, operands []ref.Val) {
			e.spend(e.payFor(operands[0]) + strings.Count(textOf(operands[0]), textOf(operands[1]))*len(textOf(operands[2]))/bytesPerStep)
		}
	case "split":
		return func(e *Evaluator, operands []ref.Val) {
			e.spend(e.payFor(operands[0]) + strings.Count(textOf(operands[0]), textOf(operands[1])))
		}
	case "join":
		return func(e *Evaluator, operands []ref.Val) {
			e.spend(e.payFor(operands[0]) * len(textOf(operands[len(operands)-1])) / bytesPerStep)
		}
	case rangeFunction:
		return func(e *Evaluator, operands []ref.Val) {
			count, _ := operands[0].(types.Int)
			e.spend(int(min(max(count, 0), BaseSteps)))
		}
	}
	return func(e *Evaluator, operands []ref.Val) {
		for _, operand := range operands {
			e.payFor(operand)
		}
	}
}

// concatenationPrice looks inside only a list of one, which is how a macro adds what it has just built.
func concatenationPrice(e *Evaluator, operands []ref.Val) {
	for _, operand := range operands {
		if l, isList := operand.(traits.Lister); isList && l.Size() != types.IntOne {
			e.spend(int(l.Size().(types.Int)))
		} else {
			e.payFor(operand)
		}
	}
}

func membershipPrice(e *Evaluator, operands []ref.Val) {
	e.payFor(operands[0])
	_, isMap := operands[1].(traits.Mapper)
	_, isColumn := operands[1].(*column)
	if l, isLazy := operands[1].(*list); !isMap && !isColumn && (!isLazy || !l.isSorted()) {
		e.payFor(operands[1])
	}
}

func textOf(value ref.Val) string {
	text, _ := value.(types.String)
	return string(text)
}
