package cel

import (
	"errors"
	"fmt"
	"slices"

	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"
	"github.com/google/cel-go/common/types/traits"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

func self(e *Evaluator, _ ref.Val) ref.Val { return e.self }

func place(e *Evaluator, _ ref.Val) ref.Val { return e.place }

func identity(_ *Evaluator, operand ref.Val) ref.Val { return operand }

// selector picks an attribute from whatever shape a value turns out to have.
type selector struct {
	name string
	id   schema.NameID
	// declared settles which attribute is meant where a complex instance has two of one name.
	declared *schema.Attribute
}

func (s *selector) fieldIn(shape *schema.Shape) *schema.Field {
	if s.declared != nil && shape.Is(s.declared.Owner) {
		return shape.Field(s.declared)
	}
	return shape.FieldNamed(s.id)
}

// read returns no field if the operand has no such attribute.
func (s *selector) read(e *Evaluator, operand ref.Val) (eval.Value, *schema.Field) {
	owner, shape := e.entityValue(operand)
	if shape == nil {
		return eval.Value{}, nil
	}
	field := s.fieldIn(shape)
	if field == nil {
		return eval.Value{}, nil
	}
	return e.attribute(owner, field), field
}

// find returns nil if the operand has no value under the name. Like any CEL selection, it also
// looks into maps and optionals.
func (s *selector) find(e *Evaluator, operand ref.Val) (ref.Val, *schema.Field) {
	switch outer := operand.(type) {
	case instance, object:
		v, field := s.read(e, operand)
		if v.Kind() == eval.Indeterminate {
			return nil, field
		}
		return e.convert(v, field.Type), field
	case *types.Optional:
		if outer.HasValue() {
			return s.find(e, outer.GetValue())
		}
	case traits.Mapper:
		if value, found := outer.Find(types.String(s.name)); found {
			return value, nil
		}
	}
	return nil, nil
}

func (s *selector) has(e *Evaluator, operand ref.Val) ref.Val {
	value, _ := s.find(e, operand)
	return types.Bool(value != nil)
}

func (s *selector) optional(e *Evaluator, operand ref.Val) ref.Val {
	if value, _ := s.find(e, operand); value != nil {
		return types.OptionalOf(value)
	}
	return types.OptionalNone
}

func (s *selector) value(e *Evaluator, operand ref.Val) ref.Val {
	if _, isOptional := operand.(*types.Optional); isOptional {
		return s.optional(e, operand)
	}
	value, field := s.find(e, operand)
	if value != nil {
		return value
	}
	return s.missing(e, operand, field)
}

// missing is the error for an attribute that has no value, or that the operand lacks if field is nil.
func (s *selector) missing(e *Evaluator, operand ref.Val, field *schema.Field) ref.Val {
	if field == nil {
		return types.NewErr("%s has no attribute %s; test for the entity with is(), or for a value with has()", e.label(operand), s.name)
	}
	if _, isInstance := operand.(instance); isInstance {
		e.requireOptional(field)
	}
	return types.WrapErr(fmt.Errorf("%s of %s is %w; test for a value with has(), or read it as x.?%[1]s.orValue(...)", s.name, e.label(operand), errUnset))
}

var errUnset = errors.New("unset")

// requireOptional halts at an instance's unset field, if that has a finding already.
func (e *Evaluator) requireOptional(field *schema.Field) {
	switch {
	case !field.Mandatory || field.Kind == express.Derived:
	case field.Kind == express.Inverse:
		e.stop(&halt{taint: diag.CausesOf(diag.InverseCardinality)})
	default:
		e.stop(&halt{taint: diag.CausesOf(diag.MissingAttribute)})
	}
}

// typeNames gives the names of the defined types and entities that an attribute holds, each once.
func (s *selector) typeNames(e *Evaluator, operands []ref.Val) ref.Val {
	var (
		names []ref.Val
		add   func(v eval.Value)
	)
	add = func(v eval.Value) {
		e.spend(1 + len(names)/comparisonsPerStep)
		name := ""
		if v.Kind() == eval.Instance || v.Kind() == eval.Object {
			_, shape := e.entityValue(e.convert(v, nil))
			name = shape.String()
		} else if v.Type() != 0 {
			name = e.pop.Model.Types[v.Type()].Name
		}
		for i := 0; name == "" && v.IsAggregate() && i < v.Len(); i++ {
			add(e.element(v, i))
		}
		if name != "" && !slices.Contains(names, ref.Val(types.String(name))) {
			names = append(names, types.String(name))
		}
	}
	v, _ := s.read(e, operands[0])
	add(v)
	return listOfValues(names)
}

// typeTest is the arguments of one is() or isExactly(), without those that the model lacks.
type typeTest struct {
	types []*schema.Type
	exact bool
}

// accepts takes the value's shape, which is nil unless it is an entity value.
func (t *typeTest) accepts(model *schema.Model, v eval.Value, shape *schema.Shape) ref.Val {
	return types.Bool(slices.ContainsFunc(t.types, func(wanted *schema.Type) bool {
		switch {
		case shape != nil && t.exact:
			return len(shape.Leaves) == 1 && shape.Leaves[0] == wanted.Entity
		case shape != nil:
			return shape.Types.Has(wanted.ID)
		case t.exact || v.Type() == 0:
			return v.Type() != 0 && v.Type() == wanted.ID
		}
		return model.TypesOf(model.Types[v.Type()]).Has(wanted.ID)
	}))
}

// ofAttribute reads the attribute itself, since most CEL values keep no defined type.
func (t *typeTest) ofAttribute(s *selector) operation {
	return func(e *Evaluator, operand ref.Val) ref.Val {
		v, field := s.read(e, operand)
		if v.Kind() == eval.Indeterminate {
			return s.missing(e, operand, field)
		}
		return t.accepts(e.pop.Model, v, e.machine.Shape(v))
	}
}

func (t *typeTest) ofValue(e *Evaluator, operand ref.Val) ref.Val {
	v, shape := e.entityValue(operand)
	if l, isList := operand.(*list); isList {
		v = l.aggregate
	}
	return t.accepts(e.pop.Model, v, shape)
}

func allInstances(e *Evaluator, _ ref.Val) ref.Val {
	e.spend(len(e.pop.Instances) / comparisonsPerStep)
	ids := make([]population.ID, 0, len(e.pop.Instances))
	for id := range population.ID(len(e.pop.Instances)) {
		if e.pop.ShapeOf(id) != nil {
			ids = append(ids, id)
		}
	}
	return e.listOf(ids)
}

func extentOf(entity *schema.Entity) operation {
	return func(e *Evaluator, _ ref.Val) ref.Val {
		if entity == nil {
			return emptyList
		}
		if doubts := e.pop.ExtentDoubts(entity); doubts != 0 {
			e.stop(&halt{taint: doubts})
		}
		return e.listOf(e.pop.Extent(entity))
	}
}

func usedIn(role schema.Role) operation {
	return func(e *Evaluator, operand ref.Val) ref.Val {
		used, isInstance := operand.(instance)
		switch {
		case !isInstance:
			return e.notAnInstance(operand)
		case role.Attribute == nil:
			return emptyList
		}
		return e.listOf(e.pop.Distinct(e.usersIn(population.ID(used), role)))
	}
}

func (e *Evaluator) usersIn(id population.ID, role schema.Role) []population.ID {
	if doubts := e.pop.UserDoubts(id, role.Entity); doubts != 0 {
		e.stop(&halt{taint: doubts})
	}
	users := e.pop.UsersIn(id, role)
	e.spend(len(users) / comparisonsPerStep)
	return users
}

func (e *Evaluator) notAnInstance(value ref.Val) ref.Val {
	return types.NewErr("%s is no instance of the population; test for an entity with is()", e.label(value))
}

// toString extends string() to give the name of an instance.
func toString(e *Evaluator, operand ref.Val) ref.Val {
	if id, isInstance := operand.(instance); isInstance {
		return types.String(e.pop.Name(population.ID(id)))
	}
	return operand.ConvertToType(types.StringType)
}
