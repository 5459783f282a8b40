package cel

import (
	"slices"

	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"
	"github.com/google/cel-go/common/types/traits"
)

// numberLists takes a list of lists, and puts a number in the place of each inner element. It also returns an error, or nil.
func (e *Evaluator) numberLists(operand ref.Val) ([][]int, ref.Val) {
	lists := operand.(traits.Lister)
	n, all := e.newInterner(), make([][]int, sizeOf(lists))
	n.instances = make(map[uint32]int, len(all)) // a shell has about as many corners as faces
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
	loops, err := e.numberLists(operand)
	if err != nil {
		return err
	}
	return unpaired(loops, func(loop, corner int) ref.Val {
		return elementAt(elementAt(operand.(traits.Lister), loop).(traits.Lister), corner)
	})
}

// unpairedEdgesOf is unpairedEdges for a mesh, whose loops hold the positions of its points, counted from 1.
func unpairedEdgesOf(e *Evaluator, points, indexed ref.Val) ref.Val {
	n, runs := e.newInterner(), indexed.(traits.Lister)
	numbers := n.ofElements(nil, points)
	if n.err != nil {
		return n.err
	}
	loops, room := make([][]int, sizeOf(runs)), make([]int, 0, 3*sizeOf(runs))
	for i := range loops {
		var isIndexes bool
		if loops[i], isIndexes = e.appendIntegersAt(room, runs, i); !isIndexes {
			return types.NoSuchOverloadErr()
		}
		room = loops[i][len(loops[i]):]
		for corner, index := range loops[i] {
			if index < 1 || index > len(numbers) {
				return types.NewErr("there is no point %d among %d, counting from 1", index, len(numbers))
			}
			loops[i][corner] = numbers[index-1]
		}
	}
	return unpaired(loops, func(loop, corner int) ref.Val {
		index := elementAt(elementAt(runs, loop).(traits.Lister), corner)
		return elementAt(points.(traits.Lister), int(index.(types.Int))-1)
	})
}

// unpaired takes loops of numbered vertices, and gives the edges as vertex spells their ends.
func unpaired(loops [][]int, vertex func(loop, corner int) ref.Val) ref.Val {
	// An edge is its two vertices, the lower first, and then a bit for its direction.
	eachEdge := func(visit func(loop, from, to int, edge uint64)) {
		for loop, vertices := range loops {
			for from := range vertices {
				to := (from + 1) % len(vertices)
				a, b := uint64(vertices[from]), uint64(vertices[to])
				if a <= b {
					visit(loop, from, to, a<<32|b<<1)
				} else {
					visit(loop, from, to, b<<32|a<<1|1)
				}
			}
		}
	}
	count := 0
	eachEdge(func(_, _, _ int, _ uint64) { count++ })
	edges := make([]uint64, 0, count)
	eachEdge(func(_, _, _ int, edge uint64) { edges = append(edges, edge) })
	slices.Sort(edges)
	faulty := map[uint64]bool{}
	for len(edges) > 0 {
		passes := 1
		for passes < len(edges) && edges[passes]>>1 == edges[0]>>1 {
			passes++
		}
		if passes != 2 || edges[0] == edges[1] {
			faulty[edges[0]>>1] = true
		}
		edges = edges[passes:]
	}
	var found []ref.Val
	eachEdge(func(loop, from, to int, edge uint64) {
		if len(faulty) > 0 && faulty[edge>>1] {
			delete(faulty, edge>>1)
			found = append(found, listOfValues([]ref.Val{vertex(loop, from), vertex(loop, to)}))
		}
	})
	return listOfValues(found)
}
