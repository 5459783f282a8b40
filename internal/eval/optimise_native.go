package eval

import (
	"fmt"

	"github.com/steplint/steplint/internal/eval/plan"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// native returns a function's result, or false to have its body run after all.
type native func(m *Machine, args []Value) (Value, bool)

// nativeOf returns nil for a function that has no plan.Walk.
func (p *Program) nativeOf(walk *plan.Walk) native {
	if walk == nil {
		return nil
	}
	switch walk.Kind {
	case plan.UsersAbove:
		return p.ancestorWalk(walk).usersAbove
	case plan.HoldersAbove:
		return p.ancestorWalk(walk).holdersAbove
	case plan.HeldIn:
		return p.heldIn(walk).call
	}
	return distinct
}

// ancestorWalk gives equal walks one spec, and so one table.
func (p *Program) ancestorWalk(walk *plan.Walk) *ancestorWalk {
	return p.ancestorWalks.Get(fmt.Sprint(walk.Role, walk.Through), func() *ancestorWalk {
		spec := &ancestorWalk{}
		spec.role, _ = p.model.ResolveRole(walk.Role)
		for _, name := range walk.Through {
			spec.through = append(spec.through, schema.TypeID(resolveTypeName(p.model, name)))
		}
		return spec
	})
}

func (p *Program) heldIn(walk *plan.Walk) heldIn { return heldIn{p.ancestorWalk(walk), walk.Holders} }

func distinct(m *Machine, args []Value) (Value, bool) {
	if args[0].Kind() != instanceAggregate {
		return Value{}, false
	}
	m.spend(min(args[0].Len(), largeLength))
	return m.asSet(args[0]).withType(0), true
}

func (s *ancestorWalk) usersAbove(m *Machine, args []Value) (Value, bool) {
	if args[0].Kind() != Instance || !args[1].IsAggregate() || args[1].Len() > 0 {
		return Value{}, false
	}
	return instancesValue(set, s.walk(m, args[0].ID())), true
}

func (s *ancestorWalk) holdersAbove(m *Machine, args []Value) (Value, bool) {
	if args[0].Kind() != Instance {
		return Value{}, false
	}
	reached := s.holders(m, args[0].ID())
	m.taint |= reached.taint
	return instancesValue(set, reached.ids), true
}

type heldIn struct {
	spec    *ancestorWalk
	holders *schema.Attribute
}

// sound returns the holders above an instance, unless the body would treat it differently: it
// recurses without end on a cycle, and stops early, before it meets a fault.
func (h heldIn) sound(m *Machine, start Value) ([]population.ID, bool) {
	if start.Kind() != Instance {
		return nil, false
	}
	reached := h.spec.holders(m, start.ID())
	return reached.ids, !reached.cyclic && reached.taint == 0
}

func (h heldIn) call(m *Machine, args []Value) (Value, bool) {
	holders, ok := h.sound(m, args[0])
	if !ok || args[1].Kind() != Instance {
		return Value{}, false
	}
	field := m.Shape(args[1]).Field(h.holders)
	if field == nil || field.Attribute != h.holders || m.pop.UsersInDoubt(args[1].ID(), nil) {
		return Value{}, false
	}
	members := m.read(args[1], field)
	m.spend(len(holders))
	for _, holder := range holders {
		if m.find(members, InstanceValue(holder)) >= 0 {
			return logicalValue(True), true
		}
	}
	return logicalValue(False), true
}

// candidates returns every group that could pass with a start, or ? if it cannot tell. It reads
// the inverse attribute forwards, from each holder to its group.
func (h heldIn) candidates(m *Machine, start Value) Value {
	holders, ok := h.sound(m, start)
	if !ok {
		return Value{}
	}
	// Neighbouring instances nearly always share their holders.
	from := instancesValue(set, holders).identity()
	if last := &m.lastGroups; last.holders == from && last.attribute == h.holders {
		return last.groups
	}
	mark := len(m.ids)
	for _, holder := range holders {
		field := m.pop.ShapeOf(holder).Field(h.holders.For.Attribute)
		if field == nil || !field.Direct {
			continue
		}
		switch group := m.stored(InstanceValue(holder), field.Slot); {
		case group.Kind() == Instance:
			m.ids = append(m.ids, group.ID())
		case group.exists():
			m.ids = m.ids[:mark]
			return Value{}
		}
	}
	groups := instancesValue(bag, m.takeIDs(mark))
	if m.taint == 0 {
		m.lastGroups = groupsOf{holders: from, attribute: h.holders, groups: groups}
	}
	return groups
}

type groupsOf struct {
	holders   identity
	attribute *schema.Attribute
	groups    Value
}
