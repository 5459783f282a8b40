package eval

import (
	"fmt"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// normalForm spells a function's whole body, with the bodies of the functions that it calls, so
// that layout, the names of variables and functions, and the order of declarations do not show.
// Non-empty strings and attribute references become holes: they are what ties it to one schema.
type normalForm struct {
	text       strings.Builder
	strings    []string
	attributes []*schema.Attribute

	variables []*schema.Variable
	calling   []*schema.Algorithm
}

// maxNormalForm is longer than any form that has a native version.
const maxNormalForm = 4000

func normalise(a *schema.Algorithm) *normalForm {
	n := &normalForm{}
	n.algorithm(a)
	return n
}

func (n *normalForm) write(format string, args ...any) { fmt.Fprintf(&n.text, format, args...) }

func (n *normalForm) algorithm(a *schema.Algorithm) {
	if at := slices.Index(n.calling, a); at >= 0 || n.text.Len() > maxNormalForm {
		n.write("again%d", len(n.calling)-at)
		return
	}
	n.calling = append(n.calling, a)
	n.write("{%d %s ", a.Syntax.Kind, formOfType(a.Result))
	for _, parameter := range a.Parameters {
		n.variable(parameter)
	}
	for _, local := range a.Locals {
		if local.Syntax.Value != nil {
			n.variable(local)
			n.expr(a.Scope, local.Syntax.Value)
		}
	}
	n.statements(a.Scope, a.Syntax.Body)
	n.write("}")
	n.calling = n.calling[:len(n.calling)-1]
}

// formOfType keeps as much of a declared type as evaluation depends on.
func formOfType(t *schema.Type) string {
	switch {
	case t == nil || t.HoldsInstances() || t.Kind == express.GenericType:
		return "any"
	case t.Element != nil:
		return t.Kind.String() + " " + formOfType(t.Element)
	}
	return t.String()
}

func (n *normalForm) variable(v *schema.Variable) {
	if !slices.Contains(n.variables, v) {
		n.variables = append(n.variables, v)
	}
	n.write("v%d", slices.Index(n.variables, v))
	if v.Owner != nil {
		n.write(":%s", formOfType(v.Type))
	}
	n.write(" ")
}

func (n *normalForm) statements(scope *schema.Scope, body []*express.Stmt) {
	n.write("[")
	for _, s := range body {
		inner := scope
		n.write("s%d ", s.Kind)
		if s.Var.Key != "" {
			var v *schema.Variable
			inner, v = scope.InStatement(s)
			n.variable(v)
		}
		by := s.Loop.By
		if by != nil && by.Op == express.IntegerLit && by.Text == "1" {
			by = nil
		}
		for _, e := range [...]*express.Expr{s.Target, s.Value, s.Loop.From, s.Loop.To, by} {
			n.expr(scope, e)
		}
		n.expr(inner, s.Loop.While)
		n.expr(inner, s.Loop.Until)
		n.statements(inner, s.Body)
		n.statements(scope, s.Else)
		n.write("%d", len(s.Cases)) // no native function has a CASE, so its actions need no spelling
	}
	n.write("]")
}

func (n *normalForm) expr(scope *schema.Scope, e *express.Expr) {
	if e == nil || n.text.Len() > maxNormalForm {
		n.write("-")
		return
	}
	if text, isString := scope.ConstantString(e); isString && text != "" {
		n.strings = append(n.strings, text)
		n.write("string ")
		return
	}
	n.write("(%d ", e.Op)
	inner := scope
	switch callee, _ := scope.LookupCallee(e.Text).(*schema.Algorithm); {
	case e.Op == express.Query:
		var v *schema.Variable
		inner, v = scope.InQuery(e)
		n.variable(v)
	case e.Op == express.Attr:
		n.attributes = append(n.attributes, scope.AttributeOf(e))
	case e.Op == express.Call && callee != nil && !schema.IsBuiltin(e.Text):
		n.algorithm(callee)
	case e.Op == express.Name:
		if v, ok := scope.Lookup(e.Text).(*schema.Variable); ok {
			n.variable(v)
			break
		}
		fallthrough
	default:
		n.write("%q", e.Text)
	}
	for i, arg := range e.Args {
		if i == 1 {
			scope = inner
		}
		n.expr(scope, arg)
	}
	n.write(")")
}
