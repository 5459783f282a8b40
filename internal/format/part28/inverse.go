package part28

import (
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// inverse says that one instance uses another, which ifcXML 4 writes at the one that is used.
// Without a field, it is a reference that stands among the instances and only needs a target.
type inverse struct {
	user  population.Cell
	used  population.ID
	field *schema.Field
}

// readInverse takes any number of members: the checker counts them.
func (r *reader) readInverse(t *tag, field *schema.Field) {
	if r.isEmpty() && t.data == 0 && !t.ref.given() && !t.id.given() && !t.typeName.given() {
		r.skip(false)
		return
	}
	value := r.content(t, field.Type)
	members := []population.Cell{value}
	if value.SoundKind() == population.Aggregate {
		members = r.pop.Elements(value)
	}
	for _, member := range members {
		r.inverses = append(r.inverses, inverse{member, r.owner, field})
	}
}

// slotUse is an instance in the slot at an index of Population.Cells.
type slotUse struct {
	slot int
	used population.ID
}

// applyInverses puts each instance that has an inverse into the attribute which that is FOR.
func (r *reader) applyInverses() {
	var (
		slots   []int
		added   = map[int][]population.Cell{}
		present = map[slotUse]bool{}
	)
	for _, in := range r.inverses {
		user, usable := r.userOf(in)
		if !usable {
			continue
		}
		field := r.pop.ShapeOf(user).Field(in.field.For.Attribute)
		if field.Slot < 0 || r.pop.Slots(user)[field.Slot].Faulty() {
			r.pop.MentionAll(user, []population.Cell{population.NewCell(population.Reference, in.user.Pos, uint64(in.used))})
			continue
		}
		slot := int(r.pop.Instances[user].First) + field.Slot
		cell, used := r.pop.Cells[slot], population.NewCell(population.Reference, in.user.Pos, uint64(in.used))
		isList := field.Type.Base.Element != nil
		if cell.Kind() == population.Absent && !isList {
			r.pop.Cells[slot] = used
			continue
		}
		_, seen := added[slot]
		if !seen {
			added[slot], slots = nil, append(slots, slot)
			for _, mention := range r.pop.AppendMentions(nil, user, cell) {
				id, found := r.target(mention.Cell)
				if found {
					present[slotUse{slot, id}] = true
				}
			}
		}
		switch _, resolves := r.target(cell); {
		case present[slotUse{slot, in.used}]:
		case isList && (cell.Kind() == population.Absent || cell.Kind() == population.Aggregate):
			present[slotUse{slot, in.used}], added[slot] = true, append(added[slot], used)
		case resolves:
			finding := r.report(diag.Syntax, int(in.user.Pos), "%s is in %s of %s, but its %s is another instance",
				r.pop.Label(user), in.field.Name, r.pop.Label(in.used), field.Name)
			*finding = finding.WithNote(r.place(int(cell.Pos)), field.Name+" is given here")
			fallthrough
		default:
			r.pop.MentionAll(user, []population.Cell{used})
		}
	}
	for _, slot := range slots {
		r.extend(slot, added[slot])
	}
}

func (r *reader) extend(slot int, members []population.Cell) {
	if len(members) == 0 {
		return
	}
	from, pos := len(r.stack), members[0].Pos
	written := r.pop.Cells[slot]
	if written.Kind() == population.Aggregate {
		r.stack, pos = append(r.stack, r.pop.Elements(written)...), written.Pos
	}
	r.stack = append(r.stack, members...)
	extended := r.popAggregate(int(pos), from)
	r.pop.Cells[slot] = extended
}

// userOf returns the member of an inverse if it has the attribute to fill, and otherwise sees
// that a finding says why not.
func (r *reader) userOf(in inverse) (user population.ID, usable bool) {
	r.owner, r.attribute = in.used, "this"
	if in.field != nil {
		r.attribute = in.field.Name
	}
	user, found := r.target(in.user)
	pos, isLink := int(in.user.Pos), in.user.SoundKind() == population.Link
	switch {
	case in.user.SoundKind() == population.Absent, found && in.field == nil:
		return user, false
	case !found && isLink && !r.pop.Obscured(r.pop.TextOf(in.user)):
		r.report(diag.DanglingReference, pos, "%s refers to %s, but no instance has that name", r.attribute, source.Quote(r.pop.TextOf(in.user)))
	case !found && (isLink || in.user.Faulty() || in.user.Kind() == population.External):
	case !found:
		r.report(diag.TypeMismatch, pos, "%s takes an instance of %s, found %s", r.attribute, in.field.For.Entity.Name, r.pop.Describe(in.user))
	case !r.pop.Instances[user].Readable() || r.pop.Instances[user].State&population.Ambiguous != 0:
	case !r.pop.ShapeOf(user).Is(in.field.For.Entity):
		r.report(diag.TypeMismatch, pos, "%s takes an instance of %s, found %s", r.attribute, in.field.For.Entity.Name, r.pop.Label(user))
	default:
		return user, true
	}
	if in.field != nil {
		r.unkept(pos, "this member of "+in.field.Name+" cannot be written as a value of "+in.field.For.Attribute.String())
		r.pop.MentionAll(diag.NoInstance, []population.Cell{population.NewCell(population.Reference, in.user.Pos, uint64(in.used))})
	}
	return user, false
}
