package part28

import (
	"maps"
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// sharing holds the values that have an id, like instances, and the wrappers that refer to them.
type sharing struct {
	shared map[string]*sharedValue
	// claimed holds the type that such a wrapper names, by the position of its link.
	claimed map[uint32]*schema.Type
	// copied counts the cells that references have been replaced with.
	copied int
}

type sharedValue struct {
	cell  population.Cell
	named *schema.Type
	pos   int
	// unused is set for one that stands among the instances, until something refers to it.
	unused bool
}

func (r *reader) share(t *tag, named *schema.Type, value population.Cell, standsAlone bool) {
	if first := r.shared[t.id.text]; first != nil {
		r.duplicate(t.id.text, first.pos, t.pos)
		first.cell = faulty(first.pos)
		return
	}
	if r.shared == nil {
		r.shared = map[string]*sharedValue{}
	}
	r.shared[t.id.text] = &sharedValue{value, named, t.pos, standsAlone}
}

func (r *reader) duplicate(name string, first, again int) {
	finding := r.report(diag.DuplicateID, again, "%s is already the id of another element", source.Clip(name, 80))
	*finding = finding.WithNote(r.place(first), "first used here")
}

// useShared reads a wrapper that has a ref. Its link stands for the value until all are known.
func (r *reader) useShared(t *tag, named *schema.Type) population.Cell {
	link := r.link(&tag{pos: t.pos, ref: t.ref, isHref: t.isHref, data: t.data}, "", nil)
	if r.claimed == nil {
		r.claimed = map[uint32]*schema.Type{}
	}
	r.claimed[link.Pos] = named
	return link
}

// copySharedValues replaces each link to a value with a copy of it, since binding changes cells in place.
func (r *reader) copySharedValues() {
	if r.shared == nil && r.claimed == nil {
		return
	}
	for r.owner = range population.ID(len(r.pop.Instances)) {
		for slot := range r.pop.Slots(r.owner) {
			r.attribute = r.pop.ShapeOf(r.owner).Slots[slot].Name
			r.resolveShared(int(r.pop.Instances[r.owner].First)+slot, 0)
		}
	}
	r.owner, r.attribute = diag.NoInstance, ""
	for _, name := range slices.Sorted(maps.Keys(r.shared)) {
		if id, taken := r.pop.ByName[name]; taken {
			instance := int(r.pop.Instances[id].Pos)
			r.duplicate(name, min(instance, r.shared[name].pos), max(instance, r.shared[name].pos))
		} else if r.shared[name].unused {
			r.unkept(r.shared[name].pos, "nothing refers to this value")
		}
	}
}

// resolveShared works on the cell at an index, and on all that it holds.
func (r *reader) resolveShared(at, depth int) {
	if c := r.pop.Cells[at]; c.SoundKind() == population.Link && r.err == nil {
		value := r.sharedFor(c, depth)
		r.pop.Cells[at] = value
	}
	first, count := contents(r.pop.Cells[at])
	for i := range count {
		r.resolveShared(first+i, depth+1)
	}
	if c := r.pop.Cells[at]; c.Kind() == population.Typed && r.pop.Cells[first].Faulty() {
		r.pop.Cells[at] = c.AsFaulty()
	}
}

func contents(c population.Cell) (first, count int) {
	switch c.Kind() {
	case population.Aggregate:
		return c.First(), c.Len()
	case population.Typed:
		return int(c.Data), 1
	}
	return 0, 0
}

func (r *reader) sharedFor(link population.Cell, depth int) population.Cell {
	name, pos := r.pop.TextOf(link), int(link.Pos)
	value, claimed := r.shared[name], r.claimed[link.Pos]
	_, isInstance := r.pop.ByName[name]
	switch {
	case claimed == nil && (value == nil || isInstance):
		return link
	case value == nil && r.pop.Obscured(name):
	case value == nil:
		r.report(diag.DanglingReference, pos, "%s refers to %s, but no value has that id", r.attribute, source.Quote(name))
	case claimed != nil && claimed != value.named:
		r.report(diag.TypeMismatch, pos, "%s refers to a value of type %s, but %s is of type %s", r.attribute, claimed, source.Quote(name), value.named)
	case depth > format.MaxNesting || r.copied > len(r.text):
		r.err = source.Errorf(r.place(pos), "expansion limit passed: values that are used by ref may stand for one value to each byte of the file, %d levels deep", format.MaxNesting)
	case claimed == nil && value.named.Name != "":
		value.unused = false
		return r.typed(pos, value.named.ID, r.copyOf(value.cell))
	default:
		value.unused = false
		return r.copyOf(value.cell)
	}
	return faulty(pos)
}

func (r *reader) copyOf(c population.Cell) population.Cell {
	first, count := contents(c)
	r.copied += count
	members := slices.Clone(r.pop.Cells[first : first+count])
	for i := range members {
		members[i] = r.copyOf(members[i])
	}
	switch c.Kind() {
	case population.Aggregate:
		return r.aggregateOf(int(c.Pos), members...)
	case population.Typed:
		return r.typed(int(c.Pos), c.Type(), members[0])
	}
	return c
}
