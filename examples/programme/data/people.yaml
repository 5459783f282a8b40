# Sample data: who may do the work.
instances:
  operator: {$type: Organization, id: EX001, name: Example Air}
  workshop: {$type: Organization, id: EX145, name: Sample Brake Services}
  mechanic:
    $type: Person_in_organization
    concerned_person: {$type: Person, last_name: Mechanic, first_name: Sample}
    containing_organization: workshop
    role: mechanic
  brake-licence: {$type: Qualification_type, name: Wheels and brakes licence}
  mechanic-is-licensed: {$type: Qualification_assignment, assigned_qualification_type: brake-licence, received_by: mechanic}
  licence-expires:
    $type: Date_or_date_time_assignment
    assigned_date: {$type: Calendar_date, year_component: 2026, month_component: 6, day_component: 30}
    role: expiry date
    items: [mechanic-is-licensed]
