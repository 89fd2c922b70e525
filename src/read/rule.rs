//! Joints by rule: one `joint` block that stands for many places, each with a name that does not change.

use std::sync::Arc;

use super::declarations::Declarations;
use super::influence::SOURCES;
use super::site::{self, Spot};
use super::structure::BeamModel;
use crate::base::limits;
use crate::base::quantity::{Length, Quantity};
use crate::input::measure::POSITION;
use crate::input::text::plain;
use crate::language::fields::{Fields, all};
use crate::mechanics::beam::{Beam, Side};
use crate::mechanics::deck::{Layout, Support};
use crate::model::structure::Structure;

/// Between a rule's name and the place, in the names of its joints.
pub const MARK: char = '@';

/// A continuous weld is checked at this many even steps in each span, and at every node and change of section.
const STEPS_IN_A_SPAN: u32 = 100;
const WORDS: [&str; 4] = ["cross_beams", "changes", "supports", "worst"];

/// One joint that a block stands for.
pub struct Made {
    pub name: String,
    /// One, or those along a weld of which the worst counts.
    pub spots: Vec<Spot>,
}

/// What the joints lie along.
struct Along<'r> {
    spans: &'r Beam,
    structure: Option<&'r Arc<Structure>>,
}

/// The key by which a joint is put at several places, if it is.
pub fn places_key(joint: &Fields<'_>) -> Option<&'static str> {
    let is_word = || joint.written_as("at").is_some_and(|word| WORDS.contains(&word.as_str()));
    joint.nearest_of(&["at", "every"]).filter(|&key| key == "every" || joint.is_list("at") || is_word())
}

/// The joints that a block stands for. `None` inside, where it is just one joint.
pub fn expand(joint: &Fields<'_>, declarations: &Declarations<'_>) -> Option<Option<Vec<Made>>> {
    let line = joint.child("influence");
    let is_overruled = |key: &str| {
        line.as_ref()
            .and_then(|line| line.depth_of("at", joint))
            .is_some_and(|depth| Some(depth) < joint.depth_of(key, joint))
    };
    joint.one_of(&["at", "every"]);
    let key = places_key(joint).filter(|key| !(is_overruled(key) && joint.pass_over(key)));
    let across = line.as_ref().filter(|line| line.nearest_of(&SOURCES) == Some("deck")).and_then(|line| {
        let key = line.nearest_of(&["girder", "offset"])?;
        (line.is_list(key) || matches!(line.written_as(key).as_deref(), Some("all" | "girders")))
            .then_some(key)
    });
    if key.is_none() && across.is_none() {
        return Some(None);
    }
    let Some((line, along)) = line.as_ref().and_then(|line| Some(line).zip(along(line, declarations))) else {
        let hint = "name a `beam` or a `deck` in its `influence`; a stress or a line that is declared holds for one place only";
        return joint.error(
            key?,
            format!("{} is at several places, but lies on no beam or deck", joint.block().title()),
            hint,
        );
    };
    let along = along?;
    let layout = along.structure.filter(|own| own.is_deck()).map(|own| own.layout());
    let made = match layout.zip(line.one_of(&["girder", "offset"])) {
        Some((layout, "offset")) => in_cross_beams(joint, line, layout, key, across.is_some())?,
        Some((layout, _)) => {
            let on_girder = |girder: usize| {
                on_girder(joint, &along, girder, key, across.map(|_| layout.girders[girder].name.as_str()))
            };
            all(girders(line, layout)?.into_iter().map(on_girder))?.into_iter().flatten().collect()
        }
        None => on_girder(joint, &along, 0, key, None)?,
    };
    if made.is_empty() {
        return joint.error(
            key.unwrap_or_default(),
            format!("the rule of {} gives no joint", joint.block().title()),
            "check `from` and `to`, and that the structure has such places",
        );
    }
    Some(Some(made))
}

/// What one place of a rule costs.
pub fn size_of_structure(joint: &Fields<'_>, declarations: &Declarations<'_>) -> usize {
    let along = joint.child("influence").and_then(|line| along(&line, declarations)?);
    along.map_or(1, |own| own.structure.map_or(own.spans.supports().len(), |structure| structure.size()))
}

/// `None` outside where the line is not computed, and inside after an error.
fn along<'r>(line: &Fields<'_>, declarations: &'r Declarations<'_>) -> Option<Option<Along<'r>>> {
    let analysed = |own: &'r Arc<Structure>| Along { spans: &own.layout().spans, structure: Some(own) };
    match line.nearest_of(&SOURCES)? {
        "deck" => Some(declarations.decks.referred(line, "deck").map(analysed)),
        "beam" => Some(declarations.beams.referred(line, "beam").map(|beam| match beam {
            BeamModel::Plain(spans) => Along { spans, structure: None },
            BeamModel::Analysed(own) => analysed(own),
        })),
        _ => None,
    }
}

