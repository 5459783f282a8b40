package checks

import (
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
)

const (
	lineVector      Need = "line.dir"
	vectorMagnitude Need = "vector.magnitude"
)

var collapsedLine = []diag.Rule{{
	ID: "receiver/collapsed-line", Severity: diag.Error, Summary: "A straight edge lies on a line that has no extent.",
	Help: "The vector of a line needs a magnitude above 0 if an edge between two places lies on it.",
}}

var collapsedLines = &Check{Rules: collapsedLine, Needs: []Need{lineVector, vectorMagnitude, edgeCurve}, Jobs: func(p *Pass) []Job {
	return p.eachRead(collapsedLine, p.extent("vector"), func(w *Worker, r *reader, vector population.ID) {
		if magnitude, known := r.number(vector, vectorMagnitude); !known || magnitude != 0 {
			return
		}
		for _, line := range r.users(vector, lineVector) {
			for _, curve := range append(slices.Clone(r.users(line, spaceCurve)), line) {
				for _, edge := range r.users(curve, edgeCurve) {
					if !r.coincide(r.ref(edge, edgeStart), r.ref(edge, edgeEnd)) {
						w.Report(w.note(w.AtInstance(collapsedLine[0].ID, vector, "%s has the magnitude 0, so its line is one point", p.Pop.Label(vector)), edge, "lies on that line"))
						return
					}
				}
			}
		}
	})
}}
