instances:
  licence: {$type: Qualification_type, name: B1 licence}
  held: {$type: Qualification_assignment, assigned_qualification_type: licence, received_by: ana}
  lost: {$type: Qualification_assignment, assigned_qualification_type: licence, received_by: nobody}
  day: {$type: Calendar_date, year_component: 2020, month_component: 6, day_component: 30}
  expiry: {$type: Date_or_date_time_assignment, assigned_date: day, role: expiry date, items: [held]}
