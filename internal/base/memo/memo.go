// Package memo builds values once and shares them between goroutines.
package memo

import (
	"regexp"
	"sync"
)

// Map is a concurrent map whose values are built on first use. The zero value is ready.
type Map[K comparable, V any] struct{ entries sync.Map }

type entry[V any] struct {
	once  sync.Once
	value V
	// failure is what building panicked with.
	failure any
}

// Get returns the value for key. Only the first caller's build runs; the others wait for it.
func (m *Map[K, V]) Get(key K, build func() V) V {
	stored, known := m.entries.Load(key)
	if !known {
		stored, _ = m.entries.LoadOrStore(key, &entry[V]{})
	}
	// Not sync.OnceValue, which would make every caller allocate its build.
	e := stored.(*entry[V])
	e.once.Do(func() {
		defer func() { e.failure = recover() }()
		e.value = build()
	})
	if e.failure != nil {
		panic(e.failure)
	}
	return e.value
}

// Fallible is a Map for values whose building may fail. It remembers the failure too.
type Fallible[K comparable, V any] struct{ results Map[K, result[V]] }

type result[V any] struct {
	value V
	err   error
}

// Get returns the value for key, or the error that building it gave.
func (m *Fallible[K, V]) Get(key K, build func() (V, error)) (V, error) {
	r := m.results.Get(key, func() result[V] {
		value, err := build()
		return result[V]{value, err}
	})
	return r.value, r.err
}

// Regexp compiles a pattern when it is first used. Most runs use few, and all would pay for them at the start.
func Regexp(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}
