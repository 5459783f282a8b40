# IFC.
# README.md describes the keys. Each entry has a failing example in rules/testdata/explained.tsv.
explanations:
  - name: ifcroot.ur1
    in: IfcRoot
    hashes: c90180fdfbf95400
    impact: breaks
    demands: >-
      Each element, type, property set and relationship must have a GlobalId of its own. Tools use it to track things, and may
      drop or merge those that share one.
    remedy: >-
      Duplicates usually come from copied elements or merged models. Have the authoring tool make new ids for them, and export
      again.

  - name: ifcownerhistory.correctchangeaction
    in: IfcOwnerHistory
    hashes: 5b0e1fbcf4d09881
    impact: formal
    demands: A record that says that something was added, modified or deleted must also give the date of the last change.
    remedy: The model is not affected. Ask the exporter's vendor to write the date, or to set the change to NOCHANGE.

  - name: ifcnamedunit.wr1
    in: IfcNamedUnit
    hashes: c09e23afbd5468a0
    functions: [95ce48a2c11c5e1c, 0952d11cec09ee8a]
    demands: >-
      A unit's dimensions must fit what it measures: a unit of area is a length squared, an angle has no dimension, and so on.
    remedy: >-
      Check the project's units, above all imperial and custom ones. If they are right, ask the exporter's vendor to correct the
      exponents.

  - name: ifcunitassignment.wr01
    in: IfcUnitAssignment
    hashes: bd566a1c5145f79c
    functions: b1c7d85e6d1c706d
    impact: breaks
    demands: >-
      A project may set only one default unit for each kind of quantity, and one currency. Otherwise readers cannot tell which
      applies.
    remedy: Keep the unit that the numbers are really in, and take the other out of the list.
    culprits: >-
      self.Units.filter(u, self.Units.exists(v, v != u && (u.is('IfcMonetaryUnit') ? v.is('IfcMonetaryUnit') :
        !v.is('IfcMonetaryUnit') && v.UnitType == u.UnitType && u.UnitType != 'userdefined')))
    note: is one of several units for the same quantity
    detail: >-
      'More than one is given for: ' + variables.culprits.map(u, u.is('IfcMonetaryUnit') ? 'currency' :
        u.UnitType.replace('unit', '').replace('angle', ' angle').trim()).distinct().join(', ') + '.'

  - name: ifcshaperepresentation.correctitemsfortype
    in: IfcShapeRepresentation
    hashes: 4430818576bebb6b
    functions: [7758a28a893069e1, fdb665c2270ea656, e9d180be6a8b1ebd, a030c94f8c3b781a, 0ed87bb089044dc0]
    demands: >-
      The geometry in a shape must be of the kind that its RepresentationType announces, such as extrusions for 'SweptSolid' or
      meshes for 'Tessellation'.
    remedy: >-
      Viewers may skip the shape. Check that the element shows, try another model view in the export settings, and tell the
      vendor.

  - name: ifcproduct.placementforshaperepresentation
    in: IfcProduct
    hashes: [90f8d0c347ec6f5f, 2a1afb251709be3b]
    impact: breaks
    demands: An element that has a shape must also have a placement, which says where it is.
    remedy: Check where the element appears, and ask the exporter's vendor to write a placement, even if it is at the origin.

  - name: ifcobject.uniquepropertysetnames
    in: IfcObject
    hashes: 32c5894d48e71928
    functions: 6f3243262acf726b
    demands: An element may not have two property sets of the same name. Readers would show only one, or mix them.
    remedy: Look in the export settings for a custom set that repeats the name of a standard one, and merge or rename it.
    culprits: >-
      cel.bind(all, self.reachable('IfcRelDefinesByProperties.RelatedObjects -> RelatingPropertyDefinition').filter(s, s.is('IfcPropertySet') && has(s.Name)),
        all.filter(s, all.exists(t, t != s && t.Name == s.Name)))
    note: is one of several property sets with the same name
    detail: >-
      'Repeated: ' + variables.culprits.map(s, s.Name).distinct().join(', ') + '.'

  - name: ifcpropertyset.uniquepropertynames
    in: IfcPropertySet
    hashes: 44502b5e1638248f
    functions: 79fbcaa583276de6
    demands: The properties in one set must have different names.
    remedy: Look in the export's property mapping for two parameters that get the same name, and rename or drop one.
    culprits: self.HasProperties.filter(p, self.HasProperties.exists(q, q != p && q.Name == p.Name))
    note: is one of several properties with the same name
    detail: >-
      'Repeated: ' + variables.culprits.map(p, p.Name).distinct().join(', ') + '.'

  - name: ifcpropertyenumeration.ur1
    in: IfcPropertyEnumeration
    hashes: bb00d30d0e4f1cc3
    impact: formal
    demands: Each list of allowed property values must have a name of its own in the file.
    remedy: >-
      Exporters often repeat the list for every property that uses it, which loses nothing. Ask the vendor to write it once.

  - name: ifcadvancedface.applicableedgecurves
    in: IfcAdvancedFace
    hashes: a4c1f404d5a0e46e
    impact: degrades
    demands: >-
      The edges of an exact face may only be lines, circles, ellipses, polylines or B-spline curves. Trimmed and composite
      curves are not allowed.
    remedy: Export the element as a mesh or faceted solid, or ask the vendor to write the underlying curve.

  - name: ifcaxis2placement2d.locationis2d
    in: IfcAxis2Placement2D
    hashes: e2a48776eb7ac76b
    impact: degrades
    demands: The origin of a 2D placement, such as a profile's, must have exactly two coordinates.
    remedy: Ask the exporter's vendor to drop the third. Most readers ignore it.

  - name: ifcaxis2placement2d.refdiris2d
    in: IfcAxis2Placement2D
    hashes: 145cb67a89e6a898
    impact: degrades
    demands: The direction of a 2D placement, such as a profile's, must have exactly two numbers.
    remedy: Ask the exporter's vendor to drop the third. Most readers ignore it.

  - name: ifcquantitylength.wr22
    in: [IfcQuantityLength, IfcQuantityArea, IfcQuantityVolume, IfcQuantityWeight]
    hashes: [364432f7eb23493b, b58d6cf3af69734b, a325b7f2ab68c745, b5139696c6a3fd68]
    demands: A quantity for take-off, such as a length, area, volume or weight, cannot be negative.
    remedy: Check the element for a reversed height or offset, and do not rely on its quantities until it is exported again.

  - name: ifcshapemodel.wr11
    in: IfcShapeModel
    hashes: 4e4a4ef990545c78
    demands: >-
      A shape must belong to exactly one of these: an element's geometry, a reusable shape of a type, or a named portion of a
      shape.
    remedy: >-
      An unused shape will be missing after import, so keep it until you know that its element has another.
      One that is used twice should be shared through a mapped item, which is for the exporter's vendor to mend.

  - name: ifcwallstandardcase.wr1
    in: IfcWallStandardCase
    hashes: df8e591d3dd8f9a5
    demands: A standard wall must have exactly one set of material layers, placed relative to its axis.
    remedy: Give the wall's type its layers in the model, or export it as a plain IfcWall.

  - name: ifcrepresentationcontextsamewcs.wr1
    in: IfcRepresentationContextSameWCS
    hashes: bf35d81e5b44ff8c
    demands: >-
      All geometric contexts of a file, such as those for the model and the plan, must have the same origin and axes, and a
      compatible precision.
    remedy: Check that 2D and 3D geometry line up, and export all of it with one coordinate base.

  - name: ifcarbitraryopenprofiledef.wr12
    in: IfcArbitraryOpenProfileDef
    hashes: eabf370ddced62d4
    impact: degrades
    demands: The curve of an open profile must be flat, with two coordinates for each point.
    remedy: >-
      Ask the exporter's vendor to write it in 2D. If the profile serves only a space boundary, you can export without those.

  - name: ifcrelcontainedinspatialstructure.wr31
    in: IfcRelContainedInSpatialStructure
    hashes: 4c52006281dfdf56
    demands: >-
      Sites, buildings, storeys and spaces cannot be listed among the contents of a storey or other place, as walls and doors
      are.
    remedy: >-
      Have them attached as its parts, with IfcRelAggregates. Check also that no ordinary element is exported as a space or
      site.
    culprits: self.RelatedElements.filter(e, e.is('IfcSpatialStructureElement'))
    note: is a place, but is listed as contents

  - name: ifcspatialstructureelement.wr41
    in: IfcSpatialStructureElement
    hashes: 8d581d4aba4e6897
    impact: breaks
    demands: Each site, building, storey and space must be part of exactly one larger place, or of the project.
    remedy: Put it in the project's tree, as by assigning the space to a storey, and export again.

  - name: ifcaxis2placement3d.axisandrefdirprovision
    in: IfcAxis2Placement3D
    hashes: e14ea6ff0df2a8bc
    impact: degrades
    demands: A placement must give both its Z axis and its X direction, or neither.
    remedy: Check how the object is turned after import, and ask the exporter's vendor to write both directions.

  - name: ifctrimmedcurve.notrimofboundedcurves
    in: IfcTrimmedCurve
    hashes: 8ceffeedb2606b6b
    impact: degrades
    demands: Only a curve without ends of its own, such as a line or circle, may be trimmed. A polyline or spline may not.
    remedy: Ask the exporter's vendor to write the shortened curve itself, or export the element as a mesh.

  - name: ifctypeobject.namerequired
    in: IfcTypeObject
    hashes: 408817a896b89762
    demands: Each type, such as a type of wall or door, must have a name.
    remedy: Name the type in the model and export again.
