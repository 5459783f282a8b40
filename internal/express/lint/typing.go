package lint

import (
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// checkTyping reports what the evaluator refuses, and warns of comparisons that it cannot decide.
func (l *linter) checkTyping() {
	var site schema.Site
	report := func(scope *schema.Scope, e *express.Expr, fault string) {
		if fault != "" && l.covers(scope) {
			l.add(diag.At(diag.IllTyped, scope.Place(e.Span), "%s cannot be evaluated: %s", site.Name, fault))
		}
	}
	l.model.Walk(schema.Visitor{
		Enter: func(entered schema.Site) { site = entered },
		Statement: func(scope *schema.Scope, stmt *express.Stmt) {
			inner, _ := scope.InStatement(stmt)
			for _, condition := range stmt.Conditions() {
				report(inner, condition, inner.NotLogical("a condition", condition))
			}
		},
		Expr: func(scope *schema.Scope, e *express.Expr) bool {
			if enumeration, _ := scope.QualifiedItem(e); enumeration != nil || !l.covers(scope) {
				return false
			}
			if len(site.Rules) > 0 && site.Rules[0].Expr() == e {
				report(scope, e, scope.NotLogical("a rule", e))
			}
			if e.Op == express.Query {
				inner, _ := scope.InQuery(e)
				report(inner, e.Args[1], inner.NotLogical("a condition", e.Args[1]))
			}
			// A constructor with too few or too many arguments has its finding at its name.
			if e.Op != express.Call || !l.reported[scope.Place(e.NameSpan())] {
				report(scope, e, scope.IllTyped(e))
			}
			if reason := scope.NeverDecided(e); reason != "" {
				finding := diag.At(diag.IllTyped, scope.Place(e.Span), "%s has a comparison that no data can decide: %s", site.Name, reason)
				finding.Severity = diag.Warning
				l.add(finding)
			}
			return true
		},
	})
}
