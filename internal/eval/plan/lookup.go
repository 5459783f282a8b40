package plan

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// A query inside another, such as QUERY(y <* all | y.owner :=: x), is quadratic as written. Where
// the condition ties something of y to something from outside, an index finds the few y worth trying.

// Lookup narrows a source to a superset of the elements that satisfy a condition. One of its fields is set.
type Lookup struct {
	// Matches are equalities that must all hold. If there are several, none has Elements or Each.
	Matches []Match
	// All holds lookups of which the narrowest will do, and Any those whose results add up.
	All, Any []*Lookup
}

// Match says that one of the values of Key equals one of those of Probe.
type Match struct {
	// Key depends on the element alone, and Probe not on the element.
	Key, Probe Values
	// ByValue is set for =, under which different instances may be equal.
	ByValue bool
	// IsOfElement is set if Key is the element itself, and a value matches it only by being it.
	IsOfElement bool
	// ArgumentFlow, if set, is the call in Probe. Its values are what it compares a sentinel with, and those of Key are a candidate and its users.
	ArgumentFlow *ArgumentFlow
}

// Values is an expression that stands for one value or several.
type Values struct {
	// Each holds queries, outermost first. Expr is evaluated for each element that they select.
	Each []*express.Expr
	Expr *express.Expr
	// Elements is set if Expr is an aggregate, of which each element counts.
	Elements bool
	// Test, if set, is the walk of a function, which knows what can pass it with Expr. Those are the values.
	Test *Walk
}

func (v Values) isSingle() bool { return v.Each == nil && !v.Elements && v.Test == nil }

// subject is how a condition refers to the element: by a variable, or as source[variable] in a loop.
type subject struct {
	variable, source string
	// changing holds the variables that a loop assigns to.
	changing []string
	// bound holds the variables of queries over something of the element.
	bound []string
}

// determines reports whether the value of e depends on the element and constants alone.
func (s subject) determines(scope *schema.Scope, e *express.Expr) bool {
	switch {
	case s.source != "" && e.Op == express.Index && len(e.Args) == 2 && isName(e.Args[0], s.source) && isName(e.Args[1], s.variable):
		return true
	case e.Op == express.Self:
		return false
	case e.Op == express.Name:
		switch scope.Lookup(e.Text).(type) {
		case *schema.Variable, *schema.Attribute:
			return s.source == "" && e.Text == s.variable || slices.Contains(s.bound, e.Text)
		}
	case e.Op == express.Query:
		inner, _ := scope.InQuery(e)
		return s.determines(scope, e.Args[0]) && s.with(e.Text).determines(inner, e.Args[1])
	}
	// A function inside another may read that one's variables.
	if callee, isAlgorithm := scope.LookupCallee(e.Text).(*schema.Algorithm); isAlgorithm && callee.Outer != nil {
		return false
	}
	return !slices.ContainsFunc(e.Args, func(arg *express.Expr) bool { return !s.determines(scope, arg) })
}

// with adds the variable of a QUERY over something of the element.
func (s subject) with(variable string) subject {
	s.bound = append(slices.Clip(s.bound), variable)
	return s
}

func (s subject) isIn(e *express.Expr) bool {
	return e.Mentions(s.variable) || slices.ContainsFunc(s.bound, e.Mentions)
}

func (s subject) isKey(scope *schema.Scope, e *express.Expr) bool {
	return s.isIn(e) && s.determines(scope, e)
}

func (s subject) isProbe(e *express.Expr) bool {
	return !s.isIn(e) && !slices.ContainsFunc(s.changing, e.Mentions)
}

func isName(e *express.Expr, name string) bool { return e.Op == express.Name && e.Text == name }

// operands leaves an ill-typed part of a chain whole, since it has no value whatever its operands are.
func operands(scope *schema.Scope, e *express.Expr, op express.Op) []*express.Expr {
	if e.Op != op || scope.IllTyped(e) != "" {
		return []*express.Expr{e}
	}
	return append(operands(scope, e.Args[0], op), operands(scope, e.Args[1], op)...)
}

