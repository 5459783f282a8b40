package plan

import (
	"fmt"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// term is a set of instances, built from a function's parameters. A truth value is a set too: TRUE
// has one element and FALSE none, so that OR is a union and "there is" a loop. The constructors
// below bring the many ways to write one loop or guard to one form.
type term struct {
	op   termOp
	args []*term
	// id tells variables apart. The first ones are the parameters.
	id int
	// names holds the strings that tie the term to one schema, and attribute an inverse attribute.
	names     []string
	attribute *schema.Attribute
	// callee is the normal form of another function that calls itself.
	callee *term
	// number is set in an opaque term that stands for a literal, or for the size of args[0].
	number *express.Expr
}

type termOp uint8

const (
	// opaque is whatever has no such form. It spreads to all that is built from it.
	opaque termOp = iota
	// instance, collection and flag are variables.
	instance
	collection
	flag
	truth
	single   // args[0] alone
	unionOf  // of args; empty without any
	forEach  // the union of args[2], for each element args[1] of args[0]
	provided // args[0], if all the other args hold
	negation
	usersOf   // args[0], in the role of names[0], or in any
	inverseOf // the attribute of args[0]
	isOfType  // args[0] is of one of names
	shares    // args[0] and args[1] have a common element
	recursion // a call of callee, or of the function itself
)

var (
	unknown = &term{}
	yes     = &term{op: truth}
	nothing = &term{op: unionOf}
)

func build(op termOp, args ...*term) *term {
	if slices.ContainsFunc(args, (*term).isOpaque) {
		return unknown
	}
	return &term{op: op, args: args}
}

func (t *term) isOpaque() bool { return t.op == opaque }
func (t *term) isEmpty() bool  { return t.op == unionOf && len(t.args) == 0 }

// asSet takes an instance for the set of it alone.
func asSet(t *term) *term {
	if t.op == instance {
		return build(single, t)
	}
	return t
}

func union(parts ...*term) *term {
	var all []*term
	for _, part := range parts {
		for _, t := range asSet(part).parts() {
			same := slices.IndexFunc(all, func(u *term) bool { return t.op == isOfType && u.op == isOfType && t.args[0] == u.args[0] })
			switch {
			case t == yes:
				return yes
			case same >= 0:
				all[same] = &term{op: isOfType, args: t.args, names: slices.Concat(all[same].names, t.names)}
			case !slices.ContainsFunc(all, t.equals):
				all = append(all, t)
			}
		}
	}
	if len(all) == 1 {
		return all[0]
	}
	return build(unionOf, all...)
}

func (t *term) parts() []*term {
	if t.op == unionOf {
		return t.args
	}
	return []*term{t}
}

// guarded splits a term into the conditions under which it is not empty, and the rest.
func (t *term) guarded() (conditions []*term, body *term) {
	switch {
	case t.op == provided:
		return t.args[1:], t.args[0]
	case t.isTruth() && t != yes:
		return []*term{t}, yes
	}
	return nil, t
}

func (t *term) isTruth() bool {
	switch t.op {
	case unionOf, provided:
		return len(t.args) > 0 && t.args[0].isTruth()
	case forEach:
		return t.args[2].isTruth()
	case recursion:
		return t.id == 1
	}
	return t.op == truth || t.op == flag || t.op == negation || t.op == isOfType || t.op == shares
}

// when is t if the condition holds, and else empty.
func when(condition, t *term) *term {
	switch {
	case condition.isOpaque() || t.isOpaque():
		return unknown
	case condition.isEmpty() || t.isEmpty():
		return nothing
	}
	own, body := t.guarded()
	added, _ := condition.guarded()
	conditions := slices.Clone(own)
	for _, c := range added {
		if !t.implies(c) {
			conditions = append(conditions, c)
		}
	}
	switch {
	case len(conditions) == 0:
		return body
	case len(conditions) == 1 && body == yes:
		return conditions[0]
	}
	return build(provided, append([]*term{body}, conditions...)...)
}

// implies reports whether t is surely empty unless the condition holds. A guard such as
// IF SIZEOF(s) > 0 around a loop over s then says nothing.
func (t *term) implies(condition *term) bool {
	switch {
	case condition == yes || t.equals(condition):
		return true
	case condition.op == provided:
		return !slices.ContainsFunc(condition.args, func(c *term) bool { return !t.implies(c) })
	case t.op == provided:
		return slices.ContainsFunc(t.args, func(part *term) bool { return part.implies(condition) })
	case t.op == unionOf:
		return !slices.ContainsFunc(t.args, func(part *term) bool { return !part.implies(condition) })
	case t.op == forEach && condition.op == forEach:
		return t.args[0].equals(condition.args[0]) && t.args[2].implies(condition.args[2].with(condition.args[1], t.args[1]))
	case condition.op == forEach && condition.args[2] == yes:
		return t.equals(condition.args[0])
	}
	return false
}

func not(t *term) *term {
	switch {
	case t == yes:
		return nothing
	case t.isEmpty():
		return yes
	case t.op == negation:
		return t.args[0]
	}
	return build(negation, t)
}

// choice is a if the condition holds, and else b.
func choice(condition, a, b *term) *term {
	if a == b {
		return a
	}
	if a.op == instance || b.op == instance {
		return unknown
	}
	if a == yes {
		return union(condition, b)
	}
	if b == yes {
		return union(not(condition), a)
	}
	var common, onlyA []*term
	onlyB := slices.Clone(b.parts())
	for _, t := range a.parts() {
		if at := slices.IndexFunc(onlyB, t.equals); at >= 0 {
			common, onlyB = append(common, t), slices.Delete(onlyB, at, at+1)
		} else {
			onlyA = append(onlyA, t)
		}
	}
	return union(append(common, when(condition, union(onlyA...)), when(not(condition), union(onlyB...)))...)
}

// each is the union of body, for each element of a source.
func each(source, element, body *term) *term {
	switch {
	case source.isOpaque() || body.isOpaque() || source.op == instance || source.isTruth():
		return unknown
	case body.isEmpty():
		return nothing
	case body.op == single && body.args[0] == element:
		return source
	case source.op == single:
		return body.with(element, source.args[0])
	case source.op == forEach:
		return each(source.args[0], source.args[1], each(source.args[2], element, body))
	case source.op == provided:
		t := each(source.args[0], element, body)
		for _, condition := range source.args[1:] {
			t = when(condition, t)
		}
		return t
	case source.op == unionOf:
		return union(lists.Map(source.args, func(part *term) *term { return each(part, element, body) })...)
	case body.op == shares && body.args[0].equals(asSet(element)):
		return build(shares, source, body.args[1])
	}
	return build(forEach, source, element, body)
}

// with replaces a variable.
func (t *term) with(variable, value *term) *term {
	if t == variable {
		return value
	}
	if len(t.args) == 0 {
		return t
	}
	replaced := *t
	replaced.args = lists.Map(t.args, func(arg *term) *term { return arg.with(variable, value) })
	return &replaced
}

func (t *term) mentions(variable *term) bool {
	return t == variable || slices.ContainsFunc(t.args, func(arg *term) bool { return arg.mentions(variable) })
}

func (t *term) equals(other *term) bool {
	return t == other || t.op == other.op && !t.isOpaque() && t.canonical(nil, true).text == other.canonical(nil, true).text
}

// canonicalForm is a term as text, in which neither the names of variables nor the order of operands show.
type canonicalForm struct {
	text string
	// holes are the parts that tie the term to one schema, in the order of the text.
	holes []*term
}

func (t *term) canonical(bound []*term, withHoles bool) canonicalForm {
	if at := slices.Index(bound, t); at >= 0 {
		return canonicalForm{text: fmt.Sprint("b", at)}
	}
	s := canonicalForm{text: fmt.Sprint("(", t.op, ":", t.id)}
	if t.names != nil || t.attribute != nil {
		s.text, s.holes = s.text+"#", []*term{t}
		if withHoles {
			s.text += fmt.Sprintf("%q%p", t.names, t.attribute)
		}
	}
	if t.op == forEach {
		bound = append(slices.Clip(bound), t.args[1])
	}
	parts := lists.Map(t.args, func(arg *term) canonicalForm { return arg.canonical(bound, withHoles) })
	if t.op == unionOf || t.op == provided || t.op == shares {
		slices.SortStableFunc(parts, func(a, b canonicalForm) int { return strings.Compare(a.text, b.text) })
	}
	if t.callee != nil {
		parts = append(parts, t.callee.canonical(nil, withHoles))
	}
	for _, part := range parts {
		s.text, s.holes = s.text+" "+part.text, append(s.holes, part.holes...)
	}
	s.text += ")"
	return s
}
