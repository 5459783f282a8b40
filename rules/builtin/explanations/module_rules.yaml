# The rules of the built-in modules, and their copies in published schemas.
# README.md describes the keys. Each entry has a failing example in rules/testdata/explained.tsv.
explanations:
  - name: hour_in_day.wr1
    in: hour_in_day
    hashes: [3e88278dbf6bc71d, 2e58062ec8bbd99d]
    impact: breaks
    demands: An hour of the day must be from 0 to 23.
    remedy: Write midnight as hour 0 of the next day, not as 24.

  - name: minute_in_hour.wr1
    in: minute_in_hour
    hashes: [c64f7b328c98e2cb, 0f52603be870449d]
    impact: breaks
    demands: The minutes of a time must be from 0 to 59.
    remedy: Carry whole hours over into the hour.

  - name: second_in_minute.wr1
    in: second_in_minute
    hashes: [e0f9a0ab4cbdc403, 61f3ace63f8bf9f5, b167712636984fbf, 91edf3e5d33c3a85, ef3fb1758156b6ed, ce52bb538988ee40,
      5021d7cec6cd7104]
    impact: breaks
    demands: The seconds of a time must be from 0 to 60. Some schemas do not allow 60 itself, which is for a leap second.
    remedy: Carry whole minutes over, and check that the value is not in milliseconds.

  - name: month_in_year_number.wr1
    in: month_in_year_number
    hashes: [5a06f4fd9e1cc6b4, 46c1e4cdccfd5860]
    impact: breaks
    demands: A month must be from 1 to 12.
    remedy: Check that day and month are not swapped, and that January is not counted as 0.

  - name: day_in_month_number.wr1
    in: day_in_month_number
    hashes: [208001cdb96eded4, 3a6ebb4043870608]
    impact: breaks
    demands: A day of the month must be from 1 to 31.
    remedy: Check the order of year, month and day, and that 0 does not stand for an unknown date.

  - name: calendar_date.wr1
    in: calendar_date
    hashes: fa1fcec8691fb6ea
    functions: [73b1ce1092cb8556, 92e5e5f849cecc77, e212bc5e4c559b70, 67e87d2762791e56]
    impact: breaks
    demands: A date must exist in the calendar, unlike 31 April, or 29 February outside a leap year.
    remedy: Correct the date. In this entity the order is year, day, month, which is easily mixed up.

  - name: local_time.wr1
    in: local_time
    hashes: d2b8f69ef8393fb6
    functions: [def977cc2b1a19cd, 99f997bfc1d8dab6]
    demands: A time that gives seconds must also give minutes.
    remedy: Add the minutes, even if they are 0, or leave out the seconds.

  - name: time_offset.wr1
    in: [time_offset, coordinated_universal_time_offset]
    hashes: [54b3fd474dee10e4, 7363ccf758f2d43e]
    impact: breaks
    demands: A time zone must differ from UTC by 0 to 23 hours, written without a sign.
    remedy: For a zone west of Greenwich, give a positive number and the sense 'behind'.

  - name: time_offset.wr2
    in: [time_offset, coordinated_universal_time_offset]
    hashes: [8a5915fe3ce2c84a, a467181851491879]
    impact: breaks
    demands: The minutes of a time zone's difference from UTC must be from 0 to 59.
    remedy: Split the difference into hours and minutes, so that 330 minutes become 5 and 30.

  - name: time_offset.wr3
    in: [time_offset, coordinated_universal_time_offset]
    hashes: e2ec5d9573cf950c
    impact: breaks
    demands: A time zone with the sense 'exact' is UTC itself, so its hours and minutes must be 0.
    remedy: Set the sense to 'ahead' or 'behind', or set the difference to 0.

  - name: activity_happening.wr1
    in: activity_happening
    hashes: [f208042e9047ab10, cc72b5d7878632b2]
    impact: breaks
    demands: This record links work that was done to the plan for it, so its predicted side must not be work that was done.
    remedy: Point that side at the planned activity. The two sides may be swapped.

  - name: measure_item.wr1
    in: measure_item
    hashes: [b1c89ea62a2b9948, 35880409a0845725]
    impact: breaks
    demands: A measured value must be listed in a representation, which is what ties it to a property.
    remedy: Add it to the items of the property's representation, or delete it if it is a leftover.

  - name: numerical_item_with_global_unit.wr1
    in: numerical_item_with_global_unit
    hashes: [fcc1d5c6073101a2, cd85d33277b83251]
    impact: breaks
    demands: A number with no unit of its own must be in a property value representation whose context lists units.
    remedy: Add the units to that context, or use a Numerical_item_with_unit instead.

  - name: address.wr1
    in: address
    hashes: [c465ae149a4d01d6, c6cbb7c888fbb66c]
    demands: >-
      An address must give at least one postal detail or way to make contact, such as a town, telephone number or e-mail
      address. A name or web address alone is not enough.
    remedy: Fill in one of them, or leave the address out.

  - name: duration.wr1
    in: duration
    hashes: f0231183e41ee4be
    impact: breaks
    demands: A duration must be given in a unit of time.
    remedy: Refer to a Time_unit, such as the hour. For an interval in cycles or distance, use a plain Value_with_unit.

  - name: context_dependent_unit.wr1@arm
    in: [context_dependent_unit, conversion_based_unit]
    hashes: 173ee0b60b8d8183
    demands: A unit that is not a standard SI unit must have a name.
    remedy: Give it the name that people use, such as 'inch' or 'landings'.

  - name: action.wr1
    in: [action, group, property_definition, representation]
    hashes: [ce656bfc6df5685a, 8c2a77ff57d59571]
    demands: This item may be given at most one identifier by an id_attribute.
    remedy: Keep one id_attribute and delete the others. Record further identifiers as identification assignments.
    culprits: self.usedIn('id_attribute.identified_item')
    note: gives it an identifier

  - name: date_role.wr1
    in: [date_role, date_time_role, organization_role, person_and_organization_role, person_and_organization,
      property_definition_representation, representation]
    hashes: [62d1443f86360fdd, 45b84c331218743b]
    demands: This item may be given at most one description by a description_attribute.
    remedy: Merge the texts into one description_attribute and delete the others.
    culprits: self.usedIn('description_attribute.described_item')
    note: gives it a description

  - name: derived_unit.wr2
    in: [derived_unit, person_and_organization, property_definition_representation]
    hashes: [ecc134da0e16c262, b4693be8cb141094]
    demands: This item may be given at most one name by a name_attribute.
    remedy: Keep one name_attribute and delete the others.
    culprits: self.usedIn('name_attribute.named_item')
    note: gives it a name

  - name: action_assignment.wr1
    in: [action_assignment, certification_assignment]
    hashes: [c699f395de73efea, f5ad7f6e14453db3]
    demands: An assignment may have at most one role.
    remedy: Keep one role_association. If both roles are meant, make a separate assignment for each.
    culprits: self.usedIn('role_association.item_with_role')
    note: gives it a role

  - name: derived_unit.wr1
    in: [derived_unit, IfcDerivedUnit]
    hashes: [506456051925f4a4, b75ae60e08eec9c4, fe4850add5ded0fa]
    demands: A derived unit must combine several units, or raise one to a power other than 1, as square metres do.
    remedy: Use the plain unit directly, or correct the exponent. In an exported file, ask the software's vendor to do so.

  - name: measure_with_unit.wr1
    in: measure_with_unit
    hashes: c7310bd02ea2c8ae
    functions: [daf845bafbee5deb, 28d29eb728b3134a, 6e1caed649decc4b, 22c290a2404374a3, f8d4dd8ab2c0c457, 096e8d4d340de935,
      c69a9f63130beeb4, a435eaae5f411e1f]
    demands: >-
      The kind of a value must fit its unit: a length needs a unit of length, an area a length squared, and so on.
    remedy: >-
      Correct the kind of the value, or the unit and its exponents. Exporters often get this wrong for density, area and volume,
      so check such figures and tell the vendor.

  - name: length_unit.wr1
    in: [length_unit, mass_unit, time_unit, electric_current_unit, thermodynamic_temperature_unit, amount_of_substance_unit,
      luminous_intensity_unit, plane_angle_unit, solid_angle_unit, area_unit, volume_unit, ratio_unit]
    hashes: [8b6b0ac0497a043e, 1b95623ef0904a8f, fbd2dbabc71a80b5, 480cad4c20b9d6f0, f92ea8b2cb9880d7, e4e4c3f19d30b303,
      68866477c4ba5d88, eec93311063ad57f, 745575b3e297b0de, 52d7da5b45ba34c8, 685e9aa4f334628c, d078427a0ab457fd,
      1d0f87eedfed0145, 63972f11b5b97c36, d463ad954bfb38bc, 3bcc032c2a17d690, d26130fdab43ebe5, 129e330c023703c2,
      357b0f307d477434, 878d75d41bd38d37, 8c1b27909bb54809, f8a0c23910731885, a648d4258a4f859f, 8d9349b089f061e9,
      c2327a358abe05db, 31187781151c1f3f, b3539abac3535518, fe162f77247cbc5a, 691d93bc62f40796, 03544667e5e6a6f9,
      afc302357a357f94, e2ae053c76bbf19c, 4cd74ae060aa4d8c, cd521854595c8a63, c5a964f51b7d330a, 0a67b917f6378b9f,
      e1b39b2ea8e68910, 91ad491b56069e12, e0133b2a9b436cd7, 5be7226ab841c3ee, 8b0ede12b8ccc398, 1a42badb7fca90f0,
      ea72222e542e9c53, 5a30050247a31f5c, 39fc3085c509fe79]
    functions: [6918ec3ef7c21967, 8bb1a34563752c74, d1daad4663efaf6a]
    demands: >-
      A unit's dimensions must fit its kind: a unit of length has the exponent 1 for length and 0 for all else, an area 2, a
      volume 3, and an angle or ratio has only zeros.
    remedy: Correct the exponents, or the name of the SI unit, or declare the unit as the kind that it really is.

  - name: length_measure_with_unit.wr1
    in: [length_measure_with_unit, mass_measure_with_unit, time_measure_with_unit, electric_current_measure_with_unit,
      thermodynamic_temperature_measure_with_unit, amount_of_substance_measure_with_unit, luminous_intensity_measure_with_unit,
      plane_angle_measure_with_unit, solid_angle_measure_with_unit, area_measure_with_unit, volume_measure_with_unit,
      ratio_measure_with_unit, celsius_temperature_measure_with_unit]
    hashes: [05c0113a5ce34637, eedf37e4a6f14ddd, e6173e7e224793cd, 19b030269446f1cb, d811628611be3b07, 04cd795c0efb3be7,
      61f57297a2745a46, af30dc1a3d0ebd4d, 6f916ce6b567710a, 995a5613a3854185, 0baa34b1f75ebe94, f6604c1a37a57e2a,
      3b09def8fc424e96, f2b58470c0ce31a2, 5f84ae81b2448c56, f78a02d3977dfc8e, c04c276c33e3eb68, b36e2d3a36ce2aae,
      8b86312397d9a1a6, 58562301bd9ed9ac, cc3d1c1b44eb4f48, 934e54448f458d65, 51ad4c07944fc64f, 467eb561d1e179af]
    demands: >-
      A quantity of a stated kind must have a unit that is declared as that kind: a length needs a length unit, a mass a mass
      unit, and so on.
    remedy: >-
      Refer to the right unit, or add the missing kind to the unit's record. In an exported file, check the value and tell the
      vendor.

  - name: positive_plane_angle_measure.wr1
    in: positive_plane_angle_measure
    hashes: [e716b0ae1dc2e03d, 3ad0f6b0a08302b2, 172cc05ecf525ce8]
    demands: This angle must be greater than zero.
    remedy: Give its size without a sign, or use a plain plane_angle_measure where zero and negative angles make sense.

  - name: positive_ratio_measure.wr1
    in: [positive_ratio_measure, IfcPositiveRatioMeasure]
    hashes: [e716b0ae1dc2e03d, 3ad0f6b0a08302b2, 2734c76339a44d29]
    demands: This ratio, such as a scale or a factor, must be greater than zero.
    remedy: A 0 often stands for a value that was never filled in. Enter it in the model, or leave the property out.

  - name: uncertainty_measure_with_unit.wr1
    in: uncertainty_measure_with_unit
    hashes: 3915012a15c0028b
    functions: [87dc0b13355a6066, de3ed95771e724d3, f46cd5e742a81756, 7f9c001a34915e81]
    demands: A stated accuracy must be greater than zero.
    remedy: Set a small positive accuracy, such as 0.001 mm, in the model or the export settings.

  - name: person_and_organization_address.wr1
    in: person_and_organization_address
    hashes: [d82359e56e49d8e1, 14ae15e83827888f]
    demands: A person's address at an organization needs exactly one record that the person belongs to that organization.
    remedy: Add the missing person_and_organization, or delete its duplicates.

  - name: person.wr1
    in: [person, IfcPerson]
    hashes: [694426d0ebad81b0, 507f5b3022903021]
    demands: A person must have a family name or a given name.
    remedy: Fill in one of them. Exporters usually take it from the author or user name in their settings.

  - name: action_resource_requirement_relationship.wr1
    in: action_resource_requirement_relationship
    hashes: 5911f6d0463d1a07
    impact: breaks
    demands: A need for a resource cannot be related to itself.
    remedy: Point one side at the other requirement that was meant, or delete the relationship.

  - name: general_property_association.wr1
    in: general_property_association
    hashes: [2d470e9d7ac7943f, 2e3c6b00090c9f3c]
    demands: A property of an item may be tied to only one general kind of property.
    remedy: Keep the association that is right and delete the others.

  - name: general_property_association.wr2
    in: general_property_association
    hashes: [e4a74821550eea37, ef3ff370cb64ea5a]
    demands: A property must have exactly the same name as the general kind of property that it is tied to.
    remedy: Make the names agree, including capitals and spaces.

  - name: representation_item.wr1
    in: representation_item
    hashes: 901cc25a07c7448e
    functions: [f566a602434ed2af, a6f0dff4c8140d63]
    demands: >-
      Each piece of geometry, style or value must be part of a representation, directly or through other items. Otherwise it has
      no units and no place, and readers ignore it.
    remedy: >-
      A point, direction or value is usually a harmless leftover of the export. A face, edge or solid may be missing from
      the model, so keep it, and ask for a new export.

  - name: value_representation_item.wr1
    in: value_representation_item
    hashes: [111bdc403e323f27, 5164d5122244b11d]
    functions: [f566a602434ed2af, a6f0dff4c8140d63]
    demands: A value with no unit of its own may only be in representations whose context states the units.
    remedy: Add units to that context, or use a measure_representation_item, which carries its own.
