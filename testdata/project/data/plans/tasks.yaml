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
