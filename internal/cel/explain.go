package cel

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	celgo "github.com/google/cel-go/cel"
	"github.com/google/cel-go/common/ast"
	"github.com/google/cel-go/common/operators"
	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"
	"github.com/google/cel-go/parser"

	"github.com/steplint/steplint/internal/cel/rulefile"
	"github.com/steplint/steplint/internal/source"
)

const (
	// maxValuesShown and maxPartLength bound what a message quotes of an expression.
	maxValuesShown = 6
	maxPartLength  = 200
)

// writtenTree is an expression as its author wrote it, with each macro as a call. Its IDs are those of the compiled tree.
type writtenTree struct {
	info  *ast.SourceInfo
	parts map[int64]ast.Expr
}

var trackingEnv = sync.OnceValues(func() (*celgo.Env, error) {
	env, err := baseEnv()
	if err != nil {
		return nil, err
	}
	return env.Extend(celgo.EnableMacroCallTracking())
})

// asWritten takes a text that has been parsed before.
func asWritten(text string) writtenTree {
	env, _ := trackingEnv()
	parsed, _ := env.Parse(text)
	w := writtenTree{parsed.NativeRep().SourceInfo(), map[int64]ast.Expr{}}
	var add func(e ast.Expr)
	add = func(e ast.Expr) {
		id := e.ID()
		if macro, isMacro := w.info.GetMacroCall(id); isMacro {
			e = factory.NewUnspecifiedExpr(id)
			e.SetKindCase(macro)
		}
		w.parts[id] = e
		for _, child := range childrenOf(e) {
			add(child)
		}
	}
	add(parsed.NativeRep().Expr())
	return w
}

func childrenOf(e ast.Expr) (children []ast.Expr) {
	switch e.Kind() {
	case ast.CallKind:
		return operandsOf(e.AsCall())
	case ast.SelectKind:
		return []ast.Expr{e.AsSelect().Operand()}
	case ast.ListKind:
		return e.AsList().Elements()
	case ast.MapKind:
		for _, entry := range e.AsMap().Entries() {
			children = append(children, entry.AsMapEntry().Key(), entry.AsMapEntry().Value())
		}
	}
	return children
}

// explanation puts a trace in words.
type explanation struct {
	e *Evaluator
	writtenTree
	values map[int64]traced
	shown  []string
}

func (x *explanation) text(part ast.Expr) string {
	text, _ := parser.Unparse(part, x.info) // it knows all that the parser does
	return source.Clip(rulefile.OneLine(text), maxPartLength)
}

// operands returns the children that were evaluated for the latest value of a part.
func (x *explanation) operands(part ast.Expr) (evaluated []ast.Expr) {
	for _, child := range childrenOf(part) {
		if x.values[child.ID()].began > x.values[part.ID()].began {
			evaluated = append(evaluated, x.parts[child.ID()])
		}
	}
	return evaluated
}

// show adds the value of a part, unless its text says as much.
func (x *explanation) show(part ast.Expr) {
	value := x.values[part.ID()].value
	if !x.reads(part) || slices.Contains([]string{selfName, variablesName, tablesName}, part.AsIdent()) || types.IsError(value) {
		return
	}
	if said := x.text(part) + " is " + x.e.describe(value, false); len(x.shown) < maxValuesShown && !slices.Contains(x.shown, said) {
		x.shown = append(x.shown, said)
	}
}

// reads is false of a part that only spells a value.
func (x *explanation) reads(part ast.Expr) bool {
	switch name := part.AsCall().FunctionName(); {
	case part.Kind() == ast.LiteralKind:
		return false
	case part.Kind() == ast.ListKind, name == operators.Negate, name == dateFunction, name == "timestamp", name == "duration":
		return slices.ContainsFunc(childrenOf(part), x.reads)
	}
	return true
}

// showInputs shows the values that a condition is about.
func (x *explanation) showInputs(part ast.Expr) {
	_, isMacro := x.info.GetMacroCall(part.ID())
	switch operands := x.operands(part); {
	case x.values[part.ID()].value.Type() != types.BoolType || part.Kind() != ast.CallKind:
		x.show(part)
	case isMacro && part.AsCall().IsMemberFunction() && len(operands) > 0:
		x.show(operands[0])
	default:
		for _, operand := range operands {
			x.showInputs(operand)
		}
	}
}

