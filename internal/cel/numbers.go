package cel

import (
	"math"
	"regexp"
	"slices"
	"strconv"

	celgo "github.com/google/cel-go/cel"
	"github.com/google/cel-go/common/ast"
	"github.com/google/cel-go/common/operators"
	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"
	"github.com/google/cel-go/common/types/traits"

	"github.com/steplint/steplint/internal/base/memo"
)

// Integers and reals mix, as they do in EXPRESS and in a spreadsheet. Beside a real, an integer counts as one.

// arithmetic holds CEL's own operators.
var arithmetic = map[string]func(a, b ref.Val) ref.Val{
	operators.Add:      applying(traits.Adder.Add),
	operators.Subtract: applying(traits.Subtractor.Subtract),
	operators.Multiply: applying(traits.Multiplier.Multiply),
	operators.Divide:   applying(traits.Divider.Divide),
}

func applying[T any](method func(T, ref.Val) ref.Val) func(a, b ref.Val) ref.Val {
	return func(a, b ref.Val) ref.Val {
		if receiver, has := a.(T); has {
			return method(receiver, b)
		}
		return types.NoSuchOverloadErr()
	}
}

func declareMixedArithmetic() (options []celgo.EnvOption) {
	for name := range arithmetic {
		options = append(options, celgo.Function(name,
			celgo.Overload(name+"int_double", []*types.Type{types.IntType, types.DoubleType}, types.DoubleType),
			celgo.Overload(name+"double_int", []*types.Type{types.DoubleType, types.IntType}, types.DoubleType)))
	}
	return options
}

// mayMix reports whether one of two operands may turn out an integer, and the other a real.
func mayMix(a, b *types.Type) bool {
	kinds := []types.Kind{types.IntKind, types.DoubleKind, types.DynKind}
	return slices.Contains(kinds, a.Kind()) && slices.Contains(kinds, b.Kind()) && (a.Kind() != b.Kind() || a.Kind() == types.DynKind)
}

func mixing(operator func(a, b ref.Val) ref.Val) func(*Evaluator, ref.Val, ref.Val) ref.Val {
	return func(_ *Evaluator, a, b ref.Val) ref.Val {
		if whole, isInt := a.(types.Int); isInt && b.Type() == types.DoubleType {
			a = types.Double(whole)
		} else if whole, isInt := b.(types.Int); isInt && a.Type() == types.DoubleType {
			b = types.Double(whole)
		}
		return operator(a, b)
	}
}

// conversions serve the calls whose declarations demand one type twice, and so can get no mixed overload.
// Each pattern is matched against a function's name and the types that cel-go refused.
var conversions = []struct {
	refused  func() *regexp.Regexp
	argument int
	to       string
}{
	{memo.Regexp(`^(_==_|_!=_|@in)\((int, (list\()?double|double, (list\()?int)\)+$`), 0, "dyn"},
	{memo.Regexp(`^_\?_:_\(bool, int, double\)$`), 1, "double"},
	{memo.Regexp(`^_\?_:_\(bool, double, int\)$`), 2, "double"},
	{memo.Regexp(`^orValueoptional_type\(double\)\.\(int\)$`), 0, "double"},
	{memo.Regexp(`^vec\.(scale|closePair)\(list.*, int\)$`), 1, "double"},
}

// check has cel-go check a tree, and adds the conversions that let its numbers mix.
func (in *inference) check(tree *celgo.Ast) (*celgo.Ast, *celgo.Issues) {
	checked, issues := in.rule.env.Check(tree)
	converted := false
	for _, issue := range issues.Errors() {
		match := noOverload().FindStringSubmatch(issue.Message)
		for _, c := range conversions {
			if match == nil || !c.refused().MatchString(match[1]+match[2]) {
				continue
			}
			ast.PostOrderVisit(tree.NativeRep().Expr(), ast.NewExprVisitor(func(e ast.Expr) {
				if args := e.AsCall().Args(); e.ID() == issue.ExprID && c.argument < len(args) {
					args[c.argument], converted = factory.NewCall(in.newID(), c.to, args[c.argument]), true
				}
			}))
		}
	}
	if converted {
		return in.check(tree)
	}
	return checked, issues
}

