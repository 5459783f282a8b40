package eval

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/eval/plan"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// Cause is why a rule is FALSE. It is empty if the trace passed its limit.
type Cause struct {
	// Facts says what was found and what was wanted. Mending any one would do; the first is the likeliest.
	Facts []string
	// Brief is the first fact without the entities of its instances, and When the circumstance, if any,
	// under which the rule demands it.
	Brief, When string
	// Trail holds the instances that lead to the one at fault, which is the last.
	Trail []population.ID
	// Position is the comparison that decided the first fact, and Reads what it has read.
	Position *Position
	Reads    []diag.Read
	// Steps is what the trace has taken of its limit, the same on any machine.
	Steps int64

	// depth counts the steps from the rule to the fact. isTypeTest marks a fact about a type alone.
	depth      int
	isTypeTest bool
	// isExemption marks a fact whose mending would only keep the rule from applying. Then circumstance may say what holds.
	isExemption  bool
	circumstance string
	at           snapshot
	deciding     *express.Expr
}

// Why returns the cause of a domain rule's violation. subject is the instance that has the finding.
func (m *Machine) Why(clause *Clause, self Value, subject population.ID) Cause {
	t, rule := m.trace(), clause.Rule
	return t.search(subject, TraceSteps, func() Cause {
		return t.completed(t.why(t.withSelf(rule.Scope, clause.start.In, rule.Expr(), self), rule.Expr(), True))
	})
}

// ReadsOf returns the first stored values that a derived attribute of an instance needs.
func (m *Machine) ReadsOf(id population.ID, a *schema.Attribute) []diag.Read {
	t := m.trace()
	return t.search(id, TraceSteps, func() Cause {
		scope, value := t.program.effectiveDerivation(a)
		return Cause{Reads: t.readsOf(t.withSelf(scope, "attribute "+a.String(), value, InstanceValue(id)), value)}
	}).Reads
}

// whyGlobal is Why for a global rule as a whole.
func (m *Machine) whyGlobal(g *GlobalClause) Cause {
	t := m.trace()
	return t.search(diag.NoInstance, 10*TraceSteps+TraceStepsPerInstance*int64(len(m.instances)), func() Cause {
		at := t.run(g.owner, snapshot{}, nil)
		at.c = at.c.within(g.Rule.Scope)
		return t.completed(t.why(at, g.Rule.Expr(), True))
	})
}

// whyForbidden is Why for an element that a global rule's QUERY selects. locals holds the rule's variables.
func (m *Machine) whyForbidden(g *GlobalClause, locals []Value, element Value, subject population.ID) Cause {
	t, query := m.trace(), forbiddenQuery(g.Rule.Expr())
	return t.search(subject, TraceSteps, func() Cause {
		c, known := t.units[query]
		if !known {
			c = t.program.algorithmCompiler(g.owner, plan.Plan{}).within(g.Rule.Scope)
			t.units[query] = c
		}
		at := snapshot{c: c, frame: locals}
		return t.completed(t.why(t.bound(at, query, element), query.Args[1], False))
	})
}

func (t *tracer) completed(cause Cause) Cause {
	cause.Position, cause.Reads = cause.at.c.positionOf(cause.deciding.Span), t.readsOf(cause.at, cause.deciding)
	cause.Trail, cause.at, cause.Brief = slices.Compact(cause.Trail), snapshot{}, cause.Facts[0]
	for i := 0; i < len(t.labels); i += 2 {
		cause.Brief = strings.ReplaceAll(cause.Brief, t.labels[i], t.labels[i+1])
	}
	return cause
}

func found(at snapshot, e *express.Expr, fact string, trail ...population.ID) Cause {
	return Cause{Facts: []string{fact}, Trail: trail, at: at, deciding: e}
}

// through puts a step before the cause: a call, or an element that was tried.
func (c Cause) through(step Value) Cause {
	if step.Kind() == Instance {
		c.Trail = slices.Insert(c.Trail, 0, step.ID())
	}
	c.depth++
	return c
}

// asExemption marks the cause as an exemption if it is one.
func (c Cause) asExemption(isExemption bool, circumstance string) Cause {
	c.isExemption, c.circumstance = isExemption, circumstance
	return c
}

