// Sketches of unwelded members, bolted joints, cables and bolts: Table 4.4 (a) and (g).
#import "drawing.typ": *

// The drag lines that flame cutting leaves on a front edge; `edge` is "fine-cut" or "rough-cut" to show them.
#let drag-lines((y0, y1), z, edge) = if edge in ("fine-cut", "rough-cut") {
  let (count, stroke) = if edge == "fine-cut" { (34, fine-pen) } else { (17, (..pen, thickness: 0.7pt)) }
  let drag-line(x) = ((x, y1, z), (x, (y0 + y1) / 2, z), (x - 0.5, y0, z))
  lines(stroke: stroke, ..spaced(-15.8, 16.2, count).map(drag-line))
}

// A plate cracked from its edge.
#let plain-plate(edge: "smooth") = {
  cuboid((-17, 17), (-2, 2), (-10, 10))
  drag-lines((-2, 2), -10, edge)
  crack((2, -2, -10), (2, 2, -10), (2, 2, -2))
  stress-arrows(0)
}

// A rolled I-section cracked from the edge of a flange.
#let rolled-shape(edge: "smooth") = {
  let flanges = ((-10, -7.8), (7.8, 10))
  cuboid((-17, 17), flanges.first(), (-8, 8))
  cuboid((-17, 17), (-7.8, 7.8), (-1.2, 1.2))
  cuboid((-17, 17), flanges.last(), (-8, 8))
  lines(stroke: end-fill + 0.9pt, ..(-7.8, 7.8).map(y => ((17, y, -0.9), (17, y, 0.9))))
  for flange in flanges { drag-lines(flange, -8, edge) }
  crack((2, -10, -8), (2, -7.8, -8), (2, -7.8, -2))
  stress-arrows(0)
}

// The side of a round bar or tube that lies along x.
#let round-bar((x0, x1), radius) = face(
  arc((x0, 0), 0.4 * radius, radius, from: 90, to: 270) + ((x1, -radius), (x1, radius)),
  fill: front-fill,
)

// A seamless tube with a crack round its wall.
#let seamless-tube() = {
  round-bar((-18, 18), 8)
  face(arc((18, 0), 3.2, 8), fill: end-fill)
  face(arc((18, 0), 2.3, 6.4), fill: white)
  lines(..(5.5, -5.5, -6.9).map(y => ((-16, y), (12, y))), stroke: fine-pen)
  crack((-1.4, 4.5), (-2.2, 0), (-1.4, -4.5))
  stress-arrows(0)
}

// A plate in plan, cracked from both sides of a hole.
#let holed-plate() = {
  panel((-22, 22), (-11, 11))
  disc((0, 0), 3.6)
  lines(((-6, 0), (6, 0)), ((0, -3.6), (0, 3.6)), stroke: axis-pen)
  for side in (-1, 1) { crack((0, side * 3.8), (0, side * 8.5)) }
  stress-arrows(0)
}

// The edge of a gusset that rises from y = 0 between fillets, running from left to right.
#let filleted-gusset(radius, height, reach: 15) = {
  let left = arc((-reach, radius), radius, radius, from: -90, to: 0) + ((radius - reach, height),)
  left + mirror-x(left).rev()
}

// A plate in plan with a gusset in its plane, either cut out with it or groove welded to its edge.
#let radiused-gusset(radius, welded: false) = shifted(0, 2, {
  let reach = 9 + radius
  let outline = filleted-gusset(radius, 11, reach: reach)
  face(((-22, -15), (-22, 0), ..outline, (22, 0), (22, -15)))
  if welded { plan-bead((0.6 * radius - reach, -0.3), (reach - 0.6 * radius, -0.3), width: 1.6) }
  if welded { lines(((-reach, 0), (0.6 * radius - reach, 0)), ((reach, 0), (reach - 0.6 * radius, 0))) }
  let fillet = (0.707 * radius - reach, 0.293 * radius)
  leader((fillet.first() - 4, fillet.last() + 4), fillet)
  tag((fillet.first() - 5, fillet.last() + 5), $r$)
  dimension((-18.5, -15), (-18.5, 0), $d$, label-at: (1.8, 0))
  crack((reach - 0.8, 0), (reach - 0.8, -6))
  stress-arrows(-7.5)
})

// Bolts in two rows of a plan centred on y = 5.5, and through the side view below it, gripping `grip`.
#let bolts(positions, grip, size: 1.6) = for x in positions {
  let (y0, y1) = grip
  for y in (1.8, 9.2) { face(arc((x, y), size, size, step: 60), fill: end-fill) }
  for head in ((y0 - 1.1, y0), (y1, y1 + 1.1)) { panel((x - size, x + size), head, fill: end-fill) }
  panel((x - size / 2, x + size / 2), (y0 - 1.7, y1), fill: end-fill)
}

// Cracks through the holes of one bolt line, in plan and in the base plate at `side-view-y`.
#let net-section-cracks(x, side-view-y) = {
  for (y0, y1) in ((-2, 0.2), (3.4, 7.6), (10.8, 13)) { crack((x, y0), (x, y1)) }
  crack((x + 1.6, side-view-y - 1.2), (x + 1.6, side-view-y + 1.2))
}