// sumFrom adds the elements of a list. zero is the sum of none.
func sumFrom(zero ref.Val) func(*Evaluator, ref.Val, ref.Val) ref.Val {
	add := mixing(arithmetic[operators.Add])
	return func(e *Evaluator, operand, _ ref.Val) ref.Val {
		elements := operand.(traits.Lister)
		e.spend(sizeOf(elements))
		total, lost := zero, 0.0
		for i := range sizeOf(elements) {
			element, before := elementAt(elements, i), total
			switch t := element.Type(); {
			case t != types.IntType && t != types.DoubleType && t != types.DurationType:
				return types.NewErr("%s cannot be added up", e.label(element))
			case i == 0:
				total = element
			default:
				total = add(e, total, element)
				lost += roundingError(before, element, total)
			}
		}
		if sum, isReal := total.(types.Double); isReal {
			return types.Double(toDecimal(float64(sum) + lost))
		}
		return total
	}
}

// roundingError is what an addition of reals has lost (Knuth's two-sum), and zero for any other.
func roundingError(a, b, sum ref.Val) float64 {
	s, isReal := sum.(types.Double)
	if !isReal || math.IsInf(float64(s), 0) {
		return 0
	}
	x, y := a.ConvertToType(types.DoubleType).(types.Double), b.ConvertToType(types.DoubleType).(types.Double)
	part := s - x
	return float64(x - (s - part) + (y - part))
}

// toDecimal keeps the 15 digits that a spreadsheet does, so that 0.7 and 0.1 hours add up to the 0.8 that a task demands.
func toDecimal(x float64) float64 {
	const exactQuarters = 1 << 40
	if math.Abs(x) < exactQuarters && x*4 == math.Trunc(x*4) {
		return x
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 15, 64), 64) // it reads what was just written
	return rounded
}

var extremeSigns = map[string]types.Int{minName: types.IntNegOne, maxName: types.IntOne}

// extremeOfNested is flatten() and then extreme, but keeps no list of all elements. A mesh has millions.
func extremeOfNested(sign types.Int) procedure {
	return func(e *Evaluator, operands []ref.Val) ref.Val {
		outer, isList := operands[0].(traits.Lister)
		if !isList {
			return types.NoSuchOverloadErr()
		}
		var (
			integers   []int
			candidates []ref.Val
		)
		for i := range sizeOf(outer) {
			if more, are := e.appendIntegersAt(integers, outer, i); are {
				if integers = more; len(integers) > 1 && sign > 0 {
					integers = append(integers[:0], slices.Max(integers))
				} else if len(integers) > 1 {
					integers = append(integers[:0], slices.Min(integers))
				}
			} else if inner, isList := elementAt(outer, i).(traits.Lister); isList {
				candidates = append(candidates, extreme(sign)(e, inner, nil))
			} else {
				candidates = append(candidates, elementAt(outer, i))
			}
		}
		if at := slices.IndexFunc(candidates, isError); at >= 0 {
			return candidates[at]
		}
		for _, best := range integers {
			candidates = append(candidates, types.Int(best))
		}
		return extreme(sign)(e, listOfValues(candidates), nil)
	}
}

// extreme gives the element that compares to all others as sign says.
func extreme(sign types.Int) func(*Evaluator, ref.Val, ref.Val) ref.Val {
	return func(e *Evaluator, operand, _ ref.Val) ref.Val {
		elements := operand.(traits.Lister)
		if sizeOf(elements) == 0 {
			return types.NewErr("the list is empty; test for that with size()")
		}
		e.payFor(operand)
		best := elementAt(elements, 0)
		for i := range sizeOf(elements) {
			element := elementAt(elements, i)
			switch order := compare(element, best); {
			case types.IsError(order):
				return order
			case order == sign:
				best = element
			}
		}
		return best
	}
}

var compare = applying(traits.Comparer.Compare)
