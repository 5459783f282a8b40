package eval

import (
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// GlobalClause is one compiled WHERE clause of a global rule.
type GlobalClause struct {
	Rule      *schema.Rule
	owner     *schema.Algorithm
	frameSize int
	// prepare runs the rule's locals and statements.
	prepare stmt
	test    cond
	// offenders is set for SIZEOF(QUERY(...)) = 0, which is decided element by element.
	offenders *query
	// faultsMayAdd says that a fault met before the elements are tried may make one an offender.
	faultsMayAdd bool
	// extent is what offenders ranges over, if that takes no work to find.
	extent *schema.Entity
}

// Outcome is a global rule's failure, or its lack of a verdict, at an instance or at diag.NoInstance.
type Outcome struct {
	Instance population.ID
	// Why is set for a failure. It traces the cause, on the goroutine of the machine.
	Why       func() Cause
	Undecided *Undecided
	// Skipped counts the further elements that the clause was not tried on, having passed a limit too often.
	Skipped int
	// Blocked, if not empty, says that other findings left the clause without a verdict.
	Blocked diag.Causes
}

// Global compiles a clause of a global rule.
func (p *Program) Global(owner *schema.Algorithm, rule *schema.Rule) *GlobalClause {
	return p.globals.Get(rule, func() *GlobalClause {
		c, rule := p.algorithmCompiler(owner, p.planner.Algorithm(owner)), p.effectiveRule(rule)
		if rule.Fault != nil {
			return &GlobalClause{Rule: rule, prepare: sequence(nil), test: c.ruleTest(rule)}
		}
		body := c.algorithmBody()
		c = c.within(rule.Scope).planned(rule.Expr())
		start := c.positionOf(rule.Expr().Span)
		g := &GlobalClause{Rule: rule, owner: owner, prepare: func(m *Machine) flow {
			m.outerFrames[owner] = m.frame
			body(m)
			m.position = start
			return next
		}}
		if e := forbiddenQuery(rule.Expr()); e != nil && c.scope.IllTyped(e) == "" {
			g.offenders = c.newQuery(e)
			g.faultsMayAdd = !onlyShrinks(owner, e, map[*schema.Variable]bool{})
			if len(owner.Locals)+len(owner.Syntax.Body()) == 0 {
				g.extent = extentNamed(c.scope, e.Args[0])
			}
		} else {
			g.test = c.ruleTest(rule)
		}
		g.frameSize = c.frameSize
		return g
	})
}

// forbiddenQuery returns the QUERY of a rule that says that it selects nothing, or nil.
func forbiddenQuery(e *express.Expr) *express.Expr {
	if e.Op != express.Equal {
		return nil
	}
	for side, size := range e.Args {
		if zero := e.Args[1-side]; zero.Op == express.IntegerLit && zero.Text == "0" && size.IsCall("sizeof", 1) && size.Args[0].Op == express.Query {
			return size.Args[0]
		}
	}
	return nil
}

// onlyShrinks reports whether a faulty value can take elements out of an aggregate of a global
// rule, but never put one in: a QUERY leaves out what it cannot be sure of, an ELSE does not.
func onlyShrinks(owner *schema.Algorithm, e *express.Expr, seen map[*schema.Variable]bool) bool {
	shrinks := func(e *express.Expr) bool { return e == nil || onlyShrinks(owner, e, seen) }
	switch e.Op {
	case express.Query:
		return shrinks(e.Args[0]) && !slices.ContainsFunc(owner.Locals, func(v *schema.Variable) bool { return e.Args[1].Mentions(v.Key) })
	case express.Add, express.Multiply:
		return shrinks(e.Args[0]) && shrinks(e.Args[1])
	case express.Aggregate:
		return len(e.Args) == 0
	}
	if e.Op != express.Name {
		return false
	}
	local, isLocal := owner.Scope.Lookup(e.Text).(*schema.Variable)
	if !isLocal || seen[local] {
		return true
	}
	seen[local] = true
	for s := range express.Statements(owner.Syntax.Body()) {
		assigns := s.Kind == express.AssignStmt && s.Target.Root().Text == local.Key
		if s.Kind == express.CallStmt || s.Kind == express.AliasStmt ||
			assigns && (s.Target.Op != express.Name || !slices.Contains(owner.Syntax.Body(), s) || !shrinks(s.Value)) {
			return false
		}
	}
	return shrinks(local.Syntax.Value)
}

// Vacuous reports whether a clause holds because the population has nothing for it to forbid,
// so that it need not be compiled.
func Vacuous(pop *population.Population, rule *schema.Rule) bool {
	e := forbiddenQuery(rule.Expr())
	if e == nil {
		return false
	}
	entity := extentNamed(rule.Scope, e.Args[0])
	return entity != nil && pop.ExtentSize(entity) == 0
}

// extentNamed returns the entity whose instances e stands for, or nil.
func extentNamed(scope *schema.Scope, e *express.Expr) *schema.Entity {
	if t, isType := scope.Lookup(e.Text).(*schema.Type); isType && e.Op == express.Name {
		return t.Entity
	}
	return nil
}

// MaxParts bounds Parts.
const MaxParts = 16

// Parts is how many independent pieces the clause's work falls into. It depends on the
// population alone, so results do not depend on the number of cores.
func (g *GlobalClause) Parts(pop *population.Population) int {
	const elementsPerPart = 8192
	if g.extent == nil {
		return 1
	}
	return min(1+pop.ExtentSize(g.extent)/elementsPerPart, MaxParts)
}

// CheckGlobal evaluates one part of a clause.
func (m *Machine) CheckGlobal(g *GlobalClause, part int) []Outcome {
	var failed bool
	source, faulty, undecided := m.guarded(func() Value {
		m.frame = m.push(g.frameSize)
		g.prepare(m)
		if g.offenders != nil {
			return g.offenders.open(m)
		}
		failed = g.test(m) == False
		return Value{}
	})
	switch {
	case undecided != nil:
		return []Outcome{{Instance: diag.NoInstance, Undecided: undecided}}
	case failed && !faulty:
		return []Outcome{{Instance: diag.NoInstance, Why: func() Cause { return m.whyGlobal(g) }}}
	}
	var outcomes []Outcome
	if faulty && part == 0 {
		outcomes = append(outcomes, Outcome{Instance: diag.NoInstance, Blocked: m.taint})
	}
	if !source.IsAggregate() || faulty && g.faultsMayAdd {
		return outcomes
	}
	parts := g.Parts(m.pop)
	budget, frame := FailureBudget, m.frame
	for at, end := source.Len()*part/parts, source.Len()*(part+1)/parts; at < end; at++ {
		outcome, found := m.nextOffender(g, frame, source, &at, end)
		if !found && outcome.Undecided == nil {
			break
		}
		outcomes = append(outcomes, outcome)
		if outcome.Undecided == nil {
			continue
		}
		budget -= outcome.Undecided.Weight
		if budget <= 0 && at+1 < end {
			outcomes[len(outcomes)-1].Skipped = end - at - 1
			break
		}
	}
	return outcomes
}

// nextOffender advances *at to the next element that the clause forbids or cannot decide.
func (m *Machine) nextOffender(g *GlobalClause, frame []Value, source Value, at *int, end int) (outcome Outcome, found bool) {
	defer catch(&outcome.Undecided)
	for m.frame = frame; *at < end; *at++ {
		m.begin(len(frame))
		if !g.offenders.projected {
			m.readAhead(source, *at)
		}
		outcome.Instance = diag.NoInstance
		element := m.at(source, *at)
		if element.Kind() == Instance {
			outcome.Instance = element.ID()
		}
		selected := g.offenders.selects(m, element)
		if m.taint != 0 {
			outcome.Blocked = m.taint
			return outcome, true
		}
		if selected {
			locals, subject := slices.Clone(frame[:len(g.owner.Locals)]), outcome.Instance
			outcome.Why = func() Cause { return m.whyForbidden(g, locals, element, subject) }
			return outcome, true
		}
	}
	return outcome, false
}
