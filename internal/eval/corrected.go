package eval

import (
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// A model with errata has a second Program, in which corrections stand in for the published text.
// It runs only where the published one finds a violation or has no verdict.

// Corrected returns the program that follows the errata, or nil if the model has none.
func (p *Program) Corrected() *Program {
	if !p.model.Corrected || p.followsErrata {
		return nil
	}
	return p.corrected()
}

func (p *Program) newCorrected() *Program {
	corrected := NewProgram(p.model)
	corrected.followsErrata = true
	if p.planner == nil {
		corrected.planner = nil
	}
	return corrected
}

// Corrected returns the machine that runs Program.Corrected, which must exist.
func (m *Machine) Corrected() *Machine {
	if m.corrected == nil {
		m.corrected = m.run.corrected().NewMachine(m.ctx)
	}
	return m.corrected
}

// effectiveFunction returns the function that a call of a runs.
func (p *Program) effectiveFunction(a *schema.Algorithm) *schema.Algorithm {
	if p.followsErrata && a.Correction != nil {
		return a.Correction.Function
	}
	return a
}

// effectiveRule returns the rule whose expression is evaluated for another.
func (p *Program) effectiveRule(rule *schema.Rule) *schema.Rule {
	if c := rule.Correction; p.followsErrata && c != nil {
		return &schema.Rule{ID: rule.ID, Name: rule.Name, Expr: func() *express.Expr { return c.Expr }, Scope: c.Scope}
	}
	return rule
}

// effectiveDerivation returns the expression of a derived attribute.
func (p *Program) effectiveDerivation(a *schema.Attribute) (*schema.Scope, *express.Expr) {
	if c := a.Correction; p.followsErrata && c != nil {
		return c.Scope, c.Expr
	}
	return a.Owner.Scope, a.Syntax.Value
}

// ErratumOf is schema.Attribute.Erratum, memoised. It is nil for the corrected program itself.
func (p *Program) ErratumOf(a *schema.Attribute) *schema.Correction {
	if !p.model.Corrected || p.followsErrata {
		return nil
	}
	return p.errata.Get(a, a.Erratum)
}
