package cel

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"
	"github.com/google/cel-go/common/types/traits"
)

// The results of a function of one instance are kept for the run, and shared by all rules and
// evaluators. A kept result costs the steps that it first took, so no verdict depends on what is kept.

const (
	resultsPerPage = 512
	// baseResultBytes, and resultBytesPerInstance for each instance, bound what all functions keep.
	baseResultBytes        = 16 << 20
	resultBytesPerInstance = 160
	bytesPerValue          = 32
)

type result struct {
	value ref.Val
	steps int
}

// resultTable is indexed by instance, in pages that are made when they are first written.
type resultTable struct {
	// instances holds the commonest results without pointers, which the collector then need not follow.
	// An entry is the steps, which are never zero, and then the ID.
	instances []atomic.Pointer[[resultsPerPage]atomic.Uint64]
	values    []atomic.Pointer[[resultsPerPage]atomic.Pointer[result]]
}

func newResultTable(instances int) *resultTable {
	var t resultTable
	pages := instances/resultsPerPage + 1
	t.instances, t.values = slices.Grow(t.instances, pages)[:pages], slices.Grow(t.values, pages)[:pages]
	return &t
}

// load returns a nil value if there is none yet.
func (t *resultTable) load(id instance) result {
	if page := t.instances[id/resultsPerPage].Load(); page != nil {
		if entry := page[id%resultsPerPage].Load(); entry != 0 {
			return result{instance(entry), int(entry >> 32)}
		}
	}
	if page := t.values[id/resultsPerPage].Load(); page != nil {
		if kept := page[id%resultsPerPage].Load(); kept != nil {
			return *kept
		}
	}
	return result{}
}

// store returns the bytes that it took.
func (t *resultTable) store(id instance, r result) (size int) {
	if found, isInstance := r.value.(instance); isInstance && r.steps <= math.MaxInt32 {
		pageAt(&t.instances[id/resultsPerPage], &size)[id%resultsPerPage].Store(uint64(r.steps)<<32 | uint64(found))
	} else if shared, bytes := shareable(r.value); shared != nil {
		size = bytes + bytesPerValue
		pageAt(&t.values[id/resultsPerPage], &size)[id%resultsPerPage].Store(&result{shared, r.steps})
	}
	return size
}

// pageAt makes the page if need be, and then adds its bytes to size.
func pageAt[P any](at *atomic.Pointer[P], size *int) *P {
	if at.Load() == nil && at.CompareAndSwap(nil, new(P)) {
		*size += 8 * resultsPerPage
	}
	return at.Load()
}

// memoizedBy is call for a function of one instance.
func (x *expression) memoizedBy(key signature) procedure {
	return func(e *Evaluator, arguments []ref.Val) ref.Val {
		id, isInstance := arguments[0].(instance)
		if !isInstance || e.plain {
			return x.call(e, arguments)
		}
		p := &e.state.programs[x.index]
		if p.results == nil {
			p.results = e.run.results.Get(key, func() *resultTable { return newResultTable(len(e.pop.Instances)) })
		}
		if kept := p.results.load(id); kept.value != nil {
			e.spend(kept.steps)
			return kept.value
		}
		before := e.steps
		value := x.call(e, arguments)
		if l, isOurs := value.(*list); isOurs && l.values != nil {
			value = l.copied() // so that it can be kept, and costs its readers the same whether it is or not
		}
		if e.run.resultBytes.Load() > 0 {
			if size := p.results.store(id, result{value, int(e.steps - before)}); size > 0 {
				e.run.resultBytes.Add(-int64(size))
			}
		}
		return value
	}
}

// shareable returns a value in a form that any evaluator may read, and about how many bytes it takes.
// It is nil for one that is tied to its evaluator, or would take long to look through.
func shareable(value ref.Val) (ref.Val, int) {
	const longest = 1024
	switch v := value.(type) {
	case *list:
		if v.holdsIDs() && v.pending == nil { // such a list never asks its evaluator
			return &list{ids: v.ids, asFound: v.asFound}, 4*len(v.ids) + 4*bytesPerValue
		}
	case traits.Lister:
		if sizeOf(v) > longest {
			break
		}
		elements, size := make([]ref.Val, sizeOf(v)), 4*bytesPerValue
		for i := range elements {
			elements[i] = elementAt(v, i)
			if !isScalar(elements[i]) {
				return nil, 0
			}
			size += bytesPerValue + len(textOf(elements[i]))
		}
		return listOfValues(elements), size
	default:
		if isScalar(value) {
			return value, bytesPerValue + len(textOf(value))
		}
	}
	return nil, 0
}

func isScalar(value ref.Val) bool {
	switch v := value.(type) {
	case instance, period, types.Bool, types.Int, types.Double, types.String, types.Timestamp, types.Duration:
		return true
	case *types.Optional:
		return !v.HasValue() || isScalar(v.GetValue())
	}
	return false
}
