package checks

import (
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
)

var detachedGeometry = []diag.Rule{{
	ID: "receiver/detached-geometry", Severity: diag.Error, Summary: "A solid, shell, boundary or edge is not part of any shape.",
	Help: "A receiver builds only what a shape representation lists, directly or through other geometry.",
}}

var detached = &Check{Rules: detachedGeometry, Needs: slices.Concat(topologyNeeds, tieNeeds), Jobs: func(p *Pass) []Job {
	report := func(w *Worker, id population.ID, where string) {
		finding := w.AtInstance(detachedGeometry[0].ID, id, "%s is %s", p.Pop.Label(id), where)
		finding.Lost = []population.ID{id}
		w.Report(finding)
	}
	subjects := slices.Concat(p.extent("solid_model"), p.extent("shell_based_surface_model"), p.extent("closed_shell"), p.extent("open_shell"),
		p.extent("tessellated_solid"), p.extent("tessellated_shell"), p.extent("mapped_item"))
	slices.Sort(subjects)
	jobs := p.eachRead(detachedGeometry, slices.Compact(subjects), func(w *Worker, r *reader, id population.ID) {
		users, _ := p.Pop.Uses(id)
		if r.has(id, mappingSource) && (len(users)+len(p.Pop.DoubtfulUsers(id)) > 0 || r.holds(r.ref(r.ref(id, mappingSource), mappedShape), bodies...) == diag.NoInstance) {
			return // annotations and drawings have copies too
		}
		isHolder := func(user population.ID) bool { return r.is(user, holders...) && !r.is(user, "styled_item") }
		if !slices.ContainsFunc(users, isHolder) && !r.mayBeUsedBy(id, holders...) {
			report(w, id, "in no shape, so no product has it")
		}
	})
	if len(p.extent("face")) == 0 {
		return jobs
	}
	return append(jobs, p.eachRead(detachedGeometry, []population.ID{diag.NoInstance}, func(w *Worker, _ *reader, _ population.ID) {
		for _, loose := range loosePieces.Of(p).all {
			if p.newReader().standsAlone(loose) {
				report(w, loose.id, "in no face, so a hole or an outline is missing")
			}
		}
	})...)
}}

// holders are the entities that make geometry part of a shape.
var holders = []string{"shape_representation", "geometric_representation_item", "topological_representation_item"}

// standsAlone holds for a boundary or edge that shares nothing with another. One that does has
// either been replaced, or has left a gap that its shell reports.
func (r *reader) standsAlone(loose piece) bool {
	loop := r.ref(loose.id, boundLoop)
	if r.has(loose.id, faceBounds) || len(r.users(loop, boundLoop)) > 1 {
		return false
	}
	own := map[population.ID]int{}
	for _, use := range loose.edges {
		own[use.edge[0]]++
	}
	return r.sound() && !slices.ContainsFunc(loose.edges, func(use edgeUse) bool {
		return len(r.users(use.edge[0], edgeElement)) > own[use.edge[0]] || len(r.users(use.from, loopPoints)) > 1 || r.isDegenerate(use)
	})
}
