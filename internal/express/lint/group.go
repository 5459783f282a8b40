package lint

import (
	"fmt"
	"slices"

	"github.com/steplint/steplint/internal/base/graphs"
	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/express"
)

// MaxText bounds the bytes that one run compiles. A schema counts once for each group that imports it.
const MaxText = 2 << 30

// group is a schema that is compiled with all that it imports.
type group struct {
	top     *express.Schema
	members map[string]*express.Schema
	// subjects are the linted members that no earlier group has.
	subjects map[*express.Schema]bool
}

func (g group) find(key string) (*express.Schema, error) { return g.members[key], nil }

// groups lints each module with a schema that imports it, where there is one: only there are
// its selects extended and the subtypes known that its rules test for.
func (g *graph) groups() ([]group, error) {
	var (
		groups  []group
		size    int64
		covered = map[*express.Schema]bool{}
	)
	for _, top := range slices.Backward(graphs.PostOrder(g.given, g.importsOf)) {
		if covered[top] || g.blocked[top] || !g.isGiven(top) {
			continue
		}
		next := group{top: top, members: map[string]*express.Schema{top.Name.Key: top}, subjects: map[*express.Schema]bool{}}
		for queue := []*express.Schema{top}; len(queue) > 0; queue = queue[1:] {
			s := queue[0]
			size += int64(s.Span.End - s.Span.Start)
			if size > MaxText {
				return nil, fmt.Errorf("limit of %d bytes of schemas and their imports passed; lint fewer files at once", int64(MaxText))
			}
			if g.isGiven(s) && !covered[s] {
				covered[s], next.subjects[s] = true, true
			}
			for _, found := range g.imports[s] {
				if next.members[found.name.Key] == nil {
					next.members[found.name.Key], queue = found.schema, append(queue, found.schema)
				}
			}
		}
		groups = append(groups, next)
	}
	return groups, nil
}

// importsOf leaves out what is missing.
func (g *graph) importsOf(s *express.Schema) []*express.Schema {
	all := lists.Map(g.imports[s], func(found imported) *express.Schema { return found.schema })
	return slices.DeleteFunc(all, func(s *express.Schema) bool { return s == nil })
}
