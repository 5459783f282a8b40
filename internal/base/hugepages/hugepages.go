// Package hugepages allocates the large, pointer-free arrays of a population.
package hugepages

import (
	"runtime"
	"runtime/metrics"
	"unsafe"
)

// Below this size, a huge page would waste more than it saves.
const minHugeSize = 16 << 20

// Make is make([]T, n). On first touch, ordinary pages of a large array cost more than
// parsing what goes into them, so it asks for huge ones where the system has them.
func Make[T any](n int) []T {
	array := make([]T, n)
	var element T
	if size := uintptr(n) * unsafe.Sizeof(element); size >= minHugeSize {
		adviseHugePages(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(array))), size))
	}
	return array
}

// Expect makes huge pages of the next size bytes of the heap, which many small objects are about to
// fill. That takes a collection, so it is done only while the process is young and that costs little.
func Expect(size int) {
	allocated := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(allocated)
	if size >= minHugeSize && allocated[0].Value.Uint64() < minHugeSize && runtime.GOOS == "linux" {
		Make[byte](min(size, 3*minHugeSize))
		runtime.GC()
	}
}
