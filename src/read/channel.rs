//! A joint's stress from each load unit: its own block if it has one, or else the influence lines, or its spectrum.

use std::collections::BTreeSet;

use super::declarations::Declarations;
use super::{influence, stress};
use crate::base::note::Note;
use crate::fatigue::curve::Family;
use crate::language::fields::{Fields, all};
use crate::mechanics::beam::Effect;
use crate::model::joint::{HotSpot, State};
use crate::model::load::LoadUnit;
use crate::model::stress::{Action, Channel, Declared, LaneLine, StressSource};

/// A joint gets a warning for each of so many load units that miss it.
const NAMED_MISSES: usize = 100;

pub struct Reader<'r, 'a> {
    pub joint: &'r Fields<'a>,
    pub declarations: &'r Declarations<'a>,
    /// False where every chosen code brings its own load.
    pub needs_load_units: bool,
    pub is_principal: bool,
}

impl Reader<'_, '_> {
    pub fn normal(&self, lines: Option<Vec<LaneLine>>, hot_spot: Option<&HotSpot>) -> Option<Channel> {
        self.channel(["stress", "influence"], lines, hot_spot)
    }

    pub fn shear(&self, lines: Option<Vec<LaneLine>>) -> Option<Channel> {
        self.channel(["shear", "shear_influence"], lines, None)
    }

    /// `lines` is `None` after an error in them.
    fn channel(
        &self,
        [stress_word, line_word]: [&str; 2],
        lines: Option<Vec<LaneLine>>,
        hot_spot: Option<&HotSpot>,
    ) -> Option<Channel> {
        let (joint, units) = (self.joint, &self.declarations.load_units);
        let line_block = joint.child(line_word);
        let setting = stress::Setting {
            hot_spot,
            sections: &self.declarations.sections,
            is_principal: self.is_principal,
        };
        let mut actions = Vec::new();
        for own in joint.children(stress_word) {
            let unit = units.index(&own, own.name(), &own.block().span);
            if stress::gives_only_defaults(&own, joint) {
                continue;
            }
            let moves = unit.and_then(|unit| units.get(unit)).is_some_and(LoadUnit::moves);
            if moves && line_block.as_ref().is_some_and(|line| line.depth_in(joint) < own.depth_in(joint)) {
                joint
                    .warn(&joint.block().span, Note::new("warning.line_overridden").with("unit", own.name()));
            }
            actions.push(unit.zip(stress::read(&own, joint, setting).map(Action::Declared)));
        }
        let (declared, lines) = (all(actions)?, lines?);
        let mut channel = Channel { actions: Vec::new(), lines, recorded: Vec::new() };
        channel.add_actions(declared);
        if !units.is_complete() {
            return None;
        }
        channel.add_actions(self.moving(&channel, line_word)?);
        channel.add_actions(self.relative(&channel));
        if let Some(own) = line_block.as_ref().filter(|_| self.needs_load_units) {
            influence::check_lanes(own, &channel, self.declarations)?;
        }
        let is_reached = !channel.actions.is_empty() || !(self.needs_load_units || channel.lines.is_empty());
        if !is_reached && !joint.may_have_lost(&[]) && !joint.context.root.damaged {
            let what = if stress_word == "shear" { "the shear stress of " } else { "" };
            let hint = format!(
                "add `{stress_word} <load unit> {{ … }}`, or an `{line_word}` line and a load unit with a vehicle"
            );
            return joint.error("", format!("no load unit reaches {what}{}", joint.block().title()), hint);
        }
        Some(channel)
    }

    fn moving(&self, channel: &Channel, line_word: &str) -> Option<Vec<(usize, Action)>> {
        let mut actions = Vec::new();
        for (index, unit) in self.declarations.load_units.iter().filter(|(_, unit)| unit.moves()) {
            if channel.action(index).is_some() || channel.lines.is_empty() {
                continue;
            }
            if unit.lanes().any(|lane| lane.is_none() && channel.line(None).is_none()) {
                let cause = format!(
                    "the influence lines are given by lane, but load unit `{}` has no `lane`",
                    unit.name
                );
                return self.joint.error(line_word, cause, "give the load unit its lane");
            }
            if unit.lanes().any(|lane| channel.line(lane).is_some()) {
                actions.push((index, Action::Moving));
            }
        }
        Some(actions)
    }

