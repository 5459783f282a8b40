package engine

import (
	"cmp"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population/impact"
)

// impactOf returns what a receiver loses by a finding of a rule. Only the rules of schemas and the
// built-in checks are known well enough to go by where the instance is.
func (r *report) impactOf(f *Finding, rule diag.Rule, words Explanation) diag.Impact {
	p := r.annotator.passOf(f.Pop)
	switch stated := cmp.Or(f.Finding.Impact, rule.Impact); {
	case f.IsFatal():
		return diag.Breaks
	case f.Defect != "":
		return diag.Formal
	case stated != "":
		return stated
	case f.Pop == nil && cmp.Or(f.Finding.Severity, rule.Severity) == diag.Error:
		return diag.Breaks // no data can be checked against such a schema
	case p == nil, rule.Language == "cel", strings.HasPrefix(f.Rule, diag.GoPrefix):
		return diag.Degrades
	}
	if p.judge == nil {
		needed := p.needed
		for _, e := range r.entries {
			if e.Pop == p.Pop {
				needed = append(needed, e.Lost...)
			}
		}
		p.judge = impact.NewJudge(p.rules.Words.family(), p.Pop, needed)
	}
	var worst diag.Impact
	if words.Entry != nil {
		worst = words.Entry.Impact
	}
	return p.judge.Of(f.Finding, worst)
}
