# ISO/TS 10303-1070, -1114 and -1021.
version: 1
arm: [Classification_assignment_arm, Identification_assignment_arm]
mim: Steplint_plcs_mim
entities:
  Class:
    mim: class
    attributes:
      id: group <- id_attribute.identified_item id_attribute.attribute_value
      name: group.name
      description: group.description

  Class_by_extension: class_by_extension
  Class_by_intension: class_by_intension

  Classification_assignment:
    mim: applied_classification_assignment
    attributes:
      assigned_class: classification_assignment.assigned_class
      items: applied_classification_assignment.items[i]
      # The published mapping takes the role's description, not its name.
      role: classification_assignment.role -> classification_role.description

  Identification_assignment:
    mim: applied_identification_assignment
    attributes:
      identifier: identification_assignment.assigned_id
      role: identification_assignment.role -> identification_role.name
      description: identification_assignment.role -> identification_role.description
      items: applied_identification_assignment.items[i]
