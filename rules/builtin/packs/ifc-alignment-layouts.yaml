# How an alignment is built from horizontal, vertical and cant layouts. docs/ifc.md has the credit.
schemas: [IFC4X3, IFC4X3_ADD*, IFC4X3_TC*]
variables:
  - name: parts
    expression: self.follow('IfcRelAggregates.RelatingObject -> RelatedObjects')
  - name: children
    expression: variables.parts.follow('IfcAlignment')
  - name: parents
    expression: self.follow('IfcRelAggregates.RelatedObjects -> RelatingObject', 'IfcAlignment')
  - name: nested
    expression: self.follow('IfcRelNests.RelatingObject -> RelatedObjects')
  - name: layouts # how many are horizontal, vertical and cant
    expression: >-
      [size(variables.nested.follow('IfcAlignmentHorizontal')), size(variables.nested.follow('IfcAlignmentVertical')),
       size(variables.nested.follow('IfcAlignmentCant'))]
  - name: layoutsInWords
    expression: "'nests %d horizontal, %d vertical and %d cant layouts'.format([variables.layouts[0], variables.layouts[1], variables.layouts[2]])"
  - name: designs
    expression: variables.nested.follow('IfcAlignmentSegment.DesignParameters')
  - name: items
    expression: self.follow('IfcProduct.Representation', 'IfcProductRepresentation.Representations', 'IfcRepresentation.Items')
  - name: alignmentItems
    expression: >-
      self.follow('IfcRelNests.RelatedObjects -> RelatingObject', 'IfcAlignment.Representation',
        'IfcProductRepresentation.Representations', 'IfcRepresentation.Items')
  - name: curveEntity
    expression: >-
      self.is('IfcAlignmentHorizontal') ? 'IfcCompositeCurve' : self.is('IfcAlignmentVertical') ? 'IfcGradientCurve' : 'IfcSegmentedReferenceCurve'
  - name: alignmentCurves # those that draw this layout
    expression: >-
      (variables.alignmentItems + variables.alignmentItems.reachable('IfcGradientCurve.BaseCurve', 'IfcSegmentedReferenceCurve.BaseCurve'))
        .filter(c, c.entityName() == variables.curveEntity)
  - name: kinds # one for each curve segment that the layout needs
    expression: >-
      variables.designs.map(d, d.PredefinedType == 'helmertcurve' ? [d.PredefinedType, d.PredefinedType] : [d.PredefinedType]).flatten()

