package population

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

// UnknownEntities words the findings for names that are no entity, the same in every format.
// The zero value is ready to use, by one goroutine.
type UnknownEntities struct{ hints map[string]hint }

// hint is the other edition that has an entity, or else the entity that was likely meant, or else general advice.
type hint struct {
	home, remainder string
	nearest         []string
}

// Each suggestion is a search of the whole schema, so a file of garbage gets only so many.
const maxSuggestions = 500

// Finding reports that the name written at a place is no entity of the population's model,
// and puts the extent of the likeliest entity in doubt.
func (u *UnknownEntities) Finding(p *Population, id ID, name string, at source.Place) diag.Finding {
	finding := diag.Finding{Rule: diag.UnknownEntity, Place: at, Instance: id}
	switch candidates := p.Model.Candidates(name); {
	case len(candidates) > 1:
		finding.Message = fmt.Sprintf("%s is ambiguous: more than one governing schema declares it (%s)", source.Quote(name), declaringSchemas(candidates))
	case len(candidates) == 1:
		finding.Message = fmt.Sprintf("%s is a defined type, not an entity", candidates[0].Name)
	default:
		finding.Message = fmt.Sprintf("no entity %s in %s", source.Quote(name), p.Model.RootNames())
		hint := u.hintFor(p.Model, name)
		if hint.home != "" {
			finding.Message += "; it is an entity of " + hint.home
		}
		if hint.remainder != "" {
			finding.Message += "; " + hint.remainder
		}
		nearest := slices.Clone(hint.nearest)
		for i, meant := range nearest {
			p.DoubtExtent(p.Model.Entity(meant))
			if p.FileWith(at).Format.Traits().Positional {
				nearest[i] = strings.ToUpper(meant)
			}
		}
		finding = finding.WithSuggestions(nearest, at)
	}
	return finding
}

func (u *UnknownEntities) hintFor(model *schema.Model, name string) hint {
	h, known := u.hints[name]
	if known || len(u.hints) >= maxSuggestions {
		return h
	}
	if model.HomeOf != nil {
		h.home = model.HomeOf(name)
	}
	if h.home == "" {
		h.nearest = suggest.Entity(name, model.EntityNames())
	}
	if h.home == "" && len(h.nearest) == 0 && model.Remainder != nil {
		h.remainder = model.Remainder()
	}
	if u.hints == nil {
		u.hints = map[string]hint{}
	}
	u.hints[name] = h
	return h
}

// Miscount is a simple Part 21 record that has the wrong number of parameters.
type Miscount struct {
	Instance ID
	Entity   *schema.Entity
	Count    int
}

// Misfits counts the entities and attributes of the data that its model has no place for. It
// needs no binding. The edition with the fewest fits best.
func (p *Population) Misfits() int {
	if p.Abandoned {
		return math.MaxInt
	}
	count := 0
	for i := range p.Findings {
		if rule := p.Findings[i].Rule; rule == diag.UnknownEntity || rule == diag.UnknownAttribute || rule == diag.AttributeCount {
			count++
		}
	}
	return count
}

func declaringSchemas(types []*schema.Type) string {
	names := make([]string, len(types))
	for i, t := range types {
		names[i] = t.Scope.Schema.Name
	}
	return strings.Join(names, ", ")
}

// Duplicate reports that instance again has the name of instance first, and takes it out of the
// population. References to the name could mean either, so rules do not follow them.
func (p *Population) Duplicate(first, again ID) {
	finding := p.Finding(diag.DuplicateID, again, p.Instances[again].Pos, "%s is already the name of an instance", source.Clip(p.Name(again), 80))
	p.Findings = append(p.Findings, finding.WithNote(p.Place(p.Instances[first].Pos), "first used here"))
	p.MentionAll(again, p.Slots(again))
	if shape := p.ShapeOf(again); shape != nil {
		p.DoubtExtent(shape.Leaves...)
	}
	p.Instances[first].State |= Ambiguous
	p.Instances[again].State |= Ambiguous | Unreadable
	p.Instances[again].Shape = 0
}

// MentionAll adds a Mention for everything in cells that may be a reference.
func (p *Population) MentionAll(user ID, cells []Cell) {
	for _, c := range cells {
		p.Mentions = p.AppendMentions(p.Mentions, user, c)
	}
}

// AppendMentions appends a Mention for everything in a cell that may be a reference.
func (p *Population) AppendMentions(mentions []Mention, user ID, c Cell) []Mention {
	switch c.Kind() {
	case Aggregate:
		for _, element := range p.Elements(c) {
			mentions = p.AppendMentions(mentions, user, element)
		}
	case Typed:
		return p.AppendMentions(mentions, user, *p.Inner(c))
	case Reference, Number, Link, String, Plain:
		return append(mentions, Mention{User: user, Cell: c})
	}
	return mentions
}

// Obscure records that text which a finding covers may hold an instance of this name.
func (p *Population) Obscure(name string) {
	if p.obscured == nil {
		p.obscured = map[string]bool{}
	}
	p.obscured[name] = true
}

// Obscured reports whether a finding already explains why no instance has this name.
func (p *Population) Obscured(name string) bool { return p.Truncated || p.obscured[name] }
