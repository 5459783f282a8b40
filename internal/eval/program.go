// Package eval evaluates EXPRESS rules, derived attributes and algorithms over a population.
//
// Expressions compile to closures with every name resolved, when they are first needed. A
// Program holds that code for a model, a Run what all goroutines may share about one
// population, and a Machine the state of one goroutine.
//
// A value is faulty if a finding already covers it: a dangling reference, say, or an attribute of
// an unreadable instance. It reads as indeterminate and taints the evaluation, whose FALSE is then
// no violation, so that one mistake gives one finding.
//
// EXPRESS copies on assignment, and the evaluator does not, so it matters who may change what:
//
//   - The population is never changed.
//   - An aggregate that a rule builds is a prefix of a buffer. Whoever holds the longest prefix may
//     append to the buffer, since the other holders cannot see past their own length.
//   - A value is owned while one variable alone holds it. Only then may an element or attribute be
//     assigned in place. Reading the variable in a way that may keep the value ends that, and the
//     next assignment to a part copies first.
//   - A buffer is frozen once it may outlive an evaluation or be seen by another goroutine, as
//     literals, constants and memoised results may. Nobody changes it or appends to it again.
package eval

import (
	"sync"
	"sync/atomic"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/eval/plan"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// Program is the compiled code of one model. It is safe for concurrent use.
type Program struct {
	model *schema.Model
	// planner is nil in a plain program.
	planner *plan.Planner
	// followsErrata is set for the program that corrected returns.
	followsErrata bool
	corrected     func() *Program
	errata        memo.Map[*schema.Attribute, *schema.Correction]
	// aggregateHeads holds, by type, an empty aggregate with the type's form and first index.
	aggregateHeads []Value

	algorithms, attributes, constants []routine
	clauses                           memo.Map[clauseKey, *Clause]
	globals                           memo.Map[*schema.Rule, *GlobalClause]
	bounds                            memo.Map[*express.Expr, *routine]
	sharedIndexes                     memo.Map[*schema.Attribute, *index]
	ancestorWalks                     memo.Map[string, *ancestorWalk]
	instrumentedRoutines              atomic.Uint32
}

// NewProgram prepares to compile a model's rules. It compiles nothing yet.
func NewProgram(model *schema.Model) *Program {
	p := &Program{
		model: model, aggregateHeads: make([]Value, len(model.Types)),
		algorithms: make([]routine, len(model.Algorithms)),
		attributes: make([]routine, len(model.Attributes)),
		constants:  make([]routine, len(model.Constants)),
	}
	p.planner = plan.New(p.effectiveFunction)
	p.corrected = sync.OnceValue(p.newCorrected)
	for id, t := range model.Types {
		if t.Base.Element != nil {
			p.aggregateHeads[id] = emptyOf(t)
		}
	}
	return p
}

// NewPlainProgram is NewProgram without plans, memoised results or
// indexes. It is slow, and exists to show that those change no verdict.
func NewPlainProgram(model *schema.Model) *Program {
	p := NewProgram(model)
	p.planner = nil
	return p
}

// budget scales a number of steps for a plain program, which takes many more for the same verdict.
func (p *Program) budget(steps int64) int64 {
	if p.planner == nil {
		return 100 * steps
	}
	return steps
}

// Run is the evaluation of one population. It is safe for concurrent use.
type Run struct {
	program *Program
	pop     *population.Population
	// hasFaults is set if some value is faulty, so that taint needs tracking with care.
	hasFaults              bool
	stepLimit, maxElements int64
	corrected              func() *Run
	results                memo.Map[*ancestorWalk, *ancestorMemo]
	// joins holds the *joinIndex of each sourceOf[index] that is an extent.
	joins sync.Map
}

// NewRun prepares to evaluate over a bound population.
func (p *Program) NewRun(pop *population.Population) *Run {
	pop.IndexUses()
	size := int64(len(pop.Instances))
	run := &Run{
		program: p, pop: pop, hasFaults: pop.Flawed,
		stepLimit:   p.budget(BaseSteps + StepsPerInstance*size),
		maxElements: max(MaxElements, int64(len(pop.Cells))),
	}
	run.corrected = sync.OnceValue(func() *Run { return p.Corrected().NewRun(pop) })
	return run
}