fn girders(line: &Fields<'_>, layout: &Layout) -> Option<Vec<usize>> {
    let names = line.names("girder")?;
    if line.written_as("girder").as_deref() == Some("all")
        && !layout.girders.iter().any(|girder| plain(&girder.name) == "all")
    {
        return Some((0..layout.girders.len()).collect());
    }
    all(names.iter().map(|(name, span)| site::girder_index(line, layout, (name, span))))
}

/// In m, to the nearest mm.
fn label(at: Length) -> String {
    (at.mm().round() / 1e3 + 0.0).to_string()
}

fn named(joint: &Fields<'_>, parts: [Option<String>; 2], between: &str) -> String {
    let place: Vec<String> = parts.into_iter().flatten().collect();
    if place.is_empty() {
        joint.name().into()
    } else {
        format!("{}{MARK}{}", joint.name(), place.join(between))
    }
}

/// `from` and `to`, where they are declared.
fn bounds(joint: &Fields<'_>) -> Option<[Option<Length>; 2]> {
    let [from, to] = ["from", "to"].map(|key| joint.get::<Length>(key, POSITION));
    if from.zip(to).is_some_and(|(from, to)| to <= from) {
        return joint.error("to", "`to` is not beyond `from`", "both are measured from the first support");
    }
    Some([from, to])
}

fn is_within(at: Length, [from, to]: [Option<Length>; 2]) -> bool {
    from.is_none_or(|from| at.mm() > from.mm() - 0.5) && to.is_none_or(|to| at.mm() < to.mm() + 0.5)
}

/// `name` is the girder's, where the rule covers several.
fn on_girder(
    joint: &Fields<'_>,
    along: &Along<'_>,
    girder: usize,
    key: Option<&str>,
    name: Option<&str>,
) -> Option<Vec<Made>> {
    let spot = |at: Option<Length>, side: Option<Side>| Spot {
        at,
        side,
        girder: name.map(str::to_owned),
        ..Spot::default()
    };
    let made = |at: Option<Length>, spots: Vec<Spot>| Made {
        name: named(joint, [name.map(str::to_owned), at.map(label)], "+"),
        spots,
    };
    let Some(key) = key else { return Some(vec![made(None, vec![spot(None, None)])]) };
    let places = places(joint, along, girder, key)?;
    // A beam without sections does not look at both sides of a support by itself.
    let has_sites = along.structure.is_some_and(|own| own.has_sections);
    let spots = |at: Length| match !has_sites && along.spans.is_inner_support(at) {
        true => vec![spot(Some(at), Some(Side::Left)), spot(Some(at), Some(Side::Right))],
        false => vec![spot(Some(at), None)],
    };
    Some(match key == "at" && joint.written_as("at").as_deref() == Some("worst") {
        true => vec![made(None, places.into_iter().flat_map(spots).collect())],
        false => places.into_iter().map(|at| made(Some(at), spots(at))).collect(),
    })
}

