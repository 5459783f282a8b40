package lint

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

// This file finds the mistakes behind published errata that show without any data.

func (l *linter) checkSatisfiable() {
	for _, t := range l.model.Types {
		if e := t.Entity; e != nil && l.covers(e.Scope) {
			l.checkOneOfs(e)
			for _, rule := range e.Rules {
				l.checkExclusion(rule, e, scoped{rule.Scope, rule.Expr()}, "")
			}
		}
	}
	for _, a := range l.model.Algorithms {
		if l.covers(a.Scope) {
			l.checkResults(a)
			for _, rule := range a.Where {
				l.checkGlobalExclusion(rule)
			}
		}
	}
	l.walk(func(site schema.Site, scope *schema.Scope, e *express.Expr) {
		if inner := ownRepeat(e); inner != nil {
			l.unsatisfiable(scope.Place(inner.Span), "%s counts each element as a repeat of itself, so it finds one in any data; compare the count with 1", site.Name)
		}
	})
}

func (l *linter) unsatisfiable(at source.Place, format string, args ...any) {
	finding := diag.At(diag.Unsatisfiable, at, format, args...)
	finding.Severity = diag.Warning
	l.add(finding)
}

// checkOneOfs reports the first entity of a line that its supertypes exclude. Only one with several can be.
func (l *linter) checkOneOfs(e *schema.Entity) {
	if len(e.Supertypes) < 2 {
		return
	}
	for _, ancestor := range e.Lineage {
		for _, c := range ancestor.Constraints {
			if c.Subtypes == nil || !l.spend(len(c.Subtypes.Mentioned)*len(e.Supertypes)) {
				continue
			}
			isExcluded := func(e *schema.Entity) bool { return l.exclusive(c.Subtypes, e) != nil }
			if both := l.exclusive(c.Subtypes, e); both != nil && !slices.ContainsFunc(e.Supertypes, isExcluded) {
				l.unsatisfiable(e.Place, "%s can have no instance: it is %s at once, which the ONEOF in %s forbids", e.Name, entityNames(both), c.Name)
			}
		}
	}
}

// exclusive returns those of an entity's line that a ONEOF mentions, if no one operand has them all.
func (l *linter) exclusive(c *schema.Combination, e *schema.Entity) []*schema.Entity {
	types := l.model.TypesOf(e.Type)
	present := func(c *schema.Combination) []*schema.Entity {
		return slices.DeleteFunc(slices.Clone(c.Mentioned), func(e *schema.Entity) bool { return !types.Has(e.ID) })
	}
	own := present(c)
	if len(own) < 2 || !l.spend(len(c.Mentioned)) {
		return nil
	}
	if c.Op == express.OneOf {
		if slices.ContainsFunc(c.Operands, func(o *schema.Combination) bool { return len(present(o)) == len(own) && l.exclusive(o, e) == nil }) {
			return nil
		}
		return own
	}
	for _, operand := range c.Operands {
		if found := l.exclusive(operand, e); found != nil {
			return found
		}
	}
	return nil
}

func entityNames(entities []*schema.Entity) string {
	return schema.ListNames(lists.Map(entities, func(e *schema.Entity) *schema.Type { return e.Type }), 4)
}

// checkGlobalExclusion knows SIZEOF(QUERY(x <* entity | NOT test)) = 0, in which long forms spell a ONEOF.
func (l *linter) checkGlobalExclusion(rule *schema.Rule) {
	query, holdsAt := sizeTest(rule.Expr())
	if query == nil || query.Op != express.Query || holdsAt(1) || holdsAt(math.MaxInt) || query.Args[1].Op != express.Not {
		return
	}
	if t, isType := (scoped{rule.Scope, query.Args[0]}).symbol().(*schema.Type); isType && t.Entity != nil {
		inner, _ := rule.Scope.InQuery(query)
		l.checkExclusion(rule, t.Entity, scoped{inner, query.Args[1].Args[0]}, query.Text)
	}
}

// checkExclusion reports the subtypes that have more of some types than a test of each instance allows.
// The instance is a variable, or SELF if that is "".
func (l *linter) checkExclusion(rule *schema.Rule, of *schema.Entity, test scoped, variable string) {
	returned, argument := inlined(test)
	product, holdsAt := sizeTest(returned)
	if product == nil || product.Op != express.Multiply || holdsAt(math.MaxInt) {
		return
	}
	names, typeOf := product.Args[0], product.Args[1]
	if !typeOf.IsCall("typeof", 1) {
		names, typeOf = typeOf, names
	}
	if !typeOf.IsCall("typeof", 1) || argument(names).Op != express.Aggregate {
		return
	}
	if subject := argument(typeOf.Args[0]); subject.Text != variable || subject.Op != express.Self && subject.Op != express.Name {
		return
	}
	var listed []*schema.Entity
	for _, name := range argument(names).Args {
		text, _ := test.scope.ConstantString(name)
		if t, _ := l.model.ResolveTypeName(text); t != nil && t.Entity != nil && l.spend(len(listed)) {
			listed = lists.AppendNew(listed, t.Entity)
		}
	}
	for _, subtype := range of.Descendants() {
		if subtype.Abstract || !l.spend(len(listed)*len(subtype.Lineage)) {
			continue
		}
		both := slices.DeleteFunc(slices.Clone(listed), func(e *schema.Entity) bool { return !subtype.IsA(e) })
		if len(both) > 1 && !holdsAt(len(both)) && (holdsAt(0) || holdsAt(1)) {
			l.unsatisfiable(rule.Place(), "%s fails for every %s, which is %s at once", rule.Name, subtype.Name, entityNames(both))
		}
	}
}

