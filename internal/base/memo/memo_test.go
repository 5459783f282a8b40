package memo_test

import (
	"testing"

	"github.com/steplint/steplint/internal/base/memo"
)

func TestValuesAreBuiltOnce(t *testing.T) {
	var squares memo.Map[int, int]
	builds := 0
	for _, n := range []int{3, 4, 3} {
		if got := squares.Get(n, func() int { builds++; return n * n }); got != n*n {
			t.Errorf("the square of %d is %d", n, got)
		}
	}
	if builds != 2 {
		t.Errorf("%d builds for two keys", builds)
	}
}

func TestFailedBuildGivesNoZeroValue(t *testing.T) {
	var broken memo.Map[int, int]
	for _, build := range []func() int{func() int { panic("fault") }, func() int { return 1 }} {
		func() {
			defer func() {
				if cause := recover(); cause != "fault" {
					t.Errorf("the panic is %v", cause)
				}
			}()
			t.Errorf("got %d", broken.Get(1, build))
		}()
	}
}
