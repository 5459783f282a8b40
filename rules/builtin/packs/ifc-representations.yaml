# What representations and their contexts are called. docs/ifc.md has the credit.
schemas: [IFC2X3, IFC4*]
variables:
  - name: shapes
    expression: self.follow('IfcProduct.Representation', 'IfcProductRepresentation.Representations')
  - name: ofProduct
    expression: self.usedIn('IfcProductRepresentation.Representations').exists(p, !p.is('IfcMaterialDefinitionRepresentation'))
  - name: identifier
    expression: self.?RepresentationIdentifier.orValue('')
  - name: type
    expression: self.?RepresentationType.orValue('')
  - name: identifiers4
    expression: "['Annotation', 'Axis', 'Body', 'Box', 'Clearance', 'CoG', 'FootPrint', 'Lighting', 'Profile', 'Reference', 'Surface']"
  - name: identifiers4x3
    expression: variables.identifiers4 + ['Body-Fallback']
  - name: types2x3
    expression: >-
      ['AdvancedSweptSolid', 'Annotation2D', 'BoundingBox', 'Brep', 'Clipping', 'CSG', 'Curve2D', 'GeometricCurveSet', 'GeometricSet',
       'MappedRepresentation', 'SectionedSpine', 'SolidModel', 'SurfaceModel', 'SweptSolid']
  - name: types4
    expression: >-
      variables.types2x3 + ['AdvancedBrep', 'AdvancedSurface', 'Curve', 'Curve3D', 'FillArea', 'LightSource', 'Point', 'PointCloud',
        'Surface', 'Surface2D', 'Surface3D', 'Tessellation', 'Text']

