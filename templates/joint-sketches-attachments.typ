// Sketches of gussets, cover plates, studs and lap joints, Table 4.4 (e) and (f), and of the generic details.
#import "drawing.typ": *
#import "joint-sketches-plain.typ": filleted-gusset
#import "joint-sketches-welded.typ": *

// The fillet weld along the front and round the right end of an attachment that stands on y = 0.
#let boxing-weld(half-length, (z0, z1), finish, leg: 2.8, height: 2) = {
  let end = fillet-surface((half-length, 0), finish, leg: leg, height: height)
  let front(side, leg) = ((side * (half-length + leg), 0, z0 - 2.4), (side * half-length, height, z0))
  let mitre(z, flare) = end.map(((x, y)) => (x, y, z + flare * (1 - y / height)))
  bead(front(-1, 2.4), front(1, leg), ripples: int(1.2 * half-length))
  let ground = finish == "finished"
  let style = if ground { (ripples: 0, fill: white) } else { (ripples: int((z1 - z0) / 2)) }
  bead(mitre(z0, -2.4), mitre(z1, 2.4), ..style)
}

// A gusset standing along the stress on the face of a plate.
#let out-of-plane-gusset(half-length, finish: "as-welded") = shifted(0, -5, {
  cuboid((-17, 17), (-2.5, 0), (-10, 10))
  cuboid((-half-length, half-length), (0, 12), (-1.2, 1.2))
  boxing-weld(half-length, (-1.2, 1.2), finish)
  dimension((-half-length, 12, 1.2), (half-length, 12, 1.2), $l$, away: (0, 3))
  crack((half-length + 3.5, 0, -6), (half-length + 3.5, 0, 6))
  stress-arrows(-1)
})

// An out-of-plane gusset whose ends are ground to a radius.
#let radiused-out-of-plane-gusset() = shifted(0, -5, {
  let outline = filleted-gusset(7, 14, reach: 14)
  let right-end = outline.filter(((x, _)) => x > 0)
  cuboid((-17, 17), (-2.5, 0), (-10, 10))
  face(at-depth(right-end, -1.2) + at-depth(right-end, 1.2).rev(), fill: end-fill)
  face(((-7, 14, -1.2), (7, 14, -1.2), (7, 14, 1.2), (-7, 14, 1.2)))
  face(at-depth(outline, -1.2), fill: front-fill)
  bead(((-13, 0, -2.4), (-9.7, 1.4, -1.2)), ((13, 0, -2.4), (9.7, 1.4, -1.2)), ripples: 13)
  leader((14.5, 7), (9.8, 2.6))
  tag((15.6, 8), $r$)
  crack((14, 0, -6), (14, 0, 5))
  stress-arrows(-1)
})

// A square gusset groove welded to the edge of a plate, in plan.
#let in-plane-gusset(finish: "as-welded") = {
  panel((-22, 22), (-14, 0))
  panel((-10, 10), (0, 11))
  plan-bead((-10.6, 0.4), (10.6, 0.4), width: 2)
  if finish == "finished" {
    let toe = arc((12.6, 2.6), 2.6, 2.6, from: 180, to: 270) + ((12, -0.6), (8.6, -0.6), (8.6, 2))
    for end in (toe, mirror-x(toe)) { face(end, fill: white) }
  }
  dimension((-10, 11), (10, 11), $l$, away: (0, 2))
  crack((11.8, 0), (11.8, -6))
  stress-arrows(-7)
}

// A gusset lapped over the edge of a plate and fillet welded.
#let lapped-gusset() = shifted(0, -2, {
  cuboid((-17, 17), (-2.5, 0), (-10, 8))
  cuboid((-9, 6), (0, 2), (-2, 24))
  bead(((-11, 0, -4.4), (-9, 2, -2)), ((8.4, 0, -4.4), (6, 2, -2)))
  bead(((8.4, 0, -4.4), (6, 2, -2)), ((8.4, 0, 8), (6, 2, 8)), ripples: 6)
  crack((9.2, 0, 8), (9.2, 0, -1))
  stress-arrows(-1)
})

// A cover plate fillet welded all round; `leg` lengthens the end weld into a profiled one.
#let cover-plate(half-length, finish: "as-welded", leg: 2.8) = shifted(0, -2, {
  cuboid((-16, 16), (-3, 0), (-12, 12))
  shifted(1.2 - leg / 2, 0, {
    cuboid((-half-length, half-length), (0, 2), (-4.5, 4.5))
    boxing-weld(half-length, (-4.5, 4.5), finish, leg: leg)
    dimension((-half-length, 2, 4.5), (half-length, 2, 4.5), $l$, away: (0, 4.5))
    crack((half-length + leg + 0.7, 0, -6), (half-length + leg + 0.7, 0, 6))
  })
  stress-arrows(-1.5)
})

// A headed stud, cracked in the plate at its toe or sheared through its foot.
#let stud(shear: false) = shifted(0, -4.5, {
  plate-with-collar(2.6)
  upright-cylinder((1, 15), 2.6)
  upright-cylinder((14.5, 17), 4.6)
  if shear {
    crack((-2.9, 1.8), (2.9, 1.8))
    arrow((-14, 8), (-3.4, 8))
    tag((-10, 10.6), $Delta tau$)
    arrow((2, -10), (-9, -10))
    tag((5.5, -10), $Delta tau$)
  } else {
    collar-crack(2.6)
    stress-arrows(-1)
  }
})

