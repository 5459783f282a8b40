package checks

import (
	"cmp"
	"maps"
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
)

// How ISO 10303-41 and -43 tie shapes to products.
const (
	propertyOf    Need = "property_definition.definition"
	representedBy Need = "property_definition_representation.used_representation"
	represents    Need = "property_definition_representation.definition"
	shapeItems    Need = "representation.items"
	shapeContext  Need = "representation.context_of_items"
	firstShape    Need = "representation_relationship.rep_1"
	secondShape   Need = "representation_relationship.rep_2"
	placedBy      Need = "context_dependent_shape_representation.representation_relation"
	places        Need = "context_dependent_shape_representation.represented_product_relation"
	mappingSource Need = "mapped_item.mapping_source"
	mappedShape   Need = "representation_map.mapped_representation"
)

var tieNeeds = []Need{propertyOf, representedBy, represents, shapeItems, shapeContext, firstShape, secondShape}

// bodies are the items that a receiver cannot do without.
var bodies = []string{"solid_model", "shell_based_surface_model", "face_based_surface_model", "tessellated_solid", "tessellated_shell", "mapped_item"}

func (r *reader) isShape(id population.ID) bool {
	return r.is(id, "shape_representation") && !r.is(id, "draughting_model")
}

// holds returns the first item of a representation that is of one of the entities, or diag.NoInstance.
func (r *reader) holds(shape population.ID, entities ...string) population.ID {
	for _, item := range r.refs(shape, shapeItems) {
		if r.is(item, entities...) && !r.is(item, "styled_item") {
			return item
		}
	}
	return diag.NoInstance
}

// relationships returns those that have a representation on either side.
func (r *reader) relationships(shape population.ID) []population.ID {
	return slices.Concat(r.users(shape, firstShape), r.users(shape, secondShape))
}

// isPlacement holds for a relationship that places a component's shape in its assembly's.
func (r *reader) isPlacement(relationship population.ID) bool {
	return len(r.users(relationship, placedBy)) > 0
}

// parts returns the representations that belong to the same product as this one.
func (r *reader) parts(shape population.ID) (others []population.ID) {
	for _, relationship := range r.relationships(shape) {
		if !r.isPlacement(relationship) {
			others = append(others, r.ref(relationship, firstShape), r.ref(relationship, secondShape))
		}
	}
	return others
}

// copies returns the representations that a shape holds copies of.
func (r *reader) copies(shape population.ID) (originals []population.ID) {
	for _, item := range r.refs(shape, shapeItems) {
		if r.has(item, mappingSource) && r.isShape(shape) {
			originals = append(originals, r.ref(r.ref(item, mappingSource), mappedShape))
		}
	}
	return originals
}

// spread adds to seen all that next leads to from some instances, and returns those that it has added.
func spread(seen map[population.ID]bool, from []population.ID, next func(population.ID) []population.ID) (added []population.ID) {
	for queue := slices.Clone(from); len(queue) > 0; queue = queue[1:] {
		if id := queue[0]; id != diag.NoInstance && !seen[id] {
			seen[id], added, queue = true, append(added, id), append(queue, next(id)...)
		}
	}
	return added
}

// productShapes holds the representations that are reached from a product.
var productShapes = &Fact[map[population.ID]bool]{func(p *Pass) map[population.ID]bool {
	r, reached := p.newReader(), map[population.ID]bool{}
	for _, link := range p.extent("property_definition_representation") {
		if r.is(r.ref(link, represents), "product_definition_shape") {
			spread(reached, []population.ID{r.ref(link, representedBy)}, func(id population.ID) []population.ID { return append(r.parts(id), r.copies(id)...) })
		}
	}
	return reached
}}

var untiedShape = []diag.Rule{{
	ID: "receiver/untied-shape", Severity: diag.Error, Summary: "A shape belongs to no product.",
	Help: "A receiver starts at the products, and finds each one's shape through a shape_definition_representation.",
}}

