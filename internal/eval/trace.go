package eval

import (
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// A violated rule is evaluated again to find its cause. The tracer evaluates any part of it at any
// earlier snapshot, with the code that rules run, and follows a value back to where it came from.

const (
	// TraceSteps bounds the search for the cause of one finding.
	TraceSteps = 200_000
	// TraceStepsPerInstance adds to that for a rule about the whole population.
	TraceStepsPerInstance = 50
	// maxOrigins bounds the history that one trace keeps.
	maxOrigins = 100_000
)

// tracer belongs to one machine, and keeps the code that it compiles.
type tracer struct {
	*Machine
	units   map[*express.Expr]compiler
	bodies  map[*schema.Algorithm]*tracedBody
	code    map[*express.Expr]expr
	queries map[*express.Expr]queryBinding

	// subject is the instance that the finding is at, which messages need not name again.
	subject population.ID
	call    *tracedCall
	origins int
	levels  int
	// labels holds pairs of an instance with its entity, as facts have named it, and its bare name.
	labels []string
}

// snapshot is the variables of a routine as they once were.
type snapshot struct {
	c     compiler
	frame []Value
	// origins holds, by slot, what last changed each variable. It is copied before it is changed.
	origins []*origin
	call    *tracedCall
}

// origin is an expression that gave a variable or a call its value.
type origin struct {
	at    snapshot
	value *express.Expr
	// guard is the innermost IF or CASE around it, if any.
	guard *guard
	// turn is that of the latest guard before it.
	turn int
}

// guard is an IF or CASE at the moment when it chose a branch, or a REPEAT at its start.
type guard struct {
	at    snapshot
	stmt  *express.Stmt
	outer *guard
	// turn is higher for a later one.
	turn int
}

type tracedBody struct {
	c   compiler
	run stmt
}

// tracedCall is what is known of one run of an algorithm.
type tracedCall struct {
	origins []*origin
	guard   *guard
	// latest holds the last run of each IF, CASE and REPEAT.
	latest map[*express.Stmt]*guard
	turns  int
	result *origin
}

type queryBinding struct {
	c    compiler
	slot int
}

func (m *Machine) trace() *tracer {
	if m.tracer == nil {
		m.tracer = &tracer{
			Machine: m, units: map[*express.Expr]compiler{}, bodies: map[*schema.Algorithm]*tracedBody{},
			code: map[*express.Expr]expr{}, queries: map[*express.Expr]queryBinding{},
		}
	}
	return m.tracer
}

// search runs find within a budget, and leaves the machine as it was. The verdict stands even if
// no cause can be had.
func (t *tracer) search(subject population.ID, steps int64, find func() Cause) (cause Cause) {
	frame, top, position, taint := t.frame, t.top, t.position, t.taint
	if t.optimiser != nil {
		// A search has a small budget, so its scans are no cause for concern.
		defer func(rescanned int64) { t.rescanned = rescanned }(t.rescanned)
	}
	t.begin(top)
	t.subject, t.origins, t.levels, t.labels = subject, 0, 0, t.labels[:0]
	t.limitSteps(t.program.budget(steps))
	_ = try(func() { cause = find() }) // the cause stays empty
	cause.Steps = steps
	if cause.Facts != nil {
		cause.Steps = min(steps, t.program.budget(steps)-(t.deadline-t.steps))
	}
	t.frame, t.top, t.position, t.taint, t.reads = frame, top, position, taint, nil
	return cause
}

// value evaluates an expression in a snapshot.
func (t *tracer) value(at snapshot, e *express.Expr) Value {
	code := t.code[e]
	if code == nil {
		code = at.c.planned(e).expr(e)
		t.code[e] = code
	}
	t.spend(1)
	if a := at.c.algorithm; a != nil && len(a.Syntax.Algorithms) > 0 {
		// Its inner algorithms may read the frame later.
		t.frame = at.frameOf(at.c.frameSize)
		t.outerFrames[a] = t.frame
		return code(t.Machine)
	}
	top := t.top
	t.frame = t.push(max(at.c.frameSize, len(at.frame)))
	copy(t.frame, at.frame)
	v := code(t.Machine)
	t.top = top
	return v
}

// frameOf copies the variables, with room for the slots that code compiled since may need.
func (at snapshot) frameOf(size int) []Value {
	frame := make([]Value, max(size, len(at.frame)))
	copy(frame, at.frame)
	return frame
}

// withSelf is the start of a domain rule or a derivation.
func (t *tracer) withSelf(scope *schema.Scope, name string, e *express.Expr, self Value) snapshot {
	c, known := t.units[e]
	if !known {
		c = t.program.newCompiler(scope, 1, name, e.Span)
		t.units[e] = c
	}
	return snapshot{c: c, frame: []Value{self}}
}

// bound is the snapshot in which a QUERY tries an element.
func (t *tracer) bound(at snapshot, query *express.Expr, element Value) snapshot {
	binding, known := t.queries[query]
	if !known {
		binding.c, binding.slot = at.c.with(at.c.scope.InQuery(query))
		t.queries[query] = binding
	}
	at.c, at.frame = binding.c, at.frameOf(binding.slot+1)
	at.frame[binding.slot] = element
	return at
}

// run runs an algorithm's statements, and returns the snapshot after them.
func (t *tracer) run(a *schema.Algorithm, caller snapshot, args []*express.Expr) snapshot {
	body := t.bodies[a]
	if body == nil {
		c := t.program.algorithmCompiler(a, t.program.planner.Algorithm(a))
		// No variable is changed in place, so a copy of the frame keeps its values. No round is left out.
		c.traced, c.updated, c.plan.Loops = true, nil, nil
		body = &tracedBody{c, c.algorithmBody()}
		t.bodies[a] = body
	}
	frame := make([]Value, body.c.frameSize)
	call := &tracedCall{origins: make([]*origin, len(a.Parameters)+len(a.Locals)), latest: map[*express.Stmt]*guard{}}
	for i, arg := range args {
		frame[i], call.origins[i] = t.value(caller, arg), &origin{at: caller, value: arg}
		if coerce := body.c.coercion(a.Parameters[i].Type, asParameter); coerce != nil && !hasDynamicIndex(a.Parameters[i].Type) {
			frame[i] = coerce(t.Machine, frame[i])
		}
	}
	t.call, t.frame, t.outerFrames[a] = call, frame, frame
	body.run(t.Machine)
	return snapshot{body.c, frame, call.origins, call}
}

// observed makes a statement of a traced algorithm leave its history.
func (c compiler) observed(s *express.Stmt, run stmt) stmt {
	if !c.traced {
		return run
	}
	now := func(t *tracer) snapshot { return snapshot{c, slices.Clone(t.frame), t.call.origins, t.call} }
	switch s.Kind {
	case express.IfStmt, express.CaseStmt, express.RepeatStmt:
		return func(m *Machine) flow {
			call := m.tracer.call
			call.turns++
			g := &guard{now(m.tracer), s, call.guard, call.turns}
			call.latest[s] = g
			if s.Kind != express.RepeatStmt {
				call.guard = g
			}
			f := run(m)
			call.guard = g.outer
			return f
		}
	case express.ReturnStmt:
		return func(m *Machine) flow {
			m.tracer.call.result = &origin{now(m.tracer), s.Value, m.tracer.call.guard, 0}
			return run(m)
		}
	}
	if s.Kind != express.AssignStmt {
		return run
	}
	slot, isLocal := c.localSlot(s.Target)
	if !isLocal || slot >= len(c.algorithm.Parameters)+len(c.algorithm.Locals) {
		return run
	}
	// "ok := ok AND test" and "ok := FALSE" count only the first time that they change anything.
	isAfresh := !s.Value.Op.IsLiteral() && !s.Value.Mentions(s.Target.Text)
	return func(m *Machine) flow {
		t := m.tracer
		before := now(t)
		f := run(m)
		if isAfresh || t.call.guard == nil && s.Value.Op.IsLiteral() || !unchanged(before.frame[slot], m.frame[slot]) {
			t.origins++
			if t.origins > maxOrigins {
				before.origins = nil
			}
			t.call.origins = slices.Clone(t.call.origins)
			t.call.origins[slot] = &origin{before, s.Value, t.call.guard, t.call.turns}
		}
		return f
	}
}

// originOfVariable returns nil if e is no variable, or nothing has been assigned to it.
func (at snapshot) originOfVariable(e *express.Expr) *origin {
	if slot, isLocal := at.c.localSlot(e); isLocal && e.Op == express.Name && slot < len(at.origins) {
		return at.origins[slot]
	}
	return nil
}

// follow returns where a variable, a call or a derived attribute has its value from, or nil.
func (t *tracer) follow(at snapshot, e *express.Expr) *origin {
	if o := at.originOfVariable(e); o != nil {
		return o
	}
	callee, isAlgorithm := at.c.scope.LookupCallee(e.Text).(*schema.Algorithm)
	if isAlgorithm && (e.Op == express.Call && !schema.IsBuiltin(e.Text) || e.Op == express.Name && at.c.scope.Lookup(e.Text) == callee) {
		return t.run(t.program.effectiveFunction(callee), at, e.Args).call.result
	}
	holder, field := t.attributeAt(at, e)
	if field == nil || field.Kind != express.Derived {
		return nil
	}
	scope, value := t.program.effectiveDerivation(field.Attribute)
	return &origin{at: t.withSelf(scope, "attribute "+field.String(), value, holder), value: value}
}

// attributeAt returns the entity value and the field that e reads. The field is nil if e reads none.
func (t *tracer) attributeAt(at snapshot, e *express.Expr) (Value, *schema.Field) {
	if a, isOwn := at.c.scope.Lookup(e.Text).(*schema.Attribute); isOwn && e.Op == express.Name {
		return at.frame[0], t.Shape(at.frame[0]).Field(a)
	}
	if e.Op != express.Attr || at.isConstant(e) {
		return Value{}, nil
	}
	s, owner := at.c.selector(e)
	holder := t.value(at, owner)
	return holder, s.in(t.Shape(holder))
}

// lastGuardAround returns the latest guard of a call that has a wanted statement inside it, or nil.
func (call *tracedCall) lastGuardAround(wanted func(*express.Stmt) bool) (last *guard) {
	for s, g := range call.latest {
		for inner := range express.Statements([]*express.Stmt{s}) {
			if wanted(inner) && (last == nil || g.turn > last.turn) {
				last = g
			}
		}
	}
	return last
}

// readsOf returns the first stored values that an expression needs. Memoised results would hide
// some, so none is used.
func (t *tracer) readsOf(at snapshot, e *express.Expr) []diag.Read {
	const steps = 2000
	top, depth, remaining := t.top, t.depth, t.deadline-t.steps
	reads := make([]diag.Read, 0, maxReads)
	_ = try(func() { // what was read before a limit is enough
		t.reads = &reads
		t.limitSteps(steps)
		t.value(at, e)
		for inner := range e.All() {
			if o := at.originOfVariable(inner); o != nil {
				t.value(o.at, o.value)
			}
		}
	})
	t.top, t.depth, t.reads = top, depth, nil
	t.limitSteps(remaining)
	return slices.Clone(reads)
}

const maxReads = 16

func (m *Machine) noteRead(id population.ID, slot int) {
	if read := (diag.Read{Instance: id, Slot: uint32(slot)}); len(*m.reads) < maxReads && !slices.Contains(*m.reads, read) {
		*m.reads = append(*m.reads, read)
	}
}
