package cel

import (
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

func identity(_ *Evaluator, operand ref.Val) ref.Val { return operand }

// selector picks an attribute from whatever shape a value turns out to have.
type selector struct {
	name string
	id   schema.NameID
	// declared settles which attribute is meant where a complex instance has two of one name.
	declared *schema.Attribute
}

// read returns no field if the operand has no such attribute.
func (s *selector) read(e *Evaluator, operand ref.Val) (eval.Value, *schema.Field) {
	owner, shape := e.entityValue(operand)
	if shape == nil {
		return eval.Value{}, nil
	}
	field := shape.FieldNamed(s.id)
	if s.declared != nil && shape.Is(s.declared.Owner) {
		field = shape.Field(s.declared)
	}
	if field == nil {
		return eval.Value{}, nil
	}
	return e.sound(e.machine.Attribute(owner, field)), field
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
	if _, isInstance := operand.(instance); isInstance && field.Mandatory && field.Kind != express.Derived {
		if field.Kind == express.Inverse {
			e.stop(&halt{taint: diag.CausesOf(diag.InverseCardinality)})
		}
		e.stop(&halt{taint: diag.CausesOf(diag.MissingAttribute)})
	}
	return types.NewErr("%s of %s is unset; test for a value with has(), or read it as x.?%[1]s.orValue(...)", s.name, e.label(operand))
}

// isOfType is is() for a defined type or select, which is nil if the model lacks it.
func (s *selector) isOfType(t *schema.Type) operation {
	return func(e *Evaluator, operand ref.Val) ref.Val {
		v, field := s.read(e, operand)
		model, shape := e.pop.Model, e.machine.Shape(v)
		switch {
		case v.Kind() == eval.Indeterminate:
			return s.missing(e, operand, field)
		case t == nil:
			return types.False
		case shape != nil:
			return types.Bool(shape.Types.Has(t.ID))
		}
		return types.Bool(v.Type() != 0 && model.TypesOf(model.Types[v.Type()]).Has(t.ID))
	}
}

// isOf is is() for an entity, which is nil if the model lacks it.
func isOf(entity *schema.Type) operation {
	return func(e *Evaluator, operand ref.Val) ref.Val {
		_, shape := e.entityValue(operand)
		return types.Bool(shape != nil && entity != nil && shape.Types.Has(entity.ID))
	}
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
