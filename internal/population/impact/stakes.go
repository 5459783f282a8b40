package impact

import (
	"slices"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// plan is a family's lists, bound to one shape.
type plan struct {
	root, excepted, dependent bool
	// referring holds the slots that may lead to other instances, and major those of them that are not minor.
	referring, major []int
}

func (j *Judge) newPlan(shape *schema.Shape) *plan {
	if shape == nil {
		return &plan{}
	}
	f, model := j.family, j.pop.Model
	p := &plan{excepted: model.IsAny(shape, f.except...), dependent: model.IsAny(shape, f.dependent...) && !model.IsAny(shape, f.standalone...)}
	p.root = !p.excepted && model.IsAny(shape, f.roots...)
	for slot, field := range shape.Slots {
		// A faulty value may refer to an instance whatever its type.
		if j.pop.Flawed || field.Type.MayRefer() {
			p.referring = append(p.referring, slot)
			if !j.isMinor(field) {
				p.major = append(p.major, slot)
			}
		}
	}
	return p
}

// findStakes visits each instance at most once for each stake.
func (j *Judge) findStakes() {
	pop := j.pop
	pop.IndexUses()
	j.stakes = make([]stake, len(pop.Instances))
	for _, shape := range pop.Shapes {
		j.plans = append(j.plans, j.newPlan(shape))
	}
	var back []schema.Role
	for _, s := range j.family.back {
		if entity := pop.Model.Entity(s.Entity); entity != nil && entity.Attribute(s.Attribute) != nil {
			back = append(back, schema.Role{Entity: entity, Attribute: entity.Attribute(s.Attribute).Root})
		}
	}
	w := &walk{Judge: j, stake: essential, back: make([][]schema.Role, len(pop.Shapes))}
	for i, shape := range pop.Shapes[1:] {
		w.back[i+1] = slices.DeleteFunc(slices.Clone(back), func(role schema.Role) bool { return !mayHold(role.Attribute.Type, shape) })
	}
	for _, id := range j.needed {
		w.from(id)
	}
	for id := range population.ID(len(pop.Instances)) {
		if j.plans[pop.Instances[id].Shape].root {
			w.from(id)
		}
	}
	// What a fault mentions may be used once that is mended.
	w.stake = used
	for id := range population.ID(len(pop.Instances)) {
		if !j.plans[pop.Instances[id].Shape].dependent || pop.UsersInDoubt(id, nil) {
			w.from(id)
		}
	}
	// What is essential may also lead on by its minor attributes, and to what is excepted.
	for _, id := range w.stopped {
		w.from(id)
	}
}

// mayHold errs towards true: it only spares the search for users.
func mayHold(t *schema.Type, shape *schema.Shape) bool {
	for t.Base.Element != nil {
		t = t.Base.Element
	}
	return t.Base.Kind != express.EntityType || shape.Types.Has(t.Base.ID)
}

// walk raises instances to one stake.
type walk struct {
	*Judge
	stake stake
	// back holds, by shape, the roles whose users are as essential as the instance.
	back  [][]schema.Role
	stack []population.ID
	// stopped holds the instances that essential ones refer to, and that are not essential for that.
	stopped []population.ID
}

func (w *walk) from(start population.ID) {
	w.reach(start)
	for len(w.stack) > 0 {
		id := w.stack[len(w.stack)-1]
		w.stack = w.stack[:len(w.stack)-1]
		shape, cells := w.pop.Instances[id].Shape, w.pop.Slots(id)
		if plan := w.plans[shape]; len(cells) > 0 {
			for _, slot := range plan.referring {
				w.follow(cells[slot], w.stake == essential && !slices.Contains(plan.major, slot))
			}
		}
		if w.stake == essential {
			for _, role := range w.back[shape] {
				for _, user := range w.pop.UsersIn(id, role) {
					w.reach(user)
				}
			}
		}
	}
}

func (w *walk) follow(c population.Cell, minor bool) {
	switch c.Kind() {
	case population.Reference:
		if minor {
			w.stopped = append(w.stopped, c.Target())
		} else {
			w.reach(c.Target())
		}
	case population.Typed:
		w.follow(*w.pop.Inner(c), minor)
	case population.Aggregate:
		for _, element := range w.pop.Elements(c) {
			w.follow(element, minor)
		}
	}
}

func (w *walk) reach(id population.ID) {
	switch {
	case w.stakes[id] >= w.stake:
	case w.stake == essential && w.plans[w.pop.Instances[id].Shape].excepted:
		w.stopped = append(w.stopped, id)
	default:
		w.stakes[id], w.stack = w.stake, append(w.stack, id)
	}
}
