package hugepages

import (
	"runtime"
	"slices"
	"strconv"
	"testing"
)

func TestMakeClearsMemoryThatWasUsed(t *testing.T) {
	for _, length := range []int{minHugeSize, minHugeSize + 1000, minHugeSize/4 + 3, minHugeSize + 999, 5} {
		array := Make[uint32](length)
		if len(array) != length || cap(array) != length || slices.Max(array) != 0 {
			t.Fatalf("an array of %d has %d elements, room for %d, and holds %d", length, len(array), cap(array), slices.Max(array))
		}
		for i := range array {
			array[i] = 1
		}
		runtime.GC()
	}
}

func TestConcatAgreesWithSlices(t *testing.T) {
	for _, length := range []int{0, 3, 20_000, 300_001} {
		parts := [][]string{slices.Repeat([]string{strconv.Itoa(length)}, length), nil, {"last"}}
		whole := Concat(parts)
		runtime.GC()
		if !slices.Equal(whole, slices.Concat(parts...)) {
			t.Errorf("%d elements and one more are joined wrongly", length)
		}
	}
}
