// Package celrule checks CEL rules against a schema and runs them over a population. It is the
// only importer of cel-go.
//
// CEL has no subtypes, so to cel-go every instance is of one type. An expression takes three
// steps. inference follows which entities each part can stand for, checks names against them,
// and gives each attribute its CEL type. cel-go checks the types. lowering then replaces all that
// touches the population with operations whose names are already resolved, and adds the
// counting of steps.
package celrule

import (
	"strconv"
	"sync"

	"github.com/google/cel-go/cel"
	"github.com/google/cel-go/common"
	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"
	"github.com/google/cel-go/ext"

	"github.com/steplint/steplint/internal/rulefile"
	"github.com/steplint/steplint/internal/source"
)

// The names that rules have beyond CEL's own.
const (
	selfName            = "self"
	variablesName       = "variables"
	isFunction          = "is"
	usedInFunction      = "usedIn"
	reachableFunction   = "reachable"
	instancesFunction   = "instances"
	isTimestampFunction = "isTimestamp"
)

var (
	instanceType  = types.NewObjectType("instance")
	instancesType = types.NewListType(instanceType)
)

// baseEnv is built when the first rule needs it. The functions have no bindings: lowering supplies them.
var baseEnv = sync.OnceValues(func() (*cel.Env, error) {
	instanceAndName := []*cel.Type{instanceType, cel.StringType}
	return cel.NewEnv(
		cel.CrossTypeNumericComparisons(true), cel.OptionalTypes(), cel.EnableIdentifierEscapeSyntax(),
		ext.Strings(), ext.Lists(), ext.Sets(), ext.Math(), ext.Bindings(), ext.TwoVarComprehensions(),
		cel.ASTValidators(cel.ValidateRegexLiterals(), cel.ValidateDurationLiterals()),
		cel.Variable(selfName, instanceType), cel.Variable(variablesName, instanceType),
		cel.Function(isFunction, cel.MemberOverload("instance_is", instanceAndName, cel.BoolType)),
		cel.Function(usedInFunction, cel.MemberOverload("instance_used_in", instanceAndName, instancesType)),
		cel.Function(reachableFunction,
			cel.MemberOverload("instance_reachable", []*cel.Type{instanceType}, instancesType),
			cel.MemberOverload("instances_reachable", []*cel.Type{instancesType}, instancesType)),
		cel.Function(instancesFunction, cel.Overload("instances_of", []*cel.Type{cel.StringType}, instancesType)),
		cel.Function(isTimestampFunction,
			cel.Overload("instance_is_timestamp", []*cel.Type{instanceType}, cel.BoolType),
			cel.Overload("string_is_timestamp", []*cel.Type{cel.StringType}, cel.BoolType)),
		cel.Function("timestamp", cel.Overload("instance_to_timestamp", []*cel.Type{instanceType}, cel.TimestampType)),
		cel.Function("string", cel.Overload("instance_to_string", []*cel.Type{instanceType}, cel.StringType)),
	)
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

// CheckSyntax finds the faults of rules that show without a schema. The error is a *source.Error.
func CheckSyntax(rules []*rulefile.Rule) error {
	parsed := map[string]bool{}
	for _, rule := range rules {
		for _, text := range rule.Expressions() {
			if parsed[text.Value] {
				continue
			}
			if _, err := parse(text); err != nil {
				return err
			}
			parsed[text.Value] = true
		}
	}
	return nil
}

func parse(text rulefile.Text) (*cel.Ast, error) {
	env, err := baseEnv()
	if err != nil {
		return nil, err
	}
	tree, issues := env.Parse(text.Value)
	return tree, firstIssue(env, text, issues)
}

func offsetOf(text rulefile.Text, at common.Location) int {
	return int(source.NewFile("", text.Value).Offset(source.Position{Line: at.Line(), Column: at.Column() + 1}))
}
