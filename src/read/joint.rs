//! `joint` blocks.

use super::declarations::Declarations;
use super::{crack, detail, hot_spot, influence, stress, study};
use crate::base::note::Note;
use crate::fatigue::category::Family;
use crate::fatigue::corrections::Sizes;
use crate::input::measure::{NUMBER, POSITION, STRESS, THICKNESS, TIME};
use crate::language::fields::{Fields, all};
use crate::mechanics::beam::Effect;
use crate::model::joint::{Action, Channel, Declared, HotSpot, Joint, StressSource};

pub fn read<'a>(fields: &Fields<'a>, declarations: &Declarations<'a>) -> Option<Joint> {
    let safety = super::safety::safety(fields, declarations.safety.as_ref());
    let correction = fields.get("correction", NUMBER.within(0.05, 10.0)).unwrap_or(1.0);
    let (dead_stress, yield_stress) =
        (fields.get("dead_stress", STRESS), fields.get("yield_stress", STRESS.within(50.0, 3000.0)));
    let stress_ratio = stress::stress_ratio(fields);
    let mut sizes = Sizes {
        thickness: fields.get("thickness", THICKNESS),
        attachment: fields.get("attachment", THICKNESS),
        leg: fields.get("leg", THICKNESS),
    };
    let basis = fields.need_one_of(
        &["type", "category", "curve", "hot_spot"],
        "add `type = \"d.3\"` (`weldlife joints` lists the types) or `category = E`",
    );
    let hot_spot = fields
        .child("hot_spot")
        .filter(|_| basis == Some("hot_spot"))
        .and_then(|own| hot_spot::read(&own, &mut sizes));
    let classified = match basis {
        Some("hot_spot") => {
            hot_spot.as_ref().and_then(|spot| detail::of_hot_spot(fields, spot)).map(|detail| (detail, None))
        }
        Some(basis) => detail::read(fields, basis, sizes, declarations),
        None => None,
    };
    let stress = channel(fields, ["stress", "influence"], hot_spot.as_ref(), declarations);
    let has_shear = fields.has("shear") || fields.has("shear_influence");
    let shear = has_shear.then(|| channel(fields, ["shear", "shear_influence"], None, declarations));
    let principal = stress::is_principal(fields);
    let cracks = all(fields.children("crack").iter().map(|own| crack::read(own, fields, sizes.thickness)));
    let sequences =
        all(fields.children("sequence").iter().map(|own| study::sequence(own, &declarations.curves)));
    let compared = fields.names("compare").unwrap_or_default();
    let compare =
        all(compared.iter().map(|(name, span)| declarations.curves.named(fields, name, span).cloned()));
    let (position, inspection_interval) =
        (fields.get("at", POSITION), fields.get("inspection_interval", TIME));

    let ((detail, root), stress) = (classified?, stress?);
    let joint = Joint {
        name: fields.name().into(),
        description: fields.alone().text("description").unwrap_or_default(),
        span: fields.block().span.clone(),
        position: position.or_else(|| stress.lines.iter().find_map(|line| line.at)),
        detail,
        sizes,
        safety: safety?,
        correction,
        dead_stress,
        stress_ratio,
        yield_stress,
        hot_spot,
        root,
        stress,
        shear: if has_shear { Some(shear??) } else { None },
        principal,
        inspection_interval,
        cracks: cracks?.concat(),
        sequences: sequences?,
        compare: compare?,
    };
    check_stresses(fields, &joint, declarations)?;
    Some(joint)
}

