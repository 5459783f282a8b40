package cel

import (
	"cmp"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/google/cel-go/common/ast"
	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"

	"github.com/steplint/steplint/internal/population"
)

// previousCall is the arguments of one previous(). Each is an expression of one parameter, and rank may be nil.
type previousCall struct{ key, time, rank *expression }

func (in *inference) previous(e ast.Expr, scope locals) origin {
	call, at := e.AsCall(), in.placeOfName(e)
	args := call.Args()
	switch {
	case !call.IsMemberFunction() || len(args) < 3 || len(args) > 4 || args[0].Kind() != ast.IdentKind:
		in.fail(at, "previous is written as in self.previous(job, KEY, TIME), where KEY and TIME are expressions of job")
	case in.function != nil || len(in.rule.For) == 0:
		in.fail(at, `previous() looks among the instances that a rule is "for", so only such a rule can call it`)
	default:
		in.visit(call.Target(), scope)
	}
	var parts [3]*expression
	for i := 1; i < len(args) && in.err == nil; i++ {
		parts[i-1] = in.ofEachSubject(args[0].AsIdent(), args[i], i > 1)
	}
	if in.err != nil {
		return origin{}
	}
	// A call of dyn() would take any target, and this refuses all but an instance.
	target := factory.NewMemberCall(in.newID(), previousFunction, call.Target())
	in.operations[target.ID()] = identity
	in.tree.SourceInfo().SetOffsetRange(target.ID(), in.tree.SourceInfo().OffsetRanges()[e.ID()])
	in.callTyped(e, instancesType, []ast.Expr{target}, (&previousCall{parts[0], parts[1], parts[2]}).find)
	return in.self
}

// ofEachSubject compiles a part that is evaluated once for each instance that the rule is for.
func (in *inference) ofEachSubject(name string, part ast.Expr, ordered bool) *expression {
	at := in.place(part, "", "")
	x, err := in.compileWith(&inference{text: in.text, visible: in.visible, parameters: []parameter{in.newParameter(name, instanceType, in.self)}}, part)
	switch {
	case err != nil:
		in.note(err)
	case x.usesSelf:
		in.fail(at, "this is worked out once for each instance, so it must read %s and not self", name)
	case ordered && !isOrdered(x.result):
		in.fail(at, "this gives %s, which has no order; give a timestamp, a number or a string", x.result)
	}
	return x
}

// position orders timestamps, numbers and strings, each among themselves. The zero value is not known.
type position struct {
	known  bool
	number float64
	nanos  int32
	text   string
}

func (p position) compare(q position) int {
	return cmp.Or(cmp.Compare(p.number, q.number), cmp.Compare(p.nanos, q.nanos), cmp.Compare(p.text, q.text))
}

// event is one subject. Its key is empty where that is not known.
type event struct {
	key        string
	time, rank position
	// fault and halted say why a part is not known.
	fault  ref.Val
	halted *halt
}

// timeline holds an event for each subject of a rule. The evaluators that ask for it share the work.
type timeline struct {
	subjects []population.ID
	events   []event
	// Once the events are linked, previous holds an index of one or -1 for each, and unknown those that have no answer.
	previous []int32
	unknown  map[int]event
	claimed  atomic.Int64
	unread   sync.WaitGroup
	linked   sync.Once
	ready    atomic.Bool
	// exhausted is set if reading some events passed the limit of steps.
	exhausted atomic.Pointer[halt]
}

func (c *previousCall) find(e *Evaluator, operands []ref.Val) ref.Val {
	t := e.run.timelines.Get(c, func() *timeline {
		t := &timeline{subjects: e.run.Subjects(e.rule)}
		t.events = make([]event, len(t.subjects))
		t.unread.Add((len(t.subjects) + BatchSize - 1) / BatchSize)
		return t
	})
	if !t.ready.Load() {
		for c.readBatch(e, t) {
		}
		t.unread.Wait()
		t.linked.Do(t.link)
	}
	for _, entity := range e.rule.entities {
		if doubts := e.pop.ExtentDoubts(entity); doubts != 0 {
			e.stop(&halt{taint: doubts})
		}
	}
	id, isInstance := operands[0].(instance)
	at, found := slices.BinarySearch(t.subjects, population.ID(id))
	switch {
	case t.exhausted.Load() != nil:
		e.stop(t.exhausted.Load())
	case !isInstance || !found:
		return types.NewErr("%s is not among the instances that the rule is for", e.label(operands[0]))
	case t.unknown[at].halted != nil:
		e.stop(t.unknown[at].halted)
	case t.unknown[at].fault != nil:
		return types.WrapErr(t.unknown[at].fault.(*types.Err)) // cel-go writes into an error, so each reader needs its own
	case t.previous[at] >= 0:
		return e.listOf(t.subjects[t.previous[at]:][:1:1])
	}
	return emptyList
}

