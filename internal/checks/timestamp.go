package checks

import (
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/iso8601"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

const timeStamp Need = "file_name.time_stamp"

// TimeStamp is a check of headers. It leaves alone a time stamp that already has a finding.
var TimeStamp = &Check{
	Needs: []Need{timeStamp},
	Plan: func(p *Pass, shape population.ShapeID) Step {
		slot := p.column(timeStamp).slots[shape]
		if slot < 0 {
			return Step{}
		}
		return ForEach(func(w *Worker, id population.ID) {
			cell, name := w.Pop.Slots(id)[slot], w.Pop.Shapes[shape].Slots[slot].Name
			isKnown := func(f diag.Finding) bool { return f.Instance == id && f.Attribute == name }
			if cell.SoundKind() != population.String || slices.ContainsFunc(slices.Concat(w.findings, w.Pop.Findings), isKnown) {
				return
			}
			if stamp := strings.TrimSpace(w.Pop.TextOf(cell)); stamp != "" && !iso8601.Valid(stamp) {
				finding := w.Pop.Finding(diag.Header, id, cell.Pos, "%s is %s, which is not an ISO 8601 date and time such as 2024-12-31T09:00:00", name, source.Quote(stamp))
				finding.Attribute = name
				w.Report(finding)
			}
		})
	},
}