// inlined returns what a call returns, if the function has one RETURN or chooses by a CASE of a
// literal argument, and else the test itself. argument puts the call's arguments for parameters.
func inlined(test scoped) (returned *express.Expr, argument func(*express.Expr) *express.Expr) {
	callee, isAlgorithm := test.scope.LookupCallee(test.Text).(*schema.Algorithm)
	if test.Op != express.Call || !isAlgorithm || len(callee.Parameters) != len(test.Args) {
		return test.Expr, func(e *express.Expr) *express.Expr { return e }
	}
	argument = func(e *express.Expr) *express.Expr {
		if v, isVariable := (scoped{callee.Scope, e}).symbol().(*schema.Variable); isVariable && v.Index < len(test.Args) {
			return test.Args[v.Index]
		}
		return e
	}
	var chosen *express.Stmt
	if len(callee.Syntax.Body()) == 1 {
		chosen = callee.Syntax.Body()[0]
	}
	for s := range express.Statements(callee.Syntax.Body()) {
		for _, c := range s.Cases {
			if slices.ContainsFunc(c.Labels, func(label *express.Expr) bool {
				return label.Op.IsLiteral() && isSame(label, argument(s.Value), "", "")
			}) {
				chosen = c.Action
			}
		}
	}
	if chosen == nil || chosen.Kind != express.ReturnStmt || chosen.Value == nil {
		return test.Expr, argument
	}
	return chosen.Value, argument
}

// sizeTest returns the aggregate of SIZEOF(aggregate) compared with a literal, and the result for a size.
func sizeTest(e *express.Expr) (aggregate *express.Expr, holdsAt func(size int) bool) {
	if e.Op < express.Equal || e.Op > express.GreaterEqual || !e.Args[0].IsCall("sizeof", 1) || e.Args[1].Op != express.IntegerLit {
		return nil, nil
	}
	limit, _ := strconv.Atoi(e.Args[1].Text) // out of range gives the largest
	return e.Args[0].Args[0], func(size int) bool { return e.Op.HoldsFor(cmp.Compare(size, limit)) }
}

// checkResults reports a function that tests something, and returns FALSE whatever it finds.
func (l *linter) checkResults(a *schema.Algorithm) {
	returns := 0
	for s := range express.Statements(a.Syntax.Body()) {
		if s.Kind != express.ReturnStmt {
			continue
		}
		if s.Value == nil || s.Value.Op != express.LogicalLit || s.Value.Text != "false" {
			return
		}
		returns++
	}
	if returns > 1 {
		l.unsatisfiable(a.Place, "function %s returns FALSE on every path, whatever it is given", a.Name)
	}
}

// ownRepeat returns the inner test of QUERY(a <* s | SIZEOF(QUERY(b <* s | f(a) = f(b))) > 0), which b = a passes. Otherwise it returns nil.
func ownRepeat(outer *express.Expr) *express.Expr {
	if outer.Op != express.Query {
		return nil
	}
	guards := outer.Args[1].Operands(express.And)
	for _, test := range guards {
		inner, holdsAt := sizeTest(test)
		if inner == nil || inner.Op != express.Query || holdsAt(0) || !holdsAt(1) || !holdsAt(2) || !isSame(inner.Args[0], outer.Args[0], "", "") {
			continue
		}
		same := func(a, b *express.Expr) bool { return isSame(a, b, inner.Text, outer.Text) }
		mayFail := func(e *express.Expr) bool {
			isEquality := e.Op == express.Equal || e.Op == express.Same
			return (!isEquality || !same(e.Args[0], e.Args[1])) && !slices.ContainsFunc(guards, func(guard *express.Expr) bool { return same(e, guard) })
		}
		if !slices.ContainsFunc(inner.Args[1].Operands(express.And), mayFail) {
			return test
		}
	}
	return nil
}

// isSame reports whether two expressions are equal if one variable is taken for another.
func isSame(a, b *express.Expr, variable, other string) bool {
	text := func(e *express.Expr) string {
		if e.Op == express.Name && e.Text == variable {
			return other
		}
		return e.Text
	}
	return a.Op == b.Op && text(a) == text(b) && slices.EqualFunc(a.Args, b.Args, func(a, b *express.Expr) bool { return isSame(a, b, variable, other) })
}
