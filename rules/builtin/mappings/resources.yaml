# ISO/TS 10303-1266 to -1269. A few MIM entities serve them all, told apart by fixed names.
# These depart from the published mappings:
# - Resources and needs are told apart by the name of their kind alone. No method named 'resource management' is
#   required.
# - Required_resource_by_specification is also any action_resource_requirement of no subtype, because Experience
#   5.1.1.6 asks for no kind.
# - Resource_as_realized is also an action_resource of another kind among the items of an experience, unless that is a
#   resource item or a managed resource.
# - A quantity may also be a measure_representation_item. The names of the representation and its context are not
#   looked at.
version: 1
arm: Resource_as_realized_arm
mim: Steplint_plcs_mim
entities:
  Resource_item:
    mim: action_resource
    path: action_resource.kind -> action_resource_type.name = 'resource item'
    attributes:
      name: action_resource.name
      description: action_resource.description
      resource_items: |
        action_resource.usage[i] -> supported_item = action_method
        {action_method.name = 'resource management'} {action_method.consequence = 'resource item'}
        action_method <- action_method_assignment.assigned_action_method
        {action_method_assignment.role -> action_method_role.name = 'resource item'}
        applied_action_method_assignment.items[i]

  Resource_item_relationship:
    mim: action_resource_relationship
    path: action_resource_relationship.name = 'resource item relationship'
    attributes: &link
      name: action_resource_relationship.name
      description: action_resource_relationship.description
      relating: action_resource_relationship.relating_resource
      related: action_resource_relationship.related_resource

  Resource_group_relationship:
    mim: action_resource_relationship
    path: action_resource_relationship.name = 'resource group relationship'
    attributes:
      # The published paths go from a bare value to the measure_with_unit that has the same one.
      quantity: &quantity |
        characterized_resource_definition <- resource_property.resource
        (resource_property.name = 'quantity') (resource_property.name = 'required quantity')
        resource_property <- resource_property_representation.property
        resource_property_representation.representation -> representation.items[i]
        (value_representation_item.value_component <- measure_with_unit.value_component)
        (measure_representation_item)

  Required_resource:
    attributes:
      name: action_resource_requirement.name
      description: action_resource_requirement.description
      required_quantity: *quantity

  Required_resource_by_specification:
    mim: |
      (|action_resource_requirement|)
      (action_resource_requirement
       {action_resource_requirement.kind -> resource_requirement_type.name = 'required resource by specification'})

  Required_resource_by_resource_item:
    mim: requirement_for_action_resource
    path: |
      !{/MAPPING_OF(Required_resource_by_specification)/}
    attributes:
      # Some resources only stand in for the need in a Resource_as_realized_relationship.
      resource_item:
        to: Resource_item
        path: requirement_for_action_resource.resources[i]

  Required_resource_assignment:
    mim: action_method
    path: action_method.name = 'resource management' action_method.consequence = 'required resource assignment'
    attributes:
      assigned_resource: action_method <- action_resource_requirement.operations[i]
      item: |
        action_method <- action_method_assignment.assigned_action_method
        {action_method_assignment.role -> action_method_role.name = 'required resource'}
        applied_action_method_assignment.items[i]

  Required_resource_relationship:
    mim: action_resource_requirement_relationship
    attributes:
      name: action_resource_requirement_relationship.name
      description: action_resource_requirement_relationship.description
      relating: action_resource_requirement_relationship.relating_action_resource_requirement
      related: action_resource_requirement_relationship.related_action_resource_requirement

  Resource_as_realized:
    mim: action_resource
    # The second reading is that of Experience 5.1.5.4, which asks for no kind.
    path: |
      (action_resource.kind -> action_resource_type.name = 'resource as realized')
      (!{/MAPPING_OF(Resource_item)/} !{/MAPPING_OF(Managed_resource)/}
       action_resource <- applied_experience_assignment.items[i])
    attributes:
      name: action_resource.name
      description: action_resource.description
      quantity: *quantity

  Resource_as_realized_resource_item:
    mim: action_resource
    path: action_resource.kind -> action_resource_type.name = 'resource as realized resource item'
    attributes:
      resource_item: |
        action_resource <- action_resource_relationship.relating_resource
        {action_resource_relationship.name = 'resource as realized resource item'}
        action_resource_relationship.related_resource

  Resource_as_realized_assignment:
    mim: action_method
    path: action_method.name = 'resource management' action_method.consequence = 'resource as realized assignment'
    attributes:
      assigned_resource:
        to: Resource_as_realized
        path: action_method <- action_resource.usage[i]
      item: |
        action_method <- action_method_assignment.assigned_action_method
        {action_method_assignment.role -> action_method_role.name = 'realized resource'}
        applied_action_method_assignment.items[i]

  Resource_as_realized_relationship:
    mim: action_resource_relationship
    path: action_resource_relationship.name = 'resource as realized relationship'
    attributes:
      <<: *link
      # The related resource only stands in for a need or an event.
      related: |
        action_resource_relationship.related_resource -> action_resource
        ({action_resource.kind -> action_resource_type
          (action_resource_type.name = 'resource as realized relationship req res by res item')
          (action_resource_type.name = 'resource as realized relationship req res by spec')}
         action_resource <- requirement_for_action_resource.resources[i])
        ({action_resource.kind -> action_resource_type.name = 'resource as realized relationship res event'}
         action_resource.usage[i] -> supported_item = action)

  Managed_resource:
    mim: action_resource
    path: action_resource.kind -> action_resource_type.name = 'managed resource'
    attributes:
      name: action_resource.name
      description: action_resource.description
      quantity: *quantity
      item: |
        action_resource <- action_resource_relationship.relating_resource
        {action_resource_relationship.name = 'managed resource'}
        action_resource_relationship.related_resource

  Managed_resource_relationship:
    mim: action_resource_relationship
    path: action_resource_relationship.name = 'managed resource relationship'
    attributes: *link

  Resource_event:
    attributes:
      name: action.name
      description: action.description
      quantity: |
        action <- action_property.definition
        {action_property.name = 'quantity'}
        action_property <- action_property_representation.property
        action_property_representation.representation -> representation.items[i]
        (value_representation_item.value_component <- measure_with_unit.value_component)
        (measure_representation_item)
      resource:
        to: Managed_resource
        path: action <- action_resource.usage[i]

  Increasing_resource_event:
    mim: action
    path: action.chosen_method -> action_method.name = 'increasing resource event'

  Decreasing_resource_event:
    mim: action
    path: action.chosen_method -> action_method.name = 'decreasing resource event'

  Resource_event_relationship:
    mim: action_relationship
    path: action_relationship.name = 'resource event relationship'
    attributes:
      name: action_relationship.name
      description: action_relationship.description
      relating: action_relationship.relating_action
      related: action_relationship.related_action

  Resource_event_correspondence_relationship:
    mim: action_property
    path: action_property.name = 'resource event correspondence relationship'
    attributes:
      name: action_property.name
      description: action_property.description
      relating: action_property.definition
      related: action_property.definition <- action_resource_requirement.operations[i]
