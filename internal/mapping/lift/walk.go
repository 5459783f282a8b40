package lift

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/mapping"
	"github.com/steplint/steplint/internal/population"
)

// trailEntry is an instance on the trail, or else all those that a memo stands for.
type trailEntry struct {
	instance population.ID
	memo     *memo
}

// memo is where the rest of a path leads from a step that fans out. Many instances may come by
// the same one, such as the holders of one qualification, and the work would grow as their square.
type memo struct {
	found
	led   bool
	trail []trailEntry
}

type memoKey struct {
	step *mapping.Step
	from uint64
	// user is the shape of the ARM instance that gets the values, in whose name readings are doubted.
	user population.ShapeID
}

// commit counts the instances on the trail as covered.
func (l *lifter) commit(trail []trailEntry) {
	for _, m := range trail {
		if m.memo == nil {
			l.covered[m.instance] = true
		} else {
			l.commit(m.memo.trail)
			m.memo.trail = nil
		}
	}
}

func (l *lifter) referenceTo(id population.ID) population.Cell {
	return population.NewCell(population.Reference, l.mim.Instances[id].Pos, uint64(id))
}

// follow walks a whole path from an instance.
func (l *lifter) follow(steps []mapping.Step, from population.ID, into *found) bool {
	l.current, l.trail = from, l.trail[:0]
	led := l.walk(steps, l.referenceTo(from), into)
	l.commit(l.trail)
	return led
}

// walk takes steps from a value and reports whether they lead to any. If not, they leave no trail.
func (l *lifter) walk(steps []mapping.Step, c population.Cell, into *found) bool {
	if c.Faulty() {
		into.incomplete = true
		return false
	}
	if c.Kind() == population.External {
		// What it is cannot be known here. Rules that read it say so.
		into.incomplete = into.incomplete || into.clause == nil
		return into.clause != nil && l.accept(c, into)
	}
	start := len(l.trail)
	if c.Kind() == population.Reference {
		l.trail = append(l.trail, trailEntry{instance: c.Target()})
	}
	for len(steps) > 0 && steps[0].Op <= mapping.Forbid && l.passes(&steps[0], c, into) {
		steps = steps[1:]
	}
	led := l.spend(1) && (len(steps) == 0 && l.accept(c, into) || len(steps) > 0 && l.move(steps, c, into))
	if !led {
		l.trail = l.trail[:start]
	}
	return led
}

func (l *lifter) passes(step *mapping.Step, c population.Cell, into *found) bool {
	switch step.Op {
	case mapping.Is:
		is := l.is(c, step.Type)
		if !is && step.Narrows && into.clause != nil && c.Kind() == population.Reference && l.first[c.Target()] == l.first[c.Target()+1] {
			into.addUnmapped(c)
		}
		return is
	case mapping.IsExactly:
		return l.is(c, step.Type) && slices.Contains(l.mim.ShapeOf(c.Target()).Leaves, step.Type.Entity)
	case mapping.Equals:
		return l.equals(l.unwrapped(c), step.Literal)
	case mapping.StandsFor:
		return slices.ContainsFunc(step.Entities, func(e *mapping.Entity) bool { return l.selects(e, c, &into.gaps) })
	case mapping.Require:
		return l.leads(step.Branches[0], c, &into.gaps)
	}
	start := len(l.trail)
	forbidden := l.leads(step.Branches[0], c, &into.gaps)
	l.trail = l.trail[:start]
	return !forbidden
}

// leads reports whether steps lead anywhere, and notes it if a fault may be why they do not.
func (l *lifter) leads(steps []mapping.Step, c population.Cell, into *gaps) bool {
	outer := l.probe.gaps
	l.probe.gaps = gaps{}
	led := l.walk(steps, c, &l.probe)
	unsure := !led && l.probe.doubtful()
	l.probe.gaps = outer
	into.incomplete = into.incomplete || unsure
	return led
}

func (l *lifter) selects(e *mapping.Entity, c population.Cell, into *gaps) bool {
	return slices.ContainsFunc(e.Selections, func(s mapping.Selection) bool { return l.leads(s.Steps, c, into) })
}

func (l *lifter) is(c population.Cell, t *schema.Type) bool {
	if c.Kind() == population.Reference {
		shape := l.mim.ShapeOf(c.Target())
		return shape != nil && mapping.Admits(t, shape.Types)
	}
	if isUnset(c) || c.Type() == 0 {
		return false
	}
	own := l.mim.Model.Types[c.Type()]
	if item := l.unwrapped(c); item.Kind() == population.Item && own.Family() == t.Family() {
		return slices.Contains(t.Base.Items, l.mim.Model.ItemByID(uint32(item.Data)))
	}
	return mapping.Admits(t, l.mim.Model.TypesOf(own))
}

