package cel

import (
	"maps"
	"slices"
	"strings"

	"github.com/google/cel-go/common/ast"
	"github.com/google/cel-go/common/operators"
	"github.com/google/cel-go/common/types"

	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/cel/rulefile"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

var factory = ast.NewExprFactory()

// inference finds the origin of each part of one expression, and on the way checks its names
// and records its operations.
type inference struct {
	*binder
	*expression
	text       rulefile.Text
	visible    []rulefile.Variable
	parameters []parameter
	// function is set in the body of a named function, and row in a RowExpression.
	function *rulefile.Function
	row      *RowExpression
	// mayBeDead is set after an is() that the schema decides. What that guards may be meant for another rule's subjects.
	mayBeDead bool
	// loops holds the macros around the part that is being visited.
	loops []ast.ComprehensionExpr
	// selections holds the attribute that each selection reads, by expression ID.
	selections map[int64]selection
	// err is the first fault.
	err error
}

type selection struct {
	*selector
	result *types.Type
	// sorts is set if result is dyn, to what the attribute can hold.
	sorts schema.Sorts
}

// locals holds the variables of the enclosing macros.
type locals map[string]origin

func (l locals) with(name string, holds origin) locals {
	inner := locals{}
	maps.Copy(inner, l)
	inner[name] = holds
	return inner
}

// ignore marks a part that only serves cel-go's checker.
func (in *inference) ignore(e ast.Expr) { in.operations[e.ID()], in.unread[e.ID()] = identity, true }

func (in *inference) note(err error) {
	if in.err == nil {
		in.err = err
	}
}

func (in *inference) fail(at source.Place, format string, args ...any) {
	in.note(source.Errorf(at, format, args...))
}

// place finds a word at or after the start of an expression. With a lead, the word follows that.
func (in *inference) place(e ast.Expr, lead, word string) source.Place {
	start := offsetOf(in.text, in.tree.SourceInfo().GetStartLocation(e.ID()))
	for _, part := range []string{lead, word} {
		start += max(strings.Index(in.text.Value[start:], part), 0)
	}
	return in.text.PlaceIn(start, start+max(len(word), 1))
}

// placeOfName finds the name of a call, which cel-go places at its parenthesis.
func (in *inference) placeOfName(call ast.Expr) source.Place {
	name, end := call.AsCall().FunctionName(), offsetOf(in.text, in.tree.SourceInfo().GetStartLocation(call.ID()))
	start := max(strings.LastIndex(in.text.Value[:end], name), 0)
	return in.text.PlaceIn(start, start+len(name))
}

func (in *inference) visit(e ast.Expr, scope locals) origin {
	if in.err != nil || in.row != nil && in.inRow(e, scope) {
		return origin{}
	}
	if e.Kind() == ast.ComprehensionKind {
		in.useIndex(e, scope)
	}
	switch e.Kind() {
	case ast.IdentKind:
		return in.ident(e, scope)
	case ast.SelectKind:
		return in.selected(e, scope)
	case ast.CallKind:
		return in.call(e, scope)
	case ast.ListKind:
		return in.visitAll(e.AsList().Elements(), scope)
	case ast.MapKind:
		holds := origin{inMaps: true}
		for _, entry := range e.AsMap().Entries() {
			holds = holds.with(in.visitAll([]ast.Expr{entry.AsMapEntry().Key(), entry.AsMapEntry().Value()}, scope))
		}
		return holds
	case ast.StructKind:
		in.fail(in.place(e, "", ""), "a rule cannot make objects")
	case ast.ComprehensionKind:
		loop := e.AsComprehension()
		element, start := in.visit(loop.IterRange(), scope), in.visit(loop.AccuInit(), scope)
		inner := scope.with(loop.AccuVar(), start).with(loop.IterVar(), element).with(loop.IterVar2(), element)
		in.loops = append(in.loops, loop)
		defer func() { in.loops = in.loops[:len(in.loops)-1] }()
		in.visit(loop.LoopCondition(), inner)
		return in.visit(loop.Result(), scope.with(loop.AccuVar(), start.with(in.visit(loop.LoopStep(), inner))))
	}
	return origin{}
}

func (in *inference) visitAll(parts []ast.Expr, scope locals) (holds origin) {
	for _, part := range parts {
		holds = holds.with(in.visit(part, scope).instances())
	}
	return holds
}

func isGlobal(e ast.Expr, name string, scope locals) bool {
	_, local := scope[name]
	return e.Kind() == ast.IdentKind && (e.AsIdent() == name && !local || e.AsIdent() == "."+name)
}

func (in *inference) ident(e ast.Expr, scope locals) origin {
	hides := func(loop ast.ComprehensionExpr) bool {
		return slices.Contains([]string{loop.IterVar(), loop.IterVar2(), loop.AccuVar()}, e.AsIdent())
	}
	for _, p := range in.parameters {
		if p.name == e.AsIdent() && !slices.ContainsFunc(in.loops, hides) {
			return in.readParameter(e, p)
		}
	}
	for name, global := range globals {
		if isGlobal(e, name, scope) {
			in.operations[e.ID()] = global.value
		}
	}
	switch {
	case isGlobal(e, tablesName, scope):
		in.fail(in.place(e, "", tablesName), "name a table here, as in tables.name")
	case isGlobal(e, variablesName, scope):
		in.fail(in.place(e, "", variablesName), "name a variable here, as in variables.name")
	case isGlobal(e, selfName, scope):
		in.requireRule(in.place(e, "", selfName), selfName)
		if len(in.rule.For) == 0 {
			in.fail(in.place(e, "", selfName), `%s has no "for", so there is no self; name an entity there, or use instances('Entity')`, in.rule.ID)
		}
		in.usesSelf, in.operations[e.ID()] = true, self
		return in.self
	case isGlobal(e, atName, scope):
		if in.at == nil || in.text != in.rule.MessageExpression {
			in.fail(in.place(e, "", atName), `only the messageExpression of a rule with the key "at" can read at`)
			return origin{}
		}
		in.operations[e.ID()] = place
		return *in.at
	}
	return scope[e.AsIdent()]
}

func (in *inference) selected(e ast.Expr, scope locals) origin {
	operand, name := e.AsSelect().Operand(), e.AsSelect().FieldName()
	if isGlobal(operand, variablesName, scope) && !e.AsSelect().IsTestOnly() {
		return in.variableUse(e)
	}
	if t := in.tableAt(e, scope); t != nil {
		in.tableUse(e, t)
		return origin{}
	}
	found, holds := in.attribute(e, in.visit(operand, scope), name)
	switch {
	case found.selector == nil:
	case e.AsSelect().IsTestOnly():
		in.operations[e.ID()] = found.has
		e.SetKindCase(factory.NewPresenceTest(e.ID(), operand, in.fields.add(found.result)))
	default:
		in.operations[e.ID()], in.selections[e.ID()], in.selectors[e.ID()] = found.value, found, found.selector
		e.SetKindCase(factory.NewSelect(e.ID(), operand, in.fields.add(found.result)))
	}
	return holds
}

func (in *inference) variableUse(e ast.Expr) origin {
	name := e.AsSelect().FieldName()
	in.requireRule(in.place(e, ".", name), variablesName+"."+name)
	named := func(v rulefile.Variable) bool { return v.Name == name }
	index := slices.IndexFunc(in.visible, named)
	if index < 0 {
		var names []string
		for _, v := range in.visible {
			names = append(names, v.Name)
		}
		hint := suggest.DidYouMean(name, slices.Values(names))
		if slices.ContainsFunc(in.rule.Variables, named) {
			hint = " yet; a variable can use only those before it"
		}
		in.fail(in.place(e, ".", name), "no variable %s%s", source.Quote(name), hint)
		return origin{}
	}
	variable, err := in.variable(index)
	in.note(err)
	if err != nil {
		return origin{}
	}
	in.usesSelf, in.operations[e.ID()] = in.usesSelf || variable.usesSelf, variable.memoized
	in.ignore(e.AsSelect().Operand())
	e.SetKindCase(factory.NewSelect(e.ID(), e.AsSelect().Operand(), in.fields.add(variable.result)))
	return variable.holds
}

func (in *inference) call(e ast.Expr, scope locals) origin {
	call := e.AsCall()
	args := call.Args()
	if function := in.namedFunction(call); function != nil {
		return in.callNamed(e, function, scope)
	}
	switch function := call.FunctionName(); function {
	case typeNamesFunction:
		in.typeNames(e, scope)
		return origin{}
	case previousFunction:
		return in.previous(e, scope)
	case isFunction, isExactlyFunction, usedInFunction, reachableFunction, followFunction, instancesFunction, headerFunction:
		return in.walk(e, scope)
	case operators.OptSelect:
		name, _ := stringLiteral(args[1])
		found, holds := in.attribute(e, in.visit(args[0], scope), name)
		if found.selector != nil {
			in.operations[e.ID()] = found.optional
			args[1].SetKindCase(factory.NewLiteral(args[1].ID(), types.String(in.fields.add(found.result))))
		}
		return holds
	case operators.Index, operators.OptIndex:
		in.visit(args[1], scope)
		return in.visit(args[0], scope)
	case operators.Conditional:
		in.visit(args[0], scope)
		return in.visitAll(args[1:], scope)
	case operators.Equals, operators.NotEquals, operators.In:
		left, right := in.visit(args[0], scope), in.visit(args[1], scope)
		in.compared(args[0], left, args[1])
		in.compared(args[1], right, args[0])
		return origin{}
	}
	if call.IsMemberFunction() && isGlobal(call.Target(), vectorSpace, scope) {
		name := vectorSpace + "." + call.FunctionName()
		if _, known := functions[name]; !known {
			in.fail(in.place(call.Target(), ".", call.FunctionName()), "unknown name %s%s", source.Quote(name), suggest.DidYouMean(name, slices.Values(slices.Sorted(maps.Keys(functions)))))
		}
		in.visitAll(args, scope)
		return origin{}
	}
	holds := in.visitAll(operandsOf(call), scope)
	switch call.FunctionName() {
	case "timestamp", isTimestampFunction, dateFunction:
		in.date(e)
		return origin{}
	}
	return holds
}

func operandsOf(call ast.CallExpr) []ast.Expr {
	if call.IsMemberFunction() {
		return append([]ast.Expr{call.Target()}, call.Args()...)
	}
	return call.Args()
}

func stringLiteral(e ast.Expr) (string, bool) {
	text, ok := e.AsLiteral().(types.String)
	return string(text), ok
}

// literalsIn returns the elements of a list that is written out, or else e itself.
func literalsIn(e ast.Expr) []ast.Expr {
	if e.Kind() == ast.ListKind {
		return e.AsList().Elements()
	}
	return []ast.Expr{e}
}

// compared refuses comparisons that could never hold.
func (in *inference) compared(value ast.Expr, holds origin, other ast.Expr) {
	if _, isAttribute := in.selections[value.ID()]; isAttribute && other.AsLiteral() == types.NullValue {
		in.fail(in.place(other, "", "null"), "an unset attribute is not null; test for a value with has()")
	}
	items := holds.items()
	for _, literal := range literalsIn(other) {
		if text, isText := stringLiteral(literal); isText && items != nil && !slices.Contains(items, text) {
			in.fail(in.place(literal, "", text), "%s is no item of %s%s", source.Quote(text), schema.ListNames(holds.types, 3), alternatives(text, items))
		}
	}
}

// date checks the argument of timestamp(), date() and isTimestamp().
func (in *inference) date(e ast.Expr) {
	call := e.AsCall()
	if call.IsMemberFunction() || len(call.Args()) != 1 {
		return // cel-go will object
	}
	reader := newDateReader(in.model)
	if call.FunctionName() == isTimestampFunction {
		in.operations[e.ID()] = reader.isTimestamp
		return
	}
	in.operations[e.ID()] = reader.timestamp
	if call.FunctionName() == dateFunction {
		in.operations[e.ID()] = reader.calendarDay
	}
	if text, isText := stringLiteral(call.Args()[0]); isText {
		if _, err := ParseDate(text); err != nil {
			in.fail(in.place(call.Args()[0], "", text), "%v", err)
		}
	}
}
