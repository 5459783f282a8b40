package checks

import (
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
)

var openLoop = []diag.Rule{{
	ID: "receiver/open-loop", Severity: diag.Error, Summary: "A loop of edges does not close.",
	Help: "Each edge of a loop must start at the vertex where the one before it ends, and the last must end where the first starts (ISO 10303-42).",
}}

var loops = &Check{Rules: openLoop, Needs: topologyNeeds, Jobs: func(p *Pass) []Job { return p.eachRead(openLoop, p.extent("edge_loop"), checkLoop) }}

// looseEdges holds the oriented edges that nothing uses, by the vertex that they start at.
var looseEdges = &Fact[map[population.ID][]population.ID]{func(p *Pass) map[population.ID][]population.ID {
	r, found := p.newReader(), map[population.ID][]population.ID{}
	for _, id := range p.extent("oriented_edge") {
		if users, _ := p.Pop.Uses(id); len(users) == 0 {
			from := r.useOf(id).from
			found[from] = append(found[from], id)
		}
	}
	return found
}}

func checkLoop(w *Worker, r *reader, id population.ID) {
	r.passages = r.appendLoop(r.passages[:0], id)
	gaps := gapsIn(r.passages)
	if len(gaps) == 0 || !r.sound() {
		return
	}
	ends := func(gap int) (end, start population.ID) {
		return r.passages[gap].to, r.passages[(gap+1)%len(r.passages)].from
	}
	widest := slices.IndexFunc(gaps, func(gap int) bool { return !r.coincide(ends(gap)) })
	end, start := ends(gaps[max(widest, 0)])
	if end == diag.NoInstance || start == diag.NoInstance {
		return // only edges that are oriented in a circle have no ends, and a schema's rule forbids them
	}
	finding := w.AtInstance(openLoop[0].ID, id, "%s does not close: its edge %d ends at %s, but the next starts at %s",
		w.Pop.Label(id), gaps[max(widest, 0)]+1, w.Pop.Name(end), w.Pop.Name(start))
	finding.Explains = []population.ID{id}
	if widest < 0 {
		// Receivers join such vertices.
		finding.Message, finding.Impact = finding.Message+", which is another vertex at the same place", diag.Degrades
	}
	for _, loose := range looseEdges.Of(w.Pass)[end] {
		if r.useOf(loose).to == start && finding.Lost == nil {
			finding = w.note(finding, loose, "would fill the gap, and seems to have dropped out of the loop")
			finding.Lost = []population.ID{loose}
		}
	}
	w.Report(finding)
}
