# Mistakes in published schemas. docs/errata.md explains the keys, and what counts as evidence.
version: 1
errata:
  - reason: >-
      The rule demands the name 'AUTOMOTIVE_DESIGN_LF', which is what a tool called the schema's file.
      The protocol's name is 'automotive_design'.
    evidence: Editions 1 and 2 of AP214 demand 'automotive_design', and edition 3 still declares a schema of that name.
    corrections:
      - in: application_protocol_definition_required
        hashes: [64e17aedee8c30a2]
        replace: "'AUTOMOTIVE_DESIGN_LF'"
        with: "'automotive_design'"

  - reason: >-
      The rule admits only the three kinds of founded item that edition 1 had. Edition 3 makes every style
      a founded item too, so no file with a colour can pass.
    evidence: >-
      Every styled item needs a presentation_style_assignment, which edition 3 declares as a founded item
      and this rule forbids. AP242 says what was meant by making founded_item ABSTRACT.
    corrections:
      - in: subtype_mandatory_founded_item
        hashes: [c9b1bd7349e9673e]
        with: SIZEOF(QUERY(item <* founded_item | TYPEOF(item) = TYPEOF(item\founded_item))) = 0

  - reason: >-
      The rule allows annotations only in certain representations, but the schema lacks the list of those,
      or leaves out the draughting model, where annotations belong.
    evidence: >-
      AP214 edition 3 does not declare annotation_representation_select, so every annotation that is in any
      representation fails. AP242 declares it with these four members, of which AP203 edition 2 lacks the first.
    corrections:
      # A qualifier that names no loaded schema is ignored, so ANY serves all editions.
      - in: annotation_occurrence
        hashes: [f2c81296dbb5c8b3]
        with: |
          SIZEOF(QUERY(holder <* using_representations(SELF) | SIZEOF(TYPEOF(holder) *
            ['ANY.DRAUGHTING_MODEL', 'ANY.PRESENTATION_AREA', 'ANY.PRESENTATION_VIEW', 'ANY.SYMBOL_REPRESENTATION']) = 0)) = 0

  - reason: >-
      The rule means to forbid two uncertainties of one name, but counts each as a repeat of itself, so any
      uncertainty at all fails.
    evidence: AP214 edition 2 corrects the first clause to "> 1", and AP242 the other two.
    corrections:
      - in: consistent_uncertainty
        hashes: [9b8b6393ab2b79f0]
        with: |
          SIZEOF(QUERY(holder <* global_uncertainty_assigned_context |
            SIZEOF(QUERY(a <* holder.uncertainty | SIZEOF(QUERY(b <* holder.uncertainty | a.name = b.name)) > 1)) > 0)) = 0
      - in: consistent_uncertainty
        hashes: [77c0f29fc96af52e]
        with: |
          SIZEOF(QUERY(holder <* uncertainty_assigned_representation |
            SIZEOF(QUERY(a <* holder.uncertainty | SIZEOF(QUERY(b <* holder.uncertainty | a.name = b.name)) > 1)) > 0)) = 0
      - in: consistent_uncertainty
        hashes: [2f87d07357688c95]
        with: |
          SIZEOF(QUERY(holder <* qualified_representation_item |
            SIZEOF(QUERY(a <* holder.qualifiers | SIZEOF(QUERY(b <* holder.qualifiers |
              a\uncertainty_qualifier.measure_name = b\uncertainty_qualifier.measure_name)) > 1)) > 0)) = 0

  - reason: >-
      The rule means to allow one rendering property, or two of different kinds. Written with XOR, it fails
      whenever there is one.
    evidence: >-
      With one property, TYPEOF of the absent second is the empty set, so both sides of XOR are TRUE. The
      attribute is a SET [1:2], and the rule itself names the case of one.
    corrections:
      - in: surface_style_rendering_with_properties
        hashes: [ee8b4c7078e44f3f, 2f27d3eeb9fb3a97]
        with: (SIZEOF(properties) < 2) OR (TYPEOF(properties[1]) <> TYPEOF(properties[2]))

  - reason: >-
      The rule demands a certain kind of face in the shell of each void, but looks at reversed copies of the
      faces, which are never of that kind. No solid with a void can pass.
    evidence: >-
      The rules for advanced, elementary, faceted and tessellated solids each demand that a void's orientation
      is FALSE, and oriented_closed_shell then derives its faces as oriented_face values. The faces that the
      file holds are those of closed_shell_element.
    corrections:
      - in: oriented_closed_shell
        hashes: [ac15826e8835be6d]
        with: closed_shell_element.cfs_faces

  - reason: >-
      The functions that turn the control points and weights of a B-spline into arrays start from an array
      of the wrong size, so they give no usable result.
    evidence: AP214, and AP242 from edition 2 on, repeat the first element once for each index.
    corrections:
      - in: list_to_array
        hashes: [0e77836c1dc344c5, f9140e1b5268e6e4, 95089432ff2a5404]
        replace: ["[lis[1], n]", "[lis[1] : 0]", "[lis[1]]"]
        with: "[lis[1] : n]"
      - in: make_array_of_array
        hashes: [dd62ce9491b4c6d5, 0f28c2d405e4c835, c3b5c5eeb01cf2b5]
        replace:
          - "[list_to_array(lis[1], low2, u2), u1 - low1 + 1]"
          - "[list_to_array(lis[1], low2, u2) : 0]"
          - "[list_to_array(lis[1], low2, u2)]"
        with: "[list_to_array(lis[1], low2, u2) : SIZEOF(lis)]"
      - in: make_array_of_array_of_array
        hashes: [fb82e64d5a386ada]
        replace: "[make_array_of_array(lis[1], low2, u2, low3, u3)]"
        with: "[make_array_of_array(lis[1], low2, u2, low3, u3) : SIZEOF(lis)]"

  - reason: >-
      The schema gives the farad one wrong set of dimensions and demands another wrong set of a unit of
      capacitance, so the farad can never pass.
    evidence: IFC4 corrects both to length -2, mass -1, time 4 and current 2, which is the SI definition.
    corrections:
      - in: IfcDimensionsForSiUnit
        hashes: [e0f8c4146fe0b6f8]
        replace: IfcDimensionalExponents(-2, -1, 4, 1, 0, 0, 0)
        with: IfcDimensionalExponents(-2, -1, 4, 2, 0, 0, 0)
      - in: IfcCorrectDimensions
        hashes: [95ce48a2c11c5e1c]
        replace: IfcDimensionalExponents(-2, 1, 4, 1, 0, 0, 0)
        with: IfcDimensionalExponents(-2, -1, 4, 2, 0, 0, 0)

  - reason: The schema gives the farad and capacitance the first power of electric current, where they have the second.
    evidence: AP242 corrects both functions to length -2, mass -1, time 4 and current 2, which is the SI definition.
    corrections:
      - in: dimensions_for_si_unit
        hashes: [4058e5095740c86e, f756a8fbd59284ee]
        replace: ["dimensional_exponents(-2, -1, 4, 1, 0, 0, 0)", "dimensional_exponents(-2.0, -1.0, 4.0, 1.0, 0.0, 0.0, 0.0)"]
        with: dimensional_exponents(-2.0, -1.0, 4.0, 2.0, 0.0, 0.0, 0.0)
      - in: valid_units
        hashes: [6e1caed649decc4b]
        replace: dimensional_exponents(-2.0, -1.0, 4.0, 1.0, 0.0, 0.0, 0.0)
        with: dimensional_exponents(-2.0, -1.0, 4.0, 2.0, 0.0, 0.0, 0.0)

  - reason: >-
      The rule means to allow one style, or several that each belong to a context. Written with XOR, it fails
      a single style that belongs to a context.
    evidence: AP242 edition 2 rewrites the rule with OR.
    corrections:
      - in: styled_item
        hashes: [395217d9886807fe]
        with: (SIZEOF(styles) = 1) OR (SIZEOF(QUERY(style <* styles | NOT EXISTS(style\presentation_style_by_context))) = 0)

  - reason: >-
      The rule exempts the shape of a shape aspect, but asks whether the property is a shape aspect instead
      of what the property is of. The exemption never applies.
    evidence: >-
      The definition of a shape_definition_representation is a property_definition, whose own definition is
      the shape aspect. AP203 edition 1, from which the rule comes, takes both steps.
    corrections:
      - in: subtype_mandatory_shape_representation
        hashes: [4fea39bfaec22037, 8d3bd26d4241e601]
        replace: TYPEOF(sdr.definition)
        with: TYPEOF(sdr.definition\property_definition.definition)
      - in: ap242_subtype_mandatory_shape_representation
        hashes: [da35e42624f45fa8]
        replace: TYPEOF(sdr.definition)
        with: TYPEOF(sdr.definition\property_definition.definition)

  - reason: >-
      The rule demands that an item is of exactly one type in a list, but the list has both types and their
      supertypes. Items that it names, such as a placement or a face with a surface, can never pass.
    evidence: >-
      A face_surface is always a face, and AP242 edition 2 takes the pair out. Edition 4 lists
      axis2_placement_3d with placement, plane with surface, and more such pairs.
    corrections:
      - in: constructive_geometry_representation
        hashes: [abc7bb36e4d02b12]
        with: |
          SIZEOF(QUERY(item <* items | NOT (EXISTS(item\placement) OR EXISTS(item\curve) OR EXISTS(item\edge) OR
            EXISTS(item\face) OR EXISTS(item\point) OR EXISTS(item\surface) OR EXISTS(item\vertex_point)))) = 0
      - in: constructive_geometry_representation
        hashes: [13c3475d2e43a987]
        with: |
          SIZEOF(QUERY(item <* items | NOT (EXISTS(item\placement) OR EXISTS(item\curve) OR EXISTS(item\edge_curve) OR
            EXISTS(item\face_surface) OR EXISTS(item\point) OR EXISTS(item\surface) OR EXISTS(item\vertex_point) OR
            EXISTS(item\connected_face_set) OR EXISTS(item\connected_edge_set)))) = 0

  - reason: >-
      The rule lists the geometry that a datum may have in a plain and in a tessellated construction, but fails
      it in each for not being the other. No datum with plain construction geometry can pass.
    evidence: >-
      Its second CASE sets the result to FALSE for all but a tessellated representation, whatever the first
      has found, so the first list can never take effect.
    corrections:
      - in: valid_datum_geometry_correlation
        hashes: [717bf007923f3417, d086cf54aaf3a36b]
        with: |
          FUNCTION has_sound_geometry(d : datum) : LOGICAL;
            LOCAL
              s : STRING := 'AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF.';
              usages, plain, meshed : BAG OF geometric_item_specific_usage;
            END_LOCAL;
            usages := USEDIN(d, s + 'GEOMETRIC_ITEM_SPECIFIC_USAGE.DEFINITION');
            plain := QUERY(u <* usages | EXISTS(u.used_representation\constructive_geometry_representation) AND
              (SIZEOF(TYPEOF(u.identified_item) * [s + 'LINE', s + 'POINT', s + 'PLANE', s + 'LINE_AND_POINT_ON_PLANE',
                s + 'LINE_ON_PLANE_PCURVE', s + 'POINT_ON_LINE', s + 'POINT_ON_PLANE']) > 0));
            meshed := QUERY(u <* usages | EXISTS(u.used_representation\tessellated_constructive_geometry_representation) AND
              (SIZEOF(TYPEOF(u.identified_item) * [s + 'PLACEMENT', s + 'TESSELLATED_CURVE_SET', s + 'TESSELLATED_EDGE',
                s + 'TESSELLATED_FACE', s + 'TESSELLATED_SURFACE_SET', s + 'TESSELLATED_VERTEX']) > 0));
            RETURN ((SIZEOF(plain) <= 1) AND (SIZEOF(meshed) <= 1) AND (SIZEOF(usages - plain - meshed) = 0));
          END_FUNCTION;
          SIZEOF(QUERY(d <* datum | NOT has_sound_geometry(d))) = 0

  - reason: >-
      The schema declares the_datum as a set of datums, but fills it with the relationships that lead to them,
      so every datum target fails.
    evidence: The expression selects from target_basis_relationship, whose members are never datums.
    corrections:
      - in: datum_target
        hashes: [24109c3372a067f3]
        with: |
          FUNCTION datums_of(links : SET OF shape_aspect_relationship) : SET OF datum;
            LOCAL found : SET OF datum := []; END_LOCAL;
            REPEAT i := 1 TO SIZEOF(links);
              IF EXISTS(links[i].related_shape_aspect\datum) THEN
                found := found + links[i].related_shape_aspect;
              END_IF;
            END_REPEAT;
            RETURN (found);
          END_FUNCTION;
          datums_of(target_basis_relationship)
      # A set holds a datum once, however often it is linked. The earlier editions count the links.
      - in: datum_target
        hashes: [2a29ad5d583018d3]
        with: SIZEOF(QUERY(link <* target_basis_relationship | EXISTS(link.related_shape_aspect\datum))) = 1

  - reason: >-
      The rule is AP210's, but demands the name of AP242, so no file that names its own protocol can pass.
    evidence: >-
      Edition 2 of AP210 demands AP210's name in this rule, and the other rule of this kind in edition 3 admits it.
    corrections:
      - in: ap210_electronic_assembly_interconnect_and_packaging_design_mim_dot_application_protocol_definition_required
        hashes: [8b7ba497beddd280]
        replace: "'ap242_managed_model_based_3d_engineering'"
        with: "'ap210_electronic_assembly_interconnect_and_packaging_design'"

  - reason: >-
      The rule means to demand text of an annotation that is a text, but lacks a NOT, so it demands text of
      every other annotation.
    evidence: AP203 edition 2 and AP242 have the NOT. Other rules of the entity demand a curve of a curve's annotation.
    corrections:
      - in: draughting_annotation_occurrence
        hashes: [54f6257472d47629]
        replace: "'AUTOMOTIVE_DESIGN.ANNOTATION_TEXT_OCCURRENCE' IN TYPEOF(SELF)"
        with: NOT EXISTS(SELF\annotation_text_occurrence)

  - reason: >-
      The rule means to demand that a symbol is used only in symbol occurrences, but has a NOT too many, so it
      demands a use that is none.
    evidence: AP203 edition 2 and AP210 edition 2 have the same rule without that NOT.
    corrections:
      - in: draughting_symbol_representation
        hashes: [0ae75e12aa203467]
        with: |
          SIZEOF(QUERY(map <* USEDIN(SELF, 'ANY.REPRESENTATION_MAP.MAPPED_REPRESENTATION') | EXISTS(map\symbol_representation_map) AND
            (SIZEOF(QUERY(symbol <* map.map_usage | EXISTS(symbol\annotation_symbol) AND
              (SIZEOF(QUERY(user <* USEDIN(symbol, 'ANY.STYLED_ITEM.ITEM') | NOT EXISTS(user\annotation_symbol_occurrence))) > 0))) = 0))) > 0

  - reason: >-
      The rule forbids an item that is both a marker and a symbol, but the schema declares
      pre_defined_point_marker_symbol as just that. No point marker can pass.
    evidence: The entity is a subtype of both, so it could have no instance. AP242 keeps the entity and drops the rule.
    corrections:
      - in: subtype_exclusiveness_pre_defined_item
        hashes: [62331f4e445f08fb]
        with: |
          SIZEOF(QUERY(item <* pre_defined_item |
            (SIZEOF(TYPEOF(item) * ['ANY.KNOWN_SOURCE', 'ANY.PRE_DEFINED_COLOUR', 'ANY.PRE_DEFINED_CURVE_FONT', 'ANY.PRE_DEFINED_MARKER',
              'ANY.PRE_DEFINED_PRESENTATION_STYLE', 'ANY.PRE_DEFINED_SYMBOL', 'ANY.PRE_DEFINED_TEXT_FONT'])
            - SIZEOF(TYPEOF(item) * ['ANY.PRE_DEFINED_POINT_MARKER_SYMBOL'])) > 1)) = 0

  - reason: >-
      The schema declares this entity as a subtype of two entities that it also says exclude each other, so
      no instance of it can pass.
    evidence: >-
      An entity that can have no instance would not be declared. AP210 edition 2 has the templates in separate
      ONEOFs, and edition 3 gives area_with_outer_boundary a single supertype. schema lint finds each of them.
    corrections:
      - in: geometric_representation_item
        hashes: [3a5bed5a384a8b3e]
        with: line_and_point_on_plane
      - in: geometric_representation_item
        hashes: [665b6a824eeb160b]
        with: area_with_outer_boundary
      - in: part_template_definition
        hashes: [8f85e40afda05827]
        with: "[single_stratum_continuous_template, single_stratum_structured_template, teardrop_template]"

  - reason: The rule that points and directions fit their contexts fails a file that has no geometry at all.
    evidence: AP242 edition 3 and AP238 edition 3 exempt a file without points, directions and geometric contexts.
    corrections:
      - in: check_geometric_dimension
        hashes: [85230704e33553c2]
        replace: SIZEOF(grc) = 0
        with: (SIZEOF(grc) = 0) AND (SIZEOF(capt) + SIZEOF(dir) > 0)

  - reason: >-
      The function that tests whether an instance is used has FALSE wherever it should have TRUE, so no file
      can pass.
    evidence: It returns FALSE on every path. AP242 edition 2, from which it is copied, has TRUE in four places.
    corrections:
      - in: dependently_instantiated
        hashes: [fa2cb8d57f529a22]
        with: |
          FUNCTION is_needed(dependant : GENERIC; dependent_types : SET OF STRING; path : LIST OF GENERIC) : BOOLEAN;
            LOCAL users : BAG OF GENERIC := USEDIN(dependant, ''); END_LOCAL;
            REPEAT i := 1 TO SIZEOF(users);
              IF NOT (TYPEOF(users[i]) <= dependent_types) OR
                NOT (users[i] IN path) AND is_needed(users[i], dependent_types, path + dependant) THEN
                RETURN (TRUE);
              END_IF;
            END_REPEAT;
            RETURN (FALSE);
          END_FUNCTION;
          FUNCTION dependently_instantiated(dependants : SET OF GENERIC; dependent_types : SET OF STRING; path : LIST OF GENERIC) : BOOLEAN;
            RETURN (SIZEOF(QUERY(dependant <* dependants |
              (SIZEOF(USEDIN(dependant, '')) = 0) OR NOT is_needed(dependant, dependent_types, path))) = 0);
          END_FUNCTION;

  - reason: >-
      The rule is meant for relationships named 'compound feature ordering', but lacks a pair of brackets, so it
      fails every relationship between shape aspects outside a compound feature.
    evidence: Editions 2 and 3 of AP214 apply both halves of the rule only to relationships of that name.
    corrections:
      - in: compound_features_of_equal_type
        hashes: [728b3f8f467b12f8]
        with: |
          FUNCTION is_in_compound(aspect : shape_aspect) : LOGICAL;
            RETURN (SIZEOF(QUERY(link <* USEDIN(aspect, 'ANY.SHAPE_ASPECT_RELATIONSHIP.RELATED_SHAPE_ASPECT') |
              EXISTS(link\feature_component_relationship) AND EXISTS(link.relating_shape_aspect\composite_shape_aspect) AND
              (link.relating_shape_aspect.name IN ['compound feature in solid', 'compound feature in panel']))) > 0);
          END_FUNCTION;
          SIZEOF(QUERY(order <* shape_aspect_relationship | (order.name = 'compound feature ordering') AND
            NOT (is_in_compound(order.relating_shape_aspect) AND is_in_compound(order.related_shape_aspect)))) = 0

  - reason: >-
      The attribute may hold a set or list of items, but the rule looks for the representations of that
      aggregate itself, which has none.
    evidence: AP242 edition 3 corrects the rule to ask about each item.
    corrections:
      - in: item_identified_representation_usage
        hashes: [7df512e680e90327, c14879892e48b8be]
        with: |
          FUNCTION holds_all(holder : representation; items : GENERIC) : LOGICAL;
            IF SIZEOF(TYPEOF(items) * ['SET', 'LIST']) > 0 THEN
              RETURN (SIZEOF(QUERY(item <* items | NOT (holder IN using_representations(item)))) = 0);
            END_IF;
            RETURN (holder IN using_representations(items));
          END_FUNCTION;
          holds_all(used_representation, identified_item)

  - reason: The rule means to allow a gear from 10 to 13 parameters, but demands at least 13.
    evidence: AP238 edition 2 and AP242 correct ">= 13" to "<= 13".
    corrections:
      - in: gear
        hashes: [ead812cb608e8f2d]
        replace: SIZEOF(pdr.used_representation.items) >= 13
        with: SIZEOF(pdr.used_representation.items) <= 13

  - reason: >-
      The rule means to forbid a depth without a thickness, but has the two the other way round. A thickness
      alone stands for a lining or threshold as deep as its wall.
    evidence: IFC4 exchanges the two attributes in each of these rules.
    corrections:
      - in: IfcDoorLiningProperties
        hashes: [1eb9336797851501]
        with: EXISTS(LiningThickness) OR NOT EXISTS(LiningDepth)
      - in: IfcDoorLiningProperties
        hashes: [e2aac7f06ec6686d]
        with: EXISTS(ThresholdThickness) OR NOT EXISTS(ThresholdDepth)
      - in: IfcWindowLiningProperties
        hashes: [1eb9336797851501]
        with: EXISTS(LiningThickness) OR NOT EXISTS(LiningDepth)

  - reason: The rule was copied from that of a solid, and forbids the curves that a surface is swept from.
    evidence: IFC4X3 ADD2 reverses the rule, and demands a curve.
    corrections:
      - in: IfcSectionedSurface
        hashes: [599762a6e4c732ab]
        with: SIZEOF(QUERY(section <* CrossSections | section.ProfileType <> IfcProfileTypeEnum.CURVE)) = 0
