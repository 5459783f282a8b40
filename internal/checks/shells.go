package checks

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
)

const (
	openShell       = "receiver/open-shell"
	droppedFace     = "receiver/dropped-face"
	flippedFace     = "receiver/flipped-face"
	nonManifoldEdge = "receiver/non-manifold-edge"
	splitShell      = "receiver/split-shell"
	eulerRelation   = "receiver/euler-relation"
)

var shellRules = []diag.Rule{
	{
		ID: openShell, Severity: diag.Error, Summary: "A closed shell has edges that border only one face.",
		Help: "A closed shell uses each edge twice (ISO 10303-42). Edges of no length do not count.",
	},
	{
		ID: droppedFace, Severity: diag.Error, Summary: "A face has dropped out of its shell, or a boundary or edge out of its face.",
		Help: "Nothing lists it, and nothing else fills its place.",
	},
	{
		ID: flippedFace, Severity: diag.Error, Summary: "Two faces of a closed shell run along an edge in the same direction.",
		Help: "A closed shell uses each edge once in each direction (ISO 10303-42). That tells its inside from its outside.",
	},
	{
		ID: nonManifoldEdge, Severity: diag.Error, Summary: "More than two faces of a closed shell meet at an edge.",
		Help: "A closed shell uses each edge exactly twice (ISO 10303-42).",
	},
	{
		ID: splitShell, Severity: diag.Error, Summary: "The faces of a closed shell are not connected.",
		Help: "Each body, and each cavity in one, needs a shell of its own (ISO 10303-42).",
	},
	{
		ID: eulerRelation, Severity: diag.Error, Summary: "The counts of a closed shell's vertices, edges, faces and loops fit no solid.",
		Help: "Euler's relation demands that vertices - edges + 2 faces - loops is even, and at most 2 (ISO 10303-42).",
	},
}

// shells gives a shell one finding at most, since each of these faults upsets the tests after it.
var shells = &Check{Rules: shellRules, Needs: topologyNeeds, Jobs: func(p *Pass) []Job {
	return p.eachRead(shellRules, p.extent("connected_face_set"), func(w *Worker, r *reader, id population.ID) {
		// Any other set of faces may have a rim, and so can be at fault only if something has dropped out.
		closed := r.is(id, "closed_shell")
		if !closed && len(loosePieces.Of(p).byEdge) == 0 {
			return
		}
		s := &shell{Worker: w, id: id, uses: r.passages[:0]}
		defer func() { r.passages = s.uses }()
		if !s.read(r) {
			return
		}
		s.pairEdges(r)
		tests := []func() (diag.Finding, bool){s.dropped, s.open, s.flipped, s.nonManifold, s.split, s.euler}
		if !closed {
			tests = tests[:1]
		}
		for _, test := range tests {
			if finding, faulty := test(); faulty && p.Enabled(finding.Rule) {
				w.Report(finding)
				return
			}
		}
	})
}}

// shell is the topology of one set of faces.
type shell struct {
	*Worker
	id    population.ID
	faces []population.ID
	uses  []edgeUse
	loops int
	// poles holds the vertices that are loops by themselves.
	poles []population.ID

	// These hold the uses of each edge that has a length.
	edges, free, sameWay, crowded [][]edgeUse
	// welded is set if some vertices that are written apart have to be taken as one.
	welded bool
}

// read is false if the shell has a fault that another finding is about.
func (s *shell) read(r *reader) bool {
	s.faces = r.refs(s.id, shellFaces)
	whole := len(s.faces) > 0 && len(slices.Compact(slices.Sorted(slices.Values(s.faces)))) == len(s.faces)
	for i, listed := range s.faces {
		face, turned := r.oriented(listed, faceElement, faceSense)
		bounds := r.shared(face, faceBounds)
		whole = whole && len(bounds) > 0
		for _, bound := range bounds {
			loop, first, reversed := r.ref(bound, boundLoop), len(s.uses), turned != r.isFalse(bound, boundSense)
			s.uses, s.loops = r.appendLoop(s.uses, loop), s.loops+1
			passages := s.uses[first:]
			for _, gap := range gapsIn(passages) {
				s.welded, whole = true, whole && r.coincide(passages[gap].to, passages[(gap+1)%len(passages)].from)
			}
			for k := range passages {
				passages[k].face, passages[k].reversed = i, passages[k].reversed != reversed
			}
			if r.has(loop, loopVertex) {
				s.poles = append(s.poles, r.ref(loop, loopVertex))
			} else {
				whole = whole && len(passages) > 0
			}
		}
	}
	return whole && r.sound()
}

func (s *shell) pairEdges(r *reader) {
	slices.SortFunc(s.uses, func(a, b edgeUse) int {
		return cmp.Or(cmp.Compare(a.edge[0], b.edge[0]), cmp.Compare(a.edge[1], b.edge[1]), cmp.Compare(a.face, b.face))
	})
	for rest := s.uses; len(rest) > 0; {
		count := 1
		for count < len(rest) && rest[count].edge == rest[0].edge {
			count++
		}
		uses := rest[:count]
		rest = rest[count:]
		switch {
		case count == 2 && uses[0].reversed != uses[1].reversed:
		case r.isDegenerate(uses[0]):
			s.welded, s.poles = s.welded || uses[0].from != uses[0].to, append(s.poles, uses[0].from)
			continue
		case count == 1:
			s.free = append(s.free, uses)
		case count == 2:
			s.sameWay = append(s.sameWay, uses)
		default:
			s.crowded = append(s.crowded, uses)
		}
		s.edges = append(s.edges, uses)
	}
}

