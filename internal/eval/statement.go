package eval

import (
	"cmp"
	"math"

	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// flow tells where control goes after a statement.
type flow uint8

const (
	next flow = iota
	skipped
	escaped
	returned // with Machine.result
)

type stmt func(*Machine) flow

// step is a statement with its place in the schema.
type step struct {
	position *Position
	run      stmt
}

func sequence(steps []step) stmt {
	if len(steps) == 1 {
		position, run := steps[0].position, steps[0].run
		return func(m *Machine) flow {
			m.position = position
			return run(m)
		}
	}
	return func(m *Machine) flow {
		for i := range steps {
			m.position = steps[i].position
			if f := steps[i].run(m); f != next {
				return f
			}
		}
		return next
	}
}

func storeIn(slot int, value expr) stmt {
	return func(m *Machine) flow {
		v := value(m)
		m.frame[slot] = v
		return next
	}
}

func (c compiler) statements(body []*express.Stmt) []step {
	c.nesting++
	c.height = max(c.height, 3*c.nesting) // a level of statements is about three closures deep
	return lists.Map(body, func(s *express.Stmt) step { return step{c.positionOf(s.Span), c.observed(s, c.statement(s))} })
}

func (c compiler) block(body ...*express.Stmt) stmt { return sequence(c.statements(body)) }

func (c compiler) statement(s *express.Stmt) stmt {
	switch s.Kind {
	case express.AssignStmt:
		return c.assignment(s)
	case express.IfStmt:
		condition, then, otherwise := c.condition("a condition", s.Value, True), c.block(s.Body...), c.block(s.Else...)
		hasElse := s.Else != nil
		return func(m *Machine) flow {
			if condition(m) == True {
				return then(m)
			}
			if !hasElse {
				return next
			}
			return otherwise(m)
		}
	case express.ReturnStmt:
		value := constantExpr(Value{})
		if s.Value != nil {
			value = c.coerced(s.Value, cmp.Or(c.algorithm.Result, c.scope.TypeOf(s.Value)), asVariable)
		}
		return func(m *Machine) flow {
			m.result = value(m)
			return returned
		}
	case express.RepeatStmt:
		return c.repeat(s)
	case express.CaseStmt:
		return c.caseStatement(s)
	case express.CallStmt:
		return c.procedureCall(s.Value)
	case express.AliasStmt:
		outer, pins := c.scope, c.pin(s.Value)
		var variable *schema.Variable
		c.scope, variable = outer.InStatement(s)
		c.aliases[variable] = alias{target: s.Value, scope: outer}
		return sequence(append(pins, c.statements(s.Body)...))
	case express.EscapeStmt:
		return func(*Machine) flow { return escaped }
	case express.SkipStmt:
		return func(*Machine) flow { return skipped }
	}
	return c.block(s.Body...)
}

func (c compiler) caseStatement(s *express.Stmt) stmt {
	selector, otherwise := c.expr(s.Value), c.block(s.Else...)
	labels, actions := make([][]expr, len(s.Cases)), make([]stmt, len(s.Cases))
	for i, action := range s.Cases {
		labels[i], actions[i] = lists.Map(action.Labels, c.expr), c.block(action.Action)
	}
	return func(m *Machine) flow {
		selected := selector(m)
		for i, alternatives := range labels {
			for _, label := range alternatives {
				if m.equal(selected, label(m)) == True {
					return actions[i](m)
				}
			}
		}
		return otherwise(m)
	}
}

// loopBody is one round of a REPEAT with its WHILE and UNTIL. It ends the loop with escaped or returned.
func (c compiler) loopBody(s *express.Stmt) stmt {
	body := c.block(s.Body...)
	if s.Loop.While == nil && s.Loop.Until == nil {
		return body
	}
	var while, until cond
	if s.Loop.While != nil {
		while = c.condition("a condition", s.Loop.While, True)
	}
	if s.Loop.Until != nil {
		until = c.condition("a condition", s.Loop.Until, True)
	}
	return func(m *Machine) flow {
		if while != nil && while(m) != True {
			return escaped
		}
		f := body(m)
		if f < escaped && until != nil && until(m) == True {
			return escaped
		}
		return f
	}
}

func afterLoop(f flow) flow {
	if f == returned {
		return returned
	}
	return next
}

func (c compiler) repeat(s *express.Stmt) stmt {
	if s.Loop.From == nil {
		round := c.loopBody(s)
		return func(m *Machine) flow {
			f := next
			for ; f < escaped; f = round(m) {
				m.spend(1)
			}
			return afterLoop(f)
		}
	}
	from, to, by := c.expr(s.Loop.From), c.expr(s.Loop.To), constantExpr(integerValue(1))
	if s.Loop.By != nil {
		by = c.expr(s.Loop.By)
	}
	inner, slot := c.with(c.scope.InStatement(s))
	round := inner.untilFixpoint(s, inner.loopBody(s))
	return c.joinedLoop(s, inner, slot, round, func(m *Machine) flow {
		current, last, step := from(m), to(m), by(m)
		if !current.isNumber() || !last.isNumber() || !step.isNumber() {
			return next // an indeterminate control skips the loop (ISO 10303-11, 13.9.1)
		}
		if step.Float() == 0 {
			m.giveUp(0, "a REPEAT has an increment of zero")
		}
		f, rising := next, step.Float() > 0
		if step == integerValue(1) && current.Kind() == Integer && last.Kind() == Integer && last.Int() < math.MaxInt32 {
			for i := current.Int(); i <= last.Int() && f < escaped; i++ {
				m.spend(1)
				m.frame[slot] = current
				f, current = round(m), integerValue(i+1)
			}
			return afterLoop(f)
		}
		for f < escaped && (current.Float() == last.Float() || current.Float() < last.Float() == rising) {
			m.spend(1)
			m.frame[slot] = current
			f, current = round(m), m.add(current, step)
		}
		return afterLoop(f)
	})
}
