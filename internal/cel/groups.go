package cel

import (
	"slices"

	celgo "github.com/google/cel-go/cel"
	"github.com/google/cel-go/common/ast"
	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"
	"github.com/google/cel-go/common/types/traits"
	"github.com/google/cel-go/parser"

	"github.com/steplint/steplint/internal/population"
)

const (
	groupByName = "groupBy"
	countByName = "countBy"
	sumName     = "sum"
	minName     = "min"
	maxName     = "max"
)

// keyedMacro expands list.name(x, key) to a call of "@name" with the list and its keys.
func keyedMacro(name string) celgo.Macro {
	return celgo.ReceiverMacro(name, 2, func(f celgo.MacroExprFactory, target ast.Expr, args []ast.Expr) (ast.Expr, *celgo.Error) {
		const input = "@elements"
		keys, err := parser.MakeMap(f, f.NewIdent(input), args)
		if err != nil {
			return nil, err
		}
		call := f.NewMemberCall("@"+name, f.NewIdent(input), keys)
		return f.NewComprehension(f.NewList(), "#unused", input, target, f.NewLiteral(types.False), f.NewIdent(input), call), nil
	})
}

// mappedMacro expands list.name(x, value) to list.map(x, value).name().
func mappedMacro(name string) celgo.Macro {
	return celgo.ReceiverMacro(name, 2, func(f celgo.MacroExprFactory, target ast.Expr, args []ast.Expr) (ast.Expr, *celgo.Error) {
		values, err := parser.MakeMap(f, target, args)
		if err != nil {
			return nil, err
		}
		return f.NewMemberCall(name, values), nil
	})
}

// orderedMap gives its keys in the order in which they were met, so that messages repeat.
type orderedMap struct {
	traits.Mapper
	keys []ref.Val
}

func (m orderedMap) Iterator() traits.Iterator {
	return types.NewRefValList(adapter{}, m.keys).Iterator()
}

// grouped returns a map from each key to a summary of the elements that have it.
func (e *Evaluator) grouped(elements, keys ref.Val, summary func([]ref.Val) ref.Val) ref.Val {
	var (
		firstKeys []ref.Val
		groups    [][]ref.Val
	)
	for i, number := range e.newInterner().ofElements(nil, keys) {
		key := elementAt(keys.(traits.Lister), i)
		switch key.(type) {
		case types.String, types.Int, types.Double, types.Bool:
		default:
			return types.NewErr("%s cannot be the key of a map; use a string, a number or a bool, such as string(x) for an instance", e.label(key))
		}
		if number == len(groups) {
			firstKeys, groups = append(firstKeys, key), append(groups, nil)
		}
		groups[number] = append(groups[number], elementAt(elements.(traits.Lister), i))
	}
	entries := make(map[ref.Val]ref.Val, len(groups))
	for i, key := range firstKeys {
		entries[key] = summary(groups[i])
	}
	return orderedMap{types.NewRefValMap(adapter{}, entries), firstKeys}
}

func groupBy(e *Evaluator, elements, keys ref.Val) ref.Val {
	return e.grouped(elements, keys, listOfValues)
}

func countBy(e *Evaluator, elements, keys ref.Val) ref.Val {
	return e.grouped(elements, keys, func(group []ref.Val) ref.Val { return types.Int(len(group)) })
}

// distinct replaces cel-go's, which is quadratic.
func distinct(e *Evaluator, elements ref.Val) ref.Val { return e.occurrences(elements, 1) }

func duplicates(e *Evaluator, elements, _ ref.Val) ref.Val { return e.occurrences(elements, 2) }

// occurrences gives each element that is the nth with its value.
func (e *Evaluator) occurrences(elements ref.Val, nth int) ref.Val {
	n := e.newInterner()
	numbers := n.ofElements(nil, elements)
	if n.err != nil {
		return n.err
	}
	var found []ref.Val
	counts := make([]int, n.count())
	for i, number := range numbers {
		counts[number]++
		if counts[number] == nth {
			found = append(found, elementAt(elements.(traits.Lister), i))
		}
	}
	return listOfValues(found)
}

func without(e *Evaluator, elements, unwanted ref.Val) ref.Val {
	all, isOurs := elements.(*list)
	others, bothOurs := unwanted.(*list)
	if isOurs && bothOurs && all.isSorted() && others.isSorted() {
		e.spend((all.len() + others.len()) / comparisonsPerStep)
		rest := others.ids
		return e.listOf(slices.DeleteFunc(slices.Clone(all.ids), func(id population.ID) bool {
			for len(rest) > 0 && rest[0] < id {
				rest = rest[1:]
			}
			return len(rest) > 0 && rest[0] == id
		}))
	}
	n := e.newInterner()
	n.ofElements(nil, unwanted)
	firstWanted := n.count()
	numbers := n.ofElements(nil, elements)
	if n.err != nil {
		return n.err
	}
	var kept []ref.Val
	for i, number := range numbers {
		if number >= firstWanted {
			kept = append(kept, elementAt(elements.(traits.Lister), i))
		}
	}
	return listOfValues(kept)
}
