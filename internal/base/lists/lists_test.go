package lists

import (
	"slices"
	"strconv"
	"testing"
)

func TestMapAndAppendNew(t *testing.T) {
	if got := Map(AppendNew([]int{3, 1}, 1, 2, 2), strconv.Itoa); !slices.Equal(got, []string{"3", "1", "2"}) {
		t.Errorf("got %v", got)
	}
}
