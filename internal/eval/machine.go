package eval

import (
	"context"
	"fmt"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// Budgets count steps and depth, not time, so that results repeat.
const (
	// BaseSteps and StepsPerInstance bound one evaluation: its calls, iterations and elements built.
	BaseSteps        = 20_000_000
	StepsPerInstance = 100
	// MaxCallDepth bounds calls and derived attributes inside each other.
	MaxCallDepth = 10_000
	// MaxElements bounds an aggregate that a rule builds, unless the population has more values.
	MaxElements = 4_000_000
	// MaxTextLength bounds a string that a rule builds, in bytes.
	MaxTextLength = 16 << 20

	stepsBetweenChecks = 1 << 16
)

// FailureBudget is the total Weight of Undecided results after which a rule is given up for a
// population: trying it on every instance would take hours and tell nothing new.
const FailureBudget = 100

// depthWeight is the Weight of passing MaxCallDepth, which takes little time.
const depthWeight = 1

// Undecided says why a rule has no verdict.
type Undecided struct {
	Reason string
	// Weight is how much of the FailureBudget for the rule this attempt used up.
	Weight int
	// Position is where evaluation stopped, or nil if that is in no schema.
	Position *Position
}

// Position is a place in a schema, with the declaration around it, such as "function norm".
type Position struct {
	In    string
	Place source.Place
}

func (u *Undecided) Error() string { return u.Reason }

// Machine evaluates for one goroutine.
type Machine struct {
	run       *Run
	program   *Program
	pop       *population.Population
	instances []population.Instance
	shapes    []*schema.Shape
	cells     []population.Cell
	ctx       context.Context
	corrected *Machine

	// frame holds the current routine's variables: SELF first, where there is one.
	frame []Value
	stack []Value
	top   int
	// outerFrames holds the latest frame of each algorithm that declares others.
	outerFrames map[*schema.Algorithm][]Value
	result      Value
	// ids is scratch space for queries, used as a stack.
	ids []population.ID
	// compared is a stack of the instances that a plan.ArgumentFlow notes.
	compared []population.ID

	// taint holds the checks whose findings cover something that evaluation has read.
	taint     diag.Causes
	hasFaults bool
	// position is the statement or operator that was last begun.
	position *Position

	// tracer is made for the first violation. While reads is set, it gets the stored values that are read.
	tracer *tracer
	reads  *[]diag.Read

	steps, checkpoint, deadline int64
	depth, peak                 int
	// lastCost is what the latest result to be memoised took of its own budget.
	lastCost int64

	caches
	*optimiser
}

// NewMachine returns a machine that stops evaluating, with an Undecided, when ctx is done.
func (r *Run) NewMachine(ctx context.Context) *Machine {
	m := &Machine{
		run: r, program: r.program, pop: r.pop, ctx: ctx, hasFaults: r.hasFaults,
		instances: r.pop.Instances, shapes: r.pop.Shapes, cells: r.pop.Cells,
		outerFrames: map[*schema.Algorithm][]Value{},
		caches: caches{
			bounds: map[*express.Expr]*routine{}, extents: map[*schema.Entity]Value{}, typeNames: map[*uint64]Value{}, symbols: map[string]int32{},
			roles: map[string]schema.Role{}, unions: map[[2]*schema.Shape]*schema.Shape{},
		},
	}
	if r.program.planner != nil {
		m.optimiser = &optimiser{
			lastCalls: map[*routine]*lastCall{}, failures: map[*index]int{},
			smallWalks: map[walkKey]walkMemo{}, lowestRanks: map[lookedFor]int{},
		}
	}
	return m
}

// Population returns what the machine evaluates over.
func (m *Machine) Population() *population.Population { return m.pop }

func (m *Machine) giveUp(weight int, format string, args ...any) {
	panic(&Undecided{Reason: fmt.Sprintf(format, args...), Weight: weight, Position: m.position})
}

// begin starts an evaluation with a full budget, above the frames that are in use.
func (m *Machine) begin(top int) {
	m.top, m.depth, m.peak, m.taint, m.ids, m.compared = top, 0, 0, 0, m.ids[:0], m.compared[:0]
	m.deadline = m.steps + m.run.stepLimit
}

// limitSteps replaces what is left of the budget.
func (m *Machine) limitSteps(steps int64) {
	m.deadline = m.steps + steps
	m.checkpoint = min(m.checkpoint, m.deadline+1)
}

// catch, when deferred, turns giveUp into a result.
func catch(undecided **Undecided) {
	switch cause := recover().(type) {
	case nil:
	case *Undecided:
		*undecided = cause
	default:
		*undecided = &Undecided{Reason: fmt.Sprintf("internal error: %v", cause), Weight: 1}
	}
}

func try(work func()) (undecided *Undecided) {
	defer catch(&undecided)
	work()
	return nil
}

// uncharged evaluates on a budget of its own, for work whose amount depends on the state of a cache.
func (m *Machine) uncharged(value expr) Value {
	remaining := m.deadline - m.steps
	m.limitSteps(m.run.stepLimit)
	v := value(m)
	m.limitSteps(remaining)
	return v
}

func (m *Machine) spend(steps int) {
	m.steps += int64(steps)
	if m.steps >= m.checkpoint {
		m.checkBudget()
	}
}

func (m *Machine) checkBudget() {
	if m.steps > m.deadline {
		m.giveUp(FailureBudget/2, "step limit of %d passed; a function may never end", m.run.stepLimit)
	}
	if m.ctx.Err() != nil {
		m.giveUp(FailureBudget, "the check was cancelled")
	}
	m.checkpoint = min(m.steps+stepsBetweenChecks, m.deadline+1)
}

// build accounts for a new aggregate.
func (m *Machine) build(elements int) {
	m.limitElements(elements)
	m.spend(elements)
}

func (m *Machine) limitElements(elements int) {
	if int64(elements) > m.run.maxElements {
		m.giveUp(FailureBudget/2, "aggregate size limit of %d elements passed", m.run.maxElements)
	}
}

// limitDepth notes how deep calls have gone, and gives up past the limit.
func (m *Machine) limitDepth(depth int) {
	if depth > m.peak {
		m.peak = depth
		if depth > MaxCallDepth {
			m.giveUp(depthWeight, "call depth limit of %d passed; the data may refer to itself", MaxCallDepth)
		}
	}
}

// push reserves a cleared frame. Frames in use keep the old stack alive when it is outgrown.
func (m *Machine) push(size int) []Value {
	from, to := m.top, m.top+size
	if to > len(m.stack) {
		m.stack = make([]Value, 2*to+64)
	}
	m.top = to
	frame := m.stack[from:to:to]
	for i := 0; i < len(frame); i++ { // not clear(): frames are too small to repay a call
		frame[i] = Value{}
	}
	return frame
}

// faulty stands in for a value that a finding already covers.
func (m *Machine) faulty(causes diag.Causes) Value {
	m.taint |= causes
	return Value{}
}

// Taint returns the checks whose findings cover something that the latest evaluation has read.
func (m *Machine) Taint() diag.Causes { return m.taint }
