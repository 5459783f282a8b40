package cel

import (
	"slices"

	"github.com/google/cel-go/common/types/ref"

	"github.com/steplint/steplint/internal/population"
)

// graph is the arguments of one reachable().
type graph struct{ steps []step }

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
		next = e.appendStep(next, &g.steps[i], id)
	}
	return next
}

// visits marks instances with the number of the last search that found them, so that a search
// costs what it finds and not the size of the population.
type visits struct {
	latest uint64
	marks  []uint64
}

// search returns, in ID order, what one or more steps lead to.
func (e *Evaluator) search(g *graph, starts []population.ID) []population.ID {
	e.visits.latest++
	if e.visits.marks == nil {
		e.visits.marks = make([]uint64, len(e.pop.Instances))
	}
	queue := slices.Clone(starts)
	var next []population.ID
	for i := 0; i < len(queue); i++ {
		next = e.appendNext(next[:0], g, queue[i])
		for _, id := range next {
			if e.visits.marks[id] != e.visits.latest {
				e.visits.marks[id], queue = e.visits.latest, append(queue, id)
			}
		}
	}
	found := queue[len(starts):]
	if len(found) < len(e.visits.marks)/16 {
		slices.Sort(found)
		return found
	}
	// Passing over all instances is cheaper than sorting so many.
	found = found[:0]
	for id, mark := range e.visits.marks {
		if mark == e.visits.latest {
			found = append(found, population.ID(id))
		}
	}
	return found
}
