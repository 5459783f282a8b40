package reporters

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/diag"
)

// shownFinding is a finding that the text report prints, with those that follow from it counted by rule.
type shownFinding struct {
	*checker.Finding
	consequences map[string]int
}

// chooseShown takes the findings of one file, and returns a line for each rule of which it cut some.
func chooseShown(file string, findings []checker.Finding) (shown []shownFinding, cuts []string) {
	causes := causesIn(findings)
	consequences := map[*checker.Finding]map[string]int{}
	var roots []*checker.Finding
	for i := range findings {
		f := &findings[i]
		cause := causes.of(f)
		if cause == nil {
			roots = append(roots, f)
			continue
		}
		if consequences[cause] == nil {
			consequences[cause] = map[string]int{}
		}
		consequences[cause][f.Rule]++
	}
	slices.SortStableFunc(roots, worseImpactFirst)
	counts := map[string]int{}
	for _, f := range roots {
		// That a rule was given up must not be among what is cut.
		if f.Skipped == 0 {
			counts[f.Rule]++
		}
		if f.Skipped > 0 || counts[f.Rule] <= maxShown {
			shown = append(shown, shownFinding{f, consequences[f]})
		}
	}
	for _, rule := range slices.Sorted(maps.Keys(counts)) {
		if rest := counts[rule] - maxShown; rest > 0 {
			cuts = append(cuts, fmt.Sprintf("%s: %s not shown; --format json lists all [%s]", file, diag.Count(rest, "more finding"), rule))
		}
	}
	return shown, cuts
}

// causes holds the findings of one file that follow from no other, by fingerprint. Equal instances
// share a fingerprint, and the first stands for them all.
type causes map[string]*checker.Finding

func causesIn(findings []checker.Finding) causes {
	found := causes{}
	if !slices.ContainsFunc(findings, func(f checker.Finding) bool { return f.Cause != "" }) {
		return found
	}
	for i := range slices.Backward(findings) {
		if f := &findings[i]; f.Fingerprint != "" && f.Cause == "" {
			found[f.Fingerprint] = f
		}
	}
	return found
}

// of returns the finding to list another under, or nil. A cause may be absent, as when a baseline
// hides it, and one with a lesser impact must not hide what breaks.
func (c causes) of(f *checker.Finding) *checker.Finding {
	if cause := c[f.Cause]; cause != nil && worseImpactFirst(cause, f) <= 0 {
		return cause
	}
	return nil
}

// byCount returns the keys, the commonest first.
func byCount(counts map[string]int) []string {
	return slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) })
}

// ruleCount is a row of a table: an impact, a severity and a rule.
type ruleCount struct {
	label       string
	rank, count int
}

// countByRule puts what breaks first, and then the commonest.
func countByRule(findings []checker.Finding) []ruleCount {
	rows := map[string]ruleCount{}
	for i := range findings {
		f := &findings[i]
		label := fmt.Sprintf("%-7s  %s", f.Severity, f.Rule)
		if f.Impact != "" {
			label = fmt.Sprintf("%-8s  %s", f.Impact, label)
		}
		if f.Defect != "" {
			label += " (the schema is at fault)"
		}
		rows[label] = ruleCount{label, impactRank(f.Impact), rows[label].count + 1}
	}
	return slices.SortedFunc(maps.Values(rows), func(a, b ruleCount) int { return cmp.Or(a.rank-b.rank, b.count-a.count, cmp.Compare(a.label, b.label)) })
}
