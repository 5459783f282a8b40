package checker

import (
	"slices"

	"github.com/steplint/steplint/internal/cel"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
)

func (p *pass) celJobs() []job {
	var jobs []job
	run := cel.NewRun(p.pop, p.rules.Facts, p.options.Now)
	// The cases of a rule are given up together.
	subjectsOf := map[string][][]population.ID{}
	for _, rule := range p.rules.CEL {
		if !p.enabled(rule.ID) {
			continue
		}
		subjects := run.Subjects(rule)
		if len(subjects) == 0 || rule.Ready() == nil {
			continue
		}
		p.report.describe(rule.ID, rule.Description)
		subjectsOf[rule.ID] = append(subjectsOf[rule.ID], subjects)
		tracker := p.tracker(rule.ID, func() []population.ID {
			return slices.Compact(slices.Sorted(slices.Values(slices.Concat(subjectsOf[rule.ID]...))))
		})
		for batch := range slices.Chunk(subjects, cel.BatchSize) {
			jobs = append(jobs, func(w *worker) {
				if w.cel == nil {
					w.cel = run.NewEvaluator(w.ctx, w.machine)
				}
				w.checkCEL(rule.Ready(), tracker, batch)
			})
		}
	}
	return jobs
}

func (w *worker) checkCEL(rule *cel.Rule, tracker *tracker, batch []population.ID) {
	defer w.stop(rule.ID, w.start())
	w.cel.Begin(rule, len(batch))
	for _, id := range batch {
		if !tracker.tries(id) || w.blockedByItself(id) {
			continue
		}
		places, cause := w.cel.Violations(id)
		switch {
		case cause != nil:
			tracker.failed(id, cause)
			w.undecided(w.atCEL(rule, id), rule.ID, cause)
		case len(places) == 0:
			w.block(w.cel.Taint())
		}
		for _, place := range places {
			finding := w.atCEL(rule, place)
			finding.Message = w.cel.Message(place)
			if place != diag.NoInstance {
				finding.Message = w.pop.Label(place) + ": " + finding.Message
			}
			if place != id && id != diag.NoInstance {
				finding = finding.WithNote(w.pop.Place(w.pop.Instances[id].Pos), "found while checking "+w.pop.Label(id))
			}
			w.add(finding)
		}
	}
}

func (w *worker) atCEL(rule *cel.Rule, id population.ID) diag.Finding {
	return w.atInstance(rule.ID, id, "").WithNote(rule.Place, rule.ID+" is declared here")
}
