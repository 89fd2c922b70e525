//! The damage sum on the project's load units (Annex A).

use std::sync::Arc;

use serde::Serialize;

use super::category::{CUT_OFF_CYCLES, LIMIT_CYCLES};
use super::compression::{Relieved, shows_its_level};
use super::strength::{CLAUSES, Loaded, Strength};
use crate::base::diagnostic::Fault;
use crate::base::note::Note;
use crate::base::numeric::exceeds;
use crate::codes::kit::case::Case;
use crate::codes::kit::check::{Check, RatioOf, Setting, Working};
use crate::codes::kit::common_steps::{Clauses, MAX_RANGE, SLOPE, Slope, Subject};
use crate::codes::kit::formula::{Formula, Named, root};
use crate::codes::kit::steps::{Steps, symbol};
use crate::cycles::load_cycles::{self, largest_range, maximum_covers_representative};
use crate::fatigue::curve::REFERENCE_CYCLES;
use crate::fatigue::miner::{Criterion, Simplified};
use crate::fatigue::reserve::Proportional;
use crate::model::Project;
use crate::model::joint::State;
use crate::model::load::Kind;

/// What becomes of the compressive part of the ranges.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
enum Compression {
    Welded,
    /// The detail has no weld, but the level of its stress is not known.
    LevelUnknown,
    PartlyReduced,
    Reduced,
}

#[derive(Debug, Serialize)]
struct DamageWorking {
    method: &'static str,
    #[serde(flatten)]
    strength: Strength,
    compression: Compression,
}

pub fn check(case: &Case<'_>, strength: Strength, is_welded: bool) -> Result<Check, Fault> {
    let (loads, curve) = (case.counter().by_unit(), strength.curve());
    let whole = Arc::new(load_cycles::loading(case.counter().calendar(), case.project.design_life, &loads));
    // Ordinary lorries do not bound the traffic.
    let is_bounded = largest_range(&loads, Kind::Maximum).is_some()
        && (whole.only_maximum || maximum_covers_representative(&loads));
    let criterion = Criterion { limit: is_bounded.then_some(curve.fatigue_limit), ..Criterion::on(curve) };

    let dead_stress = case.known_dead_stress().filter(|_| !is_welded && loads.iter().any(shows_its_level));
    let compression = match dead_stress {
        None if is_welded || strength.is_shear => Compression::Welded,
        None => Compression::LevelUnknown,
        Some(_) if loads.iter().all(shows_its_level) => Compression::Reduced,
        Some(_) => Compression::PartlyReduced,
    };
    let ratio_of = RatioOf::Damage;
    let loaded = match dead_stress {
        Some(dead_stress) => {
            let residue = case.project.residue;
            let relieved =
                Relieved { loads: loads.clone(), whole, dead_stress, residue, criterion: criterion.clone() };
            Loaded {
                ratio_of,
                loads,
                loading: Arc::new(relieved.loading(1.0)),
                criterion,
                response: Arc::new(relieved),
            }
        }
        None => {
            let response =
                Arc::new(Proportional { loading: Arc::clone(&whole), criterion: criterion.clone() });
            Loaded { ratio_of, loads, loading: whole, criterion, response }
        }
    };
    strength.check(case, loaded, |strength| DamageWorking { method: "damage", strength, compression })
}

impl Working for DamageWorking {
    fn steps(&self, check: &Check, state: &State, project: &Project) -> Steps {
        let mut steps = Steps::default();
        let design_strength = self.strength.steps(&mut steps);
        let fatigue_limit = self.curve(&mut steps, design_strength);
        let of_compression = match self.compression {
            Compression::Welded => None,
            Compression::LevelUnknown => Some("en1993.level_unknown"),
            Compression::PartlyReduced => Some("en1993.partly_reduced"),
            Compression::Reduced => Some("en1993.reduced"),
        };
        if let Some(key) = of_compression {
            steps.start("en1993.not_welded", "7.2.1");
            steps.say(Note::new(key));
        }

        steps.start("column.within_limit", "");
        let max_range = steps.given(MAX_RANGE, check.outcome.max_range);
        let mut by_limit = None;
        match check.criterion.limit {
            Some(_) => by_limit = steps.limit_test(check, max_range / fatigue_limit),
            None => steps.say(Note::new("en1993.unbounded")),
        }
        if check.outcome.wear.limit_alone && check.outcome.simplified == Simplified::Fail {
            steps.remark(Note::new("step.limit_alone"));
        }

        steps.start("step.by_damage", "A.1, A.2");
        let damage = steps.damage_sum(check);
        steps.test("column.within_damage", damage, 1.0);
        steps.describe_damage(check, project);
        self.strength.range_limit_steps(&mut steps, state.yield_stress);
        let clauses = Clauses { verdict: "A.2", ..CLAUSES };
        steps.conclude(Subject { check, state, project }, by_limit, damage, damage.into(), clauses);
        steps
    }

    fn conditions(&self) -> Vec<(&'static str, Setting)> {
        let method = ("column.method", Setting::Words(Note::new("en1993.by_damage")));
        [vec![method], self.strength.conditions()].concat()
    }

    fn assumptions(&self, _: &Check) -> Vec<&'static str> {
        self.strength.assumptions(&[
            ("en1993.transcribed_curve", true),
            ("en1993.transcribed_compression", self.compression != Compression::Welded),
            ("en1993.chosen_limit", true),
        ])
    }

    fn cautions(&self, check: &Check, _: &Case<'_>) -> Vec<Note> {
        let [maximum, ordinary] =
            [Kind::Maximum, Kind::Ordinary].map(|kind| largest_range(&check.loads, kind).unwrap_or_default());
        let rests_on_limit = check.outcome.simplified == Simplified::Pass && check.outcome.damage > 0.0;
        let is_no_bound = rests_on_limit && exceeds(ordinary.mpa(), maximum.mpa());
        self.strength
            .caution()
            .into_iter()
            .chain(is_no_bound.then(|| Note::new("warning.maximum_no_bound")))
            .collect()
    }
}

impl DamageWorking {
    /// Returns the fatigue limit.
    fn curve(&self, steps: &mut Steps, strength: Named) -> Named {
        steps.start("step.curve", "");
        let slope = steps.state(SLOPE, if self.strength.is_shear { 5.0 } else { 3.0 });
        let first = Slope { range: strength.into(), cycles: REFERENCE_CYCLES.into(), slope };
        let at = |from: f64, to: f64, slope: Named| root(Formula::from(from) / to, slope);
        let cut_off_symbol = symbol("en1993.cut_off", "Δσ_[L]", "MPa");
        if self.strength.is_shear {
            let cut_off =
                steps.derive(cut_off_symbol, strength * at(REFERENCE_CYCLES, CUT_OFF_CYCLES, slope));
            steps.set_curve(first, Vec::new(), Some(cut_off));
            return cut_off;
        }
        let limit = steps.derive(
            symbol("en1993.fatigue_limit", "Δσ_[D]", "MPa"),
            strength * at(REFERENCE_CYCLES, LIMIT_CYCLES, slope),
        );
        let second_slope = steps.state(symbol("column.knee_slope", "m_[2]", ""), 5.0);
        let cut_off = steps.derive(cut_off_symbol, limit * at(LIMIT_CYCLES, CUT_OFF_CYCLES, second_slope));
        steps.set_curve(
            first,
            vec![Slope { range: limit.into(), cycles: LIMIT_CYCLES.into(), slope: second_slope }],
            Some(cut_off),
        );
        limit
    }
}
