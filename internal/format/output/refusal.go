package output

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// maxCauses is how many causes a Refusal spells out.
const maxCauses = 20

// Refusal tells what a conversion would have lost.
type Refusal struct{ causes []*source.Error }

func (r *Refusal) Error() string {
	lines := []string{"nothing was written, since the conversion would lose data:"}
	for _, cause := range r.causes[:min(len(r.causes), maxCauses)] {
		lines = append(lines, cause.Error())
	}
	if len(r.causes) > maxCauses {
		lines = append(lines, fmt.Sprintf("and %d more", len(r.causes)-maxCauses))
	}
	return strings.Join(lines, "\n")
}

// Refused returns the *Refusal, or nil if nothing has been refused so far.
func (c *Conversion) Refused() error {
	r := &c.refusal
	if len(r.causes) == 0 {
		return nil
	}
	slices.SortFunc(r.causes, func(a, b *source.Error) int {
		return cmp.Or(strings.Compare(a.Place.File.Name, b.Place.File.Name), cmp.Compare(a.Place.Span.Start, b.Place.Span.Start), strings.Compare(a.Message, b.Message))
	})
	r.causes = slices.CompactFunc(r.causes, func(a, b *source.Error) bool { return *a == *b })
	return r
}

// Refuse names something that the output would lose.
func (c *Conversion) Refuse(at source.Place, format string, args ...any) {
	c.refusal.causes = append(c.refusal.causes, source.Errorf(at, format, args...))
}

// vetReading refuses if the population lacks something that its files hold.
func (c *Conversion) vetReading() {
	c.refusal.causes = append(c.refusal.causes, Unread(c.Pop)...)
	if c.Pop.Header != nil {
		c.refusal.causes = append(c.refusal.causes, Unread(c.Pop.Header)...)
	}
}

// Unread tells of all that a population's files hold and its instances lack.
func Unread(pop *population.Population) (causes []*source.Error) {
	for _, file := range pop.Files {
		if count := file.Decoding.Undecodable; count > 0 {
			causes = append(causes, source.Errorf(firstOddByte(file), "the chosen encoding cannot read %s", diag.Count(count, "character")))
		}
	}
	for i := range pop.Findings {
		if f := &pop.Findings[i]; pop.Abandoned || meansLoss(pop, f) {
			causes = append(causes, source.Errorf(f.Place, "%s [%s]", f.Message, f.Rule))
		}
	}
	for _, instance := range pop.Instances {
		if instance.State&population.UserDefined != 0 {
			causes = append(causes, source.Errorf(pop.Place(instance.Pos), "no schema describes this user-defined entity, so it is not read"))
		}
	}
	return causes
}

func firstOddByte(file *population.File) source.Place {
	return source.Place{File: file.File, Span: source.Span{Start: file.Decoding.First, End: file.Decoding.First}}
}

// meansLoss reports whether a loader's finding is about something that no cell holds.
func meansLoss(pop *population.Population, f *diag.Finding) bool {
	if f.Cell != nil {
		return true // a faulty cell of a sheet makes no value
	}
	switch f.Rule {
	case diag.Syntax, diag.DuplicateID, diag.UnknownEntity, diag.UnknownAttribute, diag.AttributeCount, diag.Suppression:
		return true
	case diag.DanglingReference:
		return f.Instance == diag.NoInstance
	case diag.DerivedAttribute:
		return !isInFaultyCell(pop, f)
	case diag.AggregateSize:
		return isInFaultyCell(pop, f) // commas have split its numbers
	}
	return false
}

func isInFaultyCell(pop *population.Population, f *diag.Finding) bool {
	for i, cell := range pop.Slots(f.Instance) {
		if cell.Faulty() && pop.ShapeOf(f.Instance).Slots[i].Name == f.Attribute {
			return true
		}
	}
	return false
}

// StraySuppression is why a suppression is refused for which population.IsStray holds.
const StraySuppression = "this suppression is at no instance"

// Suppression is one that is spelt out.
type Suppression struct {
	Text  string
	Place source.Place
}

func (c *Conversion) spellSuppressions() {
	c.Suppressions = map[population.ID][]Suppression{}
	for _, s := range c.Pop.Suppressions {
		text := strings.Join(s.Rules, ", ") + ": " + strings.Join(strings.Fields(s.Reason), " ")
		switch isWide := s.Instance == diag.NoInstance; {
		case len(s.Rules) == 0 && s.Reason == "":
			c.Refuse(s.Place, `this suppression cannot be read; write "RULE, RULE: reason"`)
		case c.Pop.IsStray(&s):
			c.Refuse(s.Place, StraySuppression)
		case isWide && len(c.Pop.Files) > 1:
			c.Refuse(s.Place, "this suppression is for one file of a group, and in the output would hold for all of them")
		}
		c.Suppressions[s.Instance] = append(c.Suppressions[s.Instance], Suppression{strings.TrimSpace(text), s.Place})
	}
}
