package checks

import (
	"fmt"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

var combinations = &Check{
	Rules: []diag.Rule{{
		ID: diag.AbstractEntity, Severity: diag.Error, Summary: "An instance is of an ABSTRACT entity and of none of its subtypes.",
		Help: "Use one of the entity's subtypes.",
	}, {
		ID: diag.SubtypeConstraint, Severity: diag.Error, Summary: "An instance combines entities that the schema keeps apart, or lacks one that it demands.",
		Help: "ONEOF, AND and TOTAL_OVER, in SUPERTYPE OF or in a SUBTYPE_CONSTRAINT, say which subtypes go together.",
	}},
	Plan: func(p *Pass, shape population.ShapeID) Step {
		fault := combinationFault(p.Pop.Shapes[shape])
		if fault == nil {
			return Step{}
		}
		return ForEach(func(w *Worker, id population.ID) {
			finding := w.AtInstance(fault.Rule, id, "%s %s", w.Pop.Label(id), fault.Message)
			finding.Related, finding.Defect = fault.Related, fault.Defect
			w.Report(finding)
		})
	},
}

// combinationFault returns the first reason why no instance may be of exactly these entities, or nil.
func combinationFault(shape *schema.Shape) *diag.Finding {
	fault := func(rule string, declared source.Place, message string) *diag.Finding {
		finding := diag.Finding{Rule: rule, Message: message}.WithNote(declared, "declared here")
		return &finding
	}
	for _, leaf := range shape.Leaves {
		if leaf.Abstract {
			return fault(diag.AbstractEntity, leaf.Place, abstractMessage(leaf))
		}
	}
	var excused *diag.Finding
	for _, e := range shape.Entities {
		for _, constraint := range e.Constraints {
			reason := constraint.Violation(shape.Types)
			if reason == "" {
				continue
			}
			erratum := constraint.Excuse(shape.Types)
			if erratum == nil {
				return fault(diag.SubtypeConstraint, constraint.Place, reason)
			}
			excused = fault(diag.SubtypeConstraint, constraint.Place, reason)
			excused.Defect = erratum.Reason
		}
	}
	if !shape.Connected() {
		return fault(diag.SubtypeConstraint, source.Place{}, "combines entities that no supertype or subtype connects")
	}
	return excused
}

func abstractMessage(e *schema.Entity) string {
	var concrete []*schema.Type
	for _, descendant := range e.Descendants() {
		if !descendant.Abstract {
			concrete = append(concrete, descendant.Type)
		}
	}
	if len(concrete) == 0 {
		return fmt.Sprintf("is of the ABSTRACT entity %s, of which no governing schema has a concrete subtype", e.Name)
	}
	return fmt.Sprintf("is of the ABSTRACT entity %s; use a subtype (%s)", e.Name, schema.ListNames(concrete, 8))
}
