package compare

import (
	"cmp"
	"context"
	"hash/maphash"
	"math"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/parallel"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// none is the partner of an instance that has no match.
const none = diag.NoInstance

// side is one of the two populations, with what is known of each instance.
type side struct {
	*population.Population
	layouts []*layout
	// content is a hash of an instance's values and of all that it refers to, but of no name or number.
	content []uint64
	// isLeaf is set for an instance that refers to none, such as a point. Its content says all about it.
	isLeaf []bool
	// surplus is set if this side has more instances of that content than the other.
	surplus []bool
	partner []population.ID
	// firm is set if the partner was the only one that fitted, and not any one of several alike.
	firm  []bool
	names []name
	// rows holds the first instance of a row, for each of its instances.
	rows map[population.ID]population.ID
}

// layout describes a shape by names alone, since the two sides may follow different editions.
type layout struct {
	entity uint64
	// fields holds the explicit ones, in order of key.
	fields []field
	// keys holds the slots of the texts that identify an instance.
	keys []int
	// isValue is set for a date, time or quantity, which has no identity of its own.
	isValue bool
}

type field struct {
	*schema.Field
	key  string
	hash uint64
}

var seed = maphash.MakeSeed()

func hashText(text string) uint64 { return maphash.String(seed, text) }

func mix(a, b uint64) uint64 {
	a = (a ^ a>>31 + b) * 0x9e3779b97f4a7c15
	return (a ^ a>>29) * 0xbf58476d1ce4e5b9
}

func newSide(pop *population.Population) *side {
	count := len(pop.Instances)
	s := &side{
		Population: pop, layouts: []*layout{{}}, content: make([]uint64, count), surplus: make([]bool, count),
		partner: slices.Repeat([]population.ID{none}, count), firm: make([]bool, count), isLeaf: make([]bool, count),
	}
	for _, shape := range pop.Shapes[1:] {
		s.layouts = append(s.layouts, newLayout(shape))
	}
	pop.IndexUses()
	s.hashContents()
	return s
}

func newLayout(shape *schema.Shape) *layout {
	l := &layout{isValue: valueKindOf(shape) != notAValue}
	for _, leaf := range shape.Leaves {
		l.entity += mix(1, hashText(leaf.Key))
	}
	for _, f := range shape.Slots {
		if f.Kind != express.Explicit {
			continue
		}
		key := f.Root.Key
		if slices.ContainsFunc(shape.Slots, func(other *schema.Field) bool { return other != f && other.Root.Key == key }) {
			key = strings.ToLower(f.Root.String())
		}
		l.fields = append(l.fields, field{f, key, hashText(key)})
		if f.Type.Base.Kind == express.StringType && (f.Key == "id" || isUnique(shape, f)) {
			l.keys = append(l.keys, f.Slot)
		}
	}
	slices.SortFunc(l.fields, func(a, b field) int { return cmp.Compare(a.key, b.key) })
	return l
}

// isUnique reports whether a UNIQUE rule is about this field alone.
func isUnique(shape *schema.Shape, f *schema.Field) bool {
	return slices.ContainsFunc(shape.Entities, func(e *schema.Entity) bool {
		return slices.Contains(e.Lineage, f.Root.Owner) && slices.ContainsFunc(e.Syntax.Unique, func(rule express.Unique) bool {
			return len(rule.Attributes) == 1 && rule.Attributes[0].Name.Key == f.Key
		})
	})
}

func (s *side) layoutOf(id population.ID) *layout {
	if !s.Instances[id].Readable() {
		return s.layouts[0]
	}
	return s.layouts[s.Instances[id].Shape]
}

func (s *side) users(id population.ID) []population.ID {
	users, _ := s.Uses(id)
	return users
}

// eachInstance visits on all cores. Its workers and its error are those of parallel.Do.
func (s *side) eachInstance(ctx context.Context, visit func(worker int, id population.ID)) error {
	const rangeSize = 4096
	return parallel.Ranges(ctx, parallel.Workers(), len(s.Instances), rangeSize, func(worker, from, to int) {
		for id := population.ID(from); id < population.ID(to); id++ {
			visit(worker, id)
		}
	})
}

// hashContents works from the instances that refer to nothing upwards. What is left lies on a
// cycle or leads to one, and is hashed in rounds, which gives the same in any order of the file.
func (s *side) hashContents() {
	waiting := make([]int32, len(s.Instances))
	for id := range population.ID(len(waiting)) {
		for _, user := range s.users(id) {
			waiting[user]++
		}
	}
	const hashed = -1
	var ready []population.ID
	for leaf := range population.ID(len(waiting)) {
		if waiting[leaf] != 0 {
			continue
		}
		s.isLeaf[leaf] = s.appendTargets(nil, s.Slots(leaf)...) == nil // a faulty reference is not in the index
		for ready = append(ready, leaf); len(ready) > 0; {
			id := ready[len(ready)-1]
			ready, s.content[id], waiting[id] = ready[:len(ready)-1], s.hashInstance(id), hashed
			for _, user := range s.users(id) {
				if waiting[user]--; waiting[user] == 0 {
					ready = append(ready, user)
				}
			}
		}
	}
	var tangled []population.ID
	for id, count := range waiting {
		if count > 0 {
			tangled = append(tangled, population.ID(id))
		}
	}
	// A difference that lies deeper is still found, at the instance that has it.
	const rounds = 16
	next := make([]uint64, len(tangled))
	for range rounds {
		for i, id := range tangled {
			next[i] = s.hashInstance(id)
		}
		for i, id := range tangled {
			s.content[id] = next[i]
		}
	}
}

func (s *side) hashInstance(id population.ID) uint64 {
	l, cells, sum := s.layoutOf(id), s.Slots(id), uint64(0)
	for i := range l.fields {
		if f := &l.fields[i]; !isUnset(cells[f.Slot]) {
			sum += mix(f.hash, s.hash(cells[f.Slot], f.Type))
		}
	}
	return mix(l.entity, sum)
}

func isUnset(c population.Cell) bool { return c.Kind() <= population.Absent }

// plain drops what formats spell differently: the name of a type where the declaration says as
// much, and whether a reference that dangles or an unknown item is marked as one.
func (s *side) plain(c population.Cell, t *schema.Type) population.Cell {
	switch {
	case c.Kind() == population.Typed && s.Model.Types[c.Type()] == t:
		return *s.Inner(c)
	case !c.Faulty() || t == nil || c.Kind() != population.String && c.Kind() != population.Plain:
	case t.HoldsOnlyInstances():
		c.SetKind(population.Link)
	case t.Base.Kind == express.EnumerationType:
		c.SetKind(population.Word)
	}
	return c
}

// within returns the type of the elements of an aggregate, and whether their order counts. t is nil inside a faulty value.
func within(t *schema.Type) (element *schema.Type, ordered bool) {
	if t == nil || t.Base.Element == nil {
		return nil, true
	}
	return t.Base.Element, t.Base.Kind != express.SetType && t.Base.Kind != express.BagType
}

func (s *side) hash(c population.Cell, t *schema.Type) uint64 {
	switch c = s.plain(c, t); c.Kind() {
	case population.Reference:
		if c.Faulty() {
			return s.layoutOf(c.Target()).entity // it is not in the index, so its target's content may not be known yet
		}
		return s.content[c.Target()]
	case population.Typed:
		named := s.Model.Types[c.Type()]
		return mix(hashText(named.Key), s.hash(*s.Inner(c), named))
	case population.Aggregate:
		element, ordered := within(t)
		sum := mix(uint64(population.Aggregate), uint64(c.Len()))
		for _, member := range s.Elements(c) {
			if c.Faulty() && member.Kind() == population.Reference {
				member = member.AsFaulty()
			}
			if ordered {
				sum = mix(sum, s.hash(member, element))
			} else {
				sum += mix(1, s.hash(member, element))
			}
		}
		return sum
	}
	kind, number, text := s.scalar(c)
	if text != "" {
		number = hashText(text)
	}
	return mix(uint64(kind), number)
}

// scalar returns what a simple value means, however it is spelt: 3 is 3.0, and -0.0 is 0.0.
func (s *side) scalar(c population.Cell) (kind population.Kind, number uint64, text string) {
	switch kind := c.Kind(); kind {
	case population.Real:
		if whole := math.Trunc(c.Float()); whole == c.Float() && math.Abs(whole) < math.MaxInt64 {
			return population.Integer, uint64(int64(whole)), ""
		}
		return kind, c.Data, ""
	case population.Integer, population.Logical:
		return kind, c.Data, ""
	case population.Item:
		return kind, 0, s.Model.ItemByID(uint32(c.Data)).Key
	case population.Word:
		return population.Item, 0, strings.ToLower(s.TextOf(c))
	case population.String, population.Plain:
		return population.String, 0, s.TextOf(c)
	case population.Link, population.Number:
		return population.Link, 0, "" // it dangles, and its number or name may be new in each file
	case population.Binary:
		return kind, 0, s.TextOf(c)
	case population.External:
		return kind, 0, s.Place(c.Pos).Text()
	case population.Absent:
		return population.Unset, 0, ""
	}
	return c.Kind(), 0, ""
}
