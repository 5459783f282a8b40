# How the built-in modules stand to the published editions of AP239. Tests hold this against the long forms.
#
# editions  the first is the one that the built-in ARM modules are part of
#   id        that of editions.yaml; an edition that is not there has a title instead
#   adds      the entities that are neither built in nor in an earlier edition
# mim       the edition that the built-in MIM schemas are part of
# counts    the first edition's entities whose number of Part 21 parameters varies, with that number in each edition
editions:
  - id: ap239e1-arm
    adds:
      assemblies: >-
        Assembly_component_relationship Next_assembly_usage Promissory_usage Component_upper_level_identification
        Assembly_relationship_substitution Make_from_relationship Alternate_part_relationship Alternate_product_relationship
      attachment slots: >-
        Attachment_slot Attachment_slot_version Attachment_slot_definition Attachment_slot_design Attachment_slot_as_planned
        Attachment_slot_as_realized Attachment_slot_design_to_planned Attachment_slot_design_to_realized
        Attachment_slot_planned_to_realized Attachment_slot_on_product Product_in_attachment_slot
      breakdowns: >-
        Breakdown Breakdown_version Breakdown_context Breakdown_of Breakdown_element Breakdown_element_version
        Breakdown_element_definition Breakdown_element_usage Breakdown_element_realization Product_definition_element_relationship
        Functional_breakdown Functional_breakdown_version Functional_breakdown_context
        Functional_element Functional_element_version Functional_element_definition Functional_element_usage
        Physical_breakdown Physical_breakdown_version Physical_breakdown_context
        Physical_element Physical_element_version Physical_element_definition Physical_element_usage
        System_breakdown System_breakdown_version System_breakdown_context
        System_element System_element_version System_element_definition System_element_usage
        Zone_breakdown Zone_breakdown_version Zone_breakdown_context
        Zone_element Zone_element_version Zone_element_definition Zone_element_usage In_zone
        Hybrid_breakdown Hybrid_breakdown_version Hybrid_breakdown_context Hybrid_element_usage
      configuration: >-
        Product_concept Market Product_configuration Item_design_association Selected_item Selected_item_assignment
        Product_group Product_group_membership Product_group_relationship
        Effectivity Dated_effectivity Lot_effectivity Serial_effectivity Time_interval_effectivity
        Product_as_individual_effectivity Effectivity_assignment Effectivity_relationship Item_usage_effectivity
      interfaces: >-
        Interface_connector Interface_connector_version Interface_connector_definition Interface_connector_occurrence
        Interface_connector_design Interface_connector_as_planned Interface_connector_as_realized
        Interface_connector_design_to_planned Interface_connector_design_to_realized Interface_connector_planned_to_realized
        Interface_specification Interface_specification_version Interface_specification_definition Interface_definition_for
        Interface_connection Interface_definition_connection Hierarchical_interface_connection
      management: >-
        Contract Contract_assignment Project Project_assignment Project_relationship Alias_identification
        Security_classification Security_classification_assignment Language Language_indication Attribute_translation_assignment
        Information_right Information_usage_right Information_usage_right_relationship Applied_information_usage_right
        Justification Justification_assignment Justification_relationship Justification_support_assignment
        Message Message_relationship Content_item Envelope Envelope_relationship
      people: >-
        Organization_type Organization_organization_type_relationship Position Position_assignment Position_relationship
        Position_role Position_group Position_group_assignment Position_group_relationship Position_group_role
        Position_type Position_type_assignment Position_type_role Position_position_type_assignment
        Person_or_organization_or_person_in_organization_in_position
        Person_or_organization_or_person_in_organization_in_position_relationship
        Type_of_person Type_of_person_assignment Type_of_person_definition Type_of_person_definition_relationship
        Type_of_person_definition_required_attributes_relationship
      probability: >-
        Probability Probability_by_name Probability_named_value Probability_numeric Probability_numeric_value Probability_derived
        Probability_derivation_parameter Probability_generator Probability_distribution Probability_distribution_parameter
        Parameterized_distribution Distribution_by_value Probability_function_value Random_variable Value_function Function_value_pair
      properties: >-
        Resource_property Resource_property_representation Applied_independent_resource_property
        Assigned_document_property Document_property_representation Descriptive_document_property Numerical_document_property
        Independent_property_representation Qualified_property_value_representation Measure_item_with_precision
        Value_limit Value_limit_with_global_unit Value_range Value_range_with_global_unit Value_list Value_set Value_with_tolerances
      requirements: >-
        Requirement Requirement_version Requirement_version_relationship Requirement_view_definition Requirement_assignment
        Requirement_source Requirement_collection_relationship Tracing_relationship
      schedules and results: >-
        Scheme Scheme_relationship Scheme_subject_assignment Scheme_version Scheme_version_assignment Scheme_version_relationship
        Scheme_entry Scheme_entry_assignment Scheme_entry_relationship Sequencing_relationship
        Activity_method_realization Activity_method_realization_relationship Work_output Work_output_assignment
        Work_output_relationship Event Relative_event Event_assignment Event_relationship
        Time_interval Time_interval_with_bounds Time_interval_relationship
      sets: Attribute_classification Subset Proper_subset Same_membership Union Intersection Complement Power_set
      shape: >-
        Item_shape Contextual_item_shape Characterizable_object Shape_element Shape_element_relationship Shape_description_association
        Shape_dependent_property_representation Contextual_shape_representation_inclusion Geometric_model External_geometric_model
        Geometric_coordinate_space Detailed_geometric_model_element Cartesian_point Direction Axis_placement Axis_placement_mapping
        Axis_placement_transformation_mapping Cartesian_transformation_2d Cartesian_transformation_3d
        Mapping_based_template_instance Transformation_based_template_instance
      states and observations: >-
        State_assertion State_assessment Defined_state_relationship State_predicted_to_observed State_transition State_cause_effect
        Composition_of_state Sequence_of_state State_transition_definition Composition_of_state_definition Sequence_of_state_definition
        State_cause_effect_definition And_state_cause_effect_definition Or_state_cause_effect_definition
        Xor_state_cause_effect_definition State_complement_definition State_subset_definition State_proper_subset_definition
        State_symptom_definition Observation Observation_item Observation_consequence Observation_relationship
        Condition_evaluation Condition_evaluation_assignment Condition_evaluation_parameter Related_condition_parameter

  - id: ap239e2-arm
    adds:
      analysis: >-
        Analysis Analysis_version Analysis_version_relationship Analysis_version_sequence Analysis_discipline_definition
        Analysis_assignment Analysis_design_version_relationship Analysis_model External_analysis_model Analysis_representation_context
        Assumption Assumption_assignment Assumption_relationship Item_assumed Evidence Validation Verification Verification_relationship
      collections and systems: >-
        Collection Collection_version Collection_view_definition Collection_assignment Collection_membership Collection_relationship
        Collection_version_relationship Collection_version_sequence_relationship
        System System_version System_view_definition System_version_relationship System_version_sequence
      environments: >-
        Environment_definition Environment_definition_version Environment_definition_view Environment_assignment
        Environment_view_definition_relationship Observed_environment Observed_environment_version Observed_environment_view
        Observed_environment_assignment Observed_environment_view_definition_relationship Observed_environment_to_definition
        Observed_environment_to_definition_version Observed_environment_to_definition_view
      management: >-
        Contract_relationship Description_text Description_text_assignment Identification_relationship External_source
        Same_as_external_item Referenced_content_item Observation_assignment Time_interval_assignment Time_interval_role
      products: >-
        Product_configuration_relationship Product_configuration_hierarchical_relationship Product_configuration_revision_sequence
        Product_design_view_to_individual Product_occurrence_definition_relationship Conditional_effectivity
        Requirement_satisfied_by Requirement_view_definition_relationship
      properties: >-
        Property_definition_representation Single_property_is_definition Probability_representation Representation_proxy_item
        Definitional_representation_relationship Measure_qualification Qualified_representation_item Qualified_numerical_item_with_unit
        Type_qualifier Pre_defined_type_qualifier Precision_qualifier Uncertainty_qualifier Standard_uncertainty Expanded_uncertainty
        Qualitative_uncertainty
      risks: >-
        Risk Risk_version Risk_relationship Risk_event Risk_level Risk_attitude Risk_consequence Risk_impact_assignment Risk_perception
        Risk_perception_context Risk_perception_relationship Risk_perception_source_assignment Causal_consequence Related_consequence
        Event_probability
      shape: >-
        Axis_placement_2d Axis_placement_3d Contextual_shape_representation Shape_placement_association Geometric_placement
        Geometric_placement_model Geometric_placement_operation Geometric_operator_transformation Geometric_model_relationship
        Geometric_model_relationship_with_transformation Geometric_item_specific_usage Chain_based_geometric_item_specific_usage
        Geometric_composition_with_operator_transformation Geometric_composition_with_placement_transformation
        Geometric_relationship_with_operator_transformation Geometric_relationship_with_placement_transformation
      tasks and resources: >-
        Start_task Advisory_note Resource_item_realization Managed_resource_by_reference Managed_resource_by_resource_item
        Required_resource_by_reference Required_resource_by_requirement Required_resource_requirement
        Resource_as_realized_by_reference Resource_as_realized_by_resource_item

  - title: the AP239 ARM of ISO's module library SMRL v11

