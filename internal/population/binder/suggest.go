package binder

import (
	"cmp"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// danglingName is a reference by a name that no instance has.
type danglingName struct {
	name   string
	wanted *schema.Type
}

// suggestNames adds "did you mean" once binding is over, so that the budget goes to the first
// names in the text, whichever goroutine met them.
func suggestNames(pop *population.Population, dangling map[source.Place]danglingName) {
	var pending []*diag.Finding
	for i := range pop.Findings {
		if f := &pop.Findings[i]; f.Rule == diag.DanglingReference && dangling[f.Place].name != "" {
			pending = append(pending, f)
		}
	}
	slices.SortStableFunc(pending, func(a, b *diag.Finding) int { return cmp.Compare(a.Instance, b.Instance) })
	var budget suggest.Budget
	for _, f := range pending {
		d := dangling[f.Place]
		// Numbers that convert has kept from Part 21 are all alike, so a near one means nothing.
		if budget.Spent() || d.name[0] == '#' && strings.Trim(d.name[1:], "0123456789") == "" {
			continue
		}
		budget.Spend(len(pop.Names))
		nearest := budget.Nearest(d.name, func(yield func(string) bool) {
			for id, name := range pop.Names {
				if mayBeMeant(pop, population.ID(id), d.wanted) && population.ID(id) != f.Instance && !yield(name) {
					return
				}
			}
		})
		nearest = slices.DeleteFunc(nearest, func(name string) bool { _, found := pop.ByName[name]; return !found })
		*f = respelt(*f, pop.FileOf(f.Instance).Format, d.name, nearest)
		for _, name := range nearest {
			pop.Doubt(pop.ByName[name], f.Instance)
		}
	}
}

func mayBeMeant(pop *population.Population, id population.ID, wanted *schema.Type) bool {
	shape, kind := pop.ShapeOf(id), wanted.Base.Kind
	return shape != nil && pop.Instances[id].State&population.Inline == 0 &&
		(kind == express.GenericType || kind == express.GenericEntityType || shape.Types.Has(wanted.Base.ID))
}

// respelt suggests the names that may be meant by the value at a finding's place.
func respelt(f diag.Finding, format population.Format, written string, nearest []string) diag.Finding {
	if len(nearest) != 1 {
		return f.WithSuggestions(nearest, f.Place)
	}
	meant, value, traits := nearest[0], f.Place.Text(), format.Traits()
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
