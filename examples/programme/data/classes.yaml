# Sample data: the classes of ../classes.ttl that this programme uses.
instances:
  library: {$type: External_class_library, id: "urn:example:rdl"}
  wear-inspection: {$type: External_class, id: /NULL, name: Wear_inspection, external_source: library}
  job-opened: {$type: External_class, id: /NULL, name: Date_job_opened, external_source: library}
  job-closed: {$type: External_class, id: /NULL, name: Date_job_closed, external_source: library}
