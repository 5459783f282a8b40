# How `steplint draw` shows the elements of a task. The first entry that an instance's entity fits applies.
#
#   shape  start: a task, which gets a picture of its own    step, call: one box
#          sequence: its parts in a row                      parallel: all of its parts
#          choice: one of its parts                          decision: one part for each answer
#          while, until: a loop that asks before, or after   exit: leaves the loop    end: ends the task
#   label  texts in which {a.b} is an attribute's value; the first that has all its values is shown
#   parts  the attributes that hold its elements
#   arrows the words on the arrows to a decision's parts, or on a loop's arrows onward and out
- {entity: Task_method_version, shape: start, label: "{name}", parts: content}
- {entity: Task_element_sequence, shape: sequence, label: "{name}", parts: elements}
- {entity: Simultaneous_elements, shape: parallel, label: "{name}: at the same time", parts: elements}
- {entity: Concurrent_elements, shape: parallel, label: "{name}: in any order", parts: elements}
- {entity: Task_element_levels, shape: choice, label: "{name}: one level", parts: alternatives}
- entity: Decision_point
  shape: decision
  label: ["{condition.name}", "{name}"]
  parts: [true_case_element, false_case_element, unknown_case_element]
  arrows: ["yes", "no", unknown]
- {entity: Repeat_count, shape: while, label: ["{count} times", "{name}"], parts: repeated_element, arrows: [next, done]}
- {entity: Repeat_while, shape: while, label: ["{condition.name}", "{name}"], parts: repeated_element, arrows: ["yes", "no"]}
- {entity: Repeat_until, shape: until, label: ["{condition.name}", "{name}"], parts: repeated_element, arrows: ["no", "yes"]}
- {entity: Looping_element, shape: while, label: "{name}", parts: repeated_element, arrows: [again, done]}
- {entity: Exit_loop, shape: exit, label: "{name}"}
- {entity: End_task, shape: end, label: "{name}"}
- {entity: Task_invocation, shape: call, label: ["{task_method.name}", "{name}"]}
- {entity: Task_element, shape: step, label: ["{description}", "{name}"]}
