// Sketches of butt, longitudinal and cruciform welds: Table 4.4 (b) to (d).
// A `finish` is "as-welded", "smooth" (concave as laid), "finished" (ground toes) or "flush".
#import "drawing.typ": *
#import "joint-sketches-plain.typ": filleted-gusset

// The crown of a groove weld that stands `rise` above the level y.
#let crown(half-width, y, rise) = spaced(-1, 1, 9).map(s => (half-width * s, y + rise * (1 - s * s)))

// A transverse butt weld; `back` is "welded", "smooth", "backing-bar" or "uninspected".
#let butt-weld(finish: "as-welded", back: "welded") = {
  let rise = if finish == "flush" { 0 } else { 1.2 }
  let surface = crown(4, 2.5, rise)
  let underside = (
    welded: ((0.7, 0), ..crown(4, -2.5, -rise).rev(), (-0.7, 0)),
    smooth: crown(1.4, -2.5, -0.6).rev(),
    backing-bar: ((1.5, -2.5), (-1.5, -2.5)),
    uninspected: ((0.9, -1.6), (0.9, -2.5), (0.4, -1.7), (-0.3, -3.1), (-0.9, -2.5), (-0.9, -1.6)),
  ).at(back)
  if back == "backing-bar" { cuboid((-5, 5), (-4.8, -2.5), (-10, 10)) }
  cuboid((-17, 17), (-2.5, 2.5), (-10, 10))
  if finish == "flush" {
    bead(at-depth(surface, -10), at-depth(surface, 10), ripples: 0, fill: front-fill)
  } else {
    bead(at-depth(surface, -10), at-depth(surface, 10))
  }
  weld-section(at-depth(surface + underside, -10))
  if finish == "finished" {
    for toe in (((-5.5, 2.5), (-2.8, 3.1)), ((2.6, 3.2), (5, 2.5))) {
      bead(at-depth(toe, -10), at-depth(toe, 10), ripples: 0, fill: white)
    }
  }
  if back in ("backing-bar", "uninspected") {
    crack((1.5, -2.5, -10), (1.5, 2, -10))
  } else if back == "smooth" {
    crack((1.7, -2.5, -10), (2.6, 1.5, -10))
  } else {
    let x = if finish == "flush" { 0.5 } else { 4.7 }
    crack((x, -0.3, -10), (x, 2.5, -10), (x, 2.5, 0))
  }
  stress-arrows(0)
}

// A (z, y) profile placed at the station x.
#let at-station(profile, x) = profile.map(((z, y)) => (x, y, z))

// A groove weld along the middle of a plate, welded from both sides.
#let longitudinal-groove(finish: "as-welded") = {
  let flush = finish == "flush"
  let rise = if flush { 0 } else { 0.8 }
  let surface = crown(3.5, 2.5, rise)
  cuboid((-16, 16), (-2.5, 2.5), (-12, 12))
  let style = if flush { (ripples: 0, fill: front-fill) } else { (ripples: 19) }
  bead(at-station(surface, -16), at-station(surface, 16), ..style)
  weld-section(at-station((..surface, (0.6, 0), ..crown(3.5, -2.5, -rise).rev(), (-0.6, 0)), 16))
  crack((0, 2.5, -6), (0, 2.8, 6))
  stress-arrows(0)
}

// The corner weld of a box member: partly penetrated, or fully penetrated onto a backing bar.
#let corner-weld(backing-bar: false) = {
  let surface = ((-6, 6), (-3.5, 6.5), (-0.5, 6))
  if backing-bar { cuboid((-16, 16), (-2, 1), (-6, 1)) }
  cuboid((-16, 16), (1, 6), (-6, 12))
  cuboid((-16, 16), (-8, 6), (-10, -6))
  bead(at-station(surface, -16), at-station(surface, 16), ripples: 19)
  let root = if backing-bar { ((-4, 1), (-6, 1)) } else { ((-6, 2.8),) }
  weld-section(at-station(surface + root, 16))
  crack((1, 2.5, -10), (1, 6, -10), (1, 6, 2))
  stress-arrows(1)
}

// A fillet weld along x, in front of a web that stands on y = 0 between z = -1.2 and 1.2.
#let web-fillet((x0, x1)) = {
  let surface = ((-4, 0), (-1.2, 2))
  bead(at-station(surface, x0), at-station(surface, x1), ripples: int((x1 - x0) / 1.6))
  weld-section(at-station((..surface, (-1.2, 0)), x1))
}

