package eval

import (
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// phrase names the value of an expression by where it is in the data.
type phrase struct {
	text string
	// holder is the instance that has the value, if any does.
	holder Value
}

func (p phrase) holders() []population.ID {
	if p.holder.Kind() != Instance {
		return nil
	}
	return []population.ID{p.holder.ID()}
}

var wholeReals = strings.NewReplacer(".0,", ",", ".0)", ")")

// shown is describe for a fact, in which an instance has its entity before its name.
func (t *tracer) shown(v Value) string {
	switch v.Kind() {
	case Indeterminate:
		return "not set"
	case Object:
		if len(v.object().slots) > 0 {
			return "(" + wholeReals.Replace(t.describeElements(builtValue(list, &buffer{items: v.object().slots}), 8, false)+")")
		}
	case Instance:
		name := source.Clip(t.pop.Name(v.ID()), maxShownText)
		if v.ID() == t.subject {
			return name
		}
		if shape := t.Shape(v); shape != nil {
			label := shape.Leaves[len(shape.Leaves)-1].Name + " " + name
			t.labels = append(t.labels, label, name)
			return label
		}
	}
	return t.describe(v, false)
}

func (t *tracer) phrase(at snapshot, e *express.Expr) phrase {
	if holder, field := t.attributeAt(at, e); holder.Kind() == Instance || field != nil {
		name := at.c.scope.Place(e.NameSpan()).Text()
		switch {
		case holder.Kind() == Instance && holder.ID() == t.subject:
			return phrase{name, holder}
		case holder.Kind() == Instance:
			return phrase{name + " of " + t.shown(holder), holder}
		case e.Op == express.Attr:
			whole := t.phrase(at, e.Args[0])
			return phrase{name + " of " + whole.text, whole.holder}
		}
	}
	v := t.value(at, e)
	variable, _ := at.c.scope.Lookup(e.Text).(*schema.Variable)
	switch o := at.originOfVariable(e); {
	case v.Kind() == Instance:
		return phrase{t.shown(v), v}
	case e.Op == express.Name && variable != nil && variable.From != nil:
		at.c.scope = variable.FromScope
		return t.phrase(at, variable.From).named("an element of ")
	case e.Op == express.Self:
		return phrase{text: "the value"}
	case e.Op == express.Group, e.IsCall("nvl", 2):
		return t.phrase(at, e.Args[0])
	case e.Op == express.Attr && !at.isConstant(e), e.Op == express.Index:
		whole := t.phrase(at, e.Args[0])
		if e.Op == express.Attr {
			return whole.named(e.Text + " of ")
		}
		return whole.named("element " + t.shown(t.value(at, e.Args[1])) + " of ")
	case e.IsCall("sizeof", 1), e.IsCall("hiindex", 1):
		return t.phrase(at, e.Args[0]).named("the size of ")
	case e.IsCall("length", 1):
		return t.phrase(at, e.Args[0]).named("the length of ")
	case e.IsCall("typeof", 1):
		return t.phrase(at, e.Args[0]).named("the type of ")
	case e.IsCall("usedin", 2):
		return t.phrase(at, e.Args[0]).named("the users of ")
	case e.Op == express.Call:
		return t.callPhrase(at, e)
	case o != nil && !at.isConstant(o.value) && binaryOperator(o.value.Op) == nil && o.value.Op != express.Aggregate && o.value.Op != express.Query:
		return t.phrase(o.at, o.value)
	}
	return phrase{text: at.text(e)}
}

func (p phrase) named(prefix string) phrase { return phrase{prefix + p.text, p.holder} }

func (t *tracer) callPhrase(at snapshot, e *express.Expr) phrase {
	var (
		holder Value
		args   []string
	)
	for _, arg := range e.Args {
		v, p := t.value(at, arg), t.phrase(at, arg)
		if v.Kind() == Instance {
			p = phrase{t.describe(v, false), v}
		} else if arg.Op == express.Combine {
			p.text = t.shown(v)
		}
		if !holder.exists() {
			holder = p.holder
		}
		args = append(args, p.text)
	}
	return phrase{at.c.scope.Place(e.NameSpan()).Text() + "(" + source.Clip(strings.Join(args, ", "), maxShownText) + ")", holder}
}

// qualifiers matches a schema's name at the start of a string, and a group qualifier.
var qualifiers = memo.Regexp(`(')[A-Z][A-Z0-9_]*\.(?:' ?\+ ?')?|(?i:SELF)(?:\\\w+)?\.|\\\w+`)

// text is the last resort: the expression as the schema has it, without qualifiers.
func (at snapshot) text(e *express.Expr) string {
	return source.Clip(qualifiers().ReplaceAllString(express.OneLine(at.c.scope.Place(e.Span)), "$1"), maxShownText)
}
