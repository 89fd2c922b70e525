//! The cross-section of a deck in the middle of its first span, to scale.

use super::Framing;
use super::sheet::Drawing;
use crate::base::quantity::{Length, Quantity};
use crate::mechanics::beam::Side;
use crate::mechanics::deck::{Part, Place};
use crate::mechanics::section::{Fibre, Section};

/// The level of the steel's top, under the lanes and the slab.
const TOP: f64 = 17.0;
const DEEPEST: f64 = 26.0;

fn depth_of(section: &Section) -> Length {
    section
        .depth(Fibre::Bottom)
        .zip(section.depth(Fibre::Top))
        .map_or(Length::from_metres(1.5), |(lower, upper)| lower - upper)
}

pub fn cross_section(framing: &Framing<'_>, width: f64) -> Drawing {
    let layout = &framing.layout;
    let place =
        |girder| Place { part: Part::Girder(girder), at: layout.spans.spans[0] / 2.0, side: Side::Right };
    let girders: Vec<_> = layout
        .girders
        .iter()
        .enumerate()
        .map(|(index, girder)| (girder, &**layout.section_at(place(index))))
        .collect();
    let half_width = |section: &Section| {
        let slab = section.composite.map(|whole| whole.slab.width).unwrap_or_default();
        slab.max(section.plates.map(|plates| plates.top.width).unwrap_or_default())
            .max(Length::from_metres(1.0))
            / 2.0
    };
    let wheels = framing.lanes.iter().flat_map(|lane| lane.wheels(None, Length::zero()));
    let sides = girders
        .iter()
        .flat_map(|(girder, section)| [-1.0, 1.0].map(|side| girder.offset + half_width(section) * side));
    let edges: Vec<Length> = sides.chain(wheels).collect();
    let [left, right] =
        [Quantity::min, Quantity::max].map(|outer| edges.iter().copied().fold(edges[0], outer));
    let deepest = girders.iter().map(|(_, section)| depth_of(section)).fold(Length::zero(), Quantity::max);
    let scale = ((width - 20.0) / (right - left).mm()).min(DEEPEST / deepest.mm()).min(0.015);
    let (size, bottom) = (|length: Length| length.mm() * scale, TOP + deepest.mm() * scale);
    let x = |offset: Length| 0.5 * width + size(offset - (left + right) / 2.0);
    let mut drawing = Drawing::new("cross_section", width, bottom + 10.0);

    let mut road = TOP;
    for &(girder, section) in &girders {
        let across = |width: Length| [-0.5, 0.5].map(|side| x(girder.offset + width * side));
        let foot = TOP + size(depth_of(section));
        if let Some(slab) = section.composite.map(|whole| whole.slab) {
            let levels = [slab.haunch + slab.thickness, slab.haunch].map(|height| TOP - size(height));
            drawing.rectangle("slab", across(slab.width), levels);
            road = road.min(levels[0]);
        }
        let flanges = section
            .plates
            .map_or([Length::from_mm(400.0); 2], |plates| [plates.top.width, plates.bottom.width]);
        for (flange, level) in flanges.into_iter().zip([TOP, foot]) {
            drawing.stroke("heavy", &across(flange).map(|x| [x, level]));
        }
        for web in across(section.web_spacing().unwrap_or_default()) {
            drawing.stroke("plain", &[[web, TOP], [web, foot]]);
        }
        drawing.label([x(girder.offset), bottom + 2.5], &girder.name, width / girders.len() as f64);
    }
    for lane in framing.lanes {
        let wheels = lane.wheels(None, Length::zero());
        for at in wheels.map(x) {
            drawing.stroke(
                "plain",
                &[[at, road - 5.0], [at, road], [at - 0.7, road - 1.6], [at, road], [at + 0.7, road - 1.6]],
            );
        }
        drawing.dimensions(&wheels, x, road - 5.0);
        drawing.label([x(lane.offset), road - 9.3], &lane.name, 40.0);
    }
    drawing.dimensions(
        &layout.girders.iter().map(|girder| girder.offset).collect::<Vec<_>>(),
        x,
        bottom + 8.0,
    );
    drawing
}
