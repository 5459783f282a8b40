package checks

import (
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
)

var detachedGeometry = []diag.Rule{{
	ID: "receiver/detached-geometry", Severity: diag.Error, Summary: "A solid, shell or boundary is not part of any shape.",
	Help: "A receiver builds only what a shape representation lists, directly or through other geometry.",
}}

var detached = &Check{Rules: detachedGeometry, Needs: slices.Concat(topologyNeeds, tieNeeds), Jobs: func(p *Pass) []Job {
	subjects := slices.Concat(p.extent("solid_model"), p.extent("shell_based_surface_model"), p.extent("closed_shell"), p.extent("open_shell"), p.extent("face_bound"))
	slices.Sort(subjects)
	return p.eachRead(detachedGeometry, slices.Compact(subjects), func(w *Worker, r *reader, id population.ID) {
		users, _ := p.Pop.Uses(id)
		where := "in no shape, so no product has it"
		switch {
		case r.has(id, boundLoop):
			if len(users) > 0 || !r.standsAlone(id) {
				return
			}
			where = "in no face, so a hole or an outline is missing"
		case slices.ContainsFunc(users, func(user population.ID) bool { return r.is(user, holders...) && !r.is(user, "styled_item") }):
			return
		}
		if !r.mayBeUsedBy(id, holders...) {
			finding := w.AtInstance(detachedGeometry[0].ID, id, "%s is %s", p.Pop.Label(id), where)
			finding.Lost = []population.ID{id}
			w.Report(finding)
		}
	})
}}

// holders are the entities that make geometry part of a shape.
var holders = []string{"shape_representation", "geometric_representation_item", "topological_representation_item"}

// standsAlone holds for a boundary that shares nothing with another. One that does has either
// been replaced, or has left a gap that its shell reports.
func (r *reader) standsAlone(bound population.ID) bool {
	loop := r.ref(bound, boundLoop)
	if loop == diag.NoInstance || len(r.users(loop, boundLoop)) > 1 {
		return false
	}
	uses := r.appendLoop(nil, loop)
	own := map[population.ID]int{}
	for _, use := range uses {
		own[use.edge[0]]++
	}
	return r.sound() && !slices.ContainsFunc(uses, func(use edgeUse) bool {
		return len(r.users(use.edge[0], edgeElement)) > own[use.edge[0]] || len(r.users(use.from, loopPoints)) > 1
	})
}
