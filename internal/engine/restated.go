package engine

import (
	"cmp"
	"slices"

	"github.com/steplint/steplint/internal/checks"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
)

// A schema's rules fail too for some of the faults that the receiver's checks find, and say less
// about them. Such findings follow from the receiver's.

// subject is an instance of some population.
type subject struct {
	pop *population.Population
	id  population.ID
}

// claimSevered lets the first dangling reference inside a solid call lost what the missing record would have used.
func (r *report) claimSevered() {
	claimed := map[*population.Population]bool{}
	for i, e := range r.entries {
		if e.Rule != diag.DanglingReference || e.Instance == diag.NoInstance || claimed[e.Pop] || !checks.IsInSolid(e.Pop, e.Instance) {
			continue
		}
		claim := *e.Finding // which is the population's
		for _, other := range r.entries {
			if other.Pop == e.Pop && checks.SaysUnused(other.Rule) && checks.MayBeSevered(e.Pop, other.Instance) {
				claim.Lost = append(claim.Lost, other.Instance)
			}
		}
		r.entries[i].Finding, claimed[e.Pop] = &claim, true
	}
}

// dropBeneathLost takes out the findings that something is unused, where it is only a part of
// what another finding calls lost. They count as blocked.
func (r *report) dropBeneathLost() {
	r.claimSevered()
	lost, beneath := map[subject]bool{}, map[subject]bool{}
	var queue []subject
	for _, e := range r.entries {
		for _, id := range e.Lost {
			lost[subject{e.Pop, id}], queue = true, append(queue, subject{e.Pop, id})
		}
	}
	if len(queue) == 0 || !slices.ContainsFunc(r.entries, func(e entry) bool { return checks.SaysUnused(e.Rule) }) {
		return
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, id := range queue[0].pop.References(queue[0].id) {
			if part := (subject{queue[0].pop, id}); !beneath[part] {
				beneath[part], queue = true, append(queue, part)
			}
		}
	}
	found := len(r.entries)
	r.entries = slices.DeleteFunc(r.entries, func(e entry) bool {
		return checks.SaysUnused(e.Rule) && beneath[subject{e.Pop, e.Instance}] && !lost[subject{e.Pop, e.Instance}]
	})
	r.Blocked += found - len(r.entries)
}

// linkRestated gives the findings that remain their cause, and its impact.
func linkRestated(findings []Finding) {
	lost, explained := map[subject]*Finding{}, map[subject]*Finding{}
	for i := range findings {
		f := &findings[i]
		for _, id := range f.Lost {
			lost[subject{f.Pop, id}] = f
		}
		for _, id := range f.Explains {
			explained[subject{f.Pop, id}] = f
		}
	}
	for i := 0; i < len(findings) && len(lost)+len(explained) > 0; i++ {
		f := &findings[i]
		var cause *Finding
		if checks.SaysUnused(f.Rule) {
			cause = lost[subject{f.Pop, f.Instance}]
		} else if checks.Restates(f.Rule) {
			cause = explained[subject{f.Pop, f.Instance}]
		}
		if cause != nil && cause.Place.File == f.Place.File && f.Defect == "" {
			f.Cause, f.Impact, f.Owner = cause.Fingerprint, cause.Impact, cmp.Or(f.Owner, cause.Owner)
		}
	}
}
