package assist

import (
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format/halftyped"
	"github.com/steplint/steplint/internal/format/jsonyaml"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

func (c *completer) offerPart21() {
	n := c.node
	switch {
	case slices.Contains(c.schemaNames(), n):
		c.offerSchemas()
	case c.model == nil || n.Quoted:
	case n.Parent.Kind == halftyped.Record:
		c.offerEntities(func(e *schema.Entity) bool { return n.Parent.Bracketed || !e.Abstract })
	case c.lacksComma(n):
	default:
		s := c.slotOf(n)
		isParameter := s.field != nil && n.Parent.Parent.Kind == halftyped.Record
		if isParameter && s.field.Kind == express.Derived {
			c.offer(candidate{kind: Keyword, label: "*", text: "*", detail: s.field.String})
			return
		}
		if isParameter && !s.field.Mandatory {
			c.offer(candidate{kind: Keyword, label: "$", text: "$", detail: s.field.String})
		}
		c.offerValues(s)
	}
}

// lacksComma reports whether a parameter directly follows the one before.
func (c *completer) lacksComma(n *halftyped.Node) bool {
	index := n.Index()
	return index > 0 && !strings.Contains(c.Text[n.Parent.Children[index-1].End:n.Start], ",")
}

func (c *completer) offerDocument() {
	n := c.node
	switch {
	case n.IsKey():
		c.offerKeys(n.Parent.Parent)
	case isDocument(n):
		c.offerReserved(n, jsonyaml.KeySchema, jsonyaml.KeyInstances)
	case slices.Contains(c.schemaNames(), n):
		c.offerSchemas()
	case isListed(n):
		if c.mayStartObject(n) {
			c.offerKeys(n)
		}
	case c.model == nil:
	case isTypeName(n):
		c.offerTypeNames()
	default:
		s := c.slotOf(n)
		c.offerValues(s)
		if s.expected != nil && s.expected.HoldsInstances() && c.mayStartObject(n) {
			c.offerKeys(n)
		}
	}
}

// mayStartObject reports whether a scalar could be the first key of a YAML block, short of its colon.
func (c *completer) mayStartObject(n *halftyped.Node) bool {
	_, opensLine := c.indentAt(n.Start)
	return !n.Parent.Bracketed && (opensLine || n.Key == nil)
}

func (c *completer) offerSchemas() {
	if c.schemas == nil {
		return
	}
	listings, _ := c.schemas.Library().List() // a check reports a schema path that cannot be read
	offered := map[string]bool{}              // editions share a name
	for _, listing := range listings {
		if key := strings.ToLower(listing.Name); listing.ShadowedBy == "" && !offered[key] {
			offered[key] = true
			c.offer(candidate{kind: Schema, label: listing.Name, detail: func() string { return listing.File }})
		}
	}
}

func (c *completer) offerReserved(object *halftyped.Node, keys ...string) {
	for _, key := range keys {
		if object.Member(key) == nil {
			c.offer(candidate{kind: Keyword, label: key, isKey: true})
		}
	}
}

// offerKeys offers those that the object does not have yet, mandatory attributes first.
func (c *completer) offerKeys(object *halftyped.Node) {
	shape := c.shapeOf(object)
	switch {
	case isDocument(object):
		c.offerReserved(object, jsonyaml.KeySchema, jsonyaml.KeyInstances, jsonyaml.KeyComment, jsonyaml.KeyIgnore)
		return
	case c.definedType(object) != nil:
		c.offerReserved(object, jsonyaml.KeyValue)
		return
	case object.Member(jsonyaml.KeyRef) != nil, shape == nil && !c.isInstance(object) && c.slotOf(object).field == nil:
		return
	case shape != nil:
		given := c.givenFields(object, shape)
		for _, mandatory := range []bool{true, false} {
			for _, field := range shape.Slots {
				if field.Kind == express.Explicit && field.Mandatory == mandatory && given[field] == nil {
					c.offer(candidate{kind: Attribute, label: c.keyFor(shape, field), isKey: true, detail: func() string { return typeOf(field) }})
				}
			}
		}
	}
	c.offerReserved(object, jsonyaml.KeyType)
	if !c.isInstance(object) {
		c.offerReserved(object, jsonyaml.KeyRef)
		return
	}
	if nameOf(object) == nil {
		c.offerReserved(object, jsonyaml.KeyID)
	}
	c.offerReserved(object, jsonyaml.KeyComment, jsonyaml.KeyIgnore)
}

// givenFields returns the member that counts for each attribute that an object gives.
func (v *view) givenFields(object *halftyped.Node, shape *schema.Shape) map[*schema.Field]*halftyped.Node {
	given := map[*schema.Field]*halftyped.Node{}
	for _, member := range slices.Backward(object.Members()) {
		given[v.fieldUnder(shape, member.Key.Text)] = member
	}
	return given
}

// offerTypeNames completes $type. In an attribute's value it offers only what the attribute admits.
func (c *completer) offerTypeNames() {
	if !c.node.IsUnder(jsonyaml.KeyType) {
		c.offerEntities(func(*schema.Entity) bool { return true })
		return
	}
	s := c.slotOf(c.node.Parent)
	if s.expected != nil && s.expected.Base.Kind == express.SelectType {
		for _, leaf := range slices.DeleteFunc(s.expected.Leaves(), isEntity) {
			c.offer(candidate{kind: Type, label: leaf.Name, detail: leaf.Definition})
		}
	}
	c.offerEntities(func(e *schema.Entity) bool {
		return !e.Abstract && (s.expected == nil || c.model.TypesOf(e.Type).Has(s.expected.Base.ID) && s.admits(c.model.Shape(e)))
	})
}

func (c *completer) offerEntities(fits func(*schema.Entity) bool) {
	for _, name := range slices.Sorted(c.model.EntityNames()) {
		entity := c.model.Entity(name)
		if entity == nil || !fits(entity) {
			continue
		}
		offered := candidate{kind: Entity, label: name, detail: func() string {
			var names []string
			for _, field := range c.model.Shape(entity).Slots {
				names = append(names, field.Name)
			}
			return "(" + strings.Join(names, ", ") + ")"
		}}
		if c.Records != nil {
			offered.label, offered.text = strings.ToUpper(name), strings.ToUpper(name)
		}
		if !c.offer(offered) {
			return
		}
	}
}

func (c *completer) offerValues(s slot) {
	t, isRef := s.expected, c.node.IsUnder(jsonyaml.KeyRef)
	if t == nil {
		return
	}
	if !isRef {
		c.offerWords(t)
	}
	if t.Base.Kind == express.SelectType && !isRef {
		for _, leaf := range slices.DeleteFunc(t.Leaves(), isEntity) {
			offered := candidate{kind: Type, label: leaf.Name, detail: leaf.Definition, text: c.format.SpellTyped(leaf.Name, c.placeholder(leaf))}
			if c.Records != nil {
				offered.label = strings.ToUpper(leaf.Name)
			}
			if c.node.Kind == halftyped.Call {
				offered.text = offered.label
			}
			c.offer(offered)
		}
	}
	switch {
	case t.Base.Element != nil || !t.MayRefer() || c.node.Kind == halftyped.Call:
	case c.Records != nil:
		c.offerRecords(s)
	default:
		c.offerInstances(s, isRef || t.HoldsOnlyInstances())
	}
}

// offerWords offers an enumeration's items, or the logical values.
func (c *completer) offerWords(t *schema.Type) {
	for name := range t.ItemNames() {
		offered := candidate{kind: Item, label: name, detail: t.String}
		if c.Records != nil {
			offered.text = c.format.Spell(population.Item, name)
			offered.label = offered.text
		}
		c.offer(offered)
	}
	for _, name := range logicals[t.Base.Kind] {
		offered := candidate{kind: Item, label: name, detail: t.String, text: c.format.Spell(population.Logical, name)}
		if c.Records != nil {
			offered.label = offered.text
		}
		c.offer(offered)
	}
}

var logicals = map[express.TypeKind][]string{express.BooleanType: {"true", "false"}, express.LogicalType: {"true", "false", "unknown"}}

func (c *completer) offerRecords(s slot) {
	// Most records are simple, and their keyword tells enough.
	admitted := map[string]bool{}
	for index, name := range c.Records.Records {
		keyword := c.Records.Keyword(index)
		fits, known := admitted[keyword]
		if !known || keyword == "" {
			fits = s.admits(c.shapeOf(c.Records.Record(index)))
			admitted[keyword] = fits
		}
		label := c.Text[name.Start:name.End]
		if fits && !c.offer(candidate{kind: Instance, label: label, text: label, detail: func() string { return c.summary(index) }}) {
			return
		}
	}
}

// summary is a record on one line, or only its entity if the marker is in it.
func (c *completer) summary(index int) string {
	record := c.Records.Record(index)
	_, text, _ := strings.Cut(c.Text[record.Start:record.End], "=")
	if record.Holds(c.node.Start) {
		text = c.shapeOf(record).String()
	}
	return strings.Join(strings.Fields(source.Clip(text, maxLineLength)), " ")
}

func (c *completer) offerInstances(s slot, bare bool) {
	for _, i := range c.instances(c.files...) {
		name := nameOf(i.node)
		if name == nil || name.Text == "" {
			continue
		}
		shape := c.shapeOf(i.node)
		if !s.admits(shape) {
			continue
		}
		offered := candidate{kind: Instance, label: name.Text, detail: shape.String}
		if !bare {
			offered.text = c.format.Spell(population.Link, name.Text)
		}
		if !c.offer(offered) {
			return
		}
	}
}
