# The project, its units and its place on the map. docs/ifc.md has the credit.
schemas: [IFC2X3, IFC4*]

rules:
  - id: ifc/grf001-same-georeferencing
    impact: breaks
    variables:
      - name: contexts
        expression: instances('IfcGeometricRepresentationContext').filter(c, c.isExactly('IfcGeometricRepresentationContext'))
      - name: model # the first that is on the map
        expression: variables.contexts.filter(c, size(c.HasCoordinateOperation) > 0).first()
    cases:
      - schemas: IFC4X3_ADD2
        variables:
          - name: conversions
            expression: >-
              variables.contexts.map(c, c.HasCoordinateOperation.map(o, [dyn(o.entityName()), o.TargetCRS, o.?Eastings, o.?Northings,
                o.?OrthogonalHeight, o.?XAxisAbscissa, o.?XAxisOrdinate, o.?Scale, o.?FactorX, o.?FactorY, o.?FactorZ,
                o.?FirstCoordinate, o.?SecondCoordinate, o.?Height]))
        when: variables.model.hasValue()
        at: &differing >-
          cel.bind(wanted, variables.conversions.filter(all, size(all) > 0)[0], variables.contexts.transformList(i, c, variables.conversions[i] != wanted, c))
        messageExpression: &differs >-
          (size(at.HasCoordinateOperation) == 0 ? 'is not on the map, unlike ' : 'is put on the map by ' + label(at.HasCoordinateOperation) + ', differently from ') +
          label(variables.model) + '; give it an operation with the values and the TargetCRS of ' + label(variables.model.value().HasCoordinateOperation)
      - schemas: [IFC4X3_ADD1, IFC4X3_TC1]
        variables:
          - name: conversions
            expression: >-
              variables.contexts.map(c, c.HasCoordinateOperation.map(o, [dyn(o.entityName()), o.TargetCRS, o.?Eastings, o.?Northings,
                o.?OrthogonalHeight, o.?XAxisAbscissa, o.?XAxisOrdinate, o.?Scale, o.?ScaleY, o.?ScaleZ]))
        when: variables.model.hasValue()
        at: *differing
        messageExpression: *differs
    help: All geometric contexts are put on the map in the same way, or none is. Otherwise the plan and the model lie in different places.
    examples:
      common:
        - &model |
          schema: IFC4X3_ADD2
          instances:
            origin: {$type: IfcAxis2Placement3D, Location: {$type: IfcCartesianPoint, Coordinates: [0, 0, 0]}}
            here: {$type: IfcLocalPlacement, RelativePlacement: origin}
            view: {$type: IfcGeometricRepresentationContext, ContextType: Model, CoordinateSpaceDimension: 3, WorldCoordinateSystem: origin}
        - |
          schema: IFC4X3_ADD2
          instances:
            plan: {$type: IfcGeometricRepresentationContext, ContextType: Plan, CoordinateSpaceDimension: 3, WorldCoordinateSystem: origin}
            map: {$type: IfcProjectedCRS, Name: 'EPSG:25832'}
            first: {$type: IfcMapConversion, SourceCRS: view, TargetCRS: map, Eastings: 500, Northings: 700, OrthogonalHeight: 0}
      passing:
        - |
          schema: IFC4X3_ADD2
          instances:
            second: {$type: IfcMapConversion, SourceCRS: plan, TargetCRS: map, Eastings: 500, Northings: 700, OrthogonalHeight: 0}
      failing:
        - |
          schema: IFC4X3_ADD2
          instances:
            second: {$type: IfcMapConversion, SourceCRS: plan, TargetCRS: map, Eastings: 700, Northings: 500, OrthogonalHeight: 0}

  - id: ifc/grf003-reference-system
    impact: degrades
    severity: warning
    help: A model of a building or another facility names a coordinate reference system. Without one it cannot be put on a map.
    cases:
      - schemas: [IFC4, IFC4X1, IFC4X2]
        assert: size(instances('IfcBuilding')) == 0 || size(instances('IfcProjectedCRS')) > 0
        at: instances('IfcBuilding')[0]
        message: &nowhere is not on the map; add an IfcProjectedCRS, and an IfcMapConversion to it from the geometric context
      - schemas: IFC4X3*
        assert: size(instances('IfcFacility')) == 0 || size(instances('IfcCoordinateReferenceSystem')) > 0
        at: instances('IfcFacility')[0]
        message: *nowhere
    examples:
      common:
        - |
          schema: IFC4
          instances:
            project: {$type: IfcProject, GlobalId: '0project00000000000000', Name: Depot}
            building: {$type: IfcBuilding, GlobalId: '0building0000000000000'}
      passing:
        - |
          schema: IFC4
          instances:
            plot: {$type: IfcRelAggregates, GlobalId: '0plot00000000000000000', RelatingObject: project, RelatedObjects: [building]}
            map: {$type: IfcProjectedCRS, Name: 'EPSG:25832'}
      failing:
        - |
          schema: IFC4
          instances:
            plot: {$type: IfcRelAggregates, GlobalId: '0plot00000000000000000', RelatingObject: project, RelatedObjects: [building]}

  - id: ifc/grf008-rigid-operation-measures
    impact: degrades
    schemas: [IFC4X3, IFC4X3_ADD*]
    for: IfcRigidOperation
    variables:
      - name: firstFits
        expression: self.FirstCoordinate.isExactly('IfcLengthMeasure', 'IfcPlaneAngleMeasure')
    assert: variables.firstFits && self.SecondCoordinate.isExactly('IfcLengthMeasure', 'IfcPlaneAngleMeasure')
    messageExpression: >-
      'its ' + (variables.firstFits ? 'Second' : 'First') + 'Coordinate is of the wrong type; write it as an IfcLengthMeasure or an IfcPlaneAngleMeasure'
    help: The offsets of a rigid operation are plain lengths or plain angles.
    examples:
      common:
        - *model
        - |
          schema: IFC4X3_ADD2
          instances:
            map: {$type: IfcProjectedCRS, Name: 'EPSG:25832'}
      passing:
        - |
          schema: IFC4X3_ADD2
          instances:
            shift: {$type: IfcRigidOperation, SourceCRS: view, TargetCRS: map,
              FirstCoordinate: {$type: IfcLengthMeasure, $value: 500}, SecondCoordinate: {$type: IfcLengthMeasure, $value: 700}}
      failing:
        - |
          schema: IFC4X3_ADD2
          instances:
            shift: {$type: IfcRigidOperation, SourceCRS: view, TargetCRS: map,
              FirstCoordinate: {$type: IfcLengthMeasure, $value: 500}, SecondCoordinate: {$type: IfcPositiveLengthMeasure, $value: 700}}

  - id: ifc/ifc106-unused-resources
    impact: formal
    severity: warning
    optional: IfcWellKnownText
    variables:
      - name: roots
        expression: instances('IfcRoot')
    help: >-
      Everything that has no GlobalId is used by something that has one, or describes what is, as a style or a layer does.
      Software reads a model from its objects, and never comes to the rest. Only the top of each unused structure is reported.
    cases:
      - schemas: IFC2X3
        variables:
          - name: unused
            expression: >-
              instances().without(variables.roots).without(variables.roots.reachable('*',
                '<- IfcStyledItem.Item', '<- IfcPresentationLayerAssignment.AssignedItems', '<- IfcGeometricRepresentationSubContext.ParentContext',
                '<- IfcMaterialDefinitionRepresentation.RepresentedMaterial', '<- IfcShapeAspect.PartOfProductDefinitionShape',
                '<- IfcMaterialProperties.Material', '<- IfcProfileProperties.ProfileDefinition',
                '<- IfcApprovalRelationship.RelatedApproval', '<- IfcApprovalRelationship.RelatingApproval',
                '<- IfcConstraintRelationship.RelatedConstraints', '<- IfcPropertyConstraintRelationship.RelatingConstraint',
                '<- IfcDocumentInformationRelationship.RelatedDocuments', '<- IfcDocumentInformationRelationship.RelatingDocument',
                '<- IfcOrganizationRelationship.RelatedOrganizations', '<- IfcOrganizationRelationship.RelatingOrganization',
                '<- IfcPropertyDependencyRelationship.DependingProperty', '<- IfcPropertyDependencyRelationship.DependantProperty'))
          - &tops
            name: tops
            expression: variables.unused.without(variables.unused.follow('*'))
        # What no top leads to is in a circle, or under one.
        at: &unused variables.tops + variables.unused.without(variables.tops).without(variables.tops.reachable('*'))
        message: &remove is used by no object, relationship or property set; refer to it from one, or remove it with what only it uses
      - schemas: IFC4*
        variables:
          - name: used
            expression: >-
              variables.roots.reachable('*',
                '<- IfcStyledItem.Item', '<- IfcPresentationLayerAssignment.AssignedItems', '<- IfcGeometricRepresentationSubContext.ParentContext',
                '<- IfcMaterialDefinitionRepresentation.RepresentedMaterial', '<- IfcShapeAspect.PartOfProductDefinitionShape',
                '<- IfcMaterialProperties.Material', '<- IfcProfileProperties.ProfileDefinition', '<- IfcCoordinateOperation.SourceCRS',
                '<- IfcWellKnownText.CoordinateReferenceSystem', '<- IfcIndexedColourMap.MappedTo', '<- IfcIndexedTextureMap.MappedTo')
          - name: unused # a relationship between resources counts as used with either end, but makes no use of the other
            expression: >-
              instances().without(variables.roots).without(variables.used)
                .without(instances('IfcResourceLevelRelationship').filter(r, r.follow('*').exists(end, end in variables.used)))
          - *tops
        at: *unused
        message: *remove
    examples:
      common:
        - *model
        - |
          schema: IFC4X3_ADD2
          instances:
            wall: {$type: IfcWall, GlobalId: '0wall00000000000000000', ObjectPlacement: here}
      passing:
        - |
          schema: IFC4X3_ADD2
          instances:
            project: {$type: IfcProject, GlobalId: '0project00000000000000', Name: Depot, RepresentationContexts: [view]}
      failing:
        - |
          schema: IFC4X3_ADD2
          instances:
            project: {$type: IfcProject, GlobalId: '0project00000000000000', Name: Depot}

  - id: ifc/pjs001-conversion-based-units
    impact: breaks
    for: IfcConversionBasedUnit
    variables:
      - name: inProject
        expression: instances('IfcProject').follow('IfcProject.UnitsInContext').reachable('IfcUnitAssignment.Units')
      - name: sizes # by name in lower case, in the SI unit without a prefix
        expression: >-
          {'lengthunit': {'inch': 0.0254, 'foot': 0.3048, 'us survey foot': 1200.0 / 3937.0, 'yard': 0.9144, 'mile': 1609.344},
           'areaunit': {'square inch': 6.4516e-4, 'square foot': 0.09290304, 'square yard': 0.83612736, 'acre': 4046.873, 'square mile': 2589988.0},
           'volumeunit': {'cubic inch': 1.638706e-5, 'cubic foot': 0.028316846592, 'cubic yard': 0.7645549, 'litre': 0.001,
             'fluid ounce uk': 2.84130625e-5, 'fluid ounce us': 2.957353e-5, 'pint uk': 5.68e-4, 'pint us': 4.731765e-4,
             'gallon uk': 0.004546, 'gallon us': 0.003785412},
           'planeangleunit': {'degree': 0.017453292519943295},
           'massunit': {'ounce': 28.349523125, 'pound': 453.59237, 'ton uk': 1016046.9088, 'ton us': 907184.74},
           'forceunit': {'lbf': 4.4482216153, 'kip': 4448.2216153},
           'pressureunit': {'psi': 6894.7572932, 'ksi': 6894757.2932},
           'timeunit': {'minute': 60.0, 'hour': 3600.0, 'day': 86400.0},
           'energyunit': {'btu': 1055.056}}
      - name: prefixes
        expression: >-
          {'exa': 1e18, 'peta': 1e15, 'tera': 1e12, 'giga': 1e9, 'mega': 1e6, 'kilo': 1e3, 'hecto': 1e2, 'deca': 1e1,
           'deci': 1e-1, 'centi': 1e-2, 'milli': 1e-3, 'micro': 1e-6, 'nano': 1e-9, 'pico': 1e-12, 'femto': 1e-15, 'atto': 1e-18}
      - name: bases
        expression: "{'lengthunit': 'metre', 'areaunit': 'square_metre', 'volumeunit': 'cubic_metre', 'planeangleunit': 'radian'}"
      - name: base
        expression: self.ConversionFactor.UnitComponent
      - name: baseFits
        expression: variables.base.is('IfcSIUnit') && variables.bases[?self.UnitType].orValue(variables.base.Name) == variables.base.Name
      - name: size
        expression: variables.sizes[?self.UnitType][?self.Name.lowerAscii()]
      - name: factor
        expression: >-
          cel.bind(k, has(variables.base.Prefix) ? variables.prefixes[variables.base.Prefix] : 1.0,
            variables.size.value() / (self.UnitType == 'areaunit' ? k * k : self.UnitType == 'volumeunit' ? k * k * k : k))
    help: >-
      A project's units outside the SI have their usual names and sizes, and are defined by an SI unit.
      Some software goes by the name and some by the factor, so the two agree to one part in a million.
    cases:
      - when: self in variables.inProject && self.UnitType in variables.bases
        assert: variables.size.hasValue()
        messageExpression: >-
          'is called ' + label(self.Name) + '; use an IfcSIUnit, or one of ' + variables.sizes[self.UnitType].map(name, name).sort().join(', ')
      - when: self in variables.inProject
        assert: variables.baseFits
        messageExpression: >-
          'is defined by ' + label(variables.base) + '; use ' +
          (self.UnitType in variables.bases ? 'the IfcSIUnit ' + variables.bases[self.UnitType].upperAscii() : 'an IfcSIUnit')
      - when: self in variables.inProject && variables.size.hasValue() && variables.baseFits
        assert: >-
          cel.bind(given, self.ConversionFactor.ValueComponent,
            type(given) in [int, double] && math.abs(double(given) - variables.factor) <= 1e-6 * variables.factor)
        messageExpression: >-
          'makes one ' + self.Name + ' ' + label(self.ConversionFactor.ValueComponent) + ' times ' + label(variables.base) +
          '; set the value of ' + string(self.ConversionFactor) + ' to ' + label(variables.factor)
    examples:
      common:
        - |
          schema: IFC4
          instances:
            project: {$type: IfcProject, GlobalId: '0project00000000000000', Name: Depot, UnitsInContext: {$type: IfcUnitAssignment, Units: [foot]}}
            foot: {$type: IfcConversionBasedUnit, Name: FOOT, UnitType: lengthunit, ConversionFactor: factor, Dimensions: length}
            length: {$type: IfcDimensionalExponents, LengthExponent: 1, MassExponent: 0, TimeExponent: 0, ElectricCurrentExponent: 0,
              ThermodynamicTemperatureExponent: 0, AmountOfSubstanceExponent: 0, LuminousIntensityExponent: 0}
            mm: {$type: IfcSIUnit, UnitType: lengthunit, Prefix: milli, Name: metre}
      passing:
        - |
          schema: IFC4
          instances:
            factor: {$type: IfcMeasureWithUnit, ValueComponent: {$type: IfcLengthMeasure, $value: 304.8}, UnitComponent: mm}
      failing:
        - |
          schema: IFC4
          instances:
            factor: {$type: IfcMeasureWithUnit, ValueComponent: {$type: IfcLengthMeasure, $value: 0.3048}, UnitComponent: mm}

  - id: ifc/pjs002-project-declarations
    impact: degrades
    schemas: IFC4*
    for: IfcProject
    at: >-
      self.follow('IfcRelDeclares.RelatingContext -> RelatedDefinitions').filter(d, !d.is('IfcTypeObject', 'IfcPropertySetTemplate',
        'IfcProjectLibrary', 'IfcActor', 'IfcControl', 'IfcGroup', 'IfcProcess', 'IfcResource'))
    messageExpression: >-
      'cannot be declared in ' + label(self) + '; take it out of the IfcRelDeclares' + (at.is('IfcProduct') ? ', and put it in the spatial structure' : '')
    help: A project declares only types, templates, libraries, actors, controls, groups, processes and resources. Products belong in the spatial structure.
    examples:
      common:
        - |
          schema: IFC4
          instances:
            project: {$type: IfcProject, GlobalId: '0project00000000000000', Name: Depot}
            declared: {$type: IfcRelDeclares, GlobalId: '0declared0000000000000', RelatingContext: project, RelatedDefinitions: [wall]}
      passing:
        - |
          schema: IFC4
          instances:
            wall: {$type: IfcWallType, GlobalId: '0wall00000000000000000', Name: Edge, PredefinedType: parapet}
      failing:
        - |
          schema: IFC4
          instances:
            wall: {$type: IfcWall, GlobalId: '0wall00000000000000000'}

  - id: ifc/pjs101-one-project
    impact: degrades
    severity: warning
    variables:
      - name: projects
        expression: instances('IfcProject')
    assert: size(variables.projects) == 1
    messageExpression: >-
      size(variables.projects) == 0 ? 'the file has no IfcProject; add one, with its units and geometric contexts'
      : 'the file has the projects ' + label(variables.projects) + '; merge them, or give each a file'
    help: A file has exactly one project. A library may do without, but most software expects one.
    examples:
      passing:
        - |
          schema: IFC4
          instances:
            project: {$type: IfcProject, GlobalId: '0project00000000000000', Name: Depot}
      failing:
        - |
          schema: IFC4
          instances:
            library: {$type: IfcProjectLibrary, GlobalId: '0library00000000000000', Name: Doors}
