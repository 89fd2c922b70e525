//! `beam` and `deck` blocks.

use std::sync::Arc;

use super::library::Library;
use super::{girder, lane};
use crate::base::figures::declared;
use crate::base::limits;
use crate::base::note::Note;
use crate::base::numeric::exceeds;
use crate::base::quantity::{Length, Quantity};
use crate::input::measure::{ANGLE, NUMBER, POSITION, SECOND_MOMENT, SPAN};
use crate::language::fields::{Fields, all};
use crate::mechanics::beam::Beam;
use crate::mechanics::deck::{CrossBeam, Deck, Girder, Layout, Support};
use crate::mechanics::section::Section;
use crate::model::structure::{Lane, Structure};

/// Girders, and cross beams, that are nearer than this are a slip.
const LEAST_SPACING: Length = Length::from_mm(100.0);
/// A wheel may run this far beyond an outer girder, or as far as the next girder is.
const OVERHANG: Length = Length::from_metres(4.0);
const OVERHANG_OF_ONE_GIRDER: Length = Length::from_metres(12.0);

const SUPPORTS: [(&str, Support); 3] =
    [("pinned", Support::Pinned), ("fixed", Support::Fixed), ("free", Support::Free)];

/// What a `beam` block declares.
pub enum BeamModel {
    /// Spans on pinned supports, whose lines the three-moment equation gives.
    Plain(Arc<Beam>),
    Analysed(Arc<Structure>),
}

pub fn beam(fields: &Fields<'_>, sections: &Library<Arc<Section>>) -> Option<BeamModel> {
    let mut spans = spans(fields)?;
    let has_sections = fields.one_of(&["sections", "stiffness"]) == Some("sections");
    if fields.has("stiffness") {
        let given = fields.need_list_of("stiffness", &[NUMBER.within(1e-6, 1e18), SECOND_MOMENT], false)?;
        fields.check_paired(["spans", "stiffness"], &fields.need_list("spans", SPAN)?, &given)?;
        spans.stiffness = given.values;
    }
    if !has_sections
        && let Some(key) =
            ["dead_load", "superimposed_load", "self_weight"].into_iter().find(|key| fields.has(key))
    {
        return fields.error(
            key,
            "the dead stress needs the beam's `sections`",
            "add `sections = [name]`, or declare each joint's `dead_stress`",
        );
    }
    if !(has_sections || fields.has("supports") || fields.has("hinges")) {
        return Some(BeamModel::Plain(Arc::new(spans)));
    }
    let girder = if has_sections {
        girder::read(fields, Length::zero(), spans.length(), sections)?
    } else {
        girder::of_stiffness(&spans)
    };
    let layout = layout(fields, spans, vec![girder])?;
    Some(BeamModel::Analysed(solved(fields, layout, Vec::new(), has_sections)?))
}

pub fn deck<'a>(fields: &Fields<'a>, sections: &Library<Arc<Section>>) -> Option<Arc<Structure>> {
    let (spans, skew) = (spans(fields)?, skew(fields));
    let mut layout =
        Layout { skew: skew?, ..layout(fields, spans.clone(), girders(fields, &spans, sections)?)? };
    layout.cross_beams = cross_beams(fields, &layout, sections)?;
    let changes: usize = layout.girders.iter().map(|girder| girder.changes.len()).sum();
    if changes
        + layout.girders.len() * (layout.supports.len() + layout.hinges.len() + layout.cross_beams.len())
        > limits::DECK_NODES
    {
        return fields.error(
            "",
            format!("the deck has more nodes than the limit of {}", limits::DECK_NODES),
            "model the spans near the joints only",
        );
    }
    if layout.has_torsion() {
        // A box stands on two bearings. An open girder is held by its cross beams, where it has any.
        let has_box = layout
            .girders
            .iter()
            .flat_map(|girder| &girder.sections)
            .any(|section| section.web_spacing().is_some());
        layout.holds_twist = fields
            .choice("twist", &[("held", true), ("free", false)])
            .unwrap_or(has_box || layout.cross_beams.is_empty());
    }
    fields.require("lane", "add `lane left { offset = … m }`, at the middle of its wheel lines")?;
    let lanes = all(fields.repeated("lane").iter().map(|own| on_deck(own, lane::read(own)?, &layout)))?;
    solved(fields, layout, lanes, true)
}

fn spans(fields: &Fields<'_>) -> Option<Beam> {
    let spans: Vec<Length> = fields.need_list("spans", SPAN)?.quantities();
    if spans.len() > limits::SPANS {
        return fields.error(
            "spans",
            format!("there are more spans than the limit of {}", limits::SPANS),
            "model the spans near the joints only",
        );
    }
    Some(Beam { stiffness: vec![1.0; spans.len()], spans })
}

