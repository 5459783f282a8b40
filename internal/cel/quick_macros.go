package cel

import (
	"maps"

	"github.com/google/cel-go/common/ast"
	"github.com/google/cel-go/common/operators"
	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"
	"github.com/google/cel-go/common/types/traits"

	"github.com/steplint/steplint/internal/population"
)

// loop is one macro. The first three are slots, and second is -1 unless it has two variables.
type loop struct {
	first, second, accumulator int
	// turn is the steps that each element costs.
	turn int
}

func (q *quickTree) macro(e ast.Expr, outer slots) {
	c := e.AsComprehension()
	l := loop{q.locals, -1, q.locals + 2, turnPrice(c.LoopStep())}
	q.locals += 3
	after := slots{}
	maps.Copy(after, outer)
	after[c.AccuVar()] = l.accumulator
	inner := maps.Clone(after)
	inner[c.IterVar()] = l.first
	if c.HasIterVar2() {
		l.second = l.first + 1
		inner[c.IterVar2()] = l.second
	}
	build, parts := q.knownMacro(c, l)
	if build == nil {
		build, parts = l.fold, []ast.Expr{q.unmetered(c.LoopCondition()), c.LoopStep()}
	}
	for _, part := range parts {
		q.visit(part, inner)
	}
	q.visit(c.IterRange(), outer)
	q.visit(c.AccuInit(), outer)
	q.visit(c.Result(), after)
	q.replace(e, build, append([]ast.Expr{c.IterRange(), c.AccuInit(), c.Result()}, parts...)...)
}

// The operands of every macro's maker start with these.
const (
	rangeOperand = iota
	initOperand
	resultOperand
	bodyOperand
)

// knownMacro finds all, exists, filter and map by the step that they expand to, and returns the parts that are their author's.
func (q *quickTree) knownMacro(c ast.ComprehensionExpr, l loop) (maker, []ast.Expr) {
	const accumulator = "@result" // no rule can spell it
	if c.AccuVar() != accumulator || c.Result().AsIdent() != accumulator {
		return nil, nil
	}
	step := c.LoopStep().AsCall()
	var condition []ast.Expr
	if step.FunctionName() == operators.Conditional && step.Args()[2].AsIdent() == accumulator {
		condition, step = step.Args()[:1], step.Args()[1].AsCall()
	}
	if len(step.Args()) != 2 || step.Args()[0].AsIdent() != accumulator {
		return nil, nil
	}
	switch name, operand := step.FunctionName(), q.unmetered(step.Args()[1]); {
	case condition == nil && (name == operators.LogicalAnd || name == operators.LogicalOr):
		return l.quantifier(name == operators.LogicalOr), []ast.Expr{operand}
	case name == operators.Add && operand.Kind() == ast.ListKind:
		return l.collect, append([]ast.Expr{operand.AsList().Elements()[0]}, condition...)
	}
	return nil, nil
}

// each sets the variables to each element in turn, until visit is false. It returns an error, or nil.
func (l loop) each(p *quickProgram, over ref.Val, visit func() bool) ref.Val {
	first := &p.locals[l.first].value
	switch elements := over.(type) {
	case traits.Lister:
		element := first
		if l.second >= 0 {
			element = &p.locals[l.second].value
		}
		for i := range sizeOf(elements) {
			if l.second >= 0 {
				*first = types.Int(i)
			}
			*element = elementAt(elements, i)
			if p.e.spend(l.turn); !visit() {
				break
			}
		}
	case traits.Mapper:
		for keys := elements.Iterator(); keys.HasNext() == types.True; {
			if *first = keys.Next(); l.second >= 0 {
				p.locals[l.second].value = elements.Get(*first)
			}
			if p.e.spend(l.turn); !visit() {
				break
			}
		}
	default:
		return types.MaybeNoSuchOverloadErr(over)
	}
	return nil
}

func (l loop) quantifier(decisive types.Bool) maker {
	return func(p *quickProgram, operands []closure) closure {
		holds := operands[bodyOperand]
		return func() ref.Val {
			var fault ref.Val
			decided := false
			err := l.each(p, operands[rangeOperand](), func() bool {
				value := holds()
				truth, isBool := value.(types.Bool)
				if !isBool && fault == nil {
					fault = notBool(value)
				}
				decided = isBool && truth == decisive
				return !decided
			})
			switch {
			case err != nil:
				return err
			case decided:
				return decisive
			case fault != nil:
				return fault
			}
			return !decisive
		}
	}
}

// collect keeps instances as IDs, for as long as it meets nothing else.
func (l loop) collect(p *quickProgram, operands []closure) closure {
	var (
		ids    []population.ID
		values []ref.Val
		fault  ref.Val
	)
	visit := func() bool {
		if len(operands) > bodyOperand+1 {
			condition := operands[bodyOperand+1]()
			if truth, isBool := condition.(types.Bool); !isBool {
				fault = notBool(condition)
				return false
			} else if !truth {
				return true
			}
		}
		value := operands[bodyOperand]()
		if id, isInstance := value.(instance); isInstance && values == nil {
			p.e.spend(2)
			ids = append(ids, population.ID(id))
			return true
		}
		if isError(value) {
			fault = value
			return false
		}
		for _, id := range ids {
			values = append(values, instance(id))
		}
		p.e.spend(1)
		p.e.payFor(value)
		ids, values = nil, append(values, value)
		return true
	}
	return func() ref.Val {
		over := operands[rangeOperand]()
		ids, values, fault = nil, nil, nil
		switch err := l.each(p, over, visit); {
		case err != nil:
			return err
		case fault != nil:
			return fault
		case ids != nil:
			return &list{e: p.e, ids: ids, asFound: true}
		}
		return listOfValues(values)
	}
}

// fold is any macro. As in cel-go, the accumulator is evaluated when it is first read, and one that starts empty grows in place.
func (l loop) fold(p *quickProgram, operands []closure) closure {
	accumulator, goesOn, step := &p.locals[l.accumulator], operands[bodyOperand], operands[bodyOperand+1]
	accumulator.init = operands[initOperand]
	grows := func() ref.Val {
		switch value := operands[initOperand]().(type) {
		case traits.Lister:
			if sizeOf(value) == 0 {
				return types.NewMutableList(adapter{})
			}
			return value
		case traits.Mapper:
			if value.Size() == types.IntZero {
				return types.NewMutableMap(adapter{}, map[ref.Val]ref.Val{})
			}
			return value
		default:
			return value
		}
	}
	visit := func() bool {
		accumulator.init = grows
		if goesOn() == types.False {
			return false
		}
		accumulator.value = step()
		return true
	}
	return func() ref.Val {
		accumulator.value, accumulator.init = nil, operands[initOperand]
		if err := l.each(p, operands[rangeOperand](), visit); err != nil {
			return err
		}
		switch result := operands[resultOperand]().(type) {
		case traits.MutableLister:
			return result.ToImmutableList()
		case traits.MutableMapper:
			return result.ToImmutableMap()
		default:
			return result
		}
	}
}
