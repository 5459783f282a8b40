package cel

import (
	"math"
	"slices"

	"github.com/steplint/steplint/internal/population"
)

// cycles tells which instances a graph leads back to. Finding them all at once keeps
// "self in self.reachable(...)" linear over a whole population.
type cycles struct {
	// on is indexed by instance.
	on []bool
	// complete is false if some step could not be followed, so that a cycle may be missing.
	complete bool
}

func (e *Evaluator) onCycle(g *graph, id population.ID) (onCycle, certain bool) {
	found := e.run.cycles.Get(g, func() cycles {
		count := len(e.pop.Instances)
		f := &cycleFinder{e: e, graph: g, low: make([]uint32, count), cycles: cycles{make([]bool, count), true}}
		if e.withOwnBudget(f.findAll) != nil {
			f.complete = false
		}
		return f.cycles
	})
	return found.on[id], found.on[id] || found.complete
}

// cycleFinder is Tarjan's algorithm for strongly connected components, without recursion.
type cycleFinder struct {
	e     *Evaluator
	graph *graph
	cycles
	// low is zero before an instance is met, and finished once its component is known.
	low []uint32
	// open holds the instances whose component is not known yet, and waiting the untried steps of the path.
	open, waiting []population.ID
	path          []stage
}

const finished = math.MaxUint32

// stage is an instance on the path, with the lengths that open and waiting had before it.
type stage struct {
	id            population.ID
	open, waiting uint32
}

func (f *cycleFinder) findAll() {
	for root := range f.low {
		if f.low[root] == 0 && f.mayLeave(population.ID(root)) {
			f.enter(population.ID(root))
		}
		for len(f.path) > 0 {
			top, last := f.path[len(f.path)-1], len(f.waiting)-1
			switch {
			case last < int(top.waiting):
				f.leave(top)
			case f.low[f.waiting[last]] == 0:
				f.enter(f.waiting[last]) // the step stays, to be looked at again on the way back
			default:
				f.low[top.id], f.waiting = min(f.low[top.id], f.low[f.waiting[last]]), f.waiting[:last]
			}
		}
	}
}

// mayLeave spares the search the instances that no step starts from, which are often nearly all.
func (f *cycleFinder) mayLeave(id population.ID) bool {
	shape := f.e.pop.ShapeOf(id)
	return slices.ContainsFunc(f.graph.steps, func(s move) bool {
		return s.everyAttribute || s.back.Entity != nil || shape != nil && shape.Is(s.forward.Entity)
	})
}

func (f *cycleFinder) enter(id population.ID) {
	first := len(f.waiting)
	f.path = append(f.path, stage{id, uint32(len(f.open)), uint32(first)})
	f.open = append(f.open, id)
	f.low[id] = uint32(len(f.open))
	if halted := f.e.attempt(func() { f.waiting = f.e.appendNext(f.waiting, f.graph, id) }); halted != nil {
		f.complete = false
		if halted.cause != nil && halted.cause.Weight > 0 {
			f.e.stop(halted)
		}
	}
	f.on[id] = slices.Contains(f.waiting[first:], id)
}

func (f *cycleFinder) leave(s stage) {
	f.path = f.path[:len(f.path)-1]
	if f.low[s.id] <= s.open {
		return
	}
	component := f.open[s.open:]
	for _, id := range component {
		f.low[id], f.on[id] = finished, f.on[id] || len(component) > 1
	}
	f.open = f.open[:s.open]
}
