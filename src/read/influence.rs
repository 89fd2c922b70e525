//! `influence` and `shear_influence` blocks.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::declarations::Declarations;
use super::section_property::{area, section_modulus};
use super::site::{self, Spot};
use super::structure::BeamModel;
use super::{slips, surface};
use crate::base::diagnostic::suggest;
use crate::base::figures::declared;
use crate::base::note::Note;
use crate::base::quantity::{Length, Quantity};
use crate::input::measure::{Measure, NUMBER, POSITION};
use crate::input::text::plain;
use crate::language::fields::{Fields, all};
use crate::mechanics::beam::{Beam, Effect, Side};
use crate::mechanics::deck::{Part, Place, SectionForce, Support};
use crate::mechanics::influence::InfluenceLine;
use crate::model::stress::{Action, Channel, LaneLine};
use crate::model::structure::{Roadway, Structure};

const EFFECTS: [(&str, Effect); 3] =
    [("moment", Effect::Moment), ("shear", Effect::Shear), ("axial", Effect::Axial)];
const SHARE_OF_LOAD: Measure = NUMBER.within(-10.0, 10.0);
pub const SOURCES: [&str; 4] = ["beam", "ordinates", "deck", "grid"];

pub struct Reader<'r, 'a> {
    pub joint: &'r Fields<'a>,
    pub declarations: &'r Declarations<'a>,
    pub spot: &'r Spot,
}

