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
	// sizes holds slots.
	sizes []int
	walks []*ancestorWalk
}

// ProjectionKey is the same for two instances only if a Projection cannot tell them apart. The zero key matches none.
type ProjectionKey struct {
	parts [4]uint32
	known bool
}

// Matches reports whether the checks of a Projection have the same outcome for both instances.
func (k ProjectionKey) Matches(other ProjectionKey) bool { return k.known && k == other }

// ExtendProjection extends a projection to an expression of SELF, or reports that it cannot.
func (p *Program) ExtendProjection(l *Projection, shape *schema.Shape, scope *schema.Scope, e *express.Expr) bool {
	return p.planner != nil && p.extend(l, shape, p.planner.ReadSetOfSelf(scope, e))
}

func (p *Program) extend(l *Projection, shape *schema.Shape, readSet *plan.ReadSet) bool {
	has := func(name schema.NameID) bool { return shape.FieldNamed(name) != nil }
	if readSet == nil || shape.HasNamesakes || slices.ContainsFunc(readSet.Values, has) {
		return false
	}
	wider := *l
	for _, name := range readSet.Sizes {
		switch field := shape.FieldNamed(name); {
		case field == nil || slices.Contains(wider.sizes, field.Slot):
		case !field.Direct || field.Type.Base.Element == nil:
			return false
		default:
			wider.sizes = append(wider.sizes, field.Slot)
		}
	}
	for _, walk := range readSet.Walks {
		wider.walks = lists.AppendNew(wider.walks, p.ancestorWalk(walk))
	}
	if len(wider.sizes)+len(wider.walks) > len(ProjectionKey{}.parts) {
		return false
	}
	*l = wider
	return true
}

// Project returns the key of an instance of the projection's shape.
func (m *Machine) Project(l *Projection, id population.ID) ProjectionKey {
	if m.hasFaults {
		return ProjectionKey{}
	}
	key, cells := ProjectionKey{known: true}, m.cells[m.instances[id].First:]
	for i, slot := range l.sizes {
		if cells[slot].SoundKind() != population.Aggregate {
			return ProjectionKey{}
		}
		key.parts[i] = uint32(cells[slot].Len())
	}
	for i, spec := range l.walks {
		above := spec.table(m).lookUp(m, id)
		if above == onCycle {
			return ProjectionKey{}
		}
		key.parts[len(l.sizes)+i] = uint32(above)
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
