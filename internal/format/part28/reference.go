package part28

import (
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// reference is a link that says which entity its target is of.
type reference struct {
	link            population.Cell
	claimed, wanted schema.TypeID
}

// link reads an element that has a ref or an href. Its name is "" if that is an attribute's.
func (r *reader) link(t *tag, name string, wanted *schema.Type) population.Cell {
	target := text{t.ref.text, t.ref.pos, decoded}
	if t.isHref {
		target.text = strings.TrimPrefix(target.text, "#")
	}
	start := t.ref.pos + 1
	if strings.HasPrefix(r.text[start:], target.text) {
		target.start = start
	}
	cell := r.textCell(population.Link, target)
	if t.isHref && strings.ContainsAny(target.text, "#/:") {
		r.deviations.Add(outsideMessage, cell.Pos)
		cell = population.NewCell(population.External, cell.Pos, 0)
	}
	entity := r.entityName(t, name)
	if entity.text != "" && entity.text != complexElement && entity.text != "Entity" {
		cell = r.claim(cell, entity, wanted)
	}
	if t.data != 0 || !r.isEmpty() {
		const message = "a reference has content of its own, which is not read"
		r.deviations.Add(message, uint32(t.pos))
		r.unkept(t.pos, message)
	}
	r.skip(false)
	return cell
}

func (r *reader) claim(link population.Cell, entity mark, wanted *schema.Type) population.Cell {
	switch m := r.meaningOf(entity.text); {
	case m.entities == nil && (m.wrapped == nil || !m.wrapped.HoldsInstances()):
		r.unknownEntity(entity)
		r.pop.MentionAll(r.owner, []population.Cell{link})
		return link.AsFaulty()
	case m.entities != nil && wanted != nil && link.Kind() == population.Link && m.entities[0] != wanted.Base.Entity:
		if len(r.references) == cap(r.references) {
			r.references = slices.Grow(r.references, len(r.references))
		}
		r.references = append(r.references, reference{link, m.entities[0].ID, wanted.Base.ID})
	}
	return link
}

// checkReferences leaves to the binder the targets that do not fit their attribute either.
func (r *reader) checkReferences() {
	for _, ref := range r.references {
		id, found := r.target(ref.link)
		if !found || r.pop.Instances[id].State&population.Ambiguous != 0 {
			continue
		}
		shape := r.pop.ShapeOf(id)
		if shape != nil && !shape.Types.Has(ref.claimed) && shape.Types.Has(ref.wanted) {
			r.deviations.Add("a reference names another entity than that of its target", ref.link.Pos)
		}
	}
}

func (r *reader) target(c population.Cell) (id population.ID, found bool) {
	id, found = r.pop.Target(c)
	return id, found && !c.Faulty()
}
