// Drawings of the structure. The program gives every point in mm on paper; these functions only draw.

#import "style.typ": alarm, ink, muted
#import "plots.typ": path

#let looks = (
  heavy: (stroke: 1.1pt + ink),
  plain: (stroke: 0.5pt + ink),
  thin: (stroke: 0.3pt + muted),
  dashed: (stroke: (paint: ink, thickness: 0.6pt, dash: (4pt, 1.4pt, 0.8pt, 1.4pt))),
  lane: (stroke: none, fill: luma(228)),
  web: (stroke: 0.6pt + ink, fill: luma(248)),
  slab: (stroke: 0.3pt + ink, fill: luma(190)),
  steel: (stroke: none, fill: ink),
  support: (stroke: 0.6pt + ink, fill: white),
)

// Size and darkness both rise with the load ratio, and a failure has a shape of its own, so grey print loses nothing.
#let joint-mark(ratio) = if ratio > 1 {
  rect(width: 2.1mm, height: 2.1mm, fill: alarm, stroke: 0.5pt + white)
} else if ratio > 0.8 {
  circle(radius: 0.85mm, fill: ink, stroke: 0.3pt + white)
} else if ratio > 0.5 {
  circle(radius: 0.65mm, fill: luma(165), stroke: 0.3pt + ink)
} else {
  circle(radius: 0.45mm, fill: white, stroke: 0.3pt + ink)
}

#let here-mark = circle(radius: 1.5mm, stroke: 0.9pt + alarm, fill: white, inset: 0pt,
  align(center + horizon, circle(radius: 0.7mm, fill: alarm)))

// `marks` has what to draw for each of the drawing's joints.
#let structure-drawing(drawing, marks) = {
  let (width, height) = (drawing.width * 1mm, drawing.height * 1mm)
  let put(at, body, side: center) = place(
    side + horizon, dx: at.x * 1mm - if side == center { width / 2 } else { width }, dy: at.y * 1mm - height / 2, body,
  )
  set text(size: 7pt)
  block(width: width, height: height, spacing: 3pt, breakable: false, {
    for own in drawing.strokes {
      place(curve(..looks.at(own.style), ..path(own.points.chunks(2).map(((x, y)) => (x * 1mm, y * 1mm)))))
    }
    for own in drawing.labels { put(own, own.text, side: if own.align == "right" { right } else { center }) }
    for (at, mark) in drawing.marks.zip(marks) { put(at, mark) }
  })
}

#let ratio-legend(title) = block(above: 0.4em, text(size: 7.5pt, {
  title
  for (ratio, words) in ((0.5, "≤ 0.5"), (0.8, "≤ 0.8"), (1, "≤ 1"), (2, "> 1")) [#h(9pt)#box(joint-mark(ratio)) #words]
}))
