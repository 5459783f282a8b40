# ISO/TS 10303-1054.
version: 1
arm: Value_with_unit_arm
mim: Value_with_unit_mim
entities:
  Value_with_unit:
    mim: measure_with_unit
    attributes:
      unit: measure_with_unit.unit_component
      value_component:
        - measure_with_unit.value_component (= length_measure) (= plane_angle_measure) (= descriptive_measure)
        - to: any_number_value
          path: measure_with_unit.value_component !{= length_measure} !{= plane_angle_measure} !{= descriptive_measure}

  Duration: time_measure_with_unit

  Uncertainty_with_unit:
    mim: uncertainty_measure_with_unit
    attributes:
      name: uncertainty_measure_with_unit.name
      description: uncertainty_measure_with_unit.description

  Unit:
    mim: (named_unit) (derived_unit)
    attributes:
      name:
        # The published mapping drops the prefix, which would make a metre of a millimetre.
        - path: (si_unit.prefix) (si_unit.name)
          join: ""
        - context_dependent_unit.name
        - conversion_based_unit.name
        - derived_unit <- name_attribute.named_item name_attribute.attribute_value
      si_unit: named_unit => si_unit

  Amount_of_substance_unit: amount_of_substance_unit
  Electric_current_unit: electric_current_unit
  Length_unit: length_unit
  Luminous_intensity_unit: luminous_intensity_unit
  Mass_unit: mass_unit
  Plane_angle_unit: plane_angle_unit
  Ratio_unit: ratio_unit
  Solid_angle_unit: solid_angle_unit
  Thermodynamic_temperature_unit: thermodynamic_temperature_unit
  Time_unit: time_unit
  Context_dependent_unit: context_dependent_unit

  Conversion_based_unit:
    mim: conversion_based_unit
    attributes:
      conversion_factor: conversion_based_unit.conversion_factor

  Derived_unit:
    mim: derived_unit
    attributes:
      elements: derived_unit.elements[i]

  Derived_unit_element:
    mim: derived_unit_element
    attributes:
      base_unit: derived_unit_element.unit
      exponent: derived_unit_element.exponent
