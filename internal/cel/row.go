package cel

import (
	"context"
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/google/cel-go/common/ast"
	"github.com/google/cel-go/common/operators"
	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"

	"github.com/steplint/steplint/internal/cel/rulefile"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/yamlnode"
)

const (
	rowName = "row"
	// RowSteps is the budget for one row, so that a whole sheet's grows in step with it.
	RowSteps = 10_000
)

// RowExpression computes a value from the cells of one row of a sheet. It is safe for concurrent use.
type RowExpression struct {
	// Columns holds those that the expression reads, as row['Title'] or row.Title.
	Columns []Column
	rule    *Rule
	value   *expression
}

// Column is a title, and where an expression first names it.
type Column struct {
	Title string
	Place source.Place
}

// RowKind is the type of a RowValue.
type RowKind uint8

// The kinds of value that a RowExpression gives. A timestamp is a string in ISO 8601, with no time at midnight.
const (
	RowNull RowKind = iota
	RowString
	RowNumber
	RowBool
)

// RowValue is a computed value, as text.
type RowValue struct {
	Kind RowKind
	Text string
}

// CompileRow checks the expression in a scalar. A fault of it is a *source.Error.
func CompileRow(node yamlnode.Node) (*RowExpression, error) {
	written, err := node.Text()
	if err != nil {
		return nil, err
	}
	b := &binder{rule: &Rule{Rule: &rulefile.Rule{}}}
	if err := b.newEnv(); err != nil {
		return nil, err
	}
	x := &RowExpression{rule: b.rule}
	x.value, err = b.compileWith(&inference{text: rulefile.Text{Value: written, Node: node}, row: x}, nil)
	if err != nil {
		return nil, err
	}
	result := x.value.result
	if result.TypeName() == types.OptionalType.TypeName() {
		result = result.Parameters()[0]
	}
	if result.Kind() == types.DurationKind || !isOrdered(result) && result.Kind() != types.BoolKind && result.Kind() != types.NullTypeKind {
		return nil, node.Errorf("a computed value is a string, a number, a bool, a timestamp or null, but this gives %s", result)
	}
	return x, nil
}

// inRow handles the parts that mean something else in a RowExpression, and reports whether e is one.
func (in *inference) inRow(e ast.Expr, scope locals) bool {
	title, isCell := e.AsSelect().FieldName(), e.Kind() == ast.SelectKind && !e.AsSelect().IsTestOnly() && isGlobal(e.AsSelect().Operand(), rowName, scope)
	if call := e.AsCall(); call.FunctionName() == operators.Index && isGlobal(call.Args()[0], rowName, scope) {
		title, isCell = stringLiteral(call.Args()[1])
	}
	_, isLocal := scope[e.AsIdent()]
	_, isFact := globals[e.AsIdent()]
	switch name := e.AsCall().FunctionName(); {
	case isCell:
		at := slices.IndexFunc(in.row.Columns, func(c Column) bool { return c.Title == title })
		if at < 0 {
			at, in.row.Columns = len(in.row.Columns), append(in.row.Columns, Column{title, in.place(e, "", title)})
			in.parameters = append(in.parameters, in.newParameter("", types.StringType, origin{}))
		}
		in.readParameter(e, in.parameters[at])
	case isGlobal(e, rowName, scope):
		in.fail(in.place(e, "", rowName), "name a column in quotes, as in row['Part number']; an empty cell is ''")
	case usages[name] != "" || name == previousFunction,
		!isLocal && (isFact || slices.Contains([]string{selfName, atName, variablesName, tablesName}, e.AsIdent())):
		in.fail(in.place(e, "", ""), "a computed value can read only the cells of its row, as in row['Part number']")
	default:
		return false
	}
	return true
}

// RowEvaluator evaluates a RowExpression for one goroutine.
type RowEvaluator struct {
	e *Evaluator
	*RowExpression
	arguments []ref.Val
}

// NewEvaluator returns an evaluator that stops when ctx is done.
func (x *RowExpression) NewEvaluator(ctx context.Context) *RowEvaluator {
	run := &Run{facts: &Facts{}, stepLimit: RowSteps}
	return &RowEvaluator{e: run.NewEvaluator(ctx, nil), RowExpression: x}
}

// Eval takes the text of the expression's Columns. The error says which part failed, and on what.
func (r *RowEvaluator) Eval(cells []string) (RowValue, error) {
	r.arguments = r.arguments[:0]
	for _, cell := range cells {
		r.arguments = append(r.arguments, types.String(cell))
	}
	r.e.Begin(r.rule, 1)
	r.e.setSubject(0)
	var value ref.Val
	if halted := r.e.attempt(func() { value = r.value.call(r.e, r.arguments) }); halted != nil {
		return RowValue{}, errors.New(halted.cause.Reason)
	}
	return rowValue(value)
}

func rowValue(value ref.Val) (RowValue, error) {
	switch v := value.(type) {
	case types.Null:
		return RowValue{}, nil
	case *types.Optional:
		if !v.HasValue() {
			return RowValue{}, nil
		}
		return rowValue(v.GetValue())
	case types.String:
		return RowValue{RowString, string(v)}, nil
	case types.Timestamp:
		return RowValue{RowString, spellMoment(v.Time)}, nil
	case types.Bool:
		return RowValue{RowBool, strconv.FormatBool(bool(v))}, nil
	case types.Int:
		return RowValue{RowNumber, strconv.FormatInt(int64(v), 10)}, nil
	case types.Double:
		if math.IsInf(float64(v), 0) || math.IsNaN(float64(v)) {
			return RowValue{}, errors.New("it gives no finite number; is something divided by zero?")
		}
		return RowValue{RowNumber, strconv.FormatFloat(toDecimal(float64(v)), 'f', -1, 64)}, nil
	}
	return RowValue{}, errors.New(failure(value, "a string, a number, a bool or null"))
}
