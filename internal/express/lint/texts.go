package lint

import (
	"slices"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

// text is one value that a string, or an element of an aggregate of strings, may have.
// With a parameter, it is before + the parameter's value + after; without, it is before.
type text struct {
	before    string
	parameter *schema.Variable
	after     string
	at        source.Place
}

// texts returns values that e, or its elements, are known to take. There may be others.
func (f *flow) texts(e scoped) []text {
	// A text counts as several steps, since it also takes memory.
	const textCost = 8
	if !f.spend(1) {
		return nil
	}
	if found := f.evaluate(e); f.spend(textCost * len(found)) {
		return found
	}
	return nil
}

func (f *flow) evaluate(e scoped) (found []text) {
	switch e.Op {
	case express.StringLit:
		return []text{{before: e.Text, at: e.scope.Place(e.Span)}}
	case express.Aggregate:
		for i := range e.Args {
			found = append(found, f.texts(e.arg(i))...)
		}
	case express.Repetition:
		return f.texts(e.arg(0))
	case express.Index:
		if isAggregate(e.arg(0)) {
			return f.texts(e.arg(0))
		}
	case express.Add:
		return f.sum(e)
	case express.Name:
		return f.named(e)
	}
	return found
}

func (f *flow) sum(e scoped) (found []text) {
	left, right := f.texts(e.arg(0)), f.texts(e.arg(1))
	if isAggregate(e.arg(0)) || isAggregate(e.arg(1)) {
		return append(left, right...)
	}
	// Where both sides vary, not every pairing need occur.
	if len(left) > 1 && len(right) > 1 || !f.spend(len(left)*len(right)) {
		return nil
	}
	for _, l := range left {
		for _, r := range right {
			at := e.scope.Place(e.Span)
			if len(left) > 1 {
				at = l.at
			} else if len(right) > 1 {
				at = r.at
			}
			if whole, ok := concatenate(at, l, r); ok {
				found = append(found, whole)
			}
		}
	}
	return found
}

// concatenate fails if more than one part holds a parameter, or the result is too long for a name.
func concatenate(at source.Place, parts ...text) (whole text, ok bool) {
	whole.at = at
	for _, part := range parts {
		switch {
		case len(whole.before)+len(whole.after)+len(part.before)+len(part.after) > maxNameLength:
			return text{}, false
		case whole.parameter == nil:
			whole.before, whole.parameter, whole.after = whole.before+part.before, part.parameter, part.after
		case part.parameter == nil:
			whole.after += part.before
		default:
			return text{}, false
		}
	}
	return whole, true
}

func (f *flow) named(e scoped) (found []text) {
	symbol := e.symbol()
	if len(f.following) == maxHops || slices.Contains(f.following, symbol) {
		return nil
	}
	f.following = append(f.following, symbol)
	defer func() { f.following = f.following[:len(f.following)-1] }()
	switch symbol := symbol.(type) {
	case *schema.Constant:
		found = f.texts(scoped{symbol.Scope, symbol.Value})
		for i := 0; i < len(found) && symbol.Scope.Schema != e.scope.Schema; i++ {
			found[i].at = e.scope.Place(e.Span)
		}
	case *schema.Variable:
		found = f.held(symbol, e.scope.Place(e.Span))
	}
	return found
}

func (f *flow) held(v *schema.Variable, use source.Place) (found []text) {
	if v.From != nil {
		return f.texts(scoped{v.FromScope, v.From})
	}
	values := f.assignments(v)
	if v.Owner != nil && v.Index < len(v.Owner.Parameters) {
		if len(values) > 0 {
			return nil
		}
		return []text{{parameter: v, at: use}}
	}
	for _, value := range values {
		// A string that is built up from its own earlier value is not whole at each step.
		if v.Type.Base.Element == nil && f.mentions(value, v) {
			return nil
		}
		found = append(found, f.texts(value)...)
	}
	// Variables start as '' until they are given a name.
	return slices.DeleteFunc(found, func(t text) bool { return t.before == "" && t.parameter == nil })
}

func (f *flow) mentions(e scoped, v *schema.Variable) bool {
	for inner := range e.All() {
		if inner.Op == express.Name && inner.Text == v.Key || !f.spend(1) {
			return true
		}
	}
	return false
}
