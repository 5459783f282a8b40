# What each edition still reads, but says should no longer be written. docs/ifc.md has the credit.
variables:
  - name: successors
    expression: >-
      {'Ifc2DCompositeCurve': 'an IfcCompositeCurve', 'IfcBuildingSystem': 'an IfcBuiltSystem',
       'IfcCivilElement': 'a subtype of IfcBuiltElement', 'IfcCivilElementType': 'a subtype of IfcBuiltElementType',
       'IfcConnectionPortGeometry': 'a port', 'IfcDoorStyle': 'an IfcDoorType', 'IfcWindowStyle': 'an IfcWindowType',
       'IfcElectricalElement': 'a distribution element', 'IfcEquipmentElement': 'a distribution element',
       'IfcElectricDistributionBoard': 'an IfcDistributionBoard', 'IfcElectricDistributionBoardType': 'an IfcDistributionBoardType',
       'IfcFaceBasedSurfaceModel': 'an IfcShellBasedSurfaceModel or a face set', 'IfcFillAreaStyleTiles': 'another fill style',
       'IfcMaterialClassificationRelationship': 'an IfcExternalReferenceRelationship', 'IfcMaterialList': 'an IfcMaterialConstituentSet',
       'IfcPresentationStyleAssignment': 'its styles directly', 'IfcProxy': 'an IfcBuildingElementProxy',
       'IfcRelConnectsPortToElement': 'an IfcRelNests', 'IfcRelCoversBldgElements': 'an IfcRelAggregates',
       'IfcRelCoversSpaces': 'an IfcRelContainedInSpatialStructure', 'IfcRelServicesBuildings': 'an IfcRelReferencedInSpatialStructure',
       'IfcTrapeziumProfileDef': 'an IfcArbitraryClosedProfileDef'}
  - name: replaceEntity
    expression: >-
      cel.bind(name, self.entityName(), 'is of a deprecated entity; use ' + (name.endsWith('Case')
        ? 'an ' + name.replace('StandardCase', '').replace('ElementedCase', '') : variables.successors[?name].orValue('a property set')))

