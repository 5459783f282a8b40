# STEP: protocols, products, assemblies and analysis.
# README.md describes the keys. Each entry has a failing example in rules/testdata/explained.tsv.
explanations:
  - name: application_protocol_definition_required.wr1@ap203e2
    in: application_protocol_definition_required
    hashes: 4f74b82c9b32c91d
    impact: formal
    demands: >-
      The data must name its protocol in an application_protocol_definition, exactly as
      'ap203_configuration_controlled_3d_design_of_mechanical_parts_and_assemblies'.
    remedy: The geometry is not affected. Correct that one record, or ask the exporter's vendor to.

  - name: application_protocol_definition_required.wr1@ap209e2
    in: application_protocol_definition_required
    hashes: f1bd9b5dc21e13ed
    impact: formal
    demands: >-
      The data must name its protocol in an application_protocol_definition, exactly as
      'ap209_multidisciplinary_analysis_and_design' or 'ap242_managed_model_based_3d_engineering'.
    remedy: The geometry is not affected. Correct that one record, or ask the exporter's vendor to.

  - name: application_protocol_definition_required.wr1@ap214e1
    in: application_protocol_definition_required
    hashes: [a6dc2c740f373017, 64e17aedee8c30a2]
    impact: formal
    demands: >-
      The data must name its protocol in an application_protocol_definition. For AP214 the name is 'automotive_design', although
      the third edition prints it as 'AUTOMOTIVE_DESIGN_LF'.
    remedy: >-
      If the name is missing or is another protocol's, export again as AP214, or correct that one record. The geometry is not
      affected.
    culprits: instances('application_protocol_definition').filter(d, !(d.application_interpreted_model_schema_name in ['automotive_design', 'AUTOMOTIVE_DESIGN_LF']))
    note: names another protocol
    detail: >-
      "This file has '" + variables.culprits[0].application_interpreted_model_schema_name + "'."

  - name: application_protocol_definition_required.wr1@ap210e2
    in: application_protocol_definition_required
    hashes: [0e3f08283fa90b70, bf6cfa4e16f7c8fe]
    impact: formal
    demands: >-
      The data must name its protocol in an application_protocol_definition. For AP210 the name is
      'ap210_electronic_assembly_interconnect_and_packaging_design'.
    remedy: The geometry is not affected. Correct that one record, or ask the exporter's vendor to.

  - name: application_protocol_definition_required.wr1@ap239e1-mim
    in: application_protocol_definition_required
    hashes: 637543e0cb1f00a9
    impact: formal
    demands: The data must name its protocol in an application_protocol_definition, exactly as 'product_life_cycle_support'.
    remedy: Add or correct that one record, or ask the sender to.

  - name: application_protocol_definition_required.wr1@ap242e1
    in: application_protocol_definition_required
    hashes: 8b7ba497beddd280
    impact: formal
    demands: >-
      The data must name its protocol in an application_protocol_definition, exactly as
      'ap242_managed_model_based_3d_engineering'.
    remedy: The geometry is not affected. Correct that one record, or ask the exporter's vendor to.

  - name: ap242_application_protocol_definition_required.wr1
    in: ap242_application_protocol_definition_required
    hashes: 0c68ea98df45c569
    impact: formal
    demands: >-
      The data must name its protocol in an application_protocol_definition, exactly as
      'ap242_managed_model_based_3d_engineering_mim_lf'. The first edition of AP242 had no '_mim_lf'.
    remedy: The geometry is not affected. Correct that one record, or ask the exporter's vendor to.

  - name: restrict_product_category_for_product.wr1
    in: restrict_product_category_for_product
    hashes: [e44665d69eebd490, 7507a8e4a8307d2e]
    impact: formal
    demands: >-
      Each product must be in a category that AP214 knows, such as 'part', 'raw material', 'tool' or 'document'. The older
      'detail' and 'assembly' do not count.
    remedy: Ask the supplier or the exporter's vendor to add the category 'part'. The geometry is not affected.

  - name: product_requires_category.wr1
    in: product_requires_category
    hashes: c8ee4c189ebb8269
    impact: formal
    demands: >-
      Each product must be in at least one category, which says whether it is a part, a tool, a document or something else.
    remedy: Ask the supplier or the exporter's vendor to add a category, usually 'part'.

  - name: restrict_product_definition_context_for_product.wr1
    in: restrict_product_definition_context_for_product
    hashes: 6c52b38ee2730c04
    impact: formal
    demands: A product that is described as a part must also be in the category 'part', 'raw material' or 'tool'.
    remedy: >-
      Ask for the product to be put in the category 'part'. That usually settles the other findings about its category too.

  - name: product_requires_id_owner.wr1
    in: product_requires_id_owner
    hashes: 2934fe0c05395ef7
    impact: formal
    demands: >-
      Each part, tool and raw material must name exactly one organization, or person in one, as the issuer of its number, in the
      role 'id owner'.
    remedy: >-
      Fill in the organization in the export settings if they offer it. Many exporters never write it, which matters mainly when
      loading a PDM system.

  - name: restrict_product_definitions_for_product_definition_relationship.wr3
    in: restrict_product_definitions_for_product_definition_relationship
    hashes: 31b794ff9e891614
    impact: formal
    demands: An assembly and its component must both be marked as 'part definition', or both as 'physical occurrence'.
    remedy: Ask the exporter's vendor to write one of these names in the product_definition_context of both.

  - name: coordinated_assembly_and_shape.wr1
    in: coordinated_assembly_and_shape
    hashes: [b0dc899c6b224da2, 3689ed79a9941339]
    functions: [bf0db3b3e1f51c1a, 94445e51cd3a8778]
    demands: >-
      The link that places a component's shape in its assembly's shape must agree with the product structure, and run in the
      direction that the protocol expects.
    remedy: >-
      Check that the components are in the right places after import. Exporters differ on the direction, so report it to the
      vendor if they are not.

  - name: dependent_instantiable_measure_with_unit.wr1
    in: dependent_instantiable_measure_with_unit
    hashes: 3de1e9c4bf07ed50
    impact: formal
    demands: A value with a unit may be in the file only if something uses it.
    remedy: It is a leftover of the export, and harmless. Delete it, or report it to the exporter's vendor.

  - name: dependent_instantiable_colour_rgb.wr1
    in: [dependent_instantiable_colour_rgb, dependent_instantiable_pre_defined_colour]
    hashes: [d6321d6f05edaf68, b221eccf474e6954]
    impact: formal
    demands: A colour may be in the file only if some style uses it.
    remedy: >-
      It is harmless: some exporters write their whole palette. Delete it, or turn off the export of colours.

  - name: validate_dependently_instantiable_entity_data_types.wr1
    in: validate_dependently_instantiable_entity_data_types
    hashes: [c71f7b718117b020, 8e5b220153f76d1b, 0361bd7836e24004, a08f4b67604364db, 22c771b4bf4f473a, 0840d903992d77ac,
      8e118255596e2413, 77706e2a0267f454]
    functions: [89b9ee9a87680335, fa2cb8d57f529a22, 80bd3e1ad0c5fba7]
    impact: formal
    demands: Supporting records, such as roles, may be in the file only if something that stands on its own uses them.
    remedy: Such a record is usually a harmless leftover of the export. Delete it, or report it to the exporter's vendor.

  - name: consistent_uncertainty.wr1
    in: consistent_uncertainty
    hashes: [77de84751966d6ec, 9b8b6393ab2b79f0]
    impact: formal
    demands: The accuracies that one coordinate space states must have different names.
    remedy: If a name such as 'distance_accuracy_value' is given twice there, keep only the value that is meant.

  - name: subtype_mandatory_representation.wr1@ap203e1
    in: subtype_mandatory_representation
    hashes: c96da158abe38c9b
    impact: formal
    demands: >-
      The first edition of AP203 allows representations of shape only, and none for colours, materials or other properties.
    remedy: Export as AP214 or AP242, or turn off colours and properties.

  - name: result_analysis_step.ur1
    in: result_analysis_step
    hashes: 6fc54d57a60fdb3a
    demands: A result may be tied to the same analysis control by only one result step.
    remedy: Give each step a result of its own, or ask the vendor of the analysis translator to merge the steps.
