package checker

import (
	"context"
	"fmt"
	"strings"

	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/checks"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// View is a read-only view of a population, for one call of a [CustomRule]. Names ignore case.
type View struct {
	worker *checks.Worker
	rule   string
	self   population.ID
	taint  diag.Causes
}

// Value is an instance, or the value of an attribute or element. The zero Value is unset.
type Value struct {
	view  *View
	value eval.Value
	// holder and field say where a value that is no instance was read, for Report.
	holder population.ID
	field  *schema.Field
}

func fail(format string, args ...any) {
	panic(&eval.Undecided{Reason: fmt.Sprintf(format, args...), Weight: 1})
}

// Context is that of the check. A rule that runs for long should watch it.
func (v *View) Context() context.Context { return v.worker.Ctx }

// Self is the instance that the rule is called for. It is unset in a rule without For.
func (v *View) Self() Value {
	if v.self == diag.NoInstance {
		return Value{}
	}
	return Value{view: v, value: eval.InstanceValue(v.self)}
}

// Instances returns the instances of an entity and its subtypes, in file order.
func (v *View) Instances(entity string) []Value {
	e := v.entity(entity)
	v.taint |= v.worker.Pop.ExtentDoubts(e)
	return v.values(v.worker.Pop.Extent(e))
}

// Report adds a finding at an instance, or at the attribute that another value was read from.
// With the zero Value, it is about the whole population.
func (v *View) Report(at Value, message string) {
	w, finding := v.worker, v.worker.AtInstance(v.rule, diag.NoInstance, "%s", message)
	switch {
	case at.value.Kind() == eval.Instance:
		finding = w.AtInstance(v.rule, at.value.ID(), "%s", message)
	case at.field != nil:
		finding = w.AtInstance(v.rule, at.holder, "%s", message)
		finding.Attribute = at.field.Name
		if at.field.Kind == express.Explicit && w.Pop.Instances[at.holder].Readable() {
			finding.Place = w.Pop.Place(w.Pop.Slots(at.holder)[at.field.Slot].Pos)
		}
	}
	w.Report(finding)
}

func (v *View) entity(name string) *schema.Entity {
	model := v.worker.Pop.Model
	entity := model.Entity(name)
	if entity == nil {
		fail("no entity %s in %s%s", source.Quote(name), model.RootNames(), suggest.DidYouMean(name, model.EntityNames()))
	}
	return entity
}

func (v *View) values(ids []population.ID) []Value {
	values := make([]Value, len(ids))
	for i, id := range ids {
		values[i] = Value{view: v, value: eval.InstanceValue(id)}
	}
	return values
}

// part is a value read from x.
func (x Value) part(value eval.Value, faulty bool, cause *eval.Undecided) Value {
	if cause != nil {
		panic(cause)
	}
	if faulty {
		x.view.taint |= x.view.worker.Machine.Taint()
	}
	x.value = value
	return x
}

func (x Value) must(be bool, wanted string) {
	if !be {
		fail("it reads %s as %s", x, wanted)
	}
}

// String spells the value for a message.
func (x Value) String() string {
	if !x.IsSet() {
		return "an unset value"
	}
	return x.view.worker.Machine.Describe(x.value)
}

// IsSet reports whether there is a value. No other method but String and Is may be called if there is none.
func (x Value) IsSet() bool { return x.value.Kind() != eval.Indeterminate }

// Is reports whether the value is of an entity or one of its subtypes, or of a defined type.
func (x Value) Is(name string) bool {
	if !x.IsSet() {
		return false
	}
	t := x.view.worker.Pop.Model.Type(name)
	if t == nil {
		t = x.view.entity(name).Type
	}
	return x.view.worker.Machine.IsOf(x.value, t)
}

// Name is an instance's name, as in Finding.Instance. Names tell instances apart.
func (x Value) Name() string {
	x.must(x.value.Kind() == eval.Instance, "an instance")
	return x.view.worker.Pop.Name(x.value.ID())
}

// Get reads an explicit, derived or inverse attribute.
func (x Value) Get(attribute string) Value {
	x.must(x.value.Kind() == eval.Instance || x.value.Kind() == eval.Object, "an instance")
	w := x.view.worker
	shape := w.Machine.Shape(x.value)
	field := shape.FieldNamed(w.Pop.Model.AttributeName(strings.ToLower(attribute)))
	if field == nil {
		fail("%s has no attribute %s%s", shape, source.Quote(attribute), suggest.DidYouMean(attribute, shape.FieldNames()))
	}
	if x.value.Kind() == eval.Instance {
		x.holder, x.field = x.value.ID(), field
	}
	return x.part(w.Machine.Attribute(x.value, field))
}

// UsedIn returns the instances of an entity that refer to this one through an attribute, each once.
func (x Value) UsedIn(entity, attribute string) []Value {
	x.must(x.value.Kind() == eval.Instance, "an instance")
	user, pop := x.view.entity(entity), x.view.worker.Pop
	a := user.Attribute(strings.ToLower(attribute))
	if a == nil || a.Root.Kind != express.Explicit {
		fail("%s has no explicit attribute %s%s", user.Name, source.Quote(attribute), suggest.DidYouMean(attribute, user.AttributeNames()))
	}
	x.view.taint |= pop.UserDoubts(x.value.ID(), user)
	return x.view.values(pop.Distinct(pop.UsersIn(x.value.ID(), schema.Role{Entity: user, Attribute: a.Root})))
}

// Elements returns the elements of an aggregate.
func (x Value) Elements() []Value {
	x.must(x.value.IsAggregate(), "an aggregate")
	elements := make([]Value, x.value.Len())
	for i := range elements {
		elements[i] = x.part(x.view.worker.Machine.Element(x.value, i))
	}
	return elements
}

// Text returns a string, the bits of a binary, or an enumeration item or logical in lower case.
func (x Value) Text() string {
	switch x.value.Kind() {
	case eval.Item, eval.Truth:
		return strings.ToLower(x.String())
	case eval.Binary:
	default:
		x.must(x.value.Kind() == eval.String, "text")
	}
	return x.value.Text()
}

// Int returns an integer.
func (x Value) Int() int64 {
	x.must(x.value.Kind() == eval.Integer, "an integer")
	return x.value.Int()
}

// Float returns a real or an integer.
func (x Value) Float() float64 {
	x.must(x.value.Kind() == eval.Integer || x.value.Kind() == eval.Real, "a number")
	return x.value.Float()
}

// Bool reports whether a logical is TRUE. Text tells FALSE from UNKNOWN.
func (x Value) Bool() bool {
	x.must(x.value.Kind() == eval.Truth, "a logical")
	return x.value.Logical() == eval.True
}
