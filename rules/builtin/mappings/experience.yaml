# ISO/TS 10303-1243:2004, by the numbers of its clauses. A holder is the person or organization that has the experience.
# The published mapping has errors, which are read as follows:
# - 5.1.1.2 and 5.1.5.1 name .name as the MIM element, but their paths say .description. The paths count.
# - 5.1.4.3 to 5.1.4.6 start gained_by at applied_experience_type_assignment, but Experience_gained is an
#   applied_experience_assignment, whose items admit no person. The missing steps are added: to the experience, to its
#   type, and to the holder among the items of the type's assignments. Where a schema lets an assignment's own items
#   name a holder, that holder counts, and the type's holders count for no assignment of that experience.
# - 5.1.4, 5.1.5.2 and 5.1.5.3 have one MIM entity serve Experience_gained, is_defined_by and consists_of. The items'
#   types decide: an experience_type is is_defined_by, and an action or resource is consists_of. An assignment that
#   has a holder is also an Experience_gained.
# - 5.1.1.3 takes any item of a type's assignments for consists_of. Holders are left out.
# - items[1] asks for the first element of a SET, which has no order. Every item of a fitting type is a candidate, as
#   it is for Qualification_assignment.received_by.
# - 5.1.5.5 ends at executed_action, but the ARM and the MIM's select have only action_actual, which is taken.
# - 5.1.6.1 lacks *> between date_item and experience_date_item.
version: 1
arm: Experience_arm
mim: Steplint_plcs_mim
entities:
  Experience_type: # 5.1.1
    mim: experience_type
    attributes:
      name: experience_type.name
      description: experience_type.description
      consists_of: | # 5.1.1.3 to 5.1.1.6
        experience_type <- experience_type_assignment.assigned_experience_type
        experience_type_assignment => applied_experience_type_assignment
        applied_experience_type_assignment.items[i] -> experience_type_item
        (experience_type_item = executed_action)
        (experience_type_item = action_method)
        (experience_type_item = action_resource_requirement)

  Experience_type_relationship: # 5.1.2
    mim: experience_type_relationship
    attributes:
      compound_experience: experience_type_relationship.relating_experience_type -> experience_type
      component_experience: experience_type_relationship.related_experience_type -> experience_type

  Classification_assignment: # 5.1.3
    attributes:
      items:
        to: Experience_type
        path: |
          applied_classification_assignment.items[i] -> classification_item
          classification_item *> experience_type_classification_item
          experience_type_classification_item = experience_type

  Experience_gained: # 5.1.4
    mim: applied_experience_assignment
    # With no holder, the assignment only ties an experience to its type or its work.
    path: &holder |
      (applied_experience_assignment.items[i] -> experience_item
       (experience_item = organization) (experience_item = person) (experience_item = person_and_organization))
      (experience_assignment.assigned_experience -> experience
       !{experience <- experience_assignment.assigned_experience
         experience_assignment => applied_experience_assignment
         applied_experience_assignment.items[i] -> experience_item
         (experience_item = organization) (experience_item = person) (experience_item = person_and_organization)}
       experience <- experience_assignment.assigned_experience
       experience_assignment => applied_experience_assignment
       applied_experience_assignment.items[i] -> experience_item
       experience_item = experience_type
       experience_type <- experience_type_assignment.assigned_experience_type
       experience_type_assignment => applied_experience_type_assignment
       applied_experience_type_assignment.items[i] -> experience_type_item
       (experience_type_item = organization) (experience_type_item = person) (experience_type_item = person_and_organization))
    attributes:
      role: experience_assignment.role -> experience_role.name
      experience_of: experience_assignment.assigned_experience -> experience
      gained_by: *holder # 5.1.4.3 to 5.1.4.6

  Experience_instance: # 5.1.5
    mim: experience
    attributes:
      description: experience.description
      is_defined_by: |
        experience <- experience_assignment.assigned_experience
        experience_assignment => applied_experience_assignment
        applied_experience_assignment.items[i] -> experience_item
        experience_item = experience_type
      consists_of: | # 5.1.5.3 to 5.1.5.5
        experience <- experience_assignment.assigned_experience
        experience_assignment => applied_experience_assignment
        applied_experience_assignment.items[i] -> experience_item
        (experience_item = action_resource)
        (experience_item = executed_action)

  Date_or_date_time_assignment: # 5.1.6
    attributes:
      items:
        to: Experience_instance
        path: |
          (applied_date_assignment.items[i] -> date_item *> experience_date_item = experience)
          (applied_date_and_time_assignment.items[i] -> date_and_time_item *> experience_date_and_time_item = experience)

  Assigned_property: # 5.1.7
    attributes:
      described_element:
        to: Experience_instance
        path: |
          property_definition.definition -> characterized_definition
          characterized_definition = characterized_object => characterized_experience <= experience
