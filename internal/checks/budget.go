package checks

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

// budget gives up a rule that keeps passing limits. It stops at the instance where the rule's
// eval.FailureBudget would run out on one core, so the findings do not depend on scheduling.
type budget struct {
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

// budget must not be called once the workers run.
func (p *Pass) budget(rule string, subjects func() []population.ID) *budget {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	b := p.budgets[rule]
	if b == nil {
		b = &budget{name: rule, subjects: subjects}
		b.last.Store(math.MaxUint32)
		p.budgets[rule] = b
	}
	return b
}

func (b *budget) allows(id population.ID) bool { return id <= b.last.Load() }

func (b *budget) spend(id population.ID, cause *eval.Undecided) {
	if cause.Weight == 0 {
		return
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.attempts = append(b.attempts, attempt{id, cause.Weight})
	slices.SortFunc(b.attempts, func(a, b attempt) int { return cmp.Compare(a.instance, b.instance) })
	used := 0
	for _, a := range b.attempts {
		used += a.weight
		if used >= eval.FailureBudget {
			b.last.Store(a.instance)
			return
		}
	}
}

// charge makes the findings from mark on depend on a budget that is not that of their rule.
func (w *Worker) charge(b *budget, mark int) {
	for i := mark; i < len(w.findings); i++ {
		w.findings[i].Derivation = b.name
	}
}

// withinBudgets drops what a faster core found beyond the point where a rule was given up,
// and counts at that point the instances that are left.
func (p *Pass) withinBudgets(findings []diag.Finding) []diag.Finding {
	kept, counted := findings[:0], map[*budget]bool{}
next:
	for _, f := range findings {
		for _, b := range [...]*budget{p.budgets[f.Derivation], p.budgets[cmp.Or(f.Undecided, f.Rule)]} {
			switch {
			case b == nil || f.Instance == diag.NoInstance:
			case !b.allows(f.Instance):
				continue next
			case f.Undecided != "" && f.Instance == b.last.Load() && !counted[b]:
				counted[b], f.Skipped = true, b.skipped()
			}
		}
		if f.Skipped > 0 {
			f.Message += "; having passed a limit too often, it was not tried on " + diag.Count(f.Skipped, "later instance")
		}
		kept = append(kept, f)
	}
	return kept
}

func (b *budget) skipped() (count int) {
	for _, id := range b.subjects() {
		if !b.allows(id) {
			count++
		}
	}
	return count
}

// GivenUp reports whether a rule was tried on no instance after this one.
func (p *Pass) GivenUp(rule string, id population.ID) bool {
	b := p.budgets[rule]
	return b != nil && id != diag.NoInstance && !b.allows(id+1)
}
