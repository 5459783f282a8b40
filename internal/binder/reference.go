package binder

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/schema"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/suggest"
)

func (b *binder) isReference(c population.Cell) bool {
	return c.Kind() == population.Number || c.Kind() == population.Reference || c.Kind() == population.Link
}

// isText reports whether the cell is text whose meaning depends on the attribute's type.
func (b *binder) isText(c population.Cell) bool {
	return b.textual && (c.Kind() == population.String || c.Kind() == population.Plain)
}

func (b *binder) onlyInstances(t *schema.Type) bool {
	only, known := b.instanceSelects[t]
	if !known {
		only = !slices.ContainsFunc(t.Leaves(), func(leaf *schema.Type) bool { return leaf.Entity == nil })
		b.instanceSelects[t] = only
	}
	return only
}

func (b *binder) bindEntity(c *population.Cell, t *schema.Type) {
	if !b.isReference(*c) && !b.isText(*c) {
		b.mismatch(c, t)
	} else if b.resolve(c) && t.Base.Kind == express.EntityType && !b.isOf(c.Target(), t) {
		b.mismatch(c, t)
	}
}

func (b *binder) isOf(id population.ID, t *schema.Type) bool {
	shape := b.pop.ShapeOf(id)
	return shape != nil && shape.Types.Has(t.Base.ID)
}

func (b *binder) target(c population.Cell) (population.ID, bool) {
	switch c.Kind() {
	case population.Reference:
		return c.Target(), true
	case population.Number:
		return b.pop.ByNumber(c.Data)
	}
	id, found := b.pop.ByName[b.pop.TextOf(c)]
	return id, found
}

// resolve turns the cell into a Reference and reports whether its target's type can be checked.
func (b *binder) resolve(c *population.Cell) bool {
	id, found := b.target(*c)
	if !found {
		b.dangling(c)
		return false
	}
	*c = population.NewCell(population.Reference, c.Pos, uint64(id))
	switch target := &b.pop.Instances[id]; {
	case target.State&population.Elsewhere != 0:
		c.SetKind(population.External)
	case target.State&population.UserDefined != 0:
		return true
	case target.Shape == 0 || target.State&population.Ambiguous != 0:
		b.discard(c) // the target has the finding
	default:
		return true
	}
	return false
}

func (b *binder) dangling(c *population.Cell) {
	var name string
	if c.Kind() == population.Number {
		name = "#" + strconv.FormatUint(c.Data, 10)
	} else {
		name = b.pop.TextOf(*c)
	}
	switch {
	case b.pop.Obscured(name):
		b.discard(c)
	case c.Kind() == population.Number:
		b.reject(diag.DanglingReference, c, "%s refers to %s, which is not in the file", b.attribute.Name, name)
	default:
		b.reject(diag.DanglingReference, c, "%s refers to %s, but no instance has that name", b.attribute.Name, source.Quote(name))
		b.names.add(b.pop.Place(c.Pos), name)
	}
}

// nameSuggester adds "did you mean" to dangling names once binding is over. Each search passes
// over all names, so only the first few in the text get one, whichever goroutine met them.
type nameSuggester struct {
	pop      *population.Population
	mutex    sync.Mutex
	dangling map[source.Place]string
}

const maxNameComparisons = 2_000_000

func (s *nameSuggester) add(at source.Place, name string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.dangling == nil {
		s.dangling = map[source.Place]string{}
	}
	s.dangling[at] = name
}

func (s *nameSuggester) suggest() {
	var pending []*diag.Finding
	for i := range s.pop.Findings {
		if f := &s.pop.Findings[i]; f.Rule == diag.DanglingReference && s.dangling[f.Place] != "" {
			pending = append(pending, f)
		}
	}
	slices.SortStableFunc(pending, func(a, b *diag.Finding) int { return int(a.Instance) - int(b.Instance) })
	for _, f := range pending[:min(len(pending), 1+maxNameComparisons/(len(s.pop.Names)+1))] {
		name := s.dangling[f.Place]
		closest := suggest.Closest(name, slices.Values(s.pop.Names))
		*f = f.WithSuggestion(closest, within(f.Place, name))
		if meant, found := s.pop.ByName[closest]; found && closest != "" {
			s.pop.Doubt(meant, f.Instance)
		}
	}
}

// within narrows a place to a word in it, so that a fix keeps the quotes or dots around the word.
func within(at source.Place, word string) source.Place {
	if offset := strings.LastIndex(at.Text(), word); offset >= 0 {
		at.Span = source.SpanOf(int(at.Span.Start)+offset, int(at.Span.Start)+offset+len(word))
	}
	return at
}

// typeSuggestion offers a member of the select for a misspelt Part 21 type name.
func (b *binder) typeSuggestion(c population.Cell, t *schema.Type) string {
	written, _, _ := strings.Cut(b.pop.Place(c.Pos).Text(), "(")
	var members []string
	for _, leaf := range t.Leaves() {
		if leaf.Entity == nil {
			members = append(members, leaf.Name)
		}
	}
	return suggest.DidYouMean(strings.Trim(written, ` "'`), slices.Values(members))
}
