package engine

import (
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// countBlocked returns how many evaluations one of these checks has had a part in stopping.
func (r *report) countBlocked(causes diag.Causes) (total int) {
	for blocking, count := range r.blocked {
		if blocking&causes != 0 {
			total += count
		}
	}
	return total
}

// silenced is a check that is turned off, in one file.
type silenced struct {
	rule string
	file *source.File
}

// noteSilenced keeps the first finding of each check that is turned off, and may have stopped rules.
func (r *report) noteSilenced(e entry) {
	key := silenced{e.Rule, e.Place.File}
	if first, known := r.silenced[key]; diag.CausesOf(e.Rule) != 0 && (!known || compareEntries(e, first) < 0) {
		r.silenced[key] = e
	}
}

// accountForBlocked must follow the last pass. Without its warnings, turning a check off would
// turn off in silence all the rules that its faults stop.
func (r *report) accountForBlocked(pop *population.Population) {
	r.Blocked = r.countBlocked(diag.AnyCause)
	// inverse-cardinality is the one such check that does not even run when it is off.
	if !r.policy.enabled(diag.InverseCardinality) && r.blocked[diag.CausesOf(diag.InverseCardinality)] > 0 {
		r.noteSilenced(entry{new(diag.At(diag.InverseCardinality, pop.Declaration(), "an instance has too many or too few users")), pop})
	}
	for _, first := range r.silenced {
		if count := r.countBlocked(diag.CausesOf(first.Rule)); count > 0 {
			warning := diag.At(diag.NotEvaluated, first.Place, "%s could not be decided because of faults that %s would report, but that check is turned off; the first: %s",
				diag.Count(count, "rule"), first.Rule, first.Message)
			warning.Undecided = first.Rule
			r.add(first.Pop, []diag.Finding{warning})
		}
	}
}
