# The templates that every layout can use. A layout's own template of the same name comes first.
version: 1
templates:
  # Values
  date:
    $takes: [date]
    $type: Calendar_date
    $shared: true
    year_component: <date>.year
    month_component: <date>.month
    day_component: <date>.day
  date-time:
    $takes: [date]
    $type: Date_time
    $shared: true
    date_component: {$template: date, date: <date>}
    time_component:
      $type: Local_time
      hour_component: <date>.hour
      minute_component: <date>.minute
      second_component: <date>.second
      zone:
        $type: Time_offset
        hour_offset: <date>.zone_hours
        minute_offset: <date>.zone_minutes
        sense: <date>.zone_sense
  unit:
    $takes: [name, kind: Unit, si: false]
    $type: <kind>
    $shared: true
    name: <name>
    si_unit: <si>
  duration:
    $takes: [value, unit]
    $type: Duration
    unit: {$template: unit, kind: Time_unit, name: <unit>}
    value_component: {$type: any_number_value, $value: <value>}
  organization:
    $takes: [name, id: null]
    $type: Organization
    $shared: true
    id: <id>
    name: <name>
  person:
    $takes: [last-name, organization, first-name: null, role: employee]
    $type: Person_in_organization
    concerned_person: {$type: Person, last_name: <last-name>, first_name: <first-name>}
    containing_organization: {$template: organization, name: <organization>}
    role: <role>

  # What is said about another instance, which "of" names
  identifier:
    $takes: [id, role, of]
    $type: Identification_assignment
    identifier: <id>
    role: <role>
    items: <of>
  date-in-role:
    $takes: [date, role, of]
    $type: Date_or_date_time_assignment
    assigned_date: {$template: date, date: <date>}
    role: <role>
    items: <of>
  time-in-role:
    $takes: [date, role, of]
    $type: Date_or_date_time_assignment
    assigned_date: {$template: date-time, date: <date>}
    role: <role>
    items: <of>
  person-in-role:
    $takes: [person, role, of]
    $type: Organization_or_person_in_organization_assignment
    assigned_entity: <person>
    role: <role>
    items: <of>
  category:
    $takes: [name, of]
    $type: Product_category_assignment
    category: {$type: Product_category, $shared: true, name: <name>}
    products: <of>
  approval:
    $takes: [date, of, status: approved, purpose: release for use]
    $type: Approval_assignment
    assigned_approval:
      $type: Approval
      status: {$type: Approval_status, $shared: true, status_name: <status>}
      purpose: <purpose>
      actual_date: {$template: date, date: <date>}
    items: <of>
  quantity:
    $takes: [name, value, unit, of, kind: Unit]
    $type: Property_representation
    property: {$type: Assigned_property, name: <name>, described_element: <of>}
    rep:
      $type: Property_value_representation
      name: <name>
      context_of_items: {$type: Numerical_representation_context, $shared: true, id: quantities, kind: quantities}
      items:
        $type: Numerical_item_with_unit
        name: <name>
        unit: {$template: unit, kind: <kind>, name: <unit>}
        value_component: {$type: any_number_value, $value: <value>}
  reading:
    $takes: [name, value, unit, of, kind: Unit]
    $type: Activity_property_representation
    role: reading
    property: {$type: Activity_property, name: <name>, description: <name>, described_element: <of>}
    rep:
      $type: Property_value_representation
      name: <name>
      context_of_items: {$type: Numerical_representation_context, $shared: true, id: quantities, kind: quantities}
      items:
        $type: Numerical_item_with_unit
        name: <name>
        unit: {$template: unit, kind: <kind>, name: <unit>}
        value_component: {$type: any_number_value, $value: <value>}
