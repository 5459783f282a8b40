// Package impact says what a receiver loses by a finding. That is the lesser of two things, both
// of which are data: what the rule can cost at worst, and what depends on the instance.
package impact

import (
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// Judge is for the findings of one population, on one goroutine.
type Judge struct {
	pop    *population.Population
	family *Family
	needed []population.ID
	plans  []*plan
	// stakes is made for the first finding whose rule leaves the answer open.
	stakes []stake
}

// stake is what depends on an instance.
type stake uint8

const (
	leftover stake = iota
	used
	essential
)

var ladder = []diag.Impact{leftover: diag.Formal, used: diag.Degrades, essential: diag.Breaks}

func lesser(a, b diag.Impact) diag.Impact {
	return ladder[min(slices.Index(ladder, a), slices.Index(ladder, b))]
}

// NewJudge takes the instances that a receiver is known to need, although no sound way leads to them.
func NewJudge(family *Family, pop *population.Population, needed []population.ID) *Judge {
	return &Judge{pop: pop, family: family, needed: needed}
}

// Of returns the impact of a finding. worst is what its rule's explanation states, if anything.
func (j *Judge) Of(f *diag.Finding, worst diag.Impact) diag.Impact {
	field := j.fieldOf(f)
	if worst == "" {
		worst = j.limitOf(f, field)
	}
	switch {
	case field != nil && field.Kind == express.Derived && f.Rule == diag.DerivedAttribute && j.pop.TraitsOf(f.Instance).Positional:
		return diag.Formal // a receiver skips what stands in the place of *
	case field != nil && j.isMinor(field):
		worst = lesser(worst, diag.Degrades)
	}
	switch {
	case worst == diag.Formal || len(j.family.roots) == 0:
		return worst
	case f.Instance != diag.NoInstance:
		return lesser(worst, ladder[j.stakeOf(f.Instance)])
	case len(f.Trail) > 0:
		// A rule about all the data names one culprit, and there may be others.
		return lesser(worst, ladder[max(used, j.stakeOf(f.Trail[len(f.Trail)-1]))])
	case diag.IsOfSchema(f.Rule):
		return lesser(worst, diag.Degrades)
	}
	return worst
}

// fieldOf returns the attribute that a finding is about, or nil.
func (j *Judge) fieldOf(f *diag.Finding) (field *schema.Field) {
	if f.Instance == diag.NoInstance || j.pop.ShapeOf(f.Instance) == nil {
		return nil
	}
	shape := j.pop.ShapeOf(f.Instance)
	if f.Attribute != "" || f.Rule != diag.Syntax {
		return shape.FieldNamed(j.pop.Model.AttributeName(strings.ToLower(f.Attribute)))
	}
	// A fault of syntax that has left the instance readable is inside the last value that starts before it.
	at, latest := j.pop.FileOf(f.Instance).Base+f.Place.Span.Start, uint32(0)
	for slot, cell := range j.pop.Slots(f.Instance) {
		if latest < cell.Pos && cell.Pos <= at {
			field, latest = shape.Slots[slot], cell.Pos
		}
	}
	return field
}

func (j *Judge) isMinor(field *schema.Field) bool {
	return slices.Contains(j.family.minor, field.Root.Key) && !slices.Contains(j.family.major, field.Root.Owner.Key+"."+field.Root.Key)
}

func (j *Judge) limitOf(f *diag.Finding, field *schema.Field) diag.Impact {
	for _, l := range j.family.limits {
		switch {
		case len(l.rules) > 0 && !slices.ContainsFunc(l.rules, func(start string) bool { return strings.HasPrefix(f.Rule, start) }):
		case len(l.entities) > 0 && (f.Instance == diag.NoInstance || !j.pop.Model.IsAny(j.pop.ShapeOf(f.Instance), l.entities...)):
		case len(l.attributes) > 0 && (field == nil || !slices.Contains(l.attributes, field.Root.Key)):
		default:
			return l.impact
		}
	}
	return diag.Breaks
}

func (j *Judge) stakeOf(id population.ID) stake {
	if j.stakes == nil {
		j.findStakes()
	}
	if j.pop.Instances[id].State&population.Ambiguous == 0 {
		return j.stakes[id]
	}
	// References lead to the first instance of a name, and may mean either.
	first, found := j.pop.ByName[j.pop.Name(id)]
	if !found {
		first, found = j.pop.ByNumber(j.pop.Number(id))
	}
	if !found {
		return essential
	}
	return max(used, j.stakes[id], j.stakes[first])
}
