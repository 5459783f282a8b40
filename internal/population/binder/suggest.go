package binder

import (
	"slices"
	"strings"
	"sync"

	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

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
		var closest string
		// Numbers that convert has kept from Part 21 are all alike, so a near one means nothing.
		if name[0] != '#' || strings.Trim(name[1:], "0123456789") != "" {
			closest = suggest.Closest(name, slices.Values(s.pop.Names))
		}
		*f = respelt(*f, s.pop.FileOf(f.Instance).Format, name, closest)
		if meant, found := s.pop.ByName[closest]; found && closest != "" {
			s.pop.Doubt(meant, f.Instance)
		}
	}
}

// respelt suggests the name that was meant for the value at a finding's place.
func respelt(f diag.Finding, format population.Format, written, meant string) diag.Finding {
	if meant == "" {
		return f
	}
	value, traits := f.Place.Text(), format.Traits()
	if offset := strings.LastIndex(value, written); offset >= 0 && (traits.Positional || source.IsPlainName(meant)) {
		word := f.Place // the quotes or dots around it stay
		word.Span = source.SpanOf(int(word.Span.Start)+offset, int(word.Span.Start)+offset+len(written))
		return f.WithSuggestion(meant, word)
	}
	f = f.WithSuggestion(meant, f.Place)
	last := len(f.Fixes) - 1
	switch {
	case traits.Positional:
		f.Fixes[last].Edits[0].Text = format.Spell(population.Item, meant)
	case !traits.Textual, strings.IndexAny(value, "|>*") == 0:
		f.Fixes = f.Fixes[:last] // an XML element, or a YAML block or alias, is more than its value
	default:
		f.Fixes[last].Edits[0].Text = source.QuoteJSON(meant)
	}
	return f
}

// typeSuggestion offers a member of the select for a misspelt type name.
func (b *binder) typeSuggestion(c population.Cell, t *schema.Type) string {
	written, _, _ := strings.Cut(b.pop.Place(c.Pos).Text(), "(")
	if !b.Positional && !b.Textual {
		written = strings.TrimSuffix(written[strings.LastIndexAny(written, "<:")+1:], "-wrapper")
	}
	var members []string
	for _, leaf := range t.Leaves() {
		if leaf.Entity == nil {
			members = append(members, leaf.Name)
		}
	}
	return suggest.DidYouMean(strings.Trim(written, ` "'`), slices.Values(members))
}
