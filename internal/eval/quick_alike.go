package eval

import (
	"slices"

	"github.com/steplint/steplint/internal/eval/plan"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// Likeness is what some checks can tell apart in the instances of one shape.
type Likeness struct {
	// sizes holds slots.
	sizes []int
	walks []*climbSpec
}

// Look is the same for two instances only if they are alike. The zero Look is like no other.
type Look struct {
	facets [4]uint32
	known  bool
}

// Resembles reports whether the checks of a Likeness have the same outcome for both instances.
func (l Look) Resembles(other Look) bool { return l.known && l == other }

// Covers extends a likeness to an expression of SELF, or reports that it cannot.
func (p *Program) Covers(l *Likeness, shape *schema.Shape, scope *schema.Scope, e *express.Expr) bool {
	return p.extend(l, shape, p.planner.FacetsOfSelf(scope, e))
}

func (p *Program) extend(l *Likeness, shape *schema.Shape, facets *plan.Facets) bool {
	has := func(name schema.NameID) bool { return shape.FieldNamed(name) != nil }
	if facets == nil || shape.HasNamesakes || slices.ContainsFunc(facets.Values, has) {
		return false
	}
	wider := *l
	for _, name := range facets.Sizes {
		switch field := shape.FieldNamed(name); {
		case field == nil || slices.Contains(wider.sizes, field.Slot):
		case !field.Direct || field.Type.Base.Element == nil:
			return false
		default:
			wider.sizes = append(wider.sizes, field.Slot)
		}
	}
	for _, walk := range facets.Walks {
		if spec := p.climbSpec(walk); !slices.Contains(wider.walks, spec) {
			wider.walks = append(wider.walks, spec)
		}
	}
	if len(wider.sizes)+len(wider.walks) > len(Look{}.facets) {
		return false
	}
	*l = wider
	return true
}

// Look returns how an instance of the likeness's shape looks.
func (m *Machine) Look(l *Likeness, id population.ID) Look {
	if m.flawed {
		return Look{}
	}
	look, cells := Look{known: true}, m.cells[m.instances[id].First:]
	for i, slot := range l.sizes {
		if cells[slot].SoundKind() != population.Aggregate {
			return Look{}
		}
		look.facets[i] = uint32(cells[slot].Len())
	}
	for i, spec := range l.walks {
		above := spec.table(m).entry(m, id)
		if above == onCycle {
			return Look{}
		}
		look.facets[len(l.sizes)+i] = uint32(above)
	}
	return look
}

// verdicts holds, by shape, the latest result of a query's condition.
type verdicts struct {
	query   *query
	byShape []verdict
}

type verdict struct {
	// likeness is set with planned, unless the condition can tell any two instances apart.
	planned  bool
	likeness *Likeness
	look     Look
	result   Logical
}

// onceForAlike evaluates a condition only for an element that is unlike the last of its shape.
func (q *query) onceForAlike(facets *plan.Facets, condition cond) cond {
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
			last.planned, last.likeness = true, &Likeness{}
			if shape := m.shapeOf(element); shape == nil || !m.program.extend(last.likeness, shape, facets) {
				last.likeness = nil
			}
		}
		if last.likeness == nil {
			return condition(m)
		}
		look := m.Look(last.likeness, element.ID())
		if look.Resembles(last.look) {
			return last.result
		}
		result := condition(m)
		if m.taint == 0 {
			last.look, last.result = look, result
		}
		return result
	}
}
