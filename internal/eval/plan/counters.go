package plan

import (
	"slices"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// Numbers have no term. A variable that holds a literal or a size keeps the expression instead,
// which is put back where the variable is read.

// value is expr for what is assigned to a variable.
func (n *normaliser) value(scope *schema.Scope, s state, e *express.Expr) *term {
	switch {
	case e.Op == express.IntegerLit:
		return &term{number: e}
	case e.IsCall("sizeof", 1) || e.IsCall("hiindex", 1):
		return &term{number: e, args: []*term{n.expr(scope, s, e.Args[0])}}
	}
	return n.expr(scope, s, e)
}

// withNumber replaces a variable with its number, unless the aggregate that was measured has changed since.
func (n *normaliser) withNumber(scope *schema.Scope, s state, e *express.Expr) *express.Expr {
	if e == nil || e.Op != express.Name || s[e.Text] == nil || s[e.Text].number == nil {
		return e
	}
	t := s[e.Text]
	if len(t.args) > 0 && !t.args[0].equals(n.expr(scope, s, t.number.Args[0])) {
		return e
	}
	return t.number
}

// counted rewrites a loop as one that counts up from its start. A search may also run backwards,
// which would change the order of what a loop gathers.
func (n *normaliser) counted(scope *schema.Scope, s state, written *express.Stmt) (loop *express.Stmt, backwards bool) {
	stmt := *written
	if counter := manualCounter(written); counter != nil {
		stmt.Var, stmt.Body = express.Ident{Name: counter.Text, Key: counter.Text}, stmt.Body[:len(stmt.Body)-1]
		stmt.Loop = express.Loop{From: counter, To: stmt.Loop.While.Args[1]}
	}
	if by := stmt.Loop.By; by != nil && by.Op == express.Negate && by.Args[0].Text == "1" {
		stmt.Loop.From, stmt.Loop.To, stmt.Loop.By, backwards = stmt.Loop.To, stmt.Loop.From, nil, true
	}
	stmt.Loop.From, stmt.Loop.To = n.withNumber(scope, s, stmt.Loop.From), n.withNumber(scope, s, stmt.Loop.To)
	return &stmt, backwards
}

// manualCounter returns i for REPEAT WHILE i <= limit; ...; i := i + 1; END_REPEAT, or nil.
func manualCounter(s *express.Stmt) *express.Expr {
	test := s.Loop.While
	if s.Loop != (express.Loop{While: test}) || test == nil || test.Op != express.LessEqual || test.Args[0].Op != express.Name || len(s.Body) == 0 {
		return nil
	}
	counter, last := test.Args[0], s.Body[len(s.Body)-1]
	if last.Kind != express.AssignStmt || !isName(last.Target, counter.Text) || last.Value.Op != express.Add ||
		!isName(last.Value.Args[0], counter.Text) || last.Value.Args[1].Op != express.IntegerLit || last.Value.Args[1].Text != "1" {
		return nil
	}
	disturbs := func(part *express.Stmt) bool {
		return part.Kind == express.SkipStmt || part.Kind == express.AssignStmt && test.Mentions(part.Target.Root().Text)
	}
	if slices.ContainsFunc(slices.Collect(express.Statements(s.Body[:len(s.Body)-1])), disturbs) {
		return nil
	}
	return counter
}
