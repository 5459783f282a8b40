package checker

import (
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
)

// value is a slot of an instance of some population.
type value struct {
	pop *population.Population
	diag.Read
}

// blamed returns the value that a finding is about, and how sure it is of that: an attribute's own
// finding counts before a rule of the instance that reads nothing else.
func (e entry) blamed() (v value, rank int) {
	if e.Instance == diag.NoInstance || e.Rule == diag.NotEvaluated || e.Defect != "" || !e.pop.Instances[e.Instance].Readable() {
		return value{}, 0
	}
	if e.Attribute != "" && !strings.HasPrefix(e.Rule, "unique/") {
		if field := e.pop.ShapeOf(e.Instance).FieldNamed(e.pop.Model.AttributeName(strings.ToLower(e.Attribute))); field != nil && field.Slot >= 0 {
			return value{e.pop, diag.Read{Instance: e.Instance, Slot: uint32(field.Slot)}}, 2
		}
	}
	if len(e.Reads) == 1 && e.Reads[0].Instance == e.Instance && strings.HasPrefix(e.Rule, "where/") {
		return value{e.pop, e.Reads[0]}, 1
	}
	return value{}, 0
}

// linkConsequences gives a Cause to each rule finding that was decided by a value which an error is
// about already. findings are the published entries.
func linkConsequences(entries []entry, findings []Finding) {
	if !slices.ContainsFunc(entries, func(e entry) bool { return len(e.Reads) > 0 }) {
		return
	}
	type blame struct{ finding, rank int }
	blames := map[value]blame{}
	for i, e := range entries {
		if v, rank := e.blamed(); rank > blames[v].rank && findings[i].Severity == Error {
			blames[v] = blame{i, rank}
		}
	}
	for i, e := range entries {
		_, ownRank := e.blamed()
		var cause blame
		for _, read := range e.Reads {
			if b := blames[value{e.pop, read}]; b.rank > max(ownRank, cause.rank) && findings[b.finding].File == findings[i].File {
				cause = b
			}
		}
		if cause.rank > 0 && e.Defect == "" {
			findings[i].Cause = findings[cause.finding].Fingerprint
		}
	}
}
