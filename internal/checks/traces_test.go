package checks

import (
	"math/rand/v2"
	"testing"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/population"
)

func TestTheSameFindingsKeepTheirCausesInAnyOrder(t *testing.T) {
	const instances, plain, cause = 400, "it violates a rule", ": a cause"
	for seed := range uint64(20) {
		budget, findings := newTraceBudget(instances), make([]diag.Finding, instances)
		affordable, traced := int(budget.left/eval.TraceSteps)+1, 0
		order := rand.New(rand.NewPCG(seed, 0)).Perm(instances)
		for i, id := range order {
			if seed == 0 {
				id = i
			}
			f := diag.Finding{Instance: population.ID(id), Message: plain, Related: []diag.Note{{Message: "declared"}}}
			why := func() eval.Cause {
				traced++
				return eval.Cause{Facts: []string{cause}, Steps: eval.TraceSteps}
			}
			if budget.trace(f.Instance, why).Facts != nil {
				f.Message, f.Trail, f.Related = plain+cause, []uint32{1}, append([]diag.Note{{Message: "decided"}}, f.Related...)
				budget.note(f, addition{len(cause), 1})
			}
			findings[id] = f
		}
		if seed == 0 && traced != affordable {
			t.Errorf("in order, %d findings were traced, want %d", traced, affordable)
		}
		for id, f := range budget.enforce(findings) {
			isPlain := f.Message == plain && f.Trail == nil && len(f.Related) == 1 && f.Related[0].Message == "declared"
			if isPlain != (id >= affordable) {
				t.Fatalf("seed %d: instance %d has %+v", seed, id, f)
			}
		}
	}
}
