package cel

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"
	"github.com/google/cel-go/common/types/traits"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/cel/rulefile"
)

// table is a rulefile.Table as a CEL list of maps.
type table struct {
	traits.Lister
	written *rulefile.Table
	columns memo.Map[string, *column]
}

// column is the list of one column's cells. It finds a value at once, however long it is.
type column struct {
	traits.Lister
	cells, rows map[ref.Val][]ref.Val
}

func (f *Facts) table(written *rulefile.Table) *table {
	return f.tables.Get(written, func() *table {
		rows := make([]ref.Val, len(written.Rows))
		for i, row := range written.Rows {
			cells := make(map[ref.Val]ref.Val, len(row))
			var names []ref.Val
			for _, name := range written.Columns {
				if cell, has := row[name]; has {
					cells[types.String(name)], names = valueOf(cell), append(names, types.String(name))
				}
			}
			rows[i] = orderedMap{types.NewRefValMap(adapter{}, cells), names}
		}
		return &table{Lister: types.NewRefValList(adapter{}, rows), written: written}
	})
}

// plainNumber leaves a code such as 007 a string.
var plainNumber = regexp.MustCompile(`^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$`)

func valueOf(cell rulefile.Cell) ref.Val {
	if cell.Elements != nil {
		elements := make([]ref.Val, len(cell.Elements))
		for i, element := range cell.Elements {
			elements[i] = valueOf(element)
		}
		return listOfValues(elements)
	}
	switch word := strings.ToLower(cell.Text); {
	case !cell.Bare:
	case word == "null":
		return types.NullValue
	case word == "true" || word == "false":
		return types.Bool(word == "true")
	case plainNumber.MatchString(word):
		if whole, err := strconv.ParseInt(word, 10, 64); err == nil {
			return types.Int(whole)
		}
		return types.String(word).ConvertToType(types.DoubleType)
	}
	return types.String(cell.Text)
}

// keyOf gives equal values one key. All that are no string, number or bool share nil.
func keyOf(value ref.Val) ref.Val {
	switch value.(type) {
	case types.String, types.Bool:
		return value
	case types.Int, types.Uint, types.Double:
		return value.ConvertToType(types.DoubleType)
	}
	return nil
}

func (t *table) column(name string) *column {
	return t.columns.Get(name, func() *column {
		c := &column{cells: map[ref.Val][]ref.Val{}, rows: map[ref.Val][]ref.Val{}}
		var all []ref.Val
		for i := range t.written.Rows {
			row := elementAt(t, i)
			if cell, has := row.(traits.Mapper).Find(types.String(name)); has {
				key := keyOf(cell)
				c.cells[key], c.rows[key], all = append(c.cells[key], cell), append(c.rows[key], row), append(all, cell)
			}
		}
		c.Lister = types.NewRefValList(adapter{}, all)
		return c
	})
}

func (c *column) Contains(value ref.Val) ref.Val {
	return types.Bool(slices.ContainsFunc(c.cells[keyOf(value)], func(cell ref.Val) bool { return types.Equal(value, cell) == types.True }))
}

// cellsOf and rowsWith are what narrow rewrites a macro over a table to.
func cellsOf(_ *Evaluator, rows, name ref.Val) ref.Val { return rows.(*table).column(textOf(name)) }

func rowsWith(e *Evaluator, cells, value ref.Val) ref.Val {
	e.spend(1 + len(textOf(value))/bytesPerStep)
	return listOfValues(cells.(*column).rows[keyOf(value)])
}
