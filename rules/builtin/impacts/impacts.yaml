# What a receiver loses by a finding. The first document whose "requires" are entities of the schema applies.
# The impact is the lesser of two things.
#
# 1. The worst that the rule can cost. That is the "impact" of its explanation, or else that of the first
#    of the "limits" that fits, or else breaks. A limit fits by the beginning of the id ("rules"), by the
#    instance's entity ("of") and by the attribute. A fault in a "minor" attribute degrades at worst,
#    unless "major" names it with its entity.
# 2. What depends on the instance. A receiver builds from the "roots", from all that they refer to, and
#    from the users that the steps in "back" lead to. It follows no minor attribute, and enters nothing in
#    "except". A fault in these breaks. An instance that is "dependent", is not "standalone" and that
#    nothing uses is a leftover, where a fault is formal. Any other degrades. With no roots, all can break.

# STEP: AP203, AP209, AP214, AP242 and their relatives.
requires: [product_definition_shape, shape_definition_representation, manifold_solid_brep]
exported: true
roots:
  - product_definition
  - product_definition_shape
  - next_assembly_usage_occurrence
  - context_dependent_shape_representation
  - manifold_solid_brep
back:
  - <- shape_definition_representation.definition
  - <- shape_representation_relationship.rep_1
  - <- shape_representation_relationship.rep_2
except:
  - styled_item
  - draughting_callout
  - camera_model
  - shape_aspect
  - document
  - constructive_geometry_representation
  - descriptive_representation_item
  - measure_representation_item
  - value_representation_item
  - solid_angle_unit
  - mass_unit
minor:
  # Texts.
  - name
  - description
  - id
  - reference_designator
  - context_identifier
  - context_type
  # Administration, and hints that a receiver can work out for itself.
  - frame_of_reference
  - make_or_buy
  - uncertainty
  - dimensions
  - curve_form
  - surface_form
  - self_intersect
  - knot_spec
  - master_representation
major: [si_unit.name]
dependent:
  - representation_item
  - founded_item
  - representation_context
  - representation_map
  - named_unit
  - derived_unit
  - derived_unit_element
  - dimensional_exponents
  - measure_with_unit
  - colour
  - pre_defined_item
  - presentation_style_assignment
  - surface_style_usage
  - surface_side_style
  - surface_style_fill_area
  - fill_area_style
  - fill_area_style_colour
  - curve_style
# Receivers pick these up wherever they are. A face or edge may be missed although nothing shows where.
standalone: [styled_item, draughting_callout, face, edge, face_bound, tessellated_item, geometric_set]
limits:
  - of: [product_category, product_category_relationship, application_context, application_context_element, application_protocol_definition]
    impact: formal
  - {rules: global/dependent_instantiable_, impact: formal}
  # Receivers mend these, or take the shell as it is.
  - {rules: [receiver/non-manifold-edge, receiver/split-shell, receiver/euler-relation], impact: degrades}
  # A shape may list nothing, and what it should list is reported by itself.
  - {rules: aggregate-size, attributes: items, impact: degrades}
  # These rules narrow the kinds of geometry, or restate what a receiver can work out.
  - rules:
      - where/advanced_face.
      - where/face.
      - where/face_surface.
      - where/representation_item.
      - where/geometric_representation_item.
      - where/founded_item.
      - where/tessellated_item.
      - where/composite_curve.
      - where/trimmed_curve.
      - where/surface_curve.
      - where/seam_curve.
      - where/pcurve.
      - where/geometric_curve_set.
    impact: degrades
  - {rules: where/, of: [geometric_representation_item, topological_representation_item, founded_item, mapped_item], impact: breaks}
  - {rules: [where/product_definition_usage., global/compatible_dimension.], impact: breaks}
  - {rules: [where/, unique/, global/, inverse-cardinality], impact: degrades}
---
# IFC, from 2X3 on.
requires: [IfcRoot, IfcObjectDefinition]
exported: true
roots:
  - IfcObjectDefinition
  - IfcRelDecomposes
  - IfcRelContainedInSpatialStructure
  - IfcRelVoidsElement
  - IfcRelFillsElement
  - IfcGeometricRepresentationContext
  - IfcCoordinateOperation
except: [IfcStyledItem, IfcAnnotation, IfcPropertySetDefinition, IfcDerivedUnit, IfcMonetaryUnit]
minor: [Name, Description, LongName, ObjectType, PredefinedType, Tag, OwnerHistory, ProfileName, ProfileType, Dimensions, RepresentationIdentifier, RepresentationType, SiteAddress, BuildingAddress]
major: [IfcSIUnit.Name]
dependent: [IfcRepresentationItem, IfcObjectPlacement, IfcProfileDef, IfcNamedUnit, IfcDerivedUnit, IfcDerivedUnitElement, IfcDimensionalExponents, IfcMeasureWithUnit]
standalone: [IfcStyledItem, IfcSolidModel, IfcTessellatedFaceSet, IfcFace]
limits:
  - {rules: where/, of: [IfcRepresentationItem, IfcProfileDef, IfcObjectPlacement], impact: breaks}
  - {rules: [where/, unique/, global/, inverse-cardinality], impact: degrades}
---
# Records, such as those of PLCS. One that cannot be read, or lacks or misplaces a value, is unusable.
minor: [description]
limits:
  - {rules: [width, aggregate-duplicate, unknown-attribute, derived-attribute, where/, global/], impact: degrades}
