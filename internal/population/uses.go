package population

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/steplint/steplint/internal/base/hugepages"
	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/base/parallel"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
)

// useIndex is the one reverse index behind USEDIN, ROLESOF, INVERSE and CEL's usedIn. The uses of
// instance i are entries start[i] to start[i+1], sorted by attribute and then by user, so that
// the users in one role are a slice of it. A user appears once for each reference.
type useIndex struct {
	start      []uint32
	users      []ID
	attributes []uint32
	// used tells, by attribute ID, whether any instance refers through that attribute.
	used []atomic.Bool
	// subsets remembers what has been picked from long lists of users, which each of those users may ask for.
	subsets memo.Map[subset, []ID]
}

// subset is the users of one entity, or with none the distinct users, in a list of the index or of subsets.
type subset struct {
	first  *ID
	count  int
	entity *schema.Entity
}

// manyUsers is the length from which a subset is remembered.
const manyUsers = 64

// IndexUses builds the reverse index, if that has not happened yet. Uses and UsersIn need it.
func (p *Population) IndexUses() { p.usesOnce.Do(p.buildUses) }

type edge struct{ target, user, attribute uint32 }

func (p *Population) buildUses() {
	index := &p.uses
	used := make([]atomic.Bool, len(p.Model.Attributes))
	// Counts go two places on, so that filling leaves each start in its own place.
	next := hugepages.Make[uint32](len(p.Instances) + 2)
	p.eachEdge(func(edges []edge) {
		for _, e := range edges {
			atomic.AddUint32(&next[e.target+2], 1)
			if !used[e.attribute].Load() {
				used[e.attribute].Store(true)
			}
		}
	})
	for i := 2; i < len(next); i++ {
		next[i] += next[i-1]
	}
	count := int(next[len(next)-1])
	index.used, index.users, index.attributes = used, hugepages.Make[ID](count), hugepages.Make[uint32](count)
	p.eachEdge(func(edges []edge) {
		for _, e := range edges {
			at := atomic.AddUint32(&next[e.target+1], 1) - 1
			index.users[at], index.attributes[at] = e.user, e.attribute
		}
	})
	index.start = next[:len(next)-1]
	p.inStretches(p.sortUses)
}

// inStretches shares the instances among the cores, in stretches so long that they seldom meet at one target.
func (p *Population) inStretches(work func(from, to int)) {
	const length = 1 << 16
	err := parallel.Ranges(context.Background(), parallel.Workers(), len(p.Instances), length, func(_, from, to int) { work(from, to) })
	if err != nil {
		panic(err) // only a panic in work gives one, and half an index would give wrong verdicts
	}
}

func (p *Population) sortUses(from, to int) {
	var keys []uint64
	for id := from; id < to; id++ {
		users, attributes := p.Uses(ID(id))
		if len(users) < 2 {
			continue
		}
		keys = keys[:0]
		for i, user := range users {
			keys = append(keys, uint64(attributes[i])<<32|uint64(user))
		}
		slices.Sort(keys)
		for i, key := range keys {
			attributes[i], users[i] = uint32(key>>32), ID(key)
		}
	}
}

// eachEdge passes every sound reference to consume, in batches, on all cores.
func (p *Population) eachEdge(consume func([]edge)) {
	const batch = 1024
	referring := make([][]*schema.Field, len(p.Shapes))
	for id, shape := range p.Shapes[1:] {
		referring[id+1] = slices.DeleteFunc(slices.Clone(shape.Slots), func(f *schema.Field) bool { return !f.Type.MayRefer() })
	}
	p.inStretches(func(from, to int) {
		edges := make([]edge, 0, 2*batch)
		for id := from; id < to; id++ {
			instance := &p.Instances[id]
			if !instance.Readable() {
				continue
			}
			for _, field := range referring[instance.Shape] {
				edges = p.appendEdges(edges, p.Cells[int(instance.First)+field.Slot], ID(id), field.Root.ID)
			}
			if len(edges) >= batch {
				consume(edges)
				edges = edges[:0]
			}
		}
		consume(edges)
	})
}

