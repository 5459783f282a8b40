package checks

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/steplint/steplint/internal/base/hugepages"
	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/cel"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// BatchSize is how many instances make one job.
const BatchSize = 1024

// Pass is one run of checks over one population.
type Pass struct {
	Pop     *population.Population
	Program *eval.Program
	CEL     []*cel.Rule
	Facts   *cel.Facts
	Now     time.Time
	Enabled func(rule string) bool
	// Timed asks for Outcome.Timings.
	Timed bool

	columns    memo.Map[Need, *column]
	traces     *traceBudget
	facts      memo.Map[any, any]
	conforming memo.Map[derivation, bool]
	// valueChecks is filled while shapes are planned, and only read from then on.
	valueChecks map[*schema.Type]*valueCheck

	mutex        sync.Mutex
	budgets      map[string]*budget
	described    map[string]func() diag.Rule
	neededFaulty []population.ID
}

// Worker is one goroutine's share of a pass.
type Worker struct {
	*Pass
	Ctx     context.Context
	Machine *eval.Machine
	// cel and reading are made by the first job that needs them.
	cel     *cel.Evaluator
	reading *reader
	// findings are those of the current job, and filed those of earlier ones.
	findings []diag.Finding
	filed    [][]diag.Finding
	blocked  map[diag.Causes]int
	spent    map[string]Timing
	// inconclusive counts the evaluations that may have no finding, and yet are no pass of the published text.
	inconclusive int
	passed       map[*projected]*recentKeys
	// stretch, leaders and followers are room for one job after another.
	stretch            columns
	leaders, followers []population.ID
}

// Outcome is what the workers of a pass have found.
type Outcome struct {
	Findings []diag.Finding
	// Described holds the description of each rule of a schema or rule file that has run.
	Described map[string]func() diag.Rule
	// Blocked counts the evaluations that other findings have left without a verdict, by the checks
	// that those findings are of.
	Blocked map[diag.Causes]int
	// Needed holds faulty instances that a receiver needs, although nothing sound leads to them.
	Needed []population.ID
	// Timings may name a rule more than once.
	Timings []Timing
}

// Timing is checker.Timing.
type Timing struct {
	Rule      string
	Duration  time.Duration
	Rescanned int64
}

// Begin makes a pass ready once its exported fields are set.
func (p *Pass) Begin() *Pass {
	p.traces = newTraceBudget(len(p.Pop.Instances))
	p.valueChecks, p.budgets, p.described = map[*schema.Type]*valueCheck{}, map[string]*budget{}, map[string]func() diag.Rule{}
	return p
}

// NewWorker is for one goroutine.
func (p *Pass) NewWorker(ctx context.Context, run *eval.Run) *Worker {
	return &Worker{
		Pass: p, Ctx: ctx, Machine: run.NewMachine(ctx),
		blocked: map[diag.Causes]int{}, spent: map[string]Timing{}, passed: map[*projected]*recentKeys{},
	}
}

// End gathers what the workers have found.
func (p *Pass) End(workers []*Worker) Outcome {
	var filed [][]diag.Finding
	outcome := Outcome{Described: p.described, Needed: p.neededFaulty, Blocked: map[diag.Causes]int{}}
	for _, w := range workers {
		filed, outcome.Timings = append(filed, w.filed...), slices.AppendSeq(outcome.Timings, maps.Values(w.spent))
		for causes, count := range w.blocked {
			outcome.Blocked[causes] += count
		}
	}
	outcome.Findings = p.withinBudgets(p.traces.enforce(hugepages.Concat(filed)))
	return outcome
}

func (p *Pass) describe(id string, description func() diag.Rule) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.described[id] = description
}

func (p *Pass) needed(id population.ID) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if id != diag.NoInstance {
		p.neededFaulty = append(p.neededFaulty, id)
	}
}

// Do runs a job.
func (w *Worker) Do(job Job) {
	job(w)
	w.fileFrom(1)
}

// fileFrom puts the findings away if there are so many, since one list of all would be copied each time that it grew.
// No caller may hold a position in them.
func (w *Worker) fileFrom(count int) {
	if len(w.findings) >= count {
		w.filed, w.findings = append(w.filed, slices.Clone(w.findings)), w.findings[:0]
	}
}

// Each returns the jobs that decide a rule for each subject, which may be diag.NoInstance. What
// decide has reported is dropped if it returns the causes that block the rule, or leaves it undecided.
func (p *Pass) Each(rule string, subjects []population.ID, decide func(*Worker, population.ID) (diag.Causes, *eval.Undecided)) []Job {
	if !p.Enabled(rule) {
		return nil
	}
	var jobs []Job
	budget := p.budget(rule, func() []population.ID { return subjects })
	for batch := range slices.Chunk(subjects, BatchSize) {
		jobs = append(jobs, func(w *Worker) {
			defer w.stop(rule, w.start())
			for _, id := range batch {
				if w.Ctx.Err() != nil || !budget.allows(id) || w.blockedByItself(id) {
					continue
				}
				mark := len(w.findings)
				if blocking, cause := decide(w, id); blocking != 0 {
					w.findings = w.findings[:mark]
					w.block(blocking)
				} else if cause != nil {
					w.findings = w.findings[:mark]
					budget.spend(id, cause)
					w.undecided(w.AtInstance(rule, id, ""), rule, cause)
				}
			}
		})
	}
	return jobs
}

// start and stop bracket work whose time counts towards a rule.
func (w *Worker) start() time.Time {
	if w.Timed {
		return time.Now()
	}
	return time.Time{}
}

func (w *Worker) stop(rule string, started time.Time) {
	if w.Timed {
		before := w.spent[rule]
		w.spent[rule] = Timing{rule, before.Duration + time.Since(started), before.Rescanned + w.Machine.TakeRescanned()}
	}
}

// AtInstance makes a finding at an instance's name, or at the schema declaration for diag.NoInstance.
func (w *Worker) AtInstance(rule string, id population.ID, format string, args ...any) diag.Finding {
	if id == diag.NoInstance {
		return diag.At(rule, w.Pop.Declaration(), format, args...)
	}
	return w.Pop.Finding(rule, id, w.Pop.Instances[id].Pos, format, args...)
}

// Report adds a finding.
func (w *Worker) Report(finding diag.Finding) { w.findings = append(w.findings, finding) }

// undecided reports that a rule has no verdict, at the place and instance of a finding.
func (w *Worker) undecided(finding diag.Finding, rule string, cause *eval.Undecided) {
	finding.Rule, finding.Undecided = diag.NotEvaluated, rule
	finding.Message = rule + " was not evaluated: " + cause.Reason
	if at := cause.Position; at != nil {
		finding.Message += fmt.Sprintf(" (in %s, %s:%d)", at.In, filepath.Base(at.Place.File.Name), at.Place.File.Position(at.Place.Span.Start).Line)
		finding = finding.WithNote(at.Place, "evaluation stopped here")
	}
	w.Report(finding)
}

// Block counts evaluations that other findings leave without a verdict, unless there are no causes.
func (w *Worker) Block(causes diag.Causes, count int) {
	if causes != 0 && count > 0 {
		w.blocked[causes] += count
		w.inconclusive++
	}
}

func (w *Worker) block(causes diag.Causes) { w.Block(causes, 1) }

// blockedByItself reports whether the subject of a rule is unreadable, and if so counts that.
func (w *Worker) blockedByItself(id population.ID) bool {
	if id == diag.NoInstance || w.Pop.Instances[id].Readable() {
		return false
	}
	w.block(w.Pop.CausesOf(id))
	return true
}
