package cel

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"
	"github.com/google/cel-go/common/types/traits"

	"github.com/steplint/steplint/internal/population"
)

// Cell is the value of one column of a query. It is a list if Elements is not nil, and an instance is its name.
type Cell struct {
	RowValue
	Elements []Cell
}

// String puts commas between the elements of a list, and brackets around a list inside it.
func (c Cell) String() string {
	if c.Elements == nil {
		return c.Text
	}
	parts := make([]string, len(c.Elements))
	for i, element := range c.Elements {
		if parts[i] = element.String(); element.Elements != nil {
			parts[i] = "(" + parts[i] + ")"
		}
	}
	return strings.Join(parts, ", ")
}

// Answer is what a query says of one instance.
type Answer struct {
	// Cells is nil if the instance is not selected, or that cannot be told.
	Cells []Cell
	// Fault says why the condition or a cell has no value, and GivesUp that later instances would fare no better.
	Fault   error
	GivesUp bool
}

var errFaultyData = errors.New("it reads a value that has a fault, which steplint check reports")

// Answer takes the rule of the batch as a query: its "when" selects, and its variables are the columns.
// A cell that reads an unset attribute is null.
func (e *Evaluator) Answer(subject population.ID) (answer Answer) {
	e.setSubject(subject)
	note := func(value ref.Val, wanted string) {
		switch {
		case answer.Fault != nil:
		case e.halted == nil:
			answer.Fault = errors.New(failure(value, wanted))
		case e.halted.cause == nil:
			answer.Fault = errFaultyData
		default:
			answer.Fault, answer.GivesUp = errors.New(e.halted.cause.Reason), e.halted.cause.Weight > 0
		}
		e.halted = nil
	}
	if e.rule.when != nil {
		selected := e.evaluate(e.rule.when)
		if _, isBool := selected.(types.Bool); !isBool || e.halted != nil {
			note(selected, "true or false")
			return answer
		}
		if selected == types.False {
			return answer
		}
	}
	answer.Cells = make([]Cell, len(e.rule.variables))
	for i, column := range e.rule.variables {
		var value ref.Val
		e.halted = e.attempt(func() {
			if value = column.memoized(e, nil); !isError(value) {
				answer.Cells[i] = e.cell(value)
			}
		})
		if err, isError := value.(*types.Err); e.halted != nil || isError && !errors.Is(err, errUnset) {
			note(value, "")
		}
	}
	return answer
}

func (e *Evaluator) cell(value ref.Val) Cell {
	e.spend(1 + len(textOf(value))/bytesPerStep)
	text := func(text string) Cell { return Cell{RowValue: RowValue{RowString, text}} }
	switch v := value.(type) {
	case instance:
		return text(e.pop.Name(population.ID(v)))
	case types.Double:
		if math.IsInf(float64(v), 0) || math.IsNaN(float64(v)) {
			return text(strconv.FormatFloat(float64(v), 'g', -1, 64))
		}
	case *types.Optional:
		if v.HasValue() {
			return e.cell(v.GetValue())
		}
	case traits.Mapper:
		var entries []Cell
		for keys := v.Iterator(); keys.HasNext() == types.True; {
			key := keys.Next()
			entries = append(entries, Cell{Elements: []Cell{e.cell(key), e.cell(v.Get(key))}})
		}
		slices.SortFunc(entries, func(a, b Cell) int { return strings.Compare(a.Elements[0].Text, b.Elements[0].Text) })
		return Cell{Elements: append([]Cell{}, entries...)}
	case traits.Lister:
		elements := make([]Cell, sizeOf(v))
		for i := range elements {
			elements[i] = e.cell(elementAt(v, i))
		}
		return Cell{Elements: elements}
	}
	scalar, err := rowValue(value)
	if err != nil {
		return text(e.describe(value, false))
	}
	return Cell{RowValue: scalar}
}