// A web on its flange, with fillet welds over the given x ranges.
#let welded-web(runs, height: 13) = {
  weld-section(at-station(((4, 0), (1.2, 2), (1.2, 0)), 17))
  cuboid((-17, 17), (0, height), (-1.2, 1.2))
  for run in runs { web-fillet(run) }
}

// A web-to-flange joint; `kind` is "continuous", "intermittent" or "cope".
#let longitudinal-fillet(kind) = shifted(0, -4, {
  cuboid((-17, 17), (-2.5, 0), (-10, 10))
  welded-web((
    continuous: ((-17, 17),),
    intermittent: ((-17, -10), (-3.5, 3.5), (10, 17)),
    cope: ((-17, -5), (5, 17)),
  ).at(kind))
  if kind == "cope" {
    let cope = arc((0, 0, -1.2), 5, 6.5, to: 180)
    face(cope, stroke: top-fill + 1pt)
    lines(cope, ((-3.9, 4.5), (2.4, 4.5)))
    crack((-4.3, 0, -8), (-4.3, 0, 2))
  } else if kind == "intermittent" {
    crack((4.2, 0, -8.5), (4.2, 0, -1.2), (4.2, 3.5, -1.2))
  } else {
    crack((0, 0, -8.5), (0, 0, -4), (0, 2, -1.2), (0, 5, -1.2))
  }
  stress-arrows(1)
})

// A web weld that runs past the fillet of a gusset cut out with the flange.
#let weld-beside-gusset(radius) = shifted(0, 1, {
  let reach = 5 + radius
  let gusset = filleted-gusset(radius, 13, reach: reach)
  let edge(y) = ((-17, 0), ..gusset, (17, 0)).map(((x, out)) => (x, y, -8 - out))
  face(edge(0) + edge(-1.6).rev(), fill: front-fill)
  face(edge(-1.6).filter(((x, ..)) => x > 0) + edge(0).filter(((x, ..)) => x > 0).rev(), fill: front-fill)
  face(((17, 0, -8), (17, 0, 8), (17, -1.6, 8), (17, -1.6, -8)), fill: end-fill)
  face(((-5, 0, -21), (5, 0, -21), (5, -1.6, -21), (-5, -1.6, -21)), fill: front-fill)
  face(edge(0) + ((17, 0, 8), (-17, 0, 8)))
  welded-web(((-17, 17),), height: 10)
  let (x, y) = project((reach - 0.707 * radius, -1.6, -8 - 0.293 * radius))
  leader((x + 4, y - 3.5), (x, y))
  tag((x + 5.2, y - 4.2), $r$)
  dimension((17, -1.6, -8), (17, -1.6, 8), $d$, away: (1.5, -2), label-at: (1.5, -1.5))
  crack((reach - 1, 0, -7), (reach - 1, 0, -4), (reach - 1, 2, -1.2), (reach - 1, 4.5, -1.2))
  stress-arrows(2)
})

// The surface of a fillet weld in the corner at (x, y), from its toe on the horizontal plate upwards.
#let fillet-surface((x, y), finish, leg: 3.8, height: 3.8) = {
  let bulge = if finish == "as-welded" { 0.08 } else { -0.55 }
  spaced(0, 1, 7).map(s => {
    let swell = bulge * s * (1 - s)
    (x + leg * (1 - s + swell), y + height * (s + swell))
  })
}

// A fillet weld across the plate between two depths, with a bright band where its toe is ground.
#let transverse-fillet(surface, (z0, z1), finish) = {
  bead(at-depth(surface, z0), at-depth(surface, z1), ripples: int((z1 - z0) / 2))
  if finish == "finished" {
    let (x, y) = surface.first()
    let toe = ((x + 0.8, y), ..surface.slice(1, 4))
    bead(at-depth(toe, z0), at-depth(toe, z1), ripples: 0, fill: white)
  }
}

