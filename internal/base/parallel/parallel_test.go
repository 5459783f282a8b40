package parallel

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
)

func TestRangesCoverEachItemOnce(t *testing.T) {
	visits := make([]int, 1001)
	err := Ranges(t.Context(), 4, len(visits), 10, func(_, from, to int) {
		for i := from; i < to; i++ {
			visits[i]++
		}
	})
	if err != nil || slices.Min(visits) != 1 || slices.Max(visits) != 1 {
		t.Errorf("visits range from %d to %d, with %v", slices.Min(visits), slices.Max(visits), err)
	}
}

func TestPanicBecomesError(t *testing.T) {
	if err := Do(t.Context(), 4, 100, func(_, _ int) { panic("broken") }); err == nil || !strings.Contains(err.Error(), "broken") {
		t.Errorf("got %v", err)
	}
}

func TestCancellationStopsHandingOutJobs(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	ran := 0
	if err := Do(ctx, 1, 100, func(_, _ int) { ran++; cancel() }); !errors.Is(err, context.Canceled) || ran != 1 {
		t.Errorf("ran %d jobs, with %v", ran, err)
	}
}
