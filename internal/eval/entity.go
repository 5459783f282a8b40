package eval

import (
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// object is a constructed entity value. Supertypes that no constructor supplied have indeterminate attributes.
type object struct {
	shape *schema.Shape
	slots []Value
	// only is set for a partial value: a group reference, or a constructor that stands alone.
	only *schema.Entity
}

func newObject(shape *schema.Shape) *object {
	const small = 3
	if len(shape.Slots) > small {
		return &object{shape: shape, slots: make([]Value, len(shape.Slots))}
	}
	both := &struct {
		object
		room [small]Value
	}{}
	both.shape, both.slots = shape, both.room[:len(shape.Slots)]
	return &both.object
}

// Shape returns the shape of an Instance or Object, and nil for any other value.
func (m *Machine) Shape(v Value) *schema.Shape {
	switch v.Kind() {
	case Instance:
		return m.shapes[m.instances[v.n].Shape]
	case Object:
		return v.object().shape
	}
	return nil
}

// read returns an attribute of an entity value. The field must be of the value's shape.
func (m *Machine) read(v Value, field *schema.Field) Value {
	if field.Direct {
		return m.stored(v, field.Slot)
	}
	if field.Kind == express.Inverse {
		return m.inverse(v, field.Attribute)
	}
	r := m.program.attributeRoutine(field.Attribute)
	frame := m.push(r.frameSize)
	frame[0] = v
	return m.call(r, frame)
}

func (m *Machine) stored(v Value, slot int) Value {
	if v.Kind() == Object {
		return v.object().slots[slot]
	}
	if m.reads != nil {
		m.noteRead(v.ID(), slot)
	}
	instance := &m.instances[v.n]
	if instance.State&population.Unreadable != 0 {
		return m.faulty(m.pop.CausesOf(v.ID()))
	}
	return m.load(&m.cells[int(instance.First)+slot])
}

// attributeRoutine compiles a derived attribute, or an explicit aggregate whose bounds depend on SELF.
func (p *Program) attributeRoutine(a *schema.Attribute) *routine {
	if r := &p.attributes[a.ID]; r.ready.Load() {
		return r
	}
	return p.attributes[a.ID].compiled(func(r *routine) {
		c := p.newCompiler(a.Owner.Scope, 1, "attribute "+a.String(), a.Place.Span)
		if a.Kind == express.Explicit {
			coerce := c.coercion(a.Type, asVariable)
			c.finish(r, func(m *Machine) Value {
				v := m.stored(m.frame[0], m.Shape(m.frame[0]).Field(a).Slot)
				if coerce == nil {
					return v
				}
				return coerce(m, v)
			})
			return
		}
		scope, value := p.effectiveDerivation(a)
		c = c.within(scope).planned(value)
		c.finish(r, c.coerced(value, a.Type, asAttribute))
		// A function of SELF alone memoises its own results.
		if c.plan.Costly && (value.Op != express.Call || len(value.Args) != 1 || value.Args[0].Op != express.Self) {
			r.memoID, r.memoArgs = uint32(len(p.algorithms))+a.ID+1, 1
		}
	})
}

func (m *Machine) inverse(v Value, a *schema.Attribute) Value {
	users := m.usersIn(v, a.For)
	if a.Type.Kind != express.BagType {
		users = m.pop.Distinct(users)
	}
	if a.Type.Element != nil {
		all := instancesValue(0, users).like(m.program.aggregateHeads[a.Type.ID])
		if a.Type.HasDynamicBounds() && v.Kind() == Instance {
			return all.withExtra(int32(v.ID() + 1))
		}
		return all
	}
	if len(users) == 1 {
		return InstanceValue(users[0])
	}
	if len(users) > 1 {
		return m.faulty(diag.CausesOf(diag.InverseCardinality)) // inverse-cardinality reports it, and the value is neither missing nor any one of them
	}
	return Value{}
}

// toObject copies an entity value, so that it can be changed or combined.
func (m *Machine) toObject(v Value) *object {
	o := newObject(m.Shape(v))
	m.spend(len(o.slots))
	m.copySlots(o, v, o.shape.Slots)
	return o
}

func (m *Machine) copySlots(into *object, from Value, fields []*schema.Field) {
	for _, field := range fields {
		if field.Kind != express.Explicit {
			continue
		}
		if value := m.stored(from, field.Slot); value.exists() {
			into.slots[into.shape.Field(field.Attribute).Slot] = value
		}
	}
}

// combined returns the shape of a || b. The pairs are few, so the last one is tried first.
func (m *Machine) combined(a, b *schema.Shape) *schema.Shape {
	if a == nil {
		return b
	}
	pair := [2]*schema.Shape{a, b}
	if pair == m.lastPair {
		return m.lastUnion
	}
	shape := m.unions[pair]
	if shape == nil {
		shape = m.program.model.Shape(slices.Concat(a.Leaves, b.Leaves)...)
		m.unions[pair] = shape
	}
	m.lastPair, m.lastUnion = pair, shape
	return shape
}

// partial is one operand of ||: a constructor, a group reference or any entity value.
type partial struct {
	shape *schema.Shape
	// attributes and arguments are set for a constructor.
	attributes []*schema.Attribute
	arguments  []expr
	// value is set otherwise, and group too if only that entity's attributes are taken.
	value expr
	group *schema.Entity
}

func (c compiler) partials(e *express.Expr) []partial {
	if e.Op == express.Combine {
		return append(c.partials(e.Args[0]), c.partials(e.Args[1])...)
	}
	if e.Op == express.Group {
		group := c.scope.LookupEntity(e.Text)
		return []partial{{shape: c.model.Shape(group), value: c.expr(e), group: group}}
	}
	t, isType := c.scope.LookupCallee(e.Text).(*schema.Type)
	if e.Op != express.Call || !isType || schema.IsBuiltin(e.Text) || c.scope.IllTyped(e) != "" {
		return []partial{{value: c.expr(e)}}
	}
	p := partial{shape: c.model.Shape(t.Entity), attributes: t.Entity.Constructed(len(e.Args))}
	for i, arg := range e.Args {
		p.arguments = append(p.arguments, c.coerced(arg, p.attributes[i].Type, asVariable))
	}
	return []partial{p}
}

// construct compiles a constructor, or a chain of || that builds one object from them all.
func (c compiler) construct(e *express.Expr) expr {
	parts := c.partials(e)
	var (
		known    []*schema.Entity
		operands []int
	)
	for _, p := range parts {
		if p.shape != nil {
			known = append(known, p.shape.Leaves...)
		}
		operands = append(operands, c.newSlot())
	}
	var only *schema.Entity
	if e.Op == express.Call && len(e.Args) == len(known[0].Explicit) {
		only = known[0]
	}
	var knownShape *schema.Shape
	if len(known) > 0 {
		knownShape = c.model.Shape(known...)
	}
	return func(m *Machine) Value {
		shape := knownShape
		for i := range parts {
			if p := &parts[i]; p.value != nil {
				operand := p.value(m)
				if !operand.isEntity() {
					return Value{}
				}
				m.frame[operands[i]] = operand
				if p.group == nil {
					shape = m.combined(shape, m.Shape(operand))
				}
			}
		}
		m.spend(len(shape.Slots))
		o := newObject(shape)
		o.only = only
		for i := range parts {
			m.fill(o, &parts[i], m.frame[operands[i]])
		}
		return objectValue(o)
	}
}

func (m *Machine) fill(o *object, p *partial, operand Value) {
	for i, argument := range p.arguments {
		o.slots[o.shape.Field(p.attributes[i]).Slot] = argument(m)
	}
	if p.value == nil {
		return
	}
	fields := m.Shape(operand).Slots
	if p.group != nil {
		fields = slices.DeleteFunc(slices.Clone(fields), func(f *schema.Field) bool { return f.Root.Owner != p.group })
	}
	m.copySlots(o, operand, fields)
}
