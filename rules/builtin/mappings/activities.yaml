# ISO/TS 10303-1047, -1049, -1249 and -1259.
# These depart from the published mappings:
# - Activity_happening is an action_happening, not any action_relationship.
# - Activity_method leaves out the methods that the resource modules use as links.
version: 1
arm: [Activity_as_realized_arm, Activity_method_assignment_arm]
mim: Steplint_plcs_mim
entities:
  Activity:
    mim: executed_action
    attributes:
      id: action <- id_attribute.identified_item id_attribute.attribute_value
      name: action.name
      description: action.description
      chosen_method: action.chosen_method

  Activity_actual: action_actual

  Activity_relationship:
    mim: action_relationship
    path: |
      !{/MAPPING_OF(Resource_event_relationship)/}
    attributes:
      name: action_relationship.name
      description: action_relationship.description
      relating_activity: action_relationship.relating_action
      related_activity: action_relationship.related_action

  # actual and predicted are other names for the attributes above.
  Activity_happening: action_happening

  Activity_status:
    mim: action_status
    attributes:
      assigned_activity: action_status.assigned_action
      status: action_status.status

  Applied_activity_assignment:
    mim: applied_action_assignment
    attributes:
      assigned_activity: action_assignment.assigned_action
      items: applied_action_assignment.items[i]
      role: |
        action_assignment <- role_association.item_with_role
        role_association.role -> object_role.name

  Activity_method:
    mim: action_method
    # The resource modules use such methods as links.
    path: |
      !{action_method.name = 'resource management'
        (action_method.consequence = 'required resource assignment')
        (action_method.consequence = 'resource as realized assignment')
        (action_method.consequence = 'resource item assignment')
        (action_method.consequence = 'resource item')}
    attributes:
      name: action_method.name
      description: action_method.description
      consequence: action_method.consequence
      purpose: action_method.purpose

  Activity_method_relationship:
    mim: action_method_relationship
    attributes:
      name: action_method_relationship.name
      description: action_method_relationship.description
      relating_method: action_method_relationship.relating_method
      related_method: action_method_relationship.related_method

  Applied_activity_method_assignment:
    mim: applied_action_method_assignment
    path: action_method_assignment.assigned_action_method -> /MAPPING_OF(Activity_method)/
    attributes:
      assigned_activity_method: action_method_assignment.assigned_action_method
      items: applied_action_method_assignment.items[i]
      role: action_method_assignment.role -> action_method_role.name
