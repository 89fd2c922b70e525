// Drawing helpers. Coordinates are millimetres from the centre of the canvas, x to the right and y up.
// A point is (x, y) on the paper, or (x, y, z) in oblique projection with z pointing away from the reader.

#let pen = (paint: black, thickness: 0.5pt, join: "round", cap: "round")
#let fine-pen = (..pen, thickness: 0.3pt)
#let hidden-pen = (..fine-pen, dash: (1.6pt, 1.4pt))
#let axis-pen = (..fine-pen, dash: (6pt, 1.5pt, 0.5pt, 1.5pt))
#let crack-colour = rgb("#8b0000")
#let top-fill = luma(247)
#let front-fill = luma(226)
#let end-fill = luma(204)
#let weld-fill = luma(172)
#let weld-section-fill = luma(125)

// A fixed-size box with the origin at its centre.
#let canvas(width, height, body) = box(width: width, height: height, {
  set text(font: "Libertinus Serif", size: 8pt, fill: black, dir: ltr)
  show math.equation: set text(font: "New Computer Modern Math", size: 8pt, weight: 450)
  place(top + left, dx: width / 2, dy: height / 2, body)
})

// Moves a part of a drawing across the paper.
#let shifted(x, y, body) = place(top + left, dx: x * 1mm, dy: -y * 1mm, body)

// The paper coordinates of a point.
#let project(point) = {
  let depth = point.at(2, default: 0)
  (point.at(0) + 0.6 * depth, point.at(1) + 0.45 * depth)
}

// The paper point a fraction of the way from one point to another.
#let between(from, to, fraction) = project(from).zip(project(to)).map(((a, b)) => a + (b - a) * fraction)

// The paper point reached by going along the direction from `from` to `to`, then to its left.
#let offset(from, to, along, across) = {
  let ((x0, y0), (x1, y1)) = (project(from), project(to))
  let angle = calc.atan2(x1 - x0, y1 - y0)
  let (cos, sin) = (calc.cos(angle), calc.sin(angle))
  (x0 + along * cos - across * sin, y0 + along * sin + across * cos)
}

// The distance between two points on the paper.
#let distance(from, to) = calc.norm(..project(from).zip(project(to)).map(((a, b)) => b - a))

// Points along an elliptical arc, with angles in degrees anticlockwise from the x axis.
#let arc(centre, rx, ry, from: 0, to: 360, step: 12) = {
  let (x, y) = project(centre)
  let count = calc.ceil(calc.abs(to - from) / step)
  range(count + 1).map(i => {
    let angle = (from + (to - from) * i / count) * 1deg
    (x + rx * calc.cos(angle), y + ry * calc.sin(angle))
  })
}

// Paper points reflected left to right, or top to bottom.
#let mirror-x(points) = points.map(((x, y)) => (-x, y))
#let mirror-y(points) = points.map(((x, y)) => (x, -y))

// An (x, y) profile placed at depth z.
#let at-depth(profile, z) = profile.map(((x, y)) => (x, y, z))

// `count` evenly spaced numbers, both ends included.
#let spaced(from, to, count) = range(count).map(i => from + (to - from) * i / (count - 1))

// The curve components that join the points with straight lines.
#let segments(points) = {
  let positions = points.map(project).map(((x, y)) => (x * 1mm, -y * 1mm))
  (curve.move(positions.first()), ..positions.slice(1).map(curve.line))
}

// Any number of open polylines, as one element.
#let lines(stroke: pen, ..paths) = place(
  top + left,
  curve(stroke: stroke, ..paths.pos().map(segments).join()),
)

// A closed, filled outline.
#let face(points, fill: top-fill, stroke: pen) = place(
  top + left,
  curve(fill: fill, stroke: stroke, ..segments(points), curve.close(mode: "straight")),
)

// A rectangle on the paper, from its x and y ranges.
#let panel((x0, x1), (y0, y1), ..style) = face(((x0, y0), (x1, y0), (x1, y1), (x0, y1)), ..style)

// A circle on the paper.
#let disc(centre, radius, fill: white, stroke: pen) = {
  let (x, y) = project(centre)
  shifted(x - radius, y + radius, circle(radius: radius * 1mm, fill: fill, stroke: stroke))
}