// A double lap joint in plan and side view; `site` is "base", "splice", "end-weld" or "side-weld".
#let lap-joint(site) = {
  let end-welds = site in ("base", "end-weld")
  for side in (-1, 1) {
    panel((side, side * 22), (-3, 15))
    panel((side, side * 22), (-11.5, -8.5), fill: front-fill)
    if end-welds { plan-bead((side * 14.2, 1), (side * 14.2, 11), width: 2.4) }
    if site != "end-weld" {
      for y in (-0.1, 12.1) { plan-bead((side * 3, y), (side * 13, y), width: 2.2) }
    }
    for (y0, y1) in ((-8.5, -6), (-11.5, -14)) {
      if end-welds { weld-section(((side * 13, y0), (side * 15.6, y0), (side * 13, y1))) }
    }
  }
  panel((-13, 13), (1, 11), fill: luma(236))
  for splice in ((-8.5, -6), (-14, -11.5)) { panel((-13, 13), splice) }
  if site == "base" {
    crack((16.1, 1), (16.1, 11))
    crack((16.1, -8.4), (16.1, -11.6))
  } else if site == "splice" {
    for (y0, y1) in ((1, 5), (11, 7)) { crack((2.6, y0), (2.6, y1)) }
    crack((2.6, -8.5), (2.6, -5.9))
  } else if site == "end-weld" {
    crack((14.2, 1.5), (14.2, 10.5))
    for (y0, y1) in ((-8.5, -6.6), (-11.5, -13.4)) { crack((13, y0), (15, y1)) }
  } else {
    for y in (-0.1, 12.1) { crack((5, y), (13, y)) }
  }
  stress-arrows(6, label: if site == "side-weld" { $Delta tau$ } else { $Delta sigma$ })
}

// An element of plate in pure shear.
#let shear-panel() = {
  panel((-14, 14), (-9, 9))
  for side in (-1, 1) {
    arrow((side * -10, side * 11), (side * 10, side * 11))
    arrow((side * 16, side * -7), (side * 16, side * 7))
    tag((0, side * 13.8), $Delta tau$)
    tag((side * 20, 0), $Delta tau$)
  }
  crack((-6, 0), (6, 0))
}

// The surface stress rising to a weld toe, and its extrapolation from two read-out points.
#let hot-spot() = {
  let (toe, surface) = (-8, -8)
  let straight(x) = 7 - 0.5 * (x - toe)
  panel((-22, 22), (-12, surface), fill: front-fill)
  panel((-17, -13), (surface, 6), fill: front-fill)
  weld-section(((-13, surface), (toe, surface), (-13, -3)))
  weld-section(((-17, surface), (-21.5, surface), (-17, -3)))
  leader((toe, surface), (toe, 16))
  let peak = spaced(toe, -2, 9).map(x => (x, straight(x) + 7 * calc.pow((-2 - x) / 6, 3)))
  let tail = spaced(6, 21, 7).map(x => (x, -2.5 + 2.5 * calc.pow((21 - x) / 15, 3)))
  lines(peak + tail, stroke: (..pen, thickness: 0.9pt))
  lines(((toe, straight(toe)), (-2, straight(-2))), stroke: (..pen, dash: (1.6pt, 1.4pt)))
  for x in (-1, 6) {
    lines(((x, surface), (x, straight(x))), stroke: hidden-pen)
    panel((x - 1, x + 1), (surface, surface + 0.6), fill: black)
    disc((x, straight(x)), 0.7)
  }
  disc((toe, straight(toe)), 0.8, fill: black)
  tag((toe - 1, 8.6), $Delta sigma_"h"$, side: left)
  crack((toe + 0.2, surface), (toe + 0.2, -11.2))
  stress-arrows(-10)
}

// A chord and an inclined brace, with the diameters, wall thicknesses and angle.
#let tubular-joint() = {
  let (foot, head) = ((-7, -3), (7, 11))
  let on-brace(along, across) = offset(foot, head, along, across)
  let brace-line(across) = (on-brace(-across, across), on-brace(16, across))
  panel((-24, 21), (-15, -3), fill: front-fill)
  lines(..(-13.5, -4.5).map(y => ((-24, y), (21, y))), stroke: hidden-pen)
  let saddle = arc(foot, 5.66, 3, from: 180)
  lines(saddle, stroke: (..pen, paint: weld-section-fill, thickness: 3pt))
  face(saddle + (on-brace(16, -4), on-brace(16, 4)))
  lines(brace-line(2.8), brace-line(-2.8), stroke: hidden-pen)
  lines(((-25.5, -9), (22, -9)), (on-brace(-8.5, 0), on-brace(17, 0)), stroke: axis-pen)
  dimension((21, -15), (21, -3), $D$, away: (3, 0), label-at: (2.2, 0))
  dimension(on-brace(14, -4), on-brace(14, 4), $d$, label-at: (4.4, -3.4))
  for (tail, tip) in (((-20, 0.5), (-20, -3)), ((-20, -7.8), (-20, -4.5))) { leader(tail, tip) }
  tag((-22, 0), $T$)
  leader(on-brace(7.5, 7.5), on-brace(7.5, 4))
  leader(on-brace(7.5, 0.3), on-brace(7.5, 2.8))
  tag(on-brace(7.5, 8.8), $t$)
  lines(arc((-1.34, -3), 4, 4, to: 45), stroke: fine-pen)
  tag((4, -1), $theta$)
  arrow(on-brace(18, 0), on-brace(25, 0))
  tag(on-brace(23, -4), $Delta sigma$)
  crack((-13.8, -3.2), (-11.6, -6.2), (-7, -7.2))
}
