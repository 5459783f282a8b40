package lift

import (
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/mapping"
	"github.com/steplint/steplint/internal/population"
)

// read goes on from the value of an attribute.
func (l *lifter) read(steps []mapping.Step, id population.ID, into *found) bool {
	slots, root := l.mim.Slots(id), steps[0].Role.Attribute
	if !l.mim.Instances[id].Readable() {
		into.incomplete = true
		return false
	}
	into.blamed = into.blamed || l.blame.values[site{id, root}]
	field := l.mim.ShapeOf(id).Field(root)
	if field.Kind != express.Explicit {
		into.blamed = into.blamed || l.blame.users[id]
		c := l.evaluate(id, field)
		return (c.Faulty() || !isUnset(c)) && l.walk(steps[1:], c, into)
	}
	c := slots[field.Slot]
	if isUnset(c) && !c.Faulty() {
		into.merge(gaps{incomplete: field.Mandatory, unsetAt: c.Pos})
		return false
	}
	return l.walk(steps[1:], c, into)
}

func (l *lifter) elements(steps []mapping.Step, c population.Cell, into *found) bool {
	if c.Kind() != population.Aggregate {
		return false
	}
	elements, t := elementsAt(l.elementsOf(c), steps[0].Index), l.mim.Model.Types[c.Type()].Base
	return l.fanOut(&steps[0], c.Data, len(elements), into, func(i int, into *found) bool {
		if isUnset(elements[i]) && !elements[i].Faulty() && (!t.Optional || into.clause == nil) {
			into.incomplete = into.incomplete || !t.Optional
			return false
		}
		return l.walk(steps[1:], elements[i], into)
	})
}

// elementsAt returns the elements that a step's Index asks for.
func elementsAt(elements []population.Cell, index int) []population.Cell {
	if index == 0 {
		return elements
	}
	return elements[min(index-1, len(elements)):min(index, len(elements))]
}

func (l *lifter) users(steps []mapping.Step, id population.ID, into *found) bool {
	step := &steps[0]
	into.incomplete = into.incomplete || l.mim.UsersInDoubt(id, step.Role.Entity)
	into.blamed = into.blamed || l.blame.users[id]
	// Asking in the name of the attribute's owner spares a pass over the users.
	users := l.mim.UsersIn(id, schema.Role{Entity: step.Role.Attribute.Owner, Attribute: step.Role.Attribute})
	return l.fanOut(step, uint64(id), len(users), into, func(i int, into *found) bool {
		user := users[i]
		if i > 0 && user == users[i-1] || !l.mim.ShapeOf(user).Is(step.Role.Entity) || !l.holdsAt(user, step, id) {
			return false
		}
		into.blamed = into.blamed || l.blame.values[site{user, step.Role.Attribute}]
		return l.walk(steps[1:], l.referenceTo(user), into)
	})
}

// holdsAt reports whether a user has its reference to target where a step's index asks for it.
func (l *lifter) holdsAt(user population.ID, step *mapping.Step, target population.ID) bool {
	if step.Index == 0 {
		return true
	}
	c := l.unwrapped(l.mim.Slots(user)[l.mim.ShapeOf(user).Field(step.Role.Attribute).Slot])
	if c.Kind() != population.Aggregate || step.Index > c.Len() {
		return false
	}
	for _, mention := range l.mim.AppendMentions(nil, user, l.mim.Elements(c)[step.Index-1]) {
		if mention.Cell.SoundKind() == population.Reference && mention.Cell.Target() == target {
			return true
		}
	}
	return false
}

// holders are the instances that have one value in a role. number tells that value from the role's others.
type holders struct {
	number    uint64
	instances []population.ID
}

// holdersOf returns the instances that have a value equal to c, which is no instance, in a step's role.
func (l *lifter) holdersOf(step *mapping.Step, c population.Cell) holders {
	index := l.holders[step]
	if index == nil {
		index = map[valueKey]holders{}
		var enter func(id population.ID, held population.Cell, position int)
		enter = func(id population.ID, held population.Cell, position int) {
			if held.SoundKind() == population.Aggregate {
				for _, element := range elementsAt(l.mim.Elements(held), position) {
					enter(id, element, 0)
				}
			} else if !held.Faulty() {
				key := l.keyOf(held, false)
				same, known := index[key]
				if !known {
					same.number = uint64(len(index))
				}
				same.instances = append(same.instances, id)
				index[key] = same
			}
		}
		for _, id := range l.mim.Extent(step.Role.Entity) {
			if l.mim.Instances[id].Readable() {
				enter(id, l.mim.Slots(id)[l.mim.ShapeOf(id).Field(step.Role.Attribute).Slot], step.Index)
			}
		}
		l.holders[step] = index
	}
	return index[l.keyOf(c, false)]
}

