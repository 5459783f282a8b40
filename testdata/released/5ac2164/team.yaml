variables:
  - name: dates
    expression: self.usedIn('Date_or_date_time_assignment.items')
rules:
  - id: actual-has-start-date
    for: Activity_actual
    when: self.name != 'draft'
    assert: variables.dates.exists(a, a.role == 'start date')
    messageExpression: "'work order ' + self.id + ' has no start date'"
    severity: warning
    help: Planning measures delays from the start date.
    examples:
      passing:
        - |
          instances:
            method: {$type: Activity_method, name: Inspect, purpose: maintenance}
            work: {$type: Activity_actual, id: W1, name: draft, chosen_method: method}
      failing:
        - |
          instances:
            method: {$type: Activity_method, name: Inspect, purpose: maintenance}
            work: {$type: Activity_actual, id: W1, name: Brakes, chosen_method: method}
