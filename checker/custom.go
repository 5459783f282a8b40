package checker

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"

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
	// Check is called from several goroutines at once. The view, and every Value read from it, is
	// valid only during the call and on its goroutine.
	//
	// If Check names an entity or attribute that does not exist, reads a value as the wrong kind
	// or panics, the call ends there and gives a not-evaluated finding. If it has read a value
	// that has a finding already, what it reports is dropped: one mistake gives one finding.
	Check func(view *View)
}

const customPrefix = "go/"

var customID = regexp.MustCompile(`^[a-z0-9][a-z0-9._-]*$`)

func validateCustom(custom []CustomRule) error {
	for i, rule := range custom {
		switch {
		case !customID.MatchString(rule.ID):
			return fmt.Errorf(`custom rule id %q must be made of lower-case letters, digits, "-", "_" and "."`, rule.ID)
		case slices.ContainsFunc(custom[:i], func(earlier CustomRule) bool { return earlier.ID == rule.ID }):
			return fmt.Errorf("two custom rules have the id %q", rule.ID)
		case rule.Check == nil:
			return fmt.Errorf("custom rule %q has no Check", rule.ID)
		case rule.Severity != "" && rule.Severity != Error && rule.Severity != Warning:
			return fmt.Errorf("the severity of custom rule %q must be error or warning, not %q", rule.ID, rule.Severity)
		}
	}
	return nil
}

func (p *pass) customJobs() []job {
	var jobs []job
	for _, rule := range p.options.Custom {
		id := customPrefix + rule.ID
		if !p.enabled(id) {
			continue
		}
		p.report.describe(id, func() diag.Rule {
			return diag.Rule{ID: id, Severity: diag.Severity(rule.Severity), Summary: cmp.Or(rule.Summary, "The custom rule "+rule.ID+" must hold."), Help: rule.Help}
		})
		subjects, check := []population.ID{diag.NoInstance}, rule.Check
		if entity := p.pop.Model.Entity(rule.For); entity != nil {
			subjects = p.pop.Extent(entity)
		} else if rule.For != "" {
			check = func(view *View) { view.entity(rule.For) } // which says what is wrong with the name
		}
		patience := p.tracker(id, func() []population.ID { return subjects })
		for batch := range slices.Chunk(subjects, rangeSize) {
			jobs = append(jobs, func(w *worker) { w.checkCustom(id, check, batch, patience) })
		}
	}
	return jobs
}

func (w *worker) checkCustom(id string, check func(*View), batch []population.ID, patience *tracker) {
	defer w.stop(id, w.start())
	for _, self := range batch {
		if w.ctx.Err() != nil || !patience.tries(self) || w.blockedByItself(self) {
			continue
		}
		view := &View{worker: w, rule: id, self: self}
		switch cause := view.run(check); {
		case view.taint != 0:
			w.block(view.taint)
		case cause != nil:
			patience.failed(self, cause)
			w.undecided(w.atInstance(id, self, ""), id, cause)
		default:
			w.findings = append(w.findings, view.findings...)
		}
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
