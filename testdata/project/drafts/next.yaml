instances:
  idea:
    $type: Task_step
