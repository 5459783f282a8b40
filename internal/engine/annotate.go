package engine

import (
	"context"
	"sync"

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

// annotators holds the annotator of each population whose rules have run.
type annotators map[*population.Population]*annotator

// annotator adds explanations and owners to the findings of one population, in their final order.
type annotator struct {
	pop   *population.Population
	words *Words
	// owners searches the data itself. For an ARM view, origin leads there.
	owners    func() (*owner.Finder, error)
	origin    []population.ID
	evaluator func() *cel.Evaluator
	explained map[string]*explained
}

// explained is a rule's explanation, with the number of findings that have asked for its culprits.
type explained struct {
	Explanation
	err       error
	inquiries int
}

func newAnnotators(ctx context.Context, data *pass, view *lifted) annotators {
	all := annotators{}
	owners := sync.OnceValues(func() (*owner.Finder, error) { return data.rules.Words.Owners(data.Pop) })
	add := func(p *pass, origin []population.ID) {
		all[p.Pop] = &annotator{
			pop: p.Pop, words: p.rules.Words, owners: owners, origin: origin, explained: map[string]*explained{},
			evaluator: sync.OnceValue(func() *cel.Evaluator {
				return cel.NewRun(p.Pop, p.rules.Facts, p.Now).NewEvaluator(ctx, p.rules.Program.NewRun(p.Pop).NewMachine(ctx))
			}),
		}
	}
	add(data, nil)
	if view != nil {
		add(view.pass, view.origin)
	}
	return all
}

// explain adds to the help of an entry's rule.
func (all annotators) explain(e entry, rule diag.Rule) diag.Rule {
	if a := all[e.Pop]; a != nil {
		rule.Help = a.explanationOf(e.Rule).Help(rule.Help)
	}
	return rule
}

func (a *annotator) explanationOf(id string) *explained {
	if a.explained[id] == nil {
		explanation, err := a.words.Explain(id)
		a.explained[id] = &explained{Explanation: explanation, err: err}
	}
	return a.explained[id]
}

// annotate completes a finding. An error is a fault of a built-in file.
func (all annotators) annotate(f *Finding) error {
	a := all[f.Pop]
	if a == nil {
		return nil
	}
	rule := a.explanationOf(f.Rule)
	if rule.err != nil {
		return rule.err
	}
	f.Explanation = rule.Text
	suspects := []population.ID{f.Instance}
	if len(f.Trail) > 0 {
		suspects = append(suspects, f.Trail[len(f.Trail)-1])
	}
	return a.setOwner(f, append(suspects, a.addCulprits(f, rule)...))
}

func (a *annotator) addCulprits(f *Finding, rule *explained) []population.ID {
	if rule.Culprits == nil || rule.inquiries == maxInquiries {
		return nil
	}
	rule.inquiries++
	bound, err := rule.Culprits()
	if err != nil {
		return nil // a schema may have the rule, and lack something else that the expression reads
	}
	culprits, detail := a.evaluator().Culprits(bound, f.Instance, maxCulprits)
	if detail != "" {
		f.Explanation += " " + detail
	}
	for _, id := range culprits {
		f.Culprits = append(f.Culprits, diag.Note{Place: a.pop.Place(a.pop.Instances[id].Pos), Message: a.pop.Label(id) + " " + rule.Entry.Note})
	}
	return culprits
}

// setOwner takes the owner of the first suspect that has one.
func (a *annotator) setOwner(f *Finding, suspects []population.ID) error {
	for _, id := range suspects {
		if id == diag.NoInstance || f.Owner != "" {
			continue
		}
		finder, err := a.owners()
		if err != nil {
			return err
		}
		if a.origin != nil {
			id = a.origin[id]
		}
		f.Owner = finder.Of(id)
	}
	return nil
}
