package checker

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/checks"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/population"
)

// CustomRule is a rule written in Go.
type CustomRule struct {
	// ID is made of lower-case letters, digits, "-", "_" and ".". Findings carry "go/" and the ID.
	ID string
	// For names the entity whose instances, with those of its subtypes, Check is called for.
	// Without it, Check is called once for each population.
	For string
	// Severity is Error unless it is set. Summary and Help describe the rule in reports.
	Severity      Severity
	Summary, Help string
	// Impact is that of all its findings. It is Degrades unless it is set.
	Impact Impact
	// Check is called from several goroutines at once. The view, and every Value read from it, is
	// valid only during the call and on its goroutine.
	//
	// If Check names an entity or attribute that does not exist, reads a value as the wrong kind
	// or panics, the call ends there and gives a not-evaluated finding. If it has read a value
	// that has a finding already, what it reports is dropped: one mistake gives one finding.
	Check func(view *View)
}

var customID = memo.Regexp(`^[a-z0-9][a-z0-9._-]*$`)

func customChecks(custom []CustomRule) (all []*checks.Check, err error) {
	for i, rule := range custom {
		switch {
		case !customID().MatchString(rule.ID):
			return nil, fmt.Errorf(`custom rule id %q must be made of lower-case letters, digits, "-", "_" and "."`, rule.ID)
		case slices.ContainsFunc(custom[:i], func(earlier CustomRule) bool { return earlier.ID == rule.ID }):
			return nil, fmt.Errorf("two custom rules have the id %q", rule.ID)
		case rule.Check == nil:
			return nil, fmt.Errorf("custom rule %q has no Check", rule.ID)
		case rule.Severity != "" && rule.Severity != Error && rule.Severity != Warning:
			return nil, fmt.Errorf("the severity of custom rule %q must be error or warning, not %q", rule.ID, rule.Severity)
		case !slices.Contains([]Impact{"", Breaks, Degrades, Formal}, rule.Impact):
			return nil, fmt.Errorf("the impact of custom rule %q must be breaks, degrades or formal, not %q", rule.ID, rule.Impact)
		}
		all = append(all, rule.asCheck())
	}
	return all, nil
}

func (r CustomRule) asCheck() *checks.Check {
	id := diag.GoPrefix + r.ID
	return &checks.Check{
		Rules: []diag.Rule{{ID: id, Severity: diag.Severity(r.Severity), Impact: diag.Impact(r.Impact), Summary: cmp.Or(r.Summary, "The custom rule "+r.ID+" must hold."), Help: r.Help}},
		Jobs: func(p *checks.Pass) []checks.Job {
			subjects, check := []population.ID{diag.NoInstance}, r.Check
			if entity := p.Pop.Model.Entity(r.For); entity != nil {
				subjects = p.Pop.Extent(entity)
			} else if r.For != "" {
				check = func(view *View) { view.entity(r.For) } // which says what is wrong with the name
			}
			return p.Each(id, subjects, func(w *checks.Worker, self population.ID) (diag.Causes, *eval.Undecided) {
				view := &View{worker: w, rule: id, self: self}
				undecided := view.run(check)
				return view.taint, undecided
			})
		},
	}
}

func (v *View) run(check func(*View)) (undecided *eval.Undecided) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case *eval.Undecided:
			undecided = cause
		default:
			undecided = &eval.Undecided{Reason: fmt.Sprintf("it panicked: %v", cause), Weight: 1}
		}
	}()
	check(v)
	return nil
}
