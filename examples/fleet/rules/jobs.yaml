# The shop's rules. Each is an error on a job's row. `steplint rules test rules` runs their examples.
import: functions.yaml
rules:
  - id: fleet/licensed
    for: Activity_actual
    assert: >-
      licencesNeeded(task(self)).all(licence,
        holds(doer(self), licence, date(started(self))) && holds(doer(self), licence, date(finished(self))))
    messageExpression: >-
      number(doer(self)) + ' did not hold the licence ' + label(licencesNeeded(task(self))) + ' both on ' +
      label(date(started(self))) + ', when the job started, and on ' + label(date(finished(self))) + ', when it finished'
    help: Whoever does a job holds the task's licence on the day it starts, and on the day it finishes.
    examples:
      common:
        - &fleet |
          instances:
            shop: {$type: Organization, name: Sample shop}
            ana: {$type: Person_in_organization, concerned_person: {$type: Person, last_name: Alfa}, containing_organization: shop, role: employee}
            bo: {$type: Person_in_organization, concerned_person: {$type: Person, last_name: Bravo}, containing_organization: shop, role: employee}
            brake: {$type: Part, id: BRK-100}
            pump: {$type: Part, id: PMP-220}
            parts: {$type: Product_category_assignment, category: {$type: Product_category, name: part}, products: [brake, pump]}
            item: {$type: Product_as_individual, id: SN-4711}
            method: {$type: Task_method, name: Inspect, purpose: maintenance, objective: []}
            task: {$type: Task_method_version, name: Inspect, purpose: maintenance, of_task_method: method}
            use: {$type: Task_method_version_assignment, assigned_activity_method: task, role: applies to, items: [brake]}
            hour: {$type: Time_unit, name: hour, si_unit: false}
            utc: {$type: Time_offset, hour_offset: 0, sense: exact}
            aug30: {$type: Calendar_date, year_component: 2024, month_component: 8, day_component: 30}
            aug31: {$type: Calendar_date, year_component: 2024, month_component: 8, day_component: 31}
            sep01: {$type: Calendar_date, year_component: 2024, month_component: 9, day_component: 1}
            at22: {$type: Date_time, date_component: aug31, time_component: {$type: Local_time, hour_component: 22, zone: utc}}
            at02: {$type: Date_time, date_component: sep01, time_component: {$type: Local_time, hour_component: 2, zone: utc}}
            # Ana works through the night of 31 August.
            job: {$type: Activity_actual, id: J-1, name: J-1, chosen_method: task}
            job-item: {$type: Applied_activity_assignment, assigned_activity: job, role: subject, items: [item]}
            job-by: {$type: Organization_or_person_in_organization_assignment, assigned_entity: ana, role: performer, items: [job]}
            job-start: {$type: Date_or_date_time_assignment, assigned_date: at22, role: start date, items: [job]}
            job-end: {$type: Date_or_date_time_assignment, assigned_date: at02, role: end date, items: [job]}
        - |
          instances:
            need: {$type: Required_resource_assignment, item: task, assigned_resource: {$type: Required_resource_by_specification, name: licence, description: B1}}
            held: {$type: Qualification_assignment, received_by: ana, assigned_qualification_type: {$type: Qualification_type, name: B1}}
      passing:
        - "instances: {from: {$type: Date_or_date_time_assignment, assigned_date: aug31, role: start date, items: [held]}}"
        - "instances: {to: {$type: Date_or_date_time_assignment, assigned_date: sep01, role: end date, items: [held]}}"
      failing:
        - "instances: {from: {$type: Date_or_date_time_assignment, assigned_date: sep01, role: start date, items: [held]}}"
        - "instances: {to: {$type: Date_or_date_time_assignment, assigned_date: aug31, role: end date, items: [held]}}"

  - id: fleet/experienced
    for: Activity_actual
    assert: hoursOn(doer(self), part(task(self)), date(started(self))) >= hoursNeeded(task(self))
    messageExpression: >-
      number(doer(self)) + ' had ' + label(hoursOn(doer(self), part(task(self)), date(started(self)))) + ' hours on ' +
      part(task(self)).id + ' by ' + label(date(started(self))) + ', and the task needs ' + label(hoursNeeded(task(self)))
    help: Whoever does a job has the task's hours on its part, counting those until the starting day.
    examples:
      common:
        - *fleet
        - |
          instances:
            need:
              $type: Required_resource_assignment
              item: task
              assigned_resource:
                $type: Required_resource_by_specification
                name: experience
                required_quantity: {$type: Duration, unit: hour, value_component: {$type: any_number_value, $value: 40}}
            brakes: {$type: Required_resource_by_resource_item, name: brakes, resource_item: {$type: Resource_item, name: brakes, resource_items: [brake]}}
            spell: {$type: Experience_instance, is_defined_by: {$type: Experience_type, name: brakes, consists_of: brakes}}
            gained: {$type: Experience_gained, experience_of: spell, gained_by: ana}
            hours: {$type: Assigned_property, name: hours, described_element: spell}
            hours-value:
              $type: Property_representation
              property: hours
              rep:
                $type: Property_value_representation
                name: hours
                context_of_items: {$type: Numerical_representation_context, id: quantities, kind: quantities}
                items: [{$type: Numerical_item_with_unit, name: hours, unit: hour, value_component: {$type: any_number_value, $value: 40}}]
      passing:
        - "instances: {until: {$type: Date_or_date_time_assignment, assigned_date: aug31, role: end date, items: [spell]}}"
      failing:
        - "instances: {until: {$type: Date_or_date_time_assignment, assigned_date: sep01, role: end date, items: [spell]}}"

  - id: fleet/second-pair-of-eyes
    for: Activity_actual
    assert: people(self, 'inspector').all(inspector, inspector != doer(self))
    messageExpression: number(doer(self)) + ' both did the job and inspected it'
    help: Nobody inspects their own work.
    examples:
      common: *fleet
      passing:
        - "instances: {check: {$type: Organization_or_person_in_organization_assignment, assigned_entity: bo, role: inspector, items: [job]}}"
      failing:
        - "instances: {check: {$type: Organization_or_person_in_organization_assignment, assigned_entity: ana, role: inspector, items: [job]}}"

  - id: fleet/task-fits-item
    for: Activity_actual
    assert: design(item(self)) == part(task(self))
    messageExpression: >-
      item(self).id + ' is a ' + design(item(self)).id + ', but the task ' + number(task(self)) + ' is for ' + part(task(self)).id
    help: A task is done only on items of its part.
    examples:
      common: *fleet
      passing:
        - "instances: {design: {$type: Product_design_to_individual, product_design: brake, individual_product: item}}"
      failing:
        - "instances: {design: {$type: Product_design_to_individual, product_design: pump, individual_product: item}}"

  - id: fleet/approved-first
    for: Activity_actual
    assert: approvals(task(self)).exists(day, day <= date(started(self)))
    messageExpression: >-
      'the task ' + number(task(self)) + ' had not been approved by ' + label(date(started(self))) + ', when the job started'
    help: A task is approved on the day that a job starts, or before.
    examples:
      common: *fleet
      passing:
        - "instances: {approval: {$type: Approval_assignment, items: [task], assigned_approval: {$type: Approval, status: {$type: Approval_status, status_name: approved}, purpose: release, actual_date: aug31}}}"
      failing:
        - "instances: {approval: {$type: Approval_assignment, items: [task], assigned_approval: {$type: Approval, status: {$type: Approval_status, status_name: approved}, purpose: release, actual_date: sep01}}}"
        - "instances: {approval: {$type: Approval_assignment, items: [task], assigned_approval: {$type: Approval, status: {$type: Approval_status, status_name: withdrawn}, purpose: release, actual_date: aug30}}}"

  - id: fleet/interval-kept
    for: Activity_actual
    variables:
      - {name: last, expression: "self.previous(job, [task(job), item(job)], timestamp(started(job)))"}
    assert: >-
      intervals(task(self)).all(months, variables.last.all(last, date(started(self)) <= date(started(last)).addMonths(months)))
    messageExpression: >-
      'started on ' + label(date(started(self))) + ', more than ' + label(intervals(task(self)).min()) + ' months after ' +
      variables.last[0].id + ' did the same task on this item, on ' + label(date(started(variables.last[0])))
    help: A task is done again on an item within its interval. Six months after 31 August is the last day of February.
    examples:
      common:
        - *fleet
        - |
          instances:
            next: {$type: Activity_actual, id: J-2, name: J-2, chosen_method: task}
            next-item: {$type: Applied_activity_assignment, assigned_activity: next, role: subject, items: [item]}
            month: {$type: Time_unit, name: month, si_unit: false}
            interval: {$type: Assigned_property, name: interval, described_element: use}
            interval-value:
              $type: Property_representation
              property: interval
              rep:
                $type: Property_value_representation
                name: interval
                context_of_items: {$type: Numerical_representation_context, id: quantities, kind: quantities}
                items: [{$type: Numerical_item_with_unit, name: interval, unit: month, value_component: {$type: any_number_value, $value: 6}}]
      passing:
        - "instances: {start: {$type: Date_or_date_time_assignment, assigned_date: {$type: Calendar_date, year_component: 2025, month_component: 2, day_component: 28}, role: start date, items: [next]}}"
      failing:
        - "instances: {start: {$type: Date_or_date_time_assignment, assigned_date: {$type: Calendar_date, year_component: 2025, month_component: 3, day_component: 1}, role: start date, items: [next]}}"

  - id: fleet/one-job-at-a-time
    for: Activity_actual
    variables:
      # Of the same person's earlier jobs, the one that finished last.
      - {name: earlier, expression: "self.previous(job, doer(job), timestamp(started(job)), timestamp(finished(job)))"}
    assert: variables.earlier.all(job, timestamp(finished(job)) <= timestamp(started(self)))
    messageExpression: >-
      number(doer(self)) + ' started it at ' + label(timestamp(started(self))) + ', but was busy with ' +
      variables.earlier[0].id + ' until ' + label(timestamp(finished(variables.earlier[0])))
    help: A person finishes one job before they start the next.
    examples:
      common:
        - *fleet
        - |
          instances:
            next: {$type: Activity_actual, id: J-2, name: J-2, chosen_method: task}
            next-by: {$type: Organization_or_person_in_organization_assignment, assigned_entity: ana, role: performer, items: [next]}
            end: {$type: Date_or_date_time_assignment, assigned_date: {$type: Date_time, date_component: sep01, time_component: {$type: Local_time, hour_component: 9, zone: utc}}, role: end date, items: [next]}
      passing:
        - "instances: {start: {$type: Date_or_date_time_assignment, assigned_date: at02, role: start date, items: [next]}}"
      failing:
        - "instances: {start: {$type: Date_or_date_time_assignment, assigned_date: {$type: Date_time, date_component: sep01, time_component: {$type: Local_time, hour_component: 1, zone: utc}}, role: start date, items: [next]}}"
