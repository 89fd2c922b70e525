//! Where an `influence` block puts a joint on a deck or an analysed beam, and the stress that follows there.

use std::sync::Arc;

use super::section_property::{FIBRES, distance_in};
use crate::base::diagnostic::{Span, suggest};
use crate::base::figures::declared;
use crate::base::note::Note;
use crate::base::numeric::exceeds;
use crate::base::quantity::{Length, Quantity, Stress};
use crate::input::measure::{NUMBER, POSITION, SHARE, SIZE};
use crate::input::text::plain;
use crate::language::fields::Fields;
use crate::language::value;
use crate::mechanics::beam::{Effect, Side};
use crate::mechanics::deck::{Layout, Part, Place, SectionForce};
use crate::mechanics::section::{Fibre, Section};
use crate::model::stress::LaneLine;
use crate::model::structure::{DeadStages, Site, Structure, Studs};

/// A joint this near to a support, a cross beam or a change of section lies on it.
const ROUNDING: Length = Length::from_mm(5.0);

/// What a rule, or the search for the worst place, settles in place of a joint's own keys.
#[derive(Debug, Clone, Default)]
pub struct Spot {
    pub at: Option<Length>,
    pub girder: Option<String>,
    /// In a cross beam.
    pub offset: Option<Length>,
    pub side: Option<Side>,
    /// Of a box, the web at the lesser offset.
    pub is_other_web: bool,
}

pub fn girder_index(fields: &Fields<'_>, layout: &Layout, (name, span): (&str, &Span)) -> Option<usize> {
    let names = || layout.girders.iter().map(|girder| girder.name.as_str());
    let unknown = || {
        crate::base::diagnostic::Fault::new(
            format!("the deck has no girder `{name}`"),
            suggest(name, names()),
        )
        .at(span)
    };
    fields.report(names().position(|own| plain(own) == plain(name)).ok_or_else(unknown))
}

pub fn check_on_length(owner: &Fields<'_>, key: &str, what: &str, at: Length, length: Length) -> Option<()> {
    if at >= Length::zero() && !exceeds(at.mm(), length.mm()) {
        return Some(());
    }
    let cause = format!(
        "the section at {} m is off the {what}, which runs from 0 to {} m",
        declared(at.metres()),
        declared(length.metres())
    );
    owner.error(key, cause, format!("`{key}` is measured from the {what}'s first support"))
}

/// `owner` is the block that gives `at`.
pub fn place(
    fields: &Fields<'_>,
    owner: &Fields<'_>,
    structure: &Structure,
    at: Length,
    spot: &Spot,
    side: Side,
) -> Option<Place> {
    let layout = structure.layout();
    let hint = "name the `girder`, or for a cross beam give the joint's `offset` across the deck";
    let key = match spot {
        _ if !structure.is_deck() => "beam",
        Spot { girder: Some(_), .. } => "girder",
        Spot { offset: Some(_), .. } => "offset",
        _ if layout.girders.len() == 1 && !fields.has("girder") => "beam",
        _ => fields.need_one_of(&["girder", "offset"], hint)?,
    };
    if key != "offset" {
        let girder = match spot.girder.clone() {
            _ if key == "beam" => 0,
            name => girder_index(
                fields,
                layout,
                (&name.or_else(|| fields.text("girder"))?, fields.span("girder")),
            )?,
        };
        check_on_length(owner, "at", key, at, layout.spans.length())?;
        // A position that was rounded must still see both sides of the step that it means.
        let mut steps = structure.deck.nodes(girder).chain(layout.girders[girder].changes.iter().copied());
        let at = steps.find(|&step| (step - at).abs() <= ROUNDING).unwrap_or(at);
        return Some(Place { part: Part::Girder(girder), at, side });
    }
    let offset: Length = spot.offset.or_else(|| fields.get("offset", POSITION))?;
    let Some(beam) = layout.cross_beams.iter().position(|beam| (beam.at - at).abs().mm() < 1.0) else {
        let nearest = layout
            .cross_beams
            .iter()
            .map(|beam| beam.at)
            .min_by(|a, b| (*a - at).abs().mm().total_cmp(&(*b - at).abs().mm()));
        let hint = nearest.map_or("add `cross_beams` to the deck".into(), |at| {
            format!("the nearest is at {} m", declared(at.metres()))
        });
        return owner.error("at", format!("the deck has no cross beam at {} m", declared(at.metres())), hint);
    };
    let joined = layout.joined_by(&layout.cross_beams[beam]);
    let (first, last) = (joined[0], joined[joined.len() - 1]);
    if exceeds(first.mm(), offset.mm()) || exceeds(offset.mm(), last.mm()) {
        let [offset, first, last] = [offset, first, last].map(|own| declared(own.metres()));
        let cause =
            format!("the offset of {offset} m is off the cross beam, which runs from {first} to {last} m");
        return fields.error("offset", cause, "measure it as the girders' offsets are measured");
    }
    Some(Place { part: Part::CrossBeam(beam), at: offset, side })
}