rules:
  - id: ifc/bbx001-bounding-box
    impact: degrades
    for: IfcRepresentation
    assert: (variables.identifier == 'Box') == (variables.type == 'BoundingBox') || !variables.ofProduct
    messageExpression: >-
      variables.identifier == 'Box' ? 'is a "Box" of the RepresentationType ' + label(self.?RepresentationType) + '; use "BoundingBox"'
      : 'is a "BoundingBox" with the RepresentationIdentifier ' + label(self.?RepresentationIdentifier) + '; use "Box"'
    help: The identifier Box and the type BoundingBox go together. Software looks for either to find a product's rough extent.
    examples:
      common:
        - &model |
          schema: IFC4
          instances:
            origin: {$type: IfcAxis2Placement3D, Location: {$type: IfcCartesianPoint, Coordinates: [0, 0, 0]}}
            here: {$type: IfcLocalPlacement, RelativePlacement: origin}
            view: {$type: IfcGeometricRepresentationContext, ContextType: Model, CoordinateSpaceDimension: 3, WorldCoordinateSystem: origin}
        - &solids |
          schema: IFC4
          instances:
            corner: {$type: IfcCartesianPoint, Coordinates: [0, 0, 0]}
            box: {$type: IfcBoundingBox, Corner: corner, XDim: 1, YDim: 1, ZDim: 1}
            prism: {$type: IfcExtrudedAreaSolid, Depth: 3, ExtrudedDirection: {$type: IfcDirection, DirectionRatios: [0, 0, 1]},
              SweptArea: {$type: IfcCircleProfileDef, ProfileType: area, Radius: 1}}
        - |
          schema: IFC4
          instances:
            wall: {$type: IfcWall, GlobalId: '0wall00000000000000000', ObjectPlacement: here,
              Representation: {$type: IfcProductDefinitionShape, Representations: [shape]}}
      passing:
        - |
          schema: IFC4
          instances:
            shape: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Box,
              RepresentationType: BoundingBox, Items: [box]}
      failing:
        - |
          schema: IFC4
          instances:
            shape: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Body,
              RepresentationType: BoundingBox, Items: [box]}

  - id: ifc/gem002-space-shape
    impact: degrades
    for: IfcSpace
    variables:
      - name: bodies
        expression: variables.shapes.filter(r, r.?RepresentationIdentifier.orValue('') == 'Body')
      - name: types
        expression: variables.bodies.follow('IfcRepresentation.RepresentationType')
    help: A space has a Body that is swept, clipped, a B-rep or a mesh. A B-rep also has a FootPrint, from which areas can be taken.
    cases:
      - assert: variables.types.exists(t, t in ['SweptSolid', 'Clipping', 'Brep', 'Tessellation'])
        messageExpression: >-
          (size(variables.bodies) == 0 ? 'has no "Body" representation' : 'has a Body of the type ' + label(variables.types)) +
          '; give it a SweptSolid, Clipping, Brep or Tessellation'
      - when: "'Brep' in variables.types"
        assert: "'FootPrint' in variables.shapes.follow('IfcRepresentation.RepresentationIdentifier')"
        message: has a Brep for its Body, but no "FootPrint" representation; add one with its outline in plan
    examples:
      common:
        - *model
        - *solids
        - |
          schema: IFC4
          instances:
            room: {$type: IfcSpace, GlobalId: '0room00000000000000000', ObjectPlacement: here,
              Representation: {$type: IfcProductDefinitionShape, Representations: [shape]}}
            project: {$type: IfcProject, GlobalId: '0project00000000000000', Name: Depot}
            rooms: {$type: IfcRelAggregates, GlobalId: '0rooms0000000000000000', RelatingObject: project, RelatedObjects: [room]}
      passing:
        - |
          schema: IFC4
          instances:
            shape: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Body,
              RepresentationType: SweptSolid, Items: [prism]}
      failing:
        - |
          schema: IFC4
          instances:
            shape: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Box,
              RepresentationType: BoundingBox, Items: [box]}

  - id: ifc/gem003-repeated-identifier
    impact: degrades
    for: IfcProductRepresentation
    variables:
      - name: repeated
        expression: self.follow('IfcProductRepresentation.Representations', 'IfcRepresentation.RepresentationIdentifier').duplicates()
    when: size(self.Representations) > 1 && !self.is('IfcMaterialDefinitionRepresentation')
    assert: size(variables.repeated) == 0
    messageExpression: "'has more than one representation called ' + label(variables.repeated) + '; put their items in one'"
    help: No two representations of a product have the same identifier. Software that asks for the Body would show only one.
    examples:
      common:
        - *model
        - *solids
        - |
          schema: IFC4
          instances:
            wall: {$type: IfcWall, GlobalId: '0wall00000000000000000', ObjectPlacement: here,
              Representation: {$type: IfcProductDefinitionShape, Representations: [body, other]}}
            body: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Body,
              RepresentationType: SweptSolid, Items: [prism]}
      passing:
        - |
          schema: IFC4
          instances:
            other: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Box,
              RepresentationType: BoundingBox, Items: [box]}
      failing:
        - |
          schema: IFC4
          instances:
            other: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Body,
              RepresentationType: SweptSolid, Items: [prism]}

  - id: ifc/gem004-representation-names
    impact: degrades
    help: A product's representations use the identifiers and types that the schema's documentation lists. Capitals matter.
    cases:
      - schemas: &ifc4 [IFC4, IFC4X1, IFC4X2]
        for: IfcRepresentation
        variables: [{name: allowed, expression: variables.identifiers4}]
        assert: &identifier "!has(self.RepresentationIdentifier) || variables.identifier in variables.allowed || !variables.ofProduct"
        messageExpression: &identifiers >-
          'has the RepresentationIdentifier ' + label(variables.identifier) + '; use one of ' + variables.allowed.join(', ')
      - schemas: IFC4X3*
        for: IfcRepresentation
        variables: [{name: allowed, expression: variables.identifiers4x3}]
        assert: *identifier
        messageExpression: *identifiers
      - schemas: IFC2X3
        for: IfcShapeRepresentation
        variables: [{name: allowed, expression: variables.types2x3}]
        assert: &type "!has(self.RepresentationType) || variables.type in variables.allowed || !variables.ofProduct"
        messageExpression: &types >-
          'has the RepresentationType ' + label(variables.type) + '; use one of ' + variables.allowed.sort().join(', ')
      - schemas: *ifc4
        for: IfcShapeRepresentation
        variables: [{name: allowed, expression: variables.types4}]
        assert: *type
        messageExpression: *types
      - schemas: IFC4X3*
        for: IfcShapeRepresentation
        variables: [{name: allowed, expression: "variables.types4 + ['SectionedSurface', 'Segment']"}]
        assert: *type
        messageExpression: *types
      - for: IfcTopologyRepresentation
        variables: [{name: allowed, expression: "['Edge', 'Face', 'Path', 'Shell', 'Undefined', 'Vertex']"}]
        assert: *type
        messageExpression: *types
    examples:
      common:
        - *model
        - *solids
        - |
          schema: IFC4
          instances:
            wall: {$type: IfcWall, GlobalId: '0wall00000000000000000', ObjectPlacement: here,
              Representation: {$type: IfcProductDefinitionShape, Representations: [shape]}}
      passing:
        - |
          schema: IFC4
          instances:
            shape: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Body,
              RepresentationType: SweptSolid, Items: [prism]}
      failing:
        - |
          schema: IFC4
          instances:
            shape: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: body,
              RepresentationType: SweptSolid, Items: [prism]}
        - |
          schema: IFC4
          instances:
            shape: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Body,
              RepresentationType: Extrusion, Items: [prism]}

  - id: ifc/gem051-geometric-context
    impact: degrades
    severity: warning
    variables:
      - name: contexts
        expression: self.?RepresentationContexts.orValue([])
    optional: IfcProjectLibrary
    for: [IfcProject, IfcProjectLibrary]
    help: A project or library has geometric contexts, each of the type Model, Plan or NotDefined. They give its shapes their axes and precision.
    cases:
      - assert: size(variables.contexts) > 0
        message: has no RepresentationContexts; list an IfcGeometricRepresentationContext there
      - at: variables.contexts.filter(c, !c.is('IfcGeometricRepresentationContext'))
        messageExpression: "'is a context of ' + label(self) + ', but not a geometric one; use an IfcGeometricRepresentationContext'"
      - at: variables.contexts.follow('IfcGeometricRepresentationContext').filter(c, !(c.?ContextType.orValue('') in ['Model', 'Plan', 'NotDefined']))
        messageExpression: >-
          'its ContextType is ' + label(at.?ContextType) + '; use "Model", "Plan" or "NotDefined"'
    examples:
      common:
        - *model
      passing:
        - |
          schema: IFC4
          instances:
            project: {$type: IfcProject, GlobalId: '0project00000000000000', Name: Depot, RepresentationContexts: [view]}
      failing:
        - |
          schema: IFC4
          instances:
            project: {$type: IfcProject, GlobalId: '0project00000000000000', Name: Depot}

  - id: ifc/gem052-subcontexts
    impact: degrades
    severity: warning
    schemas: IFC4*
    help: Each geometric context has subcontexts, which are named like the representations that they hold. Viewers switch shapes on and off by them.
    cases:
      - for: IfcGeometricRepresentationContext
        when: self.isExactly('IfcGeometricRepresentationContext')
        assert: size(self.HasSubContexts) > 0
        message: has no subcontext; add an IfcGeometricRepresentationSubContext for each kind of representation, such as "Body"
      - schemas: *ifc4
        for: IfcGeometricRepresentationSubContext
        variables: [{name: allowed, expression: variables.identifiers4}]
        assert: &context self.?ContextIdentifier.orValue('') in variables.allowed
        messageExpression: &contexts >-
          'its ContextIdentifier is ' + label(self.?ContextIdentifier) + '; use one of ' + variables.allowed.join(', ')
      - schemas: IFC4X3*
        for: IfcGeometricRepresentationSubContext
        variables: [{name: allowed, expression: variables.identifiers4x3}]
        assert: *context
        messageExpression: *contexts
    examples:
      common:
        - *model
      passing:
        - |
          schema: IFC4
          instances:
            bodies: {$type: IfcGeometricRepresentationSubContext, ContextIdentifier: Body, ParentContext: view, TargetView: model_view}
      failing:
        - |
          schema: IFC4
          instances:
            bodies: {$type: IfcGeometricRepresentationSubContext, ContextIdentifier: Solids, ParentContext: view, TargetView: model_view}

  - id: ifc/mpd001-mapped-representations
    impact: degrades
    for: IfcShapeRepresentation
    variables:
      - name: sources
        expression: self.follow('IfcRepresentation.Items', 'IfcMappedItem.MappingSource', 'IfcRepresentationMap.MappedRepresentation')
    help: The representations that another one maps have its identifier, and are all of one type. Its own type says only that it is mapped.
    cases:
      - variables:
          - name: others
            expression: variables.sources.filter(s, s.?RepresentationIdentifier.orValue(variables.identifier) != variables.identifier)
        when: size(variables.sources) > 0 && has(self.RepresentationIdentifier)
        assert: size(variables.others) == 0
        messageExpression: >-
          'is called ' + label(variables.identifier) + ', but maps ' + label(variables.others[0]) + ', which is called ' +
          label(variables.others[0].RepresentationIdentifier) + '; give both the same RepresentationIdentifier'
      - variables:
          - name: types
            expression: variables.sources.follow('IfcRepresentation.RepresentationType').distinct()
        when: size(variables.sources) > 1
        assert: size(variables.types) < 2
        messageExpression: "'maps representations of the types ' + label(variables.types) + '; convert them to one type'"
    examples:
      common:
        - *model
        - *solids
        - |
          schema: IFC4
          instances:
            column: {$type: IfcColumn, GlobalId: '0column000000000000000', ObjectPlacement: here,
              Representation: {$type: IfcProductDefinitionShape, Representations: [shape]}}
            original: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Body,
              RepresentationType: SweptSolid, Items: [prism]}
            copy: {$type: IfcMappedItem, MappingTarget: {$type: IfcCartesianTransformationOperator3D, LocalOrigin: corner},
              MappingSource: {$type: IfcRepresentationMap, MappingOrigin: origin, MappedRepresentation: original}}
      passing:
        - |
          schema: IFC4
          instances:
            shape: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Body,
              RepresentationType: MappedRepresentation, Items: [copy]}
      failing:
        - |
          schema: IFC4
          instances:
            shape: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Clearance,
              RepresentationType: MappedRepresentation, Items: [copy]}
