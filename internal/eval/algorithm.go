package eval

import (
	"slices"

	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/eval/plan"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

func (c compiler) call(e *express.Expr) expr {
	if schema.IsBuiltin(e.Text) {
		return c.builtin(e)
	}
	if callee, ok := c.scope.LookupCallee(e.Text).(*schema.Algorithm); ok {
		return c.invoke(callee, e.Args)
	}
	return c.construct(e)
}

// arguments coerces in the caller, except to types whose bounds are the callee's parameters.
func (c compiler) arguments(callee *schema.Algorithm, args []*express.Expr) []expr {
	compiled := make([]expr, len(args))
	for i, arg := range args {
		if t := callee.Parameters[i].Type; hasDynamicIndex(t) {
			compiled[i] = c.expr(arg)
		} else {
			compiled[i] = c.coerced(arg, t, asParameter)
		}
	}
	return compiled
}

func hasDynamicIndex(t *schema.Type) bool {
	return t.Element != nil && (t.Kind == express.ArrayType && t.Low.Dynamic() || hasDynamicIndex(t.Element))
}

func (m *Machine) pushArguments(r *routine, arguments []expr) []Value {
	frame := m.push(r.frameSize)
	for i, argument := range arguments {
		frame[i] = argument(m)
	}
	return frame
}

func (c compiler) invoke(callee *schema.Algorithm, args []*express.Expr) expr {
	callee = c.effectiveFunction(callee)
	arguments := c.arguments(callee, args)
	return func(m *Machine) Value {
		r := m.program.routineOf(callee)
		return m.call(r, m.pushArguments(r, arguments))
	}
}

func (p *Program) routineOf(a *schema.Algorithm) *routine {
	if r := &p.algorithms[a.ID]; r.ready.Load() {
		return r
	}
	return p.algorithms[a.ID].compiled(func(r *routine) {
		c := p.algorithmCompiler(a, p.planner.Algorithm(a))
		run := resultOf(c.algorithmBody())
		if len(a.Syntax.Algorithms) == 0 {
			c.finish(r, run)
		} else {
			c.finish(r, func(m *Machine) Value {
				// Deferred, because the caller goes on after a speculation that gave up in here.
				defer func(previous []Value) { m.outerFrames[a] = previous }(m.outerFrames[a])
				m.outerFrames[a] = m.frame
				return run(m)
			})
		}
		if a.Outer != nil || a.Syntax.Kind != express.Function {
			return
		}
		if count := len(a.Parameters); c.plan.Costly && (count == 1 || count == 2) {
			r.memoID, r.memoArgs = uint32(a.ID)+1, uint32(count)
		}
		r.native = p.nativeOf(c.plan.Walk)
		if r.native == nil && c.plan.Path != nil {
			r.native = p.pathWalk(a, c.plan.Path)
		}
	})
}

func resultOf(body stmt) expr {
	return func(m *Machine) Value {
		if body(m) == returned {
			return m.result
		}
		return Value{}
	}
}

var algorithmKinds = [...]string{express.Function: "function ", express.Procedure: "procedure ", express.Rule: "rule "}

func (p *Program) algorithmCompiler(a *schema.Algorithm, notes plan.Plan) compiler {
	c := p.newCompiler(a.Scope, len(a.Parameters)+len(a.Locals), algorithmKinds[a.Syntax.Kind]+a.Name, a.Place.Span)
	c.algorithm, c.plan, c.updated = a, &notes, map[string]bool{}
	// Through an alias, a VAR parameter or an inner algorithm, any variable may be updated.
	all := len(a.Syntax.Algorithms) > 0
	for stmt := range express.Statements(a.Syntax.Body()) {
		all = all || stmt.Kind == express.AliasStmt || stmt.Kind == express.CallStmt
		if stmt.Kind == express.AssignStmt && stmt.Target.Op != express.Name {
			c.updated[stmt.Target.Root().Text] = true
		}
	}
	for _, v := range slices.Concat(a.Parameters, a.Locals) {
		c.updated[v.Key] = c.updated[v.Key] || all
	}
	return c
}

// algorithmBody compiles the initialisation of variables and then the statements.
func (c compiler) algorithmBody() stmt {
	var steps []step
	for _, v := range c.algorithm.Parameters {
		if hasDynamicIndex(v.Type) {
			coerce := c.coercion(v.Type, asParameter)
			steps = append(steps, step{c.start, storeIn(v.Index, func(m *Machine) Value { return coerce(m, m.frame[v.Index]) })})
		}
	}
	for _, v := range c.algorithm.Locals {
		if v.Syntax.Value != nil {
			assignment := &express.Stmt{Kind: express.AssignStmt, Target: &express.Expr{Op: express.Name, Text: v.Key}, Value: v.Syntax.Value}
			store := storeIn(v.Index, c.coerced(v.Syntax.Value, v.Type, asVariable))
			steps = append(steps, step{c.positionOf(v.Syntax.Value.Span), c.observed(assignment, store)})
		}
	}
	return sequence(append(steps, c.statements(c.algorithm.Syntax.Body())...))
}

// procedureCall copies VAR parameters in, and out again to the places that they had at the call.
func (c compiler) procedureCall(e *express.Expr) stmt {
	if (e.IsCall("insert", 3) || e.IsCall("remove", 2)) && c.scope.IllTyped(e) == "" {
		return c.listProcedure(e)
	}
	callee, isAlgorithm := c.scope.LookupCallee(e.Text).(*schema.Algorithm)
	if !isAlgorithm || len(callee.Parameters) != len(e.Args) {
		return storeIn(c.newSlot(), c.expr(e))
	}
	var pins []step
	writers := make([]writer, len(e.Args))
	for i, parameter := range callee.Parameters {
		if parameter.Syntax.ByReference {
			pins = append(pins, c.pin(e.Args[i])...)
			writers[i] = c.writer(e.Args[i])
		}
	}
	fix, arguments := sequence(pins), c.arguments(callee, e.Args)
	return func(m *Machine) flow {
		fix(m)
		r := m.program.routineOf(callee)
		frame := m.pushArguments(r, arguments)
		m.execute(r, frame)
		m.top += len(frame) // writing back may call, which must not overwrite the frame
		for i, write := range writers {
			if write != nil {
				write(m, frame[i].asShared())
			}
		}
		m.top -= len(frame)
		return next
	}
}

// listProcedure compiles INSERT(list, element, after) and REMOVE(list, position).
func (c compiler) listProcedure(e *express.Expr) stmt {
	args, write, inserts := lists.Map(e.Args, c.expr), c.writer(e.Args[0]), e.Text == "insert"
	return func(m *Machine) flow {
		v := args[0](m)
		at, ok := truncated(args[len(args)-1](m))
		switch {
		case !v.IsAggregate() || !ok:
			return next
		case at < 0 || at > int64(v.Len()) || at == 0 && !inserts:
			m.giveUp(0, "position %d is outside a list of %d in INSERT or REMOVE", at, v.Len())
		case inserts && at == int64(v.Len()):
			write(m, m.appended(v, args[1](m)))
			return next
		}
		b := m.copyOf(v, 1)
		if inserts {
			b.items = slices.Insert(b.items, int(at), args[1](m))
		} else {
			b.items = slices.Delete(b.items, int(at)-1, int(at))
		}
		write(m, builtValue(0, b).like(v))
		return next
	}
}
