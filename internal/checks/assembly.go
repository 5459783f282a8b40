package checks

import (
	"cmp"
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

const (
	assemblyOf  Need = "next_assembly_usage_occurrence.relating_product_definition"
	componentOf Need = "next_assembly_usage_occurrence.related_product_definition"
)

var unplacedComponent = []diag.Rule{{
	ID: "receiver/unplaced-component", Severity: diag.Error, Summary: "A component of an assembly has no placement.",
	Help: "Where a file places components, each one that has a shape needs a context_dependent_shape_representation or a mapped_item.",
}}

var placements = &Check{Rules: unplacedComponent, Needs: append([]Need{assemblyOf, componentOf, places}, tieNeeds...), Jobs: func(p *Pass) []Job {
	// A bill of materials places nothing, and need not.
	if len(p.extent("representation_relationship_with_transformation")) == 0 && !placesByCopies.Of(p) {
		return nil
	}
	return p.eachRead(unplacedComponent, p.extent("next_assembly_usage_occurrence"), func(w *Worker, r *reader, usage population.ID) {
		assembly, component := r.ref(usage, assemblyOf), r.ref(usage, componentOf)
		if at, fault := r.misplacement(usage); fault != "" {
			w.Report(w.note(w.AtInstance(unplacedComponent[0].ID, usage, "%s puts %s into %s, but its placement is of no use", p.Pop.Label(usage), r.partName(component), r.partName(assembly)), at, fault))
			return
		}
		if !r.sound() || r.isPlaced(usage) || len(r.shapesOf(assembly)) == 0 || len(r.shapesOf(component)) == 0 || copiedInto.Of(p)[[2]population.ID{assembly, component}] {
			return
		}
		finding := w.AtInstance(unplacedComponent[0].ID, usage, "%s puts %s into %s, but nothing says where", p.Pop.Label(usage), r.partName(component), r.partName(assembly))
		w.Report(w.note(finding, component, "is the component"))
	})
}}

// misplacement returns the part of a usage's placement that places nothing, and says why.
func (r *reader) misplacement(usage population.ID) (at population.ID, fault string) {
	own := r.newReader() // a faulty value has its own finding
	for _, property := range own.users(usage, propertyOf) {
		for _, placement := range own.users(property, places) {
			relationship := own.ref(placement, placedBy)
			if shape := own.ref(relationship, firstShape); shape != diag.NoInstance && shape == own.ref(relationship, secondShape) {
				return relationship, "places a shape in itself"
			}
			transformation := own.ref(relationship, "representation_relationship_with_transformation.transformation_operator")
			for _, end := range []Need{"item_defined_transformation.transform_item_1", "item_defined_transformation.transform_item_2"} {
				if item := own.ref(transformation, end); own.is(item, "point", "direction", "vector", "curve", "surface", "topological_representation_item", "solid_model") {
					return item, "stands where a position with axes is due"
				}
			}
		}
	}
	return diag.NoInstance, ""
}

// isPlaced is also true if the link to a placement has a finding already.
func (r *reader) isPlaced(usage population.ID) bool {
	return slices.ContainsFunc(r.users(usage, propertyOf), func(property population.ID) bool {
		return len(r.users(property, places))+len(r.users(property, represents)) > 0 ||
			r.mayBeUsedBy(property, "context_dependent_shape_representation", "property_definition_representation")
	}) || r.mayBeUsedBy(usage, "property_definition") || r.isCutOff(usage)
}

// isCutOff reports whether a placement of a usage's component has lost its way to some usage, which a finding says already.
func (r *reader) isCutOff(usage population.ID) bool {
	return slices.ContainsFunc(r.shapesOf(r.ref(usage, componentOf)), func(shape population.ID) bool { return cutOffShapes.Of(r.Pass)[shape] })
}

var cutOffShapes = &Fact[map[population.ID]bool]{func(p *Pass) map[population.ID]bool {
	r, found := p.newReader(), map[population.ID]bool{}
	for _, placement := range p.extent("context_dependent_shape_representation") {
		if r.ref(r.ref(placement, places), propertyOf) == diag.NoInstance {
			relationship := r.ref(placement, placedBy)
			found[r.ref(relationship, firstShape)], found[r.ref(relationship, secondShape)] = true, true
		}
	}
	return found
}}

// shapesOf returns the representations that a product's definition is directly tied to.
func (r *reader) shapesOf(definition population.ID) (shapes []population.ID) {
	for _, property := range r.users(definition, propertyOf) {
		for _, link := range r.users(property, represents) {
			if shape := r.ref(link, representedBy); r.is(property, "product_definition_shape") && shape != diag.NoInstance {
				shapes = append(shapes, shape)
			}
		}
	}
	return shapes
}

// copiedInto holds each assembly and component such that the one's shape holds a copy of the other's.
var copiedInto = &Fact[map[[2]population.ID]bool]{func(p *Pass) map[[2]population.ID]bool {
	r, found := p.newReader(), map[[2]population.ID]bool{}
	// A shape that several definitions share is searched once, for the first.
	ownerOf, seen := map[population.ID]population.ID{}, map[population.ID]bool{}
	for _, definition := range p.extent("product_definition") {
		for _, shape := range spread(seen, r.shapesOf(definition), r.ownParts) {
			ownerOf[shape] = definition
		}
	}
	for shape, assembly := range ownerOf {
		for _, original := range r.copies(shape) {
			if component, known := ownerOf[original]; known {
				found[[2]population.ID{assembly, component}] = true
			}
		}
	}
	return found
}}

// ownParts is parts without the shapes that have a product of their own.
func (r *reader) ownParts(shape population.ID) []population.ID {
	return slices.DeleteFunc(r.parts(shape), func(id population.ID) bool { return id == diag.NoInstance || len(r.users(id, representedBy)) > 0 })
}

var placesByCopies = &Fact[bool]{func(p *Pass) bool {
	return len(p.extent("next_assembly_usage_occurrence")) > 0 && len(p.extent("mapped_item")) > 0 && len(copiedInto.Of(p)) > 0
}}

// partName names a product's definition as its maker knows it.
func (r *reader) partName(definition population.ID) string {
	own := r.newReader() // a faulty name blocks nothing
	product := own.ref(own.ref(definition, "product_definition.formation"), "product_definition_formation.of_product")
	if name := cmp.Or(own.text(product, "product.name"), own.text(product, "product.id")); name != "" {
		return source.Quote(name)
	}
	return r.Pop.Label(definition)
}

var assemblyCycle = []diag.Rule{{
	ID: "receiver/assembly-cycle", Severity: diag.Error, Summary: "An assembly contains itself.",
	Help: "No chain of next_assembly_usage_occurrence may lead from a product back to the same product.",
}}

var assemblyCycles = &Check{Rules: assemblyCycle, Needs: []Need{assemblyOf, componentOf}, Jobs: func(p *Pass) []Job {
	if len(p.extent("next_assembly_usage_occurrence")) == 0 {
		return nil
	}
	return p.eachRead(assemblyCycle, []population.ID{diag.NoInstance}, func(w *Worker, _ *reader, _ population.ID) {
		// A fault elsewhere does not take away a cycle that is there, so this reader is its own.
		search := cycleSearch{w: w, reader: p.newReader(), depth: map[population.ID]int{}, explained: map[population.ID]bool{}}
		for _, usage := range p.extent("next_assembly_usage_occurrence") {
			search.descend(search.ref(usage, assemblyOf))
		}
	})
}}

// cycleSearch goes depth first, and reports each assembly that it comes back to, once.
type cycleSearch struct {
	*reader
	w *Worker
	// path holds the usages that lead here, and depth where in it each assembly starts, or finished.
	path  []population.ID
	depth map[population.ID]int
	// explained holds the usages that are on a reported cycle.
	explained map[population.ID]bool
}

const finished = -1

func (s *cycleSearch) descend(assembly population.ID) {
	if _, met := s.depth[assembly]; met || assembly == diag.NoInstance {
		return
	}
	s.depth[assembly] = len(s.path)
	for _, usage := range s.users(assembly, assemblyOf) {
		component := s.ref(usage, componentOf)
		s.path = append(s.path, usage)
		if start, met := s.depth[component]; met && start != finished {
			s.report(component, s.path[start:])
		}
		s.descend(component)
		s.path = s.path[:len(s.path)-1]
	}
	s.depth[assembly] = finished
}

func (s *cycleSearch) report(assembly population.ID, cycle []population.ID) {
	if s.explained[cycle[0]] {
		return
	}
	last := cycle[len(cycle)-1]
	finding := s.w.AtInstance(assemblyCycle[0].ID, last, "%s makes %s a component of itself", s.Pop.Label(last), s.partName(assembly))
	if len(cycle) > 1 {
		finding.Message += ", by way of " + diag.Count(len(cycle)-1, "other part")
		finding = s.w.note(finding, cycle[0], "starts the chain")
	}
	for i := 0; i < len(cycle) && !s.explained[cycle[i]]; i++ {
		s.explained[cycle[i]], finding.Explains = true, append(finding.Explains, cycle[i])
	}
	s.w.Report(finding)
}
