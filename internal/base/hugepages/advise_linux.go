package hugepages

import (
	"os"
	"strings"
	"syscall"
	"unsafe"
)

// untouched returns zeroed memory that takes no room until it is used. Where make would clear it,
// page by page and on one core, a Builder does not, which leaves the clearing to the kernel.
func untouched(size int) []byte {
	var builder strings.Builder
	builder.Grow(size)
	builder.WriteByte(0)
	memory := unsafe.Slice(unsafe.StringData(builder.String()), size)
	pages := memory[:size&^(os.Getpagesize()-1)]
	if syscall.Madvise(pages, syscall.MADV_DONTNEED) != nil {
		clear(pages)
	}
	clear(memory[len(pages):])
	_ = syscall.Madvise(pages, syscall.MADV_HUGEPAGE) // only advice: refusing it changes nothing but speed
	return memory
}

// populate has the kernel supply all pages at once. It changes no content, and is only advice, which Linux takes since 5.14.
func populate(memory []byte) {
	const populateWrite = 23 // MADV_POPULATE_WRITE
	_ = syscall.Madvise(memory, syscall.MADV_HUGEPAGE)
	_ = syscall.Madvise(memory, populateWrite)
}
