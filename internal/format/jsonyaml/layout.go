package jsonyaml

import (
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// typeNamed returns the type or entity that a node names, or nil.
func (b *builder) typeNamed(i index) *schema.Type {
	name := b.text(i)
	t, known := b.types[name]
	if !known {
		t = b.pop.Model.Type(name)
		b.types[name] = t
	}
	return t
}

// readType returns the layout that the value of $type names, or nil after a finding.
func (b *builder) readType(id population.ID, written index) *format.Layout {
	i := b.follow(written)
	if b.nodes[i].isName() {
		l := b.layouts[b.text(i)]
		if l != nil {
			return l
		}
		if entity := b.readEntity(id, written); entity != nil {
			l = b.layoutOf(i, entity)
			b.layouts[b.text(i)] = l
		}
		return l
	}
	if b.nodes[i].kind != list || b.nodes[i].link == i+1 {
		b.readEntity(id, written)
		return nil
	}
	var entities []*schema.Entity
	for part := range b.children(i) {
		entity := b.readEntity(id, part)
		if entity == nil || !b.enter(part, 0) {
			return nil
		}
		if slices.Contains(entities, entity) {
			b.report(diag.Syntax, id, b.place(part), "%s appears twice in this complex instance", entity.Name)
			return nil
		}
		entities = append(entities, entity)
	}
	return b.layoutOf(i, entities...)
}

func (b *builder) readEntity(id population.ID, i index) *schema.Entity {
	switch n := b.resolved(i); {
	case n.kind == broken:
		b.blame(id, i)
	case !n.isName():
		b.report(diag.UnknownEntity, id, b.place(i), "$type takes an entity's name or a list of one or more names, found %s", b.describe(i))
	case b.typeNamed(i) != nil && b.typeNamed(i).Entity != nil:
		return b.typeNamed(i).Entity
	default:
		finding := b.Unknown.Finding(b.pop, id, b.text(i), b.word(i))
		finding.Place = b.place(i)
		b.findings = append(b.findings, finding)
	}
	return nil
}

func (b *builder) layoutOf(at index, entities ...*schema.Entity) *format.Layout {
	l, err := b.Layout(entities...)
	if err != nil && b.err == nil {
		b.err = source.Errorf(b.place(at), "%v", err)
	}
	return l
}
