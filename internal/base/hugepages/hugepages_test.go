package hugepages

import (
	"runtime"
	"slices"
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
