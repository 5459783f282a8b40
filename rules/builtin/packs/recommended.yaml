# What the built-in modules say only in prose, or clearly intend.
# The examples also hold under the AP239 ARM long form, which has no RENAMED attributes.
optional: Subset
variables:
  - name: dates
    expression: self.usedIn('Date_or_date_time_assignment.items')
  # OASIS PLCS data has '/IGNORE' for a role, and classifies the assignment instead.
  - name: meanings
    expression: >-
      variables.dates.map(a, [a.role] + cel.bind(assigned, a.usedIn('Classification_assignment.items').map(c, c.assigned_class),
        (assigned + assigned.reachable('Subset.subset -> superset')).map(c, [?c.?name, ?c.?id]).flatten()))
  - name: starts
    expression: >-
      variables.dates.transformList(i, a, variables.meanings[i].exists(name,
        name.lowerAscii().replace('_', ' ') in ['start date', 'date actual start', 'date actual activity start'] ||
        ['Start_date', 'Date_actual_start', 'Date_actual_activity_start'].exists(start, isSubclass(name, start))), a.assigned_date)
  - name: ends
    expression: >-
      variables.dates.transformList(i, a, variables.meanings[i].exists(name,
        name.lowerAscii().replace('_', ' ') in ['end date', 'date actual end', 'date actual activity end'] ||
        ['End_date', 'Date_actual_end', 'Date_actual_activity_end'].exists(end, isSubclass(name, end))), a.assigned_date)
  - name: inOrder
    expression: >-
      size(variables.dates) < 2 || variables.starts.all(s, variables.ends.all(e, !isTimestamp(s) || !isTimestamp(e) ||
        (s.is('Date_time') && e.is('Date_time')
          ? timestamp(s) <= timestamp(e)
          : timestamp(s.?date_component.orValue(s)) <= timestamp(e.?date_component.orValue(e)))))

rules:
  - id: recommended/actual-has-start-date
    for: Activity_actual
    optional: Classification_assignment
    assert: size(variables.starts) > 0
    message: has no Date_or_date_time_assignment with the role 'start date'
    severity: warning
    help: >-
      A record of work says when the work began. Assign it a Calendar_date or Date_time in the
      role 'start date', or classify the assignment as Date_actual_start or a subclass of that. Data
      that lists its modules needs Steplint_plcs_arm among them to put a date on an activity.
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
    optional: Classification_assignment
    assert: variables.inOrder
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
        - | # The roles are given as OASIS PLCS gives them.
          instances:
            method: {$type: Activity_method, name: /IGNORE, purpose: /IGNORE}
            work: {$type: Activity_actual, id: /IGNORE, name: /IGNORE, chosen_method: method}
            first: {$type: Calendar_date, year_component: 2024, month_component: 3, day_component: 1}
            second: {$type: Calendar_date, year_component: 2024, month_component: 3, day_component: 2}
            start: {$type: Date_or_date_time_assignment, assigned_date: second, role: /IGNORE, items: [work]}
            end: {$type: Date_or_date_time_assignment, assigned_date: first, role: /IGNORE, items: [work]}
            std: {$type: External_class_library, id: 'urn:plcs:rdl:std'}
            begun: {$type: External_class, id: /NULL, name: Date_actual_start, external_source: std}
            ended: {$type: External_class, id: 'urn:plcs:rdl:std:Date_actual_end', name: /IGNORE, external_source: std}
            is-start: {$type: Classification_assignment, assigned_class: begun, items: [start]}
            is-end: {$type: Classification_assignment, assigned_class: ended, items: [end]}

  - id: recommended/experience-ends-after-start
    for: Experience_instance
    optional: Classification_assignment
    assert: variables.inOrder
    message: has an 'end date' that is before its 'start date'
    help: A spell of experience does not end before it starts. Its dates are read as those of an Activity_actual are.
    examples:
      common: |
        instances:
          brakes: {$type: Experience_type, name: Brake work}
          spell: {$type: Experience_instance, is_defined_by: brakes}
          march: {$type: Calendar_date, year_component: 2024, month_component: 3, day_component: 1}
          start: {$type: Date_or_date_time_assignment, assigned_date: march, role: start date, items: [spell]}
          end: {$type: Date_or_date_time_assignment, assigned_date: last, role: end date, items: [spell]}
      passing: "instances: {last: {$type: Calendar_date, year_component: 2024, month_component: 9, day_component: 30}}"
      failing: "instances: {last: {$type: Calendar_date, year_component: 2023, month_component: 9, day_component: 30}}"

  - id: recommended/class-is-defined
    for: External_class
    when: hasReferenceData
    variables:
      # One of the two attributes holds /IGNORE or /NULL.
      - {name: name, expression: "self.name.startsWith('/') ? self.id : self.name"}
      - {name: nearest, expression: nearestClass(variables.name)}
    assert: isClass(self.name) || isClass(self.id)
    messageExpression: >-
      'the reference data has no class ' + label(variables.name) + (variables.nearest != ''
        ? '; did you mean ' + label(variables.nearest) + '?'
        : '; choose another, or add the library ' + label(self.external_source.id) + ' with --reference-data')
    help: >-
      An External_class names a class of the reference data. A partner cannot tell what any other
      name means. The rule applies only with --reference-data, and follows no import.
    examples:
      reference-data: |
        <urn:plcs:rdl:std#Date_actual_start> a <http://www.w3.org/2002/07/owl#Class> .
      common: "instances: {std: {$type: External_class_library, id: 'urn:plcs:rdl:std'}}"
      passing: "instances: {start: {$type: External_class, id: /NULL, name: Date_actual_start, external_source: std}}"
      failing: "instances: {start: {$type: External_class, id: /NULL, name: Date_actual_strat, external_source: std}}"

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

  - id: recommended/constraint-inside-context
    for: Element_constraint
    when: has(self.applies_in)
    variables:
      - name: inside
        expression: >-
          self.applies_in.reachable(
            'Task_invocation.task_method', '<- Task_method_version.of_task_method', 'Task_method_version.content',
            'Task_element_sequence.elements', 'Concurrent_elements.elements', 'Task_element_levels.alternatives',
            'Decision_point.true_case_element', 'Decision_point.false_case_element', 'Decision_point.unknown_case_element',
            'Looping_element.repeated_element', 'Task_element.notes')
      - name: outside
        expression: "[self.relating_method, self.related_method].filter(e, e != self.applies_in && !(e in variables.inside))"
    assert: size(variables.outside) == 0
    messageExpression: "'applies in ' + label(self.applies_in) + ', which does not contain ' + label(variables.outside)"
    help: >-
      A constraint relates elements that lie within its applies_in, directly, through other
      elements, or in a procedure that is invoked there. Widen applies_in, or relate other elements.
    examples:
      common: |
        instances:
          jack: {$type: Task_step, name: Jack, description: Jack the gear, purpose: maintenance}
          wheel: {$type: Task_step, name: Wheel, description: Take off the wheel, purpose: maintenance}
          log: {$type: Task_step, name: Log, description: Sign the log, purpose: maintenance}
          change: {$type: Task_element_sequence, name: Change, purpose: maintenance, elements: [jack, wheel]}
      passing: "instances: {wait: {$type: Element_constraint, name: before, relating_method: jack, related_method: wheel, applies_in: change}}"
      failing: "instances: {wait: {$type: Element_constraint, name: before, relating_method: jack, related_method: log, applies_in: change}}"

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
