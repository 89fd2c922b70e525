// Plots. The program gives every point and tick as a place from 0 to 1; these functions only draw.

#import "style.typ": ink, line-pitch, listing, muted

#let strokes = (
  solid: 0.9pt + ink,
  dashed: (paint: ink, thickness: 0.7pt, dash: (3pt, 1.8pt)),
  dotted: (paint: ink, thickness: 0.8pt, dash: (0.8pt, 1.4pt)),
  dash-dotted: (paint: ink, thickness: 0.7pt, dash: (4pt, 1.4pt, 0.8pt, 1.4pt)),
  spectrum: 1.7pt + luma(140),
  zero: 0.4pt + muted,
)
#let line-styles = ("solid", "dashed", "dotted", "dash-dotted")
#let bar-fill = luma(190)

// For a part that comes on many sheets, and holds no link or counter. The program lays it out only once.
#let repeated(body) = move(body)

#let path(points) = (curve.move(points.first()), ..points.slice(1).map(curve.line))

// Circles, as one curve each way from the point.
#let marks(points, filled) = {
  let r = if filled { 1.9pt } else { 1.6pt }
  let ring((x, y)) = (
    curve.move((x - r, y)),
    curve.cubic((x - r, y - 1.33 * r), (x + r, y - 1.33 * r), (x + r, y)),
    curve.cubic((x + r, y + 1.33 * r), (x - r, y + 1.33 * r), (x - r, y)),
  )
  curve(stroke: 0.6pt + ink, fill: if filled { ink }, ..points.map(ring).flatten())
}

#let draw(style, points) = {
  if style == "bars" {
    curve(fill: bar-fill, stroke: 0.4pt + ink, ..path(points))
  } else if style in ("dots", "rings") {
    marks(points, style == "dots")
  } else {
    curve(stroke: strokes.at(style), ..path(points))
  }
}

#let key(style) = box(width: 13pt, height: 5pt, place(draw(
  style,
  if style in ("dots", "rings") { ((8pt, 2.5pt),) } else { ((0pt, 2.5pt), (11pt, 2.5pt)) },
)))

// The frame, grid and scales depend only on the ticks, so many sheets share them.
#let axes(x-ticks, y-ticks, x-label, y-label, width, height) = repeated(block(width: width, height: height, {
  let across = x-ticks.map(((at, _)) => path(((at * width, 0pt), (at * width, height))))
  let down = y-ticks.map(((at, _)) => path(((0pt, (1 - at) * height), (width, (1 - at) * height))))
  place(curve(stroke: 0.3pt + luma(215), ..(across + down).flatten()))
  place(rect(width: width, height: height, stroke: 0.5pt + ink))
  for (at, label) in x-ticks {
    place(center, dx: (at - 0.5) * width, dy: height + 3pt, repeated(label))
  }
  for (at, label) in y-ticks {
    place(right + horizon, dx: -width - 2.5pt, dy: (0.5 - at) * height, repeated(label))
  }
  place(center, dy: height + 11.5pt, x-label)
  if y-label != none {
    place(dx: -11.5mm, dy: height, rotate(-90deg, origin: top + left, box(width: height, align(center, y-label))))
  }
}))

// `legend` holds pairs of a style and a name.
#let plot(data, title, x-label, y-label, legend: (), width: 86mm, height: 30mm) = {
  let inner = width - 15mm
  set text(size: 7pt)
  block(width: width, breakable: false, {
    block(below: 5pt, text(size: 8.3pt, weight: "bold", title))
    block(width: width, height: height + 19pt, spacing: 0pt, {
      place(dx: 12mm, axes(data.x.ticks, data.y.ticks, x-label, y-label, inner, height))
      for series in data.series {
        let points = for (x, y) in series.points.chunks(2) { ((x * inner, (1 - y) * height),) }
        place(dx: 12mm, draw(series.style, points))
      }
    })
    if legend.len() > 0 {
      let entries = legend.map(((style, name)) => box[#key(style)#name])
      block(above: 2pt, inset: (left: 12mm), repeated(entries.join(h(6pt) + " ")))
    }
  })
}

#let named-lines(names) = line-styles.zip(names)

#let figures(..plots) = block(above: 0.9em, below: 0.9em, grid(
  columns: (86mm, 86mm), column-gutter: 4mm, row-gutter: 8pt, ..plots,
))

// A table of lives with a bar beside each. `rows` holds pairs of a name and a life as text.
#let life-bars(data, rows, header, axis-label) = {
  let (width, pitch) = (72mm, line-pitch)
  let height = pitch * rows.len()
  let bar((index, length)) = {
    let (upper, right) = ((index + 0.22) * pitch, if length == none { width } else { length * width })
    let tip = if length == none { ((right + 4pt, upper + 0.28 * pitch),) } else { () }
    path(((0pt, upper), (right, upper), ..tip, (right, upper + 0.56 * pitch), (0pt, upper + 0.56 * pitch)))
  }
  block(breakable: false, above: 0.6em, below: 0.9em, grid(
    columns: (1fr, width + 4mm), column-gutter: 6mm,
    listing((1fr, 26mm), "lr", header, rows.map(array.first), rows.map(array.last)),
    block(width: width, height: height + pitch + 19pt, {
      set text(size: 7pt)
      place(dy: pitch, axes(data.axis.ticks, (), axis-label, none, width, height))
      place(dy: pitch, curve(fill: bar-fill, stroke: 0.4pt + ink, ..data.bars.enumerate().map(bar).flatten()))
      let x = data.design_life * width
      place(dy: pitch, draw("dashed", ((x, -3pt), (x, height))))
    }),
  ))
}

#let axle-places(diagram, width) = diagram.places.map(place => 8mm + (1 - place) * (width - 16mm))
#let gaps-between(places) = places.windows(2).map(((ahead, behind)) => ahead - behind)

// Whether the axles stand too close in the diagram to be labelled there.
#let needs-listing(diagram, width: 100mm) = gaps-between(axle-places(diagram, width)).any(gap => gap < 4.6mm)

// Axles as arrows over a road, the leading one on the right.
#let axle-diagram(diagram, width: 100mm) = {
  let xs = axle-places(diagram, width)
  let gaps = gaps-between(xs)
  let labelled = not needs-listing(diagram, width: width)
  let head = if labelled { 1.8pt } else { 0.6pt }
  let arrow(x) = path(((x, 9pt), (x, 25pt))) + path(((x - head, 20pt), (x, 25pt), (x + head, 20pt)))
  set text(size: 7pt)
  box(width: width, height: 37pt, {
    place(curve(stroke: if labelled { 0.8pt + ink } else { 0.35pt + ink }, ..xs.map(arrow).flatten()))
    place(dy: 26pt, line(length: width, stroke: 0.8pt + muted))
    place(right, dy: 12pt, text(size: 9pt, sym.arrow.r))
    if labelled {
      for (x, load) in xs.zip(diagram.loads) { place(center, dx: x - width / 2, dy: 1pt, load) }
      for (x, gap, spacing) in xs.zip(gaps, diagram.spacings) {
        place(center, dx: x - gap / 2 - width / 2, dy: 29pt, spacing)
      }
    }
  })
}
