// Package hugepages allocates the large arrays of a population and its findings.
package hugepages

import (
	"runtime"
	"runtime/metrics"
	"unsafe"
)

// Below this size, a huge page would waste more than it saves.
const minHugeSize = 4 << 20

// Make is make([]T, n) for a T that holds no pointer. On first touch, ordinary pages of a large
// array cost more than parsing what goes into them, so it asks for huge ones where the system has them.
func Make[T any](n int) []T {
	var element T
	if size := n * int(unsafe.Sizeof(element)); size >= minHugeSize {
		return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(untouched(size)))), n)
	}
	return make([]T, n)
}

// ToFill is make([]T, n) for any T, where all of it is about to be written. Fresh pages cost much
// less when they are asked for at once than when each is faulted in.
func ToFill[T any](n int) []T {
	const minSize = 256 << 10
	array := make([]T, n)
	if size := n * int(unsafe.Sizeof(*new(T))); size >= minSize {
		populate(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(array))), size))
	}
	return array
}

// Concat is slices.Concat into an array from ToFill.
func Concat[T any](parts [][]T) []T {
	length := 0
	for _, part := range parts {
		length += len(part)
	}
	whole := ToFill[T](length)[:0]
	for _, part := range parts {
		whole = append(whole, part...)
	}
	return whole
}

// Expect makes huge pages of the next size bytes of the heap, which many small objects are about to
// fill. That takes a collection, so it is done only while there are few pointers to follow.
func Expect(size int) (done bool) {
	const minSize, maxPointers = 16 << 20, 24 << 20
	if size < minSize || runtime.GOOS != "linux" {
		return false
	}
	withPointers := []metrics.Sample{{Name: "/gc/scan/heap:bytes"}}
	metrics.Read(withPointers)
	if withPointers[0].Value.Uint64() >= maxPointers {
		return false
	}
	Make[byte](size)
	runtime.GC()
	return true
}
