tables:
  suppliers: suppliers.csv
rules:
  - id: approved
    for: Organization
    assert: has(self.id) && tables.suppliers.exists(row, row.code == self.id)
    message: is not an approved supplier
    examples:
      passing: "instances: {shop: {$type: Organization, id: K1234, name: Nordlys}}"
      failing: "instances: {shop: {$type: Organization, id: K9, name: Sorvind}}"
  - id: not-expired
    for: Date_or_date_time_assignment
    when: self.role == 'expiry date'
    assert: timestamp(self.assigned_date) > now
    message: has expired
    severity: warning
