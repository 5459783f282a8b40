package layout

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/yamlnode"
)

const (
	// MaxInstances bounds those that a layout describes, once its templates are expanded.
	MaxInstances = 10_000
	maxMentions  = 10 * MaxInstances
	// maxCalls bounds the templates that are open at once.
	maxCalls = 20
)

// written is a part of a layout or a template, with what its parameters stand for.
type written struct {
	yamlnode.Node
	call *call
}

// call is one use of a template.
type call struct {
	name      string
	site      written
	arguments map[string]written
	depth     int
}

func (w written) with(node yamlnode.Node) written { return written{node, w.call} }

// fail puts a template's fault where the layout uses the template, since that is what people can change.
func (b *binder) fail(at written, format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	if at.call != nil {
		message = fmt.Sprintf("in the template %s (%s), %s", at.call.name, at.Place(), message)
	}
	b.Note(source.Errorf(at.origin(), "%s", message))
}

// origin is the place in the layout itself that has led to w.
func (w written) origin() source.Place {
	for w.call != nil {
		w = w.call.site
	}
	return w.Place()
}

// draft is an instance whose values have not been read yet.
type draft struct {
	*Instance
	body written
}

func (b *binder) declareAll(sheet *Sheet, node yamlnode.Node) (all []*Instance) {
	for _, entry := range b.Entries(node) {
		if !entry.Value.IsMapping() {
			b.Note(entry.Key.Errorf("an instance is a mapping with a $type or a $template"))
		}
		if strings.ContainsAny(entry.Name, ".<>$") || slices.Contains(partNames, entry.Name) && sheet != nil {
			b.Note(entry.Key.Errorf("%s cannot name an instance; choose another name for it, of letters, digits, - and _", source.Quote(entry.Name)))
		}
		if d := b.declare(&Instance{Name: entry.Name, Sheet: sheet}, written{Node: entry.Value}); d != nil {
			all, b.drafts = append(all, d.Instance), append(b.drafts, d)
		}
	}
	return all
}

var instanceKeys = []string{"$type", "$template", "$takes", "$if", "$unless", "$per", "$shared", "$unwrap", "$comment"}

// declare finds an instance's entity, through any templates. It returns nil after a fault.
func (b *binder) declare(instance *Instance, w written) *draft {
	if b.count++; b.Err == nil && b.count > MaxInstances {
		b.Note(source.Errorf(w.origin(), "limit of %d instances in a layout passed, counting those that templates make", MaxInstances))
	}
	for b.Err == nil {
		instance.Place = cmp.Or(instance.Place, w.origin())
		fields := map[string]yamlnode.Node{}
		for _, entry := range b.Entries(w.Node) {
			if fields[entry.Name] = entry.Value; strings.HasPrefix(entry.Name, "$") && !slices.Contains(instanceKeys, entry.Name) {
				b.fail(w.with(entry.Key), "unknown key %s%s", source.Quote(entry.Name), suggest.DidYouMean(entry.Name, slices.Values(instanceKeys)))
			}
		}
		instance.If = append(instance.If, b.columns(instance, w.with(fields["$if"]))...)
		instance.Unless = append(instance.Unless, b.columns(instance, w.with(fields["$unless"]))...)
		instance.Per = append(instance.Per, b.columns(instance, w.with(fields["$per"]))...)
		instance.Shared = instance.Shared || b.flag(fields["$shared"])
		switch {
		case fields["$template"].Exists() && (fields["$type"].Exists() || fields["$unwrap"].Exists()):
			b.fail(w.with(fields["$template"]), "with $template, the $type and $unwrap are the template's")
		case fields["$template"].Exists():
			w = b.expand(w, fields)
		case fields["$type"].Exists():
			if instance.Shape = b.shape(w.with(fields["$type"])); instance.Shape != nil {
				return &draft{instance, w}
			}
		default:
			b.fail(w, "an instance needs a $type or a $template")
		}
	}
	return nil
}

// expand returns the body of the template that w calls.
func (b *binder) expand(w written, fields map[string]yamlnode.Node) written {
	site := w.with(fields["$template"])
	c := &call{name: b.Text(site.Node), site: site, arguments: map[string]written{}}
	if w.call != nil {
		c.depth = w.call.depth + 1
	}
	body, known := b.templates[c.name]
	if !known {
		b.fail(site, "there is no template %s%s", source.Quote(c.name), alternatives(c.name, slices.Sorted(maps.Keys(b.templates))))
	} else if c.depth >= maxCalls {
		b.fail(site, "the template %s uses itself", c.name)
	}
	var needed []string
	for _, entry := range b.Entries(body) {
		for _, parameter := range entry.Value.OneOrMore() {
			if entry.Name != "$takes" {
				break
			}
			if !parameter.IsMapping() {
				needed, c.arguments[b.Text(parameter)] = append(needed, b.Text(parameter)), written{}
				continue
			}
			// A default is read where the template is used, so it cannot name a parameter.
			for _, optional := range b.Entries(parameter) {
				c.arguments[optional.Name] = written{optional.Value, &call{name: c.name, site: site, depth: c.depth}}
			}
		}
	}
	for _, entry := range b.Entries(w.Node) {
		if _, takes := c.arguments[entry.Name]; takes {
			c.arguments[entry.Name] = w.with(entry.Value)
		} else if known && !strings.HasPrefix(entry.Name, "$") {
			b.fail(w.with(entry.Key), "the template %s takes no %s%s", c.name, source.Quote(entry.Name), alternatives(entry.Name, slices.Sorted(maps.Keys(c.arguments))))
		}
	}
	for _, name := range needed {
		if !c.arguments[name].Exists() {
			b.fail(site, "the template %s needs %q", c.name, name)
		}
	}
	return written{body, c}
}