// evaluate returns the value of a derived or inverse attribute, at the position of the instance.
func (l *lifter) evaluate(id population.ID, field *schema.Field) population.Cell {
	if l.machine == nil {
		l.machine = l.program.NewRun(l.mim).NewMachine(l.ctx)
	}
	key, pos := site{id, field.Root}, l.mim.Instances[id].Pos
	if c, known := l.aggregates[key]; known {
		return c
	}
	var store func(v eval.Value, faulty bool, cause *eval.Undecided, declared *schema.Type) population.Cell
	store = func(v eval.Value, faulty bool, cause *eval.Undecided, declared *schema.Type) population.Cell {
		if cause != nil {
			l.notEvaluated(field, cause.Reason)
		} else if v.Kind() == eval.Object {
			l.notEvaluated(field, "its value is a constructed entity, which is no instance")
		}
		if faulty || cause != nil || v.Kind() == eval.Object || v.IsAggregate() && !l.spend(v.Len()) {
			return population.NewCell(population.Absent, pos, 0).AsFaulty()
		}
		if !v.IsAggregate() {
			return l.cellOf(v, declared, pos)
		}
		if own := l.mim.Model.Types[v.Type()]; declared.Base.Element == nil && v.Type() != 0 {
			declared = own
		}
		var elements []population.Cell
		for i := range v.Len() {
			element, faulty, cause := l.machine.Element(v, i)
			if c := store(element, faulty, cause, mapping.Element(declared)); c.Faulty() || !isUnset(c) || declared.Base.Optional {
				elements = append(elements, c)
			}
		}
		c := population.AggregateCell(pos, len(l.mim.Cells)+len(l.computed), len(elements))
		c.SetType(declared.ID)
		l.computed = append(l.computed, elements...)
		return c
	}
	v, faulty, cause := l.machine.Attribute(eval.InstanceValue(id), field)
	c := store(v, faulty, cause, field.Type)
	if c.Kind() == population.Aggregate {
		l.aggregates[key] = c
	}
	return c
}

// elementsOf is Elements for an aggregate of the MIM, or one that evaluate has made.
func (l *lifter) elementsOf(c population.Cell) []population.Cell {
	if first := c.First() - len(l.mim.Cells); first >= 0 {
		return l.computed[first:][:c.Len()]
	}
	return l.mim.Elements(c)
}

func (l *lifter) cellOf(v eval.Value, declared *schema.Type, pos uint32) population.Cell {
	var c population.Cell
	switch v.Kind() {
	case eval.Indeterminate:
		return population.NewCell(population.Absent, pos, 0)
	case eval.Instance:
		return population.NewCell(population.Reference, pos, uint64(v.ID()))
	case eval.Integer:
		c = population.NewCell(population.Integer, pos, uint64(v.Int()))
	case eval.Real:
		c = population.RealCell(pos, v.Float())
	case eval.Truth:
		c = population.NewCell(population.Logical, pos, uint64(v.Logical()))
	case eval.Item:
		c = population.NewCell(population.Item, pos, uint64(v.ID()))
	case eval.Binary:
		c = l.arm.TextCell(population.Binary, pos, v.Text())
	default:
		c = l.arm.TextCell(population.String, pos, v.Text())
	}
	c.SetType(declared.ID)
	if declared.HoldsInstances() {
		c.SetType(v.Type())
	}
	return c
}

// notEvaluated reports that the instance being lifted lacks a value because a derived attribute has none.
func (l *lifter) notEvaluated(field *schema.Field, reason string) {
	finding := l.mim.Finding(diag.NotEvaluated, diag.NoInstance, l.mim.Instances[l.current].Pos,
		"the mapping of %s was not evaluated: %s gives nothing: %s", l.mim.Label(l.current), field.Attribute, reason)
	finding.Undecided = diag.Mapping
	l.arm.Findings = append(l.arm.Findings, finding)
}
