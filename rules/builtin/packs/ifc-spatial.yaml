# The spatial structure, and where elements are in it. docs/ifc.md has the credit.
schemas: [IFC2X3, IFC4*]
optional: [IfcRelAdheresToElement, IfcAlignment, IfcFacility, IfcBridge, IfcMarineFacility, IfcRailway, IfcRoad]
variables:
  - name: wholes
    expression: self.follow('IfcRelAggregates.RelatedObjects -> RelatingObject')
  - name: hosts
    expression: self.follow('IfcRelNests.RelatedObjects -> RelatingObject')
  - name: containers
    expression: self.follow('IfcRelContainedInSpatialStructure.RelatedElements -> RelatingStructure')
  - name: isContained
    expression: size(variables.containers.follow('IfcSpatialStructureElement')) > 0

rules:
  - id: ifc/sps001-site-and-building
    impact: degrades
    schemas: IFC2X3
    variables:
      - name: applies
        expression: header('file_description.description').exists(d, d.contains('CoordinationView_V2.0'))
      - name: sites
        expression: instances('IfcSite')
    help: >-
      A file of the Coordination View 2.0 has at most one site and at least one building. Buildings are parts of the site,
      or of the project if there is no site.
    cases:
      - when: variables.applies && size(variables.sites) > 1
        at: variables.sites.slice(1, size(variables.sites))
        messageExpression: "'is a second site, where the Coordination View allows one; merge it into ' + label(variables.sites[0])"
      - when: variables.applies
        assert: size(instances('IfcBuilding')) > 0
        message: the file has no IfcBuilding; the Coordination View needs one, as a part of the site or the project
      - for: IfcBuilding
        when: variables.applies
        assert: "variables.wholes.all(w, size(variables.sites) > 0 ? w.is('IfcSite') : w.is('IfcProject'))"
        messageExpression: >-
          'is a part of ' + label(variables.wholes) + '; aggregate it into ' + (size(variables.sites) > 0 ? label(variables.sites[0]) : 'the IfcProject')
    examples:
      passing:
        - |
          ISO-10303-21;
          HEADER;
          FILE_DESCRIPTION(('ViewDefinition [CoordinationView_V2.0]'),'2;1');
          FILE_NAME('','2024-03-01T09:00:00',(''),(''),'','','');
          FILE_SCHEMA(('IFC2X3'));
          ENDSEC;
          DATA;
          #1=IFCPERSON($,'Berg',$,$,$,$,$,$);
          #2=IFCORGANIZATION($,'Works',$,$,$);
          #3=IFCPERSONANDORGANIZATION(#1,#2,$);
          #4=IFCAPPLICATION(#2,'1','Editor','editor');
          #5=IFCOWNERHISTORY(#3,#4,$,.NOCHANGE.,$,$,$,0);
          #6=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
          #7=IFCUNITASSIGNMENT((#6));
          #8=IFCREPRESENTATIONCONTEXT($,'Model');
          #9=IFCPROJECT('0project00000000000000',#5,'Depot',$,$,$,$,(#8),#7);
          #10=IFCBUILDING('0building0000000000000',#5,$,$,$,$,$,$,.ELEMENT.,$,$,$);
          #11=IFCRELAGGREGATES('0plot00000000000000000',#5,$,$,#9,(#10));
          ENDSEC;
          END-ISO-10303-21;
      failing:
        - |
          ISO-10303-21;
          HEADER;
          FILE_DESCRIPTION(('ViewDefinition [CoordinationView_V2.0]'),'2;1');
          FILE_NAME('','2024-03-01T09:00:00',(''),(''),'','','');
          FILE_SCHEMA(('IFC2X3'));
          ENDSEC;
          DATA;
          #1=IFCPERSON($,'Berg',$,$,$,$,$,$);
          ENDSEC;
          END-ISO-10303-21;

  - id: ifc/sps002-spatial-breakdown
    impact: degrades
    schemas: [IFC4, IFC4X3, IFC4X3_ADD*, IFC4X3_TC*]
    variables:
      - name: wholesOf
        expression: >-
          cel.bind(ground, ['IfcProject', 'IfcSite'], {
            'IfcSite': ground,
            'IfcExternalSpatialElement': ground + ['IfcExternalSpatialElement'],
            'IfcBuilding': ground + ['IfcBuilding'], 'IfcBuildingStorey': ['IfcBuilding', 'IfcBuildingStorey'],
            'IfcFacility': ground + ['IfcFacility'], 'IfcFacilityPartCommon': ['IfcFacility', 'IfcFacilityPartCommon'],
            'IfcBridge': ground + ['IfcBridge'], 'IfcBridgePart': ['IfcBridge', 'IfcBridgePart'],
            'IfcMarineFacility': ground + ['IfcMarineFacility'], 'IfcMarinePart': ['IfcMarineFacility', 'IfcMarinePart'],
            'IfcRailway': ground + ['IfcRailway'], 'IfcRailwayPart': ['IfcRailway', 'IfcRailwayPart'],
            'IfcRoad': ground + ['IfcRoad'], 'IfcRoadPart': ['IfcRoad', 'IfcRoadPart'],
            'IfcSpace': ['IfcBuildingStorey', 'IfcBuilding', 'IfcSpace'] + ground +
              ['IfcFacility', 'IfcFacilityPartCommon', 'IfcBridgePart', 'IfcMarinePart', 'IfcRailwayPart', 'IfcRoadPart']})
    help: >-
      The spatial structure is one tree under the project, in the order of sites, facilities, their parts and spaces.
      Beside that tree the project has only alignments as parts.
    cases:
      - for: IfcSpatialElement
        when: self.entityName() in variables.wholesOf
        variables:
          - name: allowed
            expression: variables.wholesOf[self.entityName()]
        assert: >-
          size(variables.wholes) > 0 &&
          variables.wholes.all(w, w.entityName() in variables.allowed || w.is('IfcFacility') && 'IfcFacility' in variables.allowed)
        messageExpression: >-
          'is a part of ' + (size(variables.wholes) == 0 ? 'nothing' : label(variables.wholes)) + '; aggregate it into one of ' +
          variables.allowed.join(', ')
      - for: IfcProject
        at: >-
          self.follow('IfcRelAggregates.RelatingObject -> RelatedObjects').filter(p, !(p.entityName() in variables.wholesOf) && !p.is('IfcAlignment'))
        messageExpression: "'cannot be a part of ' + label(self) + '; contain or reference it in a spatial structure element instead'"
    examples:
      common:
        - &building |
          schema: IFC4
          instances:
            project: {$type: IfcProject, GlobalId: '0project00000000000000', Name: Depot}
            building: {$type: IfcBuilding, GlobalId: '0building0000000000000'}
            plot: {$type: IfcRelAggregates, GlobalId: '0plot00000000000000000', RelatingObject: project, RelatedObjects: [building]}
        - |
          schema: IFC4
          instances:
            storey: {$type: IfcBuildingStorey, GlobalId: '0storey000000000000000'}
      passing:
        - |
          schema: IFC4
          instances:
            floors: {$type: IfcRelAggregates, GlobalId: '0floors000000000000000', RelatingObject: building, RelatedObjects: [storey]}
      failing:
        - |
          schema: IFC4
          instances:
            floors: {$type: IfcRelAggregates, GlobalId: '0floors000000000000000', RelatingObject: project, RelatedObjects: [storey]}
        - |
          schema: IFC4
          instances:
            floors: {$type: IfcRelAggregates, GlobalId: '0floors000000000000000', RelatingObject: building, RelatedObjects: [storey]}
            loose: {$type: IfcRelAggregates, GlobalId: '0loose0000000000000000', RelatingObject: project, RelatedObjects: [wall]}
            wall: {$type: IfcWall, GlobalId: '0wall00000000000000000'}

  - id: ifc/sps003-contained-parts
    impact: degrades
    for: IfcElement
    when: size(self.Decomposes) > 0
    assert: size(variables.containers) == 0
    messageExpression: &twice >-
      'is a part of ' + label(self.Decomposes.map(d, d.RelatingObject)) + ', and is also contained in ' + label(variables.containers) +
      '; contain only the whole'
    help: A part of an assembly is not contained in the spatial structure itself. It is wherever its whole is.
    examples:
      common:
        - *building
        - |
          schema: IFC4
          instances:
            stair: {$type: IfcStair, GlobalId: '0stair0000000000000000'}
            flight: {$type: IfcStairFlight, GlobalId: '0flight000000000000000'}
            assembly: {$type: IfcRelAggregates, GlobalId: '0assembly0000000000000', RelatingObject: stair, RelatedObjects: [flight]}
      passing:
        - |
          schema: IFC4
          instances:
            contents: {$type: IfcRelContainedInSpatialStructure, GlobalId: '0contents0000000000000', RelatingStructure: building,
              RelatedElements: [stair]}
      failing:
        - |
          schema: IFC4
          instances:
            contents: {$type: IfcRelContainedInSpatialStructure, GlobalId: '0contents0000000000000', RelatingStructure: building,
              RelatedElements: [stair, flight]}

  - id: ifc/sps005-one-spatial-relationship
    impact: degrades
    for: IfcElement
    variables:
      - name: places
        expression: >-
          [variables.containers, variables.wholes, variables.hosts,
           self.follow('IfcRelVoidsElement.RelatedOpeningElement -> RelatingBuildingElement'),
           self.follow('IfcRelAdheresToElement.RelatedSurfaceFeatures -> RelatingElement')]
      - name: ways
        expression: variables.places.transformList(i, others, size(others) > 0, i)
    # A projection has its place by a relationship of its own.
    assert: size(variables.ways) == 1 || size(variables.ways) == 0 && self.is('IfcProjectionElement')
    messageExpression: >-
      size(variables.ways) == 0 ? 'has no place in the model; contain it in a storey or space, or make it a part of another element'
      : 'is ' + variables.ways.map(i, ['contained in ', 'a part of ', 'nested in ', 'an opening in ', 'stuck to '][i] +
        label(variables.places[i])).join(' and ') + '; keep one of these relationships'
    help: An element has its place in exactly one way. It is contained, aggregated or nested, or it voids or adheres to another element.
    examples:
      common:
        - *building
        - |
          schema: IFC4
          instances:
            door: {$type: IfcDoor, GlobalId: '0door00000000000000000'}
            handle: {$type: IfcDiscreteAccessory, GlobalId: '0handle000000000000000'}
            fittings: {$type: IfcRelNests, GlobalId: '0fittings0000000000000', RelatingObject: door, RelatedObjects: [handle]}
      passing:
        - |
          schema: IFC4
          instances:
            contents: {$type: IfcRelContainedInSpatialStructure, GlobalId: '0contents0000000000000', RelatingStructure: building,
              RelatedElements: [door]}
      failing:
        - |
          schema: IFC4
          instances:
            contents: {$type: IfcRelContainedInSpatialStructure, GlobalId: '0contents0000000000000', RelatingStructure: building,
              RelatedElements: [door, handle]}
        - |
          schema: IFC4
          instances:
            contents: {$type: IfcRelContainedInSpatialStructure, GlobalId: '0contents0000000000000', RelatingStructure: building,
              RelatedElements: [door]}
            wall: {$type: IfcWall, GlobalId: '0wall00000000000000000'}

  - id: ifc/sps007-spatial-containment
    impact: degrades
    help: >-
      Each element, grid and annotation is contained in the spatial structure, unless it belongs to another that is.
      Viewers list a model by that structure, and leave out what is not in it.
    cases:
      - for: IfcGrid
        assert: variables.isContained
        message: &loose is in no site, building, storey or space; add it to the IfcRelContainedInSpatialStructure of one
      - for: IfcAnnotation
        assert: variables.isContained || variables.hosts.exists(h, h.is('IfcAnnotation'))
        message: *loose
      - for: IfcElement
        assert: variables.isContained || self.is('IfcFeatureElement') || size(variables.wholes) + size(variables.hosts) > 0
        message: *loose
      - for: IfcElement
        when: variables.wholes.exists(w, w.is('IfcElement'))
        assert: size(variables.containers) == 0
        messageExpression: *twice
      - schemas: [IFC4X3, IFC4X3_ADD*, IFC4X3_TC*]
        for: IfcPositioningElement
        assert: self.is('IfcGrid') || size(variables.containers) == 0
        messageExpression: "'is contained in ' + label(variables.containers) + ', which is only for elements, grids and annotations; use IfcRelReferencedInSpatialStructure'"
    examples:
      common:
        - *building
        - |
          schema: IFC4
          instances:
            wall: {$type: IfcWall, GlobalId: '0wall00000000000000000'}
      passing:
        - |
          schema: IFC4
          instances:
            contents: {$type: IfcRelContainedInSpatialStructure, GlobalId: '0contents0000000000000', RelatingStructure: building,
              RelatedElements: [wall]}
      failing:
        - |
          schema: IFC4
          instances:
            slab: {$type: IfcSlab, GlobalId: '0slab00000000000000000'}
            contents: {$type: IfcRelContainedInSpatialStructure, GlobalId: '0contents0000000000000', RelatingStructure: building,
              RelatedElements: [slab]}

  - id: ifc/sps008-container-shapes
    impact: degrades
    severity: warning
    help: Storeys, sites and infrastructure facilities have no shape of their own. What they contain shows them.
    cases:
      - for: IfcBuildingStorey
        assert: &shapeless "!has(self.Representation)"
        messageExpression: &shaped "'has the shape ' + label(self.Representation) + '; move that to an element that it contains'"
      - {schemas: IFC4*, for: IfcSite, assert: *shapeless, messageExpression: *shaped}
      - {schemas: IFC4X3*, for: [IfcBridge, IfcMarineFacility, IfcRailway, IfcRoad], assert: *shapeless, messageExpression: *shaped}
    examples:
      common:
        - *building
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
            floors: {$type: IfcRelAggregates, GlobalId: '0floors000000000000000', RelatingObject: building, RelatedObjects: [storey]}
      passing:
        - |
          schema: IFC4
          instances:
            storey: {$type: IfcBuildingStorey, GlobalId: '0storey000000000000000'}
      failing:
        - |
          schema: IFC4
          instances:
            storey: {$type: IfcBuildingStorey, GlobalId: '0storey000000000000000', ObjectPlacement: here,
              Representation: {$type: IfcProductDefinitionShape, Representations: [shape]}}
            shape: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Body,
              RepresentationType: SweptSolid, Items: [prism]}
