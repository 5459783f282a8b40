package cel

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/google/cel-go/common/ast"
	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"

	"github.com/steplint/steplint/internal/cel/rulefile"
	"github.com/steplint/steplint/internal/source"
)

// A named function is compiled once for each signature that a rule calls it with, so its
// parameters need no declared types and its body is still checked against the schema.

// maxSignatures bounds the bodies that are compiled for one rule.
const maxSignatures = 2000

// typedCall stands for a call that inference has resolved. Its arguments are a witness of the result's type, and a list of the operands.
const typedCall = "@typed"

// parameter is a name whose value is put in a slot of the rule's state before an expression runs.
type parameter struct {
	name  string
	is    *types.Type
	holds origin
	slot  int
}

func (b *binder) newParameter(name string, is *types.Type, holds origin) parameter {
	b.rule.operandSlots++
	return parameter{name, is, holds, b.rule.operandSlots - 1}
}

// signature is a function with the types of its arguments. Equal ones give equal results in any rule.
type signature struct {
	function *rulefile.Function
	types    string
}

func signatureOf(function *rulefile.Function, parameters []parameter) signature {
	var text strings.Builder
	for _, p := range parameters {
		fmt.Fprint(&text, p.is, p.holds.inMaps, p.holds.open)
		for _, t := range p.holds.types {
			fmt.Fprintf(&text, " %p", t)
		}
	}
	return signature{function, text.String()}
}

// witness is an expression of a type, for cel-go to check. It has no value.
func (in *inference) witness(id int64, is *types.Type) ast.Expr {
	holder := factory.NewIdent(in.newID(), "."+variablesName)
	in.ignore(holder)
	return factory.NewSelect(id, holder, in.fields.add(is))
}

// readParameter makes e stand for a parameter.
func (in *inference) readParameter(e ast.Expr, p parameter) origin {
	in.operations[e.ID()] = func(e *Evaluator, _ ref.Val) ref.Val { return e.state.operands[p.slot] }
	e.SetKindCase(in.witness(e.ID(), p.is))
	return p.holds
}

// callTyped makes e a call of run.
func (in *inference) callTyped(e ast.Expr, result *types.Type, operands []ast.Expr, run procedure) {
	in.calls[e.ID()] = run
	e.SetKindCase(factory.NewCall(e.ID(), typedCall, in.witness(in.newID(), result), factory.NewList(in.newID(), operands, nil)))
}

// typeOf asks cel-go for the type of a part that has been visited, by checking a copy inside the macros that enclose it.
// A fault gives dyn, and is reported when the whole is checked.
func (in *inference) typeOf(part ast.Expr) *types.Type {
	probe := factory.CopyExpr(part)
	for _, loop := range slices.Backward(in.loops) {
		accumulated := func() ast.Expr { return factory.NewIdent(in.newID(), loop.AccuVar()) }
		probe = factory.NewComprehensionTwoVar(in.newID(), factory.CopyExpr(loop.IterRange()), loop.IterVar(), loop.IterVar2(), loop.AccuVar(),
			factory.CopyExpr(loop.AccuInit()), factory.NewCall(in.newID(), "dyn", probe), accumulated(), accumulated())
	}
	tree, _ := in.rule.env.Parse("0")
	replaceRoot(tree.NativeRep(), probe)
	checked, _ := in.check(tree)
	if checked == nil {
		return types.DynType
	}
	return checked.NativeRep().GetType(part.ID())
}

func replaceRoot(tree *ast.AST, root ast.Expr) {
	tree.Expr().SetKindCase(factory.NewIdent(0, ""))
	tree.Expr().RenumberIDs(func(int64) int64 { return root.ID() })
	tree.Expr().SetKindCase(root)
}

// namedFunction returns the function of the rule file that a call means, or nil. It hides a
// built-in one, so that a later release can add any name.
func (in *inference) namedFunction(call ast.CallExpr) *rulefile.Function {
	at := slices.IndexFunc(in.namedFunctions(), func(f *rulefile.Function) bool { return f.Name == call.FunctionName() })
	if at < 0 || call.IsMemberFunction() {
		return nil
	}
	return in.namedFunctions()[at]
}

func (in *inference) namedFunctions() []*rulefile.Function {
	if in.function != nil {
		return in.function.File.Functions
	}
	return in.rule.Functions
}

func (in *inference) namedTables() []*rulefile.Table {
	if in.function != nil {
		return in.function.File.Tables
	}
	return in.rule.Tables
}

func (in *inference) callNamed(e ast.Expr, function *rulefile.Function, scope locals) origin {
	args, at := e.AsCall().Args(), in.placeOfName(e)
	if len(args) != len(function.Parameters) {
		in.fail(at, "%s is written as in %s", function.Name, function)
		return origin{}
	}
	parameters := make([]parameter, len(args))
	for i, arg := range args {
		holds := in.visit(arg, scope)
		if in.err != nil {
			return origin{}
		}
		parameters[i] = parameter{name: function.Parameters[i], is: in.typeOf(arg), holds: holds}
	}
	key := signatureOf(function, parameters)
	body := in.body(key, parameters, at)
	if body == nil {
		return origin{}
	}
	run := body.call
	if len(parameters) == 1 && parameters[0].is.Kind() == types.StructKind {
		run = body.memoizedBy(key)
	}
	in.callTyped(e, body.result, args, run)
	return body.holds
}

// body compiles a function for a signature, or notes a fault and returns nil.
func (in *inference) body(key signature, parameters []parameter, call source.Place) *expression {
	switch function := key.function; {
	case in.bodies[key] != nil:
	case slices.Contains(in.calling, function):
		in.fail(call, "%s() leads back to itself, which a function must not; reachable() follows a structure to any depth", function.Name)
	case len(in.bodies) >= maxSignatures:
		in.fail(call, "limit of %d functions passed, counting each once for each kind of arguments", maxSignatures)
	default:
		for i, p := range parameters {
			parameters[i] = in.newParameter(p.name, p.is, p.holds)
		}
		in.calling = append(in.calling, function)
		body, err := in.compileWith(&inference{text: function.Body, function: function, parameters: parameters}, nil)
		in.calling = in.calling[:len(in.calling)-1]
		if fault, isFault := errors.AsType[*source.Error](err); isFault && in.function == nil {
			fault.Message += fmt.Sprintf(" (in the call of %s at %s)", function.Name, call)
		}
		in.note(err)
		in.bodies[key] = body
	}
	return in.bodies[key]
}

// requireRule refuses a name in a function's body that would make it depend on more than its arguments.
func (in *inference) requireRule(at source.Place, name string) {
	if in.function != nil {
		in.fail(at, "a function cannot read %s; pass it as an argument", name)
	}
}

// call evaluates an expression with parameters.
func (x *expression) call(e *Evaluator, arguments []ref.Val) ref.Val {
	e.spend(1)
	for i, p := range x.parameters {
		e.state.operands[p.slot] = arguments[i]
	}
	return e.valueOf(x)
}
