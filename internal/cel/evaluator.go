package cel

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	celgo "github.com/google/cel-go/cel"
	"github.com/google/cel-go/common/ast"
	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"
	"github.com/google/cel-go/interpreter"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/cel/rulefile"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// maxMessage bounds what a rule can put in a finding, in bytes.
const maxMessage = 1000

// Run is the evaluation of rules over one population. It is safe for concurrent use.
type Run struct {
	pop       *population.Population
	facts     *Facts
	now       time.Time
	stepLimit int64
	cycles    memo.Map[*graph, cycles]
	live      memo.Map[*graph, *graph]
	batches   memo.Map[*Rule, int]
	timelines memo.Map[*previousCall, *timeline]
	results   memo.Map[signature, *resultTable]
	// resultBytes is the room that is left for results.
	resultBytes atomic.Int64
}

// NewRun prepares to evaluate over a bound population.
func NewRun(pop *population.Population, facts *Facts, now time.Time) *Run {
	size := len(pop.Instances) + max(len(pop.Cells)-valuesPerInstance*len(pop.Instances), 0)
	r := &Run{pop: pop, facts: cmp.Or(facts, &Facts{}), now: now, stepLimit: BaseSteps + StepsPerInstance*int64(size)}
	r.resultBytes.Store(baseResultBytes + resultBytesPerInstance*int64(len(pop.Instances)))
	return r
}

// Subjects returns the instances that a rule is about, in ID order, or diag.NoInstance alone for
// a rule about the population. The caller must not change them.
func (r *Run) Subjects(rule *Rule) []population.ID {
	switch {
	case len(rule.For) == 0:
		return []population.ID{diag.NoInstance}
	case len(rule.entities) == 1:
		return r.pop.Extent(rule.entities[0])
	}
	var subjects []population.ID
	for _, entity := range rule.entities {
		subjects = append(subjects, r.pop.Extent(entity)...)
	}
	slices.Sort(subjects)
	return slices.Compact(subjects)
}

// Evaluator evaluates for one goroutine.
type Evaluator struct {
	run     *Run
	pop     *population.Population
	ctx     context.Context
	machine *eval.Machine
	frame   *interpreter.ExecutionFrame
	states  map[*Rule]*ruleState
	// plain turns the optimisations off.
	plain bool

	rule  *Rule
	state *ruleState
	self  instance
	// why keeps the failed condition of self, for a rule that reports at several places.
	why string
	// place is the instance that a message is being worded for.
	place instance
	// round numbers the subjects, so that variables need no clearing between them.
	round uint64
	// steps counts for the batch. One subject may add share to it, which takes it to ceiling.
	steps, share, ceiling int64
	// halted says why the evaluation is being unwound.
	halted *halt

	// suggestions is nil until the batch asks for one.
	suggestions *suggestions
	// trace is set while an expression is run again, to explain it.
	trace *trace

	dates     [1 << 12]recentDate
	dateSlots [dateParts]slotCache

	visits visits
	// frontiers and points are buffers of follow() and of the functions on vectors.
	frontiers [2][]population.ID
	points    [2][]vector
}

// ruleState is what one Evaluator keeps for one rule. The first two are indexed like Rule.expressions.
type ruleState struct {
	programs []programs
	memos    []variableMemo
	operands []ref.Val
}

// programs is what one Evaluator keeps for one expression. Each part is made on first use.
type programs struct {
	plain, traced celgo.Program
	quick         closure
	results       *resultTable
}

// variableMemo is the outcome of a variable.
type variableMemo struct {
	round  uint64
	value  ref.Val
	halted *halt
}

// halt ends an evaluation, whatever CEL's operators would make of an error. With no cause, the
// rule has read something that the findings of the checks in taint already cover.
type halt struct {
	cause *eval.Undecided
	taint diag.Causes
}

// NewEvaluator returns an evaluator that reads through machine, and stops when ctx is done.
func (r *Run) NewEvaluator(ctx context.Context, machine *eval.Machine) *Evaluator {
	return &Evaluator{
		run: r, pop: r.pop, ctx: ctx, machine: machine, plain: machine != nil && machine.IsPlain(), states: map[*Rule]*ruleState{},
		frame: &interpreter.ExecutionFrame{Activation: interpreter.EmptyActivation()},
	}
}

