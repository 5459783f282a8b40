package engine

import (
	"context"
	"slices"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/cel"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/population/owner"
)

const (
	// maxCulprits bounds the places that an explanation adds to a finding.
	maxCulprits = 8
	// maxInquiries is how many findings of one rule get them.
	maxInquiries = 1000
)

// annotator adds explanations and owners to findings, in their final order. A nil one adds nothing.
type annotator struct {
	ctx  context.Context
	data *pass
	view *lifted
	// owners searches the data itself, also for findings in the view.
	owners     *owner.Finder
	evaluators memo.Map[*pass, *cel.Evaluator]
	// inquiries counts the findings that have asked for the culprits of each rule.
	inquiries map[inquiry]int
}

type inquiry struct {
	pass *pass
	rule string
}

// passOf returns nil for a population whose rules have not run.
func (a *annotator) passOf(pop *population.Population) *pass {
	switch {
	case a != nil && pop == a.data.Pop:
		return a.data
	case a != nil && a.view != nil && pop == a.view.Pop:
		return a.view.pass
	}
	return nil
}

// annotate completes a finding, and returns its rule in plain words.
func (a *annotator) annotate(f *Finding) Explanation {
	p := a.passOf(f.Pop)
	if p == nil {
		return Explanation{}
	}
	words := p.rules.Words.Explain(f.Rule)
	f.Explanation = words.Text
	// The owner is that of the first suspect that has one.
	for _, id := range slices.Concat([]population.ID{f.Instance}, f.Trail[max(len(f.Trail)-1, 0):], a.addCulprits(p, f, words)) {
		if id == diag.NoInstance || f.Owner != "" {
			continue
		}
		if a.owners == nil {
			a.owners = owner.NewFinder(a.data.rules.Words.builtin.owners(), a.data.Pop)
		}
		if p != a.data {
			id = a.view.origin[id]
		}
		f.Owner = a.owners.Of(id)
	}
	return words
}

func (a *annotator) addCulprits(p *pass, f *Finding, words Explanation) []population.ID {
	if words.Culprits == nil || a.inquiries[inquiry{p, f.Rule}] == maxInquiries {
		return nil
	}
	a.inquiries[inquiry{p, f.Rule}]++
	bound, err := words.Culprits()
	if err != nil {
		return nil // a schema may have the rule, and lack something else that the expression reads
	}
	evaluator := a.evaluators.Get(p, func() *cel.Evaluator {
		return cel.NewRun(p.Pop, p.Facts, p.Now).NewEvaluator(a.ctx, p.Program.NewRun(p.Pop).NewMachine(a.ctx))
	})
	culprits, detail := evaluator.Culprits(bound, f.Instance, maxCulprits)
	if detail != "" {
		f.Explanation += " " + detail
	}
	for _, id := range culprits {
		f.Culprits = append(f.Culprits, diag.Note{Place: p.Pop.Place(p.Pop.Instances[id].Pos), Message: p.Pop.Label(id) + " " + words.Entry.Note})
	}
	return culprits
}
