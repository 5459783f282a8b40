# ISO/TS 10303-1030, -1036, -1006 and -1118.
# These depart from the published mappings:
# - Assigned_property is a property_definition of no subtype.
# - Numerical_representation_context and Property_value_representation need global units or accuracies. The second
#   also needs a measured item.
version: 1
arm: [Property_assignment_arm, Measure_representation_arm]
mim: Steplint_plcs_mim
entities:
  # Subtypes of property_definition, such as a product's shape, stand for other ARM entities.
  Assigned_property:
    mim: "|property_definition|"
    attributes:
      id: property_definition <- id_attribute.identified_item id_attribute.attribute_value
      name: property_definition.name
      description: property_definition.description
      described_element: property_definition.definition

  Applied_independent_property:
    mim: "|property_definition|"
    path: property_definition <- general_property_association.derived_definition
    attributes:
      base_independent_property: |
        property_definition <- general_property_association.derived_definition
        general_property_association.base_definition

  Property_representation:
    mim: property_definition_representation
    path: property_definition_representation.definition -> represented_definition = |property_definition|
    attributes:
      description: |
        property_definition_representation <- description_attribute.described_item
        description_attribute.attribute_value
      property: property_definition_representation.definition
      rep: property_definition_representation.used_representation
      role: property_definition_representation <- name_attribute.named_item name_attribute.attribute_value

  Independent_property:
    mim: general_property
    attributes:
      id: general_property.id
      property_type: general_property.name
      description: general_property.description

  Independent_property_relationship:
    mim: general_property_relationship
    attributes:
      relation_type: general_property_relationship.name
      description: general_property_relationship.description
      relating: general_property_relationship.relating_property
      related: general_property_relationship.related_property

  Representation:
    mim: representation
    attributes:
      id: representation <- id_attribute.identified_item id_attribute.attribute_value
      name: representation.name
      description: representation <- description_attribute.described_item description_attribute.attribute_value
      context_of_items: representation.context_of_items
      items: representation.items[i]

  Property_value_representation:
    mim: representation
    path: |
      {representation.context_of_items -> /SUBTYPE(Numerical_representation_context)/}
      {representation.items[i] -> /SUBTYPE(Measure_item)/}

  Representation_relationship:
    mim: representation_relationship
    attributes:
      relation_type: representation_relationship.name
      description: representation_relationship.description
      rep_1: representation_relationship.rep_1
      rep_2: representation_relationship.rep_2

  Representation_context:
    mim: representation_context
    attributes:
      id: representation_context.context_identifier
      kind: representation_context.context_type

  Numerical_representation_context:
    mim: (global_unit_assigned_context) (global_uncertainty_assigned_context)
    attributes:
      units: global_unit_assigned_context.units[i]
      accuracies: global_uncertainty_assigned_context.uncertainty[i]

  Representation_item:
    attributes:
      name: representation_item.name

  String_representation_item:
    mim: descriptive_representation_item
    attributes:
      string_value: descriptive_representation_item.description

  Numerical_item_with_unit: measure_representation_item

  Numerical_item_with_global_unit:
    mim: value_representation_item
    attributes:
      value_component:
        - value_representation_item.value_component (= length_measure) (= plane_angle_measure) (= descriptive_measure)
        - to: any_number_value
          path: value_representation_item.value_component !{= length_measure} !{= plane_angle_measure} !{= descriptive_measure}
