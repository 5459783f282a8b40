rules:
  - id: work-order-id
    for: Activity
    assert: self.id.startsWith('WO-')
    message: has an id that is no work order
    help: Planning finds activities by their work order, such as WO-17.
