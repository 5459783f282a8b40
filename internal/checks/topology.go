package checks

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/population"
)

// The topology of ISO 10303-42.
const (
	shellFaces    Need = "connected_face_set.cfs_faces"
	faceBounds    Need = "face.bounds"
	boundLoop     Need = "face_bound.bound"
	boundSense    Need = "face_bound.orientation"
	loopEdges     Need = "path.edge_list"
	edgeElement   Need = "oriented_edge.edge_element"
	edgeSense     Need = "oriented_edge.orientation"
	edgeStart     Need = "edge.edge_start"
	edgeEnd       Need = "edge.edge_end"
	faceElement   Need = "oriented_face.face_element"
	faceSense     Need = "oriented_face.orientation"
	loopPoints    Need = "poly_loop.polygon"
	loopVertex    Need = "vertex_loop.loop_vertex"
	vertexPoint   Need = "vertex_point.vertex_geometry"
	coordinates   Need = "cartesian_point.coordinates"
	edgeCurve     Need = "edge_curve.edge_geometry"
	spaceCurve    Need = "surface_curve.curve_3d"
	circleRadius  Need = "circle.radius"
	controlPoints Need = "b_spline_curve.control_points_list"
)

// topologyNeeds leaves out the kinds of face, loop and curve that a schema may do without.
var topologyNeeds = []Need{shellFaces, faceBounds, boundLoop, boundSense, loopEdges, edgeElement, edgeSense, edgeStart, edgeEnd}

// tiny is the distance, in the file's unit, below which two points are one.
const tiny = 1e-6

// edgeKey is an edge and diag.NoInstance, or the two points of a side of a polygon, the lower first.
type edgeKey [2]population.ID

// edgeUse is a loop's passage along an edge.
type edgeUse struct {
	edge     edgeKey
	from, to population.ID
	reversed bool
	// face is an index into the faces of a shell.
	face int
}

// oriented returns what an oriented face or edge stands for, and whether it turns that round.
func (r *reader) oriented(id population.ID, element, sense Need) (_ population.ID, reversed bool) {
	// A schema's own rule forbids nesting, so this need only come to an end.
	for range 4 {
		if !r.has(id, element) {
			break
		}
		id, reversed = r.ref(id, element), reversed != r.isFalse(id, sense)
	}
	return id, reversed
}

func (r *reader) useOf(orientedEdge population.ID) edgeUse {
	edge, reversed := r.oriented(orientedEdge, edgeElement, edgeSense)
	use := edgeUse{edge: edgeKey{edge, diag.NoInstance}, from: r.ref(edge, edgeStart), to: r.ref(edge, edgeEnd), reversed: reversed}
	if reversed {
		use.from, use.to = use.to, use.from
	}
	return use
}

// maxSharing is how many shells, faces and boundaries may lead to one long list. Each reads it
// anew, so more would let a small file take quadratic time.
const maxSharing = 64

// shared is refs for a list of a face or loop.
func (r *reader) shared(id population.ID, need Need) []population.ID {
	const short = 16
	if list := r.cell(id, need); list.Kind() == population.Aggregate && list.Len() > short && r.waysTo(id, maxSharing) > maxSharing {
		r.undecided = &eval.Undecided{Reason: fmt.Sprintf("sharing limit passed: more than %d shells, faces and boundaries use %s", maxSharing, r.Pop.Label(id)), Weight: 1}
		return nil
	}
	return r.refs(id, need)
}

// waysTo counts the steps that lead down to a face or loop, and stops once they are more than most.
func (r *reader) waysTo(id population.ID, most int) (ways int) {
	for _, need := range []Need{boundLoop, faceBounds, faceElement, shellFaces} {
		for _, user := range r.users(id, need) {
			if ways++; ways > most {
				return ways
			}
			ways += r.waysTo(user, most-ways)
		}
	}
	return ways
}