// atEdges makes a finding that points at the first few of some edges.
func (s *shell) atEdges(rule string, edges [][]edgeUse, format string) (diag.Finding, bool) {
	const shown = 3
	finding := s.AtInstance(rule, s.id, format, s.Pop.Label(s.id), diag.Count(len(edges), "edge"))
	for _, uses := range edges[:min(len(edges), shown)] {
		says := "is such an edge, of "
		if uses[0].edge[1] != diag.NoInstance {
			says = "starts such an edge, which ends at " + s.Pop.Name(uses[0].edge[1]) + ", of "
		}
		var faces []string
		for _, use := range uses[:min(len(uses), 2*shown)] {
			faces = append(faces, s.Pop.Label(s.faces[use.face]))
		}
		finding = s.note(finding, uses[0].edge[0], says+strings.Join(faces, " and "))
	}
	return finding, true
}

func (s *shell) dropped() (diag.Finding, bool) {
	var lost []population.ID
	for _, uses := range s.free {
		if loose := loosePieces.Of(s.Pass).byEdge[uses[0].edge]; loose != nil {
			lost = append(lost, loose.id)
		}
	}
	if lost = slices.Compact(slices.Sorted(slices.Values(lost))); len(lost) == 0 {
		return diag.Finding{}, false
	}
	what := s.Pop.Label(lost[0]) + " has"
	if len(lost) > 1 {
		what = fmt.Sprintf("%s and %d more have", s.Pop.Label(lost[0]), len(lost)-1)
	}
	finding := s.AtInstance(droppedFace, s.id, "%s dropped out of %s, which is open there: nothing else fills the gap", what, s.Pop.Label(s.id))
	finding.Lost = lost
	return s.note(finding, lost[0], "shares edges with the shell, but is not part of it"), true
}

func (s *shell) open() (diag.Finding, bool) {
	if len(s.free) == 0 {
		return diag.Finding{}, false
	}
	return s.atEdges(openShell, s.free, "%s is not closed: it is open along %s with a face on one side only")
}

func (s *shell) flipped() (diag.Finding, bool) {
	if len(s.sameWay) == 0 {
		return diag.Finding{}, false
	}
	finding, _ := s.atEdges(flippedFace, s.sameWay, "%s has a face or boundary that is turned round: both faces run the same way along %s")
	// Receivers turn a whole boundary back. An edge that ends where it starts may be turned by itself, and its loop still closes.
	if !slices.ContainsFunc(s.sameWay, func(uses []edgeUse) bool { return uses[0].from == uses[0].to }) {
		finding.Impact = diag.Degrades
	}
	return finding, true
}

func (s *shell) nonManifold() (diag.Finding, bool) {
	if len(s.crowded) == 0 {
		return diag.Finding{}, false
	}
	return s.atEdges(nonManifoldEdge, s.crowded, "%s has %s where more than two faces meet")
}

func (s *shell) split() (diag.Finding, bool) {
	// Union-find over the faces.
	parent := make([]int, len(s.faces))
	for i := range parent {
		parent[i] = i
	}
	root := func(i int) int {
		for parent[i] != i {
			parent[i], i = parent[parent[i]], parent[parent[i]]
		}
		return i
	}
	parts := len(s.faces)
	for _, uses := range s.edges {
		for _, use := range uses[1:] {
			if a, b := root(uses[0].face), root(use.face); a != b {
				parent[a], parts = b, parts-1
			}
		}
	}
	for i, face := range s.faces {
		if root(i) != root(0) {
			finding := s.AtInstance(splitShell, s.id, "%s falls into %d parts that share no edge", s.Pop.Label(s.id), parts)
			return s.note(finding, face, "is not connected to "+s.Pop.Label(s.faces[0])), true
		}
	}
	return diag.Finding{}, false
}

func (s *shell) euler() (diag.Finding, bool) {
	vertices := s.poles
	for _, uses := range s.edges {
		vertices = append(vertices, uses[0].from, uses[0].to)
	}
	slices.Sort(vertices)
	count := len(slices.Compact(vertices))
	characteristic := count - len(s.edges) + 2*len(s.faces) - s.loops
	// The counts mean nothing if vertices are welded, or after a fault whose rule is turned off.
	if s.welded || len(s.free)+len(s.crowded) > 0 || characteristic <= 2 && characteristic%2 == 0 {
		return diag.Finding{}, false
	}
	return s.AtInstance(eulerRelation, s.id, "%s has %d vertices, %d edges, %d faces and %d loops, which no solid has: V - E + 2F - L is %d, but must be even and at most 2",
		s.Pop.Label(s.id), count, len(s.edges), len(s.faces), s.loops, characteristic), true
}
