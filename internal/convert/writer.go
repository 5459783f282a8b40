package convert

import (
	"iter"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// writer holds what writing the data, or the header, needs in any format.
type writer struct {
	*Conversion
	*sink
	// from is the Conversion's population or its header.
	from *population.Population
	// textual is set if the input is JSON or YAML, where a string may be a reference, an item or a logical.
	textual bool

	// instance and field are what is being written.
	instance population.ID
	field    *schema.Field

	layouts       map[*schema.Shape]*layout
	typeNames     map[*schema.Type]string
	instanceTypes map[*schema.Type]bool
}

// layout is how the instances of one shape are written.
type layout struct {
	// parts are for Part 21.
	parts []part
	// entities and keys are for JSON and YAML. A slot's key is empty if none means it alone.
	entities, keys []string
}

type part struct {
	name  string
	slots []*schema.Field
}

func (c *Conversion) newWriter(to *sink, from *population.Population) *writer {
	return &writer{
		Conversion: c, sink: to, from: from, textual: c.pop.Files[0].Format == population.JSON || c.pop.Files[0].Format == population.YAML,
		layouts: map[*schema.Shape]*layout{}, typeNames: map[*schema.Type]string{}, instanceTypes: map[*schema.Type]bool{},
	}
}

// begin turns to an instance, and returns its layout, which it makes on first use.
func (w *writer) begin(id population.ID, newLayout func(*schema.Shape) *layout) *layout {
	w.instance = id
	shape := w.from.ShapeOf(id)
	if w.layouts[shape] == nil {
		w.layouts[shape] = newLayout(shape)
	}
	return w.layouts[shape]
}

// typeName returns what the output calls a type or entity. A schema may import it under another
// name, and if two have the same, only JSON and YAML can tell them apart.
func (w *writer) typeName(t *schema.Type) string {
	name, known := w.typeNames[t]
	if known {
		return name
	}
	model := w.from.Model
	for candidate := range spellings(model, t) {
		if model.Type(candidate) == t && (w.to != population.Part21 || !strings.Contains(candidate, ".")) {
			name = candidate
			break
		}
	}
	if name == "" {
		w.refuse(w.from.Place(w.from.Instances[w.instance].Pos), "%s cannot tell %s of schema %s from another of that name", formatNames[w.to], t.Name, t.Scope.Schema.Name)
	}
	if w.to == population.Part21 {
		name = strings.ToUpper(name)
	}
	w.typeNames[t] = name
	return name
}

// spellings yields names that may mean a type, the best first.
func spellings(model *schema.Model, t *schema.Type) iter.Seq[string] {
	return func(yield func(string) bool) {
		seesIt := func(root *schema.Schema) bool { return model.Type(root.Name+"."+t.Name) == t }
		if slices.ContainsFunc(model.Roots, seesIt) && !yield(t.Name) {
			return
		}
		imported := slices.AppendSeq(slices.Collect(model.EntityNames()), model.TypeNames())
		imported = slices.DeleteFunc(imported, func(name string) bool { return name == t.Name || model.Type(name) != t })
		slices.Sort(imported)
		slices.Values(append(imported, t.Name, t.Scope.Schema.Name+"."+t.Name))(yield)
	}
}

// takesOnlyInstances reports whether JSON and YAML read a string of the type as a reference.
func (w *writer) takesOnlyInstances(t *schema.Type) bool {
	only, known := w.instanceTypes[t]
	if !known {
		only = t.HoldsOnlyInstances()
		w.instanceTypes[t] = only
	}
	return only
}
