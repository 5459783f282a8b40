# STEP: geometry and topology, with the rules that IFC shares.
# README.md describes the keys. Each entry has a failing example in rules/testdata/explained.tsv.
explanations:
  - name: founded_item.wr1
    in: founded_item
    hashes: 86311871f02322e8
    demands: A supporting item, such as a style or a segment of a curve, must be used by some geometry or styled item.
    remedy: >-
      A style is a harmless leftover of the export. A segment may be missing from a curve, so keep it.
      Report it to the exporter's vendor.

  - name: subtype_mandatory_founded_item.wr1
    in: subtype_mandatory_founded_item
    hashes: c9b1bd7349e9673e
    functions: 1ed381ab7b69f076
    impact: formal
    demands: >-
      A supporting item must be of a specific kind. The rule lists only curve segments, surface patches and view volumes,
      although the third edition of AP214 counts styles as such items too.
    remedy: Colours and styles need no change. Report any other such item to the exporter's vendor.

  - name: geometric_representation_item.wr1
    in: geometric_representation_item
    hashes: 9af3b4763765d128
    functions: a6f0dff4c8140d63
    demands: Geometry may only be in representations that have a coordinate space, which says whether it is 2D or 3D.
    remedy: Ask the exporter's vendor to give the representation a geometric_representation_context.

  - name: advanced_brep_shape_representation.wr3
    in: advanced_brep_shape_representation
    hashes: [bffb0e6b320881a6, 2bc0bf238b32807e]
    functions: [3050c5645a18ea65, f20551cd502df220, 0987682bda04b843]
    demands: >-
      Every face of a solid in this kind of shape must be an advanced face: an exact surface with explicit edges.
    remedy: If the solid has faces of other kinds, export it again as an exact solid (B-rep), not as a faceted one.

  - name: advanced_brep_shape_representation.wr3@ap242e4
    in: advanced_brep_shape_representation
    hashes: 7a8fdd04b1162b47
    demands: >-
      The outer skin of a solid must be given directly, and not as another skin with a direction applied. That form is for
      cavities.
    remedy: The solid may be inside out. Repair it in the CAD system and export it again.

  - name: subtype_mandatory_shape_representation.wr1
    in: [subtype_mandatory_shape_representation, ap242_subtype_mandatory_shape_representation]
    hashes: [c59d442dba1e8dc1, 4fea39bfaec22037, 8d3bd26d4241e601, da35e42624f45fa8]
    impact: formal
    demands: >-
      A shape must say which one kind of geometry it holds, such as solids, surfaces or wireframe, unless it holds only
      placements or describes a feature of a part.
    remedy: >-
      If a part mixes kinds, export solids, surfaces and curves separately, or ask the vendor to write the specific kind of
      shape.

  - name: geometrically_bounded_surface_shape_representation.wr7
    in: geometrically_bounded_surface_shape_representation
    hashes: ad573760345b1a2d
    impact: formal
    demands: A shape that is declared as a surface model must hold at least one surface.
    remedy: >-
      It probably holds only curves or points. Turn off the export of sketches and construction geometry, or have them written
      as wireframe.

  - name: face.wr2
    in: [face, IfcFace]
    hashes: [1a029a3bc8d3a99e, 25aa0f7b60ef2d8f]
    demands: A face may have only one outer boundary. Its other boundaries are holes.
    remedy: >-
      Run the CAD system's geometry repair and export again. If it persists, tell the vendor that holes are marked as outer
      boundaries.

  - name: edge_loop.wr1
    in: edge_loop
    hashes: ad3a446a60069dfe
    demands: >-
      A loop of edges must close: its last edge has to end at the very vertex where its first begins.
    remedy: The face may be lost on import. Run the CAD system's geometry check and repair on the part, and export it again.

  - name: path.wr1
    in: path
    hashes: ee9965462fb857c4
    functions: 0650fdc0b2752fb8
    demands: In a chain of edges, each edge must begin at the very vertex where the one before it ends.
    remedy: The face may be lost on import. Run the CAD system's geometry check and repair on the part, and export it again.

  - name: direction.wr1
    in: [direction, IfcDirection]
    hashes: [23409c870c05f63e, ddad4efdd4c501ee, 61587087b9445b3c, b64de92f92be80d2]
    demands: A direction must point somewhere, so its numbers cannot all be zero.
    remedy: It usually comes from an edge, axis or extrusion of no length. Mend or delete that in the model and export again.

  - name: axis2_placement_3d.wr4
    in: [axis2_placement_3d, IfcAxis2Placement3D]
    hashes: [f469fe1145c941f1, 1fd0d5edf027c535, 259ef4e7d887138e, 9d16b7c393663804]
    functions: [c10921c4d0d5fad2, 6aa920960f5e0fef, 391823e1fd0b2b59, 6c368b23f70818ca, f323f1c914a4b595, 51bb39844bf1d5b6]
    demands: The Z axis and the X direction of a placement must not be parallel, or the object's rotation is undefined.
    remedy: Check how the object is turned after import, and ask the exporter's vendor to write an X direction across the axis.

  - name: positive_length_measure.wr1
    in: [positive_length_measure, IfcPositiveLengthMeasure]
    hashes: [e716b0ae1dc2e03d, 3ad0f6b0a08302b2, 172cc05ecf525ce8, 2734c76339a44d29]
    demands: This length, such as a radius, thickness or line width, must be greater than zero.
    remedy: Give it a real size in the model. If it is tiny, export with more decimal places so that it is not rounded to 0.

  - name: tessellated_item.wr1
    in: tessellated_item
    hashes: d5c6eb4982c5fc68
    functions: a6f0dff4c8140d63
    demands: Mesh data may only be in representations that are declared as tessellated shapes.
    remedy: >-
      Exporters commonly break this by putting tessellated annotations in a draughting model, and most readers accept that. If
      yours does not, export annotations as polylines.

  - name: tessellated_shape_representation.wr2
    in: tessellated_shape_representation
    hashes: 2812c3ec8d9400b9
    impact: formal
    demands: A shape that is declared as tessellated must hold at least one mesh item.
    remedy: >-
      The mesh is missing or is stored elsewhere. Check that nothing is lost after import, and export again with tessellation
      turned on if it is.

  - name: constructive_geometry_representation.wr2
    in: constructive_geometry_representation
    hashes: [abc7bb36e4d02b12, 77ac1c23ab5c92fd, 13c3475d2e43a987]
    demands: >-
      Each item of construction geometry must be of exactly one of the kinds that the rule lists, such as a point, curve,
      surface or coordinate system. Solids are not among them.
    remedy: Move any other item into the part's own shape, or turn off the export of construction geometry.