impl<'a> Reader<'_, 'a> {
    /// The lines of the joint's block of this keyword, if it has one. A block that names no source of its own lies
    /// at the site of the lines `beside`.
    pub fn lines(&self, keyword: &str, beside: &[LaneLine]) -> Option<Vec<LaneLine>> {
        let Some(fields) = self.joint.child(keyword) else { return Some(Vec::new()) };
        let source = fields.nearest_of(&SOURCES);
        let site = beside.first().and_then(|line| line.site.as_ref()).filter(|_| source.is_none());
        let lines = if let Some(site) = site.filter(|site| site.structure.is_deck()) {
            self.on_deck(&fields, &site.structure, site.place)?
        } else if site.is_some() && !fields.has("lane") {
            let like = |other: &LaneLine| {
                let (site, share) = (other.site.as_ref()?, fields.get("share", SHARE_OF_LOAD));
                let line = self.on_analysed_beam(
                    &fields,
                    &site.structure,
                    site.place,
                    share.unwrap_or(other.share),
                )?;
                Some(LaneLine { lane: other.lane.clone(), ..line })
            };
            beside.iter().map(like).collect::<Option<_>>()?
        } else if source == Some("deck") {
            fields.one_of(&SOURCES);
            let deck = self.declarations.decks.referred(&fields, "deck")?;
            self.on_deck(&fields, deck, self.place(&fields, deck)?)?
        } else if fields.has("lane") {
            // The keys around a lane are its defaults.
            let in_lane = |lane: Fields<'a>| {
                let name = Some(plain(lane.name()).into_owned());
                Some(LaneLine { lane: name, ..self.line(&lane.amid(&fields))? })
            };
            all(fields.children("lane").into_iter().map(in_lane))?
        } else {
            vec![self.line(&fields)?]
        };
        slips::in_lines(&fields, &lines);
        Some(lines)
    }

    fn on_deck(&self, fields: &Fields<'a>, deck: &Arc<Structure>, place: Place) -> Option<Vec<LaneLine>> {
        let effect = fields.need_choice("effect", &EFFECTS[..2])?;
        let site = site::read(fields, deck, place, effect, self.spot)?;
        let line = |lane| {
            site::with_stress(
                placed(LaneLine::in_lane(Roadway::Deck(Arc::clone(&site)), lane), deck, place, effect),
                &site,
            )
        };
        deck.lanes.iter().map(line).collect()
    }

    fn line(&self, fields: &Fields<'a>) -> Option<LaneLine> {
        let share = fields.get("share", SHARE_OF_LOAD).unwrap_or(1.0);
        let line = match fields
            .need_one_of(&SOURCES, "name a `beam` or a `deck`, or give `positions` and `ordinates`")?
        {
            "deck" => {
                return fields.error(
                    "deck",
                    "a lane of the joint's own cannot lie on a deck",
                    "name the deck outside the `lane` blocks; it has its own lanes",
                );
            }
            "beam" => match self.declarations.beams.referred(fields, "beam")? {
                BeamModel::Plain(beam) => self.on_plain_beam(fields, beam)?,
                BeamModel::Analysed(beam) => {
                    return self.on_analysed_beam(fields, beam, self.place(fields, beam)?, share);
                }
            },
            form if form == "grid" || fields.has("offsets") => {
                let (surface, measure) = surface::read(fields, form)?;
                if fields.block().keyword != "lane" {
                    return fields.error(
                        "",
                        "an influence surface needs its lanes",
                        "add `lane left { offset = … m }`, at the middle of its wheel lines",
                    );
                }
                LaneLine {
                    effect: effect_of(fields, measure)?,
                    ..surface::in_lane(fields, surface, self.declarations)?
                }
            }
            _ => table_line(fields)?,
        };
        self.with_property(fields, LaneLine { share, factor: share, ..line })
    }

    fn on_analysed_beam(
        &self,
        fields: &Fields<'a>,
        beam: &Arc<Structure>,
        place: Place,
        share: f64,
    ) -> Option<LaneLine> {
        let effect = fields.need_choice("effect", &EFFECTS[..2])?;
        let force = if effect == Effect::Moment {
            SectionForce::Moment
        } else {
            SectionForce::Shear { per_torque: 0.0 }
        };
        let line = LaneLine::new(beam.deck.line(place, force, &[Length::zero()]));
        let line = LaneLine { share, factor: share, ..placed(line, beam, place, effect) };
        if beam.has_sections {
            return site::with_stress(line, &site::read(fields, beam, place, effect, self.spot)?);
        }
        let layout = beam.layout();
        let mut inner =
            layout.spans.supports().into_iter().zip(&layout.supports).skip(1).take(layout.supports.len() - 2);
        if inner.any(|(at, support)| *support == Support::Fixed && (at - place.at).abs().mm() < 1e-3)
            && self.side(fields).is_none()
        {
            return fields.error(
                "",
                "the joint lies on a fixed support, where the forces on its two sides differ",
                "add `side = left` or `side = right`; or write the position as a list, `at = [30] m`, to check both",
            );
        }
        self.warn_of_side(fields, effect, &layout.spans, place.at);
        self.with_property(fields, line)
    }

    /// Turns a line of force into one of stress.
    fn with_property(&self, fields: &Fields<'a>, mut line: LaneLine) -> Option<LaneLine> {
        let property = match line.effect {
            None => return Some(line),
            Some(Effect::Moment) => {
                let modulus = section_modulus(fields, &self.declarations.sections)?;
                (line.second_moment, line.distance) = modulus.parts.unzip();
                modulus.value
            }
            Some(effect) => area(fields, effect, &self.declarations.sections)?,
        };
        // kN to N.
        Some(LaneLine { factor: line.share * 1e3 / property, property: Some(property), ..line })
    }

    /// The joint's position, and the block that gives it.
    fn position<'f>(&'f self, fields: &'f Fields<'a>) -> Option<(Length, &'f Fields<'a>)> {
        let joint = self.joint;
        if let Some(at) = self.spot.at {
            // A rule overrides the member's default, and nothing that is written as near as the rule itself.
            let of_rule = ["at", "every"].into_iter().filter_map(|key| joint.depth_of(key, joint)).min();
            if fields.depth_of("at", joint).is_some_and(|own| Some(own) <= of_rule) {
                return fields.error(
                    "at",
                    "the joint's rule has fixed its place already",
                    "remove this `at`; to move one joint, give it `omit = yes` and add a joint of your own",
                );
            }
            fields.pass_over("at");
            return Some((at, joint));
        }
        let joint_decides = joint.has("at")
            && (!fields.has("at") || joint.depth_of("at", joint) < fields.depth_of("at", joint));
        if joint_decides {
            // The member's default is overridden, not left without effect.
            fields.get::<Length>("at", POSITION);
        }
        let owner = if joint_decides { joint } else { fields };
        Some((owner.need("at", POSITION)?, owner))
    }

    fn side(&self, fields: &Fields<'_>) -> Option<Side> {
        fields.choice("side", &[("left", Side::Left), ("right", Side::Right)]).or(self.spot.side)
    }

    fn place(&self, fields: &Fields<'a>, structure: &Structure) -> Option<Place> {
        let (at, owner) = self.position(fields)?;
        let place =
            site::place(fields, owner, structure, at, self.spot, self.side(fields).unwrap_or(Side::Right))?;
        if self.spot.at.is_none() {
            slips::in_position(owner, &structure.layout().spans, at);
        }
        Some(place)
    }

    fn warn_of_side(&self, fields: &Fields<'_>, effect: Effect, beam: &Beam, at: Length) {
        if effect == Effect::Shear && self.side(fields).is_none() && beam.is_inner_support(at) {
            let owner = if fields.has("at") { fields } else { self.joint };
            fields.warn(owner.span("at"), Note::new("warning.shear_on_support"));
        }
    }

    fn on_plain_beam(&self, fields: &Fields<'a>, beam: &Arc<Beam>) -> Option<LaneLine> {
        let (effect, position) = (fields.need_choice("effect", &EFFECTS[..2]), self.position(fields));
        let (side, (at, owner)) = (self.side(fields).unwrap_or(Side::Right), position?);
        site::check_on_length(owner, "at", "beam", at, beam.length())?;
        self.warn_of_side(fields, effect?, beam, at);
        if effect? == Effect::Moment && self.spot.at.is_none() {
            slips::in_position(owner, beam, at);
        }
        let line = if effect? == Effect::Moment { beam.moment_line(at) } else { beam.shear_line(at, side) };
        Some(LaneLine {
            beam: fields.text("beam"),
            supports: Some(Arc::clone(beam)),
            at: Some(at),
            side,
            effect,
            ..LaneLine::new(line)
        })
    }
}

