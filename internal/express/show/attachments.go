package show

import (
	"cmp"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/graphs"
	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// Attachments lists the attributes of other entities that can refer to an entity, each with what
// it links the entity to. In STEP, that is how a date, a person or a property gets to its subject.
// The result is empty for a defined type.
func Attachments(model *schema.Model, t *schema.Type) string {
	if t.Entity == nil {
		return ""
	}
	var rows [][]string
	for _, holder := range slices.SortedFunc(slices.Values(model.Entities), schema.CompareEntities) {
		for _, a := range firstConcreteIn(holder) {
			if a.Kind == express.Explicit && admits(model, a.Type, t) && model.Shape(holder).Field(a).Attribute == a {
				rows = append(rows, []string{holder.Name + "." + a.Name, linked(model.Shape(holder), a)})
			}
		}
	}
	var p page
	p.table("What can be attached to it, by the attribute that refers to it", rows)
	return p.String()
}

// firstConcreteIn returns the attributes that an entity declares, and those that only abstract supertypes have besides.
func firstConcreteIn(e *schema.Entity) (attributes []*schema.Attribute) {
	if e.Abstract {
		return nil
	}
	abstractAbove := func(e *schema.Entity) []*schema.Entity {
		return slices.DeleteFunc(slices.Clone(e.Supertypes), func(supertype *schema.Entity) bool { return !supertype.Abstract })
	}
	for _, owner := range graphs.PostOrder([]*schema.Entity{e}, abstractAbove) {
		attributes = append(attributes, owner.Attributes...)
	}
	return attributes
}

// admits reports whether an attribute of a type can hold an instance of an entity.
func admits(model *schema.Model, declared, entity *schema.Type) bool {
	element, _ := declared.Innermost()
	types := model.TypesOf(entity)
	if !element.HoldsInstances() || !types.Has(element.Base.ID) {
		return false
	}
	// A long form narrows a select with rules of the form NOT (name IN TYPEOF(SELF)).
	excludes := func(rule *schema.Rule) bool {
		if rule.Expr().Op != express.Not {
			return false
		}
		test := rule.Expr().Args[0]
		if test.Op != express.In || !test.Args[1].IsCall("typeof", 1) || test.Args[1].Args[0].Op != express.Self {
			return false
		}
		name, _ := rule.Scope.ConstantString(test.Args[0])
		excluded, _ := model.ResolveTypeName(name)
		return excluded != nil && types.Has(excluded.ID)
	}
	for named := element; named != nil && named.Entity == nil; named = named.Underlying {
		if slices.ContainsFunc(named.Rules, excludes) {
			return false
		}
	}
	return true
}

// linked names the other instances that the holder of an attribute must refer to, or else the values that it must have.
func linked(holder *schema.Shape, by *schema.Attribute) string {
	var instances, values []string
	for _, f := range holder.Slots {
		switch element, _ := f.Type.Innermost(); {
		case f.Root == by.Root || !f.Mandatory || f.Kind != express.Explicit:
		case element.HoldsInstances():
			instances = lists.AppendNew(instances, choices(element))
		default:
			values = append(values, f.Name)
		}
	}
	if instances == nil && values != nil {
		return "its " + schema.ListWords(values, 4)
	}
	return strings.Join(instances, " and ")
}

// choices spells out a short select.
func choices(t *schema.Type) string {
	const few = 3
	leaves := t.Leaves()
	if len(leaves) > few {
		return t.Name
	}
	return cmp.Or(strings.Join(lists.Map(leaves, (*schema.Type).String), " or "), t.Name)
}
