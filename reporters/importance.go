package reporters

import (
	"cmp"
	"slices"

	"github.com/steplint/steplint/checker"
)

// keptPerRule is how many findings of each rule go before all others.
const keptPerRule = 10

// byImportance orders the indexes of findings so that any prefix is the best choice of its size:
// the first few of every rule, then errors, then warnings, with rules taking turns.
func byImportance(findings []checker.Finding) []int {
	type kind struct {
		rule     string
		severity checker.Severity
	}
	type rank struct{ sample, warning, turn int }
	ranks, order, seen := make([]rank, len(findings)), make([]int, len(findings)), map[kind]int{}
	for i := range findings {
		key := kind{findings[i].Rule, findings[i].Severity}
		order[i], ranks[i] = i, rank{sample: min(seen[key], keptPerRule), turn: seen[key]}
		if !isError(&findings[i]) {
			ranks[i].warning = 1
		}
		seen[key]++
	}
	slices.SortFunc(order, func(i, j int) int {
		a, b := ranks[i], ranks[j]
		return cmp.Or(a.sample-b.sample, a.warning-b.warning, a.turn-b.turn, i-j)
	})
	return order
}

// byUrgency is byImportance for a list with room for very few: first why a file could not be read,
// then errors, then warnings. In each, a finding that only follows from another comes last.
func byUrgency(findings []checker.Finding) []int {
	first := func(a, b bool) int {
		switch {
		case a == b:
			return 0
		case a:
			return -1
		}
		return 1
	}
	order := byImportance(findings)
	slices.SortStableFunc(order, func(i, j int) int {
		a, b := &findings[i], &findings[j]
		return cmp.Or(first(a.Fatal, b.Fatal), first(isError(a), isError(b)), first(a.Cause == "", b.Cause == ""))
	})
	return order
}
