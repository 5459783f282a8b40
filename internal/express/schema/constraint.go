package schema

import (
	"fmt"
	"slices"

	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/source"
)

// Constraint limits how an entity's subtypes combine. It comes from SUPERTYPE OF or SUBTYPE_CONSTRAINT.
type Constraint struct {
	// Name says where the constraint is declared, for messages.
	Name      string
	Place     source.Place
	TotalOver []*Entity
	Subtypes  *Combination
	// Correction is set if an erratum names subtypes that the constraint must admit.
	Correction *Correction
}

// Combination is a supertype expression: one entity, or ONEOF, AND or ANDOR of others.
type Combination struct {
	Op       express.Op
	Operands []*Combination
	// Mentioned lists every entity at or below this node.
	Mentioned []*Entity
}

// Violation says how an instance with these types breaks the constraint, or returns "".
func (c *Constraint) Violation(types TypeSet) string {
	if len(c.TotalOver) > 0 && len(among(c.TotalOver, types)) == 0 {
		return fmt.Sprintf("must also be one of %s (TOTAL_OVER in %s)", listEntities(c.TotalOver), c.Name)
	}
	if c.Subtypes == nil {
		return ""
	}
	if reason := c.Subtypes.violation(types); reason != "" {
		return fmt.Sprintf("%s in %s)", reason, c.Name)
	}
	return ""
}

// Excuse returns the Correction if all that breaks the constraint is the supertypes of an entity
// that it names. The instance's other entities must go together with each of those. Otherwise it returns nil.
func (c *Constraint) Excuse(types TypeSet) *Correction {
	if c.Correction == nil {
		return nil
	}
	for name := range c.Correction.Expr.All() {
		admitted := c.Correction.Scope.LookupEntity(name.Text)
		if admitted == nil || !types.Has(admitted.ID) {
			continue
		}
		clashes := func(kept *Entity) bool {
			rest := slices.Clone(types)
			for _, e := range admitted.Lineage {
				if !kept.IsA(e) {
					rest.remove(e.ID)
				}
			}
			return c.Violation(rest) != ""
		}
		if !slices.ContainsFunc(admitted.Supertypes, clashes) {
			return c.Correction
		}
	}
	return nil
}

// violation follows ISO 10303-11, annex B: the entities of an instance that a node mentions
// must be none, or one of the combinations that the node allows.
func (c *Combination) violation(types TypeSet) string {
	present := among(c.Mentioned, types)
	if len(present) == 0 {
		return ""
	}
	if c.Op == express.OneOf {
		reason := fmt.Sprintf("cannot be more than one of %s (ONEOF", listEntities(present))
		for _, operand := range c.Operands {
			if len(among(operand.Mentioned, types)) == len(present) {
				reason = operand.violation(types)
				if reason == "" {
					break
				}
			}
		}
		return reason
	}
	for _, operand := range c.Operands {
		if c.Op == express.And && len(operand.Mentioned) > 0 && len(among(operand.Mentioned, types)) == 0 {
			choice := ""
			if len(operand.Mentioned) > 1 {
				choice = "one of "
			}
			return fmt.Sprintf("is %s, so it must also be %s%s (AND", listEntities(present), choice, listEntities(operand.Mentioned))
		}
		if reason := operand.violation(types); reason != "" {
			return reason
		}
	}
	return ""
}

func among(entities []*Entity, types TypeSet) []*Entity {
	return slices.DeleteFunc(slices.Clone(entities), func(e *Entity) bool { return !types.Has(e.ID) })
}

func listEntities(entities []*Entity) string {
	return ListNames(lists.Map(entities, func(e *Entity) *Type { return e.Type }), 8)
}

func (r *resolver) combination(scope *Scope, supertype *Entity, e *express.Expr) *Combination {
	if e == nil {
		return nil
	}
	c := &Combination{Op: e.Op}
	if e.Op == express.Name {
		name := express.Ident{Name: scope.Place(e.Span).Text(), Key: e.Text, Span: e.Span}
		c.Mentioned = r.subtypes(scope, supertype, name)
	}
	seen := map[*Entity]bool{}
	for _, arg := range e.Args {
		operand := r.combination(scope, supertype, arg)
		c.Operands = append(c.Operands, operand)
		for _, mentioned := range operand.Mentioned {
			if !seen[mentioned] {
				c.Mentioned, seen[mentioned] = append(c.Mentioned, mentioned), true
			}
		}
	}
	return c
}

// subtypes resolves the entities that a constraint names. One that is no subtype still counts, as written.
func (r *resolver) subtypes(scope *Scope, supertype *Entity, names ...express.Ident) []*Entity {
	var found []*Entity
	for _, name := range names {
		switch e := r.entity(scope, name); {
		case e == nil:
		case e == supertype:
			r.tolerate(scope.Place(name.Span), "%s is not a subtype of itself", e.Name)
		case e.IsA(supertype):
			found = append(found, e)
		default:
			found = append(found, e)
			r.tolerate(scope.Place(name.Span), "%s is not a subtype of %s", e.Name, supertype.Name)
		}
	}
	return found
}

func (r *resolver) resolveConstraint(scope *Scope, syntax *express.SubtypeConstraint) {
	e := r.entity(scope, syntax.Entity)
	if e == nil {
		return
	}
	e.Abstract = e.Abstract || syntax.Abstract
	e.Constraints = append(e.Constraints, &Constraint{
		Name:      "SUBTYPE_CONSTRAINT " + syntax.Name.Name,
		Place:     scope.Place(syntax.Name.Span),
		TotalOver: r.subtypes(scope, e, syntax.TotalOver...),
		Subtypes:  r.combination(scope, e, syntax.Subtypes),
	})
}
