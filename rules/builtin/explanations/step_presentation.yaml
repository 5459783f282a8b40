# STEP: styles, annotations and drawings.
# README.md describes the keys. Each entry has a failing example in rules/testdata/explained.tsv.
explanations:
  - name: styled_item.wr1
    in: styled_item
    hashes: [395217d9886807fe, 76e8ae93840de08a]
    demands: An item must have either one style assignment, or several that each name the view or context where they apply.
    remedy: >-
      If it has several general ones, readers may pick any. Remove overlapping colour overrides in the model, or ask the vendor
      to merge them.

  - name: surface_style_rendering_with_properties.wr1
    in: surface_style_rendering_with_properties
    hashes: [ee8b4c7078e44f3f, 2f27d3eeb9fb3a97]
    demands: A surface's appearance may give each kind of property, transparency or reflectance, only once.
    remedy: If one kind is given twice, keep one. Only the look of the surface is affected.

  - name: mechanical_design_geometric_presentation_representation.wr9@ap214e1
    in: mechanical_design_geometric_presentation_representation
    hashes: 9dabadf8eae00542
    demands: >-
      A surface in this presentation may be styled only with a fill colour and with lines, such as boundaries and silhouettes.
      Transparency and shading are not on the list.
    remedy: Most readers accept them anyway. If yours does not, export without transparency and material appearance.

  - name: mechanical_design_geometric_presentation_representation.wr8@ap214e1
    in: mechanical_design_geometric_presentation_representation
    hashes: 421a46cdc29777af
    demands: The style of a surface in this presentation must be spelt out in the file, not just named as a predefined one.
    remedy: Assign plain colours in the model and export again.

  - name: mechanical_design_geometric_presentation_representation.wr9@ap203e2
    in: mechanical_design_geometric_presentation_representation
    hashes: 67a969218666fabf
    demands: >-
      The parameter lines drawn on a surface need a line style with an RGB or standard colour, a positive width, and a defined
      or standard line pattern.
    remedy: Only the display is affected. Turn off the export of these lines, or report it to the vendor.

  - name: mechanical_design_geometric_presentation_representation.wr9@ap242e3
    in: mechanical_design_geometric_presentation_representation
    hashes: 0e8b03b9e47fc576
    demands: >-
      The control grid drawn on a surface needs a line style with an RGB or standard colour, a positive width, and a defined or
      standard line pattern.
    remedy: Only the display is affected. Turn off the export of control grids, or report it to the vendor.

  - name: annotation_occurrence.wr1
    in: annotation_occurrence
    hashes: ae2b546de1dc2897
    demands: An annotation must also be declared as geometry, so that it has a place in a coordinate space.
    remedy: Most readers show it anyway. Ask the exporter's vendor to write it as a geometric_representation_item too.

  - name: annotation_occurrence.wr2
    in: annotation_occurrence
    hashes: f2c81296dbb5c8b3
    functions: a6f0dff4c8140d63
    demands: >-
      An annotation may only be in a representation that is meant for annotations, such as a view, a drawing area or a symbol.
      Later editions add the draughting model.
    remedy: If it is among a part's own geometry, ask the exporter's vendor to move it.

  - name: annotation_plane.wr3
    in: annotation_plane
    hashes: ed5c8250d4af0763
    demands: >-
      An annotation plane's first style must suit its form: a line style for a bounded box, a fill style for an unbounded plane.
    remedy: Only the display of the plane itself is affected. Report it to the exporter's vendor.

  - name: camera_model.wr1
    in: camera_model
    hashes: 3e24867fee3e5335
    demands: A camera must be used to place a view, as the origin of a mapping or the start of a transformation.
    remedy: Check that the saved views survive import. If they are not needed, turn off their export.

  - name: draughting_model.wr2
    in: draughting_model
    hashes: b7a43ff33dc96185
    demands: >-
      Where a draughting model restyles a placed copy of something, that must be a shape, and the styles are narrowly limited:
      one assignment, judged by its line styles.
    remedy: Colour overrides on components often break this. Check their colours after import, or export without the overrides.

  - name: draughting_model.wr2@ap214e1
    in: draughting_model
    hashes: 1eeeeb3dff34fcdf
    demands: A draughting model may place copies only of shapes and of other draughting models.
    remedy: Ask the exporter's vendor to declare what is placed as one of the two.

  - name: draughting_model_items_constraint.wr1
    in: draughting_model_items_constraint
    hashes: 8a69454644d27baf
    demands: Each annotation that a draughting model lists must also be declared as a draughting annotation.
    remedy: Later editions of AP242 drop this demand, so export to one of them if you can.

  - name: draughting_model_items_constraint.wr2
    in: draughting_model_items_constraint
    hashes: f338413b0284bf06
    demands: >-
      Each callout that a draughting model lists, such as a dimension or note, must also be declared as draughting elements.
    remedy: Later editions of AP242 drop this demand, so export to one of them if you can.

  - name: draughting_annotation_occurrence.wr7
    in: draughting_annotation_occurrence
    hashes: 35ac001c563eff07
    demands: A text annotation on a drawing must show either one piece of text or a group of such pieces.
    remedy: Ask the exporter's vendor to write it as a text_literal or composite_text.

  - name: draughting_annotation_occurrence.wr7@ap214e1
    in: draughting_annotation_occurrence
    hashes: 54f6257472d47629
    demands: >-
      As AP214 prints it, this rule demands that every drawing annotation is text or shows text. Other protocols test only text
      annotations here.
    remedy: A line or symbol cannot pass, so there is nothing to mend in one. Turn the rule off if your partner agrees.

  - name: draughting_annotation_occurrence.wr16
    in: draughting_annotation_occurrence
    hashes: eaf7e04ebeed5c94
    demands: The line width of a drawing annotation must be a positive length with a unit, not a bare number.
    remedy: Only the thickness of lines is affected. Ask the exporter's vendor to write the unit.

  - name: draughting_pre_defined_text_font.wr1
    in: draughting_pre_defined_text_font
    hashes: [60b19ca227407e57, d28472a08c68ae51, b20a0b38ecc4397b, b4d8237fdb590e93]
    demands: A predefined font must be the ISO 3098 lettering, with its name spelt exactly as this edition has it in the rule.
    remedy: >-
      Correct the spelling, or have any other font written as an externally defined one. Only the look of text is affected.
