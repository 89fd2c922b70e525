//! Load blocks in a declared order, under the rules that depend on it.

use serde::Serialize;

use super::rules::heins_murad_applies;
use crate::base::quantity::{Stress, Time};
use crate::fatigue::curve::SnCurve;
use crate::fatigue::order::{Block, Henry, Linear, OrderRule};
use crate::mechanics::histogram::Cycle;
use crate::model::Project;
use crate::model::joint::Form;
use crate::model::study::Sequence;

#[derive(Debug, Serialize)]
pub struct SequenceResult {
    pub name: String,
    pub curve: Option<String>,
    pub levels: Vec<SequenceLevel>,
    pub last_range: Option<Stress>,
    pub rules: Vec<OrderResult>,
}

#[derive(Debug, Serialize)]
pub struct SequenceLevel {
    pub range: Stress,
    pub count: f64,
    /// N at this range.
    pub life: f64,
    /// Heins and Murad's α.
    pub alpha: Option<f64>,
}

/// Lives are in cycles, with the block repeated; `None` is unlimited.
#[derive(Debug, Serialize)]
pub struct OrderResult {
    pub rule: &'static str,
    pub declared_cycles: Option<f64>,
    pub high_to_low_cycles: Option<f64>,
    pub low_to_high_cycles: Option<f64>,
    /// In the declared order, where the sequence has a duration.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub life_years: Option<Option<Time>>,
    /// At the last range after one pass, where the sequence has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cycles_left: Option<Option<f64>>,
    pub within_basis: bool,
}

/// `factor` is what the joint puts on a declared range.
pub fn sequence(
    project: &Project,
    form: &Form,
    sequence: &Sequence,
    corrected: &SnCurve,
    factor: f64,
) -> SequenceResult {
    let curve = sequence.curve.as_ref().map_or(corrected, |named| &named.curve);
    let levels: Vec<Cycle> =
        sequence.levels.iter().map(|level| Cycle { range: level.range * factor, ..*level }).collect();
    let last_range = sequence.last_range.map(|range| range * factor);
    let mut falling = levels.clone();
    falling.sort_by(|a, b| b.range.mpa().total_cmp(&a.range.mpa()));

    let result = |(name, rule, within_basis): (&'static str, &dyn OrderRule, bool)| {
        let life = |range| curve.life(range);
        let declared = Block::new(rule, levels.iter().copied(), life);
        let declared_cycles = declared.repeated_life();
        OrderResult {
            rule: name,
            declared_cycles,
            high_to_low_cycles: Block::new(rule, falling.iter().copied(), life).repeated_life(),
            low_to_high_cycles: Block::new(rule, falling.iter().rev().copied(), life).repeated_life(),
            life_years: sequence
                .duration
                .map(|duration| declared_cycles.map(|cycles| duration * (cycles / declared.cycles()))),
            cycles_left: last_range.map(|range| declared.cycles_left(range, life(range))),
            within_basis,
        }
    };
    let applies =
        heins_murad_applies(project, form, levels.iter().map(|level| level.range).chain(last_range));
    let henry = Henry { fatigue_limit: curve.fatigue_limit };
    let rules: [(_, &dyn OrderRule, _); 3] = [
        ("modified_miner", &Linear, true),
        ("heins_murad", &project.heins_murad, applies),
        ("henry", &henry, true),
    ];
    let level = |&Cycle { range, count }: &Cycle| SequenceLevel {
        range,
        count,
        life: curve.life(range),
        alpha: project.heins_murad.parameter(range),
    };
    SequenceResult {
        name: sequence.name.clone(),
        curve: sequence.curve.as_ref().map(|named| named.name.clone()),
        levels: levels.iter().map(level).collect(),
        last_range,
        rules: rules.into_iter().map(result).collect(),
    }
}
