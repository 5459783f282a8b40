# Objects, their types, parts, groups and placements. docs/ifc.md has the credit.
schemas: [IFC2X3, IFC4*]
variables:
  - name: types
    expression: self.follow('IfcRelDefinesByType.RelatedObjects -> RelatingType')

rules:
  - id: ifc/blt001-door-operation
    impact: degrades
    schemas: IFC4*
    help: A door's operation is given once, by its type if it has one. An operation of one's own goes with the value USERDEFINED.
    cases:
      - for: [IfcDoor, IfcDoorType]
        when: has(self.UserDefinedOperationType) && size(variables.types) == 0
        assert: self.?OperationType.orValue('') == 'userdefined'
        messageExpression: >-
          'has the UserDefinedOperationType ' + label(self.UserDefinedOperationType) + '; set its OperationType to USERDEFINED, or unset that'
      - for: IfcDoor
        when: variables.types.exists(t, t.is('IfcDoorType'))
        assert: "!has(self.OperationType)"
        messageExpression: "'has the OperationType ' + self.OperationType.upperAscii() + ', which is for its type ' + label(variables.types) + ' to give; unset it'"
    examples:
      passing:
        - |
          schema: IFC4
          instances:
            door: {$type: IfcDoor, GlobalId: '0door00000000000000000', OperationType: userdefined, UserDefinedOperationType: Pivot}
      failing:
        - |
          schema: IFC4
          instances:
            door: {$type: IfcDoor, GlobalId: '0door00000000000000000', OperationType: revolving, UserDefinedOperationType: Pivot}
        - |
          schema: IFC4
          instances:
            door: {$type: IfcDoor, GlobalId: '0door00000000000000000', OperationType: revolving}
            lobby: {$type: IfcDoorType, GlobalId: '0lobby0000000000000000', Name: Lobby, PredefinedType: door, OperationType: revolving}
            typing: {$type: IfcRelDefinesByType, GlobalId: '0typing000000000000000', RelatingType: lobby, RelatedObjects: [door]}

  - id: ifc/blt002-window-partitioning
    impact: degrades
    schemas: IFC4*
    help: A window's partitioning is given once, by its type if it has one. A partitioning of one's own goes with the value USERDEFINED.
    cases:
      - for: [IfcWindow, IfcWindowType]
        when: has(self.UserDefinedPartitioningType) && size(variables.types) == 0
        assert: self.?PartitioningType.orValue('') == 'userdefined'
        messageExpression: >-
          'has the UserDefinedPartitioningType ' + label(self.UserDefinedPartitioningType) + '; set its PartitioningType to USERDEFINED, or unset that'
      - for: IfcWindow
        when: variables.types.exists(t, t.is('IfcWindowType'))
        assert: "!has(self.PartitioningType)"
        messageExpression: "'has the PartitioningType ' + self.PartitioningType.upperAscii() + ', which is for its type ' + label(variables.types) + ' to give; unset it'"
    examples:
      passing:
        - |
          schema: IFC4
          instances:
            window: {$type: IfcWindow, GlobalId: '0window000000000000000', PartitioningType: userdefined, UserDefinedPartitioningType: Rose}
      failing:
        - |
          schema: IFC4
          instances:
            window: {$type: IfcWindow, GlobalId: '0window000000000000000', PartitioningType: single_panel, UserDefinedPartitioningType: Rose}

  - id: ifc/blt003-stair-parts
    impact: degrades
    severity: warning
    for: IfcStair
    at: self.IsDecomposedBy.map(d, d.RelatedObjects).flatten().filter(p, !p.is('IfcStairFlight', 'IfcSlab', 'IfcRailing'))
    messageExpression: "'is a part of ' + label(self) + ', whose parts should be flights, slabs and railings; make it one of those, or take it out'"
    help: A stair is made of flights, landing slabs and railings.
    examples:
      common:
        - |
          schema: IFC4
          instances:
            stair: {$type: IfcStair, GlobalId: '0stair0000000000000000'}
            assembly: {$type: IfcRelAggregates, GlobalId: '0assembly0000000000000', RelatingObject: stair, RelatedObjects: [part]}
      passing:
        - |
          schema: IFC4
          instances:
            part: {$type: IfcStairFlight, GlobalId: '0part00000000000000000'}
      failing:
        - |
          schema: IFC4
          instances:
            part: {$type: IfcWall, GlobalId: '0part00000000000000000'}

  - id: ifc/grp001-group-cycle
    impact: breaks
    for: IfcGroup
    assert: "!(self in self.reachable('IfcRelAssignsToGroup.RelatedObjects -> RelatingGroup'))"
    messageExpression: >-
      'is a member of itself, by way of ' + label(self.follow('IfcRelAssignsToGroup.RelatedObjects -> RelatingGroup')) +
      '; take one group of the circle out of the next'
    help: No group or system is a member of itself, directly or through others. Listing its members would never end.
    examples:
      common:
        - |
          schema: IFC4
          instances:
            heating: {$type: IfcGroup, GlobalId: '0heating00000000000000'}
            boilers: {$type: IfcGroup, GlobalId: '0boilers00000000000000'}
            members: {$type: IfcRelAssignsToGroup, GlobalId: '0members00000000000000', RelatingGroup: heating, RelatedObjects: [boilers]}
      passing:
        - |
          schema: IFC4
          instances:
            plant: {$type: IfcGroup, GlobalId: '0plant0000000000000000'}
            more: {$type: IfcRelAssignsToGroup, GlobalId: '0more00000000000000000', RelatingGroup: plant, RelatedObjects: [heating]}
      failing:
        - |
          schema: IFC4
          instances:
            more: {$type: IfcRelAssignsToGroup, GlobalId: '0more00000000000000000', RelatingGroup: boilers, RelatedObjects: [heating]}

  - id: ifc/ojp001-part-placement
    impact: degrades
    schemas: [IFC2X3, IFC4]
    for: IfcElement
    variables:
      - name: wholes
        expression: self.follow('IfcRelAggregates.RelatedObjects -> RelatingObject', 'IfcElement')
      - name: isLocal
        expression: has(self.ObjectPlacement) && self.ObjectPlacement.is('IfcLocalPlacement')
    when: size(variables.wholes) > 0
    assert: variables.isLocal && variables.wholes.all(w, self.?ObjectPlacement.?PlacementRelTo == w.?ObjectPlacement)
    messageExpression: >-
      'is a part of ' + label(variables.wholes) + ', but ' + (!variables.isLocal ? 'has no IfcLocalPlacement'
        : 'the PlacementRelTo of ' + string(self.ObjectPlacement) + ' is ' + label(self.ObjectPlacement.?PlacementRelTo)) +
      '; place it relative to the ObjectPlacement of the whole, which is ' + label(variables.wholes[0].?ObjectPlacement)
    help: A part of an element has a local placement, relative to that of the whole. It then moves with the whole.
    examples:
      common:
        - &model |
          schema: IFC4
          instances:
            origin: {$type: IfcAxis2Placement3D, Location: {$type: IfcCartesianPoint, Coordinates: [0, 0, 0]}}
            here: {$type: IfcLocalPlacement, RelativePlacement: origin}
            view: {$type: IfcGeometricRepresentationContext, ContextType: Model, CoordinateSpaceDimension: 3, WorldCoordinateSystem: origin}
        - |
          schema: IFC4
          instances:
            stair: {$type: IfcStair, GlobalId: '0stair0000000000000000', ObjectPlacement: here}
            flight: {$type: IfcStairFlight, GlobalId: '0flight000000000000000', ObjectPlacement: there}
            assembly: {$type: IfcRelAggregates, GlobalId: '0assembly0000000000000', RelatingObject: stair, RelatedObjects: [flight]}
      passing:
        - |
          schema: IFC4
          instances:
            there: {$type: IfcLocalPlacement, RelativePlacement: origin, PlacementRelTo: here}
      failing:
        - |
          schema: IFC4
          instances:
            there: {$type: IfcLocalPlacement, RelativePlacement: origin}

  - id: ifc/placement-cycle
    impact: breaks
    help: No placement is relative to itself, directly or through others. What it places would have no position.
    cases:
      - schemas: [IFC2X3, IFC4, IFC4X1]
        for: IfcLocalPlacement
        assert: "!(self in self.reachable('IfcLocalPlacement.PlacementRelTo'))"
        messageExpression: &circle >-
          'is relative to itself, by way of ' + label(self.PlacementRelTo) + '; unset or redirect one PlacementRelTo of the circle'
      - schemas: [IFC4X2, IFC4X3*]
        for: IfcObjectPlacement
        assert: "!(self in self.reachable('IfcObjectPlacement.PlacementRelTo'))"
        messageExpression: *circle
    examples:
      common:
        - *model
        - |
          schema: IFC4
          instances:
            upper: {$type: IfcLocalPlacement, RelativePlacement: origin, PlacementRelTo: lower}
      passing:
        - |
          schema: IFC4
          instances:
            lower: {$type: IfcLocalPlacement, RelativePlacement: origin, PlacementRelTo: here}
      failing:
        - |
          schema: IFC4
          instances:
            lower: {$type: IfcLocalPlacement, RelativePlacement: origin, PlacementRelTo: upper}

  - id: ifc/ojt001-predefined-type
    impact: degrades
    schemas: IFC4*
    help: >-
      An object's predefined type is given once, by its type object if that has one. USERDEFINED goes with a name
      in ObjectType or ElementType.
    cases:
      - for: IfcObject
        when: self.?PredefinedType.orValue('') == 'userdefined' && size(variables.types) == 0
        assert: self.?ObjectType.orValue('') != ''
        message: has the PredefinedType USERDEFINED; say what it is in ObjectType
      - for: IfcTypeObject
        when: self.?PredefinedType.orValue('') == 'userdefined'
        assert: self.?ElementType.or(self.?ProcessType).or(self.?ResourceType).orValue('') != ''
        messageExpression: >-
          'has the PredefinedType USERDEFINED; say what it is in ' +
          (self.is('IfcTypeProcess') ? 'ProcessType' : self.is('IfcTypeResource') ? 'ResourceType' : 'ElementType')
      - for: IfcObject
        when: has(self.PredefinedType)
        assert: variables.types.all(t, t.?PredefinedType.orValue('notdefined') == 'notdefined')
        messageExpression: >-
          'has the PredefinedType ' + self.PredefinedType.upperAscii() + ', though its type ' + label(variables.types) + ' gives one; unset it here'
    examples:
      common:
        - |
          schema: IFC4
          instances:
            edge: {$type: IfcWallType, GlobalId: '0edge00000000000000000', Name: Edge, PredefinedType: parapet}
            typing: {$type: IfcRelDefinesByType, GlobalId: '0typing000000000000000', RelatingType: edge, RelatedObjects: [wall]}
      passing:
        - |
          schema: IFC4
          instances:
            wall: {$type: IfcWall, GlobalId: '0wall00000000000000000'}
      failing:
        - |
          schema: IFC4
          instances:
            wall: {$type: IfcWall, GlobalId: '0wall00000000000000000', PredefinedType: shear}

  - id: ifc/pjs003-global-id
    impact: degrades
    for: IfcRoot
    assert: self.GlobalId.matches('^[0-3][0-9A-Za-z_$]{21}$')
    messageExpression: >-
      'has the GlobalId ' + label(self.GlobalId) + ', which ' + (size(self.GlobalId) != 22 ? 'is not 22 characters long'
        : self.GlobalId.matches('^[0-9A-Za-z_$]*$') ? 'does not start with 0, 1, 2 or 3' : 'has a character other than 0-9, A-Z, a-z, _ and $') +
      '; encode a UUID in the 22 characters of IFC'
    help: A GlobalId is a 128-bit number in IFC's base 64. Software that decodes it cannot keep track of an object with any other.
    examples:
      passing:
        - |
          schema: IFC4
          instances:
            wall: {$type: IfcWall, GlobalId: 3vB2YO$MX4xv5uCqZZG05x}
      failing:
        - |
          schema: IFC4
          instances:
            wall: {$type: IfcWall, GlobalId: 4vB2YO$MX4xv5uCqZZG05x}
        - |
          schema: IFC4
          instances:
            wall: {$type: IfcWall, GlobalId: 3vB2YO-MX4xv5uCqZZG05x}

  - id: ifc/pse002-property-set-prefix
    impact: formal
    severity: warning
    for: IfcPropertySet
    assert: "!has(self.Name) || self.Name.startsWith('Pset_') || !self.Name.matches('^[Pp][Ss][Ee][Tt]')"
    messageExpression: >-
      'is called ' + label(self.Name) + ', which looks like a standard set; write "Pset_" if it is one, or else choose another prefix'
    help: Only the standard property sets have names that start like Pset_. A near miss is neither found as one nor told apart from one.
    examples:
      common:
        - |
          schema: IFC4
          instances:
            paint: {$type: IfcPropertySingleValue, Name: Paint}
      passing:
        - |
          schema: IFC4
          instances:
            set: {$type: IfcPropertySet, GlobalId: '0set000000000000000000', Name: Works_Finish, HasProperties: [paint]}
      failing:
        - |
          schema: IFC4
          instances:
            set: {$type: IfcPropertySet, GlobalId: '0set000000000000000000', Name: PSet_Finish, HasProperties: [paint]}