func alternatives(name string, known []string) string {
	const shown = 12
	if len(known) == 0 {
		return ""
	}
	return cmp.Or(suggest.DidYouMean(name, slices.Values(known)), "; expected "+schema.ListWords(known, shown))
}

func (b *binder) shape(w written) *schema.Shape {
	var entities []*schema.Entity
	w = b.resolved(w)
	for _, node := range w.OneOrMore() {
		name := b.Text(node)
		entity := b.model.Entity(name)
		if entity == nil {
			hint := suggest.Phrase(suggest.Entity(name, b.model.EntityNames())...)
			if b.model.HomeOf != nil && b.model.HomeOf(name) != "" {
				hint = "; it is an entity of " + b.model.HomeOf(name)
			}
			b.fail(w.with(node), "no entity %s in %s%s", source.Quote(name), b.model.RootNames(), hint)
			return nil
		}
		entities = appendNew(entities, entity)
	}
	if len(entities) == 0 {
		b.fail(w, "$type takes the name of an entity")
		return nil
	}
	shape := b.model.Shape(entities...)
	if len(shape.Leaves) == 1 && shape.Leaves[0].Abstract {
		b.fail(w, "%s is abstract; choose one of its subtypes, which steplint schema show %[1]s lists", shape)
	}
	return shape
}

// fill reads the values of an instance.
func (b *binder) fill(d *draft) {
	d.Slots = make([]Value, len(d.Shape.Slots))
	var unwrap written
	for _, entry := range b.Entries(d.body.Node) {
		if entry.Name == "$unwrap" {
			unwrap = d.body.with(entry.Value)
		}
		if strings.HasPrefix(entry.Name, "$") || b.Err != nil {
			continue
		}
		if field := b.field(d, d.body.with(entry.Key)); field != nil {
			d.Slots[field.Slot] = b.value(use{d.Instance, field.Name}, d.body.with(entry.Value), field.Type)
		}
	}
	for slot, field := range d.Shape.Slots {
		switch list := field.Type.Base; {
		case b.Err != nil || d.Slots[slot] != nil || !field.Mandatory || field.Kind != express.Explicit:
		case list.Element != nil && list.Kind != express.ArrayType && !list.Low.Dynamic() && list.Low.Value == 0:
			d.Slots[slot] = &List{}
		default:
			b.fail(d.body, "%s needs a value for %s (%s)", d.Shape, field.Name, field.Type)
		}
	}
	if unwrap.Exists() && b.Err == nil {
		b.readUnwrap(d.Instance, unwrap)
	}
}

func (b *binder) field(d *draft, key written) *schema.Field {
	name := b.Text(key.Node)
	fields := format.FieldsFor(b.model, d.Shape, name)
	if len(fields) == 0 {
		hint := cmp.Or(suggest.DidYouMean(name, d.Shape.FieldNames()), "; it takes "+cmp.Or(format.Writable(d.Shape), "none"))
		b.fail(key, "%s has no attribute %s%s", d.Shape, source.Quote(name), hint)
		return nil
	}
	switch field := cmp.Or(d.Shape.Aliased(fields[0]), fields[0]); {
	case len(fields) > 1:
		b.fail(key, "%s", format.Ambiguity(d.Shape, name, fields))
	case field.Kind != express.Explicit:
		b.fail(key, "%s works out %s itself: leave it out", field.Owner.Name, field.Name)
	case d.Slots[field.Slot] != nil:
		b.fail(key, "%s is given twice", field.Name)
	default:
		return field
	}
	return nil
}

func (b *binder) readUnwrap(instance *Instance, w written) {
	if w.IsMapping() {
		instance.Wrapped = b.columns(instance, w.with(b.Fields(w.Node, "unless")["unless"]))
	} else if !b.flag(w.Node) {
		return
	}
	for _, value := range instance.Slots {
		if all, isCollection := value.(*Collection); isCollection && instance.Unwrap == nil {
			instance.Unwrap = all
		}
	}
	if instance.Unwrap == nil {
		b.fail(w, "$unwrap is for an instance that has a list made with $all")
	}
}
