package checks

import (
	"fmt"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

func (w *Worker) checkAggregate(at site, c *population.Cell, check *valueCheck) {
	w.checkSize(at, c.Pos, c.Len(), check)
	elements := w.Pop.Elements(*c)
	if check.distinct && len(elements) > 1 && !plainlyDistinct(elements) {
		values := make([]eval.Value, len(elements))
		for i := range elements {
			if elements[i].SoundKind() != population.External {
				values[i], _, _ = w.Machine.Load(&elements[i]) // what cannot be loaded is indeterminate, and has no hash
			}
		}
		w.checkDistinct(at, values, check.base, func(i int) uint32 { return elements[i].Pos })
	}
	// A check that is only there for values that name their type has nothing to say about the rest.
	if inner := check.element; inner != nil {
		onlyTyped := inner.onlyTyped()
		for i := range elements {
			if !onlyTyped || elements[i].Kind() == population.Typed {
				w.checkValue(at, &elements[i], inner)
			}
		}
	}
}

func (w *Worker) checkSize(at site, pos uint32, size int, check *valueCheck) {
	if !check.sized || plainlyHolds(check.base, size) {
		return
	}
	if wanted := w.sizeWanted(diag.AggregateSize, at, pos, check.base, size); wanted != "" {
		w.Report(w.atValue(diag.AggregateSize, at, pos, "%s has %s, but %s takes %s", at.attribute.Name, diag.Count(size, "element"), check.base, wanted))
	}
}

func (c *valueCheck) onlyTyped() bool {
	return len(c.rules) == 0 && !c.width && c.base.Element == nil && c.members == nil
}

// plainlyHolds settles the usual case, a size within the constant bounds of a list, bag or set.
func plainlyHolds(t *schema.Type, size int) bool {
	return t.Kind != express.ArrayType && t.Low.Constant && int64(size) >= t.Low.Value && (t.High.Expr == nil || t.High.Constant && int64(size) <= t.High.Value)
}

// sizeWanted says how many elements an aggregate type takes, or returns "" if size fits.
func (w *Worker) sizeWanted(rule string, at site, pos uint32, t *schema.Type, size int) string {
	low, hasLow := w.bound(rule, at, pos, t, t.Low)
	high, hasHigh := w.bound(rule, at, pos, t, t.High)
	if t.Kind == express.ArrayType {
		if !hasLow || !hasHigh {
			return ""
		}
		low, high = high-low+1, high-low+1
	}
	switch tooFew, tooMany := hasLow && int64(size) < low, hasHigh && int64(size) > high; {
	case !tooFew && !tooMany:
		return ""
	case hasLow && hasHigh && low == high:
		return fmt.Sprintf("exactly %d", low)
	case tooFew:
		return fmt.Sprintf("at least %d", low)
	}
	return fmt.Sprintf("at most %d", high)
}

// plainlyDistinct settles the usual case, a few different instances, without hashing.
func plainlyDistinct(elements []population.Cell) bool {
	const few = 32
	ascending := true
	for i, c := range elements {
		if c.SoundKind() != population.Reference {
			return false
		}
		ascending = ascending && (i == 0 || elements[i-1].Data < c.Data)
		if ascending {
			continue
		}
		if len(elements) > few {
			return false
		}
		for _, earlier := range elements[:i] {
			if earlier.Data == c.Data {
				return false
			}
		}
	}
	return true
}

// checkDistinct reports each element that repeats an earlier one.
func (w *Worker) checkDistinct(at site, values []eval.Value, t *schema.Type, posOf func(int) uint32) {
	seen := newRepeatFinder(len(values))
	for i := range values {
		hash, ok := w.Machine.Hash(values[i])
		if !ok {
			continue
		}
		if first := seen.firstLike(i, hash, func(j int) bool { return w.Machine.Identical(values[i], values[j], t.Element) }); first >= 0 {
			finding := w.atValue(diag.AggregateDuplicate, at, posOf(i), "%s holds %s twice, but %s takes each element once",
				at.attribute.Name, w.Machine.Describe(values[i]), t)
			w.Report(finding.WithNote(w.Pop.Place(posOf(first)), "first here"))
		}
	}
}

// repeatFinder finds repeats in a sequence by hash.
type repeatFinder struct {
	latest map[uint64]int32
	// previous chains the distinct items that share a hash.
	previous map[int32]int32
}

func newRepeatFinder(size int) repeatFinder {
	return repeatFinder{latest: make(map[uint64]int32, size), previous: map[int32]int32{}}
}

// firstLike returns the earlier item that item is the same as, or -1 after remembering it.
func (t repeatFinder) firstLike(item int, hash uint64, same func(earlier int) bool) int {
	head, collides := t.latest[hash]
	for earlier, more := head, collides; more; earlier, more = t.previous[earlier] {
		if same(int(earlier)) {
			return int(earlier)
		}
	}
	t.latest[hash] = int32(item)
	if collides {
		t.previous[int32(item)] = head
	}
	return -1
}
