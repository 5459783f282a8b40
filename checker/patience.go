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
func (p *pass) tracker(rule string) *tracker {
	t := p.trackers[rule]
	if t == nil {
		t = &tracker{}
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

// withinPatience drops what a faster core found beyond the point where a rule was given up,
// and says at that point that it was.
func (p *pass) withinPatience(findings []diag.Finding) []diag.Finding {
	kept := findings[:0]
	for _, f := range findings {
		t := p.trackers[cmp.Or(f.Undecided, f.Rule)]
		if t != nil && f.Instance != diag.NoInstance {
			if !t.tries(f.Instance) {
				continue
			}
			if f.Undecided != "" && f.Instance == t.last.Load() {
				f.Message += "; having passed a limit too often, the rule was not tried on later instances"
			}
		}
		kept = append(kept, f)
	}
	return kept
}
