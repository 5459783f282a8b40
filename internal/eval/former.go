package eval

import (
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// Former names, until their callers have moved.
type (
	Likeness = Projection
	Look     = ProjectionKey
)

// Patience is FailureBudget.
const Patience = FailureBudget

// Resembles is Matches.
func (k ProjectionKey) Resembles(other ProjectionKey) bool { return k.Matches(other) }

// Look is Project.
func (m *Machine) Look(l *Projection, id population.ID) ProjectionKey { return m.Project(l, id) }

// Covers is ExtendProjection.
func (p *Program) Covers(l *Projection, shape *schema.Shape, scope *schema.Scope, e *express.Expr) bool {
	return p.ExtendProjection(l, shape, scope, e)
}
