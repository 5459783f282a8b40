package checker

import (
	"cmp"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/population"
)

// tracker gives up a rule that keeps passing limits. It stops at the instance where the rule's
// eval.Patience would run out on one core, so the findings do not depend on scheduling.
type tracker struct {
	name string
	// subjects returns the instances that the rule is for.
	subjects func() []population.ID
	// last is the highest instance that the rule is still tried on. It only falls.
	last     atomic.Uint32
	mutex    sync.Mutex
	attempts []attempt
}

type attempt struct {
	instance population.ID
	weight   int
}

// tracker must not be called once the workers run.
func (p *pass) tracker(rule string, subjects func() []population.ID) *tracker {
	t := p.trackers[rule]
	if t == nil {
		t = &tracker{name: rule, subjects: subjects}
		t.last.Store(math.MaxUint32)
		p.trackers[rule] = t
	}
	return t
}

func (t *tracker) tries(id population.ID) bool { return id <= t.last.Load() }

func (t *tracker) failed(id population.ID, cause *eval.Undecided) {
	if cause.Weight == 0 {
		return
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.attempts = append(t.attempts, attempt{id, cause.Weight})
	slices.SortFunc(t.attempts, func(a, b attempt) int { return cmp.Compare(a.instance, b.instance) })
	used := 0
	for _, a := range t.attempts {
		used += a.weight
		if used >= eval.Patience {
			t.last.Store(a.instance)
			return
		}
	}
}

// track makes the findings from mark on depend on a tracker that is not that of their rule.
func (w *worker) track(t *tracker, mark int) {
	for i := mark; i < len(w.findings); i++ {
		w.findings[i].Derivation = t.name
	}
}

// withinPatience drops what a faster core found beyond the point where a rule was given up,
// and counts at that point the instances that are left.
func (p *pass) withinPatience(findings []diag.Finding) []diag.Finding {
	kept, counted := findings[:0], map[*tracker]bool{}
next:
	for _, f := range findings {
		for _, t := range [...]*tracker{p.trackers[f.Derivation], p.trackers[cmp.Or(f.Undecided, f.Rule)]} {
			switch {
			case t == nil || f.Instance == diag.NoInstance:
			case !t.tries(f.Instance):
				continue next
			case f.Undecided != "" && f.Instance == t.last.Load() && !counted[t]:
				counted[t], f.Skipped = true, t.skipped()
			}
		}
		if f.Skipped > 0 {
			f.Message += "; having passed a limit too often, it was not tried on " + diag.Count(f.Skipped, "later instance")
		}
		kept = append(kept, f)
	}
	return kept
}

func (t *tracker) skipped() (count int) {
	for _, id := range t.subjects() {
		if !t.tries(id) {
			count++
		}
	}
	return count
}
