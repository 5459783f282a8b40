package main

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/semaphore"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/base/parallel"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/project"
	"github.com/steplint/steplint/reporters"
)

const (
	// maxInFlight is how many bytes of data are checked at once. A larger file is checked alone,
	// and keeps all cores busy by itself.
	maxInFlight = 32 << 20
	// readShare is roughly the part of a file's time that goes into reading it.
	readShare = 0.2
)

// batch checks many targets at once.
type batch struct {
	targets []*project.Target
	timings bool
	spent   *phases
	// advice is nil unless a person is watching.
	advice *packAdvice

	// sizes and total weigh the progress, of which done counts the bytes.
	sizes []int64
	total int64
	done  atomic.Int64
}

func newBatch(targets []*project.Target, timings bool, spent *phases) *batch {
	b := &batch{targets: targets, timings: timings, spent: spent}
	for _, target := range targets {
		size := target.Size() + 1
		b.sizes, b.total = append(b.sizes, size), b.total+size
	}
	return b
}

func (b *batch) fraction() float64 { return float64(b.done.Load()) / float64(max(b.total, 1)) }

// run gives the same result whatever the order in which targets finish.
func (b *batch) run(ctx context.Context) (*checker.Result, []reporters.Failure, error) {
	results, errs := make([]*checker.Result, len(b.targets)), make([]error, len(b.targets))
	inFlight := semaphore.NewWeighted(maxInFlight)
	err := parallel.Do(ctx, parallel.Workers(), len(b.targets), func(_, i int) {
		weight := min(b.sizes[i], maxInFlight)
		if errs[i] = inFlight.Acquire(ctx, weight); errs[i] == nil {
			defer inFlight.Release(weight)
			results[i], errs[i] = b.check(ctx, b.targets[i], b.sizes[i])
		}
	})
	if err != nil {
		return nil, nil, err
	}
	var (
		checked  []*checker.Result
		failures []reporters.Failure
	)
	for i, target := range b.targets {
		if errs[i] == nil {
			checked = append(checked, results[i])
			continue
		}
		for _, file := range target.Files {
			if file == project.Stdin {
				file = project.StdinName
			}
			failures = append(failures, reporters.Failure{File: file, Message: errs[i].Error()})
		}
	}
	if len(checked) == 1 {
		return checked[0], failures, nil // merging would copy every finding
	}
	return checker.Merge(checked...), failures, nil
}

// ruleSets returns the different sets that could be loaded.
func (b *batch) ruleSets() []*engine.RuleSet {
	var sets []*engine.RuleSet
	for _, target := range b.targets {
		if set, err := target.RuleSet(); err == nil && !slices.Contains(sets, set) {
			sets = append(sets, set)
		}
	}
	return sets
}

func (b *batch) check(ctx context.Context, target *project.Target, size int64) (*checker.Result, error) {
	counted := int64(0)
	advance := func(fraction float64) {
		now := max(int64(fraction*float64(size)), counted)
		b.done.Add(now - counted)
		counted = now
	}
	defer advance(1)

	started := time.Now()
	set, err := target.RuleSet()
	if err != nil {
		return nil, err
	}
	started = b.spent.add(compilingPhase, started)
	pop, err := target.Load(ctx)
	if err != nil {
		return nil, err
	}
	b.advice.consider(set, pop)
	advance(readShare)
	defer b.spent.add(checkingPhase, b.spent.add(readingPhase, started))
	result, err := target.Check(ctx, pop, checker.Options{
		Timings:  b.timings,
		Progress: func(fraction float64) { advance(readShare + fraction*(1-readShare)) },
	})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", target.Files[0], err)
	}
	return result, nil
}
