package binder

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// bindsAtOnce binds the values that most cells hold, where they plainly fit. It leaves any other as it is.
func (b *binder) bindsAtOnce(c *population.Cell, t *schema.Type) bool {
	switch kind, base := c.SoundKind(), t.Base; {
	case b.plain:
	case kind == population.Real && base.Kind == express.RealType, kind == population.String && base.Kind == express.StringType:
		c.SetType(t.ID)
		return true
	case kind == population.Number && (base.Kind == express.EntityType || base.Kind == express.SelectType):
		id, found := b.pop.ByNumber(c.Data)
		if found && b.pop.Instances[id].State == 0 && b.isOf(id, t) {
			*c = population.NewCell(population.Reference, c.Pos, uint64(id))
			return true
		}
	}
	return false
}

// bind checks a cell against t. Part 21 encodes a redeclared attribute by its first
// declaration, so that one, original, decides whether a value must name its type.
func (b *binder) bind(c *population.Cell, t, original *schema.Type) {
	kind, base := c.SoundKind(), t.Base
	switch {
	case c.Faulty() || kind == population.External:
		b.flawed = true
	case base.Kind == express.EntityType || base.Kind == express.GenericEntityType:
		b.bindEntity(c, t)
	case base.Kind == express.SelectType || base.Kind == express.GenericType:
		b.bindSelect(c, t)
	case kind == population.Typed:
		b.bindNeedlesslyTyped(c, t, original)
	case base.Element != nil:
		b.bindAggregate(c, t, original)
	case base.Kind == express.EnumerationType:
		b.bindItem(c, t)
	case b.convert(c, base.Kind) || base.Kind == express.IntegerType && narrowReal(c, original):
		c.SetType(t.ID)
	default:
		b.mismatch(c, t)
	}
}

func (b *binder) mismatch(c *population.Cell, t *schema.Type) {
	if b.mismatches++; b.mismatches > maxMismatches {
		b.discard(c)
		return
	}
	hint := cmp.Or(b.dateHint(*c), b.commaHint(*c, t))
	if t.Base.Element != nil && b.isText(*c) {
		hint = "; write a list in [ ], even if it has one element"
	}
	fixes := b.mismatchFixes(*c, t)
	b.reject(diag.TypeMismatch, c, "%s takes %s, found %s%s", b.attribute.Name, b.expectation(t), b.pop.Describe(*c), hint).Fixes = fixes
}

// expectation says what would fit a type.
func (b *binder) expectation(t *schema.Type) string {
	text, known := b.expectations[t]
	if known {
		return text
	}
	const shown = 8
	switch base := t.Base; {
	case base.Kind == express.EntityType:
		text = "an instance of " + t.Name
	case base.Kind == express.SelectType && len(t.Leaves()) == 0:
		text = t.Name + " (a select to which no governing schema adds a member)"
	case base.Kind == express.SelectType:
		text = fmt.Sprintf("%s (%s)", t.Name, schema.ListNames(t.Leaves(), shown))
	case base.Kind == express.EnumerationType:
		text = fmt.Sprintf("%s (%s)", t.Name, schema.ListWords(slices.Collect(t.ItemNames()), shown))
	case base != t:
		text = fmt.Sprintf("%s (%s)", t.Name, base)
	default:
		text = t.String()
	}
	b.expectations[t] = text
	return text
}

func (b *binder) bindAggregate(c *population.Cell, t, original *schema.Type) {
	if c.Kind() != population.Aggregate {
		b.mismatch(c, t)
		return
	}
	if b.rejectSplitNumbers(c, t) {
		return
	}
	c.SetType(t.ID)
	element := t.Base.Element
	original = original.Base.Element
	if original == nil {
		original = element
	}
	elements := b.pop.Elements(*c)
	for i := range elements {
		if b.bindsAtOnce(&elements[i], element) {
			continue
		}
		if kind := elements[i].SoundKind(); kind != population.Unset && kind != population.Absent {
			b.bind(&elements[i], element, original)
		} else if !t.Base.Optional && elements[i].Type() == 0 {
			b.report(diag.MissingAttribute, &elements[i], "element %d of %s is unset; it needs a value (%s)", i+1, b.attribute.Name, element)
			elements[i].SetType(element.ID) // so that a second redeclaration does not report it again
		}
	}
}

func (b *binder) bindSelect(c *population.Cell, t *schema.Type) {
	generic := t.Base.Kind == express.GenericType
	switch {
	case c.Kind() == population.Typed:
		b.bindTyped(c, t)
	case b.isReference(*c) || b.isText(*c) && !generic && b.onlyInstances(t):
		if b.resolve(c, t) && !generic && !b.isOf(c.Target(), t) {
			b.notAMember(c, t, b.schemaHint(c.Target(), t))
		}
	case c.Type() != 0 && b.pop.Model.TypesOf(b.pop.Model.Types[c.Type()]).Has(t.Base.ID):
		// Another redeclaration has given the value a type that the select admits.
	case generic && c.Kind() <= population.Binary:
	case b.onlyInstances(t):
		b.notAMember(c, t, "")
	default:
		b.notAMember(c, t, "; "+b.SelectHint)
	}
}

func (b *binder) notAMember(c *population.Cell, t *schema.Type, hint string) {
	b.reject(diag.SelectMembership, c, "%s takes %s, found %s%s", b.attribute.Name, b.expectation(t), b.pop.Describe(*c), cmp.Or(b.dateHint(*c), hint))
}

// schemaHint names a schema that would make a select admit an instance, or returns "".
func (b *binder) schemaHint(id population.ID, t *schema.Type) string {
	shape := b.pop.ShapeOf(id)
	if shape == nil || b.pop.Model.Admitter == nil {
		return ""
	}
	if name := b.pop.Model.Admitter(t, shape); name != "" {
		return "; the schema " + name + " admits it here, so declare that too"
	}
	return ""
}

func (b *binder) bindTyped(c *population.Cell, t *schema.Type) {
	named := b.pop.Model.Types[c.Type()]
	if c.Type() == 0 {
		b.notAMember(c, t, b.typeSuggestion(*c, t))
		return
	}
	if named.Entity != nil || t.Base.Kind == express.SelectType && !b.pop.Model.TypesOf(named).Has(t.Base.ID) {
		b.notAMember(c, t, "")
		return
	}
	b.bindInner(c, named)
}

func (b *binder) bindInner(c *population.Cell, named *schema.Type) {
	inner := b.pop.Inner(*c)
	if inner.Kind() == population.Unset || inner.Kind() == population.Absent {
		b.reject(diag.MissingAttribute, c, "%s names the type %s but gives no value", b.attribute.Name, named.Name)
		return
	}
	b.bind(inner, named, named)
	if inner.Faulty() {
		*c = c.AsFaulty()
	}
}

// bindNeedlesslyTyped accepts TYPE(value) outside a select if TYPE is the declared type or a special case of it.
func (b *binder) bindNeedlesslyTyped(c *population.Cell, t, original *schema.Type) {
	named := b.pop.Model.Types[c.Type()]
	if c.Type() == 0 || named.Entity != nil || !b.pop.Model.TypesOf(named).Has(t.ID) {
		b.mismatch(c, t)
		return
	}
	if b.Positional && original.Base.Kind != express.SelectType {
		b.deviations.Add("a value names its type although its attribute is no select", c.Pos)
	}
	b.bindInner(c, named)
}
