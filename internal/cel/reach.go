package cel

import (
	"slices"

	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"
	"github.com/google/cel-go/common/types/traits"

	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// graph is the arguments of one reachable().
type graph struct{ steps []step }

// step leads back to the users in one role, or forward along an attribute. With both it passes
// through a relationship entity.
type step struct{ back, forward schema.Role }

// reachable returns a list that is searched for only when it is needed, since a test for a cycle does not.
func (g *graph) reachable(e *Evaluator, operand ref.Val) ref.Val {
	starts, isList := operand.(traits.Lister)
	if !isList {
		starts = types.NewRefValList(adapter{}, []ref.Val{operand})
	}
	ids := make([]population.ID, starts.Size().(types.Int))
	e.spend(len(ids))
	for i := range ids {
		start := starts.Get(types.Int(i))
		id, isInstance := start.(instance)
		if !isInstance {
			return e.notAnInstance(start)
		}
		ids[i] = population.ID(id)
	}
	return &list{e: e, ids: ids, pending: g}
}

// appendNext appends the instances that are one step from id.
func (e *Evaluator) appendNext(next []population.ID, g *graph, id population.ID) []population.ID {
	for _, s := range g.steps {
		if s.back.Attribute == nil {
			next = e.appendForward(next, id, s.forward)
			continue
		}
		for _, user := range e.usersIn(id, s.back) {
			e.spend(1)
			if s.forward.Attribute == nil {
				next = append(next, user)
			} else {
				next = e.appendForward(next, user, s.forward)
			}
		}
	}
	return next
}

func (e *Evaluator) appendForward(next []population.ID, id population.ID, role schema.Role) []population.ID {
	shape := e.pop.ShapeOf(id)
	if shape == nil || !shape.Is(role.Entity) {
		return next
	}
	return e.appendInstances(next, e.sound(e.machine.Attribute(eval.InstanceValue(id), shape.Field(role.Attribute))))
}

func (e *Evaluator) appendInstances(next []population.ID, v eval.Value) []population.ID {
	e.spend(1)
	switch {
	case v.Kind() == eval.Instance:
		return append(next, v.ID())
	case v.IsAggregate():
		for i := range v.Len() {
			next = e.appendInstances(next, e.sound(e.machine.Element(v, i)))
		}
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
	slices.Sort(found)
	return found
}
