//go:build !linux

package hugepages

func untouched(size int) []byte { return make([]byte, size) }

func populate([]byte) {}
