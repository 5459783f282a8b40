# The units without which a receiver cannot tell what a number means.
schemas: [IFC2X3, IFC4*]
functions:
  unitTypes(units): units.filter(u, has(u.UnitType)).map(u, u.UnitType)
  # The kind of unit that a type of value needs, or ''. Most are named alike, as IfcMassMeasure and MASSUNIT are.
  unitFor(type): >-
    !type.endsWith('Measure') ? '' : {
      'IfcPositiveLengthMeasure': 'lengthunit', 'IfcNonNegativeLengthMeasure': 'lengthunit', 'IfcPositivePlaneAngleMeasure': 'planeangleunit',
      'IfcThermalConductivityMeasure': 'thermalconductanceunit', 'IfcSectionalAreaIntegralMeasure': 'sectionareaintegralunit',
      'IfcRatioMeasure': '', 'IfcPositiveRatioMeasure': '', 'IfcNormalisedRatioMeasure': '', 'IfcCountMeasure': '', 'IfcNumericMeasure': '',
      'IfcDescriptiveMeasure': '', 'IfcContextDependentMeasure': '', 'IfcCompoundPlaneAngleMeasure': '', 'IfcPHMeasure': '',
      'IfcMonetaryMeasure': '', 'IfcSoundPowerLevelMeasure': '', 'IfcSoundPressureLevelMeasure': ''
    }[?type].orValue(type.substring(3, size(type) - 7).lowerAscii() + 'unit')
  typeOfValue(x): >-
    (x.is('IfcPropertySingleValue') ? typeNames(x.NominalValue)
    : x.is('IfcPropertyBoundedValue') ? typeNames(x.UpperBoundValue) + typeNames(x.LowerBoundValue)
    : x.is('IfcPropertyListValue') ? typeNames(x.ListValues)
    : x.is('IfcPropertyTableValue') ? (has(x.DefinedUnit) ? [] : typeNames(x.DefinedValues)) + (has(x.DefiningUnit) ? [] : typeNames(x.DefiningValues))
    : x.is('IfcPropertyEnumeratedValue') ? (has(x.EnumerationReference) && has(x.EnumerationReference.Unit) ? [] : typeNames(x.EnumerationValues))
    : typeNames(x.LengthValue) + typeNames(x.AreaValue) + typeNames(x.VolumeValue) + typeNames(x.WeightValue) + typeNames(x.TimeValue)
    ).first().orValue('')

rules:
  - id: ifc/project-units
    impact: breaks
    for: IfcProject
    assert: >-
      has(self.UnitsInContext) && ('lengthunit' in unitTypes(self.UnitsInContext.Units) || size(instances('IfcShapeRepresentation')) == 0)
    messageExpression: >-
      has(self.UnitsInContext) ? 'has shapes, but no unit of length; add one of the type LENGTHUNIT to ' + label(self.UnitsInContext)
      : 'has no units; set its UnitsInContext to an IfcUnitAssignment with at least a unit of length'
    help: A project says what units its numbers are in. Otherwise a receiver guesses, and millimetres may arrive as metres.
    examples:
      common: |
        schema: IFC4
        instances:
          origin: {$type: IfcCartesianPoint, Coordinates: [0, 0, 0]}
          view: {$type: IfcGeometricRepresentationContext, ContextType: Model, CoordinateSpaceDimension: 3,
            WorldCoordinateSystem: {$type: IfcAxis2Placement3D, Location: origin}}
          dot: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Reference, RepresentationType: Point, Items: [origin]}
          map: {$type: IfcRepresentationMap, MappingOrigin: {$type: IfcAxis2Placement3D, Location: origin}, MappedRepresentation: dot}
      passing: &metres |
        schema: IFC4
        instances:
          project: {$type: IfcProject, GlobalId: '0project00000000000000', Name: Depot,
            UnitsInContext: {$type: IfcUnitAssignment, Units: [{$type: IfcSIUnit, UnitType: lengthunit, Name: metre}]}}
      failing:
        - "{schema: IFC4, instances: {project: {$type: IfcProject, GlobalId: '0project00000000000000', Name: Depot}}}"
        - |
          schema: IFC4
          instances:
            project: {$type: IfcProject, GlobalId: '0project00000000000000', Name: Depot,
              UnitsInContext: {$type: IfcUnitAssignment, Units: [{$type: IfcSIUnit, UnitType: timeunit, Name: second}]}}

  - id: ifc/measure-unit
    impact: degrades
    variables:
      - name: assignments
        expression: instances('IfcProject').follow('IfcProject.UnitsInContext')
      - name: known # with what project-units reports
        expression: >-
          [''] + unitTypes(variables.assignments.follow('IfcUnitAssignment.Units')) + (size(instances('IfcShapeRepresentation')) > 0 ? ['lengthunit'] : [])
      - name: byType
        expression: >-
          (instances('IfcSimpleProperty') + instances('IfcPhysicalSimpleQuantity')).filter(x, !has(x.Unit)).groupBy(x, typeOfValue(x))
      - name: lacking # one mistake leaves all values of a kind without their unit
        expression: variables.byType.filter(type, !(unitFor(type) in variables.known)).groupBy(type, unitFor(type))
    when: size(variables.assignments) > 0
    at: variables.lacking.map(unit, variables.byType[variables.lacking[unit][0]][0])
    messageExpression: >-
      cel.bind(unit, unitFor(typeOfValue(at)), cel.bind(others, variables.lacking[unit].sum(type, size(variables.byType[type])) - 1,
        label(at.Name) + ' is an ' + typeOfValue(at) + ' with no unit, and the project has no ' + unit.upperAscii() +
        (others > 0 ? ', which ' + label(others) + ' more need too' : '') + '; add one to ' + label(variables.assignments) + ', or give it its own'))
    help: >-
      A measured property or quantity has a unit: its own, or the project's of that kind. Otherwise a receiver cannot tell grams from
      kilograms. Each missing unit is reported once.
    examples:
      common: *metres
      passing:
        - "{schema: IFC4, instances: {p: {$type: IfcPropertySingleValue, Name: Reach, NominalValue: {$type: IfcPositiveLengthMeasure, $value: 2}}}}"
        - "{schema: IFC4, instances: {p: {$type: IfcPropertySingleValue, Name: Share, NominalValue: {$type: IfcRatioMeasure, $value: 2}}}}"
        - "{schema: IFC4, instances: {q: {$type: IfcQuantityWeight, Name: Load, WeightValue: 2, Unit: {$type: IfcSIUnit, UnitType: massunit, Name: gram}}}}"
      failing:
        - "{schema: IFC4, instances: {p: {$type: IfcPropertySingleValue, Name: Load, NominalValue: {$type: IfcMassMeasure, $value: 2}}}}"
        - "{schema: IFC4, instances: {p: {$type: IfcPropertyListValue, Name: Loads, ListValues: [{$type: IfcMassMeasure, $value: 2}]}}}"
        - "{schema: IFC4, instances: {q: {$type: IfcQuantityWeight, Name: Load, WeightValue: 2}}}"
