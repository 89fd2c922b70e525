//! What recorded traffic does to a joint: which vehicles do the damage, and what it adds that they cross together.

use serde::Serialize;

use crate::base::note::Note;
use crate::base::numeric::total;
use crate::base::quantity::{Extremes, Stress};
use crate::codes::kit::check::Check;
use crate::cycles::load_cycles::{LoadCycles, Origin};
use crate::mechanics::histogram::Histogram;
use crate::model::Project;
use crate::model::joint::Joint;
use crate::model::load::Kind;

#[derive(Debug, Serialize)]
pub struct TrafficResult {
    pub load_unit: String,
    pub record: String,
    pub largest_range: Stress,
    pub extremes: Extremes,
    /// When the least and the greatest stress came. Without times, the row of the vehicle with the largest range.
    pub times: [String; 2],
    /// The damage over that with each vehicle alone. `None` without times.
    pub over_alone: Option<f64>,
    /// Whether the cut-off was left out of these ratios, since no lone vehicle passes it.
    pub without_cut_off: bool,
    /// With each vehicle alone.
    pub classes: Vec<ClassShare>,
}

#[derive(Debug, Serialize)]
pub struct ClassShare {
    pub class: String,
    pub vehicles: usize,
    pub damage_share: f64,
}

/// On the curve of the first check that counts each record.
pub fn assess<'a>(
    project: &Project,
    joint: &Joint,
    checks: impl Iterator<Item = &'a Check>,
) -> Vec<TrafficResult> {
    let mut results: Vec<TrafficResult> = Vec::new();
    for check in checks.filter(|check| check.plane.is_none()) {
        for load in &check.loads {
            let is_new =
                |found: &TrafficResult| results.iter().all(|known| known.load_unit != found.load_unit);
            let found = of_load(project, joint, check, load).filter(is_new);
            results.extend(found);
        }
    }
    results
}

/// A record holds only the loads of its own few days, and a life holds heavier ones.
pub fn rests_on_a_record(project: &Project, check: &Check) -> Option<Note> {
    let wear = &check.outcome.wear;
    let is_bounded = check.loads.iter().any(|load| load.kind == Kind::Maximum);
    let only_by_limit = wear.keeps_limit(check.carried) && check.carried.used + wear.used > 1.0;
    let unit =
        check.loads.iter().map(|load| load.origin.unit(project)).find(|unit| unit.recorded.is_some())?;
    (only_by_limit && !is_bounded).then(|| Note::new("warning.record_as_maximum").with("unit", &unit.name))
}

fn of_load(project: &Project, joint: &Joint, check: &Check, load: &LoadCycles) -> Option<TrafficResult> {
    let Origin::Unit(index) = load.origin else { return None };
    let (unit, gauge) =
        (&project.load_units[index], check.gauging.gauges(&joint.states[check.stage]).next()?);
    let (record, counted) = (unit.recorded.as_ref()?, gauge.channel.counted(index)?);
    let (curve, factor) =
        (&check.criterion.curve, gauge.factor.abs() * load.live_factor * load.peak_factor());
    let without_cut_off =
        counted.alone.iter().all(|own| own.scaled(factor, 1.0).above(curve.cut_off).is_empty());
    let damage = |cycles: &Histogram| {
        let counted =
            cycles.scaled(factor, 1.0).above(if without_cut_off { Stress::default() } else { curve.cut_off });
        total(counted.levels().map(|level| level.count / curve.life(level.range)))
    };
    let alone: Vec<f64> = counted.alone.iter().map(damage).collect();
    let whole = Some(total(alone.iter().copied())).filter(|&whole| whole > 0.0)?;
    let classes = record.summary.classes.iter().zip(alone).filter(|((_, share), _)| share.vehicles > 0);
    Some(TrafficResult {
        load_unit: unit.name.clone(),
        record: record.name.clone(),
        largest_range: load.cycles.largest_range(),
        extremes: load.extremes?,
        times: counted.peak_times.map(|time| record.vehicles.moment(time)),
        over_alone: record.summary.is_timed.then(|| damage(&counted.together) / whole),
        without_cut_off,
        classes: classes
            .map(|((class, share), own)| ClassShare {
                class: class.clone(),
                vehicles: share.vehicles,
                damage_share: own / whole,
            })
            .collect(),
    })
}