fn layout(fields: &Fields<'_>, spans: Beam, girders: Vec<Girder>) -> Option<Layout> {
    if spans.spans.iter().any(|&span| span < LEAST_SPACING) {
        return fields.error("spans", format!("a span is under {} mm", LEAST_SPACING.mm()), "check the unit");
    }
    let mut supports = vec![Support::Pinned; spans.spans.len() + 1];
    if fields.has("supports") {
        let given = all(fields
            .names("supports")?
            .iter()
            .map(|(word, span)| fields.chosen("supports", word, span, &SUPPORTS)))?;
        if given.len() != supports.len() {
            let cause = format!(
                "`spans` has {} values, so `supports` needs {}, but has {}",
                spans.spans.len(),
                supports.len(),
                given.len()
            );
            return fields.error(
                "supports",
                cause,
                "name one for each end of a span; the tip of a cantilever is `free`",
            );
        }
        supports = given;
    }
    let hinges = girder::places_within(fields, "hinges", spans.length())?;
    let mut fixed =
        spans.supports().into_iter().zip(&supports).filter(|(_, support)| **support == Support::Fixed);
    if let Some((at, _)) = fixed.find(|(at, _)| hinges.iter().any(|&hinge| (hinge - *at).abs().mm() < 1.0)) {
        let cause = format!("the hinge at {} m lies on a fixed support", declared(at.metres()));
        return fields.error(
            "hinges",
            cause,
            "make the support `pinned`, or move the hinge into the span that it frees",
        );
    }
    let weight_factor = fields
        .flag("self_weight")
        .unwrap_or(false)
        .then(|| fields.get("weight_factor", NUMBER.within(1.0, 3.0)).unwrap_or(1.0));
    Some(Layout {
        spans: Arc::new(spans),
        supports,
        hinges,
        skew: 0.0,
        holds_twist: false,
        girders,
        cross_beams: Vec::new(),
        weight_factor,
    })
}

/// The tangent of the angle by which the supports are off square.
fn skew(fields: &Fields<'_>) -> Option<f64> {
    let degrees = match fields.one_of(&["skew", "support_angle"]) {
        None => return Some(0.0),
        Some("skew") => fields.get("skew", ANGLE.within(-90.0, 90.0))?,
        Some(_) => 90.0 - fields.get::<f64>("support_angle", ANGLE.within(15.0, 165.0))?,
    };
    if fields.has("skew") && exceeds(degrees.abs(), 75.0) {
        return fields.error(
            "skew",
            "the skew is over 75°",
            "`skew` is 0 for a square deck; for an angle that is 90° there, write `support_angle`",
        );
    }
    if fields.has("skew") && exceeds(degrees.abs(), 45.0) {
        fields.warn(fields.span("skew"), Note::new("warning.slip_skew").with_number("value", degrees));
    }
    Some(libm::tan(degrees.to_radians()))
}

/// The deck's own keys are the defaults of its girders.
fn girders<'a>(deck: &Fields<'a>, spans: &Beam, sections: &Library<Arc<Section>>) -> Option<Vec<Girder>> {
    deck.require("girder", "add `girder G1 { offset = 0 m }` for each")?;
    let blocks = deck.repeated("girder");
    if let Some(one_more) = blocks.get(limits::GIRDERS) {
        return one_more.error(
            "",
            format!("there are more girders than the limit of {}", limits::GIRDERS),
            "model those near the joints only",
        );
    }
    let read = |own: &Fields<'a>| {
        girder::read(&own.clone().backed_by(deck), own.need("offset", POSITION)?, spans.length(), sections)
    };
    let mut girders: Vec<(Girder, &Fields<'a>)> =
        all(blocks.iter().map(read))?.into_iter().zip(&blocks).collect();
    girders.sort_by(|a, b| a.0.offset.mm().total_cmp(&b.0.offset.mm()));
    if let Some([(one, _), (other, fields)]) =
        girders.windows(2).find(|pair| pair[1].0.offset - pair[0].0.offset < LEAST_SPACING)
    {
        let cause = format!(
            "girders `{}` and `{}` are {} mm apart",
            one.name,
            other.name,
            declared((other.offset - one.offset).mm())
        );
        return fields.error(
            "offset",
            cause,
            "give each its own distance across the deck, and check the unit",
        );
    }
    for key in ["dead_load", "superimposed_load"] {
        if let Some(bare) = blocks
            .iter()
            .find(|own| !own.has(key))
            .filter(|_| !deck.has(key) && blocks.iter().any(|own| own.has(key)))
        {
            return bare.error(
                "",
                format!("{} has no `{key}`, as other girders have", bare.block().title()),
                format!("add it, even if it is `{key} = 0 kN/m`"),
            );
        }
    }
    Some(girders.into_iter().map(|(girder, _)| girder).collect())
}