// showLocal shows what a macro's variable stood for in the latest evaluation of its body.
func (x *explanation) showLocal(name string, within ast.Expr) {
	if within.AsIdent() == name {
		x.show(within)
	}
	for _, operand := range x.operands(within) {
		x.showLocal(name, operand)
	}
}

// falsePart returns the innermost condition that makes a false one so.
func (x *explanation) falsePart(part ast.Expr) ast.Expr {
	call, operands := part.AsCall(), x.operands(part)
	_, isMacro := x.info.GetMacroCall(part.ID())
	name := call.FunctionName()
	if name != operators.LogicalAnd && name != operators.Conditional && (!isMacro || name != operators.All && name != "bind") || len(operands) == 0 {
		return part
	}
	// Each of these ends with the operand that is false, unless that is a literal.
	last := operands[len(operands)-1]
	if x.values[last.ID()].value != types.False || name == operators.Conditional && len(operands) < 2 {
		return part
	}
	for _, local := range call.Args()[:len(call.Args())-1] {
		if name == operators.All {
			x.showLocal(local.AsIdent(), last)
		}
	}
	return x.falsePart(last)
}

func (x *explanation) where() string {
	switch last := len(x.shown) - 1; last {
	case -1:
		return ""
	case 0:
		return ", where " + x.shown[0]
	default:
		return ", where " + strings.Join(x.shown[:last], ", ") + " and " + x.shown[last]
	}
}

// whyFalse names the condition that failed in the assertion that has just been false, with its values.
// It has a budget of its own, so that wording a finding cannot cost a later verdict.
func (e *Evaluator) whyFalse() string {
	if e.why != "" {
		return e.why
	}
	assert := e.rule.assert
	why := rulefile.OneLine(assert.text.Value)
	suggestions := e.suggestions
	e.withOwnBudget(func() {
		e.suggestions = suggestions // it has the answers that the assertion got
		t, _ := e.retrace(assert)
		x := &explanation{e: e, writtenTree: assert.written(), values: t.values}
		whole := x.parts[assert.tree.Expr().ID()]
		if e.halted != nil || x.values[whole.ID()].value == nil {
			return
		}
		part := x.falsePart(whole)
		x.showInputs(part)
		if part != whole {
			why = x.text(part)
		}
		why = source.Clip(why, maxMessage/2)
		why += x.where()
	})
	e.why = why
	return why
}

// explainedError is an error that names its sub-expression already.
type explainedError struct {
	reason string
	cause  error
}

func (e explainedError) Error() string { return e.reason }
func (e explainedError) Unwrap() error { return e.cause }

// explained adds to an error of an expression the part that failed, and the values that it got.
func (e *Evaluator) explained(failed *expression, err *types.Err) ref.Val {
	if _, done := errors.AsType[explainedError](err); done {
		return err
	}
	t, again := e.retrace(failed)
	if traced, isError := again.(*types.Err); isError {
		err = traced // its wording is the one that the trace knows
	}
	if _, done := errors.AsType[explainedError](err); done {
		return err
	}
	found, reason := t.faults[err.Error()], withAdvice(source.Clip(err.Error(), maxMessage))
	x := &explanation{e: e, writtenTree: failed.written(), values: found.values}
	if part := x.parts[found.part]; part != nil && e.halted == nil {
		e.halted = e.attempt(func() {
			for _, operand := range x.operands(part) {
				// Our message about an attribute names the instance.
				if part.Kind() != ast.SelectKind {
					x.show(operand)
				}
			}
		})
		reason = fmt.Sprintf("%s fails%s%s: %s", x.text(part), failed.within, x.where(), reason)
	}
	return types.WrapErr(explainedError{reason, err})
}

// withAdvice rewords the errors of cel-go that say too little.
func withAdvice(reason string) string {
	switch {
	case strings.HasPrefix(reason, "no such overload"):
		return "a value is not of a type that it takes; is() or type() can test for that"
	case strings.HasPrefix(reason, "index"):
		return reason + "; lists count from 0, and size() tells their length"
	}
	return reason
}
