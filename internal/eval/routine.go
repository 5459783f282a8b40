package eval

import (
	"math/bits"
	"sync"
	"sync/atomic"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// routine is code that runs in a frame of its own: an algorithm, a derived attribute, a
// constant or a bound.
type routine struct {
	once  sync.Once
	ready atomic.Bool

	frameSize int
	// weight is how much call depth one call takes: deeply nested code uses more of Go's stack.
	weight int
	body   expr
	start  *Position
	// memoID is not zero if results may be memoised by the first memoArgs variables.
	memoID, memoArgs uint32
	// native answers for the body where it can.
	native native
}

func (r *routine) compiled(compile func(*routine)) *routine {
	if !r.ready.Load() {
		r.once.Do(func() {
			compile(r)
			r.ready.Store(true)
		})
	}
	return r
}

// caches holds what a machine has looked up in the schema or the population.
type caches struct {
	constants []memoEntry
	bounds    map[*express.Expr]*routine
	extents   map[*schema.Entity]Value
	typeNames map[*uint64]Value
	symbols   map[string]int32
	roles     map[string]schema.Role
	unions    map[[2]*schema.Shape]*schema.Shape
	lastPair  [2]*schema.Shape
	lastUnion *schema.Shape
}

// memoEntry is one memoised result. Routines are pure, so it holds for the whole run.
type memoEntry struct {
	key    uint64
	second uint32
	// height is the call depth that the result needed. Charging it again keeps the depth limit
	// from depending on what this machine happens to have evaluated before.
	height uint16
	taint  diag.Causes
	value  Value
}

// The memos are few, and so stay in the processor's cache, until many results have been costly to compute.
const fewMemos, maxMemos = 1 << 12, 1 << 16

// call runs a routine whose arguments are in frame, the latest one pushed, and pops it.
func (m *Machine) call(r *routine, frame []Value) Value {
	if r.native != nil {
		if result, answered := r.native(m, frame); answered {
			m.top -= len(frame)
			return result
		}
	}
	if r.memoID == 0 || m.reads != nil || frame[0].Kind() != Instance || frame[r.memoArgs-1].Kind() != Instance {
		return m.execute(r, frame)
	}
	entry, key := m.memoOf(r.memoID, frame[0].ID(), frame[r.memoArgs-1].ID())
	return m.memoised(entry, key, frame[r.memoArgs-1].ID(), r, frame)
}

func (m *Machine) memoOf(routine uint32, first, second population.ID) (entry *memoEntry, key uint64) {
	if m.memos == nil {
		m.memos = make([]memoEntry, min(1<<bits.Len(uint(4*len(m.instances))), fewMemos))
	} else if m.costlyResults > fewMemos/4 && len(m.memos) == fewMemos {
		m.memos = make([]memoEntry, maxMemos)
	}
	// Neighbouring instances take neighbouring entries, which suits the processor's cache.
	return &m.memos[(first+(second-first)*0x85ebca6b+routine*0x9e3779b1>>8)&uint32(len(m.memos)-1)], uint64(routine)<<32 | uint64(first)
}

// memoised gives the routine a budget of its own and costs the caller one step, whether or
// not the entry has the result, so that the step limit does not depend on the cache either.
func (m *Machine) memoised(entry *memoEntry, key uint64, second uint32, r *routine, frame []Value) Value {
	// Past the depth limit the routine runs again, so that it stops at the same place with any cache.
	if entry.key == key && entry.second == second && m.depth+int(entry.height) <= MaxCallDepth {
		m.top -= len(frame)
		m.limitDepth(m.depth + int(entry.height))
	} else {
		steps, remaining, taint, peak := m.steps, m.deadline-m.steps, m.taint, m.peak
		m.deadline, m.taint, m.peak = m.steps+m.run.stepLimit, 0, m.depth
		value := m.execute(r, frame)
		m.lastCost = m.run.stepLimit - (m.deadline - m.steps)
		m.retain(value, m.steps-steps)
		*entry = memoEntry{key: key, second: second, height: uint16(m.peak - m.depth), taint: m.taint, value: value}
		m.taint, m.peak = taint, max(peak, m.peak)
		m.limitSteps(remaining)
	}
	m.taint |= entry.taint
	m.spend(1)
	return entry.value
}

// retain prepares a value for a memo entry, and forgets all others once they hold too much memory.
func (m *Machine) retain(v Value, steps int64) {
	v.freeze()
	if m.optimiser == nil {
		return
	}
	if steps >= largeLength {
		m.costlyResults++
	}
	if v.IsAggregate() || v.Kind() == String {
		m.retained += int64(v.Len())
		m.forgetIfFull()
	}
}

func (m *Machine) forgetIfFull() {
	if m.retained > m.run.maxElements {
		clear(m.memos)
		clear(m.smallWalks)
		m.retained = 0
	}
}

func (m *Machine) execute(r *routine, frame []Value) Value {
	caller, position := m.frame, m.position
	m.frame, m.position = frame, r.start
	m.spend(1)
	m.depth += r.weight
	m.limitDepth(m.depth)
	result := r.body(m)
	m.frame, m.position, m.top, m.depth = caller, position, m.top-len(frame), m.depth-r.weight
	return result
}

func (m *Machine) constant(declared *schema.Constant) Value {
	r := m.program.constants[declared.ID].compiled(func(r *routine) {
		c := m.program.newCompiler(declared.Scope, 0, "constant "+declared.Name, declared.Value.Span)
		c.finish(r, c.planned(declared.Value).coerced(declared.Value, declared.Type, asAttribute))
	})
	if m.constants == nil {
		m.constants = make([]memoEntry, len(m.program.constants))
	}
	entry := &m.constants[declared.ID]
	return m.memoised(entry, 1, 0, r, m.push(r.frameSize))
}
