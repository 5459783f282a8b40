package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	// smallHeap is the size up to which nothing needs collecting: a long form and a small file fit in it.
	smallHeap = 64 << 20
	// heapSlack is the least garbage that may pile up between collections.
	heapSlack = 16 << 20
	// minGCPercent applies to large heaps. Populations hold no pointers, so collecting often costs little,
	// unless the rules make much garbage. Then it rises towards busyGCPercent.
	minGCPercent, busyGCPercent = 4, 33
	// smallestHeap is the size from which the runtime computes its first goal.
	smallestHeap = 4 << 20
)

// tuneCollector keeps peak memory near the live heap, unless the user has set GOGC.
func tuneCollector() {
	if os.Getenv("GOGC") == "" {
		retune(struct{}{})
	}
}

// retune runs again after each collection, as the clean-up of an object that nothing refers to.
func retune(struct{}) {
	heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}, {Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(heap)
	debug.SetGCPercent(gcPercent(heap[0].Value.Uint64(), heap[1].Value.Uint64(), heap[2].Value.Uint64()))
	runtime.AddCleanup(new(*byte), retune, struct{}{})
}

// gcPercent leaves more room the more of the heap has pointers, as findings do: that is what a collection costs.
func gcPercent(live, withPointers, allocated uint64) int {
	slack, size := max(heapSlack, smallHeap-min(live, smallHeap), min(withPointers, live)), max(live, smallestHeap)
	// Garbage past half the size of what lives earns half as much room.
	garbage := allocated - min(allocated, live+live/2)
	return int(max(100*slack/size, minGCPercent, min(50*garbage/size, busyGCPercent)))
}
