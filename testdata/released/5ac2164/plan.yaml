schema: [Task_specification_arm, Activity_as_realized_arm]
instances:
  measure:
    $type: Task_step
    name: Measure the wear pins
    purpose: maintenance
    step_text: Set the brake, then measure each pin
  levels:
    $type: Task_element_levels
    name: Measure wear
    purpose: maintenance
    alternatives: [measure]
  inspection:
    $type: Activity_actual
    id: WO-1
    name: Inspect brakes
    chosen_method: level
