package checker

import (
	"context"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/steplint/steplint/internal/base/hugepages"
	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/base/parallel"
	"github.com/steplint/steplint/internal/cel"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// rangeSize is how many instances make one job.
const rangeSize = 1024

// pass is one run of all rules over one population.
type pass struct {
	rules   *engine.Compiled
	pop     *population.Population
	report  *report
	options Options

	// plans is indexed by population.ShapeID.
	plans       []*plan
	valueChecks map[*schema.Type]*valueCheck
	special     map[*schema.Type][]*schema.Type
	trackers    map[string]*tracker
	assurances  memo.Map[derivation, bool]
}

// worker is one goroutine's share of a pass.
type worker struct {
	*pass
	ctx     context.Context
	machine *eval.Machine
	// cel is made by the worker's first CEL job.
	cel *cel.Evaluator
	// findings are those of the current job, and filed those of earlier ones.
	findings []diag.Finding
	filed    [][]diag.Finding
	blocked  blockages
	spent    timings
	// unclear counts the evaluations that may have no finding, and yet are no pass of the published text.
	unclear int
	// passed holds, by shape, the look of the latest instance that passed all its rules.
	passed []eval.Look
}

// job is a piece of work that is independent of all others.
type job func(*worker)

func newPass(rules *engine.Compiled, pop *population.Population, report *report, options Options) *pass {
	return &pass{
		rules: rules, pop: pop, report: report, options: options,
		valueChecks: map[*schema.Type]*valueCheck{}, trackers: map[string]*tracker{},
	}
}

func (p *pass) enabled(rule string) bool { return p.report.policy.enabled(rule) }

func (p *pass) run(ctx context.Context) ([]diag.Finding, error) {
	var (
		evaluation      *eval.Run
		globals, others []job
	)
	const heapPerInstance = 40 // for the tables and garbage of rules
	if hugepages.Expect(heapPerInstance * len(p.pop.Instances)) {
		defer runtime.GC() // so that the report is built in the room of those tables
	}
	preparations := []func(){
		func() { evaluation = p.rules.Program.NewRun(p.pop) },
		func() { globals = p.globalJobs() },
		func() { others = slices.Concat(p.uniqueJobs(), p.celJobs(), p.customJobs(), p.instanceJobs()) },
	}
	if err := parallel.Do(ctx, parallel.Workers(), len(preparations), func(_, i int) { preparations[i]() }); err != nil {
		return nil, err
	}
	// Jobs over the whole population come first, since one may outlast many ranges of instances.
	jobs := slices.Concat(globals, others)
	workers := make([]*worker, parallel.Workers())
	for i := range workers {
		workers[i] = &worker{pass: p, ctx: ctx, machine: evaluation.NewMachine(ctx), blocked: blockages{}, spent: timings{}}
		workers[i].passed = make([]eval.Look, len(p.pop.Shapes))
	}
	progress := p.progress(len(jobs))
	err := parallel.Do(ctx, len(workers), len(jobs), func(worker, i int) {
		workers[worker].do(jobs[i])
		progress()
	})
	var findings [][]diag.Finding
	for _, w := range workers {
		findings = append(findings, w.filed...)
		for causes, count := range w.blocked {
			p.report.blocked[causes] += count
		}
		for _, timing := range w.spent {
			p.report.spent.add(timing)
		}
	}
	return p.withinPatience(slices.Concat(findings...)), err
}

// do files each job's findings apart, since one list of all would be copied each time that it grew.
func (w *worker) do(work job) {
	work(w)
	if len(w.findings) > 0 {
		w.filed, w.findings = append(w.filed, w.findings), nil
	}
}

func (p *pass) progress(total int) func() {
	var (
		mutex sync.Mutex
		done  int
	)
	return func() {
		if p.options.Progress != nil {
			mutex.Lock()
			defer mutex.Unlock()
			done++
			p.options.Progress(float64(done) / float64(total))
		}
	}
}

// start and stop bracket work whose time counts towards a rule.
func (w *worker) start() time.Time {
	if w.options.Timings {
		return time.Now()
	}
	return time.Time{}
}

func (w *worker) stop(rule string, started time.Time) {
	if w.options.Timings {
		w.spent.add(Timing{rule, time.Since(started), w.machine.TakeRescanned()})
	}
}

// atInstance makes a finding at an instance's name, or at the schema declaration for diag.NoInstance.
func (w *worker) atInstance(rule string, id population.ID, format string, args ...any) diag.Finding {
	if id == diag.NoInstance {
		return diag.At(rule, w.pop.Declaration(), format, args...)
	}
	return w.pop.Finding(rule, id, w.pop.Instances[id].Pos, format, args...)
}

func (w *worker) add(finding diag.Finding) { w.findings = append(w.findings, finding) }

// undecided reports that a rule has no verdict, at the place and instance of a finding.
func (w *worker) undecided(finding diag.Finding, rule string, cause *eval.Undecided) {
	finding.Rule, finding.Undecided = diag.NotEvaluated, rule
	finding.Message = rule + " was not evaluated: " + cause.Reason
	if at := cause.Position; at != nil {
		finding.Message += fmt.Sprintf(" (in %s, %s:%d)", at.In, filepath.Base(at.Place.File.Name), at.Place.File.Position(at.Place.Span.Start).Line)
		finding = finding.WithNote(at.Place, "evaluation stopped here")
	}
	w.add(finding)
}
