package population

import (
	"iter"
	"slices"

	"github.com/steplint/steplint/internal/base/hugepages"
	"github.com/steplint/steplint/internal/express/schema"
)

// Members returns the instances of exactly one shape, in ID order. The caller must not change them.
func (p *Population) Members(shape ShapeID) []ID {
	p.membersOnce.Do(func() {
		counts := make([]int, len(p.Shapes))
		for i := range p.Instances {
			counts[p.Instances[i].Shape]++
		}
		all := hugepages.Make[ID](len(p.Instances))
		p.members = make([][]ID, len(p.Shapes))
		for id, count := range counts {
			p.members[id], all = all[:0:count], all[count:]
		}
		for i := range p.Instances {
			id := p.Instances[i].Shape
			p.members[id] = append(p.members[id], ID(i))
		}
	})
	return p.members[shape]
}

// Extent returns the instances of an entity and its subtypes, in ID order. It includes those
// whose values are unreadable. The caller must not change them.
func (p *Population) Extent(entity *schema.Entity) []ID {
	return p.extents.Get(entity, func() []ID { return p.collect(entity) })
}

// ExtentParts yields the members of each shape that an extent has, which costs less than the extent.
func (p *Population) ExtentParts(entity *schema.Entity) iter.Seq2[ShapeID, []ID] {
	return func(yield func(ShapeID, []ID) bool) {
		for id, shape := range p.Shapes {
			if shape != nil && shape.Is(entity) && len(p.Members(ShapeID(id))) > 0 && !yield(ShapeID(id), p.members[id]) {
				return
			}
		}
	}
}

// ExtentSize is the length of an Extent.
func (p *Population) ExtentSize(entity *schema.Entity) (size int) {
	for _, members := range p.ExtentParts(entity) {
		size += len(members)
	}
	return size
}

func (p *Population) collect(entity *schema.Entity) []ID {
	var parts [][]ID
	included, total := make([]bool, len(p.Shapes)), 0
	for id, members := range p.ExtentParts(entity) {
		included[id], parts, total = true, append(parts, members), total+len(members)
	}
	if len(parts) == 1 {
		return parts[0]
	}
	// Sorting a few is cheaper than passing over all instances.
	if total < len(p.Instances)/32 {
		extent := slices.Concat(parts...)
		slices.Sort(extent)
		return extent
	}
	extent := make([]ID, 0, total)
	for i := range p.Instances {
		if included[p.Instances[i].Shape] {
			extent = append(extent, ID(i))
		}
	}
	return extent
}

// DoubtExtent records that something faulty may be an instance of the entities once it is mended.
func (p *Population) DoubtExtent(entities ...*schema.Entity) {
	for _, e := range entities {
		if e != nil && !slices.Contains(p.meant, e) {
			p.meant = append(p.meant, e)
		}
	}
}

// ExtentInDoubt reports whether an entity might have more instances once the faults already reported are mended.
func (p *Population) ExtentInDoubt(entity *schema.Entity) bool {
	return p.Truncated || slices.ContainsFunc(p.meant, func(e *schema.Entity) bool { return e.IsA(entity) })
}
