// Cross-sections of a plate with the idealised cracks of the propagation analysis. Not to scale.
#import "drawing.typ": *

// Half the width and half the thickness of the section as drawn.
#let (half-width, half-thickness) = (17, 8)

// "symbol = value", or the symbol alone when the value is empty.
#let labelled(symbol, value) = if value == "" { symbol } else { $#symbol = #value$ }

// The cracked area.
#let crack-face(points) = face(points, fill: luma(175), stroke: (..pen, paint: crack-colour, thickness: 1pt))

// An arrow that shows the crack front advancing from a point, at an angle in degrees.
#let growth((x, y), angle) = arrow(
  (x, y),
  (x + 3.4 * calc.cos(angle * 1deg), y + 3.4 * calc.sin(angle * 1deg)),
  head: 1.6,
  stroke: (..pen, paint: crack-colour, thickness: 0.7pt),
)

// The size of a crack along the width, dimensioned above the plate from points at height y.
#let length-dimension((x0, x1), y, label) = dimension(
  (x0, y),
  (x1, y),
  label,
  away: (0, half-thickness + 3 - y),
  label-at: (0, 2),
)

// The size of a crack through the thickness, dimensioned left of the plate from points at x.
#let depth-dimension(x, (y0, y1), label) = dimension(
  (x, y0),
  (x, y1),
  label,
  away: (-half-width - 2 - x, 0),
  label-at: (-0.9, 0),
  side: left,
)

// Each shape draws its crack from the texts of the dimensions a and b.
#let crack-shapes = (
  surface: (a, b) => {
    crack-face(arc((0, half-thickness), 9, 7, from: 180, step: 6))
    growth((0, half-thickness - 7), -90)
    for (x, angle) in ((-8.9, 180), (8.9, 0)) { growth((x, half-thickness - 1.2), angle) }
    length-dimension((-9, 9), half-thickness, labelled($2b$, b))
    depth-dimension(0, (half-thickness - 7, half-thickness), labelled($a$, a))
  },
  corner: (a, b) => {
    let corner = (-half-width, half-thickness)
    crack-face((corner, ..arc(corner, 12, 8, from: 270, step: 6)))
    growth((1.3 - half-width, half-thickness - 8), -90)
    growth((11.9 - half-width, half-thickness - 1.2), 0)
    length-dimension((-half-width, 12 - half-width), half-thickness, labelled($b$, b))
    depth-dimension(-half-width, (half-thickness - 8, half-thickness), labelled($a$, a))
  },
  embedded: (a, b) => {
    crack-face(arc((0, 0), 8, 3.6, step: 6))
    for (point, angle) in (((8, 0), 0), ((0, 3.6), 90), ((-8, 0), 180), ((0, -3.6), 270)) {
      growth(point, angle)
    }
    length-dimension((-8, 8), 0, labelled($2b$, b))
    depth-dimension(0, (-3.6, 3.6), labelled($2a$, a))
  },
  through: (a, _) => {
    crack-face(((-6, -half-thickness), (6, -half-thickness), (6, half-thickness), (-6, half-thickness)))
    for (x, angle) in ((-6, 180), (6, 0)) { growth((x, 0), angle) }
    length-dimension((-6, 6), half-thickness, labelled($2a$, a))
  },
  edge: (a, _) => {
    let (x0, x1) = (-half-width, 10 - half-width)
    crack-face(((x0, -half-thickness), (x1, -half-thickness), (x1, half-thickness), (x0, half-thickness)))
    growth((x1, 0), 0)
    length-dimension((x0, x1), half-thickness, labelled($a$, a))
  },
)

// The 70 mm by 38 mm sketch of a crack shape; `labels` holds the texts of the dimensions a, b, t and w.
#let crack-sketch(shape, labels) = canvas(70mm, 38mm, shifted(1, 0, {
  let value(key) = labels.at(key, default: "")
  let (x, y) = (half-width, half-thickness)
  panel((-x, x), (-y, y))
  crack-shapes.at(shape)(value("a"), value("b"))
  dimension((x, -y), (x, y), labelled($t$, value("t")), away: (2, 0), label-at: (0.9, 0), side: right)
  dimension((-x, -y), (x, -y), labelled($w$, value("w")), away: (0, -3), label-at: (0, -2))
}))
