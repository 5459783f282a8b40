package eval

import (
	_ "embed"
	"sync"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// native stands in for a function whose whole body is that of a known pattern. As written,
// these walk every path of a graph, which takes exponential time.
type native struct {
	// call returns the function's result, or false to have the body run after all.
	call func(m *Machine, args []Value) (Value, bool)
	// candidates, for a test of two arguments, returns every second one that could pass with this
	// first, or an indeterminate value if it cannot tell.
	candidates func(m *Machine, first Value) Value
}

//go:embed patterns.exp
var patternText string

// patternNames maps the normal form of each pattern to its name.
var patternNames = sync.OnceValue(func() map[string]string {
	parsed, err := express.Parse(source.NewFile("patterns.exp", patternText))
	if err != nil {
		panic(err)
	}
	model, _ := schema.Compile(parsed, nil) // it imports nothing, so there is no look-up to fail
	names := map[string]string{}
	for _, a := range model.Algorithms {
		names[normalise(a).text.String()] = a.Key
	}
	return names
})

func (p *Program) nativeOf(a *schema.Algorithm) native {
	return p.natives.Get(a, func() native {
		if p.followsErrata && a.Erratum() != nil {
			return native{}
		}
		form := normalise(a)
		switch holes := form.strings; patternNames()[form.text.String()] {
		case "distinct":
			return native{call: distinct}
		case "users_above":
			return native{call: p.climbSpec("", holes...).usersAbove}
		case "holders_above":
			if holes[0] == holes[3] {
				return native{call: p.climbSpec(holes[0], holes[1], holes[2]).holdersAbove}
			}
		case "held_in":
			if a := form.attributes[0]; a != nil && a.Kind == express.Inverse && a.Type.Element != nil {
				test := heldIn{spec: p.climbSpec(holes[0], holes[1]), holders: a}
				return native{call: test.call, candidates: test.candidates}
			}
		}
		return native{}
	})
}

func (p *Program) climbSpec(role string, types ...string) *climbSpec {
	spec := &climbSpec{}
	spec.role, _ = p.model.ResolveRole(role)
	for _, name := range types {
		spec.through = append(spec.through, schema.TypeID(resolveTypeName(p.model, name)))
	}
	return spec
}

func distinct(m *Machine, args []Value) (Value, bool) {
	if args[0].Kind() != instanceAggregate {
		return Value{}, false
	}
	m.spend(args[0].Len())
	return m.asSet(args[0]).withType(0), true
}

func (s *climbSpec) usersAbove(m *Machine, args []Value) (Value, bool) {
	if args[0].Kind() != Instance || !args[1].IsAggregate() || args[1].Len() > 0 {
		return Value{}, false
	}
	return instancesValue(set, s.walk(m, args[0].ID())), true
}

func (s *climbSpec) holdersAbove(m *Machine, args []Value) (Value, bool) {
	if args[0].Kind() != Instance {
		return Value{}, false
	}
	reached := s.holders(m, args[0].ID())
	m.taint |= reached.taint
	return instancesValue(set, reached.ids), true
}

type heldIn struct {
	spec    *climbSpec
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
	field := m.shapeOf(args[1]).Field(h.holders)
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

// candidates reads the inverse attribute forwards, from each holder to its group.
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
