package compare

import (
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// value is a cell of one side, with its declared type, which is nil inside a faulty value.
type value struct {
	population.Cell
	side *side
	t    *schema.Type
}

func (s *side) value(c population.Cell, t *schema.Type) value { return value{s.plain(c, t), s, t} }

func (v value) hash() uint64 { return v.side.hash(v.Cell, v.t) }

func (v value) inner() value {
	return v.side.value(*v.side.Inner(v.Cell), v.side.Model.Types[v.Type()])
}

func (v value) element(i int) value {
	element, _ := within(v.t)
	return v.side.value(v.side.Elements(v.Cell)[i], element)
}

func (v value) elements() []value {
	elements := make([]value, v.Len())
	for i := range elements {
		elements[i] = v.element(i)
	}
	return elements
}

func (v value) isOrdered() bool {
	_, ordered := within(v.t)
	return ordered
}

// targets returns the instances that a value refers to.
func (v value) targets() []population.ID { return v.side.appendTargets(nil, v.Cell) }

func (s *side) appendTargets(targets []population.ID, cells ...population.Cell) []population.ID {
	for _, c := range cells {
		switch c.Kind() {
		case population.Reference:
			targets = append(targets, c.Target())
		case population.Typed:
			targets = s.appendTargets(targets, *s.Inner(c))
		case population.Aggregate:
			targets = s.appendTargets(targets, s.Elements(c)...)
		}
	}
	return targets
}

// eachField visits the attributes that at least one of two instances has a value for.
func eachField(before, after *side, a, b population.ID, visit func(f *schema.Field, x, y value)) {
	as, bs, aCells, bCells := before.layoutOf(a).fields, after.layoutOf(b).fields, before.Slots(a), after.Slots(b)
	for len(as) > 0 || len(bs) > 0 {
		both := len(as) > 0 && len(bs) > 0 && as[0].hash == bs[0].hash
		onlyBefore := !both && (len(bs) == 0 || len(as) > 0 && as[0].key < bs[0].key)
		x, y := value{side: before}, value{side: after}
		var f *schema.Field
		if both || onlyBefore {
			f, x, as = as[0].Field, before.value(aCells[as[0].Slot], as[0].Type), as[1:]
		}
		if !onlyBefore {
			f, y, bs = bs[0].Field, after.value(bCells[bs[0].Slot], bs[0].Type), bs[1:]
		}
		if !isUnset(x.Cell) || !isUnset(y.Cell) {
			visit(f, x, y)
		}
	}
}

// maxValueDepth bounds how far dates and quantities are followed, which a schema may let refer to each other.
const maxValueDepth = 4

// same reports whether two values are equal, given the pairs that are made.
func same(x, y value, depth int) bool {
	switch {
	case x.Kind() == population.Reference && y.Kind() == population.Reference:
		return sameInstance(x.side, y.side, x.Target(), y.Target(), depth)
	case x.Kind() == population.Typed && y.Kind() == population.Typed:
		return x.side.Model.Types[x.Type()].Key == y.side.Model.Types[y.Type()].Key && same(x.inner(), y.inner(), depth)
	case x.Kind() == population.Aggregate && y.Kind() == population.Aggregate:
		equal := x.Len() == y.Len()
		for i := 0; equal && i < x.Len(); i++ {
			equal = same(x.element(i), y.element(i), depth)
		}
		if equal || x.Len() != y.Len() || x.isOrdered() {
			return equal
		}
		removed, _ := unshared(x, y, depth)
		return len(removed) == 0
	}
	xKind, xNumber, xText := x.side.scalar(x.Cell)
	yKind, yNumber, yText := y.side.scalar(y.Cell)
	return xKind == yKind && xNumber == yNumber && xText == yText
}

func sameInstance(before, after *side, a, b population.ID, depth int) bool {
	isAlike := before.content[a] == after.content[b]
	if !before.layoutOf(a).isValue {
		// Where a tie was broken, any instance of that content is as good.
		return before.partner[a] == b || isAlike && (!before.firm[a] || !after.firm[b])
	}
	equal := before.layoutOf(a).entity == after.layoutOf(b).entity && depth < maxValueDepth
	if equal && !isAlike {
		eachField(before, after, a, b, func(_ *schema.Field, x, y value) { equal = equal && same(x, y, depth+1) })
	}
	return equal || isAlike
}

// unshared returns the elements that only one of two aggregates has. In a list, they are all from the first difference to the last.
func unshared(x, y value, depth int) (removed, added []value) {
	removed, added = x.elements(), y.elements()
	if x.isOrdered() {
		for len(removed) > 0 && len(added) > 0 && same(removed[0], added[0], depth) {
			removed, added = removed[1:], added[1:]
		}
		for len(removed) > 0 && len(added) > 0 && same(removed[len(removed)-1], added[len(added)-1], depth) {
			removed, added = removed[:len(removed)-1], added[:len(added)-1]
		}
		return removed, added
	}
	// Partners go first, since they may be the only match for each other.
	removed, added = cancel(removed, added, depth, func(v value) uint64 {
		switch {
		case v.Kind() != population.Reference:
			return v.hash()
		case v.side == x.side:
			return uint64(v.side.partner[v.Target()])
		}
		return uint64(v.Target())
	})
	removed, added = cancel(removed, added, depth, value.hash)
	return cancel(removed, added, depth, func(value) uint64 { return 0 })
}

// cancel drops the elements of each list that are the same as one of the other's with the same key.
func cancel(xs, ys []value, depth int, keyOf func(value) uint64) (removed, added []value) {
	const maxTries = 16 // for each element, which keeps the work in step with the lists
	waiting, cancelled := map[uint64][]int{}, make([]bool, len(ys))
	for i, y := range ys {
		waiting[keyOf(y)] = append(waiting[keyOf(y)], i)
	}
	for _, x := range xs {
		candidates, found := waiting[keyOf(x)], false
		for i := 0; i < min(len(candidates), maxTries) && !found; i++ {
			if found = same(x, ys[candidates[i]], depth); found {
				cancelled[candidates[i]], candidates[i] = true, candidates[0]
				waiting[keyOf(x)] = candidates[1:]
			}
		}
		if !found {
			removed = append(removed, x)
		}
	}
	for i, y := range ys {
		if !cancelled[i] {
			added = append(added, y)
		}
	}
	return removed, added
}
