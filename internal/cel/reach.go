package cel

import (
	"slices"

	"github.com/google/cel-go/common/types/ref"

	"github.com/steplint/steplint/internal/population"
)

// graph is the arguments of one reachable().
type graph struct{ steps []move }

// reachable returns a list that is searched for only when it is needed, since a test for a cycle does not.
func (g *graph) reachable(e *Evaluator, operand ref.Val) ref.Val {
	ids, wrong := e.instancesIn(operand)
	if wrong != nil {
		return e.notAnInstance(wrong)
	}
	return &list{e: e, ids: ids, pending: g}
}

// appendNext appends the instances that are one step from id.
func (e *Evaluator) appendNext(next []population.ID, g *graph, id population.ID) []population.ID {
	for i := range g.steps {
		next = e.appendMove(next, &g.steps[i], id)
	}
	return next
}

// live returns the graph without the steps back to entities that the population lacks.
func (e *Evaluator) live(g *graph) *graph {
	if e.pop.Flawed || e.pop.Truncated {
		return g // any step may meet a doubt
	}
	return e.run.live.Get(g, func() *graph {
		return &graph{slices.DeleteFunc(slices.Clone(g.steps), func(s move) bool {
			return s.back.Entity != nil && len(e.pop.Extent(s.back.Entity)) == 0
		})}
	})
}

// visits marks instances with the number of the last search that found them, so that a search
// costs what it finds and not the size of the population.
type visits struct {
	latest uint32
	marks  []uint32
}

// search returns, in ID order, what one or more steps lead to.
func (e *Evaluator) search(g *graph, starts []population.ID) []population.ID {
	e.visits.latest++
	if e.visits.marks == nil || e.visits.latest == 0 {
		e.visits = visits{1, make([]uint32, len(e.pop.Instances))}
	}
	marks, latest := e.visits.marks, e.visits.latest
	// Beyond so many, passing over all instances is cheaper than sorting.
	many, count := len(marks)/16, 0
	var found, next, waiting []population.ID
	g = e.live(g)
	// Going deep first keeps to instances that lie near each other in memory.
	for _, start := range starts {
		for waiting = append(waiting, start); len(waiting) > 0; {
			last := len(waiting) - 1
			next, waiting = e.appendNext(next[:0], g, waiting[last]), waiting[:last]
			for _, id := range next {
				if marks[id] == latest {
					continue
				}
				marks[id], waiting, count = latest, append(waiting, id), count+1
				if count <= many {
					found = append(found, id)
				}
			}
		}
	}
	if count <= many {
		slices.Sort(found)
		return found
	}
	found = make([]population.ID, 0, count)
	for id, mark := range marks {
		if mark == latest {
			found = append(found, population.ID(id))
		}
	}
	return found
}
