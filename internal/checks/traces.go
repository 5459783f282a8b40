package checks

import (
	"sync"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/population"
)

// traceBudget bounds the steps of all traces together. Causes are kept up to the instance at which
// one core would use it up, so the findings do not depend on scheduling. Later ones only name their rule.
type traceBudget struct {
	mutex sync.Mutex
	// left is what remains after the traces at instances up to last, which only falls.
	left  int64
	last  population.ID
	spent map[population.ID]int64
	// causes holds what each trace has added to its finding, for the case that a faster core has run ahead.
	causes map[tracedFinding]addition
}

type tracedFinding struct {
	instance population.ID
	message  string
}

// addition counts the bytes at the end of a message, and the notes before the others.
type addition struct{ bytes, notes int }

func newTraceBudget(instances int) *traceBudget {
	return &traceBudget{
		left: eval.BaseSteps + eval.StepsPerInstance*int64(instances), last: population.ID(max(instances, 1) - 1),
		spent: map[population.ID]int64{}, causes: map[tracedFinding]addition{},
	}
}

// trace returns an empty cause past the budget. A rule about the whole population is traced once at most, within a limit of its own.
func (b *traceBudget) trace(id population.ID, why func() eval.Cause) eval.Cause {
	if id == diag.NoInstance {
		return why()
	}
	b.mutex.Lock()
	allowed := id <= b.last
	b.mutex.Unlock()
	if !allowed {
		return eval.Cause{}
	}
	cause := why()
	b.spend(id, cause.Steps)
	cause.Steps = 0 // it may be reported by way of another call
	return cause
}

func (b *traceBudget) spend(id population.ID, steps int64) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if id > b.last {
		return
	}
	b.spent[id] += steps
	for b.left -= steps; b.left+b.spent[b.last] < 0; b.last-- {
		b.left += b.spent[b.last]
	}
}

func (b *traceBudget) note(finding diag.Finding, added addition) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.causes[tracedFinding{finding.Instance, finding.Message}] = added
}

// enforce takes back the causes that were traced beyond the budget.
func (b *traceBudget) enforce(findings []diag.Finding) []diag.Finding {
	for i := range findings {
		f := &findings[i]
		if f.Instance <= b.last || f.Instance == diag.NoInstance {
			continue
		}
		if added, isTraced := b.causes[tracedFinding{f.Instance, f.Message}]; isTraced {
			f.Message, f.Related, f.Trail, f.Reads = f.Message[:len(f.Message)-added.bytes], f.Related[added.notes:], nil, nil
		}
	}
	return findings
}
