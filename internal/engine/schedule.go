package engine

import (
	"context"
	"runtime"
	"slices"
	"sync"

	"github.com/steplint/steplint/internal/base/hugepages"
	"github.com/steplint/steplint/internal/base/parallel"
	"github.com/steplint/steplint/internal/checks"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/population/impact"
)

// pass is one run of checks over one population.
type pass struct {
	*checks.Pass
	rules  *Compiled
	checks []*checks.Check
	// needed is as in checks.Outcome. judge is made for the first finding that needs it.
	needed []population.ID
	judge  *impact.Judge
}

func newPass(rules *Compiled, pop *population.Population, options CheckOptions, all []*checks.Check) *pass {
	shared := &checks.Pass{Pop: pop, Program: rules.Program, CEL: rules.CEL, Facts: rules.Facts, Now: options.Now, Enabled: options.Policy.enabled, Timed: options.Timings}
	return &pass{Pass: shared.Begin(), rules: rules, checks: all}
}

func (p *pass) suited() []*checks.Check {
	return slices.DeleteFunc(slices.Clone(p.checks), func(c *checks.Check) bool { return !c.Suits(p.Pop.Model) })
}

// run shares the work of the checks among all cores. progress may be nil.
func (p *pass) run(ctx context.Context, progress func(fraction float64)) (checks.Outcome, error) {
	const heapPerInstance = 40 // for the tables and garbage of rules
	if hugepages.Expect(heapPerInstance * len(p.Pop.Instances)) {
		defer runtime.GC() // so that the report is built in the room of those tables
	}
	var evaluation *eval.Run
	suited := p.suited()
	// The ranges of instances come last, since one other job may outlast many of them.
	byCheck := make([][]checks.Job, len(suited)+1)
	preparations := []func(){func() { evaluation = p.Program.NewRun(p.Pop) }, func() { byCheck[len(suited)] = p.instanceJobs(suited) }}
	for i, check := range suited {
		if check.Jobs != nil {
			preparations = append(preparations, func() { byCheck[i] = check.Jobs(p.Pass) })
		}
	}
	if err := parallel.Do(ctx, parallel.Workers(), len(preparations), func(_, i int) { preparations[i]() }); err != nil {
		return checks.Outcome{}, err
	}
	jobs, workers := slices.Concat(byCheck...), make([]*checks.Worker, parallel.Workers())
	for i := range workers {
		workers[i] = p.NewWorker(ctx, evaluation)
	}
	var mutex sync.Mutex
	done := 0
	err := parallel.Do(ctx, len(workers), len(jobs), func(worker, i int) {
		workers[worker].Do(jobs[i])
		if progress != nil {
			mutex.Lock()
			defer mutex.Unlock()
			done++
			progress(float64(done) / float64(len(jobs)))
		}
	})
	return p.End(workers), err
}

// instanceJobs makes one plan for each shape, from the steps of all checks.
func (p *pass) instanceJobs(suited []*checks.Check) []checks.Job {
	plans := make([][]checks.Step, len(p.Pop.Shapes))
	for shape := 1; shape < len(plans); shape++ {
		for _, check := range suited {
			if check.Plan == nil {
				continue
			}
			if step := check.Plan(p.Pass, population.ShapeID(shape)); step.Run != nil {
				plans[shape] = append(plans[shape], step)
			}
		}
	}
	// A stretch is long enough for columns to pay, and short enough to stay in the processor's cache.
	const longest, fewestJobs = 4 * checks.BatchSize, 64
	count := len(p.Pop.Instances)
	length := min(max(count/fewestJobs, checks.BatchSize), longest)
	var jobs []checks.Job
	for from := 0; from < count; from += length {
		jobs = append(jobs, func(w *checks.Worker) { w.RunSteps(plans, population.ID(from), population.ID(min(from+length, count))) })
	}
	return jobs
}
