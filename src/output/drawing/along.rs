//! The plan and the elevations. Widths and depths are stretched, so that the joints stand apart.

use super::Framing;
use super::sheet::Drawing;
use crate::base::quantity::{Length, Quantity};
use crate::mechanics::beam::Effect;
use crate::mechanics::deck::{Girder, Layout, Part, Support};
use crate::mechanics::section::Fibre;

/// Room for the girders' names, and on the right.
const MARGINS: [f64; 2] = [11.0, 3.0];

fn scale(from: Length, to: Length, [first, last]: [f64; 2]) -> impl Fn(Length) -> f64 + Copy {
    move |at| {
        if to > from { first + (last - first) * ((at - from) / (to - from)) } else { 0.5 * (first + last) }
    }
}

/// The girders that have the same sections at the same places.
pub fn kinds_of_girder(layout: &Layout) -> Vec<Vec<usize>> {
    let is_like =
        |one: &Girder, other: &Girder| one.changes == other.changes && one.sections == other.sections;
    let mut kinds: Vec<Vec<usize>> = Vec::new();
    for (index, girder) in layout.girders.iter().enumerate() {
        match kinds.iter_mut().find(|kind| is_like(&layout.girders[kind[0]], girder)) {
            Some(kind) => kind.push(index),
            None => kinds.push(vec![index]),
        }
    }
    if kinds.is_empty() { vec![Vec::new()] } else { kinds }
}

pub fn plan(framing: &Framing<'_>, width: f64, is_full: bool) -> Drawing {
    let (layout, length) = (&framing.layout, framing.layout.spans.length());
    let wheels = framing.lanes.iter().flat_map(|lane| lane.wheels(None, Length::zero()));
    let offsets: Vec<Length> = layout.girders.iter().map(|girder| girder.offset).chain(wheels).collect();
    let [near, far] =
        [Quantity::min, Quantity::max].map(|outer| offsets.iter().copied().fold(offsets[0], outer));
    let depth = if is_full { (10.0 * layout.girders.len() as f64).clamp(20.0, 70.0) } else { 14.0 };
    let starts = [near, far].map(|offset| offset * layout.skew);
    let x =
        scale(starts[0].min(starts[1]), starts[0].max(starts[1]) + length, [MARGINS[0], width - MARGINS[1]]);
    let y = scale(near, far, [3.0, 3.0 + depth]);
    let point = |along: Length, offset: Length| [x(along + offset * layout.skew), y(offset)];
    let mut drawing = Drawing::new("plan", width, depth + if is_full { 13.0 } else { 6.0 });

    for lane in framing.lanes {
        let [left, right] = lane.wheels(None, Length::zero());
        drawing.stroke(
            "lane",
            &[
                point(Length::zero(), left),
                point(length, left),
                point(length, right),
                point(Length::zero(), right),
            ],
        );
    }
    for beam in &layout.cross_beams {
        let joined = layout.joined_by(beam);
        let end =
            |offset: Length| if beam.is_skew { point(beam.at, offset) } else { [x(beam.at), y(offset)] };
        drawing.stroke("plain", &[end(joined[0]), end(joined[joined.len() - 1])]);
    }
    let held = layout
        .spans
        .supports()
        .into_iter()
        .zip(&layout.supports)
        .filter(|(_, support)| **support != Support::Free);
    for (at, _) in held {
        let ([x1, y1], [x2, y2]) = (point(at, near), point(at, far));
        let beyond = 2.5 / depth;
        drawing.stroke("dashed", &[[x1 - beyond * (x2 - x1), y1 - 2.5], [x2 + beyond * (x2 - x1), y2 + 2.5]]);
    }
    for girder in &layout.girders {
        let [start, level] = point(Length::zero(), girder.offset);
        drawing.stroke("heavy", &[[start, level], point(length, girder.offset)]);
        if depth / layout.girders.len() as f64 > 2.2 {
            drawing.label_before([start - 2.0, level], &girder.name);
        }
        for &change in girder.changes.iter().filter(|_| is_full) {
            let [at, _] = point(change, girder.offset);
            drawing.stroke("plain", &[[at, level - 1.8], [at, level + 1.8]]);
        }
    }
    if is_full {
        for lane in framing.lanes {
            drawing.label(point(layout.spans.spans[0] * 0.37, lane.offset), &lane.name, 40.0);
        }
        drawing.dimensions(&layout.spans.supports(), |at| point(at, far)[0], depth + 11.0);
    }
    for (index, site) in
        framing.joints.iter().filter_map(|(index, joint)| Some((*index, joint.as_built().stress.site()?)))
    {
        let [along, offset] = site.in_plan();
        drawing.mark([x(along), y(offset)], index);
    }
    drawing
}

