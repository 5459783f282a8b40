package schema

import (
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/express"
)

// ConstantString folds string literals, string constants and their concatenation.
func (s *Scope) ConstantString(e *express.Expr) (string, bool) {
	if e.Op == express.StringLit {
		return e.Text, true
	}
	var text strings.Builder
	budget := foldingBudget
	ok := s.appendConstantString(&text, e, &budget)
	return text.String(), ok
}

// foldingBudget ends the walk through constants that are defined by each other.
const foldingBudget = 1000

// maxFolded bounds the bytes of a folded string; a longer one is built when it is evaluated.
const maxFolded = 4096

func (s *Scope) appendConstantString(text *strings.Builder, e *express.Expr, budget *int) bool {
	*budget--
	if *budget < 0 {
		return false
	}
	switch e.Op {
	case express.StringLit:
		if text.Len()+len(e.Text) > maxFolded {
			return false
		}
		text.WriteString(e.Text)
		return true
	case express.Add:
		return s.appendConstantString(text, e.Args[0], budget) && s.appendConstantString(text, e.Args[1], budget)
	case express.Name:
		if constant, ok := s.Lookup(e.Text).(*Constant); ok {
			return constant.Scope.appendConstantString(text, constant.Value, budget)
		}
	}
	return false
}

// foldBounds settles the bounds and widths that are arithmetic on literals and constants.
func (r *resolver) foldBounds() {
	for _, t := range r.Types {
		for _, bound := range [...]*Bound{&t.Low, &t.High, &t.Width} {
			if bound.Expr != nil {
				budget := foldingBudget
				bound.Value, bound.Constant = t.Scope.constantInteger(bound.Expr, &budget)
			}
		}
	}
}

// constantInteger gives up on what does not fit 32 bits, and leaves that to the evaluator.
func (s *Scope) constantInteger(e *express.Expr, budget *int) (value int64, ok bool) {
	*budget--
	if *budget < 0 {
		return 0, false
	}
	switch e.Op {
	case express.IntegerLit:
		parsed, err := strconv.ParseInt(e.Text, 10, 64)
		value, ok = parsed, err == nil
	case express.Name:
		if constant, isConstant := s.Lookup(e.Text).(*Constant); isConstant {
			return constant.Scope.constantInteger(constant.Value, budget)
		}
	case express.Negate:
		value, ok = s.constantInteger(e.Args[0], budget)
		value = -value
	case express.Add, express.Subtract, express.Multiply:
		left, okLeft := s.constantInteger(e.Args[0], budget)
		right, okRight := s.constantInteger(e.Args[1], budget)
		value = map[express.Op]int64{express.Add: left + right, express.Subtract: left - right, express.Multiply: left * right}[e.Op]
		ok = okLeft && okRight
	}
	if !ok || value != int64(int32(value)) {
		return 0, false
	}
	return value, true
}
