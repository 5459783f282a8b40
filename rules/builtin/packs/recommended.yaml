# What the built-in modules say only in prose, or clearly intend.
# The examples also hold under the AP239 ARM long form, which has no RENAMED attributes.
optional: Subset
functions:
  # OASIS PLCS data has '/IGNORE' for a role, and classifies the assignment instead.
  meanings(assignment): >-
    [assignment.role] + cel.bind(assigned, assignment.usedIn('Classification_assignment.items').map(c, c.assigned_class),
      (assigned + assigned.reachable('Subset.subset -> superset')).map(c, [?c.?name, ?c.?id]).flatten())
  means(assignment, classes): >-
    meanings(assignment).exists(name, classes.exists(class,
      name.lowerAscii().replace(' ', '_') == class.lowerAscii() || isSubclass(name, class)))
  isStart(assignment, role): >-
    role == 'start date' || role != 'end date' && means(assignment, ['Start_date', 'Date_actual_start', 'Date_actual_activity_start'])
  isEnd(assignment, role): >-
    role == 'end date' || role != 'start date' && means(assignment, ['End_date', 'Date_actual_end', 'Date_actual_activity_end'])
  notAfter(start, end): >-
    !isTimestamp(start) || !isTimestamp(end) ||
    (start.is('Date_time') && end.is('Date_time') ? timestamp(start) <= timestamp(end) : date(start) <= date(end))
  isPlaceholder(id): id in ['', '/IGNORE', '/NULL']
  serialKey(item): >-
    item.follow('Product_design_to_individual.individual_product -> product_design').map(design, string(design)).sort().join(' ') + '\n' + item.id
  activityKey(activity): >-
    (activity.is('Activity_actual') ? 'actual ' : 'planned ') + activity.id
  # For each rarer spelling of a role: its first use, how many there are, and the commonest spelling.
  clashesOf(assignments, roles): >-
    size(roles.distinct().map(role, squeezed(role)).duplicates()) == 0 ? [] :
    cel.bind(uses, assignments.filter(a, has(a.role)).groupBy(a, a.role),
      cel.bind(alike, uses.map(role, role).groupBy(role, squeezed(role)),
        alike.map(key, cel.bind(usual, alike[key].sortBy(role, -size(uses[role]))[0],
          alike[key].filter(role, role != usual).map(role,
            {'first': uses[role][0], 'spelt': role, 'count': size(uses[role]), 'usual': usual}))).flatten()))
  squeezed(text): text.lowerAscii().replace(' ', '').replace('_', '').replace('\t', '').replace('\u00a0', '')
variables:
  - name: dates
    expression: self.usedIn('Date_or_date_time_assignment.items')
  - name: inOrder
    expression: >-
      variables.dates.all(s, !isStart(s, s.role) ||
        variables.dates.all(e, !isEnd(e, e.role) || notAfter(s.assigned_date, e.assigned_date)))