// or adds another way to mend the rule.
func (c Cause) or(other Cause) Cause {
	if other.isExemption && !c.isExemption {
		c.When = cmp.Or(c.When, other.circumstance)
	} else {
		c.Facts = lists.AppendNew(c.Facts, other.Facts[0])
	}
	return c
}

// maxLevels bounds how far a trace descends, as into a function that calls itself.
const maxLevels = 100

// why finds the reason that a logical expression is not what was wanted.
func (t *tracer) why(at snapshot, e *express.Expr, wanted Logical) Cause {
	t.levels++
	defer func() { t.levels-- }()
	switch {
	case t.levels > maxLevels:
	case e.Op == express.Not:
		return t.why(at, e.Args[0], wanted.not())
	case e.Op == express.And || e.Op == express.Or || e.Op == express.Xor || e.Op == express.Interval:
		return t.whyConnected(at, e, wanted)
	case e.Op.IsRelation():
		return t.whyRelated(at, e, wanted)
	case e.IsCall("exists", 1):
		return t.presenceFact(at, e, wanted)
	default:
		if o := t.follow(at, e); o != nil && o.value != nil {
			if cause, traced := t.whyGiven(at, e, o, wanted); traced {
				// A function that is TRUE where FALSE would do is most often what makes the rule apply.
				return cause.through(Value{}).asExemption(cause.isExemption || wanted == False && e.Op == express.Call, cause.circumstance)
			}
		}
	}
	subject := t.phrase(at, e)
	return found(at, e, fmt.Sprintf("%s is %s, but must be %s", subject.text, t.shown(t.value(at, e)), population.LogicalNames[wanted]), subject.holders()...)
}

// whyGiven is why for a value that came from o. A constant is explained by the branch that gave it,
// or by the last one that could have given another.
func (t *tracer) whyGiven(at snapshot, e *express.Expr, o *origin, wanted Logical) (Cause, bool) {
	if !o.value.Op.IsLiteral() {
		return t.why(o.at, o.value, wanted), true
	}
	g, isVariable := o.guard, at.originOfVariable(e) != nil
	if o.at.call != nil {
		missed := o.at.call.lastGuardAround(func(s *express.Stmt) bool {
			gives := isVariable && s.Kind == express.AssignStmt && s.Target.Text == e.Text || !isVariable && s.Kind == express.ReturnStmt
			return gives && s.Value != nil && (s.Value.Op != o.value.Op || s.Value.Text != o.value.Text)
		})
		if g == nil || missed != nil && isVariable && missed.turn > o.turn {
			g = missed
		}
	}
	if g == nil {
		return Cause{}, false
	}
	return t.whyBranched(g), true
}

// whyBranched finds what would have sent a guard another way.
func (t *tracer) whyBranched(g *guard) Cause {
	cause := t.whyChosen(g)
	// What has led to a failing test is a circumstance of it, but the test itself is the requirement.
	cause.isExemption = false
	if g.outer != nil {
		return cause.or(t.whyChosen(g.outer))
	}
	return cause
}

func (t *tracer) whyChosen(g *guard) Cause {
	e, loop := g.stmt.Value, g.stmt.Loop
	switch {
	case g.stmt.Kind == express.RepeatStmt && loop.To != nil:
		d := requirement{express.GreaterEqual, t.value(g.at, loop.From), true} // it had no round
		if cause, counted := t.whyNumber(g.at, loop.To, d); counted {
			return cause
		}
		return t.comparisonFact(g.at, loop.To, loop.To, loop.From, d)
	case g.stmt.Kind == express.RepeatStmt:
		e = cmp.Or(loop.While, loop.Until, &express.Expr{Op: express.LogicalLit, Text: "true", Span: g.stmt.Span})
	case g.stmt.Kind == express.CaseStmt && e.Op == express.LogicalLit && len(g.stmt.Cases) > 0:
		e = g.stmt.Cases[0].Labels[0] // CASE TRUE OF stands for IF
	case g.stmt.Kind == express.CaseStmt:
		subject, v := t.phrase(g.at, e), t.shown(t.value(g.at, e))
		return found(g.at, e, subject.text+" must not be "+v, subject.holders()...).asExemption(true, subject.text+" is "+v)
	}
	return t.why(g.at, e, truth(t.value(g.at, e).Logical() != True))
}