// untiedGroups holds the shapes that no product reaches. Those that belong together are listed under the first.
var untiedGroups = &Fact[map[population.ID][]population.ID]{func(p *Pass) map[population.ID][]population.ID {
	r, seen, groups := p.newReader(), maps.Clone(productShapes.Of(p)), map[population.ID][]population.ID{}
	// A shape that is only copied by an untied one comes with that one.
	for _, copied := range []bool{false, true} {
		for _, id := range p.extent("shape_representation") {
			if !seen[id] && r.isShape(id) && copied == (len(r.users(id, mappedShape)) > 0) {
				groups[id] = spread(seen, []population.ID{id}, func(id population.ID) []population.ID { return append(r.parts(id), r.copies(id)...) })
			}
		}
	}
	return groups
}}

var untied = &Check{Rules: untiedShape, Needs: tieNeeds, Jobs: func(p *Pass) []Job {
	return p.eachRead(untiedShape, p.extent("shape_representation"), func(w *Worker, r *reader, first population.ID) {
		group := untiedGroups.Of(p)[first]
		at, what := r.worthOf(group)
		if at == diag.NoInstance || r.mayBeTied(group) {
			return
		}
		finding := w.AtInstance(untiedShape[0].ID, at, "%s %s, but belongs to no product", p.Pop.Label(at), what)
		finding.Lost = group
		if bare := shapeless.Of(p); len(bare) == 1 {
			finding = w.note(finding, bare[0], "has no shape, and may be the one")
			finding.Trail = bare
		}
		w.Report(finding)
	})
}}

// worthOf returns the shape of a group that a receiver would miss, and says why. That is none if
// the group serves some other property, as the geometry of a datum does.
func (r *reader) worthOf(group []population.ID) (population.ID, string) {
	for _, shape := range group {
		ofProperty := slices.ContainsFunc(r.users(shape, representedBy), func(link population.ID) bool {
			return r.Pop.Slots(link)[r.column(represents).slots[r.Pop.Instances[link].Shape]].SoundKind() == population.Reference
		})
		if !r.isShape(shape) || ofProperty {
			continue
		}
		if body := r.holds(shape, bodies...); body != diag.NoInstance && !r.isTiedElsewhere(body) {
			return shape, "holds " + r.Pop.Label(body)
		}
		if set := r.holds(shape, "geometric_set"); set != diag.NoInstance && !r.isUsedBy(shape, "item_identified_representation_usage", "representation_map") && !r.isTiedElsewhere(set) {
			return shape, "holds " + r.Pop.Label(set)
		}
		if slices.ContainsFunc(r.relationships(shape), r.isPlacement) {
			return shape, "is part of an assembly"
		}
	}
	return diag.NoInstance, ""
}

func (r *reader) isTiedElsewhere(item population.ID) bool {
	return slices.ContainsFunc(r.users(item, shapeItems), func(shape population.ID) bool { return productShapes.Of(r.Pass)[shape] })
}

// mayBeTied reports whether a link that would tie a group to a product has a finding already.
func (r *reader) mayBeTied(group []population.ID) bool {
	r.blocking |= emptyLinks.Of(r.Pass)
	for _, shape := range group {
		r.mayBeUsedBy(shape, "property_definition_representation", "representation_relationship", "representation_map")
		for _, link := range slices.Concat(r.users(shape, representedBy), r.relationships(shape)) {
			other := r.newReader()
			for _, need := range []Need{represents, firstShape, secondShape} {
				other.ref(link, need)
			}
			if !other.sound() {
				r.blocking, r.undecided = r.blocking|other.blocking, cmp.Or(r.undecided, other.undecided)
				r.needed(link)
			}
		}
		for _, source := range r.users(shape, mappedShape) {
			r.mayBeUsedBy(source, "mapped_item")
		}
	}
	return !r.sound()
}

// emptyLinks holds why some links from products lead to no shape. Any untied shape may be the one that was meant.
var emptyLinks = &Fact[diag.Causes]{func(p *Pass) diag.Causes {
	r, shapes := p.newReader(), p.newReader()
	for _, link := range p.extent("shape_definition_representation") {
		if r.is(r.ref(link, represents), "product_definition_shape") {
			shapes.ref(link, representedBy)
		}
	}
	return shapes.blocking
}}

// shapeless holds the shape properties of parts that have no representation.
var shapeless = &Fact[[]population.ID]{func(p *Pass) []population.ID {
	r := p.newReader()
	return slices.DeleteFunc(slices.Clone(p.extent("product_definition_shape")), func(id population.ID) bool {
		return len(r.users(id, represents)) > 0 || !r.is(r.ref(id, propertyOf), "product_definition")
	})
}}