rules:
  - id: recommended/actual-has-start-date
    impact: degrades
    for: Activity_actual
    optional: Classification_assignment
    assert: variables.dates.exists(a, isStart(a, a.role))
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
    impact: breaks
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
    impact: breaks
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
    impact: degrades
    for: External_class
    when: hasReferenceData
    variables:
      # One of the two attributes holds /IGNORE or /NULL.
      - {name: name, expression: "self.name.startsWith('/') ? self.id : self.name"}
      - {name: nearest, expression: nearestClasses(variables.name)}
    assert: isClass(self.name) || isClass(self.id)
    messageExpression: >-
      'the reference data has no class ' + label(variables.name) + (size(variables.nearest) > 0
        ? '; did you mean ' + (size(variables.nearest) > 1 ? 'one of ' : '') + label(variables.nearest) + '?'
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
    impact: breaks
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
    impact: breaks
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
    impact: breaks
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
    impact: breaks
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
    impact: breaks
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
    impact: degrades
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
    impact: degrades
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

  - id: recommended/serial-number-unique
    impact: degrades
    for: Product_as_individual
    variables:
      - name: bySerial
        expression: >-
          instances('Product_as_individual').filter(i, !isPlaceholder(i.id)).groupBy(i, serialKey(i))
      - {name: first, expression: "variables.bySerial[serialKey(self)][0]"}
    when: >-
      !isPlaceholder(self.id)
    assert: variables.first == self
    messageExpression: "'has the serial number ' + label(self.id) + ', as ' + label(variables.first) + ' does'"
    severity: warning
    help: >-
      Two individuals of one design have different serial numbers. If both are the same item, keep one
      record of it; its history is otherwise split between them.
    examples:
      common: |
        instances:
          brake: {$type: Part, id: BRK-100}
          pump: {$type: Part, id: PMP-220}
          parts: {$type: Product_category_assignment, category: {$type: Product_category, name: part}, products: [brake, pump]}
          first: {$type: Product_as_individual, id: SN-1}
          first-design: {$type: Product_design_to_individual, product_design: brake, individual_product: first}
          second: {$type: Product_as_individual, id: SN-1}
      passing: "instances: {design: {$type: Product_design_to_individual, product_design: pump, individual_product: second}}"
      failing: "instances: {design: {$type: Product_design_to_individual, product_design: brake, individual_product: second}}"

  - id: recommended/activity-id-unique
    impact: degrades
    for: Activity
    optional: Activity_actual
    variables:
      - name: repeated
        expression: >-
          instances('Activity').follow('Activity.id').duplicates().filter(id, !isPlaceholder(id)).countBy(id, id)
      - name: byId
        expression: >-
          instances('Activity').filter(a, a.id in variables.repeated).groupBy(a, activityKey(a))
      - {name: first, expression: "variables.byId[activityKey(self)][0]"}
    when: self.id in variables.repeated
    assert: variables.first == self
    messageExpression: "'has the id ' + label(self.id) + ', as ' + label(variables.first) + ' does'"
    severity: warning
    help: >-
      An id names one activity. Only a plan and the Activity_actual that records it may share one.
    examples:
      common: |
        instances:
          method: {$type: Activity_method, name: Inspect, purpose: maintenance}
          first: {$type: Activity_actual, id: W1, name: Brakes, chosen_method: method}
      passing: "instances: {plan: {$type: Activity, id: W1, name: Brakes, chosen_method: method}}"
      failing: "instances: {second: {$type: Activity_actual, id: W1, name: Tyres, chosen_method: method}}"

  - id: recommended/role-spelt-one-way
    impact: degrades
    optional:
      - Applied_activity_assignment
      - Applied_activity_method_assignment
      - Approval_assignment
      - Approving_person_organization
      - Certification_assignment
      - Classification_assignment
      - Date_or_date_time_assignment
      - Document_assignment
      - Experience_gained
      - Identification_assignment
      - Location_assignment
      - Organization_or_person_in_organization_assignment
      - Person_in_organization
    variables:
      # Roles are compared within each entity: a person's post and their part in a job are different lists.
      - name: clashes
        expression: >-
          [
            cel.bind(all, instances('Applied_activity_assignment'), clashesOf(all, all.follow('Applied_activity_assignment.role'))),
            cel.bind(all, instances('Applied_activity_method_assignment'), clashesOf(all, all.follow('Applied_activity_method_assignment.role'))),
            cel.bind(all, instances('Approval_assignment'), clashesOf(all, all.follow('Approval_assignment.role'))),
            cel.bind(all, instances('Approving_person_organization'), clashesOf(all, all.follow('Approving_person_organization.role'))),
            cel.bind(all, instances('Certification_assignment'), clashesOf(all, all.follow('Certification_assignment.role'))),
            cel.bind(all, instances('Classification_assignment'), clashesOf(all, all.follow('Classification_assignment.role'))),
            cel.bind(all, instances('Date_or_date_time_assignment'), clashesOf(all, all.follow('Date_or_date_time_assignment.role'))),
            cel.bind(all, instances('Document_assignment'), clashesOf(all, all.follow('Document_assignment.role'))),
            cel.bind(all, instances('Experience_gained'), clashesOf(all, all.follow('Experience_gained.role'))),
            cel.bind(all, instances('Identification_assignment'), clashesOf(all, all.follow('Identification_assignment.role'))),
            cel.bind(all, instances('Location_assignment'), clashesOf(all, all.follow('Location_assignment.role'))),
            cel.bind(all, instances('Organization_or_person_in_organization_assignment'), clashesOf(all, all.follow('Organization_or_person_in_organization_assignment.role'))),
            cel.bind(all, instances('Person_in_organization'), clashesOf(all, all.follow('Person_in_organization.role'))),
          ].flatten()
      - {name: byFirst, expression: "variables.clashes.groupBy(clash, string(clash.first))"}
    at: variables.clashes.map(clash, clash.first)
    messageExpression: >-
      cel.bind(clash, variables.byFirst[string(at)][0], 'has the role ' + label(clash.spelt) +
        (clash.count > 1 ? ', as do ' + string(clash.count - 1) + ' more' : '') + ', which is spelt ' + label(clash.usual) + ' elsewhere')
    severity: warning
    help: >-
      A role is spelt one way. Rules and partners compare roles exactly, so they miss one that differs
      in case or spacing. The finding is at the first use of each rarer spelling.
    examples:
      common: |
        instances:
          shop: {$type: Organization, name: Sample Brake Services}
          ana: {$type: Person, last_name: Example}
          post: {$type: Person_in_organization, concerned_person: ana, containing_organization: shop, role: lead inspector}
      passing: "instances: {other: {$type: Person_in_organization, concerned_person: ana, containing_organization: shop, role: inspector}}"
      failing:
        - "instances: {other: {$type: Person_in_organization, concerned_person: ana, containing_organization: shop, role: Lead inspector}}"
        - "instances: {other: {$type: Person_in_organization, concerned_person: ana, containing_organization: shop, role: 'lead  inspector '}}"