/// The stress from each load unit: its own block if it has one, or else the influence lines, or its spectrum.
fn channel<'a>(
    joint: &Fields<'a>,
    [stress_word, line_word]: [&str; 2],
    hot_spot: Option<&HotSpot>,
    declarations: &Declarations<'a>,
) -> Option<Channel> {
    let units = &declarations.load_units;
    let read_declared = |own: Fields<'a>| {
        let own = own.replacing();
        let unit = units.index(&own, own.name(), &own.block().span);
        let declared = stress::read(&own, joint, hot_spot);
        Some((unit?, Action::Declared(declared?)))
    };
    let actions = all(joint.children(stress_word).into_iter().map(read_declared));
    let line_block = joint.child(line_word);
    let lines = line_block.as_ref().map_or(Some(Vec::new()), |own| influence::read(own, joint, declarations));
    let mut channel = Channel { actions: actions?, lines: lines? };
    if !units.is_complete() {
        return None;
    }
    for (index, unit) in units.iter().filter(|(_, unit)| unit.moves()) {
        if channel.action(index).is_some() || channel.lines.is_empty() {
            continue;
        }
        if unit.lanes().any(|lane| lane.is_none() && channel.line(None).is_none()) {
            let cause =
                format!("the influence lines are given by lane, but load unit `{}` has no `lane`", unit.name);
            return joint.error(line_word, cause, "give the load unit its lane");
        }
        if unit.lanes().any(|lane| channel.line(lane).is_some()) {
            channel.actions.push((index, Action::Moving));
        }
    }
    for (index, unit) in units.iter() {
        let reference = unit.spectrum.as_ref().and_then(|spectrum| spectrum.reference);
        if channel.action(index).is_none()
            && reference.is_some_and(|reference| channel.action(reference).is_some())
        {
            channel.actions.push((index, Action::Relative));
        }
    }
    channel.actions.sort_by_key(|(index, _)| *index);
    if let Some(own) = &line_block {
        influence::check_lanes(own, &channel, declarations)?;
    }
    if channel.actions.is_empty() && !joint.may_have_lost(&[]) && !joint.context.root.damaged {
        let what = if stress_word == "shear" { "the shear stress of " } else { "" };
        let hint = format!(
            "add `{stress_word} <load unit> {{ … }}`, or an `{line_word}` line and a load unit with a vehicle"
        );
        return joint.error("", format!("no load unit reaches {what}{}", joint.block().title()), hint);
    }
    Some(channel)
}

fn check_stresses(fields: &Fields<'_>, joint: &Joint, declarations: &Declarations<'_>) -> Option<()> {
    let family = joint.detail.family;
    if joint.shear.is_some() && family != Family::Normal {
        return fields.error(
            "",
            "a shear stress goes only with a joint of category A to H",
            "for a joint of category S, give the shear as its `stress`",
        );
    }
    for (index, unit) in declarations.load_units.iter() {
        let (normal, shear) =
            (joint.stress.action(index), joint.shear.as_ref().and_then(|shear| shear.action(index)));
        if normal.is_none() || (joint.shear.is_some() && shear.is_none()) {
            let key = if normal.is_none() { "warning.unit_misses" } else { "warning.unit_misses_shear" };
            fields.warn(&joint.span, Note::new(key).with("unit", &unit.name));
        }
        let is_timed = matches!(normal, Some(Action::Declared(Declared { duration: Some(_), .. })));
        let is_timed = is_timed || unit.spectrum.as_ref().is_some_and(|spectrum| spectrum.duration.is_some());
        if is_timed && unit.frequency != 1.0 && unit.frequency != 0.0 {
            fields.warn(
                &joint.span,
                Note::new("warning.duration_frequency")
                    .with("unit", &unit.name)
                    .with_number("frequency", unit.frequency),
            );
        }
        if joint.principal && !are_simultaneous(normal, shear) {
            let cause = format!(
                "the principal stress needs normal and shear stress at the same instants, which load unit `{}` does not give",
                unit.name
            );
            return fields.error(
                "combine",
                cause,
                "give both as histories of the same length and duration, or both as influence lines",
            );
        }
    }
    let is_shear_line = |effect: Effect| effect == Effect::Shear;
    if joint
        .stress
        .lines
        .iter()
        .filter_map(|line| line.effect)
        .any(|effect| effect != Effect::Axial && is_shear_line(effect) != (family == Family::Shear))
    {
        fields.warn(&joint.span, Note::new("warning.effect_category").with("category", &joint.detail.label));
    }
    Some(())
}

fn are_simultaneous(normal: Option<&Action>, shear: Option<&Action>) -> bool {
    let timing = |declared: &Declared| match &declared.source {
        StressSource::History { samples, .. } => Some((samples.len(), declared.duration)),
        StressSource::SurfacePoints(points) => Some((points[0].len(), declared.duration)),
        _ => None,
    };
    match (normal, shear) {
        (_, None)
        | (Some(Action::Moving), Some(Action::Moving))
        | (Some(Action::Relative), Some(Action::Relative)) => true,
        (Some(Action::Declared(normal)), Some(Action::Declared(shear))) => {
            timing(normal).is_some() && timing(normal) == timing(shear)
        }
        _ => false,
    }
}
