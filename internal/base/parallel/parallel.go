// Package parallel spreads numbered jobs over the processor's cores.
package parallel

import (
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
)

// Workers is how many goroutines Do uses at most.
func Workers() int { return runtime.GOMAXPROCS(0) }

// Do calls run once for each job in [0, jobs), handing jobs out in order. Calls with the
// same worker number, which is below workers, never overlap. A panic in run is returned as an error.
func Do(ctx context.Context, workers, jobs int, run func(worker, job int)) error {
	var (
		next    atomic.Int64
		failure atomic.Pointer[error]
		group   sync.WaitGroup
	)
	work := func(worker int) {
		defer func() {
			if cause := recover(); cause != nil {
				err := fmt.Errorf("internal error: %v", cause)
				failure.CompareAndSwap(nil, &err)
			}
		}()
		for ctx.Err() == nil && failure.Load() == nil {
			job := int(next.Add(1)) - 1
			if job >= jobs {
				return
			}
			run(worker, job)
		}
	}
	for worker := 1; worker < min(workers, jobs); worker++ {
		group.Go(func() { work(worker) })
	}
	work(0)
	group.Wait()
	if err := failure.Load(); err != nil {
		return *err
	}
	return ctx.Err()
}

// Ranges is Do over consecutive ranges of at most size items that cover [0, count).
func Ranges(ctx context.Context, workers, count, size int, run func(worker, from, to int)) error {
	return Do(ctx, workers, (count+size-1)/size, func(worker, job int) {
		run(worker, job*size, min((job+1)*size, count))
	})
}
