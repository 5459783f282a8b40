package graphs

import (
	"slices"
	"testing"
)

func TestOrders(t *testing.T) {
	edges := map[int][]int{1: {2, 3}, 2: {4, 1}, 3: {4}, 9: {1}}
	next := func(node int) []int { return edges[node] }
	if got := BreadthFirst([]int{1, 1}, next); !slices.Equal(got, []int{1, 2, 3, 4}) {
		t.Errorf("breadth first: %v", got)
	}
	if got := PostOrder([]int{1, 9}, next); !slices.Equal(got, []int{4, 2, 3, 1, 9}) {
		t.Errorf("post-order: %v", got)
	}
	if got := BreadthFirst(nil, next); got != nil {
		t.Errorf("without a start: %v", got)
	}
}