// Begin starts a batch of at most BatchSize subjects of a rule.
func (e *Evaluator) Begin(rule *Rule, subjects int) {
	if e.states[rule] == nil {
		count := len(rule.expressions)
		e.states[rule] = &ruleState{make([]programs, count), make([]variableMemo, count), make([]ref.Val, rule.operandSlots)}
	}
	e.rule, e.state, e.steps, e.suggestions = rule, e.states[rule], 0, nil
	e.share = e.run.stepLimit / int64(min(subjects, subjectsPerBudget))
}

func (e *Evaluator) setSubject(subject population.ID) {
	e.self, e.halted, e.why = instance(subject), nil, ""
	e.round, e.ceiling = e.round+1, min(e.steps+e.share, e.run.stepLimit)
}

// Violations returns where to report that the rule of the batch is false of a subject, in ID order. A
// rule that reads a value which has a finding already is neither violated nor undecided.
func (e *Evaluator) Violations(subject population.ID) (places []population.ID, undecided *eval.Undecided) {
	e.setSubject(subject)
	if e.rule.when != nil {
		if applies, undecided := e.test(e.rule.when); applies != types.True {
			return nil, undecided
		}
	}
	if e.rule.assert == nil {
		return e.places()
	}
	if holds, undecided := e.test(e.rule.assert); holds != types.False {
		return nil, undecided
	}
	if e.rule.at != nil {
		places, _ = e.places() // the verdict stands, even if there is no better place for it
	}
	if len(places) == 0 {
		return []population.ID{subject}, nil
	}
	return places, nil
}

func (e *Evaluator) places() (places []population.ID, undecided *eval.Undecided) {
	wrong := e.evaluate(e.rule.at)
	if e.halted == nil && !types.IsError(wrong) {
		e.halted = e.attempt(func() { places, wrong = e.instancesIn(wrong) })
	}
	switch {
	case e.halted != nil:
		return nil, e.halted.cause
	case wrong != nil:
		return nil, &eval.Undecided{Reason: failure(wrong, "an instance")}
	case len(places) < 2:
		return places, nil
	}
	return slices.Compact(slices.Sorted(slices.Values(places))), nil
}

// Taint returns the checks whose findings left the latest subject without a verdict, if any did.
func (e *Evaluator) Taint() diag.Causes {
	if e.halted == nil || e.halted.cause != nil {
		return 0
	}
	return e.halted.taint
}

// test returns a Bool, or nil if there is no verdict.
func (e *Evaluator) test(x *expression) (ref.Val, *eval.Undecided) {
	value := e.evaluate(x)
	if e.halted != nil {
		return nil, e.halted.cause
	}
	if _, isBool := value.(types.Bool); isBool {
		return value, nil
	}
	return nil, &eval.Undecided{Reason: failure(value, "true or false")}
}

// Message words the violation at one of the places that Violations has just returned.
func (e *Evaluator) Message(place population.ID) string {
	e.place, e.halted = instance(place), nil
	fault := ""
	if e.rule.message != nil {
		value := e.evaluate(e.rule.message)
		switch text, isText := value.(types.String); {
		case e.halted != nil:
		case !isText:
			fault = " (messageExpression failed: " + failure(value, "a string") + ")"
		case strings.TrimSpace(string(text)) != "":
			return rulefile.OneLine(source.Clip(string(text), maxMessage))
		}
	}
	message := e.rule.Message
	switch e.halted = nil; {
	case message != "":
	case e.rule.assert == nil:
		message = "is among " + rulefile.OneLine(e.rule.At.Value)
	default:
		message = "fails " + e.whyFalse()
	}
	return source.Clip(message, maxMessage) + fault
}

// failure says why a value is not what was wanted, and what to do about it.
func failure(value ref.Val, wanted string) string {
	err, isError := value.(*types.Err)
	if !isError {
		return fmt.Sprintf("it gives a %s, where %s is needed", value.Type().TypeName(), wanted)
	}
	return source.Clip(err.Error(), maxMessage)
}

// evaluate returns an expression's value, which means nothing if the evaluator has halted.
func (e *Evaluator) evaluate(x *expression) (value ref.Val) {
	defer func() {
		// As cel-go's own programs do, this makes an error of a panic in one of its functions.
		if fault := recover(); fault != nil {
			value = types.NewErr("internal error: %v", fault)
		}
	}()
	return e.valueOf(x)
}

