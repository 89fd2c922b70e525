//! A member in plastic bending, by each criterion.

use serde::Serialize;

use crate::base::note::Note;
use crate::base::quantity::{Length, Quantity, Time};
use crate::fatigue::low_cycle::{Constants, Scattered};
use crate::model::Member;
use crate::model::study::LowCycle;

#[derive(Debug, Serialize)]
pub struct LowCycleResult {
    pub member: String,
    pub name: String,
    pub constants: Constants,
    pub is_preset: bool,
    pub yield_deflection: Length,
    /// The greatest deflection, or the rms one, over the yield deflection.
    pub ductility: f64,
    pub duration_seconds: Option<f64>,
    pub mean_frequency: Option<f64>,
    /// Whether the deflections are of the size that the preset's tests had.
    pub within_basis: bool,
    pub criteria: Vec<Criterion>,
}

/// Lives are means, and `None` is unlimited or unknown.
#[derive(Debug, Serialize)]
pub struct Criterion {
    pub name: &'static str,
    pub damage: Option<f64>,
    pub critical_damage: f64,
    pub cov: f64,
    /// The damage over the critical damage.
    pub usage: Option<f64>,
    /// How many times the record can come.
    pub repetitions: Option<f64>,
    pub life_cycles: Option<f64>,
    pub life_seconds: Option<f64>,
}

pub fn low_cycle(member: &Member, case: &LowCycle) -> LowCycleResult {
    let (constants, seconds) = (case.constants, case.duration.map(Time::seconds));
    let criterion = |name, damage: Option<f64>, critical: Scattered| {
        let repetitions = damage.filter(|&damage| damage > 0.0).map(|damage| critical.mean / damage);
        Criterion {
            name,
            damage,
            critical_damage: critical.mean,
            cov: critical.cov,
            usage: damage.map(|damage| damage / critical.mean),
            repetitions,
            life_cycles: None,
            // Eq. 13 and 14.
            life_seconds: repetitions.zip(seconds).map(|(times, seconds)| times * seconds),
        }
    };
    let (ductility, tested, criteria) = match case.rms.zip(case.mean_frequency) {
        Some((rms, frequency)) => {
            let life = constants.random_life(rms / case.yield_deflection);
            let of_duration = criterion(
                "equivalent_amplitude",
                seconds.map(|seconds| seconds * frequency / life.mean),
                Scattered { mean: 1.0, ..life },
            );
            let criterion = Criterion {
                life_cycles: Some(life.mean),
                life_seconds: Some(life.mean / frequency),
                ..of_duration
            };
            (rms / case.yield_deflection, 1.415..=2.855, vec![criterion])
        }
        None => {
            let peak = case
                .deflections
                .iter()
                .map(|deflection| deflection.abs())
                .fold(Length::zero(), Quantity::max);
            let criteria = vec![
                criterion(
                    "peak_trough",
                    Some(constants.peak_trough_damage(&case.deflections, case.yield_deflection)),
                    constants.peak_trough,
                ),
                criterion(
                    "plastic_deformation",
                    Some(constants.plastic_damage(&case.deflections, case.yield_deflection)),
                    constants.plastic,
                ),
            ];
            // Their random tests peaked at about three times the greatest rms level.
            (peak / case.yield_deflection, 1.0..=8.55, criteria)
        }
    };
    LowCycleResult {
        member: member.name.clone(),
        name: case.name.clone(),
        constants,
        is_preset: case.is_preset,
        yield_deflection: case.yield_deflection,
        ductility,
        duration_seconds: seconds,
        mean_frequency: case.mean_frequency,
        within_basis: !case.is_preset || tested.contains(&ductility),
        criteria,
    }
}

/// Reversals under this share of a record's span may be noise.
const NOISE: f64 = 0.05;
/// They are worth a warning where the damage without them is more than this many times as large.
const NOTABLE_RISE: f64 = 1.2;

pub fn cautions(case: &LowCycle, result: &LowCycleResult) -> Vec<Note> {
    let about = |key| Note::new(key).with("name", &case.name);
    let usage = result.criteria.iter().filter_map(|criterion| criterion.usage).fold(0.0, f64::max);
    let spent = (usage > 1.0).then(|| about("warning.low_cycle_spent").with_number("usage", usage));
    let noisy = || {
        let deflections = || case.deflections.iter().copied();
        let gate = (deflections().reduce(Quantity::max)? - deflections().reduce(Quantity::min)?) * NOISE;
        let (constants, counted) = (case.constants, result.criteria[0].damage?);
        let smooth = constants.gated_peak_trough_damage(&case.deflections, case.yield_deflection, gate);
        let note = about("warning.low_cycle_noise").with_number("gate", gate.mm());
        (smooth > NOTABLE_RISE * counted)
            .then(|| note.with_number("usage", smooth / constants.peak_trough.mean))
    };
    spent.into_iter().chain(noisy()).collect()
}
