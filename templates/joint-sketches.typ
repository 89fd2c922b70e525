// Schematic drawings of the joint types of Table 4.4, with the stress direction and the crack site.
#import "drawing.typ": canvas
#import "joint-sketches-plain.typ": *
#import "joint-sketches-welded.typ": *
#import "joint-sketches-attachments.typ": *

// Each entry is a function, so that only the sketches a report uses are drawn.
#let sketches = (
  "category": plain-plate,
  "shear": shear-panel,
  "hot-spot": hot-spot,
  "tubular": tubular-joint,

  "a.1(1)": plain-plate,
  "a.1(2)": plain-plate.with(edge: "fine-cut"),
  "a.1(3)": plain-plate.with(edge: "rough-cut"),
  "a.2(1)": rolled-shape,
  "a.2(2)": rolled-shape.with(edge: "fine-cut"),
  "a.2(3)": rolled-shape.with(edge: "rough-cut"),
  "a.3": seamless-tube,
  "a.4": holed-plate,
  "a.5(1)": radiused-gusset.with(6),
  "a.5(2)": radiused-gusset.with(2.8),
  "a.5(3)": radiused-gusset.with(6),
  "a.5(4)": radiused-gusset.with(2.8),
  "a.6(1)": bolted-splice.with(3, label: $n <= 4$),
  "a.6(2)": bolted-splice.with(5, label: $5 <= n <= 15$),
  "a.6(3)": bolted-splice.with(7, label: $n >= 16$),
  "a.7": bolted-splice.with(2, bearing: true),
  "a.8": bolted-attachment,

  "b.1": butt-weld.with(finish: "flush"),
  "b.2": butt-weld.with(finish: "finished"),
  "b.3(1)": butt-weld,
  "b.3(2)": butt-weld.with(back: "smooth"),
  "b.3(3)": butt-weld.with(back: "backing-bar"),
  "b.3(4)": butt-weld.with(back: "uninspected"),

  "c.1(1)": longitudinal-groove.with(finish: "flush"),
  "c.1(2)": longitudinal-groove,
  "c.2": corner-weld,
  "c.3": longitudinal-fillet.with("continuous"),
  "c.4": corner-weld.with(backing-bar: true),
  "c.5": longitudinal-fillet.with("intermittent"),
  "c.6": longitudinal-fillet.with("cope"),
  "c.7(1)": weld-beside-gusset.with(7),
  "c.7(2)": weld-beside-gusset.with(3),

  "d.1": cruciform.with("attachment", finish: "smooth"),
  "d.2": cruciform.with("attachment", finish: "finished"),
  "d.3": cruciform.with("attachment"),
  "d.4": cruciform.with("attachment", stops: true),
  "d.5(1)": tube-on-plate.with(4),
  "d.5(2)": tube-on-plate.with(7),
  "d.6(1)": cruciform.with("penetrated", finish: "smooth"),
  "d.6(2)": cruciform.with("penetrated", finish: "finished"),
  "d.6(3)": cruciform.with("penetrated"),
  "d.6(4)": tube-splice.with(penetrated: true),
  "d.7(1)": cruciform.with("fillet", finish: "smooth"),
  "d.7(2)": cruciform.with("fillet", finish: "finished"),
  "d.7(3)": cruciform.with("fillet"),
  "d.7(4)": cruciform.with("fillet", stops: true),
  "d.8": cruciform.with("fillet", root-crack: true),
  "d.9(1)": tube-splice,
  "d.9(2)": tube-splice.with(root-crack: true),

  "e.1(1)": out-of-plane-gusset.with(5, finish: "finished"),
  "e.1(2)": out-of-plane-gusset.with(5),
  "e.2": radiused-out-of-plane-gusset,
  "e.3": out-of-plane-gusset.with(11),
  "e.4(1)": out-of-plane-gusset.with(11, finish: "finished"),
  "e.4(2)": out-of-plane-gusset.with(11),
  "e.5(1)": radiused-gusset.with(7, welded: true),
  "e.5(2)": radiused-gusset.with(4.5, welded: true),
  "e.5(3)": radiused-gusset.with(2.8, welded: true),
  "e.6(1)": in-plane-gusset.with(finish: "finished"),
  "e.6(2)": in-plane-gusset,
  "e.7": lapped-gusset,

  "f.1(1)": cover-plate.with(6, finish: "finished"),
  "f.1(2)": cover-plate.with(6),
  "f.2(1)": cover-plate.with(10, finish: "finished", leg: 6),
  "f.2(2)": cover-plate.with(11),
  "f.3(1)": stud,
  "f.3(2)": stud.with(shear: true),
  "f.4(1)": lap-joint.with("base"),
  "f.4(2)": lap-joint.with("splice"),
  "f.4(3)": lap-joint.with("end-weld"),
  "f.4(4)": lap-joint.with("side-weld"),

  "g.1(1)": cable,
  "g.1(2)": cable.with(rope: true),
  "g.2(1)": anchorage.with(fatigue-proof: true),
  "g.2(2)": anchorage,
  "g.2(3)": anchorage.with(rope: true),
  "g.3(1)": tension-bolt,
  "g.3(2)": tension-bolt.with(rolled: false),
)

// The 62 mm by 34 mm sketch of a joint type; an unknown id gives the generic stressed plate.
// A `move` by nothing has the program lay it out only once.
#let joint-sketch(id) = move(canvas(62mm, 34mm, sketches.at(id, default: sketches.category)()))
