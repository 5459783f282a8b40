package checks

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

var values = &Check{
	Rules: []diag.Rule{{
		ID: diag.Width, Severity: diag.Error, Summary: "A string or binary is longer than its type allows, or not of its FIXED width.",
		Help: "Width counts the characters of a string, after escapes are decoded, and the bits of a binary.",
	}, {
		ID: diag.AggregateSize, Severity: diag.Error, Summary: "An aggregate has too many or too few elements.",
		Help: "A LIST, SET or BAG must keep within its bounds. An ARRAY has exactly one element for each index.",
	}, {
		ID: diag.AggregateDuplicate, Severity: diag.Error, Summary: "A SET, or an aggregate OF UNIQUE, holds an element twice.",
		Help: "Instances are the same only if they are one instance; other values if they are equal and of one type.",
	}},
	Plan: planValues,
}

type slotCheck struct {
	slot      int
	attribute *schema.Attribute
	check     *valueCheck
	// further is set if the check before this one is of the same slot.
	further bool
}

func planValues(p *Pass, shape population.ShapeID) Step {
	var slots []slotCheck
	for _, field := range p.Pop.Shapes[shape].Fields {
		if field.Kind != express.Explicit {
			continue
		}
		own := len(slots)
		for _, a := range field.Declarations() {
			check := p.valueCheck(a.Type)
			if check != nil && !slices.ContainsFunc(slots[own:], func(s slotCheck) bool { return s.check == check }) {
				slots = append(slots, slotCheck{field.Slot, a, check, len(slots) > own})
			}
		}
	}
	if len(slots) == 0 {
		return Step{}
	}
	return ForEach(func(w *Worker, id population.ID) {
		cells, first := w.Pop.Cells[w.Pop.Instances[id].First:], 0
		for i := range slots {
			s, mark := &slots[i], len(w.findings)
			if !s.further {
				first = mark
			}
			w.checkValue(site{id, s.attribute}, &cells[s.slot], s.check)
			w.dropRepeats(first, mark)
		}
	})
}

// valueCheck is what a value of one type must satisfy beyond being of that type, which loading has checked.
type valueCheck struct {
	base                   *schema.Type
	rules                  []domainRule
	sized, distinct, width bool
	element                *valueCheck
	// members holds, for a select, the checks of its members that are not entities; nil means none is needed.
	members map[*schema.Type]*valueCheck
	// typed is set if a value may name a special case of the type, which then has checks of its own.
	typed bool
}

// site is the attribute of an instance that holds a value.
type site struct {
	instance  population.ID
	attribute *schema.Attribute
}

// valueCheck returns nil if every value of the type is valid. It must not be called once the workers run.
func (p *Pass) valueCheck(t *schema.Type) *valueCheck {
	if check, known := p.valueChecks[t]; known {
		return check
	}
	base := t.Base
	check := &valueCheck{base: base, width: base.Width.Expr != nil && p.Enabled(diag.Width)}
	p.valueChecks[t] = check // elements and members may lead back here
	for named := t; named != nil && named.Entity == nil; named = named.Underlying {
		check.rules = append(check.rules, p.domainRules(named.Rules, nil)...)
		for basedOn := named.BasedOn; basedOn != nil; basedOn = basedOn.BasedOn {
			check.rules = append(check.rules, p.domainRules(basedOn.Rules, nil)...)
		}
	}
	if base.Element != nil {
		check.sized = p.Enabled(diag.AggregateSize) && (base.High.Expr != nil || base.Low.Dynamic() || base.Low.Value > 0)
		check.distinct = p.Enabled(diag.AggregateDuplicate) && (base.Kind == express.SetType || base.Unique)
		check.element = p.valueCheck(base.Element)
	}
	for _, member := range base.Members {
		if memberCheck := p.valueCheck(member); memberCheck != nil {
			if check.members == nil {
				check.members = map[*schema.Type]*valueCheck{}
			}
			check.members[member] = memberCheck
		}
	}
	for _, special := range specialCases.Of(p)[t] {
		check.typed = p.valueCheck(special) != nil || check.typed
	}
	if len(check.rules) == 0 && !check.sized && !check.distinct && !check.width && !check.typed && check.element == nil && check.members == nil {
		p.valueChecks[t] = nil
	}
	return p.valueChecks[t]
}

// leadsTo reports whether checking a value may come to a rule.
func (c *valueCheck) leadsTo(rule *schema.Rule, seen map[*valueCheck]bool) bool {
	if c == nil || seen[c] {
		return false
	}
	seen[c] = true
	for _, member := range c.members {
		if member.leadsTo(rule, seen) {
			return true
		}
	}
	return c.element.leadsTo(rule, seen) || slices.ContainsFunc(c.rules, func(r domainRule) bool { return r.clause.Rule == rule })
}

