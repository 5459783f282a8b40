package lint

import (
	"fmt"
	"slices"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// widening says why sub is no specialisation of super (ISO 10303-11, 9.2.7), or returns "".
// Where that cannot be known without data, as with bounds that are expressions, it is one.
func (l *linter) widening(sub, super *schema.Type, depth int) string {
	from, to := sub.Base, super.Base
	// An aggregate type may have itself as its element, so the depth needs a bound.
	if from.Kind == express.InvalidType || to.Kind == express.InvalidType || depth > express.MaxNesting || !l.spend(1) {
		return ""
	}
	for named := sub; named != nil; named = named.Underlying {
		if named == super {
			return ""
		}
	}
	unrelated := fmt.Sprintf("%s is not a specialisation of %s", sub, super)
	switch {
	case to.Kind == express.GenericType, to.Kind == express.GenericEntityType && sub.MayRefer() && from.Element == nil:
		return ""
	case from.Kind == express.SelectType:
		return l.selectWidening(sub, super, depth)
	case super.HoldsInstances():
		if l.admits(to, sub, depth) {
			return ""
		}
	case from.Kind == express.EnumerationType && to.Kind == express.EnumerationType:
		if from.Family() == to.Family() && l.hasItems(to, from.Items) {
			return ""
		}
	case from.Element != nil && to.Element != nil:
		// By structure, whatever their names: a narrower aggregate cannot be declared in terms of the wider one.
		return l.aggregateWidening(from, to, depth)
	case super.Name != "":
		// The values of a defined type are its own, even where another has the same underlying type.
	case l.model.TypesOf(from).Has(schema.TypeID(to.Kind)):
		return widthWidening(from, to)
	}
	return unrelated
}

func (l *linter) selectWidening(sub, super *schema.Type, depth int) string {
	if sub.Base == super.Base {
		return ""
	}
	leaves := sub.Leaves()
	l.spend(len(leaves))
	for _, leaf := range leaves {
		if l.widening(leaf, super, depth+1) != "" {
			return fmt.Sprintf("%s admits %s, which %s does not", sub, leaf, super)
		}
	}
	return ""
}

// admits reports whether an entity or select takes every value of a type that is no select.
func (l *linter) admits(holder, t *schema.Type, depth int) bool {
	if t.Base.Entity != nil {
		return l.model.TypesOf(t.Base).Has(holder.ID)
	}
	if l.model.TypesOf(t).Has(holder.ID) {
		return true
	}
	leaves := holder.Leaves()
	return !l.spend(len(leaves)) || t.Base.Element != nil && slices.ContainsFunc(leaves, func(leaf *schema.Type) bool {
		return leaf.Base.Element != nil && l.widening(t, leaf, depth+1) == ""
	})
}

func (l *linter) hasItems(enumeration *schema.Type, items []*schema.Item) bool {
	if !l.spend(len(enumeration.Items) + len(items)) {
		return true
	}
	has := map[*schema.Item]bool{}
	for _, item := range enumeration.Items {
		has[item] = true
	}
	return !slices.ContainsFunc(items, func(item *schema.Item) bool { return !has[item] })
}

func (l *linter) aggregateWidening(sub, super *schema.Type, depth int) string {
	switch {
	case super.Kind == express.AggregateType:
	case sub.Kind != super.Kind && (sub.Kind != express.SetType || super.Kind != express.BagType):
		return fmt.Sprintf("%s is not a specialisation of %s", sub.Kind, super.Kind)
	case sub.Kind == express.ArrayType && (differ(sub.Low, super.Low) || differ(sub.High, super.High)):
		return fmt.Sprintf("%s has other indices than %s", sub, super)
	case sub.Kind != express.ArrayType && (!sub.Low.Dynamic() && sub.Low.Value < super.Low.Value || exceeds(sub.High, super.High)):
		return fmt.Sprintf("%s has wider bounds than %s", sub, super)
	case sub.Optional && !super.Optional:
		return "mandatory elements cannot become OPTIONAL"
	case super.Unique && !sub.Unique:
		return "the elements must stay UNIQUE"
	}
	return l.widening(sub.Element, super.Element, depth+1)
}

func differ(a, b schema.Bound) bool { return a.Constant && b.Constant && a.Value != b.Value }

// exceeds compares upper limits, of which an absent one is the highest.
func exceeds(sub, super schema.Bound) bool {
	return super.Constant && (sub.Expr == nil || sub.Constant && sub.Value > super.Value)
}

func widthWidening(sub, super *schema.Type) string {
	if exceeds(sub.Width, super.Width) || super.Fixed && (!sub.Fixed || differ(sub.Width, super.Width)) {
		return fmt.Sprintf("%s admits widths that %s does not", sub, super)
	}
	return ""
}
