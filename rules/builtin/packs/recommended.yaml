# What the built-in modules say only in prose, or clearly intend.
# The examples also hold under the AP239 ARM long form, which has no RENAMED attributes.
variables:
  - name: dates
    expression: self.usedIn('Date_or_date_time_assignment.items')
  - name: starts
    expression: variables.dates.filter(a, a.role.lowerAscii() == 'start date').map(a, a.assigned_date)
  - name: ends
    expression: variables.dates.filter(a, a.role.lowerAscii() == 'end date').map(a, a.assigned_date)

rules:
  - id: recommended/actual-has-start-date
    for: Activity_actual
    assert: size(variables.starts) > 0
    message: has no Date_or_date_time_assignment with the role 'start date'
    severity: warning
    help: >-
      A record of work says when the work began. Assign it a Calendar_date or Date_time in the
      role 'start date'. Data that lists its modules needs Steplint_plcs_arm among them to put a
      date on an activity.
    examples:
      passing:
        - |
          instances:
            method: {$type: Activity_method, name: Inspect, purpose: maintenance}
            work: {$type: Activity_actual, id: W1, name: Inspected, chosen_method: method}
            day: {$type: Calendar_date, year_component: 2024, month_component: 3, day_component: 1}
            start: {$type: Date_or_date_time_assignment, assigned_date: day, role: start date, items: [work]}
      failing:
        - |
          instances:
            method: {$type: Activity_method, name: Inspect, purpose: maintenance}
            work: {$type: Activity_actual, id: W1, name: Inspected, chosen_method: method}
            day: {$type: Calendar_date, year_component: 2024, month_component: 3, day_component: 1}
            end: {$type: Date_or_date_time_assignment, assigned_date: day, role: end date, items: [work]}

  - id: recommended/actual-ends-after-start
    for: Activity_actual
    when: size(variables.ends) > 0
    assert: >-
      variables.starts.all(s, variables.ends.all(e, !isTimestamp(s) || !isTimestamp(e) ||
        (s.is('Date_time') && e.is('Date_time')
          ? timestamp(s) <= timestamp(e)
          : timestamp(s.?date_component.orValue(s)) <= timestamp(e.?date_component.orValue(e)))))
    message: has an 'end date' that is before its 'start date'
    help: >-
      Work does not end before it starts. Two times are compared across their zones; if either
      is only a date, the days are compared.
    examples:
      passing:
        - | # It ends on the day on which it starts.
          instances:
            method: {$type: Activity_method, name: Inspect, purpose: maintenance}
            work: {$type: Activity_actual, id: W1, name: Inspected, chosen_method: method}
            day: {$type: Calendar_date, year_component: 2024, month_component: 3, day_component: 1}
            utc: {$type: Time_offset, hour_offset: 0, sense: exact}
            nine: {$type: Date_time, date_component: day, time_component: {$type: Local_time, hour_component: 9, zone: utc}}
            start: {$type: Date_or_date_time_assignment, assigned_date: nine, role: start date, items: [work]}
            end: {$type: Date_or_date_time_assignment, assigned_date: day, role: end date, items: [work]}
      failing:
        - | # Ten o'clock two hours east of UTC is before nine o'clock in UTC.
          instances:
            method: {$type: Activity_method, name: Inspect, purpose: maintenance}
            work: {$type: Activity_actual, id: W1, name: Inspected, chosen_method: method}
            day: {$type: Calendar_date, year_component: 2024, month_component: 3, day_component: 1}
            utc: {$type: Time_offset, hour_offset: 0, sense: exact}
            east: {$type: Time_offset, hour_offset: 2, sense: ahead}
            nine: {$type: Date_time, date_component: day, time_component: {$type: Local_time, hour_component: 9, zone: utc}}
            ten: {$type: Date_time, date_component: day, time_component: {$type: Local_time, hour_component: 10, zone: east}}
            start: {$type: Date_or_date_time_assignment, assigned_date: nine, role: start date, items: [work]}
            end: {$type: Date_or_date_time_assignment, assigned_date: ten, role: end date, items: [work]}
        - |
          instances:
            method: {$type: Activity_method, name: Inspect, purpose: maintenance}
            work: {$type: Activity_actual, id: W1, name: Inspected, chosen_method: method}
            first: {$type: Calendar_date, year_component: 2024, month_component: 3, day_component: 1}
            second: {$type: Calendar_date, year_component: 2024, month_component: 3, day_component: 2}
            start: {$type: Date_or_date_time_assignment, assigned_date: second, role: start date, items: [work]}
            end: {$type: Date_or_date_time_assignment, assigned_date: first, role: end date, items: [work]}

  - id: recommended/date-exists
    for: Calendar_date
    # The schema's own rules report a day past 31.
    when: self.day_component in [29, 30, 31]
    variables:
      - name: leap
        expression: self.year_component % 4 == 0 && (self.year_component % 100 != 0 || self.year_component % 400 == 0)
      - name: days
        expression: >-
          self.month_component == 2 ? (variables.leap ? 29 : 28) : self.month_component in [4, 6, 9, 11] ? 30 : 31
    assert: self.day_component <= variables.days
    messageExpression: >-
      'month %d of %d has %d days, so there is no day %d'.format([self.month_component, self.year_component, variables.days, self.day_component])
    help: A date is a day of the Gregorian calendar. The schema alone allows 31 days in every month.
    examples:
      passing:
        - |
          instances:
            leap: {$type: Calendar_date, year_component: 2000, month_component: 2, day_component: 29}
            last: {$type: Calendar_date, year_component: 2023, month_component: 12, day_component: 31}
      failing:
        - "instances: {day: {$type: Calendar_date, year_component: 1900, month_component: 2, day_component: 29}}"
        - "instances: {day: {$type: Calendar_date, year_component: 2024, month_component: 4, day_component: 31}}"

  - id: recommended/experience-not-own-component
    for: Experience_type
    assert: >-
      !(self in self.reachable('Experience_type_relationship.compound_experience -> component_experience'))
    message: is a component of itself, directly or through other types of experience
    help: >-
      A type of experience is not among its own components. Remove or reverse one
      Experience_type_relationship of the cycle.
    examples:
      passing:
        - |
          instances:
            line: {$type: Experience_type, name: Line maintenance}
            brakes: {$type: Experience_type, name: Brake work}
            down: {$type: Experience_type_relationship, compound_experience: line, component_experience: brakes}
      failing:
        - |
          instances:
            line: {$type: Experience_type, name: Line maintenance}
            brakes: {$type: Experience_type, name: Brake work}
            down: {$type: Experience_type_relationship, compound_experience: line, component_experience: brakes}
            up: {$type: Experience_type_relationship, compound_experience: brakes, component_experience: line}

  - id: recommended/task-not-inside-itself
    for: Task_element
    assert: >-
      !(self in self.reachable(
        'Task_element_sequence.elements', 'Concurrent_elements.elements', 'Task_element_levels.alternatives',
        'Decision_point.true_case_element', 'Decision_point.false_case_element', 'Decision_point.unknown_case_element',
        'Looping_element.repeated_element', 'Task_element.notes'))
    message: contains itself, directly or through other task elements
    help: A task element does not contain itself. To repeat work, use a Looping_element.
    examples:
      passing:
        - |
          instances:
            step: {$type: Task_step, name: Pump, description: Pump the pedal, purpose: maintenance}
            twice: {$type: Task_element_sequence, name: Twice, purpose: maintenance, elements: [step, step]}
      failing:
        - |
          instances:
            step: {$type: Task_step, name: Pump, description: Pump the pedal, purpose: maintenance}
            all: {$type: Task_element_sequence, name: Bleed, purpose: maintenance, elements: [step, again]}
            again: {$type: Repeat_count, name: Again, purpose: maintenance, repeated_element: all, count: 2}

  - id: recommended/task-not-invoking-itself
    for: Task_invocation
    assert: >-
      !(self in self.reachable(
        'Task_invocation.task_method', '<- Task_method_version.of_task_method', 'Task_method_version.content',
        'Task_element_sequence.elements', 'Concurrent_elements.elements', 'Task_element_levels.alternatives',
        'Decision_point.true_case_element', 'Decision_point.false_case_element', 'Decision_point.unknown_case_element',
        'Looping_element.repeated_element'))
    message: invokes a procedure that leads back to this invocation
    help: >-
      A procedure does not invoke itself, directly or through others. Invoking a Task_method
      counts as invoking each of its versions.
    examples:
      passing:
        - | # A later issue may call an earlier one.
          instances:
            method: {$type: Task_method, name: Inspect, purpose: maintenance, objective: []}
            first: {$type: Task_method_version, name: Issue 1, purpose: maintenance, of_task_method: method}
            second: {$type: Task_method_version, name: Issue 2, purpose: maintenance, of_task_method: method, content: call}
            call: {$type: Task_invocation, name: Call, purpose: maintenance, task_method: first}
      failing:
        - |
          instances:
            method: {$type: Task_method, name: Inspect, purpose: maintenance, objective: []}
            first: {$type: Task_method_version, name: Issue 1, purpose: maintenance, of_task_method: method, content: call}
            call: {$type: Task_invocation, name: Call, purpose: maintenance, task_method: method}

  - id: recommended/exit-inside-loop
    for: Exit_loop
    variables:
      - name: looped
        expression: >-
          instances('Looping_element').reachable(
            'Task_element_sequence.elements', 'Concurrent_elements.elements', 'Task_element_levels.alternatives',
            'Decision_point.true_case_element', 'Decision_point.false_case_element', 'Decision_point.unknown_case_element',
            'Looping_element.repeated_element')
    assert: self in variables.looped
    message: is not inside any Looping_element
    help: An Exit_loop lies inside the loop that it leaves. To stop a whole procedure, use an End_task.
    examples:
      passing:
        - |
          instances:
            step: {$type: Task_step, name: Pump, description: Pump the pedal, purpose: maintenance}
            exit: {$type: Exit_loop, name: Done, purpose: maintenance}
            body: {$type: Task_element_sequence, name: Bleed, purpose: maintenance, elements: [step, exit]}
            loop: {$type: Repeat_count, name: Again, purpose: maintenance, repeated_element: body, count: 2}
      failing:
        - |
          instances:
            step: {$type: Task_step, name: Pump, description: Pump the pedal, purpose: maintenance}
            exit: {$type: Exit_loop, name: Done, purpose: maintenance}
            loop: {$type: Repeat_count, name: Again, purpose: maintenance, repeated_element: step, count: 2}
            all: {$type: Task_element_sequence, name: Bleed, purpose: maintenance, elements: [loop, exit]}

  - id: recommended/relationship-is-classified
    for:
      - Task_element_state_relationship
      - Task_method_state_relationship
      - Task_objective_state_relationship
      - Task_method_assignment
    assert: size(self.usedIn('Classification_assignment.items')) > 0
    message: has no Classification_assignment to say what it means
    severity: warning
    help: >-
      A relationship that takes its meaning from a classification has one. Without it, a reader
      cannot tell whether a state is a precondition or a result, say.
    examples:
      passing:
        - |
          instances:
            parked: {$type: State_definition, name: Parked}
            goal: {$type: Task_objective, name: Safe, description: The aircraft cannot roll}
            link: {$type: Task_objective_state_relationship, state: parked, task_objective: goal}
            success: {$type: Class, id: C1, name: Success}
            meaning: {$type: Classification_assignment, assigned_class: success, items: [link]}
      failing:
        - |
          instances:
            parked: {$type: State_definition, name: Parked}
            goal: {$type: Task_objective, name: Safe, description: The aircraft cannot roll}
            link: {$type: Task_objective_state_relationship, state: parked, task_objective: goal}
