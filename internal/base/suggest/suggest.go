// Package suggest finds the name that a user probably meant.
package suggest

import (
	"fmt"
	"iter"
	"slices"
	"strings"
)

// Closest returns the candidate nearest to name, ignoring case, or "" if none is near.
// Ties go to the first in alphabetical order, so the order of candidates does not matter.
func Closest(name string, candidates iter.Seq[string]) string {
	name = strings.ToLower(name)
	best, limit := "", min(max(len(name)/3, 1), 4)
	for candidate := range candidates {
		if len(candidate) > len(name)+limit || len(candidate) < len(name)-limit {
			continue
		}
		d := distance(name, strings.ToLower(candidate), limit)
		if d < limit || d == limit && (best == "" || candidate < best) {
			best, limit = candidate, d
		}
	}
	return best
}

// Entity is Closest, unless that takes more than a slip and some candidates start with name as a
// whole word. Then it is the shortest of those: "Qualification" means no "Certification".
func Entity(name string, candidates iter.Seq[string]) string {
	const slip = 2
	closest, lower := Closest(name, candidates), strings.ToLower(name)
	if closest != "" && distance(lower, strings.ToLower(closest), slip) <= slip {
		return closest
	}
	longer := slices.DeleteFunc(slices.Sorted(candidates), func(c string) bool { return !strings.HasPrefix(strings.ToLower(c), lower+"_") })
	if len(longer) == 0 {
		return closest
	}
	return slices.MinFunc(longer, func(a, b string) int { return len(a) - len(b) })
}

// Phrase is the end of a message that offers a suggestion, or "" for none.
func Phrase(suggestion string) string {
	if suggestion == "" {
		return ""
	}
	return fmt.Sprintf("; did you mean %q?", suggestion)
}

// DidYouMean is the Phrase for the Closest candidate.
func DidYouMean(name string, candidates iter.Seq[string]) string {
	return Phrase(Closest(name, candidates))
}

// distance counts insertions, deletions, substitutions and swaps of neighbours, up to limit+1.
func distance(a, b string, limit int) int {
	width := len(b) + 1
	rows := make([]int, 3*width)
	older, previous, current := rows[:width], rows[width:2*width], rows[2*width:]
	for j := range previous {
		previous[j] = j
	}
	for i := 1; i <= len(a); i++ {
		current[0] = i
		least := i
		for j := 1; j <= len(b); j++ {
			cost := previous[j-1]
			if a[i-1] != b[j-1] {
				cost++
			}
			cost = min(cost, previous[j]+1, current[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				cost = min(cost, older[j-2]+1)
			}
			current[j], least = cost, min(least, cost)
		}
		if least > limit {
			return limit + 1
		}
		older, previous, current = previous, current, older
	}
	return previous[len(b)]
}
