# How alignments, their layouts and their segments are drawn. docs/ifc.md has the credit.
schemas: [IFC4X3, IFC4X3_ADD*, IFC4X3_TC*]
variables:
  - name: shapes
    expression: self.follow('IfcProduct.Representation', 'IfcProductRepresentation.Representations')
  - name: items
    expression: variables.shapes.follow('IfcRepresentation.Items')
  - name: notAxes
    expression: variables.shapes.filter(r, r.?RepresentationIdentifier.orValue('') != 'Axis')
  - name: alignmentCurves # with those that they are built on
    expression: >-
      instances('IfcAlignment').follow('IfcProduct.Representation', 'IfcProductRepresentation.Representations').reachable(
        'IfcRepresentation.Items', 'IfcGradientCurve.BaseCurve', 'IfcSegmentedReferenceCurve.BaseCurve', 'IfcOffsetCurve.BasisCurve')
  - name: segmentEntities
    expression: self.Segments.map(s, s.entityName()).distinct()
  - name: needsCurveSegments
    expression: self.is('IfcGradientCurve', 'IfcSegmentedReferenceCurve')

rules:
  - id: ifc/als004-segment-shape
    impact: degrades
    for: IfcAlignmentSegment
    help: An alignment segment is drawn as an Axis of the type Segment, made of IfcCurveSegment.
    cases:
      - &axis
        at: variables.notAxes
        messageExpression: >-
          'draws ' + label(self) + ' with the RepresentationIdentifier ' + label(at.?RepresentationIdentifier) + '; use "Axis"'
      - at: variables.shapes.filter(r, r.?RepresentationType.orValue('') != 'Segment')
        messageExpression: >-
          'draws ' + label(self) + ' with the RepresentationType ' + label(at.?RepresentationType) + '; use "Segment"'
      - at: variables.items.filter(i, !i.is('IfcCurveSegment'))
        messageExpression: "'cannot draw ' + label(self) + '; use an IfcCurveSegment'"
    examples:
      common:
        - &model |
          schema: IFC4X3_ADD2
          instances:
            origin: {$type: IfcAxis2Placement3D, Location: {$type: IfcCartesianPoint, Coordinates: [0, 0, 0]}}
            here: {$type: IfcLocalPlacement, RelativePlacement: origin}
            view: {$type: IfcGeometricRepresentationContext, ContextType: Model, CoordinateSpaceDimension: 3, WorldCoordinateSystem: origin}
        - &curves |
          schema: IFC4X3_ADD2
          instances:
            zero: {$type: IfcCartesianPoint, Coordinates: [0, 0]}
            start: {$type: IfcAxis2Placement2D, Location: zero}
            line: {$type: IfcLine, Pnt: zero, Dir: {$type: IfcVector, Orientation: {$type: IfcDirection, DirectionRatios: [1, 0]}, Magnitude: 1}}
            polyline: {$type: IfcPolyline, Points: [zero, {$type: IfcCartesianPoint, Coordinates: [9, 0]}]}
            run: {$type: IfcCurveSegment, Transition: continuous, Placement: start, ParentCurve: line,
              SegmentStart: {$type: IfcLengthMeasure, $value: 0}, SegmentLength: {$type: IfcLengthMeasure, $value: 9}}
            end: {$type: IfcCurveSegment, Transition: discontinuous, Placement: start, ParentCurve: line,
              SegmentStart: {$type: IfcLengthMeasure, $value: 9}, SegmentLength: {$type: IfcLengthMeasure, $value: 0}}
            plan: {$type: IfcCompositeCurve, Segments: [run, end], SelfIntersect: false}
            slope: {$type: IfcGradientCurve, Segments: [run, end], SelfIntersect: false, BaseCurve: plan}
            bank: {$type: IfcSegmentedReferenceCurve, Segments: [run, end], SelfIntersect: false, BaseCurve: slope}
        - |
          schema: IFC4X3_ADD2
          instances:
            straight: {$type: IfcAlignmentSegment, GlobalId: '0straight0000000000000', ObjectPlacement: here, DesignParameters: level,
              Representation: {$type: IfcProductDefinitionShape, Representations: [axis]}}
            level: {$type: IfcAlignmentVerticalSegment, PredefinedType: constantgradient,
              StartDistAlong: 0, HorizontalLength: 9, StartHeight: 0, StartGradient: 0, EndGradient: 0}
      passing:
        - |
          schema: IFC4X3_ADD2
          instances:
            axis: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Axis,
              RepresentationType: Segment, Items: [run]}
      failing:
        - |
          schema: IFC4X3_ADD2
          instances:
            axis: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Body,
              RepresentationType: Segment, Items: [run]}
        - |
          schema: IFC4X3_ADD2
          instances:
            axis: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Axis,
              RepresentationType: Curve2D, Items: [polyline]}

  - id: ifc/als005-alignment-shape
    impact: degrades
    for: IfcAlignment
    variables:
      - name: axes
        expression: variables.shapes.without(variables.notAxes)
      - name: foreign
        expression: >-
          variables.items.filter(i, !i.isExactly('IfcCompositeCurve', 'IfcGradientCurve', 'IfcSegmentedReferenceCurve',
            'IfcIndexedPolyCurve', 'IfcPolyline', 'IfcOffsetCurveByDistances'))
    help: An alignment is drawn as an Axis or a flat FootPrint, with a curve that suits the representation's dimension.
    cases:
      - at: variables.notAxes.filter(r, r.?RepresentationIdentifier.orValue('') != 'FootPrint')
        messageExpression: >-
          'draws ' + label(self) + ' with the RepresentationIdentifier ' + label(at.?RepresentationIdentifier) + '; use "Axis" or "FootPrint"'
      - at: variables.shapes.filter(r, r.?RepresentationIdentifier.orValue('') == 'FootPrint' && r.?RepresentationType.orValue('') != 'Curve2D')
        messageExpression: >-
          'is the FootPrint of ' + label(self) + ' with the RepresentationType ' + label(at.?RepresentationType) + '; use "Curve2D"'
      - at: variables.foreign
        messageExpression: >-
          'cannot draw ' + label(self) + '; use an IfcCompositeCurve, IfcGradientCurve, IfcSegmentedReferenceCurve, ' +
          'IfcIndexedPolyCurve, IfcPolyline or IfcOffsetCurveByDistances'
      - at: >-
          variables.axes.filter(r, r.?RepresentationType.orValue('') == 'Curve2D' &&
            r.Items.exists(i, i.is('IfcGradientCurve', 'IfcSegmentedReferenceCurve')))
        messageExpression: >-
          'is a "Curve2D", but draws the heights of ' + label(self) + ' with ' + label(at.Items) + '; use "Curve3D"'
      - at: variables.axes.filter(r, r.?RepresentationType.orValue('') == 'Curve3D' && r.Items.exists(i, i.isExactly('IfcCompositeCurve')))
        messageExpression: >-
          'is a "Curve3D", but draws ' + label(self) + ' with the flat ' + label(at.Items) + '; use "Curve2D", or an IfcGradientCurve'
    examples:
      common:
        - *model
        - *curves
        - |
          schema: IFC4X3_ADD2
          instances:
            road: {$type: IfcAlignment, GlobalId: '0road00000000000000000', ObjectPlacement: here,
              Representation: {$type: IfcProductDefinitionShape, Representations: [axis]}}
      passing:
        - |
          schema: IFC4X3_ADD2
          instances:
            axis: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Axis,
              RepresentationType: Curve3D, Items: [slope]}
      failing:
        - |
          schema: IFC4X3_ADD2
          instances:
            axis: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Body,
              RepresentationType: Curve3D, Items: [slope]}
        - |
          schema: IFC4X3_ADD2
          instances:
            axis: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: FootPrint,
              RepresentationType: Curve3D, Items: [slope]}
        - |
          schema: IFC4X3_ADD2
          instances:
            axis: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Axis,
              RepresentationType: Curve2D, Items: [line]}

  - id: ifc/als006-horizontal-shape
    impact: degrades
    for: IfcAlignmentHorizontal
    help: A horizontal layout is drawn as an Axis of the type Curve2D, with a composite curve or a polyline.
    cases:
      - *axis
      - at: variables.shapes.filter(r, r.?RepresentationType.orValue('') != 'Curve2D')
        messageExpression: >-
          'draws ' + label(self) + ' with the RepresentationType ' + label(at.?RepresentationType) + '; use "Curve2D"'
      - at: variables.items.filter(i, !i.isExactly('IfcCompositeCurve', 'IfcIndexedPolyCurve', 'IfcPolyline'))
        messageExpression: "'cannot draw ' + label(self) + '; use an IfcCompositeCurve, IfcIndexedPolyCurve or IfcPolyline'"
    examples:
      common:
        - *model
        - *curves
        - |
          schema: IFC4X3_ADD2
          instances:
            horizontal: {$type: IfcAlignmentHorizontal, GlobalId: '0horizontal00000000000', ObjectPlacement: here,
              Representation: {$type: IfcProductDefinitionShape, Representations: [axis]}}
      passing:
        - |
          schema: IFC4X3_ADD2
          instances:
            axis: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Axis,
              RepresentationType: Curve2D, Items: [plan]}
      failing:
        - |
          schema: IFC4X3_ADD2
          instances:
            axis: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Axis,
              RepresentationType: Curve3D, Items: [slope]}

  - id: ifc/als007-vertical-shape
    impact: degrades
    for: IfcAlignmentVertical
    help: A vertical layout is drawn as an Axis of the type Curve3D, with an IfcGradientCurve.
    cases:
      - *axis
      - &curve3D
        at: variables.shapes.filter(r, r.?RepresentationType.orValue('') != 'Curve3D')
        messageExpression: >-
          'draws ' + label(self) + ' with the RepresentationType ' + label(at.?RepresentationType) + '; use "Curve3D"'
      - at: variables.items.filter(i, !i.is('IfcGradientCurve'))
        messageExpression: "'cannot draw ' + label(self) + '; use an IfcGradientCurve'"
    examples:
      common:
        - *model
        - *curves
        - |
          schema: IFC4X3_ADD2
          instances:
            vertical: {$type: IfcAlignmentVertical, GlobalId: '0vertical0000000000000', ObjectPlacement: here,
              Representation: {$type: IfcProductDefinitionShape, Representations: [axis]}}
      passing:
        - |
          schema: IFC4X3_ADD2
          instances:
            axis: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Axis,
              RepresentationType: Curve3D, Items: [slope]}
      failing:
        - |
          schema: IFC4X3_ADD2
          instances:
            axis: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Axis,
              RepresentationType: Curve3D, Items: [bank]}

  - id: ifc/als008-cant-shape
    impact: degrades
    for: IfcAlignmentCant
    help: A cant layout is drawn as an Axis of the type Curve3D, with an IfcSegmentedReferenceCurve.
    cases:
      - *axis
      - *curve3D
      - at: variables.items.filter(i, !i.is('IfcSegmentedReferenceCurve'))
        messageExpression: "'cannot draw ' + label(self) + '; use an IfcSegmentedReferenceCurve'"
    examples:
      common:
        - *model
        - *curves
        - |
          schema: IFC4X3_ADD2
          instances:
            cant: {$type: IfcAlignmentCant, GlobalId: '0cant00000000000000000', ObjectPlacement: here, RailHeadDistance: 1.5,
              Representation: {$type: IfcProductDefinitionShape, Representations: [axis]}}
      passing:
        - |
          schema: IFC4X3_ADD2
          instances:
            axis: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Axis,
              RepresentationType: Curve3D, Items: [bank]}
      failing:
        - |
          schema: IFC4X3_ADD2
          instances:
            axis: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Axis,
              RepresentationType: Curve3D, Items: [slope]}

  - id: ifc/als010-segment-item-count
    impact: degrades
    for: IfcAlignmentSegment
    variables:
      - name: wanted
        expression: "self.DesignParameters.PredefinedType == 'helmertcurve' ? 2 : 1"
    at: variables.shapes.filter(r, size(r.Items) != variables.wanted)
    messageExpression: >-
      'draws the ' + self.DesignParameters.PredefinedType.upperAscii() + ' ' + label(self) + ' with ' + label(at.Items) +
      (variables.wanted == 1 ? '; use one curve segment' : '; use two curve segments, one for each half')
    help: An alignment segment is drawn with one item, or with two if it is a Helmert curve.
    examples:
      common:
        - *model
        - *curves
        - |
          schema: IFC4X3_ADD2
          instances:
            straight: {$type: IfcAlignmentSegment, GlobalId: '0straight0000000000000', ObjectPlacement: here, DesignParameters: level,
              Representation: {$type: IfcProductDefinitionShape, Representations: [axis]}}
            level: {$type: IfcAlignmentVerticalSegment, PredefinedType: constantgradient,
              StartDistAlong: 0, HorizontalLength: 9, StartHeight: 0, StartGradient: 0, EndGradient: 0}
      passing:
        - |
          schema: IFC4X3_ADD2
          instances:
            axis: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Axis,
              RepresentationType: Segment, Items: [run]}
      failing:
        - |
          schema: IFC4X3_ADD2
          instances:
            axis: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Axis,
              RepresentationType: Segment, Items: [run, end]}

  - id: ifc/als011-alignment-segment-entities
    impact: degrades
    for: IfcCompositeCurve
    when: self in variables.alignmentCurves
    assert: &alike >-
      variables.needsCurveSegments ? variables.segmentEntities == ['IfcCurveSegment'] : size(variables.segmentEntities) < 2
    messageExpression: &unlike >-
      'is made of ' + variables.segmentEntities.join(' and ') +
      (variables.needsCurveSegments ? '; use only IfcCurveSegment' : '; use one entity for all of its segments')
    help: The segments of an alignment's curve are all of one entity. For gradients and cant that is IfcCurveSegment.
    examples:
      common:
        - *model
        - *curves
        - |
          schema: IFC4X3_ADD2
          instances:
            road: {$type: IfcAlignment, GlobalId: '0road00000000000000000', ObjectPlacement: here,
              Representation: {$type: IfcProductDefinitionShape, Representations: [axis]}}
            axis: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Axis,
              RepresentationType: Curve2D, Items: [route]}
      passing:
        - |
          schema: IFC4X3_ADD2
          instances:
            route: {$type: IfcCompositeCurve, Segments: [run, end], SelfIntersect: false}
      failing:
        - |
          schema: IFC4X3_ADD2
          instances:
            route: {$type: IfcCompositeCurve, Segments: [piece, end], SelfIntersect: false}
            piece: {$type: IfcCompositeCurveSegment, Transition: continuous, SameSense: true, ParentCurve: polyline}

  - id: ifc/gem011-curve-segment-entities
    impact: degrades
    for: IfcCompositeCurve
    assert: *alike
    messageExpression: *unlike
    help: The segments of any composite curve are all of one entity. For gradients and cant that is IfcCurveSegment.
    examples:
      common:
        - *model
        - *curves
      passing:
        - |
          schema: IFC4X3_ADD2
          instances:
            route: {$type: IfcCompositeCurve, Segments: [run, end], SelfIntersect: false}
      failing:
        - |
          schema: IFC4X3_ADD2
          instances:
            route: {$type: IfcCompositeCurve, Segments: [piece, end], SelfIntersect: false}
            piece: {$type: IfcCompositeCurveSegment, Transition: continuous, SameSense: true, ParentCurve: polyline}

  - id: ifc/als012-segment-measures
    impact: degrades
    for: IfcCompositeCurve
    when: self in variables.alignmentCurves
    at: >-
      self.Segments.follow('IfcCurveSegment').filter(s, !s.SegmentStart.isExactly('IfcLengthMeasure') || !s.SegmentLength.isExactly('IfcLengthMeasure'))
    messageExpression: >-
      'is part of an alignment, but its ' + (at.SegmentStart.isExactly('IfcLengthMeasure') ? 'SegmentLength' : 'SegmentStart') +
      ' is no IfcLengthMeasure; give it as a distance along the curve'
    help: The curve segments of an alignment give their start and length as lengths. Parameters mean different things on different curves.
    examples:
      common:
        - *model
        - *curves
        - |
          schema: IFC4X3_ADD2
          instances:
            road: {$type: IfcAlignment, GlobalId: '0road00000000000000000', ObjectPlacement: here,
              Representation: {$type: IfcProductDefinitionShape, Representations: [axis]}}
            axis: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Axis,
              RepresentationType: Curve2D, Items: [route]}
      passing:
        - |
          schema: IFC4X3_ADD2
          instances:
            route: {$type: IfcCompositeCurve, Segments: [run, end], SelfIntersect: false}
      failing:
        - |
          schema: IFC4X3_ADD2
          instances:
            route: {$type: IfcCompositeCurve, Segments: [piece, end], SelfIntersect: false}
            piece: {$type: IfcCurveSegment, Transition: continuous, Placement: start, ParentCurve: line,
              SegmentStart: {$type: IfcLengthMeasure, $value: 0}, SegmentLength: {$type: IfcParameterValue, $value: 9}}

  - id: ifc/als015-curve-final-segment
    impact: degrades
    for: IfcAlignment
    variables:
      - name: ends
        expression: variables.items.follow('IfcCompositeCurve').filter(c, size(c.Segments) > 0).map(c, c.Segments.last().value())
    help: The curve of an alignment ends with a discontinuous segment of length zero. That segment marks the end point.
    cases:
      - at: variables.ends.filter(s, has(s.SegmentLength) && math.abs(s.SegmentLength) > 1e-12)
        messageExpression: "'ends the curve of ' + label(self) + ', but has the length ' + label(at.SegmentLength) + '; add a segment of length 0 after it'"
      - at: variables.ends.filter(s, s.Transition != 'discontinuous')
        messageExpression: "'ends the curve of ' + label(self) + ', but its Transition is ' + at.Transition.upperAscii() + '; use DISCONTINUOUS'"
    examples:
      common:
        - *model
        - *curves
        - |
          schema: IFC4X3_ADD2
          instances:
            road: {$type: IfcAlignment, GlobalId: '0road00000000000000000', ObjectPlacement: here,
              Representation: {$type: IfcProductDefinitionShape, Representations: [axis]}}
            axis: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Axis,
              RepresentationType: Curve2D, Items: [route]}
      passing:
        - |
          schema: IFC4X3_ADD2
          instances:
            route: {$type: IfcCompositeCurve, Segments: [run, end], SelfIntersect: false}
      failing:
        - |
          schema: IFC4X3_ADD2
          instances:
            route: {$type: IfcCompositeCurve, Segments: [run], SelfIntersect: false}
