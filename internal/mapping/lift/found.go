package lift

import (
	"maps"
	"math"
	"slices"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/mapping"
	"github.com/steplint/steplint/internal/population"
)

// maxCandidates is how many readings of a single value are kept, to be named in a finding.
const maxCandidates = 6

// goal is what a path is followed for.
type goal struct {
	// clause is set if the values become those of an ARM attribute.
	clause *mapping.Clause
	// limit is how many values are kept.
	limit int
	equal equality
}

// equality says which of several equal values are kept.
type equality uint8

const (
	keepFirst       equality = iota
	keepEachPlace            // one for each place in the data
	keepEachArrival          // one for each way that leads there, as a list that names an instance twice has two
)

var existence = goal{}

// intermediate is the goal for values from which the path goes on.
func (g goal) intermediate() goal {
	return goal{limit: math.MaxInt, equal: max(g.equal, keepEachPlace)}
}

func goalOf(clause *mapping.Clause) goal {
	switch t := clause.Type.Base; {
	case clause.Presence:
		return existence
	case t.Kind == express.SetType:
		return goal{clause: clause, limit: math.MaxInt}
	case t.Element != nil || clause.Join != nil:
		return goal{clause: clause, limit: math.MaxInt, equal: keepEachArrival}
	}
	return goal{clause: clause, limit: maxCandidates}
}

// found gathers the MIM values at which a path ends.
type found struct {
	goal
	values []population.Cell
	// seen holds the keys of values, once there are many. borrowed is set while both belong to a memo.
	seen     map[valueKey]bool
	borrowed bool
	// unmapped holds references to instances that stand for no ARM instance.
	unmapped []population.Cell
	gaps
}

// gaps says how the values that were found may fall short.
type gaps struct {
	// incomplete is set if a fault that has a finding may hide values, and blamed if the values rest on one.
	incomplete, blamed bool
	// unsetAt is the position of an unset MIM value that ended the path, or zero.
	unsetAt uint32
}

func (g *gaps) merge(other gaps) {
	g.incomplete, g.blamed = g.incomplete || other.incomplete, g.blamed || other.blamed
	if g.unsetAt == 0 {
		g.unsetAt = other.unsetAt
	}
}

func (g gaps) doubtful() bool { return g.incomplete || g.blamed }

type valueKey struct {
	kind population.Kind
	t    schema.TypeID
	pos  uint32
	data uint64
	text string
}

func (l *lifter) keyOf(c population.Cell, withPos bool) valueKey {
	var key valueKey
	if c.Kind() == population.Typed {
		key.t = c.Type()
	}
	c = l.unwrapped(c)
	key.kind = c.Kind()
	if key.kind == population.String || key.kind == population.Binary {
		key.text = l.arm.TextOf(c)
	} else {
		key.data = c.Data
	}
	if withPos {
		key.pos = c.Pos
	}
	return key
}

func (l *lifter) unwrapped(c population.Cell) population.Cell {
	for c.Kind() == population.Typed {
		c = *l.mim.Inner(c)
	}
	return c
}

func (l *lifter) has(f *found, c population.Cell) bool {
	if len(f.values) == 0 || f.equal == keepEachArrival {
		return false
	}
	key := l.keyOf(c, f.equal == keepEachPlace)
	if f.seen != nil {
		return f.seen[key]
	}
	return slices.ContainsFunc(f.values, func(other population.Cell) bool { return l.keyOf(other, f.equal == keepEachPlace) == key })
}

func (l *lifter) add(f *found, c population.Cell) {
	if len(f.values) >= f.limit {
		if f.clause != nil {
			l.doubtTargets(c, l.filling) // it is a reading too, though not one that is kept
		}
		return
	}
	if l.has(f, c) {
		return
	}
	if f.borrowed {
		l.spend(len(f.values))
		f.values, f.seen, f.borrowed = slices.Clone(f.values), maps.Clone(f.seen), false
	}
	const few = 8
	f.values = append(f.values, c)
	if f.seen != nil {
		f.seen[l.keyOf(c, f.equal == keepEachPlace)] = true
	} else if len(f.values) > few && f.equal != keepEachArrival {
		f.seen = map[valueKey]bool{}
		for _, value := range f.values {
			f.seen[l.keyOf(value, f.equal == keepEachPlace)] = true
		}
	}
}

// addAll takes over what was found for the same goal, without copying it if f is empty.
func (l *lifter) addAll(f, other *found) {
	f.merge(other.gaps)
	f.addUnmapped(other.unmapped...)
	if len(f.values) == 0 {
		f.values, f.seen, f.borrowed = other.values, other.seen, true
		return
	}
	l.spend(len(other.values))
	for _, c := range other.values {
		l.add(f, c)
	}
}

// overlap tells what several alternatives have in common: the value at one place counts as often
// as the alternative that has it most often.
type overlap map[valueKey]int

// withoutEarlier returns the values of an alternative that earlier ones do not account for.
func (l *lifter) withoutEarlier(earlier overlap, values []population.Cell) []population.Cell {
	var added []population.Cell
	own := overlap{}
	l.spend(len(values))
	for _, c := range values {
		key := l.keyOf(c, true)
		own[key]++
		if own[key] > earlier[key] {
			added, earlier[key] = append(added, c), own[key]
		}
	}
	return added
}

func (f *found) addUnmapped(references ...population.Cell) {
	f.unmapped = append(f.unmapped, references[:min(len(references), maxCandidates-len(f.unmapped))]...)
}

// accept ends a path at a value, and reports whether the goal has a use for it.
func (l *lifter) accept(c population.Cell, f *found) bool {
	if isUnset(c) && f.clause != nil && !f.clause.Type.Base.Optional {
		return false
	}
	if clause := f.clause; clause != nil && c.Kind() == population.Reference {
		first, end := l.first[c.Target()], l.first[c.Target()+1]
		if first == end {
			// Where there is room for one value, it is a reading like any other unless the clause asks for a type.
			if clause.To == nil && clause.Type.Base.Element == nil {
				l.add(f, c)
			} else {
				f.addUnmapped(c)
			}
			return false
		}
		if l.arm.Instances[first].Shape == 0 {
			f.incomplete = true
			return false
		}
		if clause.To != nil && len(l.viewsOf(c.Target(), clause.To)) == 0 {
			return false
		}
	}
	l.add(f, c)
	return true
}

func isUnset(c population.Cell) bool {
	return c.Kind() == population.Unset || c.Kind() == population.Absent
}

// viewsOf returns the ARM instances of a type that a MIM instance stands for.
func (l *lifter) viewsOf(origin population.ID, t *schema.Type) []population.ID {
	var views []population.ID
	for id := l.first[origin]; id < l.first[origin+1]; id++ {
		if shape := l.arm.ShapeOf(id); shape != nil && mapping.Admits(t, shape.Types) {
			views = append(views, id)
		}
	}
	return views
}
