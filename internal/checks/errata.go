package checks

import (
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// Where a published rule is violated or has no verdict, and an erratum covers it, the corrected
// rule runs too. If that holds, a violation is the schema's defect. If the published rule had no
// verdict, the corrected one decides.

// excused completes the finding of a rule that only the schema's mistake violates. Its cause would mislead.
func excused(finding diag.Finding, subject string, rule *schema.Rule, erratum *schema.Correction) diag.Finding {
	finding.Message, finding.Defect = subject+" violates "+rule.Name+" as it is published, but keeps the corrected rule", erratum.Reason
	return finding
}

// verdict is the outcome of a domain rule for one value.
type verdict struct {
	violated  bool
	undecided *eval.Undecided
	// machine and clause are those that decided, and defect is set if only the published text is violated.
	machine *eval.Machine
	clause  *eval.Clause
	defect  *schema.Correction
}

func decide(machine *eval.Machine, clause *eval.Clause, self eval.Value) verdict {
	v := verdict{machine: machine, clause: clause}
	v.violated, v.undecided = machine.Violates(clause, self)
	return v
}

// review returns what stands of a published verdict that is no pass.
func (w *Worker) review(published verdict, r *domainRule, self eval.Value) verdict {
	erratum := r.erratum()
	if erratum == nil {
		return published
	}
	corrected := verdict{machine: w.Machine.Corrected()}
	if clause := w.Program.Corrected().Clause(r.clause.Rule, r.shape); clause != nil {
		corrected = decide(corrected.machine, clause, self)
	}
	switch {
	case published.undecided != nil || corrected.violated:
		return corrected
	case corrected.undecided == nil:
		published.defect = erratum
	}
	return published
}

// globalReview runs a corrected global rule at most once, for all parts of the published one.
type globalReview struct {
	once     sync.Once
	erratum  *schema.Correction
	outcomes map[population.ID][]eval.Outcome
	// decides is set once the corrected outcomes about the whole have been reported.
	decides atomic.Bool
}

// review returns what stands of a published outcome, and the erratum if that excuses it.
func (g *globalReview) review(w *Worker, owner *schema.Algorithm, rule *schema.Rule, published eval.Outcome) ([]eval.Outcome, *schema.Correction) {
	g.once.Do(func() {
		g.erratum, g.outcomes = rule.Erratum(), map[population.ID][]eval.Outcome{}
		if g.erratum == nil {
			return
		}
		clause := w.Program.Corrected().Global(owner, rule)
		for part := range clause.Parts(w.Pop) {
			for _, outcome := range w.Machine.Corrected().CheckGlobal(clause, part) {
				if outcome.Why != nil {
					cause := w.traces.trace(outcome.Instance, outcome.Why) // other goroutines will ask for it
					outcome.Why = func() eval.Cause { return cause }
				}
				g.outcomes[outcome.Instance] = append(g.outcomes[outcome.Instance], outcome)
			}
		}
	})
	if g.erratum == nil {
		return []eval.Outcome{published}, nil
	}
	corrected := g.outcomes[published.Instance]
	if published.Instance == diag.NoInstance {
		corrected = nil
		for _, id := range slices.Sorted(maps.Keys(g.outcomes)) {
			corrected = append(corrected, g.outcomes[id]...)
		}
	} else if published.Undecided == nil || len(g.outcomes[diag.NoInstance]) > 0 && !g.decides.Swap(true) {
		corrected = slices.Concat(corrected, g.outcomes[diag.NoInstance])
	}
	if published.Undecided != nil {
		return corrected, nil
	}
	if at := slices.IndexFunc(corrected, func(o eval.Outcome) bool { return o.Blocked == 0 }); at >= 0 {
		if corrected[at].Why != nil {
			published.Why = corrected[at].Why
		}
		return []eval.Outcome{published}, nil
	}
	return []eval.Outcome{published}, g.erratum
}

// reviewDerived excuses the findings from mark on if the corrected value has none.
func (w *Worker) reviewDerived(id population.ID, d *derivedCheck, mark int) {
	erratum, end := w.Program.ErratumOf(d.field.Attribute), len(w.findings)
	if erratum == nil {
		return
	}
	value, _, undecided := w.Machine.Corrected().Attribute(eval.InstanceValue(id), d.field)
	w.checkComputed(site{id, d.declared}, w.Pop.Instances[id].Pos, value, d.declared.Type, d.mustFit())
	holds := undecided == nil && len(w.findings) == end
	w.findings = w.findings[:end]
	for i := mark; i < end && holds; i++ {
		w.findings[i].Defect = erratum.Reason
	}
}
