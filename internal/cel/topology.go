package cel

import (
	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"
	"github.com/google/cel-go/common/types/traits"
)

// numberedLists is a list of lists, with a number in the place of each inner element.
type numberedLists struct {
	lists traits.Lister
	// numbers holds those of all lists, and ends tells where each list's stop.
	numbers, ends []int
	distinct      int
}

func (e *Evaluator) numberLists(operand ref.Val) (numberedLists, ref.Val) {
	lists, isList := operand.(traits.Lister)
	if !isList {
		return numberedLists{}, types.NoSuchOverloadErr()
	}
	n, all := e.newInterner(), numberedLists{lists: lists, ends: make([]int, sizeOf(lists))}
	e.spend(len(all.ends))
	all.numbers = make([]int, 0, 4*len(all.ends)) // room for the corners of most faces
	for i := range all.ends {
		all.numbers = n.ofElements(all.numbers, elementAt(lists, i))
		all.ends[i] = len(all.numbers)
	}
	all.distinct = n.count()
	return all, n.err
}

func (l numberedLists) at(i int) []int {
	if i == 0 {
		return l.numbers[:l.ends[0]]
	}
	return l.numbers[l.ends[i-1]:l.ends[i]]
}

// components groups the positions of lists that are connected by the elements they share.
func components(e *Evaluator, operand, _ ref.Val) ref.Val {
	all, err := e.numberLists(operand)
	if err != nil {
		return err
	}
	// A forest over the lists, in which each root is the first list of its component.
	parent := make([]int, len(all.ends))
	root := func(i int) int {
		for parent[i] != i {
			parent[i], i = parent[parent[i]], parent[parent[i]]
		}
		return i
	}
	firstHolder := make([]int, 0, all.distinct)
	for i := range parent {
		parent[i] = i
		for _, number := range all.at(i) {
			if number == len(firstHolder) {
				firstHolder = append(firstHolder, i)
			}
			a, b := root(i), root(firstHolder[number])
			parent[max(a, b)] = min(a, b)
		}
	}
	members := make([][]ref.Val, len(parent))
	for i := range parent {
		members[root(i)] = append(members[root(i)], types.Int(i))
	}
	var found []ref.Val
	for _, positions := range members {
		if positions != nil {
			found = append(found, listOfValues(positions))
		}
	}
	return listOfValues(found)
}

// unpairedEdges takes closed loops of vertices. It gives, once each, the edges that the loops do
// not pass exactly once in each direction.
func unpairedEdges(e *Evaluator, operand, _ ref.Val) ref.Val {
	all, err := e.numberLists(operand)
	if err != nil {
		return err
	}
	type edge struct{ from, to int }
	eachEdge := func(visit func(loop, from, to int, along edge)) {
		for loop := range all.ends {
			vertices := all.at(loop)
			for from := range vertices {
				to := (from + 1) % len(vertices)
				visit(loop, from, to, edge{vertices[from], vertices[to]})
			}
		}
	}
	passes := make(map[edge]int, len(all.numbers))
	eachEdge(func(_, _, _ int, along edge) { passes[along]++ })
	var unpaired []ref.Val
	eachEdge(func(loop, from, to int, along edge) {
		back := edge{along.to, along.from}
		if passes[along] == 0 || passes[along] == 1 && passes[back] == 1 && along != back {
			return
		}
		passes[along], passes[back] = 0, 0
		vertices := elementAt(all.lists, loop).(traits.Lister)
		unpaired = append(unpaired, listOfValues([]ref.Val{elementAt(vertices, from), elementAt(vertices, to)}))
	})
	return listOfValues(unpaired)
}
