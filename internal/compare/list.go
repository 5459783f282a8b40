package compare

import (
	"cmp"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/population/owner"
)

// lister words the changes of one side.
type lister struct {
	*side
	owners  *owner.Finder
	changes map[population.ID]*Change
	// covered holds the instances without a partner that a change already accounts for.
	covered map[population.ID]bool
	// subjects holds the change that lists each instance without a partner.
	subjects map[population.ID]*Change
}

func newLister(s *side, loaded *engine.Population) *lister {
	l := &lister{
		side: s, changes: map[population.ID]*Change{}, covered: map[population.ID]bool{},
		subjects: map[population.ID]*Change{},
	}
	s.findRows()
	if loaded != nil {
		l.owners = loaded.Owners()
	}
	return l
}

func (l *lister) changeOf(kind Kind, id population.ID) *Change {
	if l.changes[id] == nil {
		at := l.Place(l.Instances[id].Pos)
		l.changes[id] = &Change{
			Kind: kind, Instance: l.nameOf(id), Entity: l.ShapeOf(id).String(), Owner: l.owners.Of(id),
			File: filepath.ToSlash(at.File.Name), Line: at.File.Position(at.Span.Start).Line,
		}
		if cell := at.Cell(); cell.Row > 0 {
			if l.changes[id].Cell = cell.String(); cell.InWorkbook {
				l.changes[id].Line = cell.Row
			}
		}
	}
	return l.changes[id]
}

func (l *lister) inOrder() (changes []Change) {
	for _, id := range slices.Sorted(maps.Keys(l.changes)) {
		changes = append(changes, *l.changes[id])
	}
	return changes
}

// assignment is an instance that gives one other a date, a person or an identifier in a role, as
// those of ISO 10303-41 do. People take that for an attribute of the other.
type assignment struct {
	item            population.ID
	role, attribute string
	assigned        value
}

func (s *side) assignment(id population.ID) (a assignment, is bool) {
	items, count := s.attribute(id, "items"), 0
	if items.Kind() != population.Aggregate || items.Len() != 1 || items.element(0).SoundKind() != population.Reference {
		return a, false
	}
	a.item, a.role = items.element(0).Target(), s.textOf(id, "role")
	for _, f := range s.layoutOf(id).fields {
		if c := s.Slots(id)[f.Slot]; f.key != "items" && f.key != "role" && !isUnset(c) {
			a.attribute, a.assigned, count = f.key, s.value(c, f.Type), count+1
		}
	}
	if count != 1 || a.role == "" || !s.Instances[a.item].Readable() {
		return a, false
	}
	// What one row assigns to another's instance belongs to the first.
	row := s.rowOf(id)
	return a, row == none || row == s.rowOf(a.item)
}

// listChange lists how an instance differs from its earlier partner.
func (l *lister) listChange(earlier *lister, b population.ID) {
	a, subject := l.partner[b], b
	now, is := l.assignment(b)
	old, was := earlier.assignment(a)
	switch {
	case !is || !was || now.role != old.role || now.attribute != old.attribute:
	case sameInstance(earlier.side, l.side, old.item, now.item, 0):
		subject = now.item
	case !same(old.assigned, now.assigned, 0) && len(l.users(b))+len(earlier.users(a)) == 0:
		l.partner[b], earlier.partner[a] = none, none // they have only their role in common
		return
	}
	eachField(earlier.side, l.side, a, b, func(f *schema.Field, x, y value) {
		if same(x, y, 0) {
			return
		}
		v, change := Value{Attribute: f.Name}, l.changeOf(Changed, subject)
		if subject != b {
			v.Attribute = now.role
		}
		v.Attribute = cmp.Or(y.title(), x.title(), v.Attribute)
		if v.Old, v.New = spellChange(x, y); v.Old == v.New {
			v.Old = "another " + v.Old
		}
		change.Values = append(change.Values, v)
		earlier.cover(x.targets())
		l.cover(y.targets())
	})
}

// cover accounts for some instances and all that they refer to, as far as those have no partner.
func (l *lister) cover(ids []population.ID) {
	for len(ids) > 0 {
		id := ids[len(ids)-1]
		if ids = ids[:len(ids)-1]; l.partner[id] == none && !l.covered[id] {
			l.covered[id], ids = true, l.appendTargets(ids, l.Slots(id)...)
		}
	}
}

// listUnpaired lists the instances without a partner that stand for themselves, and not those that are only a part of one.
func (l *lister) listUnpaired(kind Kind, later *lister) {
	var unpaired []population.ID
	for id := range population.ID(len(l.Instances)) {
		if l.partner[id] == none && l.Instances[id].Readable() && (!l.layoutOf(id).isValue || len(l.users(id)) == 0) {
			unpaired = append(unpaired, id)
		}
	}
	for _, id := range unpaired {
		if len(l.users(id)) == 0 || l.keyOf(id) != 0 || l.originOf(id) == chosen || l.rowOf(id) == id {
			l.listWhole(kind, id, later)
		}
	}
	// These lie on a cycle, or are a second copy of something that used to be shared.
	for _, id := range unpaired {
		if !l.covered[id] {
			l.listWhole(kind, id, later)
		}
	}
}

// listWhole lists an instance with its values: as an attribute of what it is assigned to, with its row, or else by itself.
func (l *lister) listWhole(kind Kind, id population.ID, later *lister) {
	if l.subjects[id] != nil {
		return
	}
	l.cover([]population.ID{id})
	a, isAssignment := l.assignment(id)
	first := l.rowOf(id)
	if isAssignment {
		_, isNested := l.assignment(a.item)
		isAssignment = !isNested && first != id // or two could each be listed with the other
	}
	var values []Value
	inRow := first != none && first != id && l.partner[first] == none
	if inRow {
		l.listWhole(kind, first, later)
	}
	switch {
	case first == id && l.FileOf(id).Grid != nil:
		l.subjects[id], values = l.changeOf(kind, id), l.cellsOf(id)
	case inRow && l.FileOf(id).Grid != nil:
		l.subjects[id] = l.subjects[first] // its cells say it all
	case isAssignment:
		l.subjects[id], values = l.changeOfItem(kind, a.item, later), []Value{{Attribute: cmp.Or(a.assigned.title(), a.role), New: a.assigned.spell(1)}}
	case inRow:
		part := strings.TrimPrefix(withoutRepeat(l.nameOf(id)), withoutRepeat(l.nameOf(first))+".")
		l.subjects[id], values = l.subjects[first], []Value{{Attribute: part, New: l.spellWhole(id, 1)}}
	default:
		l.subjects[id], values = l.changeOf(kind, id), l.valuesOf(id, 1)
	}
	for i := 0; kind == Removed && i < len(values); i++ {
		values[i].Old, values[i].New = values[i].New, ""
	}
	l.subjects[id].Values = append(l.subjects[id].Values, values...)
}

// changeOfItem returns the change of an instance to which an assignment was added, or from which one was removed.
func (l *lister) changeOfItem(kind Kind, item population.ID, later *lister) *Change {
	switch {
	case l.partner[item] == none:
		l.listWhole(kind, item, later)
		return l.subjects[item]
	case kind == Removed:
		item = l.partner[item]
	}
	return later.changeOf(Changed, item)
}
