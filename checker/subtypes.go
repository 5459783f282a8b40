package checker

import (
	"fmt"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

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
	for _, e := range shape.Entities {
		for _, constraint := range e.Constraints {
			if reason := constraint.Violation(shape.Types); reason != "" {
				return fault(diag.SubtypeConstraint, constraint.Place, reason)
			}
		}
	}
	if !shape.Connected() {
		return fault(diag.SubtypeConstraint, source.Place{}, "combines entities that no supertype or subtype connects")
	}
	return nil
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