// lookup plans for the elements of which e is TRUE, or with holds false, FALSE. It may return nil.
func (p *planner) lookup(scope *schema.Scope, s subject, e *express.Expr, holds bool) *Lookup {
	switch {
	case scope.IllTyped(e) != "":
		return nil
	case e.Op == express.Not:
		return p.lookup(scope, s, e.Args[0], !holds)
	case e.Op == express.And || e.Op == express.Or:
		parts := lists.Map(operands(scope, e, e.Op), func(operand *express.Expr) *Lookup { return p.lookup(scope, s, operand, holds) })
		if holds == (e.Op == express.And) {
			return allOf(parts)
		}
		if slices.Contains(parts, nil) {
			return nil
		}
		return &Lookup{Any: parts}
	case e.Op == express.Call && holds:
		return p.lookupByCall(scope, s, e)
	case !e.Op.IsRelation():
		return nil
	}
	// A size that is compared with a literal may be as wanted only if there are elements.
	if aggregate, holdsAt := sizeTest(e); aggregate != nil && holdsAt(0) != holds {
		return p.lookupInside(scope, s, aggregate)
	}
	left, right := Values{Expr: e.Args[0]}, Values{Expr: e.Args[1], Elements: e.Op == express.In}
	switch {
	case holds && (e.Op == express.Same || e.Op == express.In), !holds && e.Op == express.NotSame:
		return s.match(scope, left, right, false)
	case holds && e.Op == express.Equal, !holds && e.Op == express.NotEqual:
		return s.match(scope, left, right, true)
	}
	return nil
}

func (s subject) match(scope *schema.Scope, a, b Values, byValue bool) *Lookup {
	if s.isKey(scope, b.Expr) {
		a, b = b, a
	}
	// Names of types equal many spellings, and a partial value equals others than its instance does.
	isSpecial := func(e *express.Expr) bool {
		return e.IsCall("typeof", 1) || e.IsCall("rolesof", 1) || byValue && e.HoldsGroup()
	}
	if !s.isKey(scope, a.Expr) || !s.isProbe(b.Expr) || isSpecial(a.Expr) || isSpecial(b.Expr) {
		return nil
	}
	return &Lookup{Matches: []Match{{Key: a, Probe: b, ByValue: byValue}}}
}

// allOf makes one index of the plain equalities, since each alone may leave many elements.
func allOf(parts []*Lookup) *Lookup {
	var (
		all    []*Lookup
		joined Lookup
	)
	for _, part := range parts {
		switch {
		case part == nil:
		case part.Matches != nil && part.Matches[0].ArgumentFlow == nil && part.Matches[0].Key.isSingle() && part.Matches[0].Probe.isSingle():
			joined.Matches = append(joined.Matches, part.Matches...)
		default:
			all = append(all, part)
		}
	}
	if joined.Matches != nil {
		all = slices.Insert(all, 0, &joined)
	}
	switch len(all) {
	case 0:
		return nil
	case 1:
		return all[0]
	}
	return &Lookup{All: all}
}

// sizeTest returns the aggregate of a comparison of SIZEOF with a literal, and its result for a size.
func sizeTest(e *express.Expr) (aggregate *express.Expr, holdsAt func(size int) bool) {
	size, holdsAt := countTest(e)
	if size == nil || !isSize(size) {
		return nil, nil
	}
	return size.Args[0], holdsAt
}

func isSize(e *express.Expr) bool { return e.IsCall("sizeof", 1) || e.IsCall("hiindex", 1) }

// countTest returns what is compared with an integer literal, and the result for a value of it.
func countTest(e *express.Expr) (count *express.Expr, holdsAt func(count int) bool) {
	for side := 0; side < 2 && express.Equal <= e.Op && e.Op <= express.GreaterEqual; side++ {
		limit, err := strconv.Atoi(e.Args[1-side].Text)
		if e.Args[1-side].Op == express.IntegerLit && err == nil {
			return e.Args[side], func(count int) bool { return e.Op.HoldsFor(cmp.Compare(count, limit) * (1 - 2*side)) }
		}
	}
	return nil, nil
}

