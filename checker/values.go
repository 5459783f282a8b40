package checker

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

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
func (p *pass) valueCheck(t *schema.Type) *valueCheck {
	if check, known := p.valueChecks[t]; known {
		return check
	}
	base := t.Base
	check := &valueCheck{base: base, width: base.Width.Expr != nil && p.enabled(diag.Width)}
	p.valueChecks[t] = check // elements and members may lead back here
	for named := t; named != nil && named.Entity == nil; named = named.Underlying {
		check.rules = append(check.rules, p.domainRules(named.Rules, nil)...)
		for basedOn := named.BasedOn; basedOn != nil; basedOn = basedOn.BasedOn {
			check.rules = append(check.rules, p.domainRules(basedOn.Rules, nil)...)
		}
	}
	if base.Element != nil {
		check.sized = p.enabled(diag.AggregateSize) && (base.High.Expr != nil || base.Low.Dynamic() || base.Low.Value > 0)
		check.distinct = p.enabled(diag.AggregateDuplicate) && (base.Kind == express.SetType || base.Unique)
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
	for _, special := range p.specialCases()[t] {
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
func (p *pass) specialCases() map[*schema.Type][]*schema.Type {
	if p.special == nil {
		p.special = map[*schema.Type][]*schema.Type{}
		for _, t := range p.pop.Model.Types[:p.pop.Model.NamedTypes] {
			if t.Underlying != nil && t.Underlying.Name != "" && !t.HoldsInstances() {
				p.special[t.Underlying] = append(p.special[t.Underlying], t)
			}
		}
	}
	return p.special
}

func (w *worker) checkValue(at site, c *population.Cell, check *valueCheck) {
	kind := c.SoundKind()
	if kind <= population.Star || kind > population.External {
		if c.Faulty() {
			w.blockRules(w.pop.CausesAt(*c), len(check.rules))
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
		w.checkWidth(at, c.Pos, w.pop.TextOf(*c), check.base)
	}
}

// checkNamedType checks the value inside TYPE(value) against TYPE.
func (w *worker) checkNamedType(at site, c *population.Cell) {
	if check := w.valueChecks[w.pop.Model.Types[c.Type()]]; check != nil {
		w.checkValue(at, w.pop.Inner(*c), check)
	}
}

// checkSelected applies the rules of members and nested selects.
func (w *worker) checkSelected(at site, c *population.Cell, check *valueCheck, path []*valueCheck) {
	if check.members == nil || c.Kind() == population.External {
		return
	}
	types := w.pop.Model.TypesOf(w.pop.Model.Types[c.Type()])
	if c.Kind() == population.Reference {
		types = w.pop.ShapeOf(c.Target()).Types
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
func (w *worker) anyMember(check *valueCheck, types schema.TypeSet, path []*valueCheck, try func(*schema.Type, *valueCheck)) {
	mark, firstFailure := len(w.findings), []diag.Finding(nil)
	for _, member := range check.base.Members {
		inner := check.members[member]
		if !types.Has(member.ID) || inner == check || slices.Contains(path, inner) {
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

func (w *worker) atValue(rule string, at site, pos uint32, format string, args ...any) diag.Finding {
	finding := w.pop.Finding(rule, at.instance, pos, format, args...)
	finding.Attribute = at.attribute.Name
	return finding.WithNote(at.attribute.Place, fmt.Sprintf("%s is declared here", at.attribute))
}

// bound evaluates a bound or width for the value at pos, and reports it if that fails.
func (w *worker) bound(rule string, at site, pos uint32, t *schema.Type, bound schema.Bound) (int64, bool) {
	if !bound.Dynamic() {
		return bound.Value, bound.Constant
	}
	limit, known, cause := w.machine.Bound(t, bound, at.instance)
	if cause != nil {
		w.undecided(w.atValue(rule, at, pos, ""), rule, cause)
	} else {
		w.block(w.machine.Taint())
	}
	return limit, known
}

func (w *worker) checkWidth(at site, pos uint32, text string, t *schema.Type) {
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
	w.add(w.atValue(diag.Width, at, pos, "%s takes %s %s (%s), found %d", at.attribute.Name, limit, diag.Count(width, unit), t, length))
}
