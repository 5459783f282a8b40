package cel

import (
	"math"

	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"
)

// fewPoints is how many points are cheaper to compare with each other than to put in a grid.
const fewPoints = 64

// closePair gives the positions of the first point that is nearer than a tolerance to an earlier
// one, and before it of the first such earlier one. With no such pair the list is empty.
func closePair(e *Evaluator, operand, tolerance ref.Val) ref.Val {
	r, limit := vectorReader{e: e}, tolerance.(types.Double)
	points, find := r.readAll(0, operand), closePairByGrid
	if len(points) <= fewPoints {
		find = closePairOfFew
	}
	if r.err != nil || !(limit > 0) {
		return r.orError(emptyList)
	}
	earlier, later, found := find(e, points, float64(limit))
	if !found {
		return emptyList
	}
	return listOfValues([]ref.Val{types.Int(earlier), types.Int(later)})
}

func isNear(p, q vector, tolerance float64) bool {
	// Two axes rule out nearly all pairs, and need no root.
	return math.Abs(p[0]-q[0])+math.Abs(p[1]-q[1]) < 4*tolerance && p.minus(q).length() < tolerance
}

func closePairOfFew(_ *Evaluator, points []vector, tolerance float64) (earlier, later int, found bool) {
	for later, p := range points {
		for earlier, q := range points[:later] {
			if isNear(p, q, tolerance) {
				return earlier, later, true
			}
		}
	}
	return 0, 0, false
}

// closePairByGrid has cells twice as wide as the tolerance, so a point's neighbours are in at most
// eight of them. Until a pair is found, a cell has room for only a few points.
func closePairByGrid(e *Evaluator, points []vector, tolerance float64) (earlier, later int, found bool) {
	grid := make(map[vector][]int, len(points))
	for later, p := range points {
		var home, beside vector
		for axis, x := range p {
			exact := x / (2 * tolerance)
			home[axis] = math.Floor(exact)
			beside[axis] = home[axis] + math.Copysign(1, exact-home[axis]-0.5)
		}
		earlier := later
		for corner := range 1 << len(p) {
			cell := home
			for axis := range cell {
				if corner>>axis&1 != 0 {
					cell[axis] = beside[axis]
				}
			}
			e.spend(len(grid[cell]))
			for _, i := range grid[cell] {
				if isNear(p, points[i], tolerance) {
					earlier = min(earlier, i)
				}
			}
		}
		if earlier < later {
			return earlier, later, true
		}
		grid[home] = append(grid[home], later)
	}
	return 0, 0, false
}

// offPlane gives the greatest distance of some points from the plane of a polygon, or zero if that
// has no area. The plane has Newell's normal, and passes through the mean of the corners.
func offPlane(e *Evaluator, measured, polygon ref.Val) ref.Val {
	r := vectorReader{e: e}
	corners := r.readAll(0, polygon)
	points := corners
	if ours, isOurs := measured.(*list); !isOurs || polygon != ref.Val(ours) {
		points = r.readAll(1, measured)
	}
	if r.err != nil || len(corners) == 0 {
		return r.orError(types.Double(0))
	}
	// Working from the first corner keeps the digits that map coordinates would use up.
	var normal, mean vector
	start, extent := corners[0], 0.0
	for i, corner := range corners {
		from, to := corner.minus(start), corners[(i+1)%len(corners)].minus(start)
		normal, mean, extent = normal.plus(from.cross(to)), mean.plus(from), max(extent, from.dot(from))
	}
	// Below this the normal's direction is only rounding.
	const noArea = 1e-14
	if normal.length() <= noArea*extent {
		return types.Double(0)
	}
	normal, mean = normal.times(1/normal.length()), mean.times(1/float64(len(corners)))
	greatest := 0.0
	for _, p := range points {
		greatest = max(greatest, math.Abs(p.minus(start).minus(mean).dot(normal)))
	}
	return types.Double(greatest)
}
