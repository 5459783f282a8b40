package main

import (
	"fmt"
	"io"
	"sync/atomic"
	"time"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/diag/escape"
)

type phase int

const (
	findingPhase phase = iota
	compilingPhase
	readingPhase
	checkingPhase
	reportingPhase
)

var phaseNames = [...]string{
	findingPhase: "find files and configuration", compilingPhase: "load rules", readingPhase: "read data and the schemas it names",
	checkingPhase: "check", reportingPhase: "report",
}

const costliestShown = 10

// phases adds up elapsed time, from any goroutine.
type phases struct {
	start time.Time
	spent [len(phaseNames)]atomic.Int64
}

func newPhases() *phases { return &phases{start: time.Now()} }

// add counts the time since a moment towards a phase, and returns the present.
func (p *phases) add(to phase, since time.Time) time.Time {
	now := time.Now()
	p.spent[to].Add(int64(now.Sub(since)))
	return now
}

func (p *phases) write(w io.Writer, timings []checker.Timing) {
	row := func(spent time.Duration, name string) {
		fmt.Fprintf(w, "%11.1f ms  %s\n", spent.Seconds()*1000, escape.Text(name))
	}
	fmt.Fprintln(w, "Time per phase, added up over files:")
	for i, name := range phaseNames {
		row(time.Duration(p.spent[i].Load()), name)
	}
	row(time.Since(p.start), "elapsed in all")
	if len(timings) > 0 {
		fmt.Fprintln(w, "Costliest rules, added up over cores:")
	}
	for _, timing := range timings[:min(len(timings), costliestShown)] {
		row(timing.Duration, timing.Rule)
	}
	for _, timing := range timings {
		if timing.Rescanned > 0 {
			fmt.Fprintf(w, "%s fell back to a scan: no index serves one of its queries, which tried %d elements again\n", escape.Line(timing.Rule), timing.Rescanned)
		}
	}
}