// readBatch is false once all batches are claimed.
func (c *previousCall) readBatch(e *Evaluator, t *timeline) bool {
	first := int(t.claimed.Add(BatchSize) - BatchSize)
	if first >= len(t.subjects) {
		return false
	}
	defer t.unread.Done()
	keys := e.newInterner()
	halted := e.withOwnBudget(func() {
		for i := first; i < min(first+BatchSize, len(t.subjects)) && t.exhausted.Load() == nil; i++ {
			c.read(e, keys, &t.events[i], instance(t.subjects[i]))
		}
	})
	t.exhausted.CompareAndSwap(nil, halted)
	return true
}

func (c *previousCall) read(e *Evaluator, keys *interner, v *event, subject ref.Val) {
	read := func(x *expression, take func(ref.Val) ref.Val) {
		halted := e.attempt(func() {
			e.state.operands[x.parameters[0].slot] = subject
			value := e.evaluate(x)
			if e.halted != nil {
				return
			}
			if !types.IsError(value) {
				value = take(value)
			}
			v.fault = cmp.Or(v.fault, value)
		})
		if halted != nil && halted.cause != nil && halted.cause.Weight > 0 {
			e.stop(halted)
		}
		v.halted = cmp.Or(v.halted, halted)
	}
	read(c.key, func(value ref.Val) ref.Val {
		keys.key, keys.err = keys.key[:0], nil
		if keys.write(value); keys.err == nil {
			v.key = string(keys.key)
		}
		return keys.err
	})
	read(c.time, func(value ref.Val) ref.Val { return e.readPosition(value, &v.time) })
	if v.rank = v.time; c.rank != nil {
		v.rank = position{}
		read(c.rank, func(value ref.Val) ref.Val { return e.readPosition(value, &v.rank) })
	}
}

// readPosition returns an error, or nil.
func (e *Evaluator) readPosition(value ref.Val, into *position) ref.Val {
	switch v := value.(type) {
	case types.Timestamp:
		*into = position{known: true, number: float64(v.Unix()), nanos: int32(v.Nanosecond())}
	case types.Duration:
		*into = position{known: true, number: v.Seconds()}
	case types.Int:
		*into = position{known: true, number: float64(v)}
	case types.Double:
		*into = position{known: true, number: float64(v)}
	case types.String:
		*into = position{known: true, text: string(v)}
	default:
		return types.NewErr("%s has no order", e.label(value))
	}
	return nil
}

// link finds each event's previous one. An event that has a finding may belong anywhere that its
// known parts allow, and blocks those whose previous one it could be. One with an error is left out.
func (t *timeline) link() {
	var (
		groups = map[string][]int{}
		// untimed holds a doubt for each key, and under "" for all, that an event with no known time has.
		untimed = map[string]*halt{}
		unkeyed []event
	)
	for i := range t.events {
		switch v := &t.events[i]; {
		case v.fault != nil:
		case v.halted == nil:
			groups[v.key] = append(groups[v.key], i)
		case !v.time.known || v.key != "":
			untimed[v.key] = cmp.Or(untimed[v.key], v.halted)
		default:
			unkeyed = append(unkeyed, *v)
		}
	}
	slices.SortStableFunc(unkeyed, func(a, b event) int { return a.time.compare(b.time) })
	// leaders holds, for each of unkeyed, the one of the highest rank up to it. An unknown rank may be the highest.
	leaders := slices.Clone(unkeyed)
	for i := 1; i < len(leaders); i++ {
		if a, b := leaders[i-1], leaders[i]; !a.rank.known || b.rank.known && a.rank.compare(b.rank) > 0 {
			leaders[i] = a
		}
	}
	t.previous, t.unknown = make([]int32, len(t.events)), map[int]event{}
	for key, group := range groups {
		slices.SortStableFunc(group, func(a, b int) int { return t.events[a].time.compare(t.events[b].time) })
		best, passed := -1, 0
		for _, i := range group {
			v := &t.events[i]
			for ; t.events[group[passed]].time.compare(v.time) < 0; passed++ {
				if best < 0 || t.events[group[passed]].rank.compare(t.events[best].rank) >= 0 {
					best = group[passed]
				}
			}
			t.previous[i], v.halted = int32(best), cmp.Or(untimed[key], untimed[""])
			earlier, _ := slices.BinarySearchFunc(unkeyed, v.time, func(a event, time position) int { return a.time.compare(time) })
			if earlier == 0 {
				continue
			}
			if rival := leaders[earlier-1]; best < 0 || !rival.rank.known || rival.rank.compare(t.events[best].rank) > 0 {
				v.halted = rival.halted
			}
		}
	}
	for i, v := range t.events {
		if v.halted != nil || v.fault != nil {
			t.unknown[i] = v
		}
	}
	t.events = nil
	t.ready.Store(true)
}
