package cel

import (
	"cmp"
	"hash/fnv"
	"math"
	"reflect"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"
	"github.com/google/cel-go/common/types/traits"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/cel/rulefile"
)

// table is a rulefile.Table as a CEL list of maps, which are made when they are read.
type table struct {
	traits.Lister
	written *rulefile.Table
	columns memo.Map[int, *column]
}

// rowNumber is an element of a list that stands for a row, or for one of its cells.
type rowNumber uint32

// rowAdapter gives the value that a rowNumber stands for.
type rowAdapter func(row int) ref.Val

func (at rowAdapter) NativeToValue(value any) ref.Val {
	if number, isRow := value.(rowNumber); isRow {
		return at(int(number))
	}
	return adapter{}.NativeToValue(value)
}

func (f *Facts) table(written *rulefile.Table) *table {
	return f.tables.Get(written, func() *table {
		all := make([]rowNumber, written.Len())
		for i := range all {
			all[i] = rowNumber(i)
		}
		return &table{Lister: listOfRows(written, all), written: written}
	})
}

func listOfRows(written *rulefile.Table, rows []rowNumber) traits.Lister {
	return types.NewDynamicList(rowAdapter(func(at int) ref.Val { return tableRow{written, at} }), rows)
}

// tableRow is a map from the names of columns to cells.
type tableRow struct {
	table *rulefile.Table
	at    int
}

var _ traits.Mapper = tableRow{}

func (r tableRow) Find(name ref.Val) (ref.Val, bool) {
	if column := r.table.Column(textOf(name)); column >= 0 {
		if cell, has := r.table.Cell(r.at, column); has {
			return valueOf(cell), true
		}
	}
	return nil, false
}

func (r tableRow) Get(name ref.Val) ref.Val {
	if cell, has := r.Find(name); has {
		return cell
	}
	return r.copied().Get(name)
}

func (r tableRow) Contains(name ref.Val) ref.Val {
	_, has := r.Find(name)
	return types.Bool(has)
}

// copied serves the operations that read every cell anyway.
func (r tableRow) copied() traits.Mapper {
	names := r.table.Columns
	if !r.table.IsText {
		names = slices.Sorted(slices.Values(names))
	}
	cells := map[ref.Val]ref.Val{}
	var keys []ref.Val
	for _, name := range names {
		if cell, has := r.Find(types.String(name)); has {
			cells[types.String(name)], keys = cell, append(keys, types.String(name))
		}
	}
	return orderedMap{types.NewRefValMap(adapter{}, cells), keys}
}

func (r tableRow) Type() ref.Type                              { return types.MapType }
func (r tableRow) Size() ref.Val                               { return r.copied().Size() }
func (r tableRow) Iterator() traits.Iterator                   { return r.copied().Iterator() }
func (r tableRow) Value() any                                  { return r.copied().Value() }
func (r tableRow) Equal(other ref.Val) ref.Val                 { return r.copied().Equal(other) }
func (r tableRow) ConvertToType(t ref.Type) ref.Val            { return r.copied().ConvertToType(t) }
func (r tableRow) ConvertToNative(t reflect.Type) (any, error) { return r.copied().ConvertToNative(t) }

// plainNumber leaves a code such as 007 a string.
var plainNumber = memo.Regexp(`^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$`)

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
	case plainNumber().MatchString(word):
		if whole, err := strconv.ParseInt(word, 10, 64); err == nil {
			return types.Int(whole)
		}
		return types.String(word).ConvertToType(types.DoubleType)
	}
	return types.String(cell.Text)
}

// hashOf is the same for equal values, and in every run. All that are no string or number share zero.
func hashOf(value ref.Val) uint64 {
	switch v := value.(type) {
	case types.String:
		sum := fnv.New64a()
		_, _ = sum.Write([]byte(v)) // it cannot fail
		return sum.Sum64()
	case types.Int, types.Uint, types.Double:
		return math.Float64bits(float64(v.ConvertToType(types.DoubleType).(types.Double)) + 0) // -0 is 0
	}
	return 0
}

// column is the list of one column's cells, with an index that finds a value at once.
type column struct {
	traits.Lister
	written *rulefile.Table
	cellAt  rowAdapter
	// byHash holds the rows in order of hashes, which holds the hash of each row's cell.
	byHash []rowNumber
	hashes []uint64
}

func (t *table) column(at int) *column {
	return t.columns.Get(at, func() *column {
		c := &column{written: t.written, hashes: make([]uint64, t.written.Len()), cellAt: func(row int) ref.Val {
			cell, _ := t.written.Cell(row, at)
			return valueOf(cell)
		}}
		rows := make([]rowNumber, 0, t.written.Len())
		for row := 0; at >= 0 && row < t.written.Len(); row++ {
			if cell, has := t.written.Cell(row, at); has {
				rows, c.hashes[row] = append(rows, rowNumber(row)), hashOf(valueOf(cell))
			}
		}
		c.Lister, c.byHash = types.NewDynamicList(c.cellAt, rows), slices.Clone(rows)
		slices.SortFunc(c.byHash, func(a, b rowNumber) int { return cmp.Or(cmp.Compare(c.hashes[a], c.hashes[b]), cmp.Compare(a, b)) })
		return c
	})
}

// candidates returns the rows whose cell may equal a value.
func (c *column) candidates(value ref.Val) []rowNumber {
	hash := hashOf(value)
	rest := c.byHash[sort.Search(len(c.byHash), func(i int) bool { return c.hashes[c.byHash[i]] >= hash }):]
	return rest[:sort.Search(len(rest), func(i int) bool { return c.hashes[rest[i]] > hash })]
}

func (c *column) Contains(value ref.Val) ref.Val {
	return types.Bool(slices.ContainsFunc(c.candidates(value), func(row rowNumber) bool { return types.Equal(value, c.cellAt(int(row))) == types.True }))
}

// cellsOf and rowsWith are what useIndex rewrites a macro over a table to.
func cellsOf(_ *Evaluator, rows, name ref.Val) ref.Val {
	t := rows.(*table)
	return t.column(t.written.Column(textOf(name)))
}

func rowsWith(e *Evaluator, cells, value ref.Val) ref.Val {
	e.spend(1 + len(textOf(value))/bytesPerStep)
	return listOfRows(cells.(*column).written, cells.(*column).candidates(value))
}
