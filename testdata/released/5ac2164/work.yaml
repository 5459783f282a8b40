instances:
  method: {$type: Activity_method, name: Inspect, purpose: maintenance}
  work: {$type: Activity_actual, id: W1, name: Brakes, chosen_method: method}
  # steplint-ignore cel/: the maker keeps the dates of its own bulletins
  bulletin: {$type: Activity_actual, id: B7, name: Bulletin, chosen_method: method}
