package checks

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// Contents is what one file holds; see checker.Input.
type Contents struct {
	Exporter, Unit          string
	Shapes, NoShape         bool
	Products, Solids, Faces int
}

// The entities that are counted, in STEP and in IFC.
var (
	productEntities  = []string{"product", "IfcProduct"}
	solidEntities    = []string{"solid_model", "tessellated_solid", "IfcSolidModel", "IfcTessellatedFaceSet"}
	faceEntities     = []string{"face", "tessellated_face", "IfcFace", "IfcIndexedPolygonalFace"}
	geometryEntities = []string{
		"solid_model", "face", "edge", "tessellated_item", "geometric_set", "csg_shape_representation", "surface", "curve", "IfcProductDefinitionShape", "IfcRepresentationMap",
	}
)

// ContentsOf describes each file of the pass's population.
func ContentsOf(p *Pass) map[*population.File]*Contents {
	r, all := &reader{Pass: p}, map[*population.File]*Contents{}
	hasShapes := slices.ContainsFunc(geometryEntities, func(name string) bool { return p.Pop.Model.Entity(name) != nil }) &&
		slices.ContainsFunc(productEntities, func(name string) bool { return p.Pop.Model.Entity(name) != nil })
	for _, file := range p.Pop.Files {
		all[file] = &Contents{Shapes: hasShapes, NoShape: hasShapes}
	}
	if header := p.Pop.Header; header != nil && all[header.Files[0]] != nil {
		all[header.Files[0]].Exporter = exporterIn(header)
	}
	if !hasShapes {
		return all
	}
	for shape := 1; shape < len(p.Pop.Shapes); shape++ {
		members := p.Pop.Members(population.ShapeID(shape))
		if len(members) == 0 {
			continue
		}
		one := func(entities []string) int {
			if r.is(members[0], entities...) && !r.is(members[0], "oriented_face") {
				return 1
			}
			return 0
		}
		products, solids, faces, geometry := one(productEntities), one(solidEntities), one(faceEntities), one(geometryEntities)
		for i := 0; i < len(members) && products+solids+faces+geometry > 0; i++ {
			c := all[p.Pop.FileOf(members[i])]
			c.Products, c.Solids, c.Faces, c.NoShape = c.Products+products, c.Solids+solids, c.Faces+faces, c.NoShape && geometry == 0
		}
	}
	for file, names := range unitsOf(p.newReader()) {
		const most = 4
		all[file].Unit = strings.Join(names[:min(len(names), most)], ", ")
	}
	return all
}

// exporterIn names the system and the translator, since either field may hold the name that people know.
func exporterIn(header *population.Population) string {
	r, names := (&Pass{Pop: header}).newReader(), []string(nil)
	if records := r.extent("file_name"); len(records) > 0 {
		for _, need := range []Need{"file_name.originating_system", "file_name.preprocessor_version"} {
			name := source.Clip(r.text(records[0], need), 200)
			if !strings.Contains(strings.Join(names, ""), name) && !strings.EqualFold(name, "unknown") {
				names = append(names, name)
			}
		}
	}
	return strings.Clone(strings.Join(names, ", "))
}

// unitsOf names the length units of each file's shapes, in order.
func unitsOf(r *reader) map[*population.File][]string {
	found := map[*population.File]map[string]bool{}
	add := func(unit population.ID, name string) {
		if file := r.Pop.FileOf(unit); found[file] == nil {
			found[file] = map[string]bool{}
		}
		found[r.Pop.FileOf(unit)][strings.Clone(strings.ToLower(source.Clip(cmp.Or(name, "unnamed"), 40)))] = true
	}
	for _, context := range r.extent("global_unit_assigned_context") {
		if unit := r.unitOf(context, "length_unit", "metre"); unit != diag.NoInstance && slices.ContainsFunc(r.users(context, shapeContext), r.isShape) {
			add(unit, r.text(unit, siPrefix)+r.text(unit, siName)+r.text(unit, unitName))
		}
	}
	for _, assignment := range r.extent("IfcUnitAssignment") {
		for _, unit := range r.refs(assignment, "ifcunitassignment.units") {
			if r.text(unit, "ifcnamedunit.unittype") == "lengthunit" {
				add(unit, r.text(unit, "ifcsiunit.prefix")+r.text(unit, "ifcsiunit.name")+r.text(unit, "ifcconversionbasedunit.name"))
			}
		}
	}
	names := map[*population.File][]string{}
	for file, set := range found {
		names[file] = slices.Sorted(maps.Keys(set))
	}
	return names
}
