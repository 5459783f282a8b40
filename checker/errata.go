package checker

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

// excuse marks a finding as the schema's fault.
func excuse(finding diag.Finding, erratum *schema.Correction) diag.Finding {
	finding.Defect = erratum.Reason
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
func (w *worker) review(published verdict, r *domainRule, self eval.Value) verdict {
	erratum := r.erratum()
	if erratum == nil {
		return published
	}
	corrected := verdict{machine: w.machine.Corrected()}
	if clause := w.rules.Program.Corrected().Clause(r.clause.Rule, r.shape); clause != nil {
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
func (g *globalReview) review(w *worker, owner *schema.Algorithm, rule *schema.Rule, published eval.Outcome) ([]eval.Outcome, *schema.Correction) {
	g.once.Do(func() {
		g.erratum, g.outcomes = rule.Erratum(), map[population.ID][]eval.Outcome{}
		if g.erratum == nil {
			return
		}
		clause := w.rules.Program.Corrected().Global(owner, rule)
		for part := range clause.Parts(w.pop) {
			for _, outcome := range w.machine.Corrected().CheckGlobal(clause, part) {
				g.outcomes[outcome.Instance] = append(g.outcomes[outcome.Instance], outcome)
			}
		}
	})
	if g.erratum == nil {
		return []eval.Outcome{published}, nil
	}
	corrected := g.outcomes[published.Instance]
	if published.Instance == diag.NoInstance {
		corrected = slices.Concat(slices.Collect(maps.Values(g.outcomes))...)
	} else if published.Undecided == nil || len(g.outcomes[diag.NoInstance]) > 0 && !g.decides.Swap(true) {
		corrected = slices.Concat(corrected, g.outcomes[diag.NoInstance])
	}
	switch {
	case published.Undecided != nil:
		return corrected, nil
	case slices.ContainsFunc(corrected, func(o eval.Outcome) bool { return o.Blocked == 0 }):
		return []eval.Outcome{published}, nil
	}
	return []eval.Outcome{published}, g.erratum
}

// reviewDerived excuses the findings from mark on if the corrected value has none.
func (w *worker) reviewDerived(id population.ID, d *derivedCheck, mark int) {
	erratum, end := w.rules.Program.ErratumOf(d.field.Attribute), len(w.findings)
	if erratum == nil {
		return
	}
	value, _, undecided := w.machine.Corrected().Attribute(eval.InstanceValue(id), d.field)
	w.checkComputed(site{id, d.declared}, w.pop.Instances[id].Pos, value, d.declared.Type, d.mustFit())
	holds := undecided == nil && len(w.findings) == end
	w.findings = w.findings[:end]
	for i := mark; i < end && holds; i++ {
		w.findings[i] = excuse(w.findings[i], erratum)
	}
}
