//! The area or the section modulus that turns a force or a moment into a stress.

use std::sync::Arc;

use super::library::Library;
use crate::base::note::Note;
use crate::base::quantity::{Length, Quantity};
use crate::input::measure::{AREA, POSITION, SECTION_MODULUS};
use crate::language::fields::Fields;
use crate::mechanics::beam::Effect;
use crate::mechanics::section::{Fibre, Section};

pub const FIBRES: [(&str, Fibre); 4] = [
    ("bottom", Fibre::Bottom),
    ("top", Fibre::Top),
    ("web_bottom", Fibre::WebBottom),
    ("web_top", Fibre::WebTop),
];

pub struct Modulus {
    /// Z in mm³, negative above the neutral axis.
    pub value: f64,
    /// I in mm⁴ and the distance below the neutral axis, where they gave it.
    pub parts: Option<(f64, Length)>,
}

pub fn section_modulus(fields: &Fields<'_>, sections: &Library<Arc<Section>>) -> Option<Modulus> {
    let hint = "a moment needs `section_modulus = … mm3`, or a `section` with `fibre` or `distance`";
    if fields.need_one_of(&["section_modulus", "section"], hint)? == "section_modulus" {
        if fields.inherits("distance") {
            fields.warn(
                fields.span("distance"),
                Note::new("warning.default_not_applied").with("key", "distance"),
            );
        }
        let is_above = matches!(fields.choice("fibre", &FIBRES), Some(Fibre::Top | Fibre::WebTop));
        return fields
            .get("section_modulus", SECTION_MODULUS)
            .map(|modulus: f64| Modulus { value: if is_above { -modulus } else { modulus }, parts: None });
    }
    let section = sections.referred(fields, "section")?;
    let hint = "say where the joint lies: `fibre = bottom`, or its `distance` below the neutral axis";
    let distance = match fields.need_one_of(&["fibre", "distance"], hint)? {
        "fibre" => {
            let Some(depth) = section.depth(fields.choice("fibre", &FIBRES)?) else {
                return fields.error(
                    "fibre",
                    "`fibre` needs a section given by its plates",
                    "give the `distance` below the neutral axis",
                );
            };
            depth
        }
        _ => distance_in(fields, section)?,
    } + section.rise();
    let Some(second_moment) = section.live_second_moment() else {
        return fields.error(
            "section",
            "the section has no `second_moment`",
            "add it, or the sizes of its plates",
        );
    };
    Some(Modulus { value: second_moment / distance.mm(), parts: Some((second_moment, distance)) })
}

/// The `distance` below the neutral axis of the steel.
pub fn distance_in(fields: &Fields<'_>, section: &Section) -> Option<Length> {
    let distance: Length = fields.get("distance", POSITION.within(-1e5, 1e5))?;
    let beyond =
        |fibre, sign: f64| section.depth(fibre).is_some_and(|edge| sign * (distance - edge).mm() > 0.5);
    if beyond(Fibre::Bottom, 1.0) || beyond(Fibre::Top, -1.0) || (distance + section.rise()).abs().mm() < 1e-3
    {
        let hint = "it is measured from the neutral axis, positive downwards";
        return fields.error(
            "distance",
            "this `distance` is outside the section, or on its neutral axis",
            hint,
        );
    }
    if section.composite.is_some() {
        let hint = "a section with a slab has two neutral axes: give the `fibre`";
        return fields.error(
            "distance",
            format!("`distance` is ambiguous in section `{}`", section.name),
            hint,
        );
    }
    Some(distance)
}

pub fn area(fields: &Fields<'_>, effect: Effect, sections: &Library<Arc<Section>>) -> Option<f64> {
    if fields.need_one_of(&["area", "section"], "a force needs `area = … mm2`, or a `section`")? == "area" {
        return fields.get("area", AREA);
    }
    let section = sections.referred(fields, "section")?;
    let (key, area) =
        if effect == Effect::Shear { ("shear_area", section.shear_area) } else { ("area", section.area) };
    area.or_else(|| {
        fields.error("section", format!("the section has no `{key}`"), "add it, or the sizes of its plates")
    })
}
