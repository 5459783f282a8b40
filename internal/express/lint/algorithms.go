package lint

import (
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

func (l *linter) checkAlgorithms() {
	for _, a := range l.model.Algorithms {
		if !l.covers(a.Scope) {
			continue
		}
		// Statements come in order of position, so a statement is in a loop if it starts before that ends.
		var loopEnd uint32
		a.WalkBody(schema.Visitor{
			Statement: func(scope *schema.Scope, stmt *express.Stmt) {
				l.checkStatement(scope, stmt, stmt.Span.Start < loopEnd)
				if stmt.Kind == express.RepeatStmt {
					loopEnd = max(loopEnd, stmt.Span.End)
				}
			},
		})
	}
}

func (l *linter) checkStatement(scope *schema.Scope, stmt *express.Stmt, inLoop bool) {
	at, owner := scope.Place(stmt.Span), scope.Algorithm
	switch isFunction := owner.Syntax.Kind == express.Function; stmt.Kind {
	case express.EscapeStmt, express.SkipStmt:
		if !inLoop {
			l.illegal(at, "%s is allowed only inside a REPEAT", at.Text())
		}
	case express.ReturnStmt:
		if isFunction && stmt.Value == nil {
			l.illegal(at, "function %s must RETURN a value", owner.Name)
		} else if !isFunction && stmt.Value != nil {
			l.illegal(at, "%s is not a function, so it cannot RETURN a value", owner.Name)
		}
	case express.AssignStmt:
		root := stmt.Target.Root()
		symbol := scope.Lookup(root.Text)
		if _, isVariable := symbol.(*schema.Variable); root.Op == express.Name && symbol != nil && !isVariable {
			l.illegal(scope.Place(root.Span), "%s is not a variable or a parameter, so it cannot be assigned to", symbol.Declared().Name)
		}
	case express.CallStmt:
		if callee, ok := scope.LookupCallee(stmt.Value.Text).(*schema.Algorithm); ok && callee.Syntax.Kind == express.Function {
			l.illegal(scope.Place(stmt.Value.NameSpan()), "%s is a function, so calling it as a statement has no effect", callee.Name)
		}
	}
}