// specialCases maps each type to the defined types that are declared as it.
var specialCases = &Fact[map[*schema.Type][]*schema.Type]{func(p *Pass) map[*schema.Type][]*schema.Type {
	special := map[*schema.Type][]*schema.Type{}
	for _, t := range p.Pop.Model.Types[:p.Pop.Model.NamedTypes] {
		if t.Underlying != nil && t.Underlying.Name != "" && !t.HoldsInstances() {
			special[t.Underlying] = append(special[t.Underlying], t)
		}
	}
	return special
}}

func (w *Worker) checkValue(at site, c *population.Cell, check *valueCheck) {
	kind := c.SoundKind()
	if kind <= population.Star || kind > population.External {
		if c.Faulty() {
			w.Block(w.Pop.CausesAt(*c), len(check.rules))
		}
		return
	}
	if kind == population.Typed && check.base.Kind != express.SelectType {
		w.checkNamedType(at, c)
		return
	}
	if len(check.rules) > 0 {
		w.checkTypeRules(at, c, check.rules)
	}
	switch {
	case check.base.Kind == express.SelectType:
		w.checkSelected(at, c, check, nil)
	case kind == population.Aggregate:
		w.checkAggregate(at, c, check)
	case check.width && (kind == population.String || kind == population.Binary):
		w.checkWidth(at, c.Pos, w.Pop.TextOf(*c), check.base)
	}
}

// checkNamedType checks the value inside TYPE(value) against TYPE.
func (w *Worker) checkNamedType(at site, c *population.Cell) {
	if check := w.valueChecks[w.Pop.Model.Types[c.Type()]]; check != nil {
		w.checkValue(at, w.Pop.Inner(*c), check)
	}
}

// checkSelected applies the rules of members and nested selects.
func (w *Worker) checkSelected(at site, c *population.Cell, check *valueCheck, path []*valueCheck) {
	if check.members == nil || c.Kind() == population.External {
		return
	}
	types := w.Pop.Model.TypesOf(w.Pop.Model.Types[c.Type()])
	if c.Kind() == population.Reference {
		types = w.Pop.ShapeOf(c.Target()).Types
	}
	w.anyMember(check, types, path, func(member *schema.Type, inner *valueCheck) {
		switch {
		case member.Base.Kind == express.SelectType && (c.Kind() != population.Typed || c.Type() != member.ID):
			w.checkTypeRules(at, c, inner.rules)
			w.checkSelected(at, c, inner, append(path, check))
		case c.Kind() == population.Typed:
			w.checkNamedType(at, c)
		default:
			w.checkValue(at, c, inner)
		}
	})
}

// anyMember tries a value of these types as each member of a select that admits it, and keeps the
// findings of the first unless it is valid as one of them. path holds the selects that lead here.
func (w *Worker) anyMember(check *valueCheck, types schema.TypeSet, path []*valueCheck, try func(*schema.Type, *valueCheck)) {
	mark, firstFailure := len(w.findings), []diag.Finding(nil)
	for _, member := range check.base.Members {
		if !types.Has(member.ID) {
			continue
		}
		inner := check.members[member]
		if inner == check || slices.Contains(path, inner) {
			continue
		}
		if inner != nil {
			try(member, inner)
		}
		if len(w.findings) == mark {
			return
		}
		if firstFailure == nil {
			firstFailure = slices.Clone(w.findings[mark:])
		}
		w.findings = w.findings[:mark]
	}
	w.findings = append(w.findings, firstFailure...)
}

func (w *Worker) atValue(rule string, at site, pos uint32, format string, args ...any) diag.Finding {
	finding := w.Pop.Finding(rule, at.instance, pos, format, args...)
	finding.Attribute = at.attribute.Name
	return finding.WithNote(at.attribute.Place, fmt.Sprintf("%s is declared here", at.attribute))
}

// bound evaluates a bound or width for the value at pos, and reports it if that fails.
func (w *Worker) bound(rule string, at site, pos uint32, t *schema.Type, bound schema.Bound) (int64, bool) {
	if !bound.Dynamic() {
		return bound.Value, bound.Constant
	}
	limit, known, cause := w.Machine.Bound(t, bound, at.instance)
	if cause != nil {
		w.undecided(w.atValue(rule, at, pos, ""), rule, cause)
	} else {
		w.block(w.Machine.Taint())
	}
	return limit, known
}

func (w *Worker) checkWidth(at site, pos uint32, text string, t *schema.Type) {
	width, known := w.bound(diag.Width, at, pos, t, t.Width)
	if !known || !t.Fixed && int64(len(text)) <= width {
		return
	}
	length := int64(utf8.RuneCountInString(text))
	if length == width || length < width && !t.Fixed {
		return
	}
	limit, unit := "at most", "character"
	if t.Fixed {
		limit = "exactly"
	}
	if t.Kind == express.BinaryType {
		unit = "bit"
	}
	w.Report(w.atValue(diag.Width, at, pos, "%s takes %s %s (%s), found %d", at.attribute.Name, limit, diag.Count(width, unit), t, length))
}
