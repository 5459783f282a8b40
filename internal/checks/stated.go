package checks

import (
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// statedValues holds what XML gives for a derived attribute to the value that is derived.
var statedValues = &Check{Jobs: func(p *Pass) (jobs []Job) {
	budgets := map[*schema.Field]*budget{}
	for _, s := range p.Pop.Stated {
		if budgets[s.Field] == nil {
			budgets[s.Field] = p.budget("stated/"+s.Field.String(), func() []population.ID { return p.Pop.Extent(s.Field.Owner) })
		}
	}
	for batch := range slices.Chunk(p.Pop.Stated, BatchSize) {
		jobs = append(jobs, func(w *Worker) {
			for i := 0; i < len(batch) && w.Ctx.Err() == nil && w.Enabled(diag.DerivedAttribute); i++ {
				w.checkStated(&batch[i], budgets[batch[i].Field])
			}
		})
	}
	return jobs
}}

func (w *Worker) checkStated(s *population.Stated, budget *budget) {
	if !budget.allows(s.Instance) {
		return
	}
	at, mark := site{s.Instance, s.Field.Attribute}, len(w.findings)
	switch derived, agrees, cause := w.Machine.Confirms(s); {
	case cause != nil:
		budget.spend(s.Instance, cause)
		w.undecided(w.atValue(diag.DerivedAttribute, at, s.Value.Pos, ""), diag.DerivedAttribute, cause)
	case !agrees:
		w.Report(w.atValue(diag.DerivedAttribute, at, s.Value.Pos, "%s derives %s as %s, but the file has %s",
			s.Field.Owner.Name, s.Field.Name, w.Machine.Describe(derived), w.Pop.Describe(s.Value)))
	}
	w.charge(budget, mark)
}