// appendLoop appends the passages of a loop of edges or points, in their order.
func (r *reader) appendLoop(uses []edgeUse, loop population.ID) []edgeUse {
	for _, orientedEdge := range r.shared(loop, loopEdges) {
		uses = append(uses, r.useOf(orientedEdge))
	}
	points := r.shared(loop, loopPoints)
	for i, from := range points {
		if to := points[(i+1)%len(points)]; to != from {
			uses = append(uses, edgeUse{edge: edgeKey{min(from, to), max(from, to)}, from: from, to: to, reversed: from > to})
		}
	}
	return uses
}

// gapsIn returns the index of each passage of a loop that does not end where the next one starts.
func gapsIn(loop []edgeUse) (gaps []int) {
	for i, use := range loop {
		if use.to != loop[(i+1)%len(loop)].from {
			gaps = append(gaps, i)
		}
	}
	return gaps
}

// coincide reports whether two vertices or points are known to be at one place.
func (r *reader) coincide(a, b population.ID) bool {
	place := func(id population.ID) []population.Cell {
		if r.has(id, vertexPoint) {
			id = r.ref(id, vertexPoint)
		}
		if c := r.cell(id, coordinates); c.Kind() == population.Aggregate {
			return r.Pop.Elements(c)
		}
		return nil
	}
	return a == b || place(a) != nil && slices.EqualFunc(place(a), place(b), func(x, y population.Cell) bool { return math.Abs(number(x)-number(y)) < tiny })
}

func number(c population.Cell) float64 {
	if c.Kind() == population.Integer {
		return float64(c.Int())
	}
	return c.Float()
}

// isDegenerate holds for an edge of no length, which exporters write at the pole of a sphere or
// the tip of a cone. Only one face can use it.
func (r *reader) isDegenerate(use edgeUse) bool {
	if use.from != use.to {
		return r.coincide(use.from, use.to)
	}
	curve := r.ref(use.edge[0], edgeCurve)
	if r.has(curve, spaceCurve) {
		curve = r.ref(curve, spaceCurve)
	}
	if r.has(curve, circleRadius) {
		return number(r.cell(curve, circleRadius)) < tiny
	}
	if points := r.refs(curve, controlPoints); len(points) > 0 {
		return !slices.ContainsFunc(points, func(point population.ID) bool { return !r.coincide(point, points[0]) })
	}
	return r.is(curve, "line", "pcurve")
}

// piece is a face that is in no shell, a boundary that is in no face, or a closed edge that is in no loop.
// Any other edge leaves its loop open.
type piece struct {
	id    population.ID
	edges []edgeUse
}

// pieces holds what may have dropped out of a shell.
type pieces struct {
	all    []piece
	byEdge map[edgeKey]*piece
}

var loosePieces = &Fact[pieces]{func(p *Pass) pieces {
	r, found := p.newReader(), pieces{byEdge: map[edgeKey]*piece{}}
	add := func(id population.ID, bounds ...population.ID) {
		loose := piece{id: id}
		for _, bound := range bounds {
			loose.edges = r.appendLoop(loose.edges, r.ref(bound, boundLoop))
		}
		found.all = append(found.all, loose)
	}
	for _, face := range p.extent("face") {
		if len(r.users(face, shellFaces)) == 0 && !r.isUsedBy(face, "topological_representation_item", "face_based_surface_model") && !r.mayBeUsedBy(face, "connected_face_set") {
			element, _ := r.oriented(face, faceElement, faceSense)
			add(face, r.shared(element, faceBounds)...)
		}
	}
	for _, bound := range p.extent("face_bound") {
		if users, _ := p.Pop.Uses(bound); len(users) == 0 && !r.mayBeUsedBy(bound, "face") {
			add(bound, bound)
		}
	}
	for _, edges := range looseEdges.Of(p) {
		for _, id := range edges {
			if use := r.useOf(id); use.from == use.to && !r.mayBeUsedBy(id, "path") {
				found.all = append(found.all, piece{id, []edgeUse{use}})
			}
		}
	}
	slices.SortFunc(found.all, func(a, b piece) int { return cmp.Compare(a.id, b.id) })
	for i, loose := range found.all {
		for _, use := range loose.edges {
			found.byEdge[use.edge] = &found.all[i]
		}
	}
	return found
}}
