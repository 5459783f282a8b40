package eval

import (
	"slices"

	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/eval/plan"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// Projection is what some checks can tell apart in the instances of one shape.
type Projection struct {
	// sizes and grids hold slots. Of a grid, the sizes of the elements count too.
	sizes, grids []int
	walks        []*ancestorWalk
}

// ProjectionKey is the same for two instances only if a Projection cannot tell them apart. The zero key matches none.
type ProjectionKey struct {
	// high and low hold the parts. An array would keep the key out of registers.
	high, low uint64
	known     bool
}

const maxKeyParts = 4

func (k ProjectionKey) with(part uint32) ProjectionKey {
	return ProjectionKey{k.high<<32 | k.low>>32, k.low<<32 | uint64(part), k.known}
}

// Matches reports whether the checks of a Projection have the same outcome for both instances.
func (k ProjectionKey) Matches(other ProjectionKey) bool { return k.known && k == other }

// Hash spreads the keys.
func (k ProjectionKey) Hash() uint64 { return mix(k.high, k.low) }

// ExtendProjection extends a projection to an expression of SELF, or reports that it cannot.
func (p *Program) ExtendProjection(l *Projection, shape *schema.Shape, scope *schema.Scope, e *express.Expr) bool {
	return p.planner != nil && p.extend(l, shape, p.planner.ReadSetOfSelf(scope, e))
}

// ProjectionOfRearranged returns all that decides whether a derived aggregate fits its type, if it only rearranges stored
// lists whose elements fit. The type must demand nothing of an element's value.
func (p *Program) ProjectionOfRearranged(shape *schema.Shape, a *schema.Attribute) (l Projection, ok bool) {
	scope := a.Owner.Scope
	moved, others, ok := p.planner.Rearranged(scope, a.Syntax.Value)
	wanted, _ := a.Type.Innermost()
	if sorts := p.model.SortsOf(wanted); !ok || !plan.IsSequence(a.Type) || sorts != schema.Entities && sorts != schema.Numbers {
		return l, false
	}
	for _, arg := range moved {
		source, isOwn := scope.Lookup(arg.Text).(*schema.Attribute)
		if arg.Op != express.Name || !isOwn {
			return l, false
		}
		given, _ := shape.Field(source).Type.Innermost() // a subtype may widen it
		ok = ok && (given == wanted || p.model.TypesOf(given).Has(wanted.ID)) && p.extend(&l, shape, &plan.ReadSet{Grids: []schema.NameID{source.NameID}})
	}
	for _, e := range slices.Concat(others, plan.DynamicBounds(a.Type)) {
		// A bound is mostly a number that is derived from a size.
		if bound, isOwn := scope.Lookup(e.Text).(*schema.Attribute); isOwn && e.Op == express.Name && shape.Field(bound).Kind == express.Derived {
			derived := shape.Field(bound).Attribute
			ok = ok && p.model.SortsOf(derived.Type) == schema.Numbers && p.ExtendProjection(&l, shape, derived.Owner.Scope, derived.Syntax.Value)
		} else {
			ok = ok && p.ExtendProjection(&l, shape, scope, e)
		}
	}
	return l, ok
}

func (p *Program) extend(l *Projection, shape *schema.Shape, readSet *plan.ReadSet) bool {
	has := func(name schema.NameID) bool { return shape.FieldNamed(name) != nil }
	if readSet == nil || shape.HasNamesakes || slices.ContainsFunc(readSet.Values, has) {
		return false
	}
	wider := *l
	add := func(slots *[]int, names []schema.NameID) bool {
		for _, name := range names {
			switch field := shape.FieldNamed(name); {
			case field == nil:
			case !field.Direct || field.Type.Base.Element == nil:
				return false
			default:
				*slots = lists.AppendNew(*slots, field.Slot)
			}
		}
		return true
	}
	if !add(&wider.sizes, readSet.Sizes) || !add(&wider.grids, readSet.Grids) {
		return false
	}
	for _, walk := range readSet.Walks {
		wider.walks = lists.AppendNew(wider.walks, p.ancestorWalk(walk))
	}
	if len(wider.sizes)+len(wider.grids)+len(wider.walks) > maxKeyParts {
		return false
	}
	*l = wider
	return true
}

// gridSize numbers the sizes of a list of references or numbers, or of lists of those that are equally long. It is zero for any other value.
func (m *Machine) gridSize(c population.Cell) uint32 {
	const most = 1<<16 - 1
	if c.SoundKind() != population.Aggregate || c.Len() == 0 || c.Len() > most {
		return 0
	}
	rows, width := m.pop.Elements(c), 0
	if rows[0].SoundKind() == population.Aggregate {
		width = rows[0].Len()
	}
	isOther := func(c population.Cell) bool {
		return c.SoundKind() != population.Reference && c.SoundKind() != population.Real && c.SoundKind() != population.Integer
	}
	for _, row := range rows {
		if width == 0 && isOther(row) || width > 0 && (row.SoundKind() != population.Aggregate || row.Len() != width || width > most || slices.ContainsFunc(m.pop.Elements(row), isOther)) {
			return 0
		}
	}
	return uint32(width<<16 | len(rows))
}

// Project returns the key of an instance of the projection's shape.
func (m *Machine) Project(l *Projection, id population.ID) ProjectionKey {
	if m.hasFaults {
		return ProjectionKey{}
	}
	key, cells := ProjectionKey{known: true}, m.cells[m.instances[id].First:]
	for _, slot := range l.sizes {
		if cells[slot].SoundKind() != population.Aggregate {
			return ProjectionKey{}
		}
		key = key.with(uint32(cells[slot].Len()))
	}
	for _, slot := range l.grids {
		size := m.gridSize(cells[slot])
		if size == 0 {
			return ProjectionKey{}
		}
		key = key.with(size)
	}
	for _, spec := range l.walks {
		above := spec.table(m).lookUp(m, id)
		if above == onCycle {
			return ProjectionKey{}
		}
		key = key.with(uint32(above))
	}
	return key
}

// verdicts holds, by shape, the latest result of a query's condition.
type verdicts struct {
	query   *query
	byShape []verdict
}

type verdict struct {
	// projection is set with planned, unless the condition can tell any two instances apart.
	planned    bool
	projection *Projection
	key        ProjectionKey
	result     Logical
}

// memoisedByProjection evaluates a condition only for an element whose key is not that of the last of its shape.
func (q *query) memoisedByProjection(readSet *plan.ReadSet, condition cond) cond {
	return func(m *Machine) Logical {
		element := m.frame[q.slot]
		if element.Kind() != Instance || m.reads != nil {
			return condition(m)
		}
		if m.lastVerdicts.query != q {
			m.lastVerdicts = verdicts{q, make([]verdict, len(m.shapes))}
		}
		last := &m.lastVerdicts.byShape[m.instances[element.n].Shape]
		if !last.planned {
			last.planned, last.projection = true, &Projection{}
			if shape := m.Shape(element); shape == nil || !m.program.extend(last.projection, shape, readSet) {
				last.projection = nil
			}
		}
		if last.projection == nil {
			return condition(m)
		}
		key := m.Project(last.projection, element.ID())
		if key.Matches(last.key) {
			return last.result
		}
		result := condition(m)
		if m.taint == 0 {
			last.key, last.result = key, result
		}
		return result
	}
}
