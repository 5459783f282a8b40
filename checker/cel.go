package checker

import (
	"slices"

	"github.com/steplint/steplint/internal/cel"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
)

func (p *pass) celJobs() []job {
	var jobs []job
	run := cel.NewRun(p.pop)
	for _, rule := range p.rules.CEL {
		if !p.enabled(rule.ID) {
			continue
		}
		subjects := run.Subjects(rule)
		if len(subjects) == 0 || rule.Ready() == nil {
			continue
		}
		p.report.describe(rule.ID, rule.Description)
		tracker := p.tracker(rule.ID, func() []population.ID { return subjects })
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
		isInstance := id != diag.NoInstance
		if !tracker.tries(id) || w.blockedByItself(id) {
			continue
		}
		violated, cause := w.cel.Violates(id)
		if !violated && cause == nil {
			w.block(w.cel.Taint())
			continue
		}
		finding := w.atInstance(rule.ID, id, "").WithNote(rule.Place, rule.ID+" is declared here")
		if cause != nil {
			tracker.failed(id, cause)
			w.undecided(finding, rule.ID, cause)
			continue
		}
		finding.Message = w.cel.Message()
		if isInstance {
			finding.Message = w.pop.Label(id) + ": " + finding.Message
		}
		w.add(finding)
	}
}