// valueOf is evaluate for a part of another expression, which a halt unwinds too.
func (e *Evaluator) valueOf(x *expression) (value ref.Val) {
	switch p := &e.state.programs[x.index]; {
	case e.plain:
		value = e.execute(x, &p.plain, func() *ast.AST { return x.tree })
	case p.quick == nil:
		p.quick = e.planQuick(x.quick())
		fallthrough
	default:
		value = p.quick()
	}
	if err, isError := value.(*types.Err); isError && e.halted == nil {
		value = e.explained(x, err)
	}
	if e.halted != nil {
		e.stop(e.halted)
	}
	return value
}

func (e *Evaluator) planQuick(q *quickTree) closure {
	p := &quickProgram{e: e, locals: make([]local, q.locals)}
	if _, err := e.rule.env.PlanProgram(q.tree, celgo.CustomDecoratorV2(q.decorator(p)), celgo.EvalOptions(celgo.OptOptimize)); err != nil {
		return func() ref.Val { return types.WrapErr(err) }
	}
	return p.root
}

// execute plans the program from its tree if need be.
func (e *Evaluator) execute(x *expression, program *celgo.Program, tree func() *ast.AST) ref.Val {
	if *program == nil {
		planned, err := e.rule.env.PlanProgram(tree(), celgo.CustomDecoratorV2(x.decorator(e)), celgo.EvalOptions(celgo.OptOptimize))
		if err != nil {
			return types.WrapErr(err)
		}
		*program = planned
	}
	value, _, err := (*program).Eval(e.frame)
	if value == nil {
		return types.WrapErr(err)
	}
	return value
}

// errHalted unwinds an evaluation.
var errHalted = errors.New("halted")

func (e *Evaluator) stop(reason *halt) {
	e.halted = reason
	panic(errHalted)
}

func (e *Evaluator) giveUp(weight int, format string, args ...any) {
	e.stop(&halt{cause: &eval.Undecided{Reason: fmt.Sprintf(format, args...), Weight: weight}})
}

// sound takes the results of the machine's methods, and halts unless the value can be relied on.
func (e *Evaluator) sound(v eval.Value, faulty bool, undecided *eval.Undecided) eval.Value {
	if faulty || undecided != nil {
		e.stop(&halt{undecided, e.machine.Taint()})
	}
	return v
}

// element reads an aggregate, counting from zero.
func (e *Evaluator) element(aggregate eval.Value, i int) eval.Value {
	if v, isSound := e.machine.SoundElement(aggregate, i); isSound && !e.plain {
		return v
	}
	return e.sound(e.machine.Element(aggregate, i))
}

func (e *Evaluator) attribute(of eval.Value, field *schema.Field) eval.Value {
	if v, isSound := e.machine.SoundAttribute(of, field); isSound && !e.plain {
		return v
	}
	return e.sound(e.machine.Attribute(of, field))
}

// attempt runs work and returns why it halted, if it did.
func (e *Evaluator) attempt(work func()) (halted *halt) {
	defer func() {
		halted, e.halted = e.halted, nil
		if halted != nil {
			_ = recover()
		}
	}()
	work()
	return nil
}

// withOwnBudget is attempt for work whose result is kept. It has a budget of its own, since it is chance
// which batch asks for it first.
func (e *Evaluator) withOwnBudget(work func()) *halt {
	steps, ceiling, suggestions := e.steps, e.ceiling, e.suggestions
	defer func() { e.steps, e.ceiling, e.suggestions = steps, ceiling, suggestions }()
	e.steps, e.ceiling, e.suggestions = 0, e.run.stepLimit, nil
	return e.attempt(work)
}

// memoized is the operation that reads a variable. One that does not depend on self is
// evaluated once for all subjects.
func (x *expression) memoized(e *Evaluator, _ ref.Val) ref.Val {
	m := &e.state.memos[x.index]
	switch {
	case x.usesSelf && m.round != e.round:
		m.value = e.evaluate(x)
		m.round, m.halted = e.round, e.halted
	case m.round == 0:
		m.round = e.round
		m.halted = e.withOwnBudget(func() {
			m.value = e.evaluate(x)
			if e.halted == nil {
				e.payFor(m.value) // so that no lazy part is left for a batch to pay for
			}
		})
	}
	if m.halted != nil {
		e.stop(m.halted)
	}
	return m.value
}
