package eval

import (
	"github.com/steplint/steplint/internal/eval/plan"
	"github.com/steplint/steplint/internal/express"
)

// Rules say "all" and "some" by counting, so most causes are found by asking why a count is wrong.

// maxNearMisses bounds the elements among which the one that came nearest is looked for.
const maxNearMisses = 8

// wantsFewer reports whether a count that fails the requirement is too high.
func (d requirement) wantsFewer(count int64) bool {
	return count > d.limit.Int() || count == d.limit.Int() && count > 0 && d.op != express.Greater
}

func (d requirement) wantsNone() bool {
	return d.limit.Int() == 0 && d.op != express.NotEqual || d.limit.Int() == 1 && d.op == express.Less
}

// whyNumber explains an integer that is a count, and reports whether it is one.
func (t *tracer) whyNumber(at snapshot, e *express.Expr, d requirement) (Cause, bool) {
	if e.IsCall("sizeof", 1) || e.IsCall("hiindex", 1) {
		if v := t.value(at, e.Args[0]); v.IsAggregate() && v.form() != array {
			return t.whyCount(at, e.Args[0], v, d), true
		}
		return Cause{}, false
	}
	v := t.value(at, e)
	if v.Kind() == Integer && e.Op == express.Add && !d.wantsFewer(v.Int()) {
		return t.whySum(at, e)
	}
	if v.Kind() != Integer || e.Op != express.Name && e.Op != express.Call {
		return Cause{}, false
	}
	if _, field := t.attributeAt(at, e); field != nil {
		return Cause{}, false
	}
	o := t.follow(at, e)
	t.levels++
	defer func() { t.levels-- }()
	switch {
	case o == nil || o.value == nil || t.levels > maxLevels:
		return Cause{}, false
	case o.guard != nil && o.value.Op == express.Add && o.value.Mentions(e.Text) && d.wantsNone():
		return t.whyBranched(o.guard).through(Value{}), true // a counter of faults
	}
	return t.whyNumber(o.at, o.value, d)
}

// whySum explains a sum of two counts that is too low: either could be higher.
func (t *tracer) whySum(at snapshot, e *express.Expr) (Cause, bool) {
	higher := func(term *express.Expr) (Cause, bool) {
		return t.whyNumber(at, term, requirement{express.Greater, t.value(at, term), true})
	}
	first, isCount := higher(e.Args[0])
	second, isCountToo := higher(e.Args[1])
	if !isCount || !isCountToo {
		return Cause{}, false
	}
	return first.or(second), true
}

// whyCount explains why the aggregate v, the value of e, has the wrong size.
func (t *tracer) whyCount(at snapshot, e *express.Expr, v Value, d requirement) Cause {
	t.levels++
	defer func() { t.levels-- }()
	fewer := d.wantsFewer(int64(v.Len()))
	if names, operand := plan.TypeProduct(e); operand != nil && t.value(at, names).IsAggregate() {
		return t.typeCountFact(at, e, names, operand, v, d)
	}
	switch {
	case t.levels > maxLevels:
	case e.Op == express.Query && fewer && d.wantsNone():
		element := t.at(v, 0)
		return t.why(t.bound(at, e, element), e.Args[1], False).through(element)
	case e.Op == express.Query && !fewer:
		return t.whyTooFew(at, e, v, d)
	case e.Op == express.Query:
	case at.originOfVariable(e) != nil || fewer && d.wantsNone():
		o := t.follow(at, e)
		switch {
		case o == nil || o.value == nil:
		case o.value.Op == express.Add && o.guard != nil && fewer && d.wantsNone():
			return t.whyBranched(o.guard).through(Value{}) // a collection of faults
		case o.value.Op != express.Add && o.value.Op != express.Aggregate:
			if source := t.value(o.at, o.value); source.IsAggregate() && source.Len() == v.Len() {
				return t.whyCount(o.at, o.value, source, d)
			}
		}
	}
	return t.countFact(at, e, v, d)
}

// whyTooFew looks for the element that a QUERY came nearest to selecting.
func (t *tracer) whyTooFew(at snapshot, query *express.Expr, selected Value, d requirement) Cause {
	source := t.value(at, query.Args[0])
	if source.Len() == selected.Len() {
		return t.whyCount(at, query.Args[0], source, d)
	}
	// Where all must be selected, any that is not is at fault. Otherwise one of another type was never meant.
	wantsAll := d.limit.Int() == int64(source.Len()) && d.op != express.Greater && !d.isConstant
	var nearest Cause
	for i := 0; i < source.Len() && (source.Len() <= maxNearMisses || wantsAll && nearest.Facts == nil); i++ {
		element := t.at(source, i)
		trying := t.bound(at, query, element)
		if t.value(trying, query.Args[1]).Logical() == True {
			continue
		}
		if cause := t.why(trying, query.Args[1], True).through(element); cause.depth > nearest.depth && (wantsAll || !cause.isTypeTest) {
			nearest = cause
		}
	}
	if nearest.Facts == nil {
		return t.countFact(at, query, selected, d)
	}
	return nearest
}
