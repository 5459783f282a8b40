package reporters

import (
	"cmp"
	"slices"

	"github.com/steplint/steplint/checker"
)

// keptPerRule is how many findings of each rule go before all others.
const keptPerRule = 10

// byImportance orders the indexes of findings so that any prefix is the best choice of its size:
// the first few of every rule, then by impact, and errors before warnings, with rules taking turns.
func byImportance(findings []checker.Finding) []int {
	type kind struct {
		rule     string
		severity checker.Severity
		impact   checker.Impact
	}
	type rank struct{ sample, warning, turn int }
	ranks, order, seen := make([]rank, len(findings)), make([]int, len(findings)), map[kind]int{}
	for i := range findings {
		key := kind{findings[i].Rule, findings[i].Severity, findings[i].Impact}
		order[i], ranks[i] = i, rank{sample: min(seen[key], keptPerRule), turn: seen[key]}
		if !isError(&findings[i]) {
			ranks[i].warning = 1
		}
		seen[key]++
	}
	slices.SortFunc(order, func(i, j int) int {
		a, b := ranks[i], ranks[j]
		return cmp.Or(a.sample-b.sample, worseImpactFirst(&findings[i], &findings[j]), a.warning-b.warning, a.turn-b.turn, i-j)
	})
	return order
}

// byUrgency is byImportance for a list with room for very few: first why a file could not be read,
// then by impact, and errors before warnings. In each, a finding that only follows from another comes last.
func byUrgency(findings []checker.Finding) []int {
	order := byImportance(findings)
	slices.SortStableFunc(order, func(i, j int) int {
		a, b := &findings[i], &findings[j]
		return cmp.Or(trueFirst(a.Fatal, b.Fatal), worseImpactFirst(a, b), trueFirst(isError(a), isError(b)), trueFirst(a.Cause == "", b.Cause == ""))
	})
	return order
}

func trueFirst(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return -1
	}
	return 1
}

// byImpact orders indexes of findings by impact, and then by file and position.
func byImpact(findings []checker.Finding, indexes []int) []int {
	slices.SortFunc(indexes, func(i, j int) int { return cmp.Or(worseImpactFirst(&findings[i], &findings[j]), i-j) })
	return indexes
}
