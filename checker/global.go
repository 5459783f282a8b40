package checker

import (
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/source"
)

func (p *pass) globalJobs() []job {
	var jobs []job
	for _, owner := range p.pop.Model.Rules {
		for _, rule := range owner.Where {
			if !p.enabled(rule.ID) || eval.Vacuous(p.pop, rule) {
				continue
			}
			p.report.describe(rule.ID, rule.Description)
			clause, wording := p.rules.Program.Global(owner, rule), wordingOf(rule)
			for part := range clause.Parts(p.pop) {
				jobs = append(jobs, func(w *worker) { w.checkGlobal(clause, part, wording) })
			}
		}
	}
	return jobs
}

func (w *worker) checkGlobal(clause *eval.GlobalClause, part int, wording func() wording) {
	rule := clause.Rule
	defer w.stop(rule.ID, w.start())
	for _, outcome := range w.machine.CheckGlobal(clause, part) {
		if outcome.Blocked != 0 {
			w.block(outcome.Blocked)
			continue
		}
		subject := "the population"
		if outcome.Instance != diag.NoInstance {
			subject = source.Clip(w.pop.Name(outcome.Instance), 80)
		}
		finding := w.atInstance(rule.ID, outcome.Instance, "%s", violation(subject, wording(), outcome.Values))
		finding = finding.WithNote(rule.Place(), rule.Name+" is declared here")
		if outcome.Undecided != nil {
			finding.Skipped = outcome.Skipped
			w.undecided(finding, rule.ID, outcome.Undecided)
		} else {
			w.add(finding)
		}
	}
}
