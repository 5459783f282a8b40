package part28

import (
	"sort"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/xmlscan"
)

// comment is a suppression whose Instance is the one around it, until it is known what follows.
type comment struct {
	population.Suppression
	// trails is the instance whose last line it ends, or diag.NoInstance.
	trails population.ID
	isWide bool
}

func (r *reader) noteComment() {
	at := source.Place{File: r.stored.File, Span: source.SpanOf(r.scan.Pos, r.scan.Offset())}
	s, found := population.SuppressionIn(r.scan.Value.In(r.text))
	if !found {
		r.pop.Envelope.Comments.Add(1, at)
		return
	}
	s.Place, s.Instance = at, r.owner
	c := comment{Suppression: s, trails: diag.NoInstance, isWide: len(r.scan.Open()) == 0}
	if r.closedAt > 0 && r.closedAt <= r.scan.Pos && len(strings.TrimRight(r.text[:r.scan.Pos], " \t")) == r.closedAt {
		c.trails = r.closed
	}
	r.comments = append(r.comments, c)
}

// placeComments gives each suppression to the instance whose line it ends, or that it stands
// before, or that it stands in. Before the root or in the header, it is about the file.
func (r *reader) placeComments() {
	instances := r.pop.Instances
	following := 0
	for _, c := range r.comments {
		end := int(c.Place.Span.End)
		if following < end {
			following = r.nextTag(end)
		}
		next := sort.Search(len(instances), func(i int) bool { return int(instances[i].Pos) >= following })
		leads := next < len(instances) && int(instances[next].Pos) == following
		switch {
		case c.isWide:
		case c.trails != diag.NoInstance && (!leads || strings.Contains(r.text[end:following], "\n")):
			c.Instance = c.trails
		case leads:
			c.Instance = population.ID(next)
		}
		r.pop.Suppressions = append(r.pop.Suppressions, c.Suppression)
	}
}

func (r *reader) nextTag(from int) int {
	ahead := xmlscan.New(r.text, from)
	for ahead.Next() == xmlscan.Comment || ahead.Kind == xmlscan.Text {
		ahead.SkipBlanks()
	}
	return ahead.Pos
}
