// Package suggest finds the name that a user probably meant.
package suggest

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
)

// Budget bounds the searches among names that the data gives, of which there may be millions.
// It counts the bytes that are compared, so the same searches in the same order always give the
// same answers. The zero value is a full budget, for one goroutine.
type Budget struct {
	spent int
	rows  []int
}

// MaxSteps is what a Budget holds.
const MaxSteps = 100_000_000

// Spent reports whether every further search finds nothing.
func (b *Budget) Spent() bool { return b.spent > MaxSteps }

// Spend counts work that a search does before it has its candidates.
func (b *Budget) Spend(steps int) { b.spent += steps }

// Nearest returns the candidates that are equally near to name and nearer than all others, ignoring
// case, in alphabetical order. It returns none if none is near, or if the budget runs out.
func (b *Budget) Nearest(name string, candidates iter.Seq[string]) (best []string) {
	name = strings.ToLower(name)
	near := min(max(len(name)/3, 1), 4)
	least := near
	for candidate := range candidates {
		if b.spent += 1 + len(candidate); b.Spent() {
			return nil
		}
		// The limit does not shrink with the best so far: the cost would depend on the candidates' order.
		switch d := b.distance(name, strings.ToLower(candidate), near); {
		case d < least:
			best, least = append(best[:0], candidate), d
		case d == least:
			best = append(best, candidate)
		}
	}
	if b.Spent() {
		return nil
	}
	slices.Sort(best)
	return slices.Compact(best)
}

// Nearest is that of a full budget.
func Nearest(name string, candidates iter.Seq[string]) []string {
	return new(Budget).Nearest(name, candidates)
}

// Closest returns the first of the Nearest, or "". It is a guess to go on with, and no advice to give.
func Closest(name string, candidates iter.Seq[string]) string {
	return append(Nearest(name, candidates), "")[0]
}

// Entity is Nearest, unless that takes more than a slip and some candidates start with name as a
// whole word. Then it is the shortest of those: "Qualification" means no "Certification".
func Entity(name string, candidates iter.Seq[string]) []string {
	const slip = 2
	nearest, lower := Nearest(name, candidates), strings.ToLower(name)
	if len(nearest) > 0 && new(Budget).distance(lower, strings.ToLower(nearest[0]), slip) <= slip {
		return nearest
	}
	longer := slices.DeleteFunc(slices.Sorted(candidates), func(c string) bool { return !strings.HasPrefix(strings.ToLower(c), lower+"_") })
	if len(longer) == 0 {
		return nearest
	}
	return []string{slices.MinFunc(longer, func(a, b string) int { return len(a) - len(b) })}
}

// Phrase is the end of a message that offers suggestions, or "" for none.
func Phrase(suggestions ...string) string {
	const shown = 3
	var quoted []string
	for _, suggestion := range suggestions[:min(len(suggestions), shown)] {
		if suggestion != "" {
			quoted = append(quoted, strconv.Quote(suggestion))
		}
	}
	if more := len(suggestions) - shown; more > 0 {
		quoted = append(quoted, fmt.Sprintf("one of %d more", more))
	}
	switch last := len(quoted) - 1; last {
	case -1:
		return ""
	case 0:
		return "; did you mean " + quoted[0] + "?"
	default:
		return "; did you mean " + strings.Join(quoted[:last], ", ") + " or " + quoted[last] + "?"
	}
}

// DidYouMean is the Phrase for the Nearest candidates.
func DidYouMean(name string, candidates iter.Seq[string]) string {
	return Phrase(Nearest(name, candidates)...)
}

// distance counts insertions, deletions, substitutions and swaps of neighbours, up to limit+1.
func (b *Budget) distance(x, y string, limit int) int {
	if len(x) > len(y)+limit || len(y) > len(x)+limit {
		return limit + 1
	}
	for x != "" && y != "" && x[0] == y[0] {
		x, y = x[1:], y[1:]
	}
	for x != "" && y != "" && x[len(x)-1] == y[len(y)-1] {
		x, y = x[:len(x)-1], y[:len(y)-1]
	}
	width := len(y) + 1
	b.rows = slices.Grow(b.rows[:0], 3*width)[:3*width]
	older, previous, current := b.rows[:width], b.rows[width:2*width], b.rows[2*width:]
	for j := range previous {
		previous[j] = j
	}
	for i := 1; i <= len(x); i++ {
		current[0] = i
		least := i
		for j := 1; j <= len(y); j++ {
			cost := previous[j-1]
			if x[i-1] != y[j-1] {
				cost++
			}
			cost = min(cost, previous[j]+1, current[j-1]+1)
			if i > 1 && j > 1 && x[i-1] == y[j-2] && x[i-2] == y[j-1] {
				cost = min(cost, older[j-2]+1)
			}
			current[j], least = cost, min(least, cost)
		}
		if b.spent += width; least > limit || b.Spent() {
			return limit + 1
		}
		older, previous, current = previous, current, older
	}
	return previous[len(y)]
}
