//! `influence` and `shear_influence` blocks.

use super::declarations::Declarations;
use super::section_property::{area, section_modulus};
use super::slips;
use crate::base::diagnostic::suggest;
use crate::base::figures::declared;
use crate::base::note::Note;
use crate::base::numeric::exceeds;
use crate::base::quantity::{Length, Quantity};
use crate::input::measure::{FORCE_PER_LOAD, MOMENT_PER_LOAD, NUMBER, POSITION, STRESS_PER_LOAD};
use crate::input::text::plain;
use crate::language::fields::{Fields, all};
use crate::mechanics::beam::{Effect, Side};
use crate::mechanics::influence::InfluenceLine;
use crate::model::stress::{Action, Channel, LaneLine};

const EFFECTS: [(&str, Effect); 3] =
    [("moment", Effect::Moment), ("shear", Effect::Shear), ("axial", Effect::Axial)];

/// One line for each `lane` block, whose defaults are the keys around it; or else one for all lanes.
pub fn read<'a>(
    fields: &Fields<'a>,
    joint: &Fields<'a>,
    declarations: &Declarations<'a>,
) -> Option<Vec<LaneLine>> {
    let lanes = fields.children("lane");
    let read_lane = |lane: Fields<'a>| {
        let name = plain(lane.name()).into_owned();
        line(&lane.amid(fields), Some(name), joint, declarations)
    };
    let lines = if lanes.is_empty() {
        vec![line(fields, None, joint, declarations)?]
    } else {
        all(lanes.into_iter().map(read_lane))?
    };
    slips::in_lines(fields, &lines);
    Some(lines)
}

fn line<'a>(
    fields: &Fields<'a>,
    lane: Option<String>,
    joint: &Fields<'a>,
    declarations: &Declarations<'a>,
) -> Option<LaneLine> {
    let share = fields.get("share", NUMBER.within(-10.0, 10.0)).unwrap_or(1.0);
    let from_beam = fields
        .need_one_of(&["beam", "ordinates"], "name a `beam`, or give `positions` and `ordinates`")?
        == "beam";
    let (line, effect, at) =
        if from_beam { beam_line(fields, joint, declarations)? } else { table_line(fields)? };
    let beam = if from_beam { fields.text("beam") } else { None };
    let mut lane_line = LaneLine {
        lane,
        line,
        factor: share,
        share,
        beam,
        supports: from_beam.then(|| declarations.beams.referred(fields, "beam").cloned()).flatten(),
        at,
        side: if from_beam { side(fields).unwrap_or(Side::Right) } else { Side::Right },
        effect,
        property: None,
        second_moment: None,
        distance: None,
    };
    if let Some(effect) = effect {
        let property = match effect {
            Effect::Moment => {
                let modulus = section_modulus(fields, &declarations.sections)?;
                (lane_line.second_moment, lane_line.distance) = modulus.parts.unzip();
                modulus.value
            }
            _ => area(fields, effect, &declarations.sections)?,
        };
        // kN to N.
        (lane_line.factor, lane_line.property) = (share * 1e3 / property, Some(property));
    }
    Some(lane_line)
}

fn side(fields: &Fields<'_>) -> Option<Side> {
    fields.choice("side", &[("left", Side::Left), ("right", Side::Right)])
}

type Line = (InfluenceLine, Option<Effect>, Option<Length>);

fn beam_line<'a>(fields: &Fields<'a>, joint: &Fields<'a>, declarations: &Declarations<'a>) -> Option<Line> {
    let joint_decides =
        joint.has("at") && (!fields.has("at") || joint.depth_of("at", joint) < fields.depth_of("at", joint));
    if joint_decides {
        // The member's default is overridden, not left without effect.
        fields.get::<Length>("at", POSITION);
    }
    let owner = if joint_decides { joint } else { fields };
    let (effect, at) = (fields.need_choice("effect", &EFFECTS[..2]), owner.need::<Length>("at", POSITION));
    let side = side(fields);
    let (beam, at) = (declarations.beams.referred(fields, "beam")?, at?);
    if at < Length::zero() || exceeds(at.mm(), beam.length().mm()) {
        let cause = format!(
            "the section at {} m is off the beam, which runs from 0 to {} m",
            declared(at.metres()),
            declared(beam.length().metres())
        );
        return owner.error("at", cause, "`at` is measured from the beam's first support");
    }
    if effect? == Effect::Moment {
        slips::in_position(owner, beam, at);
        return Some((beam.moment_line(at), effect, Some(at)));
    }
    if side.is_none() && beam.is_inner_support(at) {
        fields.warn(owner.span("at"), Note::new("warning.shear_on_support"));
    }
    Some((beam.shear_line(at, side.unwrap_or(Side::Right)), effect, Some(at)))
}

fn table_line(fields: &Fields<'_>) -> Option<Line> {
    let positions = fields.need_list("positions", POSITION);
    let ordinates =
        fields.need_list_of("ordinates", &[STRESS_PER_LOAD, MOMENT_PER_LOAD, FORCE_PER_LOAD], false);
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
    let effect = match ordinates.measure {
        0 => None,
        1 => Some(fields.choice("effect", &EFFECTS[..1]).unwrap_or(Effect::Moment)),
        _ => Some(fields.need_choice("effect", &EFFECTS[1..])?),
    };
    Some((InfluenceLine::through(&positions, &ordinates.values), effect, None))
}

/// A lane that no load uses is a warning, and an error where a load has missed the joint for want of its lane.
pub fn check_lanes(fields: &Fields<'_>, channel: &Channel, declarations: &Declarations<'_>) -> Option<()> {
    let units = || declarations.load_units.iter().filter(|(_, unit)| unit.moves());
    let used = || units().flat_map(|(_, unit)| unit.lanes().flatten());
    let missed: Vec<&str> = used().filter(|&lane| channel.line(Some(lane)).is_none()).collect();
    for lane in fields.children("lane").iter().filter(|lane| !used().any(|name| lane.block().is_named(name)))
    {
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