mim: ap239e1-mim

counts:
  # Task elements lose their notes.
  - {in: [5, 4, 4], of: Task_element Task_step Advisory_task_step End_task Exit_loop Structured_task_element}
  - {in: [6, 5, 5], of: Concurrent_elements Simultaneous_elements Looping_element Task_element_levels Task_element_sequence Task_invocation}
  - {in: [7, 6, 6], of: Repeat_count Repeat_until Repeat_while}
  - {in: [9, 8, 8], of: Decision_point}
  # What a resource stands for moves to other entities.
  - {in: [3, 2, 2], of: Resource_item}
  - {in: [4, 3, 3], of: Managed_resource}
  # Views and their links gain a shape.
  - {in: [6, 6, 9], of: Product_view_definition Part_view_definition Product_as_individual_view Document_definition}
  - {in: [7, 7, 10], of: Digital_document_definition Physical_document_definition}
  - {in: [5, 5, 8], of: View_definition_relationship View_definition_usage}
  - {in: [3, 3, 2], of: View_definition_context}
  - in: [6, 6, 9]
    of: >-
      Attachment_slot_definition Product_in_attachment_slot Interface_specification_definition Requirement_view_definition
      Breakdown_element_definition Functional_element_definition Physical_element_definition System_element_definition
      Zone_element_definition Breakdown_element_usage Functional_element_usage Physical_element_usage System_element_usage
      Zone_element_usage
  - {in: [7, 7, 10], of: Interface_connector_definition Make_from_relationship}
  - {in: [5, 5, 8], of: Requirement_collection_relationship Tracing_relationship}
  # Assemblies.
  - {in: [7, 4, 7], of: Assembly_component_relationship Next_assembly_usage Promissory_usage}
  - {in: [9, 6, 9], of: Component_upper_level_identification}
  # Shape.
  - {in: [4, 4, 2], of: Axis_placement}
  - {in: [3, 3, 4], of: Cartesian_transformation_2d Cartesian_transformation_3d}
  - {in: [2, null, 5], of: Characterizable_object}
  - {in: [4, 4, 8], of: Shape_element}
  # Probability.
  - {in: [5, 5, 1], of: Probability_generator}
  - {in: [7, 7, 5], of: Probability_derived}
  - {in: [9, 9, 4], of: Probability_distribution}
  - {in: [11, 11, 6], of: Distribution_by_value Parameterized_distribution}
  # Others.
  - {in: [8, 6, 6], of: Observation}
  - {in: [3, 3, 4], of: Selected_item_assignment}
  - {in: [3, 4, 4], of: Value_limit}
