# Shells, faces, curves and profiles. docs/ifc.md has the credit.
schemas: [IFC2X3, IFC4*]
optional: IfcPolygonalFaceSet
functions:
  # The first of some runs of indexes that has one past the end of a list, or else none.
  pastEnd(runs, count): "size(runs) > 0 && runs.flatten().max() > count ? runs.filter(run, size(run) > 0 && run.max() > count)[0] : []"
  loopsOf(mesh): >-
    mesh.is('IfcTriangulatedFaceSet') ? mesh.CoordIndex
    : mesh.Faces.follow('IfcIndexedPolygonalFace.CoordIndex') + mesh.Faces.follow('IfcIndexedPolygonalFaceWithVoids.InnerCoordIndices').flatten()
  badPointIndexes(mesh): "has(mesh.PnIndex) ? pastEnd([mesh.PnIndex], size(mesh.Coordinates.CoordList)) : []"
  badCorners(mesh): "pastEnd(loopsOf(mesh), has(mesh.PnIndex) ? size(mesh.PnIndex) : size(mesh.Coordinates.CoordList))"
  pastEndMessage(attribute, run, count, things): >-
    'has the index ' + label(run.max()) + ' in ' + attribute + ', but there are only ' + label(count) + ' ' + things +
    '; indexes count from 1, so correct it, or add what is missing from the list'
variables:
  - name: contextsByPrecision
    expression: >-
      instances('IfcGeometricRepresentationContext').groupBy(c, c.?Precision.orValue(0.0) > 0.0 ? c.Precision : 1e-5)
  - name: precisions
    expression: "size(variables.contextsByPrecision) > 0 ? variables.contextsByPrecision.map(p, p) : [1e-5]"
  - name: finest
    expression: math.least(variables.precisions)
  - name: coarsest
    expression: math.greatest(variables.precisions)
  # This visits all geometry, so the rules ask for a precision only where the two above leave a doubt.
  - name: zones
    expression: >-
      variables.contextsByPrecision.transformList(p, contexts, contexts.follow('<- IfcRepresentation.ContextOfItems').reachable('*'))
  - name: precision # the coarsest of the contexts that use self, or else the file's finest
    expression: >-
      variables.finest == variables.coarsest ? variables.finest
      : variables.zones.transformList(i, zone, self in zone, variables.precisions[i]).sort().last().orValue(variables.finest)

