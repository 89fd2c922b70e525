//! `section` blocks.

use std::sync::Arc;

use super::slips;
use crate::base::diagnostic::suggest;
use crate::base::limits;
use crate::base::note::Note;
use crate::base::quantity::Length;
use crate::input::measure::{AREA, Measure, NUMBER, POSITION, SECOND_MOMENT, SIZE, THICKNESS};
use crate::language::fields::{Fields, all};
use crate::mechanics::section::{Composite, Fibre, Plate, Plates, Section, Slab};

const PLATE_KEYS: [(&str, Measure); 6] = [
    ("top_width", SIZE),
    ("top_thickness", THICKNESS),
    ("web_thickness", THICKNESS),
    ("web_height", SIZE),
    ("bottom_width", SIZE),
    ("bottom_thickness", THICKNESS),
];

pub fn read<'a>(own: &Fields<'a>) -> Option<Arc<Section>> {
    let fields = with_models(own)?;
    let mut section = if PLATE_KEYS.iter().any(|(key, _)| fields.has(key)) {
        welded(&fields)?
    } else {
        by_properties(&fields)
    };
    if let Some(given) = fields.get("torsion_constant", SECOND_MOMENT.within(0.0, 1e17)) {
        section.torsion_constant = given;
    }
    if let Some(slab) = fields.child("slab") {
        section.composite = Some(composite(&slab, &section)?);
    }
    Some(Arc::new(section))
}

/// With the section that it is `like` as its defaults, and so on.
fn with_models<'a>(own: &Fields<'a>) -> Option<Fields<'a>> {
    let (mut fields, mut last) = (own.clone(), own.clone());
    while last.has("like") {
        let (name, sections) = (last.text("like")?, || own.context.blocks("section"));
        let Some(model) = sections().find(|other| other.block().is_named(&name)) else {
            return last.error(
                "like",
                format!("unknown section `{name}`"),
                suggest(&name, sections().map(|other| other.name())),
            );
        };
        if fields.layers().len() > limits::NESTING {
            return own.error(
                "like",
                "the sections are `like` each other in a circle",
                "give one of them its own sizes",
            );
        }
        (fields, last) = (fields.backed_by(&model), model);
    }
    Some(fields)
}

fn welded(fields: &Fields<'_>) -> Option<Section> {
    let sizes: Vec<Length> = all(PLATE_KEYS.map(|(key, measure)| fields.need(key, measure)))?;
    for ((key, _), &size) in PLATE_KEYS.iter().zip(&sizes).filter(|((key, _), _)| key.ends_with("thickness"))
    {
        slips::in_thickness(fields, key, Some(size));
    }
    let [top, web, bottom] = [0, 2, 4].map(|first| Plate { width: sizes[first], height: sizes[first + 1] });
    let web_spacing: Option<Length> = fields.get("web_spacing", SIZE);
    if web_spacing.is_some_and(|apart| apart <= web.width || apart > top.width || apart > bottom.width) {
        let hint = "`web_spacing` is between the centres of a box's two webs, and both flanges must span it";
        return fields.error("web_spacing", "these plates do not close to a box", hint);
    }
    Some(Section::welded(fields.name(), Plates { top, web, bottom, web_spacing }))
}

fn by_properties(fields: &Fields<'_>) -> Section {
    let [top, bottom] = ["top_distance", "bottom_distance"].map(|key| fields.get::<Length>(key, SIZE));
    Section {
        name: fields.name().into(),
        area: fields.get("area", AREA),
        shear_area: fields.get("shear_area", AREA),
        second_moment: fields.get("second_moment", SECOND_MOMENT),
        depths: [top.map(|above| -above), None, None, bottom],
        ..Section::default()
    }
}

fn composite(fields: &Fields<'_>, steel: &Section) -> Option<Composite> {
    let (width, thickness) = (fields.need::<Length>("width", SIZE), fields.need::<Length>("thickness", SIZE));
    let modular_ratio = fields.need("modular_ratio", NUMBER.within(1.0, 100.0));
    let haunch = fields.get("haunch", POSITION.within(-500.0, 2000.0)).unwrap_or_default();
    let reinforcement = fields.get("reinforcement", AREA);
    let slab =
        Slab { width: width?, thickness: thickness?, haunch, modular_ratio: modular_ratio?, reinforcement };
    for (key, size, usual) in
        [("width", slab.width, 200.0..=20e3), ("thickness", slab.thickness, 50.0..=1000.0)]
    {
        if !usual.contains(&size.mm()) {
            fields.warn(
                fields.span(key),
                Note::new("warning.slip_size").with("key", key).with_number("value", size.mm()),
            );
        }
    }
    if reinforcement.is_some_and(|bars| bars > 0.1 * slab.width.mm() * slab.thickness.mm()) {
        return fields.error(
            "reinforcement",
            "the bars are over a tenth of the slab",
            "give the area of the bars along the girder, within the slab's `width`",
        );
    }
    let (Some(area), Some(second_moment), Some(top)) =
        (steel.area, steel.second_moment, steel.depth(Fibre::Top))
    else {
        let hint = "give the sizes of its plates, or its `area`, `second_moment` and `top_distance`";
        return fields.error("", "a slab needs to know the steel under it", hint);
    };
    Some(Composite::new(slab, area, second_moment, -top))
}
