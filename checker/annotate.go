package checker

import (
	"context"
	"sync"

	"github.com/steplint/steplint/internal/cel"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/engine"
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
	words *engine.Words
	// owners searches the data itself. For an ARM view, origin leads there.
	owners    func() (*owner.Finder, error)
	origin    []population.ID
	evaluator func() *cel.Evaluator
	explained map[string]*explained
}

// explained is a rule's explanation, with the number of findings that have asked for its culprits.
type explained struct {
	engine.Explanation
	err       error
	inquiries int
}

func newAnnotators(ctx context.Context, data *pass, view *lifted) annotators {
	all := annotators{}
	owners := sync.OnceValues(func() (*owner.Finder, error) { return data.rules.Words.Owners(data.pop) })
	add := func(p *pass, origin []population.ID) {
		all[p.pop] = &annotator{
			pop: p.pop, words: p.rules.Words, owners: owners, origin: origin, explained: map[string]*explained{},
			evaluator: sync.OnceValue(func() *cel.Evaluator {
				return cel.NewRun(p.pop, p.rules.Facts, p.options.Now).NewEvaluator(ctx, p.rules.Program.NewRun(p.pop).NewMachine(ctx))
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
func (all annotators) explain(e entry, rule Rule) Rule {
	if a := all[e.pop]; a != nil {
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

// annotate completes the published form of an entry. An error is a fault of a built-in file.
func (all annotators) annotate(e entry, f *Finding) error {
	a := all[e.pop]
	if a == nil {
		return nil
	}
	rule := a.explanationOf(e.Rule)
	if rule.err != nil {
		return rule.err
	}
	f.Explanation = rule.Text
	suspects := []population.ID{e.Instance}
	if len(e.Trail) > 0 {
		suspects = append(suspects, e.Trail[len(e.Trail)-1])
	}
	return a.setOwner(f, append(suspects, a.addCulprits(f, e.Instance, rule)...))
}

func (a *annotator) addCulprits(f *Finding, subject population.ID, rule *explained) []population.ID {
	if rule.Culprits == nil || rule.inquiries == maxInquiries {
		return nil
	}
	rule.inquiries++
	bound, err := rule.Culprits()
	if err != nil {
		return nil // a schema may have the rule, and lack something else that the expression reads
	}
	culprits, detail := a.evaluator().Culprits(bound, subject, maxCulprits)
	if detail != "" {
		f.Explanation += " " + detail
	}
	for _, id := range culprits {
		place := a.pop.Place(a.pop.Instances[id].Pos)
		related := Related{Location: locate(place), Message: a.pop.Label(id) + " " + rule.Entry.Note}
		related.Excerpt.Before, related.Excerpt.Marked, related.Excerpt.After = place.Excerpt()
		f.Related = append(f.Related, related)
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
