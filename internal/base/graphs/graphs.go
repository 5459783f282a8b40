// Package graphs visits each node of a graph once, even if it has cycles.
package graphs

// BreadthFirst returns the starts and all that they lead to, the nearest first.
func BreadthFirst[Node comparable](starts []Node, next func(Node) []Node) (found []Node) {
	seen := map[Node]bool{}
	for i, reached := 0, starts; ; i, reached = i+1, next(found[i]) {
		for _, node := range reached {
			if !seen[node] {
				found, seen[node] = append(found, node), true
			}
		}
		if i == len(found) {
			return found
		}
	}
}

// PostOrder returns the starts and all that they lead to, each after its successors.
func PostOrder[Node comparable](starts []Node, next func(Node) []Node) (found []Node) {
	seen := map[Node]bool{}
	var visit func([]Node)
	visit = func(nodes []Node) {
		for _, node := range nodes {
			if !seen[node] {
				seen[node] = true
				visit(next(node))
				found = append(found, node)
			}
		}
	}
	visit(starts)
	return found
}
