package eval

import (
	"fmt"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// Each fact has the form "what was found, but what was wanted", without EXPRESS where that can be helped.

var (
	valueRequirements = map[express.Op]string{
		express.Less: "be less than", express.LessEqual: "be at most", express.Greater: "be greater than", express.GreaterEqual: "be at least",
		express.Equal: "be", express.NotEqual: "not be", express.Same: "be", express.NotSame: "not be",
	}
	countRequirements = map[express.Op]string{
		express.Less: "fewer than", express.LessEqual: "at most", express.Greater: "more than", express.GreaterEqual: "at least",
		express.Equal: "exactly", express.NotEqual: "other than", express.Same: "exactly", express.NotSame: "other than",
	}
)

func mustBe(wanted Logical) string {
	if wanted == True {
		return "must be"
	}
	return "must not be"
}

// stating joins what was found with what was wanted. An instance that stands for itself is named once.
func (t *tracer) stating(subject phrase, v Value, wanted string) string {
	if subject.text == t.shown(v) {
		return subject.text + " " + wanted
	}
	return fmt.Sprintf("%s is %s, but %s", subject.text, t.shown(v), wanted)
}

func (t *tracer) comparisonFact(at snapshot, e, left, right *express.Expr, d requirement) Cause {
	subject, other, v := t.phrase(at, left), t.phrase(at, right), t.value(at, left)
	wanted, differs := "must "+valueRequirements[d.op], d.op == express.NotEqual || d.op == express.NotSame
	if left.IsCall("typeof", 1) && right.IsCall("typeof", 1) {
		return found(at, e, fmt.Sprintf("%s %s %s", subject.text, wanted, other.text), subject.holders()...)
	}
	if v.Kind() == Instance && d.limit.Kind() == Object {
		v = objectValue(t.toObject(v)) // it is compared by its values
	}
	switch {
	case d.isConstant || other.text == t.shown(d.limit) || d.limit.Kind() == Object && right.Op != express.Attr:
		wanted += " " + t.shown(d.limit)
	case differs:
		wanted = "must differ from " + other.text
	default:
		wanted += fmt.Sprintf(" %s, which is %s", t.shown(d.limit), other.text)
	}
	if differs && d.isConstant && v.exists() {
		return found(at, e, subject.text+" "+wanted, subject.holders()...).asExemption(!v.isNumber(), subject.text+" is "+t.shown(v))
	}
	return found(at, e, t.stating(subject, v, wanted)+t.operandValues(at, left), append(other.holders(), subject.holders()...)...)
}

// operandValues shows the attributes that a sum or the like was computed from.
func (t *tracer) operandValues(at snapshot, e *express.Expr) string {
	const most = 3
	var shown []string
	var gather func(*express.Expr)
	gather = func(e *express.Expr) {
		switch {
		case len(shown) == most || at.isConstant(e):
		case e.Op == express.Name || e.Op == express.Attr || e.Op == express.Index:
			shown = append(shown, t.phrase(at, e).text+" is "+t.shown(t.value(at, e)))
		case binaryOperator(e.Op) != nil || e.Op == express.Negate || e.Op == express.Call && schema.IsBuiltin(e.Text):
			for _, arg := range e.Args {
				gather(arg)
			}
		}
	}
	if binaryOperator(e.Op) != nil {
		gather(e)
	}
	if len(shown) == 0 {
		return ""
	}
	return " (" + strings.Join(slices.Compact(shown), ", ") + ")"
}

func (t *tracer) presenceFact(at snapshot, e *express.Expr, wanted Logical) Cause {
	operand := e.Args[0]
	if operand.Op == express.Group {
		return t.typeFact(at, e, operand.Args[0], []Value{textValue(String, "."+operand.Text)}, wanted)
	}
	subject := t.phrase(at, operand)
	if wanted == True {
		return found(at, e, subject.text+" has no value, but needs one", subject.holders()...)
	}
	return found(at, e, t.stating(subject, t.value(at, operand), "must be left unset"), subject.holders()...).asExemption(true, "")
}

func (t *tracer) membershipFact(at snapshot, e *express.Expr, wanted Logical) Cause {
	subject, set := t.phrase(at, e.Args[0]), t.value(at, e.Args[1])
	requirement := mustBe(wanted) + " among " + t.phrase(at, e.Args[1]).text
	switch {
	case e.Op == express.Like:
		requirement = strings.TrimSuffix(mustBe(wanted), "be") + "match the pattern " + t.shown(set)
	case e.Args[1].Op == express.Aggregate || at.isConstant(e.Args[1]):
		requirement = mustBe(wanted) + " " + t.choices(t.elements(set), t.shown)
	}
	v := t.value(at, e.Args[0])
	return found(at, e, t.stating(subject, v, requirement), subject.holders()...).asExemption(wanted == False, subject.text+" is "+t.shown(v))
}

func (t *tracer) elements(v Value) []Value {
	if !v.IsAggregate() {
		return nil
	}
	return t.copyOf(v, 0).items
}

// choices lists as many values as fit a message.
func (t *tracer) choices(values []Value, spell func(Value) string) string {
	const room = 44
	var words []string
	for length := 0; len(words) < len(values); {
		word := spell(values[len(words)])
		length += len(word)
		if length > room && len(words) > 0 && len(values)-len(words) > 1 {
			return fmt.Sprintf("%s or one of %d more", strings.Join(words, ", "), len(values)-len(words))
		}
		words = append(words, word)
	}
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " or " + words[last]
	}
	return strings.Join(words, "")
}