/// `girders` are alike, and are drawn as one with the joints of them all.
pub fn elevation(framing: &Framing<'_>, girders: &[usize], width: f64, is_full: bool) -> Drawing {
    let (layout, girder) = (&framing.layout, girders.first().map(|&index| &framing.layout.girders[index]));
    let x = scale(Length::zero(), layout.spans.length(), [MARGINS[0], width - MARGINS[1]]);
    let is_marked_by_height = framing
        .joints
        .iter()
        .flat_map(|(_, joint)| &joint.as_built().stress.lines)
        .any(|line| line.site.is_some() || line.property.is_some());
    let top = if is_full && girder.is_some() { 10.0 } else { 2.0 };
    let bottom = top + if is_full && is_marked_by_height { 11.0 } else { 4.0 };
    let mut drawing = Drawing::new("elevation", width, bottom + if is_full { 11.0 } else { 5.0 });
    if framing.is_deck() {
        drawing.girders =
            girders.iter().map(|&index| layout.girders[index].name.as_str()).collect::<Vec<_>>().join(", ");
    }

    let stops: Vec<Length> =
        [&[Length::zero()][..], girder.map_or(&[][..], |own| &own.changes), &[layout.spans.length()]]
            .concat();
    for (index, pair) in stops.windows(2).enumerate() {
        let ends = [x(pair[0]), x(pair[1])];
        drawing.rectangle("web", ends, [top, bottom]);
        let Some(section) = girder.map(|own| &own.sections[index]).filter(|_| is_full) else { continue };
        if section.composite.is_some() {
            drawing.rectangle(if section.has_concrete() { "slab" } else { "lane" }, ends, [top - 1.5, top]);
        }
        drawing.label([0.5 * (ends[0] + ends[1]), top - 3.4], &section.name, ends[1] - ends[0]);
    }
    for &hinge in &layout.hinges {
        let (at, middle) = (x(hinge), 0.5 * (top + bottom));
        drawing.stroke(
            "support",
            &[[at - 1.4, middle], [at, top], [at + 1.4, middle], [at, bottom], [at - 1.4, middle]],
        );
    }
    for (at, support) in layout.spans.supports().into_iter().map(x).zip(&layout.supports) {
        match support {
            Support::Pinned => drawing.stroke(
                "support",
                &[[at, bottom], [at + 1.8, bottom + 3.4], [at - 1.8, bottom + 3.4], [at, bottom]],
            ),
            Support::Fixed => drawing.rectangle("steel", [at - 1.0, at + 1.0], [top - 1.0, bottom + 3.4]),
            Support::Free => {}
        }
    }
    if is_full {
        drawing.dimensions(&layout.spans.supports(), x, bottom + 8.5);
        if stops.len() > 2 {
            drawing.dimensions(&stops, x, top - 6.0);
        }
    }
    for &(index, joint) in &framing.joints {
        let line = joint.as_built().stress.lines.first();
        let (Some(at), site) =
            (line.and_then(|line| line.at).or(joint.position), line.and_then(|line| line.site.as_deref()))
        else {
            continue;
        };
        if site.is_some_and(|site| !matches!(site.place.part, Part::Girder(own) if girders.contains(&own))) {
            continue;
        }
        // As a share of the depth, from the top.
        let in_section = site.and_then(|site| {
            let (upper, lower) = (site.section.depth(Fibre::Top)?, site.section.depth(Fibre::Bottom)?);
            Some(if site.studs.is_some() { -0.12 } else { (site.depth? - upper) / (lower - upper) })
        });
        let by_sign = line
            .filter(|line| line.effect == Some(Effect::Moment))
            .and_then(|line| line.property)
            .map_or(0.5, |modulus| f64::from(modulus > 0.0));
        drawing.mark([x(at), top + (bottom - top) * in_section.unwrap_or(by_sign).clamp(-0.2, 1.0)], index);
    }
    drawing
}