func (t *tracer) whyConnected(at snapshot, e *express.Expr, wanted Logical) Cause {
	const maxAlternatives = 4
	operands := e.Operands(e.Op)
	if e.Op != express.Xor && (e.Op == express.Or) == (wanted == False) {
		// Each operand has to be as wanted, so the first that is not is to blame. FALSE weighs more than UNKNOWN.
		blamed := slices.IndexFunc(operands, func(e *express.Expr) bool { return t.value(at, e).Logical() == wanted.not() })
		if blamed < 0 {
			blamed = slices.IndexFunc(operands, func(e *express.Expr) bool { return t.value(at, e).Logical() != wanted })
		}
		cause := t.why(at, operands[max(blamed, 0)], wanted)
		cause.depth += max(blamed, 0)
		cause.isTypeTest = cause.isTypeTest && blamed <= 0
		return cause
	}
	// Any one operand would do. Rules put their guards first, so of equally deep causes the last counts.
	var causes []Cause
	for _, operand := range slices.Backward(operands[max(len(operands)-maxAlternatives, 0):]) {
		if e.Op == express.Xor {
			wanted = truth(t.value(at, operand).Logical() != True)
		}
		causes = append(causes, t.why(at, operand, wanted))
	}
	rank := func(c Cause) int {
		if c.isExemption {
			return c.depth - maxLevels
		}
		return c.depth
	}
	slices.SortStableFunc(causes, func(a, b Cause) int { return rank(b) - rank(a) })
	for _, other := range causes[1:] {
		causes[0] = causes[0].or(other)
	}
	return causes[0]
}

// Relations with their sides swapped, and with the opposite result.
var (
	mirrored = map[express.Op]express.Op{
		express.Less: express.Greater, express.LessEqual: express.GreaterEqual, express.Greater: express.Less, express.GreaterEqual: express.LessEqual,
	}
	opposite = map[express.Op]express.Op{
		express.Less: express.GreaterEqual, express.LessEqual: express.Greater, express.Greater: express.LessEqual, express.GreaterEqual: express.Less,
		express.Equal: express.NotEqual, express.NotEqual: express.Equal, express.Same: express.NotSame, express.NotSame: express.Same,
	}
)

// requirement is how a value had to relate to another.
type requirement struct {
	op    express.Op
	limit Value
	// isConstant is set if the limit is the same for all data.
	isConstant bool
}

func (t *tracer) whyRelated(at snapshot, e *express.Expr, wanted Logical) Cause {
	left, right, op := e.Args[0], e.Args[1], e.Op
	switch {
	case op == express.In && right.IsCall("typeof", 1):
		return t.typeFact(at, e, right.Args[0], []Value{t.value(at, left)}, wanted)
	case op == express.In && at.originOfVariable(right) != nil && at.originOfVariable(right).value.IsCall("typeof", 1):
		o := at.originOfVariable(right)
		cause := t.typeFact(o.at, e, o.value.Args[0], []Value{t.value(at, left)}, wanted)
		cause.at = at
		return cause
	case op == express.In || op == express.Like:
		return t.membershipFact(at, e, wanted)
	case at.isConstant(left) && !at.isConstant(right):
		left, right, op = right, left, cmp.Or(mirrored[op], op)
	}
	if wanted == False {
		op = opposite[op]
	}
	d := requirement{op, t.value(at, right), at.isConstant(right)}
	if d.limit.Kind() == Truth && d.limit.Logical() != Unknown && (op == express.Equal || op == express.NotEqual) && t.value(at, left).Kind() == Truth {
		return t.why(at, left, truth((d.limit.Logical() == True) == (op == express.Equal)))
	}
	if d.limit.Kind() == Integer {
		if cause, counted := t.whyNumber(at, left, d); counted {
			return cause
		}
	}
	return t.comparisonFact(at, e, left, right, d)
}

func (at snapshot) isConstant(e *express.Expr) bool {
	_, isNamed := at.c.scope.Lookup(e.Text).(*schema.Constant)
	return plan.IsConstant(at.c.scope, e) || e.Op == express.Name && at.c.scope.Lookup(e.Text) == nil || isNamed && e.Op == express.Name
}
