# Sample data: one job, from the request to the record of what was done.
instances:
  request: {$type: Work_request, request_id: WR-2025-031, version_id: "1", purpose: The brakes are due for inspection.}
  request-concerns: {$type: Affected_items_assignment, assigned_work_request: request, items: [left-brake, right-brake]}
  order: {$type: Work_order, name: WO-2025-017, in_response_to: [request]}
  job: {$type: Directed_activity, id: J-017, name: Inspect both main brakes, chosen_method: inspect-2, directive: order}
  job-subject: {$type: Applied_activity_assignment, assigned_activity: job, items: [left-brake, right-brake], role: subject}

  done: {$type: Activity_actual, id: J-017-1, name: Inspected both main brakes, chosen_method: inspect-2}
  done-as-ordered: {$type: Activity_happening, name: as ordered, actual: done, predicted: job}
  done-by: {$type: Organization_or_person_in_organization_assignment, assigned_entity: mechanic, role: performer, items: [done]}

  # In the OASIS PLCS (DEX) style, the role is /IGNORE and a class says what the date means.
  began:
    $type: Date_or_date_time_assignment
    assigned_date: {$type: Calendar_date, year_component: 2025, month_component: 3, day_component: 3}
    role: /IGNORE
    items: [done]
  began-means: {$type: Classification_assignment, assigned_class: job-opened, items: [began]}
  ended:
    $type: Date_or_date_time_assignment
    assigned_date: {$type: Calendar_date, year_component: 2025, month_component: 3, day_component: 4}
    role: /IGNORE
    items: [done]
  ended-means: {$type: Classification_assignment, assigned_class: job-closed, items: [ended]}