fn placed(
    line: LaneLine,
    structure: &Structure,
    Place { part, at, side }: Place,
    effect: Effect,
) -> LaneLine {
    let layout = structure.layout();
    let (at, supports) = match part {
        Part::Girder(_) => (at, layout.is_continuous().then(|| Arc::clone(&layout.spans))),
        Part::CrossBeam(beam) => (layout.cross_beams[beam].at, None),
    };
    LaneLine {
        beam: Some(structure.name.clone()),
        supports,
        at: Some(at),
        side,
        effect: Some(effect),
        ..line
    }
}

/// The force that ordinates of one of the measures are of, unless they are stresses.
fn effect_of(fields: &Fields<'_>, measure: usize) -> Option<Option<Effect>> {
    Some(match measure {
        0 => None,
        1 => Some(fields.choice("effect", &EFFECTS[..1]).unwrap_or(Effect::Moment)),
        _ => Some(fields.need_choice("effect", &EFFECTS[1..])?),
    })
}

fn table_line(fields: &Fields<'_>) -> Option<LaneLine> {
    let positions = fields.need_list("positions", POSITION);
    let ordinates = fields.need_list_of("ordinates", &surface::ORDINATES, false);
    let (mut positions, ordinates) = (positions?, ordinates?);
    // Lines of several lengths may share one column of positions. One that stops short of zero has lost its end.
    if ordinates.ends_early && ordinates.values.last() == Some(&0.0) {
        positions.values.truncate(ordinates.values.len());
    }
    fields.check_paired(["positions", "ordinates"], &positions, &ordinates)?;
    let positions: Vec<Length> = positions.quantities();
    if let Some(at) = positions.windows(2).position(|pair| pair[1] < pair[0]) {
        let (before, after) = (declared(positions[at].metres()), declared(positions[at + 1].metres()));
        let cause = format!("`positions` are out of order: {after} m follows {before} m");
        return fields.error("positions", cause, "they must rise; give a position twice for a jump");
    }
    if let Some(three) = positions.windows(3).find(|three| three[0] == three[2]) {
        let cause = format!("the position {} m is given three times", declared(three[0].metres()));
        return fields.error("positions", cause, "a jump has two ordinates: before and after");
    }
    if positions.first() == positions.last() {
        return fields.error(
            "positions",
            "the influence line has no length",
            "give at least two different positions",
        );
    }
    Some(LaneLine {
        effect: effect_of(fields, ordinates.measure)?,
        ..LaneLine::new(InfluenceLine::through(&positions, &ordinates.values))
    })
}

/// A lane that no load uses is a warning, and an error where a load has missed the joint for want of its lane.
pub fn check_lanes(fields: &Fields<'_>, channel: &Channel, declarations: &Declarations<'_>) -> Option<()> {
    let units = || declarations.load_units.iter().filter(|(_, unit)| unit.moves());
    let used: BTreeSet<&str> = units().flat_map(|(_, unit)| unit.lanes().flatten()).collect();
    let missed: BTreeSet<&str> =
        used.iter().copied().filter(|&lane| channel.line(Some(lane)).is_none()).collect();
    let is_unused = |name: &str| !used.contains(&*plain(name));
    let deck = channel.site().filter(|site| site.structure.is_deck()).map(|site| &site.structure);
    let lanes = match deck {
        Some(deck) if deck.lanes.iter().any(|lane| is_unused(&lane.name)) => fields
            .context
            .blocks("deck")
            .filter(|own| own.name() == deck.name)
            .flat_map(|own| own.repeated("lane"))
            .collect(),
        Some(_) => Vec::new(),
        None => fields.children("lane"),
    };
    for lane in lanes.iter().filter(|lane| is_unused(lane.name())) {
        if !missed.is_empty() {
            return lane.error(
                "",
                format!("no load unit uses lane `{}`", lane.name()),
                suggest(lane.name(), missed),
            );
        }
        lane.warn(&lane.block().span, Note::new("warning.lane_unused").with("lane", lane.name()));
    }
    for (_, unit) in units() {
        let lanes = || unit.lanes().flatten();
        if let Some(lane) =
            lanes().find(|lane| missed.contains(lane)).filter(|_| lanes().any(|lane| !missed.contains(&lane)))
        {
            fields.warn(
                &fields.block().span,
                Note::new("warning.lane_missing").with("unit", &unit.name).with("lane", lane),
            );
        }
    }
    if !channel.actions.is_empty()
        && !channel.actions.iter().any(|(_, action)| matches!(action, Action::Moving))
    {
        fields.warn(&fields.block().span, Note::new("warning.line_unused"));
    }
    Some(())
}
