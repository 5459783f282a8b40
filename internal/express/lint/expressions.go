package lint

import (
	"slices"

	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

func (l *linter) checkExpressions() {
	owners := map[string][]*schema.Entity{}
	for _, a := range l.model.Attributes {
		if a.IsNewName() {
			owners[a.Key] = append(owners[a.Key], a.Owner)
		}
	}
	type use struct {
		operand *schema.Type
		name    string
	}
	possible := map[use]bool{}
	l.walk(func(site schema.Site, scope *schema.Scope, e *express.Expr) {
		switch e.Op {
		case express.Name:
			l.checkExtent(scope, e)
		case express.Call:
			l.checkConstructor(scope, e)
		case express.Attr:
			key := use{scope.TypeOf(e.Args[0]), e.Text}
			// A name that no entity has was reported when it was resolved.
			if key.operand.Kind == express.SelectType && key.operand.IsInferred() || owners[e.Text] == nil {
				return
			}
			if _, known := possible[key]; !known {
				possible[key] = scope.AttributeOf(e) != nil || l.mayHave(key.operand, owners[e.Text])
			}
			if !possible[key] {
				l.impossibleAttribute(site, key.operand, scope.Place(e.NameSpan()))
			}
		}
	})
}

func (l *linter) mayHave(operand *schema.Type, owners []*schema.Entity) bool {
	return operand.Base.Element == nil &&
		slices.ContainsFunc(owners, func(owner *schema.Entity) bool { return !l.spend(1) || l.mayHold(operand, owner) })
}

// impossibleAttribute only warns: a complex instance, or a value that breaks its declaration, may yet have the attribute.
func (l *linter) impossibleAttribute(site schema.Site, operand *schema.Type, at source.Place) {
	finding := diag.At(diag.UndefinedName, at, "%s reads the attribute %s of ", site.Name, source.Quote(at.Text()))
	switch base := operand.Base; {
	case base.Entity != nil:
		finding.Message += operand.Name + ", but neither that entity nor any subtype has it"
		finding = finding.WithSuggestions(suggest.Nearest(at.Text(), base.Entity.AttributeNames()), at)
	case base.Kind == express.SelectType:
		finding.Message += operand.Name + ", but no member of that select has it"
	default:
		finding.Message += "a value of type " + operand.String() + ", which is no entity"
	}
	finding.Severity = diag.Warning
	l.add(finding)
}

func (l *linter) checkExtent(scope *schema.Scope, e *express.Expr) {
	if t, isType := scope.Lookup(e.Text).(*schema.Type); isType && t.Entity != nil && !scope.HasExtent(t) {
		l.illegal(scope.Place(e.Span), "entity %s stands for its instances only in a RULE that lists it after FOR", t.Name)
	}
}

func (l *linter) checkConstructor(scope *schema.Scope, e *express.Expr) {
	if t, isType := scope.LookupCallee(e.Text).(*schema.Type); isType && !schema.IsBuiltin(e.Text) && len(e.Args) != len(t.Entity.Explicit) {
		l.illegal(scope.Place(e.NameSpan()), "%s", t.Entity.WrongArity(len(e.Args)))
	}
}
