tables:
  workshops: workshops.csv
variables:
  - name: dates
    expression: self.follow('<- Date_or_date_time_assignment.items', 'Date_or_date_time_assignment.assigned_date')
  - name: performers
    expression: >-
      self.usedIn('Organization_or_person_in_organization_assignment.items')
        .filter(a, a.role == 'performer').map(a, a.assigned_entity)

rules:
  # A record that passes today passes on every later day, so this use of `now` cannot go stale.
  - id: not-in-the-future
    for: Activity_actual
    assert: variables.dates.all(day, timestamp(day) <= now)
    message: records work on a day that has not yet come
    help: A record says what was done. Enter planned work as a Directed_activity.
    examples:
      now: 2025-07-01
      common: |
        instances:
          method: {$type: Activity_method, name: Inspect, purpose: maintenance}
          done: {$type: Activity_actual, id: J-1, name: Inspected, chosen_method: method}
          began: {$type: Date_or_date_time_assignment, assigned_date: day, role: start date, items: [done]}
      passing: "instances: {day: {$type: Calendar_date, year_component: 2025, month_component: 6, day_component: 30}}"
      failing: "instances: {day: {$type: Calendar_date, year_component: 2025, month_component: 7, day_component: 2}}"

  - id: approved-workshop
    for: Activity_actual
    assert: >-
      variables.performers.map(p, p.?containing_organization.orValue(p)).all(shop,
        has(shop.id) && tables.workshops.exists(row, row.code == shop.id && row.status == 'approved'))
    message: was done by a workshop that workshops.csv does not list as approved
    help: Only approved workshops and their staff may work on the fleet.
    examples:
      common: |
        instances:
          method: {$type: Activity_method, name: Inspect, purpose: maintenance}
          done: {$type: Activity_actual, id: J-1, name: Inspected, chosen_method: method}
          by: {$type: Organization_or_person_in_organization_assignment, assigned_entity: shop, role: performer, items: [done]}
      passing: "instances: {shop: {$type: Organization, id: EX145, name: Sample Brake Services}}"
      failing:
        - "instances: {shop: {$type: Organization, id: EX146, name: Sample Wheel Shop}}"
        - "instances: {shop: {$type: Organization, name: A workshop with no code}}"

  # The expiry is compared with the day of the work, not with `now`: a licence that lapses later does not spoil the record.
  - id: qualified-on-the-day
    for: Activity_actual
    assert: >-
      variables.performers.filter(p, p.is('Person_in_organization')).all(p,
        p.usedIn('Qualification_assignment.received_by').exists(held,
          held.usedIn('Date_or_date_time_assignment.items').filter(a, a.role == 'expiry date').all(expiry,
            variables.dates.all(day, timestamp(day) <= timestamp(expiry.assigned_date)))))
    message: was done by someone who held no valid qualification at the time
    help: Whoever does the work holds a qualification that lasts until the work ends.
    examples:
      common: |
        instances:
          method: {$type: Activity_method, name: Inspect, purpose: maintenance}
          done: {$type: Activity_actual, id: J-1, name: Inspected, chosen_method: method}
          began: {$type: Date_or_date_time_assignment, assigned_date: day, role: start date, items: [done]}
          by: {$type: Organization_or_person_in_organization_assignment, assigned_entity: mechanic, role: performer, items: [done]}
          mechanic:
            $type: Person_in_organization
            concerned_person: {$type: Person, last_name: Mechanic}
            containing_organization: {$type: Organization, name: Sample Brake Services}
            role: mechanic
          held: {$type: Qualification_assignment, assigned_qualification_type: {$type: Qualification_type, name: Licence}, received_by: mechanic}
          last-day: {$type: Calendar_date, year_component: 2025, month_component: 6, day_component: 30}
          expires: {$type: Date_or_date_time_assignment, assigned_date: last-day, role: expiry date, items: [held]}
      passing: "instances: {day: {$type: Calendar_date, year_component: 2025, month_component: 6, day_component: 30}}"
      failing: "instances: {day: {$type: Calendar_date, year_component: 2025, month_component: 7, day_component: 1}}"

  - id: ordered-task-is-approved
    for: Directed_activity
    assert: self.chosen_method.usedIn('Approval_assignment.items').exists(a, a.assigned_approval.status.status_name == 'approved')
    messageExpression: "'orders the task ' + label(self.chosen_method.name) + ', which is not approved'"
    help: A work order calls only for a task that has been released for use.
    examples:
      common: |
        instances:
          task: {$type: Task_method, name: Inspect, purpose: maintenance, objective: []}
          job: {$type: Directed_activity, id: J-1, name: Inspect, chosen_method: task, directive: {$type: Work_order, name: WO-1, in_response_to: []}}
          release: {$type: Approval_assignment, assigned_approval: {$type: Approval, status: status, purpose: release}, items: [task]}
      passing: "instances: {status: {$type: Approval_status, status_name: approved}}"
      failing: "instances: {status: {$type: Approval_status, status_name: withdrawn}}"