// lookupInside plans for the elements for which an aggregate is not empty.
func (p *planner) lookupInside(scope *schema.Scope, s subject, aggregate *express.Expr) *Lookup {
	if aggregate.Op == express.Multiply {
		return s.match(scope, Values{Expr: aggregate.Args[0], Elements: true}, Values{Expr: aggregate.Args[1], Elements: true}, false)
	}
	variable := aggregate.Text
	// A QUERY of an ARRAY keeps its size, and a variable that hides another would confuse the sides.
	if aggregate.Op != express.Query || scope.TypeOf(aggregate).Kind == express.ArrayType || scope.Lookup(variable) != nil {
		return nil
	}
	inner, _ := scope.InQuery(aggregate)
	source, condition := aggregate.Args[0], aggregate.Args[1]
	each := &express.Expr{Op: express.Query, Text: variable, Span: aggregate.Span, Height: aggregate.Height}
	filter := &express.Expr{Op: express.LogicalLit, Text: "true", Span: aggregate.Span}
	ofElement := s.isKey(scope, source)
	switch {
	case ofElement:
		s = s.with(variable)
	case !s.isProbe(source):
		return nil
	default:
		// The conditions that leave the element out say which values to look for.
		for _, conjunct := range condition.Operands(express.And) {
			if s.isProbe(conjunct) {
				filter = &express.Expr{Op: express.And, Span: conjunct.Span, Height: condition.Height, Args: []*express.Expr{filter, conjunct}}
			}
		}
	}
	each.Args = []*express.Expr{source, filter}
	p.Queries[each] = Query{Lookup: p.lookup(inner, subject{variable: variable}, filter, true)}
	return p.lookup(inner, s, condition, true).within(each, ofElement)
}

// within makes each key, or each probe, range over the elements of a query.
func (l *Lookup) within(each *express.Expr, keys bool) *Lookup {
	if l == nil {
		return nil
	}
	wrapped := &Lookup{}
	for _, match := range l.Matches {
		side := &match.Probe
		if keys {
			side = &match.Key
		}
		side.Each = slices.Insert(slices.Clone(side.Each), 0, each)
		wrapped.All = append(wrapped.All, &Lookup{Matches: []Match{match}})
	}
	for _, part := range l.All {
		wrapped.All = append(wrapped.All, part.within(each, keys))
	}
	for _, part := range l.Any {
		wrapped.Any = append(wrapped.Any, part.within(each, keys))
	}
	return wrapped
}

// lookupByCall plans a call that has something of the element as one argument.
func (p *planner) lookupByCall(scope *schema.Scope, s subject, call *express.Expr) *Lookup {
	if call.IsCall("value_in", 2) {
		return s.match(scope, Values{Expr: call.Args[0], Elements: true}, Values{Expr: call.Args[1]}, true)
	}
	callee, isAlgorithm := scope.LookupCallee(call.Text).(*schema.Algorithm)
	at := slices.IndexFunc(call.Args, func(arg *express.Expr) bool { return !s.isProbe(arg) })
	if !isAlgorithm || at < 0 || !s.isKey(scope, call.Args[at]) || len(call.Args) != len(callee.Parameters) ||
		slices.ContainsFunc(call.Args[at+1:], func(arg *express.Expr) bool { return !s.isProbe(arg) }) {
		return nil
	}
	callee, key := p.resolveCallee(callee), Values{Expr: call.Args[at]}
	if walk := p.walkOf(callee); walk != nil && walk.Kind == HeldIn && at == 1 {
		return &Lookup{Matches: []Match{{Key: key, Probe: Values{Expr: call.Args[0], Test: walk}, IsOfElement: s.source == "" && isName(key.Expr, s.variable)}}}
	}
	if flow := p.candidateFlow(call, callee, at); flow != nil {
		return &Lookup{Matches: []Match{{Key: key, Probe: Values{Expr: call}, ArgumentFlow: flow}}}
	}
	return nil
}
