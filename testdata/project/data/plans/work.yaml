instances:
  inspection:
    $type: Activity
    id: WO-1
    name: Inspect brakes
    chosen_method: levels
  overhaul:
    $type: Activity
    id: "4711"
    name: Overhaul brakes
    chosen_method: measure
  # steplint-ignore cel/work-order-id: the maker numbers its own bulletins
  bulletin:
    $type: Activity
    id: SB-32-007
    name: Replace the wear pins
    chosen_method: measure
  employment:
    $type: Person_in_organization
    concerned_person: mechanic
    containing_organization: airline
    role: mechanic
