package assist

import (
	"slices"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format/halftyped"
	"github.com/steplint/steplint/internal/format/jsonyaml"
)

// instance is a record, or what JSON or YAML has in an instance's place.
type instance struct {
	file *file
	node *halftyped.Node
}

func isDocument(n *halftyped.Node) bool { return n != nil && n.Parent != nil && n.Parent.Parent == nil }

// isListed reports whether a node is directly under "instances".
func isListed(n *halftyped.Node) bool {
	return !n.IsKey() && n.Parent != nil && n.Parent.IsUnder(jsonyaml.KeyInstances) && isDocument(n.Parent.Parent) &&
		!n.IsUnder(jsonyaml.KeyComment) && !n.IsUnder(jsonyaml.KeyIgnore) && !n.IsUnder(halftyped.MergeKey)
}

func (v *view) isInstance(n *halftyped.Node) bool {
	if n.Kind == halftyped.Record || isListed(n) {
		return true
	}
	return n.Kind == halftyped.Object && n.Member(jsonyaml.KeyType) != nil && n.Member(jsonyaml.KeyValue) == nil && v.definedType(n) == nil
}

// definedType returns the type that an object's $type names, unless that is an entity.
func (v *view) definedType(object *halftyped.Node) *schema.Type {
	if name := object.Member(jsonyaml.KeyType); name != nil {
		if t := v.typeNamed(name.Resolved().Text); t != nil && t.Entity == nil {
			return t
		}
	}
	return nil
}

// nameOf returns the node that gives an instance its name, or nil.
func nameOf(n *halftyped.Node) *halftyped.Node {
	switch {
	case n.Kind == halftyped.Record:
		return n
	case n.Key != nil && isListed(n):
		return n.Key
	}
	if id := n.Own(jsonyaml.KeyID); id != nil {
		return id.Resolved()
	}
	return nil
}

// instances returns those of JSON and YAML files, in order.
func (v *view) instances(files ...*file) []instance {
	var found []instance
	for _, f := range files {
		f.Root.Walk(func(n *halftyped.Node) {
			if v.isInstance(n) {
				found = append(found, instance{f, n})
			}
		})
	}
	return found
}

// find returns the instance that a reference means.
func (v *view) find(name string) (instance, bool) {
	if v.Records != nil {
		if index := v.Records.Find(name); index >= 0 {
			return instance{v.file, v.Records.Record(index)}, true
		}
		return instance{}, false
	}
	for _, i := range v.instances(v.files...) {
		if given := nameOf(i.node); given != nil && given.Text == name {
			return i, true
		}
	}
	return instance{}, false
}

// label is what findings call an instance: its name, or else its path.
func (v *view) label(n *halftyped.Node) string {
	if name := nameOf(n); name != nil {
		return name.Text
	}
	path := ""
	for ; n.Key == nil && n.Parent != nil; n = n.Parent {
		path = "[" + strconv.Itoa(n.Index()) + "]" + path
	}
	switch field := v.slotOf(n).field; {
	case n.Key == nil:
		return path
	case isDocument(n.Parent):
		return strings.ToLower(n.Key.Text) + path
	case field != nil:
		return v.label(n.Parent) + "." + field.Name + path
	}
	return v.label(n.Parent) + "." + n.Key.Text + path
}

// shapeOf returns the shape of a record or object, or nil unless all its entities are known.
func (v *view) shapeOf(n *halftyped.Node) *schema.Shape {
	names := n.Children
	n = n.Resolved()
	if n.Kind != halftyped.Record {
		written := n.Member(jsonyaml.KeyType)
		if merger := mergedInto(n); written == nil && merger != nil {
			written = merger.Member(jsonyaml.KeyType)
		}
		if written == nil {
			return nil
		}
		names = written.Elements()
	}
	var entities []*schema.Entity
	for _, name := range names {
		t := v.typeNamed(name.Text)
		if t == nil || t.Entity == nil {
			return nil
		}
		if !slices.Contains(entities, t.Entity) {
			entities = append(entities, t.Entity)
		}
	}
	if len(entities) == 0 {
		return nil
	}
	return v.model.Shape(entities...)
}

// mergedInto returns the first object that copies the members of this one, or nil.
func mergedInto(object *halftyped.Node) *halftyped.Node {
	use := object
	if object.FirstAlias != nil {
		use = object.FirstAlias
	}
	if use.Key == nil && use.Parent != nil {
		use = use.Parent
	}
	if use.IsUnder(halftyped.MergeKey) {
		return use.Parent
	}
	return nil
}
