package engine

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/steplint/steplint/internal/base/hugepages"
	"github.com/steplint/steplint/internal/base/parallel"
	"github.com/steplint/steplint/internal/checks"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/population/fingerprint"
)

// Report is the outcome of a check. Its fields are as in checker.Result, but for Timings.
type Report struct {
	Files    []string
	Findings []Finding
	Rules    []diag.Rule
	// Data is nil if schemas were linted. Unmapped lists instances of it.
	Data     *population.Population
	Unmapped []population.ID
	// Contents has an entry for each file whose rules have run.
	Contents map[*population.File]*checks.Contents
	// Ran and Disabled are as in checker.Input.
	Ran, Disabled []string
	// Timings may name a rule more than once.
	Timings                                     []checks.Timing
	NotEvaluated, Suppressed, Blocked, Entities int
}

// Finding is a finding with all that the engine adds once the checks have run.
type Finding struct {
	entry
	Severity                               diag.Severity
	Impact                                 diag.Impact
	Fingerprint, Explanation, Owner, Cause string
	// Culprits are further related places.
	Culprits []diag.Note
}

// report gathers what all stages find.
type report struct {
	// Report lacks only the findings and their rules.
	Report
	policy  Policy
	entries []entry
	// blocked is as in checks.Outcome.
	blocked  map[diag.Causes]int
	silenced map[silenced]entry
	// annotator is nil if no rule has run.
	annotator *annotator
	// described holds a description of each rule that may have findings.
	described map[string]func() diag.Rule
}

// entry is a finding with the population that its instance belongs to.
type entry struct {
	*diag.Finding
	Pop *population.Population
}

// IsFatal holds for a finding that says why rules have not run on all of the data. Hiding it would
// pass that data in silence, so no setting, suppression or baseline does.
func (e entry) IsFatal() bool {
	if e.Pop != nil && e.Pop.Abandoned {
		return e.Rule != diag.Nonstandard && e.Rule != diag.Header
	}
	return e.Pop != nil && e.Pop.Truncated && e.Rule == diag.Syntax
}

func newReport(policy Policy, custom []*checks.Check) *report {
	r := &report{policy: policy, described: map[string]func() diag.Rule{}, blocked: map[diag.Causes]int{}, silenced: map[silenced]entry{}}
	for _, rule := range checks.Rules(custom...) {
		r.described[rule.ID] = func() diag.Rule { return rule }
	}
	return r
}

func (r *report) addOutcome(p *pass, outcome checks.Outcome) {
	p.needed = outcome.Needed
	r.add(p.Pop, outcome.Findings)
	r.Ran = slices.AppendSeq(r.Ran, maps.Keys(outcome.Described))
	for _, check := range p.suited() {
		for _, rule := range check.Rules {
			r.Ran = append(r.Ran, rule.ID)
		}
	}
	r.Timings = append(r.Timings, outcome.Timings...)
	maps.Copy(r.described, outcome.Described)
	for causes, count := range outcome.Blocked {
		r.blocked[causes] += count
	}
}

// add keeps the findings of enabled rules, and never changes them.
func (r *report) add(pop *population.Population, findings []diag.Finding) {
	for i := range findings {
		// Counted here, so that nothing that hides the finding can make it look like a pass.
		if findings[i].Rule == diag.NotEvaluated {
			r.NotEvaluated += 1 + findings[i].Skipped
		}
		if e := (entry{&findings[i], pop}); r.policy.enabled(e.Rule) || e.IsFatal() {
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
	if len(s.pass.Pop.Suppressions) == 0 {
		return
	}
	r.sort()
	found := len(r.entries)
	r.entries = slices.DeleteFunc(r.entries, func(e entry) bool { return s.hides(e) && !e.IsFatal() })
	r.Suppressed += found - len(r.entries)
	r.add(s.pass.Pop, s.findings())
}

func (r *report) finish(ctx context.Context) (*Report, error) {
	r.sort()
	slices.Sort(r.Files)
	r.Ran = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(r.Ran))), func(id string) bool { return !r.policy.enabled(id) })
	r.Findings = hugepages.ToFill[Finding](len(r.entries))
	// One core completes the findings in their order, while the others begin with the fingerprints.
	memos, batches := make([]fingerprint.Memo, parallel.Workers()), (len(r.entries)+checks.BatchSize-1)/checks.BatchSize
	err := parallel.Do(ctx, len(memos), 1+batches, func(worker, job int) {
		if job == 0 {
			r.complete(ctx)
			return
		}
		if memos[worker] == nil {
			memos[worker] = fingerprint.Memo{}
		}
		for i := (job - 1) * checks.BatchSize; i < min(job*checks.BatchSize, len(r.entries)); i++ {
			r.Findings[i].Fingerprint = memos[worker].Of(r.entries[i].Pop, r.entries[i].Finding)
		}
	})
	if err != nil {
		return nil, err
	}
	linkConsequences(r.Findings)
	linkRestated(r.Findings)
	slices.SortFunc(r.Rules, func(a, b diag.Rule) int { return cmp.Compare(a.ID, b.ID) })
	return &r.Report, nil
}

// complete fills in all of each finding but its fingerprint, and lists the rules.
func (r *report) complete(ctx context.Context) {
	// stated holds the rules as they describe themselves, whatever severity the user has chosen.
	stated := map[string]diag.Rule{}
	for i, e := range r.entries {
		if i%checks.BatchSize == 0 && ctx.Err() != nil {
			return
		}
		f := &r.Findings[i]
		f.entry = e
		words := r.annotator.annotate(f)
		rule, known := stated[e.Rule]
		if !known {
			if describe := r.described[e.Rule]; describe != nil {
				rule = describe()
			}
			rule.ID, rule.Severity, rule.Help = e.Rule, cmp.Or(rule.Severity, diag.Error), words.Help(rule.Help)
			stated[e.Rule], r.Rules = rule, append(r.Rules, rule)
			r.Rules[len(r.Rules)-1].Severity = cmp.Or(r.policy.reported(e.Rule), rule.Severity)
		}
		f.Severity = cmp.Or(r.policy.reported(e.Rule), e.Severity, rule.Severity)
		if e.Defect != "" {
			f.Severity = diag.Warning
		}
		f.Impact = r.impactOf(f, rule, words)
	}
}
