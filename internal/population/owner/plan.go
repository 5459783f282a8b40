package owner

import (
	"slices"

	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population/step"
)

// plan is the path of one shape, with only the steps that its schema has.
type plan struct {
	choices [][]move
	title   *title
}

// move is a resolved step.
type move struct {
	back bool
	// user and via narrow a move back; either may be nil.
	user *schema.Entity
	via  *schema.Attribute
	// forward is read from the instance, or after a move back from its user.
	forward *schema.Attribute
}

func (f *Family) suits(model *schema.Model) bool {
	return model.HasEntities(f.requires...)
}

// plan takes the first path that is for the shape, which is nil if the entity is not known.
func (f *Family) plan(model *schema.Model, shape *schema.Shape) *plan {
	is := func(name string) bool {
		entity := model.Entity(name)
		return shape != nil && entity != nil && shape.Is(entity)
	}
	at := slices.IndexFunc(f.paths, func(p path) bool { return len(p.from) == 0 || slices.ContainsFunc(p.from, is) })
	if at < 0 {
		return &plan{}
	}
	made := &plan{title: f.paths[at].title}
	for _, steps := range f.paths[at].choices {
		var moves []move
		for _, s := range steps {
			if m, exists := resolve(s, model); exists && (s.Back || is(s.Entity)) {
				moves = append(moves, m)
			}
		}
		if len(moves) > 0 {
			made.choices = append(made.choices, moves)
		}
	}
	return made
}

// resolve is false for a step that this edition lacks.
func resolve(s step.Step, model *schema.Model) (move, bool) {
	entity := model.Entity(s.Entity)
	if entity == nil {
		return move{back: true}, s.Entity == step.Any
	}
	attribute := entity.Attribute(s.Attribute)
	if !s.Back {
		return move{forward: attribute}, attribute != nil
	}
	m := move{back: true, user: entity, via: attribute, forward: entity.Attribute(s.Onward)}
	return m, (m.via != nil || s.Attribute == "") && (m.forward != nil || s.Onward == "")
}
