# Where the fleet's facts lie in PLCS. The rules call these functions, and need not know.
# A function that gives a list may give an empty one, where a cell may be empty.
functions:
  # For anything
  dates(x, role): x.usedIn('Date_or_date_time_assignment.items').filter(a, a.role == role).map(a, a.assigned_date)
  people(x, role): >-
    x.usedIn('Organization_or_person_in_organization_assignment.items').filter(a, a.role == role).map(a, a.assigned_entity)
  quantities(x, name): >-
    x.usedIn('Assigned_property.described_element').filter(p, p.name == name)
      .follow('Property_representation.property -> rep', 'Representation.items', 'Numerical_item_with_unit.value_component')
  number(x): x.follow('<- Identification_assignment.items', 'Identification_assignment.identifier').first().orValue(string(x))

  # For a job
  started(job): dates(job, 'start date')[0]
  finished(job): dates(job, 'end date')[0]
  doer(job): people(job, 'performer')[0]
  task(job): job.chosen_method
  item(job): job.follow('Applied_activity_assignment.assigned_activity -> items', 'Product_as_individual')[0]

  # For an item
  design(item): item.follow('Product_design_to_individual.individual_product -> product_design')[0]

  # For a task
  uses(task): task.usedIn('Task_method_version_assignment.assigned_activity_method')
  part(task): uses(task).follow('Task_method_version_assignment.items', 'Part')[0]
  intervals(task): uses(task).map(use, quantities(use, 'interval')).flatten()
  needs(task, name): task.follow('Required_resource_assignment.item -> assigned_resource').filter(r, r.name == name)
  licencesNeeded(task): needs(task, 'licence').follow('Required_resource.description').map(name, name.upperAscii())
  hoursNeeded(task): needs(task, 'experience').follow('Required_resource.required_quantity', 'Value_with_unit.value_component').sum()
  approvals(task): >-
    task.follow('Approval_assignment.items -> assigned_approval').filter(a, a.status.status_name == 'approved')
      .follow('Approval.actual_date').map(d, date(d))

  # For a person, and for each of their licences and spells of experience
  licences(person): person.usedIn('Qualification_assignment.received_by')
  kind(licence): licence.assigned_qualification_type.name.upperAscii()
  validity(licence): >-
    wholeDays(dates(licence, 'start date').map(d, date(d)).first(), dates(licence, 'end date').map(d, date(d)).first())
  holds(person, name, day): licences(person).exists(l, validity(l).contains(day) && kind(l) == name)
  spells(person): person.follow('Experience_gained.gained_by -> experience_of')
  workedOn(spell): >-
    spell.follow('Experience_instance.is_defined_by', 'Experience_type.consists_of',
      'Required_resource_by_resource_item.resource_item', 'Resource_item.resource_items')
  until(spell): date(dates(spell, 'end date')[0])
  hours(spell): quantities(spell, 'hours').sum()
  hoursOn(person, part, day): spells(person).filter(s, part in workedOn(s) && until(s) <= day).sum(s, hours(s))
