package impact

import (
	"strings"

	"github.com/steplint/steplint/internal/catalogue/explanations"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population/step"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/yamlnode"
)

// Family says what matters to those who receive one kind of data, with names in lower case.
type Family struct {
	// Exported is set if programs write such data, so that a fault is mended by exporting it again.
	Exported bool

	// requires holds the entities by which a schema is known to be of the family.
	requires []string
	// A receiver builds from the instances of roots, or from all if there are none, and from all
	// that those refer to or that back leads to. It enters no instance of except, and no minor attribute.
	// Those are named alone, and major names the exceptions with their entities.
	roots, except, minor, major []string
	back                        []step.Step
	// An instance of dependent, unless it is of standalone too, is a leftover if nothing else leads to it.
	dependent, standalone []string
	limits                []limit
}

// limit is the worst impact of the findings that fit each of its lists. An empty list fits all.
type limit struct {
	// rules holds the beginnings of ids.
	rules, entities, attributes []string
	impact                      diag.Impact
}

// Read returns the families of a file. The error is a *source.Error.
func Read(file *source.File) ([]Family, error) {
	documents, err := yamlnode.Parse(file)
	r := &yamlnode.Reader{Err: err}
	var families []Family
	for _, document := range documents {
		fields := r.Fields(document, "requires", "exported", "roots", "back", "except", "minor", "major", "dependent", "standalone", "limits")
		exported, err := fields["exported"].Bool()
		r.Note(err)
		family := Family{
			Exported: exported != nil && *exported, requires: r.Names(fields["requires"]),
			roots: r.Names(fields["roots"]), except: r.Names(fields["except"]), minor: r.Names(fields["minor"]), major: r.Names(fields["major"]),
			dependent: r.Names(fields["dependent"]), standalone: r.Names(fields["standalone"]),
		}
		for _, node := range r.List(fields["back"]) {
			s, ok := step.Parse(strings.ToLower(r.Line(node)))
			if !ok || !s.Back || s.Attribute == "" || s.Onward != "" {
				r.Note(node.Errorf(`a step back is "<- entity.attribute"`))
			}
			family.back = append(family.back, s)
		}
		for _, node := range r.List(fields["limits"]) {
			keys := r.Fields(node, "rules", "of", "attributes", "impact")
			r.Require(node, keys, "impact")
			family.limits = append(family.limits, limit{r.Names(keys["rules"]), r.Names(keys["of"]), r.Names(keys["attributes"]), explanations.ReadImpact(r, keys["impact"])})
		}
		families = append(families, family)
	}
	return families, r.Err
}

// FamilyOf returns the first family that suits a model. With none, every finding breaks.
func FamilyOf(families []Family, model *schema.Model) *Family {
	for i, family := range families {
		if model.HasEntities(family.requires...) {
			return &families[i]
		}
	}
	return &Family{}
}
