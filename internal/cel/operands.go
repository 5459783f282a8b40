package cel

import (
	"slices"

	"github.com/google/cel-go/common/ast"
	"github.com/google/cel-go/common/operators"
	"github.com/google/cel-go/common/types"

	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

// checkOperands refuses a call that cel-go's types allow, but that would fail at every instance.
func (in *inference) checkOperands(e ast.Expr) {
	if e.Kind() != ast.CallKind {
		return
	}
	name, operands := e.AsCall().FunctionName(), operandsOf(e.AsCall())
	switch name {
	case sumName, minName, maxName:
		listed := in.tree.GetType(operands[0].ID())
		if listed.Kind() != types.ListKind {
			return
		}
		element := listed.Parameters()[0]
		if isSummable(element) || name != sumName && isOrdered(element) {
			return
		}
		in.fail(in.place(e, "", ""), "%s() cannot be applied to a %s; say what to take of each element, as in list.%[1]s(x, x.hours)", name, listed)
	case operators.Multiply, operators.Divide, operators.Modulo, operators.Negate:
		for _, operand := range operands {
			in.requireSort(operand, schema.Numbers)
		}
	case operators.Add, operators.Subtract, operators.Less, operators.LessEquals, operators.Greater, operators.GreaterEquals:
		for i, operand := range operands {
			switch in.tree.GetType(operands[1-i].ID()).Kind() {
			case types.IntKind, types.DoubleKind:
				in.requireSort(operand, schema.Numbers)
			case types.StringKind:
				in.requireSort(operand, textSorts)
			case types.TimestampKind, types.DurationKind:
				in.requireSort(operand, 0)
			}
		}
	case "startsWith", "endsWith", "contains", "matches", "lowerAscii", "upperAscii", "trim", "split", "substring", replaceFunction:
		in.requireSort(operands[0], textSorts)
	}
}

// textSorts are those whose values may be strings in CEL.
const textSorts = schema.Strings | schema.Binaries | schema.Items | schema.Logicals

// requireSort refuses an attribute whose select holds none of some sorts of value.
func (in *inference) requireSort(operand ast.Expr, wanted schema.Sorts) {
	read, isAttribute := in.selections[operand.ID()]
	if !isAttribute || read.sorts == 0 || read.sorts&wanted != 0 {
		return
	}
	in.fail(in.place(operand, ".", read.name), "%s can only be %s, so this would fail at every instance", source.Quote(read.name), read.sorts)
}

func isSummable(t *types.Type) bool {
	return slices.Contains([]types.Kind{types.IntKind, types.DoubleKind, types.DurationKind, types.DynKind}, t.Kind())
}

func isOrdered(t *types.Type) bool {
	return isSummable(t) || t.Kind() == types.StringKind || t.Kind() == types.TimestampKind
}
