package engine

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
	if e.Instance == diag.NoInstance || e.Rule == diag.NotEvaluated || e.Defect != "" || !e.Pop.Instances[e.Instance].Readable() {
		return value{}, 0
	}
	if e.Attribute != "" && !strings.HasPrefix(e.Rule, "unique/") {
		if field := e.Pop.ShapeOf(e.Instance).FieldNamed(e.Pop.Model.AttributeName(strings.ToLower(e.Attribute))); field != nil && field.Slot >= 0 {
			return value{e.Pop, diag.Read{Instance: e.Instance, Slot: uint32(field.Slot)}}, 2
		}
	}
	if len(e.Reads) == 1 && e.Reads[0].Instance == e.Instance && strings.HasPrefix(e.Rule, "where/") {
		return value{e.Pop, e.Reads[0]}, 1
	}
	return value{}, 0
}

// linkConsequences gives a Cause to each rule finding that was decided by a value which an error is
// about already.
func linkConsequences(findings []Finding) {
	if !slices.ContainsFunc(findings, func(f Finding) bool { return len(f.Reads) > 0 }) {
		return
	}
	type blame struct{ finding, rank int }
	blames := map[value]blame{}
	for i, e := range findings {
		if v, rank := e.blamed(); rank > blames[v].rank && e.Severity == diag.Error {
			blames[v] = blame{i, rank}
		}
	}
	for i, e := range findings {
		_, ownRank := e.blamed()
		var cause blame
		for _, read := range e.Reads {
			if b := blames[value{e.Pop, read}]; b.rank > max(ownRank, cause.rank) && findings[b.finding].Place.File.Name == e.Place.File.Name {
				cause = b
			}
		}
		if cause.rank > 0 && e.Defect == "" {
			findings[i].Cause = findings[cause.finding].Fingerprint
		}
	}
}
