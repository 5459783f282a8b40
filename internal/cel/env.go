// Package cel checks CEL rules against a schema and runs them over a population. It is the
// only importer of cel-go.
//
// CEL has no subtypes, so to cel-go every instance is of one type. An expression takes three
// steps. inference follows which entities each part can stand for, checks names against them,
// and gives each attribute its CEL type. cel-go checks the types. lowering then replaces all that
// touches the population with operations whose names are already resolved, and adds the
// counting of steps.
package cel

import (
	"slices"
	"strconv"
	"sync"

	celgo "github.com/google/cel-go/cel"
	"github.com/google/cel-go/common"
	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"
	"github.com/google/cel-go/ext"

	"github.com/steplint/steplint/internal/cel/rulefile"
	"github.com/steplint/steplint/internal/source"
)

// The names that rules have beyond CEL's own.
const (
	selfName            = "self"
	variablesName       = "variables"
	tablesName          = "tables"
	atName              = "at"
	isFunction          = "is"
	isExactlyFunction   = "isExactly"
	followFunction      = "follow"
	headerFunction      = "header"
	usedInFunction      = "usedIn"
	reachableFunction   = "reachable"
	instancesFunction   = "instances"
	isTimestampFunction = "isTimestamp"
	dateFunction        = "date"
	typeNamesFunction   = "typeNames"
	previousFunction    = "previous"
)

var (
	instanceType  = types.NewObjectType("instance")
	instancesType = types.NewListType(instanceType)
)

// baseEnv is built when the first rule needs it. The functions have no bindings: lowering supplies them.
var baseEnv = sync.OnceValues(func() (*celgo.Env, error) {
	instanceAndName := []*celgo.Type{instanceType, celgo.StringType}
	element := celgo.TypeParamType("T")
	return celgo.NewEnv(append(slices.Concat(declareFunctions(), declareMixedArithmetic(), declareCalendar()),
		celgo.Macros(keyedMacro(groupByName), keyedMacro(countByName), mappedMacro(sumName), mappedMacro(minName), mappedMacro(maxName)),
		celgo.CrossTypeNumericComparisons(true), celgo.OptionalTypes(), celgo.EnableIdentifierEscapeSyntax(),
		ext.Strings(), ext.Lists(), ext.Sets(), ext.Math(), ext.Bindings(), ext.TwoVarComprehensions(),
		celgo.ASTValidators(celgo.ValidateRegexLiterals(), celgo.ValidateDurationLiterals()),
		celgo.Variable(selfName, instanceType), celgo.Variable(variablesName, instanceType), celgo.Variable(atName, instanceType),
		celgo.Variable(tablesName, instanceType),
		// Inference leaves the next two only the arguments that give them their types.
		celgo.Function(isExactlyFunction, celgo.MemberOverload("instance_is_exactly", instanceAndName, celgo.BoolType)),
		celgo.Function(followFunction,
			celgo.MemberOverload("instance_follow", []*celgo.Type{instanceType, element}, element),
			celgo.MemberOverload("instances_follow", []*celgo.Type{instancesType, element}, element)),
		celgo.Function(headerFunction, celgo.Overload("header_of", []*celgo.Type{celgo.StringType}, celgo.ListType(celgo.StringType))),
		celgo.Function(isFunction, celgo.MemberOverload("instance_is", instanceAndName, celgo.BoolType)),
		celgo.Function(usedInFunction, celgo.MemberOverload("instance_used_in", instanceAndName, instancesType)),
		celgo.Function(reachableFunction,
			celgo.MemberOverload("instance_reachable", []*celgo.Type{instanceType}, instancesType),
			celgo.MemberOverload("instances_reachable", []*celgo.Type{instancesType}, instancesType)),
		celgo.Function(instancesFunction, celgo.Overload("instances_of", []*celgo.Type{celgo.StringType}, instancesType)),
		celgo.Function(isTimestampFunction,
			celgo.Overload("instance_is_timestamp", []*celgo.Type{instanceType}, celgo.BoolType),
			celgo.Overload("string_is_timestamp", []*celgo.Type{celgo.StringType}, celgo.BoolType)),
		celgo.Function(typedCall, celgo.Overload("typed_call", []*celgo.Type{element, celgo.ListType(celgo.DynType)}, element)),
		celgo.Function(previousFunction, celgo.MemberOverload("instance_previous", []*celgo.Type{instanceType}, instanceType)),
		celgo.Function(dateFunction,
			celgo.Overload("instance_to_date", []*celgo.Type{instanceType}, celgo.TimestampType),
			celgo.Overload("string_to_date", []*celgo.Type{celgo.StringType}, celgo.TimestampType),
			celgo.Overload("timestamp_to_date", []*celgo.Type{celgo.TimestampType}, celgo.TimestampType)),
		celgo.Function("timestamp", celgo.Overload("instance_to_timestamp", []*celgo.Type{instanceType}, celgo.TimestampType)),
		celgo.Function("string", celgo.Overload("instance_to_string", []*celgo.Type{instanceType}, celgo.StringType)),
	)...)
})

// fieldTypes tells cel-go the type of each selection. Inference has renamed its field to an index into known.
type fieldTypes struct {
	types.Provider
	known []*types.Type
}

func (f *fieldTypes) add(t *types.Type) (field string) {
	f.known = append(f.known, t)
	return strconv.Itoa(len(f.known) - 1)
}

func (f *fieldTypes) FindStructType(name string) (*types.Type, bool) {
	return types.NewTypeTypeWithParam(instanceType), name == instanceType.TypeName()
}

func (f *fieldTypes) FindStructFieldType(_, field string) (*types.FieldType, bool) {
	index, err := strconv.Atoi(field)
	if err != nil || index < 0 || index >= len(f.known) {
		return nil, false
	}
	return &types.FieldType{Type: f.known[index]}, true
}

// adapter spares values that are CEL's already the long type switch of the default one.
type adapter struct{}

func (adapter) NativeToValue(value any) ref.Val {
	if v, ok := value.(ref.Val); ok {
		return v
	}
	return types.DefaultTypeAdapter.NativeToValue(value)
}

// CheckSyntax finds the faults of a rule file that show without a schema. The error is a *source.Error.
func CheckSyntax(file *rulefile.File) error {
	parsed := map[string]bool{}
	for _, text := range file.Expressions() {
		if parsed[text.Value] {
			continue
		}
		if _, err := parse(text); err != nil {
			return err
		}
		parsed[text.Value] = true
	}
	return nil
}

func parse(text rulefile.Text) (*celgo.Ast, error) {
	env, err := baseEnv()
	if err != nil {
		return nil, err
	}
	tree, issues := env.Parse(text.Value)
	return tree, firstIssue(text, issues, nil)
}

func offsetOf(text rulefile.Text, at common.Location) int {
	return int(source.NewFile("", text.Value).Offset(source.Position{Line: at.Line(), Column: at.Column() + 1}))
}