// A double-cover bolted splice in plan and side view, with `count` bolts drawn on each side.
#let bolted-splice(count, label: $n$, bearing: false) = shifted(0, -1.8, {
  let positions = if count > 3 { spaced(2.2, 14, count) } else { spaced(4.5, 12.5, count) }
  for side in (-1, 1) {
    panel((side * 0.4, side * 22), (-2, 13))
    panel((side * 0.4, side * 22), (-10.7, -8.3), fill: front-fill)
  }
  panel((-16, 16), (-2, 13), fill: luma(236))
  lines(..(-0.4, 0.4).map(x => ((x, -2), (x, 13))), stroke: hidden-pen)
  for cover in ((-12.2, -10.7), (-8.3, -6.8)) { panel((-16, 16), cover) }
  bolts(positions + positions.map(x => -x), (-12.2, -6.8), size: calc.min(1.6, 5.6 / count))
  dimension((-positions.last(), 13), (-positions.first(), 13), label, away: (0, 1.4), label-at: (0, 2.2))
  if bearing {
    net-section-cracks(positions.last(), -9.5)
  } else {
    crack((17, 0), (17, 11))
    crack((16.8, -10.9), (16.8, -8.1))
  }
  stress-arrows(5.5)
})

// A continuous plate with a bolted angle that takes none of its load, in plan and side view.
#let bolted-attachment() = shifted(0, 1, {
  panel((-22, 22), (-2, 13))
  panel((-6, 4.5), (-2, 13), fill: luma(236))
  panel((-6, -4.6), (-2, 13), fill: end-fill)
  panel((-22, 22), (-13, -10.6), fill: front-fill)
  face(((-6, -10.6), (4.5, -10.6), (4.5, -9.2), (-4.6, -9.2), (-4.6, -4), (-6, -4)))
  bolts((0,), (-13, -9.2))
  net-section-cracks(0, -11.8)
  stress-arrows(5.5)
})

// The wires on the side of a cable: straight, or laid in a helix for a rope.
#let wires((x0, x1), radius, rope) = if rope {
  let strand(x) = spaced(-1, 1, 13).map(s => (x + 1.2 * radius * s, radius * calc.sin(s * 90deg)))
  let within-cable(points) = points.filter(((x, _)) => x0 - 0.1 <= x and x <= x1 + 0.1)
  let count = int((x1 - x0) / (0.65 * radius))
  lines(..spaced(x0, x1, count).map(strand).map(within-cable))
} else {
  let wire(s) = {
    let (x, y) = (-0.4 * radius * calc.cos(s * 1deg), radius * calc.sin(s * 1deg))
    ((x0 + x, y), (x1, y))
  }
  lines(..spaced(-60, 60, 7).map(wire), stroke: fine-pen)
}

// A parallel wire strand or a rope, with its cut end and some broken wires.
#let cable(rope: false) = {
  round-bar((-19, 18), 6)
  wires((-19, 18), 6, rope)
  face(arc((18, 0), 3.6, 6), fill: end-fill)
  let rings = if rope { ((0.66, 60),) } else { ((0.39, 60), (0.78, 30)) }
  let centres = rings.map(((ratio, step)) => arc((18, 0), 3.6 * ratio, 6 * ratio, step: step).slice(1))
  let size = if rope { 0.32 } else { 0.19 }
  for centre in ((18, 0), ..centres.join()) {
    face(arc(centre, 3.6 * size, 6 * size, step: 30), fill: white, stroke: fine-pen)
  }
  crack((-2, 6), (-2.8, 0.5))
  stress-arrows(0)
}

// A socket in section, with the wires splayed in its cone; a fatigue-proof one is filled with steel balls.
#let anchorage(rope: false, fatigue-proof: false) = {
  round-bar((-21, 2), 3)
  wires((-21, 2), 3, rope)
  face(((2, -3), (21, -8), (21, 8), (2, 3)), fill: if fatigue-proof { white } else { luma(232) })
  lines(..spaced(-1, 1, 6).map(s => ((2, 2.5 * s), (20, 6.8 * s))), stroke: fine-pen)
  if fatigue-proof {
    for x in (10, 13, 16, 19) {
      for s in spaced(-0.8, 0.8, 5) { disc((x, s * (2 + 0.24 * x)), 0.5, fill: end-fill, stroke: fine-pen) }
    }
  }
  let wall = ((2, 3), (21, 8), (21, 11), (2, 11))
  for half in (wall, mirror-y(wall)) { face(half, fill: end-fill) }
  crack((0.8, 3), (0.8, -3))
  stress-arrows(0)
}

// A bolt in tension, cracked at the first thread in the nut; cut threads are sharp, rolled ones rounded.
#let tension-bolt(rolled: true) = {
  let tooth = if rolled { ((0, 3.9), (0.4, 3.9), (0.8, 3.1), (1.2, 3.1)) } else { ((0, 3.7), (0.8, 2.6)) }
  let thread = range(13).map(i => tooth.map(((x, y)) => (x + 1.6 * i, y))).join()
  let edge = ((-16, 3.7), (-0.6, 3.7), ..thread, (21, 2.6))
  face(edge + mirror-y(edge).rev(), fill: front-fill)
  lines(..range(13).map(i => ((1.6 * i, 3.7), (1.6 * i + 0.2, -3.7))), stroke: fine-pen)
  for (x0, x1) in ((-21.5, -16), (9.5, 16)) {
    panel((x0, x1), (-7, 7), fill: end-fill)
    lines(..(-3.5, 3.5).map(y => ((x0, y), (x1, y))))
  }
  crack((8.6, 3.6), (8.6, -3.6))
  stress-arrows(0)
}