rules:
  - id: ifc/ifc102-deprecated
    impact: degrades
    help: >-
      A file uses no entity, attribute or value that its edition has deprecated. Those are kept so that old files can be read,
      and the next edition may drop them.
    cases:
      - schemas: IFC2X3
        for: [Ifc2DCompositeCurve, IfcConnectionPortGeometry, IfcElectricalElement, IfcEquipmentElement]
        assert: "false"
        messageExpression: variables.replaceEntity
      - schemas: IFC4
        for: [IfcBeamStandardCase, IfcColumnStandardCase, IfcDoorStandardCase, IfcMemberStandardCase, IfcOpeningStandardCase,
          IfcPlateStandardCase, IfcSlabStandardCase, IfcWallStandardCase, IfcWindowStandardCase, IfcSlabElementedCase, IfcWallElementedCase,
          IfcDoorStyle, IfcWindowStyle, IfcFaceBasedSurfaceModel, IfcMaterialClassificationRelationship, IfcMaterialList,
          IfcPresentationStyleAssignment, IfcProxy, IfcRelCoversBldgElements, IfcRelCoversSpaces]
        assert: "false"
        messageExpression: variables.replaceEntity
      - schemas: &ifc4x3 [IFC4X3, IFC4X3_ADD*, IFC4X3_TC*]
        for: [IfcBuildingSystem, IfcCivilElement, IfcCivilElementType, IfcElectricDistributionBoard, IfcElectricDistributionBoardType,
          IfcDoorLiningProperties, IfcDoorPanelProperties, IfcWindowLiningProperties, IfcWindowPanelProperties, IfcPermeableCoveringProperties,
          IfcFaceBasedSurfaceModel, IfcFillAreaStyleTiles, IfcMaterialClassificationRelationship, IfcMaterialList, IfcPostalAddress,
          IfcTelecomAddress, IfcRelConnectsPortToElement, IfcRelCoversBldgElements, IfcRelCoversSpaces, IfcRelServicesBuildings,
          IfcTrapeziumProfileDef, IfcWallStandardCase]
        assert: "false"
        messageExpression: variables.replaceEntity

      - schemas: IFC2X3
        for: [IfcProductRepresentation, IfcRepresentation, IfcRepresentationContext, IfcRelAssociates, IfcTextLiteral]
        assert: "!self.isExactly('IfcProductRepresentation', 'IfcRepresentation', 'IfcRepresentationContext', 'IfcRelAssociates', 'IfcTextLiteral')"
        message: &subtype is of an entity whose direct use is deprecated; use one of its subtypes
      - schemas: &since4 [IFC4, IFC4X3, IFC4X3_ADD*, IFC4X3_TC*]
        for: [IfcDistributionElement, IfcFurnishingElement, IfcTypeObject, IfcTextLiteral]
        assert: >-
          !self.isExactly('IfcDistributionElement', 'IfcEnergyConversionDevice', 'IfcFlowController', 'IfcFlowFitting', 'IfcFlowMovingDevice',
            'IfcFlowSegment', 'IfcFlowStorageDevice', 'IfcFlowTerminal', 'IfcFlowTreatmentDevice', 'IfcFurnishingElement',
            'IfcTypeObject', 'IfcTypeProduct', 'IfcDistributionElementType', 'IfcFurnishingElementType', 'IfcTextLiteral')
        message: *subtype

      - schemas: [IFC2X3, IFC4, IFC4X3, IFC4X3_ADD*, IFC4X3_TC*]
        for: IfcFillAreaStyleHatching
        assert: "!has(self.PointOfReferenceHatchLine)"
        message: sets the deprecated PointOfReferenceHatchLine; unset it, and use PatternStart
      - schemas: *since4
        for: IfcRelAssigns
        assert: "!has(self.RelatedObjectsType)"
        message: sets the deprecated RelatedObjectsType; unset it
      - schemas: *since4
        for: [IfcMechanicalFastener, IfcPile, IfcReinforcingElement, IfcStairFlight]
        variables:
          - name: set
            expression: >-
              {?'NominalDiameter': self.?NominalDiameter, ?'NominalLength': self.?NominalLength, ?'ConstructionType': self.?ConstructionType,
               ?'SteelGrade': self.?SteelGrade, ?'BarLength': self.?BarLength, ?'BarSurface': self.?BarSurface,
               ?'CrossSectionArea': self.is('IfcTendon') ? self.?CrossSectionArea : optional.none(),
               ?'MeshLength': self.?MeshLength, ?'MeshWidth': self.?MeshWidth,
               ?'LongitudinalBarNominalDiameter': self.?LongitudinalBarNominalDiameter, ?'TransverseBarNominalDiameter': self.?TransverseBarNominalDiameter,
               ?'LongitudinalBarCrossSectionArea': self.?LongitudinalBarCrossSectionArea, ?'TransverseBarCrossSectionArea': self.?TransverseBarCrossSectionArea,
               ?'LongitudinalBarSpacing': self.?LongitudinalBarSpacing, ?'TransverseBarSpacing': self.?TransverseBarSpacing,
               ?'NumberOfRisers': self.?NumberOfRisers, ?'NumberOfTreads': self.?NumberOfTreads,
               ?'RiserHeight': self.?RiserHeight, ?'TreadLength': self.?TreadLength}
        assert: &unset size(variables.set) == 0
        messageExpression: &attributes >-
          'sets the deprecated ' + variables.set.map(name, name).sort().join(', ') + '; leave that unset, and put what it says in a property set'
      - schemas: IFC4
        for: [IfcDoorLiningProperties, IfcDoorPanelProperties, IfcWindowLiningProperties, IfcWindowPanelProperties]
        assert: "!has(self.ShapeAspectStyle)"
        message: sets the deprecated ShapeAspectStyle; unset it
      - schemas: IFC4
        for: [IfcTendon, IfcTendonType]
        variables:
          - name: set
            expression: >-
              self.is('IfcTendon')
              ? {?'TensionForce': self.?TensionForce, ?'PreStress': self.?PreStress, ?'FrictionCoefficient': self.?FrictionCoefficient,
                 ?'AnchorageSlip': self.?AnchorageSlip, ?'MinCurvatureRadius': self.?MinCurvatureRadius}
              : {?'NominalDiameter': self.?NominalDiameter, ?'CrossSectionArea': self.?CrossSectionArea, ?'SheathDiameter': self.?SheathDiameter}
        assert: *unset
        messageExpression: *attributes
      - schemas: *ifc4x3
        for: [IfcBuilding, IfcBuildingStorey, IfcSite, IfcOrganization, IfcPerson]
        variables:
          - name: set
            expression: >-
              {?'BuildingAddress': self.?BuildingAddress, ?'ElevationOfRefHeight': self.?ElevationOfRefHeight,
               ?'ElevationOfTerrain': self.?ElevationOfTerrain, ?'Elevation': self.?Elevation,
               ?'LandTitleNumber': self.?LandTitleNumber, ?'SiteAddress': self.?SiteAddress, ?'Addresses': self.?Addresses}
        assert: *unset
        messageExpression: *attributes
      - schemas: *ifc4x3
        for: [IfcSurfaceStyleRendering, IfcSurfaceTexture, IfcTextureCoordinateGenerator]
        variables:
          - name: set
            expression: >-
              {?'DiffuseTransmissionColour': self.?DiffuseTransmissionColour, ?'ReflectionColour': self.?ReflectionColour,
               ?'TransmissionColour': self.?TransmissionColour, ?'Parameter': self.?Parameter}
        assert: *unset
        messageExpression: "'sets the deprecated ' + variables.set.map(name, name).sort().join(', ') + '; leave that unset'"

      - schemas: IFC2X3
        for: IfcOwnerHistory
        assert: "!(self.ChangeAction in ['modifiedadded', 'modifieddeleted'])"
        messageExpression: "'has the deprecated ChangeAction ' + self.ChangeAction.upperAscii() + '; use MODIFIED, ADDED or DELETED'"
      - schemas: IFC4
        for: [IfcWall, IfcWallType, IfcSanitaryTerminal, IfcSanitaryTerminalType]
        when: has(self.PredefinedType)
        assert: "!(self.PredefinedType in ['polygonal', 'standard', 'elementedwall', 'wcseat'])"
        messageExpression: &item "'has the deprecated PredefinedType ' + self.PredefinedType.upperAscii() + '; choose another, or NOTDEFINED'"
      - schemas: *ifc4x3
        for: [IfcWall, IfcWallType, IfcSanitaryTerminal, IfcSanitaryTerminalType, IfcSpace, IfcSpaceType, IfcFooting, IfcFootingType,
          IfcCableCarrierFitting, IfcCableCarrierFittingType, IfcFireSuppressionTerminal, IfcFireSuppressionTerminalType,
          IfcGeographicElement, IfcGeographicElementType, IfcBuildingElementProxy, IfcBuildingElementProxyType]
        when: has(self.PredefinedType)
        # No two of these entities share an item.
        assert: >-
          !(self.PredefinedType in ['polygonal', 'standard', 'wcseat', 'internal', 'external', 'caisson_foundation', 'tee', 'cross', 'reducer',
            'sprinklerdeflector', 'soil_boring_point', 'complex', 'element', 'partial'] ||
            self.is('IfcBuildingElementProxy') && self.PredefinedType in ['provisionforspace', 'provisionforvoid'])
        messageExpression: *item
      - schemas: *ifc4x3
        for: IfcShapeRepresentation
        assert: self.?RepresentationType.orValue('') != 'PointCloud'
        message: has the deprecated RepresentationType "PointCloud"; use "Point"
      - schemas: [IFC2X3, IFC4, IFC4X3, IFC4X3_ADD*, IFC4X3_TC*]
        for: IfcPropertySet
        assert: self.?Name.orValue('') != 'Pset_Draughting'
        message: is the deprecated Pset_Draughting; use an IfcPresentationLayerAssignment and styles
      - schemas: *ifc4x3
        for: IfcPropertySet
        when: self.?Name.orValue('').startsWith('Pset_')
        assert: "!('Reference' in self.follow('IfcPropertySet.HasProperties', 'IfcProperty.Name'))"
        messageExpression: >-
          'has the property "Reference", which is deprecated in ' + self.Name + '; give that as the Name of the type object'
    examples:
      passing:
        - |
          schema: IFC4
          instances:
            wall: {$type: IfcWall, GlobalId: '0wall00000000000000000', PredefinedType: solidwall}
      failing:
        - |
          schema: IFC4
          instances:
            wall: {$type: IfcWall, GlobalId: '0wall00000000000000000', PredefinedType: standard}
        - |
          schema: IFC4
          instances:
            proxy: {$type: IfcProxy, GlobalId: '0proxy0000000000000000', Name: Crane, ProxyType: product}
        - |
          schema: IFC4
          instances:
            pipe: {$type: IfcFlowSegment, GlobalId: '0pipe00000000000000000'}
        - |
          schema: IFC4
          instances:
            flight: {$type: IfcStairFlight, GlobalId: '0flight000000000000000', NumberOfRisers: 12}
