# Sample data: how the work is done, and who approved that.
instances:
  inspect: {$type: Task_method, name: Inspect brake wear, purpose: maintenance, objective: []}
  inspect-2:
    $type: Task_method_version
    name: Inspect brake wear, issue 2
    purpose: maintenance
    of_task_method: inspect
    content: steps
  steps: {$type: Task_element_sequence, name: Inspection steps, purpose: maintenance, elements: [secure, measure, record]}
  secure: {$type: Task_step, name: Secure, purpose: safety, step_text: Chock the wheels and set the parking brake.}
  measure: {$type: Task_step, name: Measure, purpose: maintenance, step_text: Measure how far each wear pin stands out.}
  record: {$type: Task_step, name: Record, purpose: maintenance, step_text: Enter the shorter length in the log.}
  task-source: {$type: Document_assignment, assigned_document: manual-3, is_assigned_to: inspect-2, role: source}
  task-is-an-inspection: {$type: Classification_assignment, assigned_class: wear-inspection, items: [inspect]}

  release:
    $type: Approval
    status: {$type: Approval_status, status_name: approved}
    purpose: release for use
    actual_date: {$type: Calendar_date, year_component: 2025, month_component: 1, day_component: 15}
  released-by: {$type: Approving_person_organization, person_organization: operator, authorized_approval: release}
  task-is-released: {$type: Approval_assignment, assigned_approval: release, items: [inspect-2]}
