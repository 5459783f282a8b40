# STEP: dimensions, tolerances and datums.
# README.md describes the keys. Each entry has a failing example in rules/testdata/explained.tsv.
explanations:
  - name: item_identified_representation_usage.ur1
    in: item_identified_representation_usage
    hashes: 82b4f3cc19568147
    demands: >-
      Within one representation, a piece of geometry or an annotation may be linked to a feature, dimension or tolerance by only
      one record.
    remedy: >-
      Exporters often write one link for each use, and most readers accept that. Check that annotations highlight the right
      faces, and tell the vendor.

  - name: item_identified_representation_usage.ur2
    in: item_identified_representation_usage
    hashes: 3246ef5561dfcddb
    demands: >-
      Within one representation, a feature, dimension or tolerance may be linked to its geometry or annotations by only one
      record.
    remedy: >-
      Ask the exporter's vendor to list all the items in one link. Until then, check that a feature of several faces keeps them
      all after import.

  - name: item_identified_representation_usage.wr1
    in: item_identified_representation_usage
    hashes: [7df512e680e90327, c14879892e48b8be, f5f9efe265e7fe9d]
    functions: [a6f0dff4c8140d63, eeeb3fa5ded17ca8]
    demands: >-
      A link from a feature or tolerance to geometry or an annotation must name a representation that really holds that item.
    remedy: >-
      Check that the annotations are still attached after import, and ask the exporter's vendor to name the right
      representation.

  - name: general_datum_reference.wr2
    in: general_datum_reference
    hashes: 523364dacb326868
    impact: formal
    demands: A reference to a datum in a tolerance frame must have no description, not even an empty one.
    remedy: The meaning is not affected. Ask the exporter's vendor to leave the description unset ($).

  - name: general_datum_reference.wr3
    in: general_datum_reference
    hashes: 2366714f5d02eae0
    impact: formal
    demands: A reference to a datum in a tolerance frame must have no identifier of its own. The letter belongs to the datum.
    remedy: The tolerance keeps its meaning. Ask the exporter's vendor to leave out the id_attribute.
    culprits: self.usedIn('id_attribute.identified_item')
    note: gives it an identifier

  - name: datum.wr3
    in: datum
    hashes: acf7f638b2a90c14
    demands: A datum is an ideal point, line or plane, so it must not be marked as lying on the part's surface.
    remedy: Ask the exporter's vendor to write product_definitional as false.

  - name: datum.wr4
    in: datum
    hashes: c71fa99989d690f4
    impact: formal
    demands: A datum's name must be empty. Its letter belongs in its identification.
    remedy: The datum keeps its meaning. Ask the exporter's vendor to write an empty name.

  - name: datum_target.wr4@ap242e4
    in: datum_target
    hashes: c71fa99989d690f4
    impact: formal
    demands: A datum target's name must be empty. Its number belongs in its target_id.
    remedy: The target keeps its meaning. Ask the exporter's vendor to write an empty name.

  - name: datum_target.wr5@ap242e4
    in: datum_target
    hashes: 523364dacb326868
    impact: formal
    demands: In this edition a datum target must have no description, not even an empty one.
    remedy: >-
      Exporters often put the target's form there, such as 'point'. Check what your partner's reader expects before you remove
      it.

  - name: datum_system.ur1
    in: datum_system
    hashes: 2cda822556c4b377
    demands: The datum systems of one part must have different names.
    remedy: Ask the exporter's vendor to name each one, or to share one record among tolerances that use the same datums.

  - name: dimensional_size.wr1
    in: dimensional_size
    hashes: [158b196ffe3b4286, 91c22cee04d13757]
    demands: A size, such as a diameter, must apply to a feature that is marked as lying on the part's surface.
    remedy: >-
      Attach the dimension to faces or edges of the part, not to construction geometry. If it already is, tell the exporter's
      vendor.

  - name: valid_datum_geometry_correlation.wr1
    in: valid_datum_geometry_correlation
    hashes: [717bf007923f3417, d086cf54aaf3a36b]
    demands: >-
      A datum may be linked to at most one piece of exact construction geometry and one tessellated piece, and not to the part's
      own faces.
    remedy: Link faces to the datum feature instead. That is usually for the exporter's vendor to mend.

  - name: unique_gdt_element_id_constraint.wr1
    in: unique_gdt_element_id_constraint
    hashes: f6cd91af6296f671
    demands: The features, dimensions and their relationships in one part must not share an identifier.
    remedy: Rename the duplicates in the model, or ask the exporter's vendor to make the identifiers unique.

  - name: unique_gdt_element_id_constraint.wr1@ap242e4
    in: unique_gdt_element_id_constraint
    hashes: 3971e896c999a91e
    demands: Features, dimensions and tolerances must not share an identifier, and where some of a kind have one, all must.
    remedy: Ask the exporter's vendor to give each its own identifier, or to give none.

  - name: valid_product_and_manufacturing_information_view_contexts.wr10
    in: valid_product_and_manufacturing_information_view_contexts
    hashes: 8fc8ede719c2568f
    demands: >-
      A context for tolerances or 3D annotations must be attached to a definition of the part whose own context is a model-based
      one.
    remedy: This is bookkeeping that no model setting changes. Report it to the exporter's vendor.

  - name: annotation_placeholder_occurrence.wr2
    in: annotation_placeholder_occurrence
    hashes: 4bab9bf6ff7ecf78
    functions: [66fdb0063585db69, 7454c90b80d9f065, ed4d726d1998fa81]
    demands: >-
      A placeholder for a dimension or tolerance must be linked to exactly one such item, and be named after its kind, such as
      'flatness'.
    remedy: Check that the annotation is attached in the model. If it is, report the name or link to the exporter's vendor.

  - name: annotation_to_model_leader_line.wr1
    in: annotation_to_model_leader_line
    hashes: 80a1e756e0abacee
    demands: A leader line from an annotation to the model must end at a point that names the face that it touches.
    remedy: Attach the leader to a face in the model, or ask the exporter's vendor to record the face.

  - name: default_model_geometric_view.wr2
    in: default_model_geometric_view
    hashes: [c2505fe65c48a8a3, 523364dacb326868]
    impact: formal
    demands: The default saved view must have no description, not even an empty one.
    remedy: The meaning is not affected. Ask the exporter's vendor to leave the description unset ($).
