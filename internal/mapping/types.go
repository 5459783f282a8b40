package mapping

import (
	"slices"

	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// Admits reports whether a value with these types, as TYPEOF gives them, is of t.
func Admits(t *schema.Type, types schema.TypeSet) bool {
	if t.HoldsInstances() {
		return types.Has(t.Base.ID)
	}
	return types.Has(t.ID)
}

// within reports whether every value of a is one of b.
func within(model *schema.Model, a, b *schema.Type) bool {
	if a.HoldsInstances() {
		a = a.Base
	}
	return a == b || Admits(b, model.TypesOf(a))
}

func isSelect(t *schema.Type) bool { return t.Base.Kind == express.SelectType }

func isEntity(t *schema.Type) bool { return t.Base.Entity != nil }

func isOrdered(t *schema.Type) bool {
	return t.Base.Kind == express.ListType || t.Base.Kind == express.ArrayType
}

func isNumber(t *schema.Type) bool {
	return t.Base.Kind == express.IntegerType || t.Base.Kind == express.RealType || t.Base.Kind == express.NumberType
}

func isTruth(t *schema.Type) bool {
	return t.Base.Kind == express.BooleanType || t.Base.Kind == express.LogicalType
}

func isEnumeration(t *schema.Type) bool { return t.Base.Kind == express.EnumerationType }

func isText(t *schema.Type) bool { return t.Base.Kind == express.StringType || isEnumeration(t) }

func leavesOf(types []*schema.Type) []*schema.Type {
	var leaves []*schema.Type
	for _, t := range types {
		leaves = lists.AppendNew(leaves, t.Leaves()...)
	}
	return leaves
}

// narrow returns what a value of one of types can be if it is also a wanted, which may be nothing.
func narrow(model *schema.Model, types []*schema.Type, wanted *schema.Type) []*schema.Type {
	var kept []*schema.Type
	for _, t := range types {
		if within(model, t, wanted) {
			kept = lists.AppendNew(kept, t)
			continue
		}
		for _, leaf := range t.Leaves() {
			kept = lists.AppendNew(kept, narrowLeaf(model, leaf, wanted)...)
		}
	}
	return kept
}

func narrowLeaf(model *schema.Model, leaf, wanted *schema.Type) []*schema.Type {
	switch {
	case within(model, leaf, wanted):
		return []*schema.Type{leaf}
	case leaf.Entity == nil:
		return slices.DeleteFunc(wanted.Leaves(), func(t *schema.Type) bool {
			return !within(model, t, leaf) && (!isEnumeration(t) || t.Family() != leaf.Family())
		})
	case isEntity(wanted) && wanted.Base.Entity.IsA(leaf.Entity):
		return []*schema.Type{wanted.Base}
	}
	var kept []*schema.Type
	for _, descendant := range leaf.Entity.Descendants() {
		if within(model, descendant.Type, wanted) {
			kept = append(kept, descendant.Type)
		}
	}
	return kept
}

// Related reports whether two entities have a supertype in common, so that one instance may be of both.
func Related(a, b *schema.Entity) bool { return slices.ContainsFunc(a.Lineage, b.IsA) }

// extends reports whether a select or enumeration is based on another. A long form makes it another name for its base.
func extends(extension, base *schema.Type) bool {
	for t := extension.Base; t != nil; t = t.BasedOn {
		if t == base.Base {
			return extension != base && (isSelect(t) || isEnumeration(t))
		}
	}
	return false
}

// Converts reports whether a MIM value that is no instance can be written as a value of an ARM type that is no select.
func Converts(from, to *schema.Type) bool {
	for depth := 0; from.Base.Element != nil && to.Base.Element != nil && depth < express.MaxNesting; depth++ {
		from, to = from.Base.Element, to.Base.Element
	}
	switch {
	case from.HoldsInstances() || to.HoldsInstances():
		return from.HoldsInstances() && to.HoldsInstances()
	case isEnumeration(from) && isEnumeration(to):
		return slices.ContainsFunc(from.Base.Items, func(item *schema.Item) bool { return hasItem(to, item.Key) })
	case to.Base.Kind == express.IntegerType:
		return isNumber(from) && from.Base.Kind != express.RealType
	}
	return isText(from) && isText(to) || isNumber(from) && isNumber(to) || isTruth(from) && isTruth(to) || from.Base.Kind == to.Base.Kind
}

func hasItem(t *schema.Type, key string) bool {
	return slices.ContainsFunc(t.Base.Items, func(item *schema.Item) bool { return item.Key == key })
}

func describe(types []*schema.Type) string {
	if len(types) == 1 {
		return types[0].String()
	}
	const shown = 4
	return "one of " + schema.ListNames(types, shown)
}
