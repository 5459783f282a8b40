package lift

import (
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// Omission is a reference that the view lacks.
type Omission struct {
	// Instance is an ARM instance, and Target a MIM instance.
	Instance, Target population.ID
	Attribute        *schema.Attribute
	Place            source.Place
}

func (l *lifter) omit(s *slot, reference population.Cell) {
	omission := Omission{Instance: s.id, Target: reference.Target(), Attribute: s.field.Attribute, Place: l.mim.Place(reference.Pos)}
	if n := len(l.view.Omitted); !slices.Contains(l.view.Omitted[max(n-maxCandidates, 0):], omission) {
		l.view.Omitted = append(l.view.Omitted, omission)
	}
}

// Describe says what an omission is. mim is the population that was lifted.
func (v *View) Describe(o Omission, mim *population.Population) string {
	return o.Attribute.Name + " of " + v.Population.Label(o.Instance) + " refers to " + mim.Label(o.Target) + ", which stands for no ARM instance"
}

// OmissionFindings warns that rules have no verdict on the omitted values. A long form's data may
// refer to other modules throughout, so there is one finding for each attribute and kind of target.
func (v *View) OmissionFindings(mim *population.Population) []diag.Finding {
	type kind struct {
		attribute *schema.Attribute
		target    *schema.Shape
	}
	var firsts []Omission
	holders := map[kind][]population.ID{}
	for _, o := range v.Omitted {
		k := kind{o.Attribute, mim.ShapeOf(o.Target)}
		if k.target == nil {
			continue // the MIM has the finding
		}
		if holders[k] == nil {
			firsts = append(firsts, o)
		}
		holders[k] = append(holders[k], o.Instance)
	}
	findings := make([]diag.Finding, len(firsts))
	for i, o := range firsts {
		findings[i] = diag.At(diag.Mapping, o.Place, "%s, so no rule that reads it has a verdict", v.Describe(o, mim))
		findings[i].Instance, findings[i].Attribute = o.Instance, o.Attribute.Name
		if others := len(slices.Compact(holders[kind{o.Attribute, mim.ShapeOf(o.Target)}])) - 1; others > 0 {
			findings[i].Message += "; the same goes for " + diag.Count(others, "other instance")
		}
	}
	return findings
}