fn cross_beams(
    deck: &Fields<'_>,
    layout: &Layout,
    sections: &Library<Arc<Section>>,
) -> Option<Vec<CrossBeam>> {
    let (blocks, mut beams) = (deck.repeated("cross_beams"), Vec::<CrossBeam>::new());
    for fields in &blocks {
        if blocks.len() > 1 && blocks.iter().filter(|other| other.block().is_named(fields.name())).count() > 1
        {
            return fields.error(
                "",
                "several `cross_beams` blocks need a name each",
                "write `cross_beams ends { … }`",
            );
        }
        fields.require("section", "name their section")?;
        let (places, section) = (fields.need_list("at", POSITION), sections.referred(fields, "section"));
        if layout.skew != 0.0 {
            fields.require(
                "direction",
                "add `direction = square` to the girders, or `direction = skew` like the supports",
            )?;
        }
        let is_skew = fields.choice("direction", &[("square", false), ("skew", true)]).unwrap_or(false);
        girder::check_section(fields, "section", section?, layout.weight_factor.is_some())?;
        for at in places?.quantities::<Length>().into_iter().take(limits::DECK_NODES) {
            let beam = CrossBeam { at, is_skew, section: Arc::clone(section?) };
            let cause = |fault: &str| format!("the cross beam at {} m {fault}", declared(at.metres()));
            if layout.joined_by(&beam).len() < 2 {
                let hint = format!(
                    "the girders are {} m long, and `at` is measured at an offset of 0",
                    declared(layout.spans.length().metres())
                );
                return fields.error("at", cause("does not join two girders"), hint);
            }
            if beams.iter().any(|other| (other.at - at).abs() < LEAST_SPACING) {
                return fields.error("at", cause("lies on another"), "list each once, and check the unit");
            }
            beams.push(beam);
        }
    }
    beams.sort_by(|a, b| a.at.mm().total_cmp(&b.at.mm()));
    Some(beams)
}

fn on_deck(fields: &Fields<'_>, lane: Arc<Lane>, layout: &Layout) -> Option<Arc<Lane>> {
    let offsets: Vec<Length> = layout.girders.iter().map(|girder| girder.offset).collect();
    let overhang = offsets
        .windows(2)
        .map(|pair| (pair[1] - pair[0]).max(OVERHANG))
        .reduce(Quantity::max)
        .unwrap_or(OVERHANG_OF_ONE_GIRDER);
    let (first, last) = (offsets[0], offsets[offsets.len() - 1]);
    let mut wheels = lane.wander.iter().flat_map(|&(wander, _)| lane.wheels(None, wander));
    let Some(wheel) = wheels.find(|&wheel| wheel < first - overhang || wheel > last + overhang) else {
        return Some(lane);
    };
    let [wheel, first, last] = [wheel, first, last].map(|offset| declared(offset.metres()));
    let cause = format!(
        "lane `{}` is off the deck: a wheel runs at {wheel} m, and the girders lie from {first} to {last} m",
        lane.name
    );
    fields.error("offset", cause, "measure the offsets of lanes and girders from the same line")
}

fn solved(
    fields: &Fields<'_>,
    layout: Layout,
    lanes: Vec<Arc<Lane>>,
    has_sections: bool,
) -> Option<Arc<Structure>> {
    if layout.weight_factor.is_some() {
        layout
            .girders
            .iter()
            .flat_map(|girder| &girder.sections)
            .try_for_each(|section| girder::check_section(fields, "self_weight", section, true))?;
    }
    let names: Vec<String> =
        layout.girders.iter().map(|girder| format!("girder `{}`", girder.name)).collect();
    let deck = match Deck::new(layout) {
        Ok(deck) => deck,
        Err(loose) => {
            let part = if lanes.is_empty() { "it" } else { &names[loose.girder] };
            let cause = format!(
                "{} is a mechanism: nothing holds {part} near {} m",
                fields.block().title(),
                declared(loose.at.metres())
            );
            let key =
                ["hinges", "supports", "twist"].into_iter().find(|key| fields.has(key)).unwrap_or_default();
            return fields.error(key, cause, "remove a hinge, or add a support; a girder with torsion needs a cross beam or `twist = held`");
        }
    };
    girder::check_permanent_load(fields, &deck);
    Some(Arc::new(Structure { name: fields.name().into(), deck, lanes, has_sections }))
}
