package checks

import (
	"math"
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
)

const (
	contextUnits Need = "global_unit_assigned_context.units"
	siPrefix     Need = "si_unit.prefix"
	siName       Need = "si_unit.name"
	unitName     Need = "conversion_based_unit.name"
	unitFactor   Need = "conversion_based_unit.conversion_factor"
	measureValue Need = "measure_with_unit.value_component"
	measureUnit  Need = "measure_with_unit.unit_component"
)

const (
	noLengthUnit = "receiver/no-length-unit"
	noAngleUnit  = "receiver/no-angle-unit"
)

var unitRules = []diag.Rule{
	{
		ID: noLengthUnit, Severity: diag.Error, Impact: diag.Breaks, Summary: "A part's shape has no usable unit of length.",
		Help: "The context of each shape must be a global_unit_assigned_context that lists one length_unit, which comes down to the metre.",
	},
	{
		ID: noAngleUnit, Severity: diag.Error, Impact: diag.Breaks, Summary: "A part's shape has a cone, but no unit for its angle.",
		Help: "The context of a shape with a conical_surface must list a plane_angle_unit.",
	},
}

var units = &Check{Rules: unitRules, Needs: append([]Need{contextUnits}, tieNeeds...), Jobs: func(p *Pass) []Job {
	return p.eachRead(unitRules, p.extent("representation_context"), func(w *Worker, r *reader, context population.ID) {
		if !slices.ContainsFunc(r.users(context, shapeContext), func(shape population.ID) bool { return productShapes.Of(p)[shape] }) {
			return
		}
		subject, finding := diag.NoInstance, diag.Finding{}
		if fault := r.lengthFault(context); fault != "" {
			subject = p.newReader().measuredIn(context) // a fault in a shape does not give it a unit, so it blocks nothing
			finding = w.AtInstance(noLengthUnit, context, "%s gives %s, so the size is a guess", p.Pop.Name(context), fault)
		} else if cone, found := conesWithoutUnit.Of(p)[context]; found {
			subject, finding = cone, w.AtInstance(noAngleUnit, context, "%s gives no unit of angle, so the slope of a cone is a guess", p.Pop.Name(context))
		}
		if subject != diag.NoInstance {
			finding.Trail, finding.Explains = []population.ID{subject}, []population.ID{context}
			w.Report(w.note(finding, subject, "is measured in this context"))
		}
	})
}}

// lengthFault says what a context gives in place of one usable unit of length, or nothing.
func (r *reader) lengthFault(context population.ID) string {
	var sizes []float64
	for _, unit := range r.refs(context, contextUnits) {
		if r.is(unit, "length_unit") || r.text(unit, siName) == "metre" {
			size, isLength := r.metresIn(unit)
			if !isLength {
				return "a unit of length, " + r.Pop.Name(unit) + ", that is no multiple of the metre"
			}
			sizes = append(sizes, size)
		}
	}
	switch {
	case len(sizes) == 0:
		return "no unit of length"
	case slices.Max(sizes) > 1.001*slices.Min(sizes):
		return "units of length that differ"
	}
	return ""
}

var siPowers = map[string]int{"kilo": 3, "hecto": 2, "deca": 1, "deci": -1, "centi": -2, "milli": -3, "micro": -6, "nano": -9, "pico": -12}

// metresIn follows a unit's conversions. One that rests on no SI unit is taken as it is.
func (r *reader) metresIn(unit population.ID) (size float64, isLength bool) {
	const longestChain = 16
	size = 1
	for range longestChain {
		if !r.has(unit, unitFactor) {
			name := r.text(unit, siName)
			return size * math.Pow10(siPowers[r.text(unit, siPrefix)]), size > 0 && (name == "metre" || name == "")
		}
		factor := r.ref(unit, unitFactor)
		if value, known := r.number(factor, measureValue); known {
			size *= value
		}
		unit = r.ref(factor, measureUnit)
	}
	return size, false
}

// unitOf returns a context's unit of an entity or with an SI name, or diag.NoInstance.
func (r *reader) unitOf(context population.ID, entity, name string) population.ID {
	for _, unit := range r.refs(context, contextUnits) {
		if r.is(unit, entity) || r.text(unit, siName) == name {
			return unit
		}
	}
	return diag.NoInstance
}

func (r *reader) productShapesIn(context population.ID) []population.ID {
	return slices.DeleteFunc(slices.Clone(r.users(context, shapeContext)), func(id population.ID) bool { return !productShapes.Of(r.Pass)[id] || !r.isShape(id) })
}

// measuredIn returns a product's shape whose size or position depends on a context, or diag.NoInstance.
func (r *reader) measuredIn(context population.ID) population.ID {
	for _, shape := range r.productShapesIn(context) {
		if r.hasGeometry(shape) || len(r.relationships(shape)) > 0 {
			return shape
		}
	}
	return diag.NoInstance
}

// conesWithoutUnit holds a cone for each context of a product's shape that has one, and no unit of angle.
var conesWithoutUnit = &Fact[map[population.ID]population.ID]{func(p *Pass) map[population.ID]population.ID {
	r, seen, cones := p.newReader(), map[population.ID]bool{}, map[population.ID]population.ID{}
	// A copy of another shape is measured in that one's context.
	own := func(id population.ID) []population.ID {
		if r.has(id, mappingSource) {
			return nil
		}
		return p.Pop.References(id)
	}
	for _, context := range p.extent("global_unit_assigned_context") {
		if len(p.extent("conical_surface")) == 0 || r.unitOf(context, "plane_angle_unit", "radian") != diag.NoInstance {
			continue
		}
		parts := spread(seen, r.productShapesIn(context), own)
		if at := slices.IndexFunc(parts, func(id population.ID) bool { return r.is(id, "conical_surface") }); at >= 0 {
			cones[context] = parts[at]
		}
	}
	return cones
}}

// hasGeometry is false for a shape that holds only placements.
func (r *reader) hasGeometry(shape population.ID) bool {
	return slices.ContainsFunc(r.refs(shape, shapeItems), func(item population.ID) bool {
		return r.is(item, "geometric_representation_item", "topological_representation_item", "mapped_item") && !r.is(item, "placement", "styled_item")
	})
}
