package schema

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/source"
)

// IllTyped says why an expression has no meaning, whatever the data, or returns "". It judges the
// outermost operation alone, and only by what is certain of the operands.
func (s *Scope) IllTyped(e *express.Expr) string {
	switch e.Op {
	case express.Call:
		return s.illTypedCall(e)
	case express.Query:
		return s.needs("QUERY", e.Args[0], Aggregates)
	case express.Not, express.And, express.Or, express.Xor:
		return s.allNeed(e, Logicals)
	case express.Negate, express.Identity, express.Divide, express.Div, express.Mod, express.Power:
		return s.allNeed(e, Numbers)
	case express.Index:
		return cmp.Or(s.needs("an index", e.Args[0], Aggregates|Strings|Binaries), s.needs("an index", e.Args[1], Numbers))
	case express.Add, express.Subtract, express.Multiply:
		a, b := s.sortsOf(e.Args[0]), s.sortsOf(e.Args[1])
		fits := a&b&Numbers != 0 || a&Aggregates != 0 && (e.Op != express.Multiply || b&Aggregates != 0) ||
			e.Op == express.Add && (b&Aggregates != 0 || a&b&(Strings|Binaries) != 0)
		if !fits {
			return fmt.Sprintf("%s cannot be applied to %s and %s", operatorNames[e.Op], a, b)
		}
	}
	return ""
}

var operatorNames = map[express.Op]string{
	express.Not: "NOT", express.And: "AND", express.Or: "OR", express.Xor: "XOR", express.Negate: "-", express.Identity: "+",
	express.Divide: "/", express.Div: "DIV", express.Mod: "MOD", express.Power: "**",
	express.Add: "+", express.Subtract: "-", express.Multiply: "*",
}

func (s *Scope) sortsOf(e *express.Expr) Sorts { return s.Model.SortsOf(s.TypeOf(e)) }

func (s *Scope) allNeed(e *express.Expr, wanted Sorts) string {
	return cmp.Or(s.needs(operatorNames[e.Op], e.Args[0], wanted), s.needs(operatorNames[e.Op], e.Args[len(e.Args)-1], wanted))
}

func (s *Scope) needs(user string, operand *express.Expr, wanted Sorts) string {
	if wanted == AnySort || s.sortsOf(operand)&wanted != 0 {
		return ""
	}
	return fmt.Sprintf("%s needs %s, but %s is %s", user, wanted, source.Clip(express.OneLine(s.Place(operand.Span)), 60), s.sortsOf(operand))
}

// NotLogical is IllTyped for the use of an expression as a rule or a condition.
func (s *Scope) NotLogical(user string, e *express.Expr) string { return s.needs(user, e, Logicals) }

func (s *Scope) illTypedCall(e *express.Expr) (fault string) {
	if takes := builtins[e.Text].takes; takes != nil {
		for i := 0; i < min(len(takes), len(e.Args)) && fault == ""; i++ {
			fault = s.needs(strings.ToUpper(e.Text), e.Args[i], takes[i])
		}
		return fault
	}
	t, isConstructor := s.LookupCallee(e.Text).(*Type)
	if !isConstructor {
		return ""
	}
	attributes := t.Entity.Constructed(len(e.Args))
	if len(attributes) != len(e.Args) {
		return t.Entity.WrongArity(len(e.Args))
	}
	for i := 0; i < len(attributes) && fault == ""; i++ {
		fault = s.needs("the constructor of "+attributes[i].String(), e.Args[i], s.Model.SortsOf(attributes[i].Type))
	}
	return fault
}

// WrongArity says that a constructor does not take so many arguments.
func (e *Entity) WrongArity(arguments int) string {
	return fmt.Sprintf("the constructor of %s takes %s, one for each explicit attribute of its own, not %d",
		e.Name, diag.Count(len(e.Explicit), "argument"), arguments)
}

// NeverDecided says why a comparison is UNKNOWN, or for IN never TRUE, whatever the data. For any other expression it returns "".
func (s *Scope) NeverDecided(e *express.Expr) string {
	if !e.Op.IsRelation() {
		return ""
	}
	m, a, b := s.Model, s.TypeOf(e.Args[0]), s.TypeOf(e.Args[1])
	switch e.Op {
	case express.Like:
		return cmp.Or(s.needs("LIKE", e.Args[0], Strings), s.needs("LIKE", e.Args[1], Strings))
	case express.In:
		if fault := s.needs("IN", e.Args[1], Aggregates); fault != "" {
			return fault
		}
		b = s.elementTypeOf(e.Args[1])
	}
	switch {
	case m.SortsOf(a)&m.SortsOf(b) == 0:
		return fmt.Sprintf("it compares %s with %s", m.SortsOf(a), m.SortsOf(b))
	case a.Base.Kind == express.EnumerationType && b.Base.Kind == express.EnumerationType && a.Family() != b.Family():
		return fmt.Sprintf("it compares items of the unrelated enumerations %s and %s", a, b)
	}
	return ""
}
