package checker

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// report gathers what all stages find and turns it into a Result.
type report struct {
	policy   policy
	summary  Summary
	files    []string
	editions map[string]string
	entries  []entry
	unmapped []Unmapped
	spent    timings
	blocked  blockages
	silenced map[silenced]entry
	// annotators is nil if no rule has run.
	annotators annotators

	mutex sync.Mutex
	// described holds a description of each rule, other than a built-in check, that may have findings.
	described map[string]func() diag.Rule
}

// entry is a finding with the population that its instance belongs to.
type entry struct {
	*diag.Finding
	pop *population.Population
}

// isFatal holds for a finding that says why rules have not run on all of the data. Hiding it would
// pass that data in silence, so no setting, suppression or baseline does.
func (e entry) isFatal() bool {
	if e.pop != nil && e.pop.Abandoned {
		return e.Rule != diag.Nonstandard && e.Rule != diag.Header
	}
	return e.pop != nil && e.pop.Truncated && e.Rule == diag.Syntax
}

func newReport(policy policy) *report {
	return &report{
		policy: policy, described: map[string]func() diag.Rule{}, spent: timings{},
		blocked: blockages{}, silenced: map[silenced]entry{},
	}
}

// describe is safe for concurrent use.
func (r *report) describe(id string, description func() diag.Rule) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.described[id] = description
}

// add keeps the findings of enabled rules, and never changes them.
func (r *report) add(pop *population.Population, findings []diag.Finding) {
	for i := range findings {
		// Counted here, so that nothing that hides the finding can make it look like a pass.
		if findings[i].Rule == diag.NotEvaluated {
			r.summary.NotEvaluated += 1 + findings[i].Skipped
		}
		if e := (entry{&findings[i], pop}); r.policy.enabled(e.Rule) || e.isFatal() {
			r.entries = append(r.entries, e)
		} else {
			r.noteSilenced(e)
		}
	}
}

func compareEntries(a, b entry) int {
	if a.Place.File != b.Place.File && a.Place.File.Name != b.Place.File.Name {
		return cmp.Compare(a.Place.File.Name, b.Place.File.Name)
	}
	if a.Place.Span.Start != b.Place.Span.Start {
		return cmp.Compare(a.Place.Span.Start, b.Place.Span.Start)
	}
	return cmp.Or(cmp.Compare(a.Rule, b.Rule), cmp.Compare(a.Instance, b.Instance), cmp.Compare(a.Message, b.Message))
}

func (r *report) sort() {
	slices.SortFunc(r.entries, compareEntries)
	// Two redeclarations of one attribute can find the same fault.
	r.entries = slices.CompactFunc(r.entries, func(a, b entry) bool { return compareEntries(a, b) == 0 })
}

// suppress takes out the findings that suppressions hide, and adds those about suppressions.
func (r *report) suppress(s *suppressions) {
	if len(s.pass.pop.Suppressions) == 0 {
		return
	}
	r.sort()
	found := len(r.entries)
	r.entries = slices.DeleteFunc(r.entries, func(e entry) bool { return s.hides(e) && !e.isFatal() })
	r.summary.Suppressed += found - len(r.entries)
	r.add(s.pass.pop, s.findings())
}

func (r *report) result(ctx context.Context) (*Result, error) {
	r.sort()
	slices.Sort(r.files)
	result := &Result{Files: r.files, Editions: r.editions, Summary: r.summary, Findings: make([]Finding, len(r.entries)), Timings: r.spent.ranked()}
	result.Unmapped = r.unmapped
	rules, fingerprints := map[string]Rule{}, fingerprinter{}
	for i, e := range r.entries {
		if i%rangeSize == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		rule, known := rules[e.Rule]
		if !known {
			rule = r.annotators.explain(e, r.rule(e.Rule))
			rules[e.Rule], result.Rules = rule, append(result.Rules, rule)
		}
		severity := cmp.Or(r.policy.reported(e.Rule), Severity(e.Severity), rule.Severity)
		if e.Defect != "" {
			severity = Warning
		}
		result.Findings[i] = e.publish(severity)
		result.Findings[i].Fingerprint = fingerprints.of(e)
		if err := r.annotators.annotate(e, &result.Findings[i]); err != nil {
			return nil, err
		}
		result.Summary.count(result.Findings[i].Severity, 1)
		if e.isFatal() {
			result.Findings[i].Fatal, result.unread = true, r.files
		}
	}
	linkConsequences(r.entries, result.Findings)
	slices.SortFunc(result.Rules, func(a, b Rule) int { return cmp.Compare(a.ID, b.ID) })
	return result, nil
}

func (s *Summary) count(severity Severity, n int) {
	if severity == Error {
		s.Errors += n
	} else {
		s.Warnings += n
	}
}

func (r *report) rule(id string) Rule {
	rule, _ := diag.Lookup(id)
	if describe := r.described[id]; describe != nil {
		rule = describe()
	}
	return Rule{
		ID: id, Severity: cmp.Or(r.policy.reported(id), Severity(rule.Severity), Error),
		Summary: rule.Summary, Help: rule.Help, Source: rule.Source, Language: rule.Language,
	}
}

func locate(at source.Place) Location {
	start, end := at.File.Position(at.Span.Start), at.File.Position(at.Span.End)
	return Location{File: at.File.Name, Line: start.Line, Column: start.Column, EndLine: end.Line, EndColumn: end.Column}
}

// publish copies what may be a part of the source, so that a result does not keep files in memory.
func (e entry) publish(severity Severity) Finding {
	f := Finding{Rule: e.Rule, Severity: severity, Message: e.Message, Location: locate(e.Place), Attribute: strings.Clone(e.Attribute), Skipped: e.Skipped, Defect: e.Defect}
	f.Excerpt.Before, f.Excerpt.Marked, f.Excerpt.After = e.Place.Excerpt()
	if e.Instance != diag.NoInstance {
		f.Instance = strings.Clone(e.pop.Name(e.Instance))
		if shape := e.pop.ShapeOf(e.Instance); shape != nil {
			f.Entity = shape.String()
		}
	}
	for _, note := range e.Related {
		related := Related{Location: locate(note.Place), Message: note.Message}
		if e.pop != nil && slices.ContainsFunc(e.pop.Files, func(file *population.File) bool { return file.File == note.Place.File }) {
			related.Excerpt.Before, related.Excerpt.Marked, related.Excerpt.After = note.Place.Excerpt()
		}
		f.Related = append(f.Related, related)
	}
	for _, fix := range e.Fixes {
		f.Fixes = append(f.Fixes, Fix{Title: fix.Title, Location: locate(fix.Place), Text: fix.Text})
	}
	return f
}
