package lift

import (
	"slices"

	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/mapping"
	"github.com/steplint/steplint/internal/population"
)

// shapeMappings is what the instances of one MIM shape can stand for.
type shapeMappings struct {
	candidates []*mapping.Entity
	// readings is keyed by a byte for each candidate that says whether it selects the instance.
	readings map[string]*reading
}

// reading is the ARM instances that one MIM instance stands for.
type reading struct {
	shapes []population.ShapeID
	// conflict, if set, are entities that all select the instance but exclude each other.
	conflict *schema.Shape
}

func (l *lifter) mappingsFor(shape *schema.Shape) *shapeMappings {
	c := &shapeMappings{readings: map[string]*reading{}}
	for _, e := range l.mapping.Entities {
		if slices.ContainsFunc(e.Selections, func(s mapping.Selection) bool {
			return slices.ContainsFunc(s.Types, func(t *schema.Type) bool { return mapping.Admits(t, shape.Types) })
		}) {
			c.candidates = append(c.candidates, e)
		}
	}
	return c
}

// makeInstances gives the ARM its instances, without values.
func (l *lifter) makeInstances() {
	choices := make([]*shapeMappings, len(l.mim.Shapes))
	l.first = make([]population.ID, len(l.mim.Instances)+1)
	l.arm.Instances = make([]population.Instance, 0, len(l.mim.Instances))
	var selected []byte
	for i, instance := range l.mim.Instances {
		id := population.ID(i)
		if instance.Shape != 0 && instance.State&population.Elsewhere == 0 && l.spend(1) {
			if choices[instance.Shape] == nil {
				choices[instance.Shape] = l.mappingsFor(l.mim.ShapeOf(id))
			}
			selected = l.makeInstance(id, choices[instance.Shape], selected[:0])
		}
		l.first[id+1] = population.ID(len(l.arm.Instances))
	}
}

// makeInstance returns its scratch space, selected.
func (l *lifter) makeInstance(id population.ID, c *shapeMappings, selected []byte) []byte {
	var doubtful []*schema.Entity
	l.current, l.trail = id, l.trail[:0]
	for _, e := range c.candidates {
		var unsure gaps
		selected = append(selected, 0)
		if l.selects(e, l.referenceTo(id), &unsure) {
			selected[len(selected)-1] = 1
		}
		if unsure.incomplete {
			doubtful = append(doubtful, e.ARM)
		}
	}
	l.commit(l.trail)
	r := c.readings[string(selected)]
	if r == nil {
		r = l.readingOf(c.candidates, selected, l.mim.ShapeOf(id))
		c.readings[string(selected)] = r
	}
	isOpen := func(e *schema.Entity) bool {
		return !slices.ContainsFunc(r.shapes, func(shape population.ShapeID) bool { return l.arm.Shapes[shape].Is(e) })
	}
	switch {
	case slices.ContainsFunc(doubtful, isOpen) || l.blame.entities[id] && len(c.candidates) > 0:
		l.addInstance(id, 0) // the MIM has the finding
		for i, e := range c.candidates {
			if selected[i] != 0 || slices.Contains(doubtful, e.ARM) {
				l.doubtExtent(e.ARM)
			}
		}
	case r.conflict != nil:
		l.doubtExtent(r.conflict.Leaves...)
		l.reportConflict(l.addInstance(id, 0), r.conflict)
	default:
		for _, shape := range r.shapes {
			l.addInstance(id, shape)
		}
	}
	return selected
}

// readingOf joins the selected entities that share a supertype into one instance, in which the
// most specific ones win. Unrelated entities are instances of their own.
func (l *lifter) readingOf(candidates []*mapping.Entity, selected []byte, mim *schema.Shape) *reading {
	var groups [][]*schema.Entity
	for i, e := range candidates {
		if selected[i] == 0 {
			continue
		}
		joined := []*schema.Entity{e.ARM}
		groups = slices.DeleteFunc(groups, func(group []*schema.Entity) bool {
			related := slices.ContainsFunc(group, func(other *schema.Entity) bool { return mapping.Related(other, e.ARM) })
			if related {
				joined = append(joined, group...)
			}
			return related
		})
		groups = append(groups, joined)
	}
	r := &reading{}
	for _, group := range groups {
		shape := l.mapping.ARM.Shape(group...)
		// A complex MIM instance says itself that it is both, so there the ARM's constraint is the judge.
		if len(shape.Leaves) > 1 && len(mim.Leaves) == 1 && isForbidden(shape) {
			return &reading{conflict: shape}
		}
		id, err := l.arm.AddShape(shape)
		if err != nil {
			l.err = err
			return &reading{}
		}
		r.shapes = append(r.shapes, id)
	}
	return r
}

func isForbidden(shape *schema.Shape) bool {
	return slices.ContainsFunc(shape.Entities, func(e *schema.Entity) bool {
		return slices.ContainsFunc(e.Constraints, func(c *schema.Constraint) bool { return c.Violation(shape.Types) != "" })
	})
}

// addInstance adds one that is unreadable if shape is zero.
func (l *lifter) addInstance(origin population.ID, shape population.ShapeID) population.ID {
	from := &l.mim.Instances[origin]
	instance := population.Instance{
		Pos: from.Pos, Shape: shape,
		State: from.State & (population.Unreadable | population.Inline | population.Ambiguous),
	}
	if shape == 0 {
		instance.State |= population.Unreadable
	}
	l.arm.Instances, l.view.Origin = append(l.arm.Instances, instance), append(l.view.Origin, origin)
	if l.mim.Names != nil {
		l.arm.Names = append(l.arm.Names, l.mim.Names[origin])
	}
	return population.ID(len(l.arm.Instances) - 1)
}

func (l *lifter) reportConflict(id population.ID, conflict *schema.Shape) {
	types := lists.Map(conflict.Leaves, func(leaf *schema.Entity) *schema.Type { return leaf.Type })
	finding := l.arm.Finding(diag.Mapping, id, l.arm.Instances[id].Pos, "%s fits the mappings of entities that exclude each other (%s)",
		l.mim.Label(l.view.Origin[id]), schema.ListNames(types, maxCandidates))
	for _, t := range types {
		finding = finding.WithNote(t.Place, "it could be "+t.Name)
	}
	l.arm.Findings = append(l.arm.Findings, finding)
}
