# What the rows of the fleet's sheets mean in PLCS. <Title> is the cell of that column.
# The manual's page on spreadsheets explains every key, and lists the templates.
version: 1
sheets:
  parts:
    key: Part number
    instances:
      part: {$type: Part, id: <Part number>, name: <Name>}
      category: {$template: category, name: part, of: part}

  items:
    key: Serial
    columns:
      Part number: {refers: parts}
    instances:
      item: {$type: Product_as_individual, id: <Serial>}
      design: {$type: Product_design_to_individual, product_design: <Part number>, individual_product: item}

  tasks:
    key: Task
    columns:
      Part number: {refers: parts}
      Licence: {case: upper, required: true}
      Experience (h): {required: true}
    instances:
      task:
        $type: Task_method_version
        name: <Title>
        purpose: maintenance
        of_task_method: {$type: Task_method, name: <Title>, purpose: maintenance}
        content: # a task with only one step needs no sequence
          $type: Task_element_sequence
          $unwrap: true
          name: <Task>
          purpose: maintenance
          elements: {$all: steps.levels, $order: <Step>}
      number: {$template: identifier, id: <Task>, role: task number, of: task}
      use: {$type: Task_method_version_assignment, assigned_activity_method: task, role: applies to, items: <Part number>}
      licence:
        $type: Required_resource_assignment
        item: task
        assigned_resource: {$type: Required_resource_by_specification, name: licence, description: <Licence>}
      experience:
        $type: Required_resource_assignment
        item: task
        assigned_resource:
          $type: Required_resource_by_specification
          name: experience
          required_quantity: {$template: duration, value: <Experience (h)>, unit: hour}
      interval:
        {$template: quantity, $if: <Interval (months)>, name: interval, value: <Interval (months)>, unit: month, kind: Time_unit, of: use}
      approval: {$template: approval, $if: <Approved on>, date: <Approved on>, of: task}

  steps:
    columns:
      Task: {refers: tasks, required: true}
      Step: {type: number, required: true}
    instances:
      step: {$type: Task_step, name: <Step> <Level>, purpose: maintenance, step_text: <Instruction>}
      levels: # rows with one number are the levels of one step
        $type: Task_element_levels
        $per: [<Task>, <Step>]
        $unwrap: {unless: <Level>}
        name: <Step>
        purpose: maintenance
        alternatives: {$all: step}

  people:
    key: Staff no
    instances:
      person: {$template: person, last-name: <Surname>, first-name: <First name>, organization: The fleet's operator}
      number: {$template: identifier, id: <Staff no>, role: staff number, of: person}

  licences:
    columns:
      Staff no: {refers: people}
      Licence: {case: upper}
    instances:
      licence:
        $type: Qualification_assignment
        received_by: <Staff no>
        assigned_qualification_type: {$type: Qualification_type, $shared: true, name: <Licence>}
      from: {$template: date-in-role, date: <Valid from>, role: start date, of: licence}
      to: {$template: date-in-role, $if: <Valid to>, date: <Valid to>, role: end date, of: licence}

  experience:
    columns:
      Staff no: {refers: people}
      Part number: {refers: parts}
    instances:
      spell:
        $type: Experience_instance
        is_defined_by:
          $type: Experience_type
          $shared: true
          name: work on <Part number>
          consists_of:
            $type: Required_resource_by_resource_item
            name: part worked on
            resource_item: {$type: Resource_item, name: part worked on, resource_items: <Part number>}
      gained: {$type: Experience_gained, experience_of: spell, gained_by: <Staff no>}
      hours: {$template: quantity, name: hours, value: <Hours>, unit: hour, kind: Time_unit, of: spell}
      until: {$template: date-in-role, date: <Until>, role: end date, of: spell}

  work:
    key: Job
    columns:
      Task: {refers: tasks}
      Serial: {refers: items}
      Done by: {refers: people}
      Inspected by: {refers: people}
    instances:
      job: {$type: Activity_actual, id: <Job>, name: <Job>, chosen_method: <Task>}
      item: {$type: Applied_activity_assignment, assigned_activity: job, role: subject, items: <Serial>}
      done-by: {$template: person-in-role, person: <Done by>, role: performer, of: job}
      inspected-by: {$template: person-in-role, $if: <Inspected by>, person: <Inspected by>, role: inspector, of: job}
      started: {$template: time-in-role, date: <Started>, role: start date, of: job}
      finished: {$template: time-in-role, date: <Finished>, role: end date, of: job}
