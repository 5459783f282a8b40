package cel

import (
	"fmt"
	"reflect"

	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"

	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// instance is an instance of the population as a CEL value. Equality is identity.
type instance population.ID

func (i instance) Type() ref.Type              { return instanceType }
func (i instance) Value() any                  { return i }
func (i instance) Equal(other ref.Val) ref.Val { return types.Bool(other == i) }

func (i instance) ConvertToType(t ref.Type) ref.Val {
	if t == types.TypeType {
		return instanceType
	}
	return types.NewErr("an instance cannot be converted to %s", t.TypeName())
}

func (i instance) ConvertToNative(t reflect.Type) (any, error) {
	return nil, fmt.Errorf("an instance cannot be converted to %v", t)
}

// object is an entity value that a derived attribute made. It has no identity, and no users.
type object struct {
	machine *eval.Machine
	value   eval.Value
}

func (o object) Type() ref.Type                   { return instanceType }
func (o object) Value() any                       { return o }
func (o object) ConvertToType(t ref.Type) ref.Val { return instance(0).ConvertToType(t) }

func (o object) ConvertToNative(t reflect.Type) (any, error) { return instance(0).ConvertToNative(t) }

func (o object) Equal(other ref.Val) ref.Val {
	second, isObject := other.(object)
	return types.Bool(isObject && o.machine.Identical(o.value, second.value, o.machine.Population().Model.Types[express.GenericType]))
}

// entityValue returns an instance or object as the machine knows it, and its shape. The shape is
// nil for any other value.
func (e *Evaluator) entityValue(value ref.Val) (eval.Value, *schema.Shape) {
	switch v := value.(type) {
	case instance:
		shape := e.pop.ShapeOf(population.ID(v))
		if shape == nil {
			e.stop(&halt{taint: e.pop.CausesOf(population.ID(v))})
		}
		return eval.InstanceValue(population.ID(v)), shape
	case object:
		return v.value, e.machine.Shape(v.value)
	}
	return eval.Value{}, nil
}

// unknown is the third value of a LOGICAL, spelt as in JSON and YAML.
const unknown = types.String("unknown")

// convert turns a value of a declared type, which may be nil, into one of its celType.
func (e *Evaluator) convert(v eval.Value, declared *schema.Type) ref.Val {
	if v.Type() != 0 && (declared == nil || declared.Base.Kind == express.SelectType) {
		declared = e.pop.Model.Types[v.Type()]
	}
	switch v.Kind() {
	case eval.Indeterminate:
		return types.NullValue
	case eval.Instance:
		return instance(v.ID())
	case eval.Object:
		return object{e.machine, v}
	case eval.String, eval.Binary:
		return types.String(v.Text())
	case eval.Item:
		return types.String(e.pop.Model.ItemByID(v.ID()).Key)
	case eval.Truth:
		if v.Logical() == eval.Unknown {
			return unknown
		}
		return types.Bool(v.Logical() == eval.True)
	case eval.Integer, eval.Real:
		if v.Kind() == eval.Real || declared != nil && simpleType(declared) == types.DoubleType {
			return types.Double(v.Float())
		}
		return types.Int(v.Int())
	}
	elements := &list{e: e, aggregate: v}
	if declared != nil {
		elements.element = declared.Base.Element
	}
	return elements
}

// label names a value in a message.
func (e *Evaluator) label(value ref.Val) string {
	switch v := value.(type) {
	case instance:
		return e.pop.Label(population.ID(v))
	case object:
		return "a derived " + e.machine.Shape(v.value).String()
	case types.String:
		return "the string " + source.Quote(string(v))
	}
	return "a value of type " + value.Type().TypeName()
}
