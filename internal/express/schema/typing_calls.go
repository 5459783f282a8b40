package schema

import (
	"cmp"

	"github.com/steplint/steplint/internal/express"
)

// builtin is the signature of a built-in function or procedure.
type builtin struct {
	// takes holds what each argument may be.
	takes  []Sorts
	result express.TypeKind
}

var (
	ofNumber    = builtin{[]Sorts{Numbers}, express.RealType}
	ofAggregate = builtin{[]Sorts{Aggregates}, express.IntegerType}
	builtins    = map[string]builtin{
		"acos": ofNumber, "asin": ofNumber, "cos": ofNumber, "exp": ofNumber, "log": ofNumber, "log10": ofNumber, "log2": ofNumber,
		"sin": ofNumber, "sqrt": ofNumber, "tan": ofNumber,
		"hibound": ofAggregate, "hiindex": ofAggregate, "lobound": ofAggregate, "loindex": ofAggregate, "sizeof": ofAggregate,
		"abs":          {[]Sorts{Numbers}, express.NumberType},
		"atan":         {[]Sorts{Numbers, Numbers}, express.RealType},
		"blength":      {[]Sorts{Binaries}, express.IntegerType},
		"exists":       {[]Sorts{AnySort}, express.BooleanType},
		"format":       {[]Sorts{Numbers, Strings}, express.StringType},
		"length":       {[]Sorts{Strings}, express.IntegerType},
		"nvl":          {[]Sorts{AnySort, AnySort}, express.GenericType},
		"odd":          {[]Sorts{Numbers}, express.LogicalType},
		"rolesof":      {[]Sorts{AnySort}, express.SetType},
		"typeof":       {[]Sorts{AnySort}, express.SetType},
		"usedin":       {[]Sorts{AnySort, Strings}, express.BagType},
		"value":        {[]Sorts{Strings}, express.NumberType},
		"value_in":     {[]Sorts{Aggregates, AnySort}, express.LogicalType},
		"value_unique": {[]Sorts{Aggregates}, express.LogicalType},
		"insert":       {[]Sorts{Aggregates, AnySort, Numbers}, express.InvalidType},
		"remove":       {[]Sorts{Aggregates, Numbers}, express.InvalidType},
	}
)

// IsBuiltin reports whether a lower-case name is a built-in function or procedure.
// They are reserved words, so no declaration hides them.
func IsBuiltin(key string) bool { return builtins[key].takes != nil }

// BuiltinTakes returns what an argument of a built-in function may be.
func BuiltinTakes(key string, argument int) Sorts { return builtins[key].takes[argument] }

func (s *Scope) typeOfCall(e *express.Expr) *Type {
	if signature := builtins[e.Text]; len(signature.takes) > 0 && len(signature.takes) == len(e.Args) {
		return s.typeOfBuiltin(e, signature.result)
	}
	switch callee := s.LookupCallee(e.Text).(type) {
	case *Type:
		return callee
	case *Algorithm:
		if callee.Result != nil && len(callee.Parameters) == len(e.Args) {
			return s.resultOf(callee, e.Args, callee.Result)
		}
	}
	return nil
}

func (s *Scope) typeOfBuiltin(e *express.Expr, result express.TypeKind) *Type {
	m := s.Model
	switch e.Text {
	case "abs":
		return m.numeric(s.TypeOf(e.Args[0]), m.Types[express.IntegerType])
	case "nvl":
		return m.either(s.TypeOf(e.Args[0]), s.TypeOf(e.Args[1]))
	case "typeof", "rolesof":
		return aggregateOf(result, m.Types[express.StringType])
	case "usedin":
		text, isConstant := s.ConstantString(e.Args[1])
		if role, _ := m.ResolveRole(text); isConstant && role.Entity != nil {
			return aggregateOf(result, role.Entity.Type)
		}
		return aggregateOf(result, m.Types[express.GenericEntityType])
	}
	return m.Types[result]
}

// resultOf replaces the labels in a callee's result type by the types that the arguments give them.
func (s *Scope) resultOf(callee *Algorithm, args []*express.Expr, t *Type) *Type {
	if t.Element == nil && t.Label == "" {
		return t
	}
	labelled := s.Model.generic()
	if parameter, depth := callee.Labelled(t.Label); parameter != nil {
		labelled = s.TypeOf(args[parameter.Index])
		for range depth {
			labelled = cmp.Or(labelled.Base.Element, s.Model.generic())
		}
	}
	if t.Element == nil {
		return labelled
	}
	element := s.resultOf(callee, args, t.Element)
	switch {
	case t.Label != "":
		return aggregateOf(kindOf(labelled), element)
	case element != t.Element:
		return aggregateOf(t.Kind, element)
	}
	return t
}

// Labelled returns the first parameter whose type has a label, and below how many levels of
// aggregate it has it. The parameter is nil if there is none.
func (a *Algorithm) Labelled(label string) (parameter *Variable, depth int) {
	for _, parameter := range a.Parameters {
		for t, depth := parameter.Type, 0; t != nil && label != ""; t, depth = t.Element, depth+1 {
			if t.Label == label {
				return parameter, depth
			}
		}
	}
	return nil, 0
}

// Constructed returns the attributes that the arguments of a constructor are for. Some schemas
// give the inherited ones too, as a Part 21 record would.
func (e *Entity) Constructed(arguments int) []*Attribute {
	var all []*Attribute
	for _, ancestor := range e.Lineage {
		all = append(all, ancestor.Explicit...)
	}
	if arguments == len(all) {
		return all
	}
	return e.Explicit
}
