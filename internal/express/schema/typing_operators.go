package schema

import (
	"slices"

	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/express"
)

func aggregateOf(kind express.TypeKind, element *Type) *Type {
	t := &Type{Kind: kind, Element: element}
	t.Base = t
	return t
}

func kindOf(aggregate *Type) express.TypeKind {
	if aggregate.Base.Element == nil {
		return express.AggregateType
	}
	return aggregate.Base.Kind
}

// IsInferred reports whether the type is one that an operator or a call has made.
func (t *Type) IsInferred() bool { return t.ID == 0 && t.Kind != express.InvalidType }

// maxAlternatives keeps a long initialiser or chain of operators from being typed in quadratic time.
const maxAlternatives = 64

// either returns the type of a value that is of one of these. With none, nothing is known.
func (m *Model) either(types ...*Type) *Type {
	if len(types) == 0 {
		return m.generic()
	}
	joined := types[0]
	for _, t := range types[1:] {
		joined = m.eitherOfTwo(joined, t, express.MaxNesting)
	}
	return joined
}

func (m *Model) eitherOfTwo(a, b *Type, levels int) *Type {
	switch {
	case a == b || b.Kind == express.InvalidType || a.Element == nil && a.Label != "" && a.Label == b.Label:
		return a
	case a.Kind == express.InvalidType:
		return b
	case a.Kind == express.GenericType || b.Kind == express.GenericType || levels == 0:
		return m.generic()
	case a.Base.Element != nil && b.Base.Element != nil:
		kind := a.Base.Kind
		if kind != b.Base.Kind {
			kind = express.AggregateType
		}
		return aggregateOf(kind, m.eitherOfTwo(a.Base.Element, b.Base.Element, levels-1))
	}
	joined := &Type{Kind: express.SelectType, Members: lists.AppendNew(slices.Clone(alternatives(a)), alternatives(b)...)}
	joined.Base = joined
	if len(joined.Members) > maxAlternatives {
		return m.generic()
	}
	return joined
}

func alternatives(t *Type) []*Type {
	if t.Kind == express.SelectType && t.IsInferred() {
		return t.Members
	}
	return []*Type{t}
}

// numeric is the type of a sum, difference or product of numbers.
func (m *Model) numeric(a, b *Type) *Type {
	if a.Base.Kind == express.IntegerType && b.Base.Kind == express.IntegerType {
		return m.Types[express.IntegerType]
	}
	return m.Types[express.NumberType]
}

func (s *Scope) typeOfOperation(e *express.Expr) *Type {
	m, a, b := s.Model, s.TypeOf(e.Args[0]), s.TypeOf(e.Args[1])
	left, right := a.Base.Element, b.Base.Element
	switch sorts := m.SortsOf(a) | m.SortsOf(b); {
	case sorts == Numbers:
		return m.numeric(a, b)
	case sorts == Strings:
		return m.Types[express.StringType]
	case sorts == Binaries:
		return m.Types[express.BinaryType]
	case left == nil && (right == nil || e.Op == express.Subtract):
		return nil
	case e.Op == express.Subtract, e.Op == express.Multiply && (right == nil || right.Kind == express.GenericType):
		return aggregateOf(kindOf(a), s.elementTypeOf(e.Args[0]))
	case e.Op == express.Multiply && (left == nil || left.Kind == express.GenericType):
		return aggregateOf(kindOf(b), right)
	case e.Op == express.Multiply:
		return aggregateOf(kindOf(a), m.either(left, right))
	}
	switch operands := s.OperandsOf(e); {
	case operands == RightIsElement, right == nil && m.SortsOf(b)&Aggregates == 0:
		return aggregateOf(kindOf(a), m.either(left, b))
	case operands == LeftIsElement, left == nil && m.SortsOf(a)&Aggregates == 0:
		return aggregateOf(kindOf(b), m.either(a, right))
	case operands == BothAreAggregates, left != nil && right != nil && (left.Kind == express.InvalidType || right.Kind == express.InvalidType):
		return aggregateOf(kindOf(a), m.either(left, right))
	}
	return aggregateOf(express.AggregateType, m.generic())
}

// Operands says which operand of + or - is one element of the other (ISO 10303-11, 12.6).
type Operands uint8

// The ways in which operands meet.
const (
	// ValuesDecide is for types that do not tell, and for those under which no element is an aggregate.
	ValuesDecide Operands = iota
	BothAreAggregates
	RightIsElement
	LeftIsElement
)

// OperandsOf goes by the types of the operands. Their values cannot tell a list that is an element
// from a list of elements, if the other operand is empty or holds a select.
func (s *Scope) OperandsOf(e *express.Expr) Operands {
	m, a, b := s.Model, s.TypeOf(e.Args[0]), s.TypeOf(e.Args[1])
	if m.SortsOf(a)&m.SortsOf(b)&Aggregates == 0 {
		return ValuesDecide
	}
	leafA, depthA := m.nesting(a, b)
	leafB, depthB := m.nesting(b, a)
	switch {
	case !m.nestAlike(leafA, leafB) || depthA+depthB == 0:
	case depthA == depthB:
		return BothAreAggregates
	case depthA == depthB+1:
		return RightIsElement
	case depthB == depthA+1:
		return LeftIsElement
	}
	return ValuesDecide
}

// nesting is Innermost, except that it stops at a member of the select that the other type holds.
func (m *Model) nesting(t, other *Type) (leaf *Type, depth int) {
	held, _ := other.Innermost()
	for ; t.Base.Element != nil && depth < express.MaxNesting; depth++ {
		if t.Name != "" && held.Base.Kind == express.SelectType && m.TypesOf(t).Has(held.Base.ID) {
			return held, depth
		}
		t = t.Base.Element
	}
	return t, depth
}

// nestAlike reports whether two types that are no aggregates hide the same levels of aggregate.
func (m *Model) nestAlike(a, b *Type) bool {
	switch {
	case a.Kind == express.InvalidType || b.Kind == express.InvalidType:
		return false
	case a.Kind == express.GenericType || b.Kind == express.GenericType:
		return a.Kind == b.Kind && a.Label == b.Label && a.Label != ""
	case a.Base == b.Base || (m.SortsOf(a)|m.SortsOf(b))&Aggregates == 0:
		return true
	}
	return m.specialises(a, b) || m.specialises(b, a)
}