rules:
  - id: ifc/brp002-connected-faces
    impact: degrades
    for: IfcConnectedFaceSet
    variables:
      - name: pieces
        expression: >-
          size(instances('IfcLoop')) == size(instances('IfcPolyLoop'))
          ? self.CfsFaces.map(f, f.follow('IfcFace.Bounds', 'IfcFaceBound.Bound', 'IfcPolyLoop.Polygon', 'IfcCartesianPoint.Coordinates')).components()
          : self.CfsFaces.map(f, cel.bind(loops, f.follow('IfcFace.Bounds', 'IfcFaceBound.Bound'),
            cel.bind(edges, loops.follow('IfcEdgeLoop.EdgeList', 'IfcOrientedEdge.EdgeElement'),
              (loops.follow('IfcPolyLoop.Polygon') +
               (edges.follow('IfcEdge.EdgeStart') + edges.follow('IfcEdge.EdgeEnd') + loops.follow('IfcVertexLoop.LoopVertex'))
                 .follow('IfcVertexPoint.VertexGeometry')).follow('IfcCartesianPoint.Coordinates')))).components()
    # Most shells hang together by their point instances, which is quicker to see than by coordinates.
    when: size(self.CfsFaces.map(f, f.follow('IfcFace.Bounds', 'IfcFaceBound.Bound', 'IfcPolyLoop.Polygon')).components()) > 1
    assert: size(variables.pieces) == 1
    messageExpression: >-
      'falls into ' + label(size(variables.pieces)) + ' pieces that share no point, starting at ' +
      label(variables.pieces.map(piece, self.CfsFaces[piece[0]])) + '; make each piece a shell of its own'
    help: The faces of a shell hang together. Separate bodies are separate shells.
    examples:
      common:
        - &points |
          schema: IFC4
          instances:
            a: {$type: IfcCartesianPoint, Coordinates: [0, 0, 0]}
            b: {$type: IfcCartesianPoint, Coordinates: [1, 0, 0]}
            c: {$type: IfcCartesianPoint, Coordinates: [1, 1, 0]}
        - |
          schema: IFC4
          instances:
            first: {$type: IfcFace, Bounds: [{$type: IfcFaceOuterBound, Orientation: true, Bound: {$type: IfcPolyLoop, Polygon: [a, b, c]}}]}
            second: {$type: IfcFace, Bounds: [{$type: IfcFaceOuterBound, Orientation: true, Bound: loop}]}
            shell: {$type: IfcOpenShell, CfsFaces: [first, second]}
            d: {$type: IfcCartesianPoint, Coordinates: [0, 1, 5]}
            e: {$type: IfcCartesianPoint, Coordinates: [0, 2, 5]}
      passing:
        - |
          schema: IFC4
          instances:
            loop: {$type: IfcPolyLoop, Polygon: [d, e, {$type: IfcCartesianPoint, Coordinates: [1, 1, 0]}]}
      failing:
        - |
          schema: IFC4
          instances:
            loop: {$type: IfcPolyLoop, Polygon: [d, e, {$type: IfcCartesianPoint, Coordinates: [1, 1, 5]}]}

  - id: ifc/brp003-planar-faces
    impact: degrades
    for: IfcFace
    variables:
      - name: points
        expression: self.follow('IfcFace.Bounds', 'IfcFaceBound.Bound', 'IfcPolyLoop.Polygon', 'IfcCartesianPoint.Coordinates')
      - name: outline
        expression: >-
          size(self.Bounds) == 1 ? variables.points
          : (self.Bounds.follow('IfcFaceOuterBound') + self.Bounds)[0].follow('IfcFaceBound.Bound', 'IfcPolyLoop.Polygon', 'IfcCartesianPoint.Coordinates')
      - name: warp
        expression: vec.offPlane(variables.points, variables.outline)
    when: size(self.follow('IfcFace.Bounds', 'IfcFaceBound.Bound', 'IfcPolyLoop.Polygon')) > 3 && self.isExactly('IfcFace')
    assert: variables.warp <= variables.finest || variables.warp <= variables.coarsest && variables.warp <= variables.precision
    messageExpression: >-
      'has a point %.2e from its plane, more than the Precision of its context; split it into triangles, or move the point'.format([variables.warp])
    help: A face with no surface of its own is flat, to within the precision of its context. Its holes lie in the same plane.
    examples:
      common:
        - *points
        - |
          schema: IFC4
          instances:
            face: {$type: IfcFace, Bounds: [{$type: IfcFaceOuterBound, Orientation: true, Bound: {$type: IfcPolyLoop, Polygon: [a, b, c, d]}}]}
      passing:
        - |
          schema: IFC4
          instances:
            d: {$type: IfcCartesianPoint, Coordinates: [0, 1, 0.000001]}
      failing:
        - |
          schema: IFC4
          instances:
            d: {$type: IfcCartesianPoint, Coordinates: [0, 1, 0.01]}

  - id: ifc/gem001-closed-shell-edges
    impact: breaks
    help: >-
      In a closed shell of flat faces, each edge is passed once in each direction. Otherwise the shell has a hole,
      a doubled face or a face that is turned inside out, and encloses no volume.
    cases:
      - for: IfcClosedShell
        variables:
          - name: bounds
            expression: self.follow('IfcConnectedFaceSet.CfsFaces', 'IfcFace.Bounds')
          - name: open
            expression: >-
              variables.bounds.map(b, cel.bind(ring, b.follow('IfcFaceBound.Bound', 'IfcPolyLoop.Polygon', 'IfcCartesianPoint.Coordinates'),
                b.Orientation ? ring : ring.reverse())).unpairedEdges()
        # Two curved edges can join the same points.
        when: size(variables.bounds.follow('IfcFaceBound.Bound', 'IfcPolyLoop')) == size(variables.bounds)
        assert: size(variables.open) == 0
        messageExpression: &open >-
          'is not closed at the edge from (' + label(variables.open[0][0]) + ') to (' + label(variables.open[0][1]) + ')' +
          (size(variables.open) > 1 ? ' and ' + label(size(variables.open) - 1) + ' more' : '') +
          '; add the missing face, or turn or remove the wrong one'
      - schemas: IFC4*
        for: [IfcTriangulatedFaceSet, IfcPolygonalFaceSet]
        variables:
          - name: points
            expression: "has(self.PnIndex) ? self.PnIndex.map(n, self.Coordinates.CoordList[n - 1]) : self.Coordinates.CoordList"
          - name: open
            expression: variables.points.unpairedEdgesOf(loopsOf(self))
        when: self.?Closed.orValue(false) && size(badPointIndexes(self)) + size(badCorners(self)) == 0
        assert: size(variables.open) == 0
        messageExpression: *open
    examples:
      common:
        - |
          schema: IFC4
          instances:
            corners: {$type: IfcCartesianPointList3D, CoordList: [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]]}
      passing:
        - |
          schema: IFC4
          instances:
            mesh: {$type: IfcTriangulatedFaceSet, Coordinates: corners, Closed: true, CoordIndex: [[1, 3, 2], [1, 2, 4], [2, 3, 4], [3, 1, 4]]}
      failing:
        - |
          schema: IFC4
          instances:
            mesh: {$type: IfcTriangulatedFaceSet, Coordinates: corners, Closed: true, CoordIndex: [[1, 2, 3], [1, 2, 4], [2, 3, 4], [3, 1, 4]]}
        - |
          schema: IFC4
          instances:
            shell: {$type: IfcClosedShell, CfsFaces: [{$type: IfcFace, Bounds: [{$type: IfcFaceOuterBound, Orientation: true, Bound: loop}]}]}
            loop: {$type: IfcPolyLoop, Polygon: [{$type: IfcCartesianPoint, Coordinates: [0, 0, 0]},
              {$type: IfcCartesianPoint, Coordinates: [1, 0, 0]}, {$type: IfcCartesianPoint, Coordinates: [0, 1, 0]}]}

  - id: ifc/gem111-repeated-points
    impact: degrades
    help: >-
      A polyline or a loop passes no point twice, to within the precision of its context. A polyline closes by naming
      its first point again, and a loop closes by itself.
    cases:
      - for: IfcPolyLoop
        variables:
          - {name: points, expression: "self.follow('IfcPolyLoop.Polygon', 'IfcCartesianPoint.Coordinates')"}
          - &pair
            name: pair
            expression: >-
              cel.bind(certain, vec.closePair(variables.points, variables.finest),
                size(certain) > 0 ? certain : vec.closePair(variables.points, variables.precision))
        when: size(vec.closePair(self.follow('IfcPolyLoop.Polygon', 'IfcCartesianPoint.Coordinates'), variables.coarsest)) > 0
        assert: size(variables.pair) == 0
        messageExpression: "'passes one place twice, as ' + variables.pair.map(i, string(self.Polygon[i])).join(' and ') + '; drop the second'"
      - for: IfcPolyline
        variables:
          - name: points
            expression: >-
              (size(self.Points) > 1 && self.Points.first() == self.Points.last() ? self.Points.slice(0, size(self.Points) - 1) : self.Points)
                .follow('IfcCartesianPoint.Coordinates')
          - *pair
        when: size(vec.closePair(variables.points, variables.coarsest)) > 0
        assert: size(variables.pair) == 0
        messageExpression: >-
          variables.pair == [0, size(self.Points) - 1]
          ? 'ends at ' + string(self.Points[variables.pair[1]]) + ', a copy of its first point; close it with ' + string(self.Points[0]) + ' itself'
          : 'passes one place twice, as ' + variables.pair.map(i, string(self.Points[i])).join(' and ') + '; drop the second, or split the line there'
    examples:
      common:
        - *points
      passing:
        - |
          schema: IFC4
          instances:
            outline: {$type: IfcPolyline, Points: [a, b, c, a]}
      failing:
        - |
          schema: IFC4
          instances:
            outline: {$type: IfcPolyline, Points: [a, b, c, {$type: IfcCartesianPoint, Coordinates: [0, 0, 0]}]}
        - |
          schema: IFC4
          instances:
            outline: {$type: IfcPolyLoop, Polygon: [a, b, c, {$type: IfcCartesianPoint, Coordinates: [1, 0.000001, 0]}]}

  - id: ifc/gem112-coincident-curve-points
    impact: degrades
    schemas: IFC4*
    for: IfcIndexedPolyCurve
    variables:
      - name: points
        expression: self.Points.CoordList
      - name: runs
        expression: "has(self.Segments) ? self.Segments : [variables.points.transformList(i, p, i + 1)]"
      - name: short
        expression: >-
          variables.runs.map(run, run.transformList(i, n, i > 0 && n <= size(variables.points) && run[i - 1] <= size(variables.points) &&
            cel.bind(gap, vec.distance(variables.points[run[i - 1] - 1], variables.points[n - 1]),
              gap < variables.coarsest && (gap < variables.finest || gap < variables.precision)),
            [run[i - 1], n])).flatten()
    assert: size(variables.short) == 0
    messageExpression: >-
      'goes from point ' + label(variables.short[0][0]) + ' to point ' + label(variables.short[0][1]) + ' of ' + label(self.Points) +
      ', which are at one place; drop one of them'
    help: Points that follow each other on an indexed curve are further apart than the precision of its context.
    examples:
      common:
        - |
          schema: IFC4
          instances:
            curve: {$type: IfcIndexedPolyCurve, Points: points}
      passing:
        - |
          schema: IFC4
          instances:
            points: {$type: IfcCartesianPointList2D, CoordList: [[0, 0], [1, 0], [1, 1], [0, 0]]}
      failing:
        - |
          schema: IFC4
          instances:
            points: {$type: IfcCartesianPointList2D, CoordList: [[0, 0], [1, 0], [1, 0.000001]]}

  - id: ifc/gem113-straight-arcs
    impact: breaks
    schemas: IFC4*
    for: IfcIndexedPolyCurve
    variables:
      - name: points
        expression: self.Points.CoordList
      - name: straight
        expression: >-
          self.Segments.filter(s, s.is('IfcArcIndex') && size(s) == 3 && s.all(n, n <= size(variables.points)) &&
            cel.bind(p, s.map(n, variables.points[n - 1]),
              cel.bind(rise, p[0] == p[2] ? 0.0 : vec.length(vec.cross(vec.sub(p[1], p[0]), vec.sub(p[2], p[0]))) / vec.distance(p[0], p[2]),
                rise < variables.coarsest && (rise < variables.finest || rise < variables.precision))))
    when: has(self.Segments)
    assert: size(variables.straight) == 0
    messageExpression: >-
      'has an arc through the points ' + label(variables.straight[0]) + ' of ' + label(self.Points) + ', which lie on a line; use an IfcLineIndex'
    help: The three points of an arc do not lie on a line, to within the precision of its context. No circle passes through such points.
    examples:
      common:
        - |
          schema: IFC4
          instances:
            curve: {$type: IfcIndexedPolyCurve, Points: points, Segments: [{$type: IfcArcIndex, $value: [1, 2, 3]}]}
      passing:
        - |
          schema: IFC4
          instances:
            points: {$type: IfcCartesianPointList2D, CoordList: [[0, 0], [1, 1], [2, 0]]}
      failing:
        - |
          schema: IFC4
          instances:
            points: {$type: IfcCartesianPointList2D, CoordList: [[0, 0], [1, 0], [2, 0]]}

  - id: ifc/swe002-mirrored-profiles
    impact: degrades
    schemas: IFC4*
    help: A profile is mirrored only by IfcMirroredProfileDef, and never in a tapered sweep. Mirroring turns its outline the other way round.
    cases:
      - for: IfcDerivedProfileDef
        variables:
          - name: turn # an axis that is left out is chosen so as not to mirror
            expression: >-
              has(self.Operator.Axis1) && has(self.Operator.Axis2)
              ? vec.cross(self.Operator.Axis1.DirectionRatios, self.Operator.Axis2.DirectionRatios)[2] : 1.0
        when: self.isExactly('IfcDerivedProfileDef')
        assert: variables.turn * self.Operator.Scl * self.Operator.?Scl2.orValue(self.Operator.Scl) > 0.0
        messageExpression: "'is mirrored or flattened by ' + label(self.Operator) + '; to mirror a profile, use an IfcMirroredProfileDef'"
      - for: [IfcExtrudedAreaSolidTapered, IfcRevolvedAreaSolidTapered]
        variables:
          - name: mirrored
            expression: "[self.SweptArea, self.EndSweptArea].follow('IfcMirroredProfileDef')"
        assert: size(variables.mirrored) == 0
        messageExpression: "'tapers with the mirrored profile ' + label(variables.mirrored) + '; use profiles that are not mirrored'"
    examples:
      common:
        - |
          schema: IFC4
          instances:
            disc: {$type: IfcCircleProfileDef, ProfileType: area, Radius: 1}
            profile: {$type: IfcDerivedProfileDef, ProfileType: area, ParentProfile: disc, Operator: operator}
            operator: {$type: IfcCartesianTransformationOperator2D, Axis1: x, Axis2: {$type: IfcDirection, DirectionRatios: [0, 1]},
              LocalOrigin: {$type: IfcCartesianPoint, Coordinates: [0, 0]}}
      passing:
        - |
          schema: IFC4
          instances:
            x: {$type: IfcDirection, DirectionRatios: [1, 0]}
      failing:
        - |
          schema: IFC4
          instances:
            x: {$type: IfcDirection, DirectionRatios: [-1, 0]}

  - id: ifc/index-in-range
    impact: breaks
    schemas: IFC4*
    help: >-
      An index names an entry of its list. A receiver cannot place a corner that is past the end, and drops the shape or draws it wrongly.
    cases:
      - for: [IfcTriangulatedFaceSet, IfcPolygonalFaceSet]
        assert: size(badPointIndexes(self)) == 0 && size(badCorners(self)) == 0
        messageExpression: >-
          size(badPointIndexes(self)) > 0 ? pastEndMessage('PnIndex', self.PnIndex, size(self.Coordinates.CoordList), 'points in ' + label(self.Coordinates))
          : has(self.PnIndex) ? pastEndMessage('a face', badCorners(self), size(self.PnIndex), 'entries in PnIndex')
          : pastEndMessage('a face', badCorners(self), size(self.Coordinates.CoordList), 'points in ' + label(self.Coordinates))
      - for: IfcIndexedPolyCurve
        variables:
          - {name: run, expression: "pastEnd(self.Segments, size(self.Points.CoordList))"}
        when: has(self.Segments)
        assert: size(variables.run) == 0
        messageExpression: pastEndMessage('Segments', variables.run, size(self.Points.CoordList), 'points in ' + label(self.Points))
    examples:
      common: &corners |
        schema: IFC4
        instances:
          points: {$type: IfcCartesianPointList3D, CoordList: [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]]}
      passing:
        - &mesh "{schema: IFC4, instances: {mesh: {$type: IfcTriangulatedFaceSet, Coordinates: points, CoordIndex: [[1, 2, 4]]}}}"
        - "{schema: IFC4, instances: {mesh: {$type: IfcTriangulatedFaceSet, Coordinates: points, CoordIndex: [[1, 2, 3]], PnIndex: [4, 3, 2]}}}"
      failing:
        - "{schema: IFC4, instances: {mesh: {$type: IfcTriangulatedFaceSet, Coordinates: points, CoordIndex: [[1, 2, 3], [1, 2, 5]]}}}"
        - "{schema: IFC4, instances: {mesh: {$type: IfcTriangulatedFaceSet, Coordinates: points, CoordIndex: [[1, 2, 4]], PnIndex: [4, 3, 2]}}}"
        - "{schema: IFC4, instances: {mesh: {$type: IfcTriangulatedFaceSet, Coordinates: points, CoordIndex: [[1, 2, 3]], PnIndex: [5, 3, 2]}}}"
        - "{schema: IFC4, instances: {mesh: {$type: IfcPolygonalFaceSet, Coordinates: points, Faces: [{$type: IfcIndexedPolygonalFace, CoordIndex: [1, 2, 5]}]}}}"
        - "{schema: IFC4, instances: {line: {$type: IfcIndexedPolyCurve, Points: points, Segments: [{$type: IfcLineIndex, $value: [1, 5]}]}}}"

  - id: ifc/style-index-in-range
    impact: degrades
    schemas: IFC4*
    help: An index of a colour or a texture names an entry of its list. A receiver drops a map that has one past the end.
    cases:
      - for: IfcIndexedColourMap
        assert: size(pastEnd([self.ColourIndex], size(self.Colours.ColourList))) == 0
        messageExpression: pastEndMessage('ColourIndex', self.ColourIndex, size(self.Colours.ColourList), 'colours in ' + label(self.Colours))
      - for: IfcIndexedTriangleTextureMap
        variables:
          - {name: run, expression: "pastEnd(self.TexCoordIndex, size(self.TexCoords.TexCoordsList))"}
        when: has(self.TexCoordIndex)
        assert: size(variables.run) == 0
        messageExpression: pastEndMessage('TexCoordIndex', variables.run, size(self.TexCoords.TexCoordsList), 'points in ' + label(self.TexCoords))
    examples:
      common: [*corners, *mesh]
      passing: "{schema: IFC4, instances: {map: {$type: IfcIndexedColourMap, MappedTo: mesh, Colours: {$type: IfcColourRgbList, ColourList: [[1, 0, 0]]}, ColourIndex: [1]}}}"
      failing: "{schema: IFC4, instances: {map: {$type: IfcIndexedColourMap, MappedTo: mesh, Colours: {$type: IfcColourRgbList, ColourList: [[1, 0, 0]]}, ColourIndex: [2]}}}"
