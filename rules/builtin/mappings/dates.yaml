# ISO/TS 10303-1010 and -1014.
version: 1
arm: Date_time_assignment_arm
mim: Experience_mim
entities:
  Calendar_date:
    mim: calendar_date
    attributes:
      year_component: date.year_component
      month_component: calendar_date.month_component
      day_component: calendar_date.day_component

  Local_time:
    mim: local_time
    attributes:
      hour_component: local_time.hour_component
      minute_component: local_time.minute_component
      second_component: local_time.second_component
      zone: local_time.zone

  Time_offset:
    mim: coordinated_universal_time_offset
    attributes:
      hour_offset: coordinated_universal_time_offset.hour_offset
      minute_offset: coordinated_universal_time_offset.minute_offset
      sense: coordinated_universal_time_offset.sense

  Date_time:
    mim: date_and_time
    attributes:
      date_component: date_and_time.date_component
      time_component: date_and_time.time_component

  Date_or_date_time_assignment:
    mim: (applied_date_assignment) (applied_date_and_time_assignment)
    attributes:
      assigned_date:
        - date_assignment.assigned_date
        - date_and_time_assignment.assigned_date_and_time
      role:
        - date_assignment.role -> date_role.name
        - date_and_time_assignment.role -> date_time_role.name
      items:
        - applied_date_assignment.items[i]
        - applied_date_and_time_assignment.items[i]
