package cel

import (
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// move is a step whose names are resolved. It leads back to the users in one role, or forward along an attribute. With both it passes
// through a relationship entity. The zero move leads nowhere.
type move struct {
	back, forward schema.Role
	// everyAttribute leads forward along all explicit attributes.
	everyAttribute bool
	// only stays at an instance, if it is of this entity.
	only *schema.Entity
	// strict steps halt at what has a finding already, where others find nothing.
	strict bool
}

// appendMove appends the instances that a step leads to from id.
func (e *Evaluator) appendMove(next []population.ID, s *move, id population.ID) []population.ID {
	switch {
	case s.back.Attribute != nil:
		for _, user := range e.usersIn(id, s.back) {
			e.spend(1)
			if s.forward.Attribute == nil {
				next = append(next, user)
			} else {
				next = e.appendForward(next, s, user)
			}
		}
	case s.forward.Attribute != nil:
		next = e.appendForward(next, s, id)
	case s.everyAttribute:
		next = e.appendReferences(next, id)
	case s.only != nil:
		if _, shape := e.entityValue(instance(id)); shape.Is(s.only) {
			next = append(next, id)
		}
	}
	return next
}

func (e *Evaluator) appendForward(next []population.ID, s *move, id population.ID) []population.ID {
	// A sound reference, or list of them, needs no evaluation.
	if shape := e.pop.ShapeOf(id); shape != nil && !e.pop.Flawed && shape.Is(s.forward.Entity) {
		if field := shape.Field(s.forward.Attribute); field.Direct {
			if cell := &e.pop.Slots(id)[field.Slot]; cell.Kind() == population.Reference || cell.Kind() == population.Aggregate {
				return e.appendTargets(next, cell)
			}
		}
	}
	return e.appendInstances(next, e.readForward(s, id))
}

// readForward gives an indeterminate value if the instance is not of the step's entity.
func (e *Evaluator) readForward(s *move, id population.ID) eval.Value {
	shape := e.pop.ShapeOf(id)
	if shape == nil && s.strict {
		e.stop(&halt{taint: e.pop.CausesOf(id)})
	}
	if shape == nil || !shape.Is(s.forward.Entity) {
		return eval.Value{}
	}
	field := shape.Field(s.forward.Attribute)
	v := e.attribute(eval.InstanceValue(id), field)
	if v.Kind() == eval.Indeterminate && s.strict {
		e.requireOptional(field)
	}
	return v
}

func (e *Evaluator) appendInstances(next []population.ID, v eval.Value) []population.ID {
	switch {
	case v.Kind() == eval.Instance:
		e.spend(1)
		return append(next, v.ID())
	case v.IsAggregate():
		e.spend(1)
		for i := range v.Len() {
			next = e.appendInstances(next, e.element(v, i))
		}
	}
	return next
}

// appendReferences reads the cells themselves, since it may be asked for every instance there is.
func (e *Evaluator) appendReferences(next []population.ID, id population.ID) []population.ID {
	shape := e.pop.ShapeOf(id)
	if shape == nil || e.pop.Instances[id].State&population.Unreadable != 0 {
		e.stop(&halt{taint: e.pop.CausesOf(id)})
	}
	cells := e.pop.Slots(id)
	for slot, cell := range cells {
		isPlain := cell.SoundKind() <= population.Reference
		if isPlain || shape.Slots[slot].Type.MayRefer() {
			next = e.appendTargets(next, &cells[slot])
		}
	}
	e.spend(1)
	return next
}

func (e *Evaluator) appendTargets(next []population.ID, cell *population.Cell) []population.ID {
	switch cell.SoundKind() {
	case population.Reference:
		e.spend(1)
		return append(next, cell.Target())
	case population.Typed:
		return e.appendTargets(next, e.pop.Inner(*cell))
	case population.Aggregate:
		e.spend(1 + cell.Len()/comparisonsPerStep)
		elements := e.pop.Elements(*cell)
		for i := range elements {
			next = e.appendTargets(next, &elements[i])
		}
	}
	if cell.Faulty() || cell.Kind() == population.External {
		e.sound(e.machine.Load(cell)) // which halts with the reason
	}
	return next
}
