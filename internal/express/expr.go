package express

import (
	"iter"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/source"
)

// Op is the form of an expression.
type Op uint8

// The forms of expression, with their Text and Args.
const (
	IntegerLit    Op = iota // Text is the digits
	RealLit                 // Text is the literal
	StringLit               // Text is the decoded value
	BinaryLit               // Text is the bits
	LogicalLit              // Text is true, false or unknown
	Indeterminate           // ?
	Self
	Name       // Text
	Call       // Text(Args...)
	Attr       // Args[0].Text
	Group      // Args[0]\Text
	Index      // Args[0][Args[1]] or Args[0][Args[1]:Args[2]]
	Aggregate  // [Args...]
	Repetition // Args[0] : Args[1], inside an Aggregate
	Interval   // Args are the two comparisons, which share the middle operand
	Query      // QUERY(Text <* Args[0] | Args[1])

	Not
	Negate
	Identity

	Power
	Multiply
	Divide
	Div
	Mod
	And
	Combine // ||
	Add
	Subtract
	Or
	Xor

	Equal
	NotEqual
	Less
	LessEqual
	Greater
	GreaterEqual
	Same    // :=:
	NotSame // :<>:
	In
	Like

	OneOf // in supertype expressions only
	AndOr
)

// IsLiteral reports whether the form is a literal or ?.
func (op Op) IsLiteral() bool { return op <= Indeterminate }

// IsRelation reports whether the form compares two operands.
func (op Op) IsRelation() bool { return Equal <= op && op <= Like }

// HoldsFor tells the result of a comparison from Equal to GreaterEqual, by the sign of left minus right.
func (op Op) HoldsFor(sign int) bool {
	switch {
	case sign < 0:
		return op == NotEqual || op == Less || op == LessEqual
	case sign > 0:
		return op == NotEqual || op == Greater || op == GreaterEqual
	}
	return op == Equal || op == LessEqual || op == GreaterEqual
}

// Expr is an expression. Names in Text are lower case.
type Expr struct {
	Op Op
	// Height is the depth of the tree below and including this node.
	Height uint16
	Span   source.Span
	// NameStart is the offset of the name that Text holds.
	NameStart uint32
	Text      string
	Args      []*Expr
}

// NameSpan is the span of the name that Text holds.
func (e *Expr) NameSpan() source.Span {
	return source.Span{Start: e.NameStart, End: e.NameStart + uint32(len(e.Text))}
}

// IsCall reports whether e calls the named function with that many arguments.
func (e *Expr) IsCall(name string, arguments int) bool {
	return e.Op == Call && e.Text == name && len(e.Args) == arguments
}

// Root returns what e is an attribute, group or element of, or e itself.
func (e *Expr) Root() *Expr {
	for e.Op == Attr || e.Op == Group || e.Op == Index {
		e = e.Args[0]
	}
	return e
}

// Mentions reports whether a name stands anywhere in e.
func (e *Expr) Mentions(name string) bool {
	return e.Op == Name && e.Text == name || slices.ContainsFunc(e.Args, func(arg *Expr) bool { return arg.Mentions(name) })
}

// Operands returns those of a chain of one operator, or e alone.
func (e *Expr) Operands(op Op) []*Expr {
	if e.Op != op {
		return []*Expr{e}
	}
	return append(e.Args[0].Operands(op), e.Args[1].Operands(op)...)
}

// HoldsGroup reports whether e is a group reference, or an aggregate or NVL that has one.
func (e *Expr) HoldsGroup() bool {
	return e.Op == Group || (e.Op == Aggregate || e.IsCall("nvl", 2)) && slices.ContainsFunc(e.Args, (*Expr).HoldsGroup)
}

// All yields e and every expression inside it, parents first.
func (e *Expr) All() iter.Seq[*Expr] {
	return func(yield func(*Expr) bool) { e.walk(yield) }
}

func (e *Expr) walk(yield func(*Expr) bool) bool {
	return yield(e) && !slices.ContainsFunc(e.Args, func(arg *Expr) bool { return !arg.walk(yield) })
}

// Exprs returns the expressions of the statement itself, not those of statements inside it.
func (s *Stmt) Exprs() []*Expr {
	var exprs []*Expr
	for _, e := range [...]*Expr{s.Target, s.Value, s.Loop.From, s.Loop.To, s.Loop.By, s.Loop.While, s.Loop.Until} {
		if e != nil {
			exprs = append(exprs, e)
		}
	}
	for _, c := range s.Cases {
		exprs = append(exprs, c.Labels...)
	}
	return exprs
}

// Exprs returns the outermost expressions of an algorithm's locals and statements.
func (a *Algorithm) Exprs() []*Expr {
	var exprs []*Expr
	for _, local := range a.Locals {
		if local.Value != nil && !slices.Contains(exprs, local.Value) {
			exprs = append(exprs, local.Value)
		}
	}
	for s := range Statements(a.Body()) {
		exprs = append(exprs, s.Exprs()...)
	}
	return exprs
}

// Conditions returns those of Exprs that must be logical.
func (s *Stmt) Conditions() []*Expr {
	if s.Kind == IfStmt {
		return []*Expr{s.Value}
	}
	return slices.DeleteFunc([]*Expr{s.Loop.While, s.Loop.Until}, func(e *Expr) bool { return e == nil })
}

// Statements yields each statement of body and every statement inside them, parents first.
func Statements(body []*Stmt) iter.Seq[*Stmt] {
	return func(yield func(*Stmt) bool) { walkStatements(yield, body...) }
}

func walkStatements(yield func(*Stmt) bool, body ...*Stmt) bool {
	stopsIn := func(c Case) bool { return !walkStatements(yield, c.Action) }
	return !slices.ContainsFunc(body, func(s *Stmt) bool {
		return !yield(s) || !walkStatements(yield, s.Body...) || slices.ContainsFunc(s.Cases, stopsIn) || !walkStatements(yield, s.Else...)
	})
}

// OneLine returns the EXPRESS text at a place without remarks, line breaks or repeated spaces.
func OneLine(at source.Place) string {
	var out strings.Builder
	text := at.Text()
	previous, end := "", uint32(0)
	for span := range Tokens(text) {
		current := text[span.Start:span.End]
		tight := previous == "" || strings.Contains(`( [ . \`, previous) || strings.Contains(`) ] , . \`, current)
		if span.Start > end && !tight {
			out.WriteByte(' ')
		}
		out.WriteString(current)
		previous, end = current, span.End
	}
	return out.String()
}