rules:
  - id: ifc/alb002-layout-relationships
    impact: degrades
    help: >-
      An alignment has only alignments as parts, and a layout nests only segments of its own kind.
      Software finds the design of a route by these relationships.
    cases:
      - for: IfcAlignment
        at: variables.parts.without(variables.children)
        messageExpression: "'is aggregated into ' + label(self) + ', whose parts may only be alignments; attach a layout with IfcRelNests'"
      - for: &anyLayout [IfcAlignmentHorizontal, IfcAlignmentVertical, IfcAlignmentCant]
        at: variables.nested.filter(n, !n.is('IfcAlignmentSegment'))
        messageExpression: "'is nested in ' + label(self) + ', which may nest only IfcAlignmentSegment; nest it in the alignment instead'"
      - for: *anyLayout
        at: variables.nested.follow('IfcAlignmentSegment').filter(s, s.DesignParameters.entityName() != self.entityName() + 'Segment')
        messageExpression: >-
          'is nested in ' + label(self) + ' but has the DesignParameters ' + label(at.DesignParameters) + '; give it an ' + self.entityName() + 'Segment'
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
        - &layouts |
          schema: IFC4X3_ADD2
          instances:
            road: {$type: IfcAlignment, GlobalId: '0road00000000000000000', ObjectPlacement: here}
            horizontal: {$type: IfcAlignmentHorizontal, GlobalId: '0horizontal00000000000'}
            vertical: {$type: IfcAlignmentVertical, GlobalId: '0vertical0000000000000'}
            straight: {$type: IfcAlignmentSegment, GlobalId: '0straight0000000000000', DesignParameters: nine}
            stop: {$type: IfcAlignmentSegment, GlobalId: '0stop00000000000000000', DesignParameters: none}
            nine: {$type: IfcAlignmentHorizontalSegment, PredefinedType: line, SegmentLength: 9,
              StartPoint: zero, StartDirection: 0, StartRadiusOfCurvature: 0, EndRadiusOfCurvature: 0}
            none: {$type: IfcAlignmentHorizontalSegment, PredefinedType: line, SegmentLength: 0,
              StartPoint: zero, StartDirection: 0, StartRadiusOfCurvature: 0, EndRadiusOfCurvature: 0}
      passing:
        - |
          schema: IFC4X3_ADD2
          instances:
            segments: {$type: IfcRelNests, GlobalId: '0segments0000000000000', RelatingObject: horizontal, RelatedObjects: [straight, stop]}
      failing:
        - |
          schema: IFC4X3_ADD2
          instances:
            segments: {$type: IfcRelNests, GlobalId: '0segments0000000000000', RelatingObject: vertical, RelatedObjects: [straight, stop]}
        - |
          schema: IFC4X3_ADD2
          instances:
            segments: {$type: IfcRelNests, GlobalId: '0segments0000000000000', RelatingObject: horizontal, RelatedObjects: [vertical]}
        - |
          schema: IFC4X3_ADD2
          instances:
            split: {$type: IfcRelAggregates, GlobalId: '0split0000000000000000', RelatingObject: road, RelatedObjects: [horizontal]}

  - id: ifc/alb003-alignment-nesting
    impact: degrades
    for: IfcAlignment
    at: variables.nested.filter(n, !n.is('IfcAlignmentHorizontal', 'IfcAlignmentVertical', 'IfcAlignmentCant', 'IfcReferent'))
    messageExpression: "'is nested in ' + label(self) + ', which may nest only layouts and referents; take it out of that IfcRelNests'"
    help: An alignment nests only its layouts and its referents. Segments belong in a layout.
    examples:
      common:
        - *model
        - *curves
        - *layouts
      passing:
        - |
          schema: IFC4X3_ADD2
          instances:
            design: {$type: IfcRelNests, GlobalId: '0design000000000000000', RelatingObject: road, RelatedObjects: [horizontal]}
      failing:
        - |
          schema: IFC4X3_ADD2
          instances:
            design: {$type: IfcRelNests, GlobalId: '0design000000000000000', RelatingObject: road, RelatedObjects: [straight]}

  - id: ifc/alb004-alignment-in-project
    impact: degrades
    for: IfcAlignment
    variables:
      - name: inProject
        expression: instances('IfcProject').reachable('IfcRelAggregates.RelatingObject -> RelatedObjects')
    assert: self in variables.inProject
    message: is no part of the IfcProject; aggregate it into the project, or into an alignment that is, with IfcRelAggregates
    help: An alignment is aggregated into the project, directly or through its parent alignment. Containment in a site does not do that.
    examples:
      common:
        - *model
        - *curves
        - *layouts
        - |
          schema: IFC4X3_ADD2
          instances:
            project: {$type: IfcProject, GlobalId: '0project00000000000000', Name: Bypass}
      passing:
        - |
          schema: IFC4X3_ADD2
          instances:
            routes: {$type: IfcRelAggregates, GlobalId: '0routes000000000000000', RelatingObject: project, RelatedObjects: [road]}
      failing:
        - |
          schema: IFC4X3_ADD2
          instances:
            design: {$type: IfcRelNests, GlobalId: '0design000000000000000', RelatingObject: road, RelatedObjects: [horizontal]}

  - id: ifc/alb010-alignment-referents
    impact: degrades
    severity: warning
    for: IfcAlignment
    when: variables.layouts[0] > 0
    assert: variables.nested.exists(n, n.is('IfcReferent'))
    message: has a horizontal layout but no IfcReferent; nest one that gives its starting station
    help: An alignment with a horizontal layout nests a referent. Without one, distances along it have no station to count from.
    examples:
      common:
        - *model
        - *curves
        - *layouts
        - |
          schema: IFC4X3_ADD2
          instances:
            design: {$type: IfcRelNests, GlobalId: '0design000000000000000', RelatingObject: road, RelatedObjects: [horizontal]}
      passing:
        - |
          schema: IFC4X3_ADD2
          instances:
            post: {$type: IfcReferent, GlobalId: '0post00000000000000000', ObjectPlacement: here}
            posts: {$type: IfcRelNests, GlobalId: '0posts0000000000000000', RelatingObject: road, RelatedObjects: [post]}
      failing:
        - |
          schema: IFC4X3_ADD2
          instances:
            post: {$type: IfcReferent, GlobalId: '0post00000000000000000', ObjectPlacement: here}

  - id: ifc/alb012-vertical-radius
    impact: degrades
    for: IfcAlignmentVertical
    variables:
      - name: rounded
        expression: variables.designs.follow('IfcAlignmentVerticalSegment').filter(d, has(d.RadiusOfCurvature))
    help: >-
      Only an arc of a vertical layout has a radius, and that of a parabola agrees with its length and gradients.
      It is the length divided by the change of gradient, to within 0.001.
    cases:
      - at: variables.rounded.filter(d, !(d.PredefinedType in ['circulararc', 'parabolicarc']))
        messageExpression: "'is a ' + at.PredefinedType.upperAscii() + ' with the RadiusOfCurvature ' + label(at.RadiusOfCurvature) + '; leave that unset'"
      - at: >-
          variables.designs.follow('IfcAlignmentVerticalSegment').filter(d, d.PredefinedType == 'parabolicarc' &&
            (d.EndGradient == d.StartGradient || !has(d.RadiusOfCurvature) ||
             math.abs(d.RadiusOfCurvature - d.HorizontalLength / (d.EndGradient - d.StartGradient)) > 0.001))
        messageExpression: >-
          at.EndGradient == at.StartGradient ? 'is a PARABOLICARC whose gradient does not change; make it a CONSTANTGRADIENT'
          : 'its RadiusOfCurvature is ' + label(at.?RadiusOfCurvature) + '; its length and gradients call for ' +
            label(at.HorizontalLength / (at.EndGradient - at.StartGradient))
    examples:
      common:
        - *model
        - *curves
        - *layouts
        - |
          schema: IFC4X3_ADD2
          instances:
            sag: {$type: IfcAlignmentSegment, GlobalId: '0sag000000000000000000', DesignParameters: arc}
            segments: {$type: IfcRelNests, GlobalId: '0segments0000000000000', RelatingObject: vertical, RelatedObjects: [sag]}
      passing:
        - |
          schema: IFC4X3_ADD2
          instances:
            arc: {$type: IfcAlignmentVerticalSegment, PredefinedType: parabolicarc, RadiusOfCurvature: 5000,
              StartDistAlong: 0, HorizontalLength: 100, StartHeight: 0, StartGradient: 0, EndGradient: 0.02}
      failing:
        - |
          schema: IFC4X3_ADD2
          instances:
            arc: {$type: IfcAlignmentVerticalSegment, PredefinedType: parabolicarc, RadiusOfCurvature: 500,
              StartDistAlong: 0, HorizontalLength: 100, StartHeight: 0, StartGradient: 0, EndGradient: 0.02}
        - |
          schema: IFC4X3_ADD2
          instances:
            arc: {$type: IfcAlignmentVerticalSegment, PredefinedType: constantgradient, RadiusOfCurvature: 0,
              StartDistAlong: 0, HorizontalLength: 100, StartHeight: 0, StartGradient: 0, EndGradient: 0}

  - id: ifc/alb015-layout-final-segment
    impact: degrades
    for: *anyLayout
    variables:
      - name: length
        expression: >-
          cel.bind(d, variables.designs.last().value(), d.is('IfcAlignmentHorizontalSegment') ? d.SegmentLength : d.HorizontalLength)
    when: size(variables.designs) > 0
    assert: math.abs(variables.length) <= 1e-12
    messageExpression: >-
      'ends with ' + label(variables.designs.last()) + ', of length ' + label(variables.length) + '; add a segment of length 0 after it'
    help: A layout ends with a segment of length zero. Segments give only their start, so this one says where the layout ends.
    examples:
      common:
        - *model
        - *curves
        - *layouts
      passing:
        - |
          schema: IFC4X3_ADD2
          instances:
            segments: {$type: IfcRelNests, GlobalId: '0segments0000000000000', RelatingObject: horizontal, RelatedObjects: [straight, stop]}
      failing:
        - |
          schema: IFC4X3_ADD2
          instances:
            segments: {$type: IfcRelNests, GlobalId: '0segments0000000000000', RelatingObject: horizontal, RelatedObjects: [straight]}

  - id: ifc/alb021-layouts-match-curve
    impact: degrades
    for: IfcAlignment
    variables:
      - name: axes
        expression: >-
          self.follow('IfcProduct.Representation', 'IfcProductRepresentation.Representations')
            .filter(r, r.?RepresentationIdentifier.orValue('') == 'Axis').follow('IfcRepresentation.Items')
    help: >-
      The curve that draws an alignment is of the kind that its layouts call for. That is an IfcCompositeCurve for a
      horizontal layout alone, an IfcGradientCurve with a vertical one, and an IfcSegmentedReferenceCurve with cant.
    cases:
      - when: variables.layouts != [0, 0, 0] && variables.layouts[2] == 0
        at: variables.items.follow('IfcSegmentedReferenceCurve')
        messageExpression: "'draws cant, but ' + label(self) + ' has no IfcAlignmentCant; nest one, or use an IfcGradientCurve'"
      - when: variables.layouts != [0, 0, 0] && variables.layouts[1] == 0
        at: variables.items.filter(c, c.is('IfcGradientCurve', 'IfcSegmentedReferenceCurve'))
        messageExpression: "'draws gradients, but ' + label(self) + ' has no IfcAlignmentVertical; nest one, or use an IfcCompositeCurve'"
      - when: variables.layouts[1] + variables.layouts[2] > 0
        at: variables.axes.filter(c, c.isExactly('IfcCompositeCurve'))
        messageExpression: >-
          'is flat, but is the Axis of ' + label(self) + ', which ' + variables.layoutsInWords + '; make it the FootPrint, and give the Axis a 3D curve'
      - when: variables.layouts[2] > 0
        at: variables.items.follow('IfcGradientCurve')
        messageExpression: "'leaves out the cant of ' + label(self) + '; make it the BaseCurve of an IfcSegmentedReferenceCurve'"
    examples:
      common:
        - *model
        - *curves
        - *layouts
        - |
          schema: IFC4X3_ADD2
          instances:
            rail: {$type: IfcAlignment, GlobalId: '0rail00000000000000000', ObjectPlacement: here,
              Representation: {$type: IfcProductDefinitionShape, Representations: [axis]}}
            axis: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Axis,
              RepresentationType: Curve3D, Items: [slope]}
      passing:
        - |
          schema: IFC4X3_ADD2
          instances:
            design: {$type: IfcRelNests, GlobalId: '0design000000000000000', RelatingObject: rail, RelatedObjects: [horizontal, vertical]}
      failing:
        - |
          schema: IFC4X3_ADD2
          instances:
            design: {$type: IfcRelNests, GlobalId: '0design000000000000000', RelatingObject: rail, RelatedObjects: [horizontal]}

  - id: ifc/alb022-segment-count
    impact: degrades
    for: *anyLayout
    when: size(variables.alignmentCurves) > 0
    assert: variables.alignmentCurves.exists(c, size(c.Segments) == size(variables.kinds))
    messageExpression: >-
      'calls for ' + label(size(variables.kinds)) + ' curve segments, but ' + label(variables.alignmentCurves[0]) + ' has ' +
      label(size(variables.alignmentCurves[0].Segments)) + '; draw each segment once, and a Helmert curve in two halves'
    help: The curve of an alignment has one segment for each of its layout's. A Helmert curve takes two.
    examples:
      common:
        - *model
        - *curves
        - *layouts
        - |
          schema: IFC4X3_ADD2
          instances:
            rail: {$type: IfcAlignment, GlobalId: '0rail00000000000000000', ObjectPlacement: here,
              Representation: {$type: IfcProductDefinitionShape, Representations: [axis]}}
            axis: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Axis,
              RepresentationType: Curve2D, Items: [plan]}
            design: {$type: IfcRelNests, GlobalId: '0design000000000000000', RelatingObject: rail, RelatedObjects: [horizontal]}
      passing:
        - |
          schema: IFC4X3_ADD2
          instances:
            segments: {$type: IfcRelNests, GlobalId: '0segments0000000000000', RelatingObject: horizontal, RelatedObjects: [straight, stop]}
      failing:
        - |
          schema: IFC4X3_ADD2
          instances:
            segments: {$type: IfcRelNests, GlobalId: '0segments0000000000000', RelatingObject: horizontal, RelatedObjects: [stop]}

  - id: ifc/alb023-segment-types
    impact: degrades
    variables:
      - name: curveOf
        expression: >-
          {'line': ['IfcLine', 'IfcPolyline'], 'constantgradient': ['IfcLine'], 'constantcant': ['IfcLine'],
           'lineartransition': ['IfcClothoid'], 'circulararc': ['IfcCircle'], 'clothoid': ['IfcClothoid'],
           'cubic': ['IfcPolynomialCurve'], 'parabolicarc': ['IfcPolynomialCurve'], 'sinecurve': ['IfcSineSpiral'],
           'cosinecurve': ['IfcCosineSpiral'], 'helmertcurve': ['IfcSecondOrderPolynomialSpiral'],
           'blosscurve': ['IfcThirdOrderPolynomialSpiral'], 'viennesebend': ['IfcSeventhOrderPolynomialSpiral']}
      - name: curves
        expression: (variables.alignmentCurves + variables.items.follow('IfcCompositeCurve')).distinct()
      - name: paired
        expression: variables.curves.filter(c, size(c.Segments) == size(variables.kinds))
    help: Each segment is drawn with the kind of curve that its design names. A clothoid is not drawn as an arc, for instance.
    cases:
      - for: *anyLayout
        when: size(variables.curves) > 0
        assert: size(variables.paired) > 0
        messageExpression: >-
          'its segments cannot be paired with those of ' + label(variables.curves) + '; give that one for each of ' + label(variables.kinds)
      - for: *anyLayout
        variables:
          - name: misfits # pairs of a curve segment and the kind that it should be of
            expression: >-
              variables.paired.map(c, c.Segments.transformList(i, s,
                !(s.ParentCurve.entityName() in variables.curveOf[variables.kinds[i]]), [dyn(s), dyn(variables.kinds[i])])).flatten()
          - name: wanted
            expression: variables.misfits.groupBy(pair, string(pair[0]))
        at: variables.misfits.map(pair, pair[0])
        messageExpression: >-
          cel.bind(kind, string(variables.wanted[string(at)][0][1]), 'lies on ' + label(at.ParentCurve) + ', but draws a ' + kind.upperAscii() +
            ' of ' + label(self) + '; use an ' + variables.curveOf[kind][0])
      - for: IfcAlignmentSegment
        at: variables.items.follow('IfcSegment').filter(s, !(s.ParentCurve.entityName() in variables.curveOf[self.DesignParameters.PredefinedType]))
        messageExpression: >-
          cel.bind(kind, self.DesignParameters.PredefinedType, 'lies on ' + label(at.ParentCurve) + ', but draws the ' + kind.upperAscii() +
            ' ' + label(self) + '; use an ' + variables.curveOf[kind][0])
    examples:
      common:
        - *model
        - *curves
        - *layouts
        - |
          schema: IFC4X3_ADD2
          instances:
            rail: {$type: IfcAlignment, GlobalId: '0rail00000000000000000', ObjectPlacement: here,
              Representation: {$type: IfcProductDefinitionShape, Representations: [axis]}}
            axis: {$type: IfcShapeRepresentation, ContextOfItems: view, RepresentationIdentifier: Axis,
              RepresentationType: Curve2D, Items: [plan]}
            design: {$type: IfcRelNests, GlobalId: '0design000000000000000', RelatingObject: rail, RelatedObjects: [horizontal]}
            bend: {$type: IfcAlignmentSegment, GlobalId: '0bend00000000000000000', DesignParameters: arc}
            arc: {$type: IfcAlignmentHorizontalSegment, PredefinedType: circulararc, SegmentLength: 9,
              StartPoint: zero, StartDirection: 0, StartRadiusOfCurvature: 50, EndRadiusOfCurvature: 50}
      passing:
        - |
          schema: IFC4X3_ADD2
          instances:
            segments: {$type: IfcRelNests, GlobalId: '0segments0000000000000', RelatingObject: horizontal, RelatedObjects: [straight, stop]}
      failing:
        - |
          schema: IFC4X3_ADD2
          instances:
            segments: {$type: IfcRelNests, GlobalId: '0segments0000000000000', RelatingObject: horizontal, RelatedObjects: [bend, stop]}

  - id: ifc/alb030-alignment-placement
    impact: degrades
    for: IfcAlignment
    when: has(self.ObjectPlacement)
    assert: self.ObjectPlacement.is('IfcLocalPlacement')
    messageExpression: "'is placed by ' + label(self.ObjectPlacement) + '; use an IfcLocalPlacement'"
    help: An alignment has a local placement. Other things are placed along it, so it does not depend on a grid or another curve.
    examples:
      common:
        - *model
        - *curves
      passing:
        - |
          schema: IFC4X3_ADD2
          instances:
            road: {$type: IfcAlignment, GlobalId: '0road00000000000000000', ObjectPlacement: here}
      failing:
        - |
          schema: IFC4X3_ADD2
          instances:
            road: {$type: IfcAlignment, GlobalId: '0road00000000000000000', ObjectPlacement: along}
            along: {$type: IfcLinearPlacement, RelativePlacement: {$type: IfcAxis2PlacementLinear, Location: point}}
            point: {$type: IfcPointByDistanceExpression, DistanceAlong: {$type: IfcLengthMeasure, $value: 4}, BasisCurve: plan}

  - id: ifc/alb031-single-alignment-layouts
    impact: degrades
    for: IfcAlignment
    when: size(variables.nested) > 0 && size(variables.parents) + size(variables.children) == 0
    assert: variables.layouts in [[1, 0, 0], [1, 1, 0], [1, 1, 1]]
    messageExpression: >-
      variables.layoutsInWords + '; nest one horizontal, then at most one vertical, then at most one cant, and put alternatives in child alignments'
    help: An alignment that stands alone has one horizontal layout, may add a vertical one, and may then add cant.
    examples:
      common:
        - *model
        - *curves
        - *layouts
      passing:
        - |
          schema: IFC4X3_ADD2
          instances:
            design: {$type: IfcRelNests, GlobalId: '0design000000000000000', RelatingObject: road, RelatedObjects: [horizontal, vertical]}
      failing:
        - |
          schema: IFC4X3_ADD2
          instances:
            design: {$type: IfcRelNests, GlobalId: '0design000000000000000', RelatingObject: road, RelatedObjects: [vertical]}

  - id: ifc/alb032-shared-horizontal-layout
    impact: degrades
    for: IfcAlignment
    help: >-
      Where alignments share a horizontal layout, the parent has only that, and each child has a vertical layout and perhaps cant.
      Children have no children.
    cases:
      - when: size(variables.children) > 0 && size(variables.parents) == 0 && size(variables.nested) > 0
        assert: variables.layouts == [1, 0, 0]
        messageExpression: "'has child alignments and ' + variables.layoutsInWords + '; keep one horizontal here, and move the rest to children'"
      - when: size(variables.parents) > 0 && size(variables.nested) > 0
        assert: variables.layouts in [[0, 1, 0], [0, 1, 1]]
        messageExpression: "'is a child of ' + label(variables.parents) + ' and ' + variables.layoutsInWords + '; nest one vertical, and at most one cant'"
      - when: size(variables.parents) > 0
        assert: size(variables.children) == 0
        messageExpression: "'is a child itself, but has the children ' + label(variables.children) + '; aggregate them into ' + label(variables.parents)"
    examples:
      common:
        - *model
        - *curves
        - *layouts
        - |
          schema: IFC4X3_ADD2
          instances:
            variant: {$type: IfcAlignment, GlobalId: '0variant00000000000000', ObjectPlacement: here}
            variants: {$type: IfcRelAggregates, GlobalId: '0variants0000000000000', RelatingObject: road, RelatedObjects: [variant]}
      passing:
        - |
          schema: IFC4X3_ADD2
          instances:
            design: {$type: IfcRelNests, GlobalId: '0design000000000000000', RelatingObject: road, RelatedObjects: [horizontal]}
            heights: {$type: IfcRelNests, GlobalId: '0heights00000000000000', RelatingObject: variant, RelatedObjects: [vertical]}
      failing:
        - |
          schema: IFC4X3_ADD2
          instances:
            design: {$type: IfcRelNests, GlobalId: '0design000000000000000', RelatingObject: road, RelatedObjects: [horizontal, vertical]}
        - |
          schema: IFC4X3_ADD2
          instances:
            design: {$type: IfcRelNests, GlobalId: '0design000000000000000', RelatingObject: variant, RelatedObjects: [horizontal]}