fn places(joint: &Fields<'_>, along: &Along<'_>, girder: usize, key: &str) -> Option<Vec<Length>> {
    if key == "at" && joint.is_list("at") {
        return Some(joint.need_list("at", POSITION)?.quantities());
    }
    let (bounds, length, layout) =
        (bounds(joint)?, along.spans.length(), along.structure.map(|own| own.layout()));
    for (key, bound) in ["from", "to"].into_iter().zip(bounds) {
        bound.map_or(Some(()), |at| site::check_on_length(joint, key, "girder", at, length))?;
    }
    let (from, to) = (bounds[0].unwrap_or_default(), bounds[1].unwrap_or(length));
    let changes = || {
        along
            .structure
            .filter(|own| own.has_sections)
            .map(|own| own.layout().girders[girder].changes.clone())
            .unwrap_or_default()
    };
    let word = if key == "every" { key.to_owned() } else { joint.text("at").and(joint.written_as("at"))? };
    let mut places: Vec<Length> = match word.as_str() {
        "every" => {
            let step: Length = joint.get("every", POSITION.within(10.0, 1e7))?;
            let steps = ((to - from).mm() + 0.5) / step.mm();
            (0..=(steps as usize).min(limits::RULE_PLACES))
                .map(|index| (from + step * index as f64).min(length))
                .collect()
        }
        "changes" => changes(),
        "cross_beams" => layout
            .iter()
            .flat_map(|layout| layout.cross_beams.iter().filter_map(|beam| layout.meeting(beam, girder)))
            .collect(),
        "supports" => {
            let is_held = |index: usize| layout.is_none_or(|layout| layout.supports[index] != Support::Free);
            along
                .spans
                .supports()
                .into_iter()
                .enumerate()
                .filter(|(index, _)| is_held(*index))
                .map(|(_, at)| at)
                .collect()
        }
        _ => {
            let starts = along.spans.supports().into_iter().zip(along.spans.spans.iter().copied());
            let even = starts.flat_map(|(start, span)| {
                (0..STEPS_IN_A_SPAN)
                    .map(move |step| start + span * f64::from(step) / f64::from(STEPS_IN_A_SPAN))
            });
            even.chain(along.structure.into_iter().flat_map(|own| own.deck.nodes(girder)))
                .chain(changes())
                .chain([from, to])
                .collect()
        }
    };
    places.retain(|&at| is_within(at, bounds));
    places.sort_by(|a, b| a.mm().total_cmp(&b.mm()));
    places.dedup_by(|a, b| (*a - *b).abs().mm() < 1e-3);
    Some(places)
}

fn in_cross_beams(
    joint: &Fields<'_>,
    line: &Fields<'_>,
    layout: &Layout,
    key: Option<&str>,
    has_offsets: bool,
) -> Option<Vec<Made>> {
    let places: Vec<Option<Length>> = match key {
        None => vec![None],
        Some("at") if joint.is_list("at") => {
            joint.need_list("at", POSITION)?.quantities().into_iter().map(Some).collect()
        }
        Some("at") if joint.written_as("at").as_deref() == Some("cross_beams") => {
            let bounds = joint.text("at").and(bounds(joint))?;
            layout
                .cross_beams
                .iter()
                .filter(|beam| is_within(beam.at, bounds))
                .map(|beam| Some(beam.at))
                .collect()
        }
        Some(key) => {
            return joint.error(
                key,
                "a joint with an `offset` lies in a cross beam",
                "write `at = cross_beams`, or list their positions",
            );
        }
    };
    let at_girders = line.written_as("offset").as_deref() == Some("girders");
    let offsets: Vec<Option<Length>> = match has_offsets {
        false => vec![None],
        true if at_girders => {
            line.text("offset").map(|_| layout.girders.iter().map(|girder| Some(girder.offset)).collect())?
        }
        true => line.need_list("offset", POSITION)?.quantities().into_iter().map(Some).collect(),
    };
    let mut made = Vec::new();
    for at in places {
        // A square cross beam near the end of a skew deck does not reach every girder.
        let reach = |offsets: &[Length]| offsets[0].mm() - 0.5..=offsets[offsets.len() - 1].mm() + 0.5;
        let of_deck = reach(&layout.girders.iter().map(|girder| girder.offset).collect::<Vec<_>>());
        let may_skip = at_girders || !joint.is_list("at");
        let beam = layout.cross_beams.iter().find(|beam| Some(beam.at) == at && may_skip);
        let of_beam = beam.map_or(of_deck.clone(), |beam| reach(&layout.joined_by(beam)));
        let is_missed = |offset: Length| of_deck.contains(&offset.mm()) && !of_beam.contains(&offset.mm());
        for &offset in offsets
            .iter()
            .filter(|offset| !offset.is_some_and(is_missed))
            .take(limits::RULE_PLACES + 1 - made.len())
        {
            made.push(Made {
                name: named(joint, [at.map(label), offset.map(label)], "/"),
                spots: vec![Spot { at, offset, ..Spot::default() }],
            });
        }
    }
    Some(made)
}
