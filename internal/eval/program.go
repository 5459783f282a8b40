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
//     literals, constants and remembered results may. Nobody changes it or appends to it again.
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
	mode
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
	climbSpecs                        memo.Map[string, *climbSpec]
	trialRoutines                     atomic.Uint32
}

// mode is all that tells a plain program from another.
type mode struct {
	planner interface {
		Expr(*schema.Scope, *express.Expr) plan.Plan
		Algorithm(*schema.Algorithm) plan.Plan
		FacetsOfSelf(*schema.Scope, *express.Expr) *plan.Facets
	}
	isAccelerated bool
	stepFactor    int64
}

// unplanned skips the pass.
type unplanned struct{}

func (unplanned) Expr(*schema.Scope, *express.Expr) plan.Plan            { return plan.Plan{} }
func (unplanned) Algorithm(*schema.Algorithm) plan.Plan                  { return plan.Plan{} }
func (unplanned) FacetsOfSelf(*schema.Scope, *express.Expr) *plan.Facets { return nil }

var plainMode = mode{planner: unplanned{}, stepFactor: 100}

// NewProgram prepares to compile a model's rules. It compiles nothing yet.
func NewProgram(model *schema.Model) *Program {
	p := &Program{
		model: model, aggregateHeads: make([]Value, len(model.Types)),
		algorithms: make([]routine, len(model.Algorithms)),
		attributes: make([]routine, len(model.Attributes)),
		constants:  make([]routine, len(model.Constants)),
	}
	p.mode = mode{planner: plan.New(p.inForce), isAccelerated: true, stepFactor: 1}
	p.corrected = sync.OnceValue(p.newCorrected)
	for id, t := range model.Types {
		if t.Base.Element != nil {
			p.aggregateHeads[id] = emptyOf(t)
		}
	}
	return p
}

// NewPlainProgram is NewProgram without plans, remembered results or
// indexes. It is slow, and exists to show that those change no verdict.
func NewPlainProgram(model *schema.Model) *Program {
	p := NewProgram(model)
	p.mode = plainMode
	return p
}

// Run is the evaluation of one population. It is safe for concurrent use.
type Run struct {
	program *Program
	pop     *population.Population
	// flawed is set if some value is faulty, so that taint needs tracking with care.
	flawed                 bool
	stepLimit, maxElements int64
	corrected              func() *Run
	climbs                 memo.Map[*climbSpec, *climbTable]
	// joins holds the *joinIndex of each sourceOf[index] that is an extent.
	joins sync.Map
}

// NewRun prepares to evaluate over a bound population.
func (p *Program) NewRun(pop *population.Population) *Run {
	pop.IndexUses()
	size := int64(len(pop.Instances))
	run := &Run{
		program: p, pop: pop, flawed: pop.Flawed,
		stepLimit:   (BaseSteps + StepsPerInstance*size) * p.stepFactor,
		maxElements: max(MaxElements, int64(len(pop.Cells))),
	}
	run.corrected = sync.OnceValue(func() *Run { return p.Corrected().NewRun(pop) })
	return run
}
