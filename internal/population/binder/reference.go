package binder

import (
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

func (b *binder) isReference(c population.Cell) bool {
	return c.Kind() == population.Number || c.Kind() == population.Reference || c.Kind() == population.Link
}

// isText reports whether the cell is text whose meaning depends on the attribute's type.
func (b *binder) isText(c population.Cell) bool {
	return b.Textual && (c.Kind() == population.String || c.Kind() == population.Plain)
}

func (b *binder) onlyInstances(t *schema.Type) bool {
	only, known := b.instanceSelects[t]
	if !known {
		only = t.HoldsOnlyInstances()
		b.instanceSelects[t] = only
	}
	return only
}

func (b *binder) bindEntity(c *population.Cell, t *schema.Type) {
	if !b.isReference(*c) && !b.isText(*c) {
		b.mismatch(c, t)
	} else if b.resolve(c, t) && t.Base.Kind == express.EntityType && !b.isOf(c.Target(), t) {
		b.mismatch(c, t)
	}
}

func (b *binder) isOf(id population.ID, t *schema.Type) bool {
	shape := b.pop.ShapeOf(id)
	return shape != nil && shape.Types.Has(t.Base.ID)
}

func (b *binder) target(c population.Cell) (population.ID, bool) {
	if b.isReference(c) {
		return b.pop.Target(c)
	}
	id, found := b.pop.ByName[b.pop.TextOf(c)]
	return id, found
}

// resolve turns the cell into a Reference and reports whether its target's type can be checked.
func (b *binder) resolve(c *population.Cell, wanted *schema.Type) bool {
	id, found := b.target(*c)
	if !found {
		b.dangling(c, wanted)
		return false
	}
	*c = population.NewCell(population.Reference, c.Pos, uint64(id))
	switch target := &b.pop.Instances[id]; {
	case target.State&population.Elsewhere != 0:
		c.SetKind(population.External)
	case target.State&population.UserDefined != 0:
		return true
	case target.Shape == 0 || target.State&population.Ambiguous != 0:
		b.discard(c) // the target has the finding
	default:
		return true
	}
	return false
}

func (b *binder) dangling(c *population.Cell, wanted *schema.Type) {
	var name string
	if c.Kind() == population.Number {
		name = "#" + strconv.FormatUint(c.Data, 10)
	} else {
		name = b.pop.TextOf(*c)
	}
	switch {
	case b.pop.Obscured(name):
		b.discard(c)
	case c.Kind() == population.Number:
		b.reject(diag.DanglingReference, c, "%s refers to %s, which is not in the file", b.attribute.Name, name)
	default:
		b.reject(diag.DanglingReference, c, "%s refers to %s, but no instance has that name%s", b.attribute.Name, source.Quote(name), b.dateHint(*c))
		// XML spells #12 as _12, and a number that is near another says nothing of what was meant.
		if digits, isMarked := strings.CutPrefix(name, "_"); !isMarked || strings.Trim(digits, "0123456789") != "" {
			b.danglingNames[b.pop.Place(c.Pos)] = danglingName{name, wanted}
		}
	}
}