    fn relative(&self, channel: &Channel) -> Vec<(usize, Action)> {
        let mut actions = Vec::new();
        for (index, unit) in self.declarations.load_units.iter() {
            let Some(reference) = unit.spectrum.as_ref().and_then(|spectrum| spectrum.reference) else {
                continue;
            };
            match channel.action(index).and_then(Action::declared) {
                Some(own) if own.duration.is_none() => {
                    self.warn(Note::new("warning.spectrum_replaced").with("unit", &unit.name))
                }
                None if channel.action(reference).is_some() => actions.push((index, Action::Relative)),
                _ => {}
            }
        }
        actions
    }

    fn warn(&self, note: Note) {
        self.joint.warn(&self.joint.block().span, note);
    }

    /// Checks that the stresses suit each other and the joint.
    pub fn check(&self, state: &State) -> Option<()> {
        let family = state.form.family;
        if state.shear.is_some() && family != Family::Normal {
            return self.joint.error(
                "",
                "a shear stress goes only with a joint of category A to H",
                "for a joint of category S, give the shear as its `stress`",
            );
        }
        self.warn_of_misses(state);
        for (index, unit) in self.declarations.load_units.iter() {
            self.check_unit(state, index, unit)?;
        }
        let suits = |effect: Effect| {
            effect == Effect::Axial || (effect == Effect::Shear) == (family == Family::Shear)
        };
        if !state.stress.lines.iter().filter_map(|line| line.effect).all(suits) {
            self.warn(
                Note::new("warning.effect_category")
                    .with("category", if family == Family::Shear { "S" } else { "A–H, K" }),
            );
        }
        Some(())
    }

    fn warn_of_misses(&self, state: &State) {
        let miss = |index: usize| match (state.stress.action(index), &state.shear) {
            (None, _) => Some("warning.unit_misses"),
            (_, Some(shear)) if shear.action(index).is_none() => Some("warning.unit_misses_shear"),
            _ => None,
        };
        let units = self.declarations.load_units.iter().filter(|_| self.needs_load_units);
        let mut misses = units.filter_map(|(index, unit)| Some((miss(index)?, unit)));
        for (key, unit) in misses.by_ref().take(NAMED_MISSES) {
            self.warn(Note::new(key).with("unit", &unit.name));
        }
        // These stand as one, which no `accept` about a single load unit covers.
        for key in misses.map(|(key, _)| key).collect::<BTreeSet<_>>() {
            self.warn(Note::new(key).with("unit", "…"));
        }
    }

    fn check_unit(&self, state: &State, index: usize, unit: &LoadUnit) -> Option<()> {
        let (normal, shear) =
            (state.stress.action(index), state.shear.as_ref().and_then(|shear| shear.action(index)));
        let about = |key| Note::new(key).with("unit", &unit.name);
        let [normal_duration, shear_duration] = [normal, shear].map(|action| action?.declared()?.duration);
        let is_timed =
            normal_duration.or(shear_duration).or_else(|| unit.spectrum.as_ref()?.duration).is_some();
        if is_timed && unit.frequency != 1.0 && unit.frequency != 0.0 {
            self.warn(about("warning.duration_frequency").with_number("frequency", unit.frequency));
        }
        let own_spectrum = unit.spectrum.as_ref().filter(|spectrum| spectrum.reference.is_none());
        if normal_duration.is_some() && own_spectrum.is_some_and(|spectrum| spectrum.duration.is_none()) {
            self.warn(about("warning.duration_on_spectrum"));
        }
        if normal.is_some() && shear.is_some() && normal_duration.is_some() != shear_duration.is_some() {
            self.warn(about("warning.duration_differs"));
        }
        if state.principal && !are_simultaneous(normal, shear) {
            let cause = format!(
                "the principal stress needs normal and shear stress at the same instants, which load unit `{}` does not give",
                unit.name
            );
            return self.joint.error(
                "combine",
                cause,
                "give both as histories of the same length and duration, or both as influence lines",
            );
        }
        Some(())
    }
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