func (p *Population) appendEdges(edges []edge, c Cell, user ID, attribute uint32) []edge {
	switch c.SoundKind() {
	case Reference:
		return append(edges, edge{c.Target(), user, attribute})
	case Typed:
		return p.appendEdges(edges, *p.Inner(c), user, attribute)
	case Aggregate:
		for _, element := range p.Elements(c) {
			edges = p.appendEdges(edges, element, user, attribute)
		}
	}
	return edges
}

// Uses returns every user of an instance, and beside each the ID of the root attribute that it
// refers through. The caller must not change them.
func (p *Population) Uses(id ID) (users []ID, attributes []uint32) {
	from, to := p.uses.start[id], p.uses.start[id+1]
	return p.uses.users[from:to:to], p.uses.attributes[from:to:to]
}

// IsUsed reports whether any instance refers to another through a root attribute.
func (p *Population) IsUsed(a *schema.Attribute) bool { return p.uses.used[a.ID].Load() }

// UsersIn returns the users of an instance in one role, in ID order, once for each reference.
// The caller must not change them.
func (p *Population) UsersIn(id ID, role schema.Role) []ID {
	wanted := role.Attribute.ID
	if !p.IsUsed(role.Attribute) {
		return nil
	}
	users, attributes := p.Uses(id)
	// Most instances are used in one way only.
	if last := len(users) - 1; last < 0 || wanted < attributes[0] || attributes[last] < wanted {
		return nil
	} else if attributes[0] != attributes[last] {
		from, _ := slices.BinarySearch(attributes, wanted)
		to, _ := slices.BinarySearch(attributes, wanted+1)
		if from == to {
			return nil
		}
		users = users[from:to:to]
	}
	if role.Entity == role.Attribute.Owner {
		return users
	}
	if len(users) >= manyUsers {
		return p.uses.subsets.Get(subset{&users[0], len(users), role.Entity}, func() []ID { return p.only(role.Entity, users) })
	}
	return p.only(role.Entity, users)
}

func (p *Population) only(entity *schema.Entity, users []ID) []ID {
	isOther := func(user ID) bool { return !p.ShapeOf(user).Is(entity) }
	if slices.ContainsFunc(users, isOther) {
		return slices.DeleteFunc(slices.Clone(users), isOther)
	}
	return users
}

// Doubt records that something faulty in user mentions target, so target's users are not all known.
func (p *Population) Doubt(target, user ID) {
	if p.doubts == nil {
		p.doubts, p.mentioned = map[ID][]ID{}, map[ID][]ID{}
	}
	p.noteMention(target, user)
	p.Instances[target].State |= doubted
	// One user of each shape tells all that UsersInDoubt asks.
	sameShape := func(known ID) bool { return p.shapeOfUser(known) == p.shapeOfUser(user) }
	if !slices.ContainsFunc(p.doubts[target], sameShape) {
		p.doubts[target] = append(p.doubts[target], user)
	}
}

func (p *Population) shapeOfUser(user ID) *schema.Shape {
	if user == diag.NoInstance {
		return nil
	}
	return p.ShapeOf(user)
}

// Distinct drops repeats from the result of UsersIn, without changing it.
func (p *Population) Distinct(users []ID) []ID {
	if len(users) >= manyUsers {
		return p.uses.subsets.Get(subset{&users[0], len(users), nil}, func() []ID { return distinct(users) })
	}
	return distinct(users)
}

func distinct(users []ID) []ID {
	for i := 1; i < len(users); i++ {
		if users[i] == users[i-1] {
			return slices.Compact(slices.Clone(users))
		}
	}
	return users
}

// UsersInDoubt reports whether an instance might have more users of an entity, or of any if it
// is nil, once the faults already reported are mended.
func (p *Population) UsersInDoubt(id ID, entity *schema.Entity) bool {
	if p.doubts == nil || p.Instances[id].State&doubted == 0 {
		return p.Truncated
	}
	return p.Truncated || entity == nil || p.Instances[id].State&Ambiguous != 0 || slices.ContainsFunc(p.doubts[id], func(user ID) bool {
		return p.shapeOfUser(user) == nil || p.ShapeOf(user).Is(entity)
	})
}