// A cruciform joint. `weld` is "attachment" (the stressed plate runs through), "penetrated" or "fillet".
#let cruciform(weld, finish: "as-welded", root-crack: false, stops: false) = {
  let depth = (-8, 8)
  let surface = fillet-surface((2, 2), finish)
  let root = if weld == "penetrated" { ((2, 0), (2.8, 0)) } else { ((2, 2),) }
  let section = surface + root
  let front-welds(..sections) = for points in sections.pos() { weld-section(at-depth(points, -8)) }
  cuboid((-17, -2), (-2, 2), depth)
  cuboid((-2, 2), (-11, 11), depth)
  bead(at-depth(mirror-y(surface), -8), at-depth(mirror-y(surface), 8), ripples: 0)
  cuboid((2, 17), (-2, 2), depth)
  if weld == "attachment" { face(at-depth(((-17, -2), (17, -2), (17, 2), (-17, 2)), -8), fill: front-fill) }
  transverse-fillet(surface, (if stops { -2 } else { -8 }, 8), finish)
  front-welds(mirror-y(section), mirror-x(section), mirror-x(mirror-y(section)))
  if stops {
    face(((5.8, 2, -2), (5.2, 2, -4), (3.8, 2, -5), (2, 2, -5), (2, 4.4, -4), (2, 5.8, -2)), fill: weld-fill)
  } else {
    front-welds(section)
  }
  if weld == "fillet" {
    lines(..(-2, 2).map(x => ((x, -2, -8), (x, 2, -8))), stroke: (thickness: 1.3pt))
  }
  if root-crack {
    for side in (-1, 1) { crack((2, side * 1.6, -8), (2.9, side * 5, -8)) }
    crack((2.9, 5, -8), (2.9, 5, 1))
  } else if stops {
    crack((6.4, 2, -6), (6.4, 2, 2))
  } else {
    crack((6.5, -0.6, -8), (6.5, 2, -8), (6.5, 2, 2))
  }
  stress-arrows(0)
}

// An upright cylinder from y0 to y1, seen from a little above.
#let upright-cylinder((y0, y1), radius, fill: front-fill) = {
  face(arc((0, y0), radius, 0.4 * radius, from: 180) + ((radius, y1), (-radius, y1)), fill: fill)
  face(arc((0, y1), radius, 0.4 * radius))
}

// A plate with a ring of fillet weld round the foot of a cylinder that is drawn afterwards.
#let plate-with-collar(radius) = {
  cuboid((-16, 16), (-2.5, 0), (-12, 12))
  face(arc((0, 0), radius + 2, 0.4 * radius + 1.2), fill: weld-fill)
  let ring(r, y) = arc((0, y), r, 0.4 * r + 0.2, from: 180, step: 18)
  lines(..ring(radius + 2, -0.2).zip(ring(radius, 1)), stroke: fine-pen)
}

// A crack at the toe of that ring, where it lies across the stress.
#let collar-crack(radius) = crack((radius + 0.2, -3), (radius + 2.6, -0.6), (radius + 2.6, 2.4))

// A tube welded onto the face of a stressed plate.
#let tube-on-plate(radius) = shifted(0, -5, {
  plate-with-collar(radius)
  upright-cylinder((1, 12), radius)
  face(arc((0, 12), radius - 1, 0.4 * radius - 0.6), fill: end-fill)
  dimension((-radius, 12), (radius, 12), $d_0$, away: (0, 4.5), label-at: (0, 2))
  collar-crack(radius)
  stress-arrows(-1)
})

// Two tubes in section, welded from outside to the plate between them.
#let tube-splice(penetrated: false, root-crack: false) = {
  let weld = fillet-surface((2, 9), "as-welded") + if penetrated { ((2, 6), (3, 6)) } else { ((2, 9),) }
  for (side, half) in ((1, weld), (-1, mirror-x(weld))) {
    let length = (side * 2, side * 19)
    panel(length, (-6, 6))
    face(arc((side * 19, 0), 3, 9), fill: end-fill)
    face(arc((side * 19, 0), 1.7, 6), fill: white)
    for wall in ((6, 9), (-9, -6)) { panel(length, wall, fill: front-fill) }
    for points in (half, mirror-y(half)) { weld-section(points) }
  }
  panel((-2, 2), (-15, 15), fill: end-fill)
  lines(((-22.5, 0), (22.5, 0)), stroke: axis-pen)
  for side in (-1, 1) {
    if root-crack {
      crack((2.2, side * 8.2), (3.2, side * 12))
    } else if penetrated {
      crack((3, side * 5.8), (3.2, side * 10))
    } else {
      crack((6.3, side * 9.3), (6.3, side * 6))
    }
  }
  stress-arrows(0)
}