pub fn read(
    fields: &Fields<'_>,
    structure: &Arc<Structure>,
    place: Place,
    effect: Effect,
    spot: &Spot,
) -> Option<Arc<Site>> {
    let section = Arc::clone(structure.layout().section_at(place));
    let mut site = Site {
        structure: Arc::clone(structure),
        place,
        force: SectionForce::Moment,
        section,
        depth: None,
        plates: None,
        studs: None,
        dead: None,
    };
    let section = &*site.section;
    if effect == Effect::Moment {
        let (depth, plates) = depth(fields, section)?;
        (site.depth, site.plates) = (Some(depth), plates);
    } else if let Some(own) = fields.child("studs") {
        (site.force, site.studs) = (SectionForce::Shear { per_torque: 0.0 }, Some(studs(&own, section)?));
    } else if section.shear_area.is_none() {
        return fields.error(
            "effect",
            format!("section `{}` has no `shear_area`", section.name),
            "add it, or the sizes of its plates",
        );
    } else {
        // Bredt's T/(2·A·t) in one web, as a share of V/(2·h·t).
        let of_box = section
            .plates
            .and_then(|plates| Some(plates.web.height / plates.cell_height() / plates.web_spacing?.mm()));
        site.force = SectionForce::Shear {
            per_torque: of_box.unwrap_or(0.0) * if spot.is_other_web { -1.0 } else { 1.0 },
        };
        site.plates = section.plates.map(|plates| [plates.web.width; 2]);
    }
    // An open section's J is far under a hundredth of its I.
    let is_closed = section.second_moment.is_some_and(|bending| section.torsion_constant > 0.01 * bending);
    if is_closed && structure.is_deck() && site.force == (SectionForce::Shear { per_torque: 0.0 }) {
        fields
            .warn(fields.span("effect"), Note::new("warning.torque_left_out").with("section", &section.name));
    }
    if structure.layout().has_dead_load() {
        let forces = structure.deck.dead_forces(place, site.force);
        // Studs take nothing until the slab has set.
        let on_steel = match site.depth {
            Some(depth) => section.second_moment? / depth.mm(),
            None if site.studs.is_some() => f64::INFINITY,
            None => section.shear_area?,
        };
        let stresses = [forces[0] / on_steel, forces[1] / live_property(&site)?]
            .map(|stress| Stress::from_mpa(1e3 * stress));
        site.dead = Some(DeadStages { forces, stresses });
    }
    Some(Arc::new(site))
}

/// What the force is divided by: Z in mm³, or an area in mm².
fn live_property(site: &Site) -> Option<f64> {
    match (live_distance(site), site.studs) {
        (Some(distance), _) => Some(site.section.live_second_moment()? / distance.mm()),
        (None, Some(studs)) => {
            Some(studs.area() / (site.section.composite?.flow_per_shear * studs.pitch.mm()))
        }
        (None, None) => site.section.shear_area,
    }
}

/// Below the neutral axis under live load. A joint on the axis is put a hair under it, so that Z stays finite.
fn live_distance(site: &Site) -> Option<Length> {
    let distance = site.depth? + site.section.rise();
    Some(if distance.abs().mm() < 1e-6 { Length::from_mm(1e-6) } else { distance })
}

/// Turns a line of force into one of stress at the site.
pub fn with_stress(line: LaneLine, site: &Arc<Site>) -> Option<LaneLine> {
    let (property, distance) = (live_property(site)?, live_distance(site));
    Some(LaneLine {
        // kN to N.
        factor: line.share * 1e3 / property,
        property: Some(property),
        second_moment: distance.and(site.section.live_second_moment()),
        distance,
        site: Some(Arc::clone(site)),
        ..line
    })
}

/// The distance below the steel's neutral axis, and the thinner and the thicker of the plates there.
fn depth(fields: &Fields<'_>, section: &Section) -> Option<(Length, Option<[Length; 2]>)> {
    let hint = "say where the joint lies: `fibre = bottom`, or in the web `above_bottom = 400 mm`";
    let key = fields.need_one_of(&["fibre", "above_bottom", "below_top", "distance"], hint)?;
    if key == "distance" {
        return Some((distance_in(fields, section)?, None));
    }
    let lacking = || {
        fields.error(key, format!("section `{}` does not say where that is", section.name), "give the sizes of its plates; or for `top` and `bottom`, its `top_distance` and `bottom_distance`")
    };
    if key == "fibre" {
        let fibre = fields.choice("fibre", &FIBRES)?;
        let plates = section.plates.map(|plates| {
            let flange = if matches!(fibre, Fibre::Top | Fibre::WebTop) {
                plates.top.height
            } else {
                plates.bottom.height
            };
            let other = if matches!(fibre, Fibre::Top | Fibre::Bottom) { flange } else { plates.web.width };
            [flange.min(other), flange.max(other)]
        });
        return section.depth(fibre).map(|depth| (depth, plates)).or_else(lacking);
    }
    let Some(web) = section.plates.map(|plates| plates.web) else { return lacking() };
    let from_edge = match fields.written_as(key) {
        Some(text) if text.ends_with('%') => {
            web.height * fields.report(value::quantity(fields.entry(key)?, SHARE))?
        }
        _ => fields.get(key, POSITION.within(0.0, 1e5))?,
    };
    if exceeds(from_edge.mm(), web.height.mm()) {
        let cause = format!(
            "the joint is outside the web of section `{}`, which is {} mm high",
            section.name,
            declared(web.height.mm())
        );
        return fields.error(
            key,
            cause,
            "measure it from the web's edge, or give it in `%` of the web's height",
        );
    }
    let depth = if key == "below_top" {
        section.depth(Fibre::WebTop)? + from_edge
    } else {
        section.depth(Fibre::WebBottom)? - from_edge
    };
    Some((depth, Some([web.width; 2])))
}

fn studs(fields: &Fields<'_>, section: &Section) -> Option<Studs> {
    let (diameter, pitch) =
        (fields.need("diameter", SIZE.within(5.0, 100.0)), fields.need("pitch", SIZE.within(20.0, 5000.0)));
    let per_row = fields.need("per_row", NUMBER.within(1.0, 100.0).whole());
    if section.composite.is_none() {
        return fields.error(
            "",
            format!("section `{}` has no slab for the studs to hold", section.name),
            "give it a `slab`, or keep the joints to where there is one",
        );
    }
    Some(Studs { diameter: diameter?, per_row: per_row?, pitch: pitch? })
}