// A plate or block in oblique projection, from its x, y and z ranges.
#let cuboid((x0, x1), (y0, y1), (z0, z1), fill: top-fill) = {
  face(((x0, y1, z0), (x1, y1, z0), (x1, y1, z1), (x0, y1, z1)), fill: fill)
  face(((x1, y0, z0), (x1, y0, z1), (x1, y1, z1), (x1, y1, z0)), fill: end-fill)
  face(((x0, y0, z0), (x1, y0, z0), (x1, y1, z0), (x0, y1, z0)), fill: front-fill)
}

// The surface of a weld between its two end profiles, with ripples unless it is ground.
#let bead(start, end, ripples: 9, fill: weld-fill) = {
  face(start + end.rev(), fill: fill)
  if ripples > 0 {
    let ripple(i) = start.zip(end).map(((a, b)) => between(a, b, (i + 1) / (ripples + 1)))
    lines(stroke: fine-pen, ..range(ripples).map(ripple))
  }
}

// A weld seen from above, as a rippled strip of the given width.
#let plan-bead(from, to, width: 1.8) = {
  let length = distance(from, to)
  let profile(along) = ((0, -0.5), (0.4, -0.2), (0.4, 0.2), (0, 0.5)).map(
    ((bow, side)) => offset(from, to, along + bow, side * width),
  )
  bead(profile(0), profile(length - 0.4), ripples: int(length / 1.4))
}

// The cut face of a weld.
#let weld-section(points) = face(points, fill: weld-section-fill)

// A symbol centred on a point; `side: left` or `right` puts it on that side of the point instead.
#let tag(point, body, side: center) = {
  let (x, y) = project(point)
  let left-edge = x - if side == left { 24 } else if side == right { 0 } else { 12 }
  shifted(left-edge, y + 2, box(width: 24mm, height: 4mm, align(side.inv() + horizon, body)))
}

// A filled arrowhead at `tip`, pointing away from `tail`.
#let arrowhead(tail, tip, size, fill: black) = face(
  (tip, offset(tip, tail, size, 0.3 * size), offset(tip, tail, size, -0.3 * size)),
  fill: fill,
  stroke: none,
)

// A straight arrow.
#let arrow(tail, tip, head: 2, stroke: (..pen, thickness: 0.9pt)) = {
  lines((tail, offset(tip, tail, 0.8 * head, 0)), stroke: stroke)
  arrowhead(tail, tip, head, fill: stroke.paint)
}

// A thin arrow that points at something.
#let leader = arrow.with(head: 1.3, stroke: fine-pen)

// A dimension line between two points, set off from them by the paper vector `away`.
// Its label is centred at the paper vector `label-at` from the middle of the line.
#let dimension(from, to, body, away: (0, 0), label-at: (0, 1.8), side: center) = {
  let moved(point, by) = project(point).zip(by).map(array.sum)
  let (start, end) = (moved(from, away), moved(to, away))
  let extensions = if away != (0, 0) {
    ((from, start), (to, end)).map(((a, b)) => (offset(a, b, 0.5, 0), offset(b, a, -0.7, 0)))
  }
  lines((start, end), ..extensions, stroke: fine-pen)
  arrowhead(start, end, 1.2)
  arrowhead(end, start, 1.2)
  tag(moved(between(start, end, 0.5), label-at), body, side: side)
}

// A bold zigzag through the points, edged in white so that it stands out on any grey.
#let crack(..points) = {
  let corners = points.pos()
  let zigzag = (corners.first(),)
  for (from, to) in corners.windows(2) {
    let length = distance(from, to)
    let teeth = calc.max(3, int(length / 0.95))
    zigzag += range(teeth).map(i => offset(from, to, length * (i + 0.5) / teeth, 0.36 * calc.pow(-1, i)))
  }
  zigzag.push(corners.last())
  lines(zigzag, stroke: (..pen, paint: white, thickness: 1.9pt))
  lines(zigzag, stroke: (..pen, paint: crack-colour, thickness: 1.15pt, join: "miter"))
}

// The pair of arrows that pull on a joint at height y.
#let stress-arrows(y, label: $Delta sigma$) = for side in (-1, 1) {
  arrow((side * 23.5, y), (side * 30, y))
  tag((side * 26.8, y + 2.6), label)
}
