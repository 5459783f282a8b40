package checks

import (
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// derivedCheck holds the value of a derived attribute to the type of one of its declarations.
type derivedCheck struct {
	field    *schema.Field
	declared *schema.Attribute
	budget   *budget
}

// mustFit is false for the type of a supertype: a redeclaration that widens it counts as written.
func (d *derivedCheck) mustFit() bool {
	return d.declared == d.field.Attribute || slices.Contains(d.field.Also, d.declared)
}

func (p *Pass) derivedChecks(field *schema.Field) []derivedCheck {
	var checks []derivedCheck
	for _, a := range field.Declarations() {
		conforms := p.conforming.Get(derivation{field.Attribute, a.Type}, func() bool { return field.AlwaysConforms(a.Type) })
		if conforms || len(checks) > 0 && p.valueCheck(a.Type) == nil {
			continue
		}
		p.valueCheck(a.Type)
		budget := p.budget("derived/"+field.String(), func() []population.ID { return p.Pop.Extent(field.Owner) })
		checks = append(checks, derivedCheck{field: field, declared: a, budget: budget})
	}
	return checks
}

type derivation struct {
	attribute *schema.Attribute
	as        *schema.Type
}

func (w *Worker) checkDerived(id population.ID, d *derivedCheck) {
	if !d.budget.allows(id) {
		return
	}
	at, pos, mark := site{id, d.declared}, w.Pop.Instances[id].Pos, len(w.findings)
	started := w.start()
	value, faulty, cause := w.Machine.Attribute(eval.InstanceValue(id), d.field)
	w.stop(d.budget.name, started)
	switch {
	case cause != nil:
		d.budget.spend(id, cause)
		w.undecided(w.atValue(diag.TypeMismatch, at, pos, ""), diag.TypeMismatch, cause)
		w.findings[mark].Message = "the value of " + d.field.String() + strings.TrimPrefix(w.findings[mark].Message, diag.TypeMismatch)
	case faulty:
		w.block(w.Machine.Taint())
	default:
		w.checkComputed(at, pos, value, d.declared.Type, d.mustFit())
		if len(w.findings) > mark {
			reads := w.Machine.ReadsOf(id, d.field.Attribute)
			for i := mark; i < len(w.findings); i++ {
				w.findings[i].Reads = reads
			}
			w.reviewDerived(id, d, mark)
		}
	}
	w.charge(d.budget, mark)
}

// checkComputed is binding and checkValue in one, for a value that has no cell. What is
// indeterminate passes: that is how a derivation says that it does not apply.
func (w *Worker) checkComputed(at site, pos uint32, v eval.Value, t *schema.Type, mustFit bool) {
	if v.Kind() == eval.Indeterminate {
		return
	}
	if !w.Machine.Fits(v, t) {
		if mustFit {
			w.Report(w.atValue(mismatchRule(t), at, pos, "%s is derived as %s, but takes %s", at.attribute.Name, w.Machine.Describe(v), t))
		}
		return
	}
	check := w.valueChecks[t]
	if check == nil && !v.IsAggregate() {
		return
	}
	if check == nil {
		check = &valueCheck{base: t.Base}
	}
	for i := range check.rules {
		w.checkDomainRule(&check.rules[i], at, pos, v)
	}
	switch {
	case t.Base.Kind == express.SelectType:
		w.checkComputedMember(at, pos, v, check, nil)
	case v.IsAggregate() && t.Base.Element != nil:
		w.checkComputedElements(at, pos, v, check, mustFit)
	case check.width:
		w.checkWidth(at, pos, v.Text(), t.Base)
	}
}

func mismatchRule(t *schema.Type) string {
	switch t.Base.Kind {
	case express.SelectType:
		return diag.SelectMembership
	case express.EnumerationType:
		return diag.Enumeration
	}
	return diag.TypeMismatch
}

func (w *Worker) checkComputedMember(at site, pos uint32, v eval.Value, check *valueCheck, path []*valueCheck) {
	w.anyMember(check, w.Machine.TypesOf(v), path, func(member *schema.Type, inner *valueCheck) {
		if member.Base.Kind != express.SelectType {
			w.checkComputed(at, pos, v, member, false)
			return
		}
		for i := range inner.rules {
			w.checkDomainRule(&inner.rules[i], at, pos, v)
		}
		w.checkComputedMember(at, pos, v, inner, append(path, check))
	})
}

func (w *Worker) checkComputedElements(at site, pos uint32, v eval.Value, check *valueCheck, mustFit bool) {
	w.checkSize(at, pos, v.Len(), check)
	var distinct []eval.Value
	unchecked := w.valueChecks[check.base.Element] == nil
	for i := range v.Len() {
		element, _, _ := w.Machine.Element(v, i) // what cannot be read is indeterminate
		if !unchecked || element.Kind() != eval.Instance || !w.Machine.IsOf(element, check.base.Element) {
			w.checkComputed(at, pos, element, check.base.Element, mustFit)
		}
		if check.distinct && check.base.Unique {
			distinct = append(distinct, element)
		}
	}
	if len(distinct) > 1 {
		w.checkDistinct(at, distinct, check.base, func(int) uint32 { return pos })
	}
}
