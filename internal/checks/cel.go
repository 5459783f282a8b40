package checks

import (
	"slices"

	"github.com/steplint/steplint/internal/cel"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
)

var celRules = &Check{Jobs: (*Pass).celJobs}

func (p *Pass) celJobs() []Job {
	var jobs []Job
	run := cel.NewRun(p.Pop, p.Facts, p.Now)
	// The cases of a rule are given up together.
	subjectsOf := map[string][][]population.ID{}
	for _, rule := range p.CEL {
		if !p.Enabled(rule.ID) {
			continue
		}
		subjects := run.Subjects(rule)
		if len(subjects) == 0 || rule.Ready() == nil {
			continue
		}
		p.describe(rule.ID, rule.Description)
		subjectsOf[rule.ID] = append(subjectsOf[rule.ID], subjects)
		budget := p.budget(rule.ID, func() []population.ID {
			return slices.Compact(slices.Sorted(slices.Values(slices.Concat(subjectsOf[rule.ID]...))))
		})
		for batch := range slices.Chunk(subjects, cel.BatchSize) {
			jobs = append(jobs, func(w *Worker) {
				if w.cel == nil {
					w.cel = run.NewEvaluator(w.Ctx, w.Machine)
				}
				w.checkCEL(rule.Ready(), budget, batch)
			})
		}
	}
	return jobs
}

func (w *Worker) checkCEL(rule *cel.Rule, budget *budget, batch []population.ID) {
	defer w.stop(rule.ID, w.start())
	w.cel.Begin(rule, len(batch))
	for _, id := range batch {
		if !budget.allows(id) || w.blockedByItself(id) {
			continue
		}
		places, cause := w.cel.Violations(id)
		switch {
		case cause != nil:
			budget.spend(id, cause)
			w.undecided(w.atCEL(rule, id), rule.ID, cause)
		case len(places) == 0:
			w.block(w.cel.Taint())
		}
		for _, place := range places {
			finding := w.atCEL(rule, place)
			finding.Message = w.cel.Message(place)
			if place != diag.NoInstance {
				finding.Message = w.Pop.Label(place) + ": " + finding.Message
			}
			if place != id && id != diag.NoInstance {
				finding = finding.WithNote(w.Pop.Place(w.Pop.Instances[id].Pos), "found while checking "+w.Pop.Label(id))
			}
			w.Report(finding)
			w.fileFrom(BatchSize)
		}
	}
}

func (w *Worker) atCEL(rule *cel.Rule, id population.ID) diag.Finding {
	return w.AtInstance(rule.ID, id, "").WithNote(rule.Place, rule.ID+" is declared here")
}