func (l *lifter) equals(c population.Cell, literal mapping.Literal) bool {
	switch c.Kind() {
	case population.Integer:
		if !literal.IsNumber || float64(c.Int()) != literal.Number {
			return false
		}
		// Large integers that differ may round to the same real.
		exact, err := strconv.ParseInt(literal.Text, 10, 64)
		return err != nil || exact == c.Int()
	case population.Real:
		return literal.IsNumber && c.Float() == literal.Number
	case population.String:
		return !literal.IsNumber && l.arm.TextOf(c) == literal.Text
	case population.Item:
		return strings.EqualFold(l.mim.Model.ItemByID(uint32(c.Data)).Key, literal.Text)
	case population.Logical:
		return strings.EqualFold(population.LogicalNames[c.Data], literal.Text)
	}
	return false
}

// move takes the first of steps, which leads nowhere if it is a test that has failed, and then the rest.
func (l *lifter) move(steps []mapping.Step, c population.Cell, into *found) bool {
	switch step := &steps[0]; step.Op {
	case mapping.Read:
		return c.Kind() == population.Reference && l.read(steps, c.Target(), into)
	case mapping.Elements:
		return l.elements(steps, l.unwrapped(c), into)
	case mapping.Users:
		return c.Kind() == population.Reference && l.users(steps, c.Target(), into)
	case mapping.Holders:
		holders := l.holdersOf(step, c)
		into.incomplete = into.incomplete || len(holders.instances) == 0 && l.mim.Flawed
		return l.fanOut(step, holders.number, len(holders.instances), into, func(i int, into *found) bool {
			return l.walk(steps[1:], l.referenceTo(holders.instances[i]), into)
		})
	case mapping.Union:
		return l.union(steps, c, into)
	case mapping.Product, mapping.Meet:
		return l.each(steps[1:], l.required(step, c, into), into)
	case mapping.Repeat:
		return l.each(steps[1:], l.closure(step.Branches[0], c, into), into)
	}
	return false
}

func (l *lifter) each(steps []mapping.Step, values []population.Cell, into *found) (led bool) {
	for _, c := range values {
		led = l.walk(steps, c, into) || led
	}
	return led
}

// fanOut calls next for each of count ways on, or recalls where they lead if they are many.
func (l *lifter) fanOut(step *mapping.Step, from uint64, count int, into *found, next func(i int, into *found) bool) (led bool) {
	const few = 4
	if count <= few {
		for i := range count {
			led = next(i, into) || led
		}
		return led
	}
	key := memoKey{step: step, from: from}
	if into.clause != nil {
		key.user = l.arm.Instances[l.filling].Shape
	}
	m := l.memos[key]
	if m == nil {
		m = &memo{found: found{goal: into.goal}}
		start := len(l.trail)
		for i := range count {
			m.led = next(i, &m.found) || m.led
		}
		m.trail, l.trail, l.memos[key] = slices.Clone(l.trail[start:]), l.trail[:start], m
	}
	l.trail = append(l.trail, trailEntry{memo: m})
	l.addAll(into, &m.found)
	return m.led
}

func (l *lifter) union(steps []mapping.Step, c population.Cell, into *found) (led bool) {
	target := into
	if len(steps) > 1 {
		target = &found{goal: into.intermediate()}
	}
	earlier := overlap{}
	for _, branch := range steps[0].Branches {
		if target.equal != keepEachArrival {
			led = l.walk(branch, c, target) || led
			continue
		}
		own := found{goal: target.goal}
		led = l.walk(branch, c, &own) || led
		own.values = l.withoutEarlier(earlier, own.values)
		l.addAll(target, &own)
	}
	if target == into {
		return led
	}
	into.merge(target.gaps)
	return l.each(steps[1:], target.values, into)
}

// required returns what the branches of a Product or Meet give.
func (l *lifter) required(step *mapping.Step, c population.Cell, into *found) []population.Cell {
	results := make([]found, len(step.Branches))
	for i, branch := range step.Branches {
		results[i].goal = into.intermediate()
		if step.Op == mapping.Meet {
			results[i].equal = keepFirst
		}
		led := l.walk(branch, c, &results[i])
		into.merge(results[i].gaps)
		if !led {
			return nil
		}
	}
	var values []population.Cell
	if step.Op == mapping.Product {
		for i := range results {
			values = append(values, results[i].values...)
		}
		return values
	}
	smallest := slices.MinFunc(results, func(a, b found) int { return len(a.values) - len(b.values) })
	l.spend(len(smallest.values))
	for _, value := range smallest.values {
		if !slices.ContainsFunc(results, func(f found) bool { return !l.has(&f, value) }) {
			values = append(values, value)
		}
	}
	return values
}

// closure returns what one or more rounds of steps give. It visits each value once, so cycles end.
func (l *lifter) closure(steps []mapping.Step, c population.Cell, into *found) []population.Cell {
	reached := found{goal: goal{limit: math.MaxInt}}
	l.walk(steps, c, &reached)
	for i := 0; i < len(reached.values); i++ {
		l.walk(steps, reached.values[i], &reached)
	}
	into.merge(reached.gaps)
	return reached.values
}
