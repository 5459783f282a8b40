package session

import (
	"slices"
	"sync"

	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/source"
)

// latest keeps the last value that was built from some texts under a rule set. The zero value is ready.
type latest[V any] struct {
	mutex sync.Mutex
	set   *engine.RuleSet
	files []*source.File
	value V
}

// get builds one value at a time, so that questions about a large file do not load it side by side.
func (l *latest[V]) get(set *engine.RuleSet, files []*source.File, build func() V) V {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.set != set || !slices.Equal(l.files, files) {
		l.value, l.set, l.files = build(), set, files
	}
	return l.value
}
