package cel

import (
	"slices"

	"github.com/google/cel-go/common/types/ref"

	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/population"
)

// route is the arguments of one follow().
type route struct {
	steps []move
	// endsInValues is set if the last step reads an attribute that holds no instances.
	endsInValues bool
}

// follow takes the steps one after another. It keeps the order of aggregates, and repeats.
func (r *route) follow(e *Evaluator, operand ref.Val) ref.Val {
	here, next := e.frontiers[0][:0], e.frontiers[1][:0]
	if id, isInstance := operand.(instance); isInstance {
		here = append(here, population.ID(id))
	} else {
		ids, wrong := e.instancesIn(operand)
		if wrong != nil {
			return e.notAnInstance(wrong)
		}
		here = append(here, ids...)
	}
	for i := range r.steps {
		s := r.steps[i]
		if r.endsInValues && i == len(r.steps)-1 {
			if s.back.Attribute == nil {
				break
			}
			s = move{back: s.back}
		}
		next = next[:0]
		for _, id := range here {
			next = e.appendMove(next, &s, id)
		}
		here, next = next, here
	}
	e.frontiers = [2][]population.ID{here, next}
	switch {
	case len(here) == 0:
		return emptyList
	case r.endsInValues:
		return e.valuesAt(&r.steps[len(r.steps)-1], here)
	}
	return &list{e: e, ids: slices.Clone(here), asFound: true}
}

func (e *Evaluator) valuesAt(s *move, ids []population.ID) ref.Val {
	if s.forward.Attribute == nil {
		return emptyList
	}
	e.spend(len(ids))
	values := make([]eval.Value, 0, len(ids))
	for _, id := range ids {
		if v := e.readForward(s, id); v.Kind() != eval.Indeterminate {
			values = append(values, v)
		}
	}
	return &list{e: e, values: values, element: s.forward.Attribute.Type, asFound: true}
}