func (t *tracer) typeName(name Value) string {
	if name.Kind() != String {
		return t.shown(name)
	}
	if named, _ := t.program.model.ResolveTypeName(name.Text()); named != nil {
		return named.String()
	}
	return strings.ToLower(name.Text()[strings.LastIndexByte(name.Text(), '.')+1:])
}

func (t *tracer) typeFact(at snapshot, e, operand *express.Expr, names []Value, wanted Logical) Cause {
	subject, v := t.phrase(at, operand), t.value(at, operand)
	fact := t.stating(subject, v, mustBe(wanted)+" of type "+t.choices(names, t.typeName))
	if own := t.program.model.Types[v.Type()]; !v.isEntity() && own.Name != "" && wanted == True {
		fact = fmt.Sprintf("%s is of type %s, but must be %s", subject.text, own.Name, t.choices(names, t.typeName))
	}
	cause := found(at, e, fact, subject.holders()...)
	cause.isTypeTest = true
	return cause.asExemption(wanted == False, subject.text+" is of type "+t.choices(names, t.typeName))
}

func (t *tracer) typeCountFact(at snapshot, e, names, operand *express.Expr, matching Value, d requirement) Cause {
	switch {
	case matching.Len() == 0:
		return t.typeFact(at, e, operand, t.elements(t.value(at, names)), True)
	case d.wantsNone() || d.op == express.NotEqual:
		return t.typeFact(at, e, operand, t.elements(matching), False)
	}
	subject, types := t.phrase(at, operand), strings.Replace(t.choices(t.elements(matching), t.typeName), " or ", " and ", 1)
	return found(at, e, fmt.Sprintf("%s is of type %s, but must be %s of the listed types", subject.text, types, d.count()), subject.holders()...)
}

// count spells a requirement on a count.
func (d requirement) count() string {
	switch limit := d.limit.Int(); {
	case d.wantsNone() && d.op != express.Greater:
		return "none"
	case d.op == express.Greater || d.op == express.NotEqual && limit == 0:
		return fmt.Sprint("at least ", limit+1)
	}
	return fmt.Sprint(countRequirements[d.op], " ", d.limit.Int())
}

func (t *tracer) countFact(at snapshot, e *express.Expr, v Value, d requirement) Cause {
	source, which := e, ""
	for ; source.Op == express.Query; source = source.Args[0] {
		which = t.qualification(at, source) + which
	}
	subject := t.phrase(at, source)
	trail := subject.holders()
	if d.wantsFewer(int64(v.Len())) && t.at(v, v.Len()-1).Kind() == Instance {
		which += " (" + t.describeElements(v, 3, false) + ")"
		trail = append(trail, t.at(v, v.Len()-1).ID())
	}
	var fact string
	switch extent, isType := at.c.scope.Lookup(source.Text).(*schema.Type); {
	case source.Op == express.Name && isType:
		fact = fmt.Sprintf("the data has %s of %s%s, but must have", some(v.Len(), "instance"), extent.Name, which)
	case source.IsCall("usedin", 2):
		used := t.phrase(at, source.Args[0])
		trail = append(used.holders(), trail...)
		fact = fmt.Sprintf("%s is used by %s%s, but needs", used.text, t.users(v.Len(), t.value(at, source.Args[1])), which)
	default:
		fact = fmt.Sprintf("%s has %s%s, but must have", subject.text, some(v.Len(), "element"), which)
	}
	return found(at, e, fact+" "+d.count(), trail...)
}

func some(count int, noun string) string {
	if count == 0 {
		return "no " + noun
	}
	return diag.Count(count, noun)
}

func (t *tracer) users(count int, role Value) string {
	if role.Kind() == String {
		if entity := t.roleNamed(role.Text()).Entity; entity != nil {
			return fmt.Sprintf("%s of %s", some(count, "instance"), entity.Name)
		}
	}
	return some(count, "instance")
}

// qualification says which elements a QUERY selects.
func (t *tracer) qualification(at snapshot, query *express.Expr) string {
	test := query.Args[1]
	if test.Op == express.In && test.Args[1].IsCall("typeof", 1) && test.Args[1].Args[0].Op == express.Name {
		if name, isConstant := at.c.scope.ConstantString(test.Args[0]); isConstant {
			return " of type " + t.typeName(textValue(String, name))
		}
	}
	return " where " + at.text(test)
}
