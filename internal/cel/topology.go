package cel

import (
	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"
	"github.com/google/cel-go/common/types/traits"
)

// numberLists takes a list of lists, and puts a number in the place of each inner element. It also returns an error, or nil.
func (e *Evaluator) numberLists(operand ref.Val) ([][]int, ref.Val) {
	lists := operand.(traits.Lister)
	n, all := e.newInterner(), make([][]int, sizeOf(lists))
	e.spend(len(all))
	room := make([]int, 0, 4*len(all)) // enough for the corners of most faces
	for i := range all {
		all[i] = n.ofElements(room, elementAt(lists, i))
		room = all[i][len(all[i]):]
	}
	return all, n.err
}

// components groups the positions of lists that are connected by the elements they share.
func components(e *Evaluator, operand, _ ref.Val) ref.Val {
	all, err := e.numberLists(operand)
	if err != nil {
		return err
	}
	// A forest over the lists, in which each root is the first list of its component.
	parent := make([]int, len(all))
	root := func(i int) int {
		for parent[i] != i {
			parent[i], i = parent[parent[i]], parent[parent[i]]
		}
		return i
	}
	var firstHolder []int
	for i := range parent {
		parent[i] = i
		for _, number := range all[i] {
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
		for loop, vertices := range all {
			for from := range vertices {
				to := (from + 1) % len(vertices)
				visit(loop, from, to, edge{vertices[from], vertices[to]})
			}
		}
	}
	passes := make(map[edge]int, 4*len(all))
	eachEdge(func(_, _, _ int, along edge) { passes[along]++ })
	var unpaired []ref.Val
	eachEdge(func(loop, from, to int, along edge) {
		back := edge{along.to, along.from}
		if passes[along] == 0 || passes[along] == 1 && passes[back] == 1 && along != back {
			return
		}
		passes[along], passes[back] = 0, 0
		vertices := elementAt(operand.(traits.Lister), loop).(traits.Lister)
		unpaired = append(unpaired, listOfValues([]ref.Val{elementAt(vertices, from), elementAt(vertices, to)}))
	})
	return listOfValues(unpaired)
}
