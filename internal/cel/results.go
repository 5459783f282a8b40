package cel

import (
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

type resultPage [resultsPerPage]atomic.Pointer[result]

// resultTable is indexed by instance.
type resultTable []atomic.Pointer[resultPage]

// memoizedBy is call for a function of one instance.
func (x *expression) memoizedBy(key signature) procedure {
	return func(e *Evaluator, arguments []ref.Val) ref.Val {
		id, isInstance := arguments[0].(instance)
		if !isInstance || e.plain {
			return x.call(e, arguments)
		}
		table := &e.state.programs[x.index].results
		if *table == nil {
			*table = e.run.results.Get(key, func() resultTable { return make(resultTable, len(e.pop.Instances)/resultsPerPage+1) })
		}
		page := &(*table)[id/resultsPerPage]
		if known := page.Load(); known != nil {
			if kept := known[id%resultsPerPage].Load(); kept != nil {
				e.spend(kept.steps)
				if l, isOurs := kept.value.(*list); isOurs {
					return &list{e: e, ids: l.ids, asFound: l.asFound}
				}
				return kept.value
			}
		}
		before := e.steps
		value := x.call(e, arguments)
		if shared, size := shareable(value); shared != nil && e.run.resultBytes.Load() > 0 {
			if page.Load() == nil && page.CompareAndSwap(nil, new(resultPage)) {
				size += 8 * resultsPerPage
			}
			e.run.resultBytes.Add(-int64(size + bytesPerValue))
			page.Load()[id%resultsPerPage].Store(&result{shared, int(e.steps - before)})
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
		if v.holdsIDs() && v.pending == nil {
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
