package cel

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	celgo "github.com/google/cel-go/cel"
	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"
	"github.com/google/cel-go/common/types/traits"

	"github.com/steplint/steplint/internal/source"
)

// function is one of ours that needs nothing from the schema. It pays for its own steps.
type function struct {
	takes  []*types.Type
	gives  *types.Type
	member bool
	// run gets a second operand only if the function takes two. Each is of the kind that it takes.
	run func(e *Evaluator, first, second ref.Val) ref.Val
}

// guarded is run for operands whose types cel-go could not know.
func (f function) guarded(e *Evaluator, first, second ref.Val) ref.Val {
	for i, operand := range []ref.Val{first, second}[:len(f.takes)] {
		if kind := f.takes[i].Kind(); kind != types.DynKind && kind != types.StructKind && operand.Type().TypeName() != f.takes[i].TypeName() {
			return types.NoSuchOverloadErr()
		}
	}
	return f.run(e, first, second)
}

// procedure is a call of anything that steplint evaluates itself. None of its operands is an error.
type procedure func(e *Evaluator, operands []ref.Val) ref.Val

func procedureOf(run func(e *Evaluator, first, second ref.Val) ref.Val) procedure {
	return func(e *Evaluator, operands []ref.Val) ref.Val {
		if len(operands) == 1 {
			return run(e, operands[0], nil)
		}
		return run(e, operands[0], operands[1])
	}
}

// vectorSpace is the prefix of the functions on vectors.
const vectorSpace = "vec"

var functions = func() map[string]function {
	list := types.NewListType
	element, key := types.NewTypeParamType("T"), types.NewTypeParamType("K")
	elements, keys, vector := list(element), list(key), list(types.DoubleType)
	numbers := list(types.DynType) // whole numbers will do as well
	global := func(run func(*Evaluator, ref.Val, ref.Val) ref.Val, gives *types.Type, takes ...*types.Type) function {
		return function{takes: takes, gives: gives, run: run}
	}
	member := func(run func(*Evaluator, ref.Val, ref.Val) ref.Val, gives *types.Type, takes ...*types.Type) function {
		return function{takes: takes, gives: gives, run: run, member: true}
	}
	return map[string]function{
		"entityName": member(entityName, types.StringType, instanceType),
		"label":      global(label, types.StringType, types.DynType),

		"isClass":        global(isClass, types.BoolType, types.StringType),
		"isSubclass":     global(isSubclass, types.BoolType, types.StringType, types.StringType),
		"nearestClass":   global(nearestClass, types.StringType, types.StringType),
		"nearestClasses": global(nearestClasses, list(types.StringType), types.StringType),
		cellsFunction:    global(cellsOf, elements, list(types.NewMapType(types.StringType, element)), types.StringType),
		rowsFunction:     global(rowsWith, list(key), elements, types.DynType),

		sumName: member(sumFrom(types.IntZero), element, elements),
		minName: member(extreme(extremeSigns[minName]), element, elements),
		maxName: member(extreme(extremeSigns[maxName]), element, elements),

		"duplicates":      member(duplicates, elements, elements),
		"without":         member(without, elements, elements, elements),
		"components":      member(components, list(list(types.IntType)), list(elements)),
		"unpairedEdges":   member(unpairedEdges, list(elements), list(elements)),
		"unpairedEdgesOf": member(unpairedEdgesOf, list(elements), elements, list(list(types.IntType))),
		"@" + groupByName: member(groupBy, types.NewMapType(key, elements), elements, keys),
		"@" + countByName: member(countBy, types.NewMapType(key, types.IntType), elements, keys),

		"vec.sum":       global(vectorSum, vector, list(numbers)),
		"vec.add":       global(onVectors(vectorAdd), vector, numbers, numbers),
		"vec.sub":       global(onVectors(vectorSub), vector, numbers, numbers),
		"vec.cross":     global(onVectors(vectorCross), vector, numbers, numbers),
		"vec.dot":       global(onVectors(vectorDot), types.DoubleType, numbers, numbers),
		"vec.distance":  global(onVectors(vectorDistance), types.DoubleType, numbers, numbers),
		"vec.scale":     global(vectorScale, vector, numbers, types.DoubleType),
		"vec.length":    global(vectorLength, types.DoubleType, numbers),
		"vec.closePair": global(closePair, list(types.IntType), list(numbers), types.DoubleType),
		"vec.offPlane":  global(offPlane, types.DoubleType, list(numbers), list(numbers)),
	}
}()

func declareFunctions() (options []celgo.EnvOption) {
	for i, name := range slices.Sorted(maps.Keys(functions)) {
		f, overload := functions[name], celgo.Overload
		if f.member {
			overload = celgo.MemberOverload
		}
		options = append(options, celgo.Function(name, overload("steplint_"+strconv.Itoa(i), f.takes, f.gives)))
	}
	for name, global := range globals {
		options = append(options, celgo.Variable(name, global.is))
	}
	return options
}

func entityName(e *Evaluator, operand, _ ref.Val) ref.Val {
	_, shape := e.entityValue(operand)
	if shape == nil {
		return e.notAnInstance(operand)
	}
	return types.String(shape.String())
}

// maxLabelled is how many elements of a list label() names.
const maxLabelled = 5

// label puts any value in words for a message.
func label(e *Evaluator, operand, _ ref.Val) ref.Val {
	return types.String(e.describe(operand, false))
}

func (e *Evaluator) describe(value ref.Val, nested bool) string {
	e.spend(1 + len(textOf(value))/bytesPerStep)
	switch v := value.(type) {
	case types.String:
		return source.Quote(string(v))
	case types.Timestamp:
		return spellMoment(v.Time)
	case types.Int, types.Uint, types.Double, types.Bool, types.Duration:
		return textOf(v.ConvertToType(types.StringType))
	case period:
		return v.String()
	case types.Null:
		return "unset"
	case *types.Optional:
		if v.HasValue() {
			return e.describe(v.GetValue(), nested)
		}
		return "unset"
	case traits.Lister:
		size := sizeOf(v)
		parts := make([]string, min(size, maxLabelled))
		for i := range parts {
			parts[i] = e.describe(elementAt(v, i), true)
		}
		text := strings.Join(parts, ", ")
		if size > len(parts) {
			text += " and " + strconv.Itoa(size-len(parts)) + " more"
		}
		switch {
		case nested:
			return "(" + text + ")"
		case size == 0:
			return "none"
		}
		return text
	}
	return e.label(value)
}
