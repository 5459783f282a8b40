# ISO/TS 10303-1011 and -1013.
# These depart from the published mappings:
# - The Address_assignment of a person_and_organization_address locates the job that has both its person and its
#   organization.
version: 1
arm: Person_organization_assignment_arm
mim: Steplint_plcs_mim
entities:
  Person:
    mim: person
    attributes:
      last_name: person.last_name
      first_name: person.first_name
      middle_names: person.middle_names
      prefix_titles: person.prefix_titles
      suffix_titles: person.suffix_titles

  Organization:
    mim: organization
    attributes:
      id: organization.id
      name: organization.name

  Organization_relationship:
    mim: organization_relationship
    attributes:
      relation_type: organization_relationship.name
      description: organization_relationship.description
      relating_organization: organization_relationship.relating_organization
      related_organization: organization_relationship.related_organization

  Person_in_organization:
    mim: person_and_organization
    attributes:
      concerned_person: person_and_organization.the_person
      containing_organization: person_and_organization.the_organization
      role: person_and_organization <- name_attribute.named_item name_attribute.attribute_value

  Address:
    mim: address
    attributes:
      name: address <- name_attribute.named_item name_attribute.attribute_value
      url: address <- id_attribute.identified_item id_attribute.attribute_value
      street_number: address.street_number
      street: address.street
      postal_box: address.postal_box
      town: address.town
      region: address.region
      postal_code: address.postal_code
      country: address.country
      internal_location: address.internal_location
      facsimile_number: address.facsimile_number
      telephone_number: address.telephone_number
      electronic_mail_address: address.electronic_mail_address
      telex_number: address.telex_number

  # The same MIM instance is also the Address.
  Address_assignment:
    mim: organizational_address
    attributes:
      address_type: organizational_address.description
      assigned_address: organizational_address <= address
      located_person_organizations:
        - |
          !{organizational_address => person_and_organization_address}
          organizational_address.organizations[i]
        - |
          organizational_address => person_and_organization_address
          [personal_address.people[i] -> person <- person_and_organization.the_person]
          [organizational_address.organizations[i] -> organization <- person_and_organization.the_organization]

  Organization_or_person_in_organization_assignment:
    mim: (applied_organization_assignment) (applied_person_and_organization_assignment)
    attributes:
      assigned_entity:
        - organization_assignment.assigned_organization
        - person_and_organization_assignment.assigned_person_and_organization
      role:
        - organization_assignment.role -> organization_role.name
        - person_and_organization_assignment.role -> person_and_organization_role.name
      items:
        - applied_organization_assignment.items[i]
        - applied_person_and_organization_assignment.items[i]
