package schema

import (
	"context"
	"slices"

	"github.com/steplint/steplint/internal/base/parallel"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/source"
)

// nameChecker finds names in expressions that mean nothing. Rules are compiled only when data
// needs them, so without it a misspelt rule would go unnoticed until then.
type nameChecker struct {
	*resolver
	site Site
	// statement is the call that the current statement consists of, if it does.
	statement *express.Expr
}

// checkNames gives each half of the model its own list of problems, so that their order repeats.
func (r *resolver) checkNames() error {
	if !slices.ContainsFunc(r.Schemas, func(s *Schema) bool { return !s.Syntax.Skimmed }) {
		return nil
	}
	walks, halves := [...]func(Visitor){r.walkDeclarations, r.walkAlgorithms}, [...]resolver{*r, *r}
	err := parallel.Do(context.Background(), parallel.Workers(), len(walks), func(_, i int) {
		halves[i].problems, halves[i].reported = new([]Problem), map[problemKey]bool{}
		c := &nameChecker{resolver: &halves[i]}
		walks[i](Visitor{Enter: func(site Site) { c.site = site }, Statement: c.checkStatement, Expr: c.checkExpr})
	})
	if err != nil {
		return err
	}
	for _, problem := range slices.Concat(*halves[0].problems, *halves[1].problems) {
		r.add(problem.Finding, problem.Fatal)
	}
	return nil
}

func (c *nameChecker) checkStatement(scope *Scope, stmt *express.Stmt) {
	switch stmt.Kind {
	case express.CallStmt:
		c.statement = stmt.Value
	case express.AssignStmt:
		if root := stmt.Target.Root(); root.Op != express.Name {
			c.fail(diag.IllegalDeclaration, scope.Place(root.Span), "only a variable or a parameter can be assigned to")
		}
	}
}

func (c *nameChecker) checkExpr(scope *Scope, e *express.Expr) bool {
	switch e.Op {
	case express.Self:
		if scope.Self == nil {
			c.misused(scope.Place(e.Span), "SELF has no meaning outside an entity or a defined type")
		}
	case express.Name:
		c.checkName(scope, e)
	case express.Call:
		c.checkCall(scope, e)
	case express.Group:
		c.checkGroup(scope, e)
	case express.Attr:
		return c.checkAttributeName(scope, e)
	}
	return true
}

// misused reports a name that exists but has no meaning where it stands. Published modules
// have such rules, so the schema loads if the fault can be confined to rules, which then
// give no verdict.
func (c *nameChecker) misused(at source.Place, format string, args ...any) {
	finding := diag.At(diag.IllegalDeclaration, at, format, args...)
	c.add(finding, len(c.site.Rules) == 0)
	if len(c.site.Rules) > 0 && c.site.Rules[0].Fault == nil {
		fault := &source.Error{Place: at, Message: finding.Message}
		for _, rule := range c.site.Rules {
			rule.Fault = fault
		}
	}
}

func (c *nameChecker) checkName(scope *Scope, e *express.Expr) {
	switch symbol := scope.Lookup(e.Text).(type) {
	case nil:
		if e.Text != "pi" && e.Text != "const_e" {
			c.undefined(scope, "name", e.NameSpan(), func(Symbol) bool { return true })
		}
	case *Algorithm:
		c.checkUse(scope, e, symbol.Syntax.Kind, len(symbol.Parameters))
	case *Type:
		if symbol.Entity == nil {
			c.misused(scope.Place(e.Span), "%s is a type, not a value", symbol.Name)
		}
	}
}

func (c *nameChecker) checkGroup(scope *Scope, e *express.Expr) {
	switch at := scope.Place(e.NameSpan()); {
	case scope.LookupEntity(e.Text) != nil:
	case scope.Lookup(e.Text) != nil:
		c.misused(at, `%s is not an entity, so it cannot follow "\"`, at.Text())
	default:
		c.undefined(scope, "entity", e.NameSpan(), isEntity)
	}
}

func (c *nameChecker) checkCall(scope *Scope, e *express.Expr) {
	if wanted := len(builtins[e.Text].takes); wanted > 0 {
		kind := express.Function
		if e.Text == "insert" || e.Text == "remove" {
			kind = express.Procedure
		}
		c.checkUse(scope, e, kind, wanted)
		return
	}
	switch callee := scope.LookupCallee(e.Text).(type) {
	case nil:
		c.undefined(scope, "function", e.NameSpan(), isCallable)
	case *Algorithm:
		c.checkUse(scope, e, callee.Syntax.Kind, len(callee.Parameters))
	}
}

// checkUse checks a call, or the bare name that calls an algorithm without parameters.
func (c *nameChecker) checkUse(scope *Scope, e *express.Expr, kind express.AlgorithmKind, parameters int) {
	switch at := scope.Place(e.NameSpan()); {
	case kind == express.Rule:
		c.misused(at, "%s is a global rule, not a value", at.Text())
	case len(e.Args) != parameters:
		c.fail(diag.IllegalDeclaration, at, "%s takes %s, not %d", at.Text(), diag.Count(parameters, "argument"), len(e.Args))
	case kind == express.Procedure && e != c.statement:
		c.fail(diag.IllegalDeclaration, at, "%s is a procedure, so it has no value", at.Text())
	}
}

// checkAttributeName reports whether the operand is an expression, not an enumeration's name.
func (c *nameChecker) checkAttributeName(scope *Scope, e *express.Expr) bool {
	at := scope.Place(e.NameSpan())
	enumeration, item := scope.QualifiedItem(e)
	switch {
	case item != nil:
	case enumeration != nil:
		finding := diag.At(diag.UndefinedName, at, "enumeration %s has no item %s", enumeration.Name, source.Quote(at.Text()))
		c.add(c.suggesting(finding, enumeration.ItemNames()), true)
	case c.attributeNames[e.Text] == 0:
		// Long forms keep rules about entities that they leave out, so this one cannot be fatal.
		// The evaluator gives no verdict where it needs the attribute.
		finding := diag.At(diag.UndefinedName, at, "no entity has an attribute %s", source.Quote(at.Text()))
		if owner := scope.TypeOf(e.Args[0]); owner.Base.Entity != nil {
			finding = c.suggesting(finding, owner.Base.Entity.AttributeNames())
		}
		c.add(finding, false)
	}
	return enumeration == nil
}

func isType(symbol Symbol) bool {
	_, is := symbol.(*Type)
	return is
}

func isEntity(symbol Symbol) bool {
	t, is := symbol.(*Type)
	return is && t.Entity != nil
}

func isCallable(symbol Symbol) bool {
	a, is := symbol.(*Algorithm)
	return is && a.Syntax.Kind != express.Rule || isEntity(symbol)
}
