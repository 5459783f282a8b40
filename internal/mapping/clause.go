package mapping

import (
	"cmp"
	"slices"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/mapping/mapfile"
	"github.com/steplint/steplint/internal/mapping/refpath"
)

// Element returns the type of each value that a path gives for an attribute of type t.
func Element(t *schema.Type) *schema.Type { return cmp.Or(t.Base.Element, t) }

// clause returns nil for one that only hands the attribute over to a supertype or subtype, as happens anyway.
func (b *binder) clause(given written[*mapfile.Clause], a *schema.Attribute, from cursor) (*Clause, error) {
	path, wanted := given.part.Path, Element(a.Type)
	clause := &Clause{Type: a.Type, Join: given.part.Join}
	if to := given.part.To; to != nil {
		clause.To = b.ARM.Type(to.Text)
		if clause.To == nil {
			return nil, to.Errorf("%s", unknownName(b.ARM, to.Text, true))
		}
		if len(narrow(b.ARM, []*schema.Type{wanted}, clause.To)) == 0 {
			return nil, to.Errorf("%s takes %s, which cannot be %s", a, wanted, clause.To.Name)
		}
		wanted = clause.To
	}
	element, depth := wanted.Innermost()
	r, fault := b.compile(path.Path, from, given.strict, !isTruth(element) && !slices.ContainsFunc(element.Leaves(), isEntity))
	if fault != nil {
		return nil, path.Locate(fault)
	}
	if b.delegates(path, a) {
		return nil, nil
	}
	r.flatten(depth)
	reached := leavesOf(r.at.types)
	clause.Presence = isTruth(wanted) && a.Type.Base.Element == nil && !slices.ContainsFunc(reached, isTruth)
	switch {
	case clause.Join != nil && (a.Type.Base.Kind != express.StringType || slices.ContainsFunc(reached, func(t *schema.Type) bool { return !isText(t) })):
		return nil, path.Errorf(`"join" needs a path to texts and an attribute that is a STRING`)
	case !clause.Presence && !b.canFit(reached, wanted, given.strict):
		return nil, path.Errorf("the path ends at %s, which cannot give %s a value of %s", describe(r.at.types), a, wanted)
	}
	clause.Steps = r.steps
	keepLastNarrowing(clause.Steps)
	return clause, nil
}

func (b *binder) delegates(path *mapfile.Path, a *schema.Attribute) bool {
	terms := path.Terms
	if len(terms) != 1 || terms[0].Kind != refpath.Template || terms[0].Attribute.Text == refpath.MappingOfTemplate {
		return false
	}
	return b.ARM.Entity(terms[0].Name.Text).IsA(a.Root.Owner)
}

func (b *binder) canFit(reached []*schema.Type, wanted *schema.Type, strict bool) bool {
	if len(reached) == 0 {
		return wanted.HoldsInstances() // a select that nothing extends yet
	}
	instances := slices.DeleteFunc(slices.Clone(reached), func(t *schema.Type) bool { return !isEntity(t) })
	if len(instances) > 0 && wanted.HoldsInstances() {
		// In another MIM, the instances may well be ones that no mapping covers.
		if !strict || slices.ContainsFunc(b.mimTypesOf(wanted), func(t *schema.Type) bool { return len(b.narrowed(cursor{types: instances}, t)) > 0 }) {
			return true
		}
	}
	return slices.ContainsFunc(reached, func(from *schema.Type) bool {
		return !isEntity(from) && slices.ContainsFunc(wanted.Leaves(), func(to *schema.Type) bool { return Converts(from, to) })
	})
}

// keepLastNarrowing leaves Narrows set only after the last move.
func keepLastNarrowing(steps []Step) {
	for i := range steps {
		steps[i].Narrows = steps[i].Narrows && !moves(steps[i+1:])
		for _, branch := range steps[i].Branches {
			keepLastNarrowing(branch)
		}
	}
}
