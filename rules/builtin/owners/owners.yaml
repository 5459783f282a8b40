# The paths from an instance to its owner. A document applies if the schema has the entities in "requires".
# An instance takes the first of the "paths" whose "from" names one of its entities, or that has no "from".
# The choices in "try" are followed in order until one leads to an owner; a list of steps counts as one choice.
# If none does and the path has "owner", the instance is its own owner, named by "kind" or its entity, and by
# the attributes in "name" and "id". A step that an edition lacks is left out.
#
#   styled_item.item                            leads forward, to what the attribute holds
#   <- representation.items                     leads back, to the instances that refer to it there
#   <- solid_model   and   <- *                 lead back through any attribute, of that entity or of any
#   representation_relationship.rep_1 -> rep_2  leads through a relationship, from one attribute to the other

# STEP: AP203, AP209, AP214, AP242 and their relatives.
requires: [product, product_definition_formation, product_definition_shape]
paths:
  - from: product
    owner: {kind: part, name: [name, id]}

  - from: [annotation_occurrence, draughting_callout]
    try:
      - <- item_identified_representation_usage.identified_item
      - [<- draughting_callout, <- annotation_plane]
      - styled_item.item
      - "<- *"
  # One presentation lists the styles of many parts, so a style goes by what it colours.
  - from: styled_item
    try: styled_item.item
  - from: mechanical_design_geometric_presentation_representation
    try: representation.items

  - from: representation_item
    try:
      - <- shape_representation.items
      - [<- topological_representation_item, <- solid_model]
      - [<- geometric_representation_item, <- founded_item]
      - "<- *"
  - from: representation
    try:
      - <- property_definition_representation.used_representation
      - node_representation.model_ref
      - volume_3d_element_representation.model_ref
      - surface_3d_element_representation.model_ref
      - curve_3d_element_representation.model_ref
      - point_element_representation.model_ref
      - explicit_element_representation.model_ref
      - directionally_explicit_element_representation.model_ref
      - substructure_element_representation.model_ref
      - axisymmetric_volume_2d_element_representation.model_ref
      - axisymmetric_surface_2d_element_representation.model_ref
      - axisymmetric_curve_2d_element_representation.model_ref
      - plane_volume_2d_element_representation.model_ref
      - plane_surface_2d_element_representation.model_ref
      - plane_curve_2d_element_representation.model_ref
      - [representation_relationship.rep_1 -> rep_2, representation_relationship.rep_2 -> rep_1]
      - "<- *"
      - draughting_model.items
  - from: representation_relationship
    try:
      - <- context_dependent_shape_representation.representation_relation
      - representation_relationship.rep_1
      - representation_relationship.rep_2

  - try:
      # Products, assemblies and properties. The use of a component belongs to the assembly.
      - product_definition_formation.of_product
      - product_definition.formation
      - product_definition_relationship.relating_product_definition
      - product_definition_formation_relationship.relating_product_definition_formation
      - product_definition_context_association.definition
      - product_related_product_category.products
      - product_category_relationship.sub_category
      - configuration_design.design
      - property_definition.definition
      - property_definition_relationship.relating_property_definition
      - property_definition_representation.definition
      - general_property_association.derived_definition
      - context_dependent_shape_representation.represented_product_relation
      - material_designation.definitions
      - id_attribute.identified_item
      - name_attribute.named_item
      - description_attribute.described_item
      - invisibility.invisible_items
      # Dimensions, tolerances and datums.
      - shape_aspect.of_shape
      - shape_aspect_relationship.relating_shape_aspect
      - dimensional_size.applies_to
      - dimensional_characteristic_representation.dimension
      - plus_minus_tolerance.toleranced_dimension
      - geometric_tolerance.toleranced_shape_aspect
      - geometric_tolerance_relationship.relating_geometric_tolerance
      - tolerance_zone_definition.zone
      - datum_reference.referenced_datum
      - measure_qualification.qualified_measure
      - item_identified_representation_usage.definition
      - item_identified_representation_usage.used_representation
      - characterized_item_within_representation.rep
      - draughting_callout_relationship.relating_draughting_callout
      - representation_item_relationship.relating_representation_item
      # People, dates and approvals.
      - applied_approval_assignment.items
      - applied_classification_assignment.items
      - applied_date_and_time_assignment.items
      - applied_date_assignment.items
      - applied_document_reference.items
      - applied_identification_assignment.items
      - applied_organization_assignment.items
      - applied_person_and_organization_assignment.items
      - applied_security_classification_assignment.items
      - cc_design_approval.items
      - cc_design_date_and_time_assignment.items
      - cc_design_person_and_organization_assignment.items
      - cc_design_security_classification.items
      - approval_date_time.dated_approval
      - approval_person_organization.authorized_approval
      # Analysis.
      - control.model_ref
      - analysis_step.analysis_control
      - fea_group.model_ref
      - state_definition.defined_state
      - "<- *"
---
# IFC, from 2X3 on.
requires: [IfcRoot, IfcObjectDefinition]
paths:
  - from: IfcObjectDefinition
    owner: &rooted {name: Name, id: GlobalId}
  - from: IfcRelationship
    try:
      - IfcRelDefinesByProperties.RelatedObjects
      - IfcRelDefinesByType.RelatedObjects
      - IfcRelAssociates.RelatedObjects
      - IfcRelAssigns.RelatedObjects
      - IfcRelAggregates.RelatingObject
      - IfcRelNests.RelatingObject
      - IfcRelContainedInSpatialStructure.RelatingStructure
      - IfcRelReferencedInSpatialStructure.RelatingStructure
      - IfcRelVoidsElement.RelatingBuildingElement
      - IfcRelFillsElement.RelatedBuildingElement
      - IfcRelConnectsElements.RelatingElement
      - IfcRelSpaceBoundary.RelatingSpace
    owner: *rooted
  - from: IfcRoot
    try:
      - [<- IfcRelDefinesByProperties.RelatingPropertyDefinition, <- IfcTypeObject.HasPropertySets]
    owner: *rooted

  # Other elements are placed relative to a placement, but do not own it.
  - from: IfcObjectPlacement
    try: [<- IfcProduct.ObjectPlacement, "<- *"]
  - from: IfcRepresentationMap
    try: [<- IfcMappedItem.MappingSource, "<- *"]
  - from: IfcRepresentationContext
    try: [<- IfcProject, IfcGeometricRepresentationSubContext.ParentContext, "<- *"]
  - from: [IfcNamedUnit, IfcDerivedUnit, IfcMonetaryUnit]
    try: [<- IfcUnitAssignment, "<- *"]

  - try:
      - IfcStyledItem.Item
      - IfcShapeAspect.PartOfProductDefinitionShape
      - IfcIndexedColourMap.MappedTo
      - IfcIndexedTextureMap.MappedTo
      - IfcMaterialDefinitionRepresentation.RepresentedMaterial
      - IfcMaterialProperties.Material
      - IfcProfileProperties.ProfileDefinition
      - IfcCoordinateOperation.SourceCRS
      - "<- *"
