# ISO/TS 10303-1244. What it adds to the items of other assignments needs no clause: those take any item.
version: 1
arm: Qualifications_arm
mim: Qualifications_mim
entities:
  Qualification_type:
    mim: qualification_type
    attributes:
      name: qualification_type.name
      description: qualification_type.description

  Qualification_type_relationship:
    mim: qualification_type_relationship
    attributes:
      name: qualification_type_relationship.name
      description: qualification_type_relationship.description
      relating: qualification_type_relationship.relating_qualification_type
      related: qualification_type_relationship.related_qualification_type

  Qualification_assignment:
    mim: applied_qualification_type_assignment
    attributes:
      assigned_qualification_type: qualification_type_assignment.assigned_qualification_type
      received_by: applied_qualification_type_assignment.items[i] -> person_organization_item
---
# ISO/TS 10303-1044.
version: 1
arm: Certification_arm
mim: Qualifications_mim
entities:
  Certification:
    mim: certification
    attributes:
      name: certification.name
      description: certification.purpose
      kind: certification.kind -> certification_type.description

  Certification_assignment:
    mim: applied_certification_assignment
    attributes:
      assigned_certification: certification_assignment.assigned_certification
      items: applied_certification_assignment.items[i]
      role: |
        certification_assignment <- role_association.item_with_role
        role_association.role -> object_role.name
