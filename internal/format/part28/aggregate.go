package part28

import (
	"slices"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

func (r *reader) push(c population.Cell) { r.stack = append(r.stack, c) }

// popAggregate moves the top of the stack to the population.
func (r *reader) popAggregate(pos, from int) population.Cell {
	cell := r.aggregateOf(pos, r.stack[from:]...)
	r.stack = r.stack[:from]
	return cell
}

func (r *reader) aggregateOf(pos int, members ...population.Cell) population.Cell {
	first := len(r.pop.Cells)
	r.pop.Cells = append(r.pop.Cells, members...)
	return population.AggregateCell(uint32(pos), first, len(members))
}

// aggregate reads a run of elements. Those of a nested aggregate are its rows, or else its innermost members.
func (r *reader) aggregate(t *tag, wanted *schema.Type) population.Cell {
	leaf, depth := wanted.Innermost()
	from, rows := len(r.stack), 0
	var indices [][]int
	for r.child() {
		child := r.tag()
		switch {
		case depth > 1 && r.meaningOf(child.name).isRow:
			rows++
			r.push(r.inside(&child, wanted.Base.Element))
		case depth > 1 && isAggregate(r.meaningOf(child.name).wrapped):
			rows++
			r.push(r.member(&child, wanted.Base.Element))
		default:
			r.push(r.member(&child, leaf))
		}
		// In one dimension the order of the document counts: some writers give every member pos="0".
		if depth > 1 || wanted.Base.Optional {
			index := integers(child.index.text)
			if len(index) == depth {
				indices = append(indices, index)
			}
		}
	}
	members := r.stack[from:]
	switch {
	case rows > 0:
		return r.popAggregate(t.pos, from)
	case len(indices) == len(members) && len(members) > 0:
		cell := r.byIndex(t.pos, wanted, members, indices)
		r.stack = r.stack[:from]
		return cell
	}
	return r.shape(t, wanted, depth, r.popAggregate(t.pos, from).First())
}

func isAggregate(t *schema.Type) bool { return t != nil && t.Base.Element != nil }

// integers returns nil unless every word is one.
func integers(text string) []int {
	var numbers []int
	for word := range strings.FieldsSeq(text) {
		n, err := strconv.ParseInt(word, 10, 32)
		if err != nil {
			return nil
		}
		numbers = append(numbers, int(n))
	}
	return numbers
}

// placed is a member of an aggregate with its pos.
type placed struct {
	cell  population.Cell
	index []int
}

func (r *reader) byIndex(pos int, wanted *schema.Type, members []population.Cell, indices [][]int) population.Cell {
	all := make([]placed, len(members))
	for i, cell := range members {
		all[i] = placed{cell, indices[i]}
	}
	slices.SortStableFunc(all, func(a, b placed) int { return slices.Compare(a.index, b.index) })
	return r.group(pos, wanted, all, 0)
}

// group builds one dimension from members in order of their indices.
func (r *reader) group(pos int, wanted *schema.Type, members []placed, dimension int) population.Cell {
	var level []placed
	for len(members) > 0 {
		count, cell := 1, members[0].cell
		if dimension+1 < len(members[0].index) {
			for count < len(members) && members[count].index[dimension] == members[0].index[dimension] {
				count++
			}
			cell = r.group(int(cell.Pos), wanted.Base.Element, members[:count], dimension+1)
		}
		level, members = append(level, placed{cell, members[0].index[dimension:]}), members[count:]
	}
	return r.aggregateOf(pos, spread(pos, wanted.Base, level)...)
}

// maxSparse keeps a few bytes of text from making a huge array.
const maxSparse = 1024

// spread leaves unset the places of an ARRAY OF OPTIONAL that no member takes.
func spread(pos int, t *schema.Type, members []placed) []population.Cell {
	dense := make([]population.Cell, len(members))
	for i, m := range members {
		dense[i] = m.cell
	}
	size, fixed := fixedSize(t)
	if !t.Optional || !fixed || size <= len(members) || size > maxSparse*len(members) {
		return dense
	}
	sparse, low := slices.Repeat([]population.Cell{absent(pos)}, size), int(t.Low.Value)
	if members[0].index[0] == 0 {
		low = min(low, 0) // the writer counts from zero, whatever the bounds
	}
	for _, m := range members {
		at := m.index[0] - low
		if at < 0 || at >= size || sparse[at] != absent(pos) {
			return dense
		}
		sparse[at] = m.cell
	}
	return sparse
}

// fixedSize returns the number of members if the type allows only one.
func fixedSize(t *schema.Type) (size int, fixed bool) {
	size = int(t.High.Value)
	if t.Kind == express.ArrayType {
		size += 1 - int(t.Low.Value)
	}
	return size, t.Low.Constant && t.High.Constant && size > 0 && (t.Kind == express.ArrayType || t.Low.Value == t.High.Value)
}

// shape makes an aggregate of the last cells, from first on. A nested one is cut into rows by
// arraySize, or else by the bounds of its type. A short last row is left for the checker to report.
func (r *reader) shape(t *tag, wanted *schema.Type, depth, first int) population.Cell {
	count := len(r.pop.Cells) - first
	sizes := integers(t.size.text)
	if t.size.given() && !holdsExactly(sizes, count) && !wanted.Base.Optional {
		r.deviations.Add("an arraySize is not the number of members, and is not used", uint32(t.size.pos))
		sizes = nil
	}
	if depth > 1 && count > 0 && (len(sizes) != depth || slices.Min(sizes) < 1) {
		sizes = make([]int, depth)
		for i, row := 1, wanted.Base.Element; i < depth; i, row = i+1, row.Base.Element {
			size, fixed := fixedSize(row.Base)
			if !fixed {
				r.report(diag.Syntax, t.pos, "the rows of %s (%s) may have any length, so it needs an arraySize, or a pos on each member", r.attribute, source.Clip(wanted.String(), 120))
				r.pop.MentionAll(r.owner, r.pop.Cells[first:])
				return faulty(t.pos)
			}
			sizes[i] = size
		}
	}
	for dimension := depth - 1; dimension > 0 && count > 0; dimension-- {
		end := first + count
		for at := first; at < end; at += sizes[dimension] {
			r.pop.Cells = append(r.pop.Cells, population.AggregateCell(r.pop.Cells[at].Pos, at, min(sizes[dimension], end-at)))
		}
		first, count = end, len(r.pop.Cells)-end
	}
	return population.AggregateCell(uint32(t.pos), first, count)
}

func holdsExactly(sizes []int, count int) bool {
	product := 1
	for _, size := range sizes {
		product = min(product*max(size, 0), count+1)
	}
	return len(sizes) > 0 && product == count
}
