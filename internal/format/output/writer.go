package output

import (
	"iter"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// Writer holds what writing the data, or the header, needs in any format.
type Writer struct {
	*Conversion
	*sink
	// From is the Conversion's population or its header.
	From *population.Population
	// Field is the attribute that is being written.
	Field *schema.Field
	// Textual is the trait of the file that holds the instance being written.
	Textual bool

	instance      population.ID
	typeNames     map[*schema.Type]string
	instanceTypes map[*schema.Type]bool
}

func (c *Conversion) newWriter(to *sink, from *population.Population) *Writer {
	return &Writer{Conversion: c, sink: to, From: from, typeNames: map[*schema.Type]string{}, instanceTypes: map[*schema.Type]bool{}}
}

// HeaderWriter returns a writer of the header's records, to the same output.
func (w *Writer) HeaderWriter() *Writer { return w.newWriter(w.sink, w.Pop.Header) }

// Begin turns to an instance, and returns its shape.
func (w *Writer) Begin(id population.ID) *schema.Shape {
	w.instance, w.Textual = id, w.From.TraitsOf(id).Textual
	return w.From.ShapeOf(id)
}

// TypeName returns what the output calls a type or entity. A schema may import it under another
// name, and if two have the same, only JSON and YAML can tell them apart.
func (w *Writer) TypeName(t *schema.Type) string {
	name, known := w.typeNames[t]
	if known {
		return name
	}
	model := w.From.Model
	for candidate := range spellings(model, t) {
		if model.Type(candidate) == t && (!w.to.Traits().Positional || !strings.Contains(candidate, ".")) {
			name = candidate
			break
		}
	}
	if name == "" {
		w.Refuse(w.From.Place(w.From.Instances[w.instance].Pos), "%s cannot tell %s of schema %s from another of that name", w.to.Name(), t.Name, t.Scope.Schema.Name)
	}
	if w.to.Traits().Positional {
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

// TakesOnlyInstances reports whether JSON and YAML read a string of the type as a reference.
func (w *Writer) TakesOnlyInstances(t *schema.Type) bool {
	only, known := w.instanceTypes[t]
	if !known {
		only = t.HoldsOnlyInstances()
		w.instanceTypes[t] = only
	}
	return only
}
