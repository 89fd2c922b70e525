//! What stands beside the recommended check and never changes its verdict.

use std::sync::Arc;

use rayon::prelude::*;
use serde::{Serialize, Serializer};

use super::check::least;
use crate::fatigue::category::Category;
use crate::fatigue::check::Loading;
use crate::fatigue::curve::{DesignCurve, REFERENCE_CYCLES, SnCurve};
use crate::fatigue::low_cycle::{Constants, Scattered};
use crate::fatigue::order::{self, Block, HeinsMurad, Henry, Linear, OrderRule};
use crate::fatigue::rules::linear_life;
use crate::mechanics::histogram::{Cycle, Histogram};
use crate::model::joint::{Detail, Joint};
use crate::model::study::{CurveOrigin, LowCycle, NamedCurve, Rule, Sequence};
use crate::model::{Member, Project};
use crate::numeric::{exceeds, root};
use crate::quantity::{Length, Quantity, Stress, Time};

/// The order rules take a long histogram in this many classes of equal damage sum.
const ORDER_LEVELS: usize = 400;

/// From this many levels on, the rules of one joint are worth running side by side.
const MANY_LEVELS: usize = 50_000;

#[derive(Debug, Clone, Serialize)]
pub struct RuleLife {
    #[serde(skip)]
    pub name: &'static str,
    pub life_years: Option<Time>,
    /// Under the design life.
    pub short: bool,
    pub within_basis: bool,
    /// For an order rule: with the design life's cycles sorted.
    #[serde(flatten)]
    pub sorted: Option<SortedLives>,
}

#[derive(Debug, Clone, Copy, Serialize)]
pub struct SortedLives {
    pub high_to_low_years: Option<Time>,
    pub low_to_high_years: Option<Time>,
}

/// Written as a map from each rule's name.
#[derive(Debug, Clone)]
pub struct RuleLives(pub Vec<RuleLife>);

impl Serialize for RuleLives {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|rule| (rule.name, rule)))
    }
}

impl RuleLives {
    pub fn shorten_to(&mut self, other: &Self) {
        for (ours, theirs) in self.0.iter_mut().zip(&other.0) {
            if least(ours.life_years, theirs.life_years) != ours.life_years {
                *ours = theirs.clone();
            }
        }
    }
}

/// Yamada Eq. 4 over the design life: of all cycles, and of those above the fatigue limit.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct EquivalentRanges {
    pub rms: Stress,
    pub rmc: Stress,
    pub rms_above_limit: Stress,
    pub rmc_above_limit: Stress,
}

fn is_short(life: Option<Time>, design_life: Time) -> bool {
    life.is_some_and(|life| exceeds(design_life.years(), life.years()))
}

pub fn rules(
    project: &Project,
    detail: &Detail,
    loading: &Loading,
    yearly: &[Histogram],
    curve: &DesignCurve,
) -> (RuleLives, EquivalentRanges) {
    let life = |rule: &Rule| {
        let (life_years, within_basis, sorted) = match rule {
            Rule::Histogram(rule) => {
                ((rule.life)(curve, &loading.calendar, yearly), (rule.within_basis)(curve), None)
            }
            Rule::HeinsMurad => {
                let ranges = || yearly.iter().flat_map(Histogram::levels).map(|level| level.range);
                let (life, sorted) = order_lives(&project.heins_murad, loading, yearly, curve);
                (life, heins_murad_applies(project, detail, ranges()), Some(sorted))
            }
            Rule::Henry => {
                let (life, sorted) =
                    order_lives(&Henry { fatigue_limit: curve.fatigue_limit }, loading, yearly, curve);
                (life, true, Some(sorted))
            }
        };
        RuleLife {
            name: rule.name(),
            life_years,
            short: is_short(life_years, project.design_life),
            within_basis,
            sorted,
        }
    };
    let ranges = || equivalent_ranges(loading, yearly, curve.fatigue_limit);
    if yearly.iter().map(Histogram::len).sum::<usize>() > MANY_LEVELS {
        rayon::join(
            || {
                RuleLives(
                    project.rules.par_iter().rev().map(life).collect::<Vec<_>>().into_iter().rev().collect(),
                )
            },
            ranges,
        )
    } else {
        (RuleLives(project.rules.iter().map(life).collect()), ranges())
    }
}

/// The published coefficients come from cover plates at 9–22 ksi.
fn heins_murad_applies(project: &Project, detail: &Detail, mut ranges: impl Iterator<Item = Stress>) -> bool {
    let is_cover_plate = detail
        .joint_type
        .is_some_and(|joint_type| joint_type.id.starts_with("f.1") || joint_type.id.starts_with("f.2"));
    project.heins_murad != HeinsMurad::PUBLISHED || (is_cover_plate && ranges.all(HeinsMurad::was_tested_at))
}

fn order_lives(
    rule: &dyn OrderRule,
    loading: &Loading,
    yearly: &[Histogram],
    curve: &DesignCurve,
) -> (Option<Time>, SortedLives) {
    let condensed = |cycles: &Histogram| cycles.condensed(ORDER_LEVELS, curve.slope, &[curve.fatigue_limit]);
    let life = |range| curve.life(range);
    let blocks: Vec<Block<'_>> =
        yearly.iter().map(|cycles| Block::new(rule, condensed(cycles).levels(), life)).collect();
    let whole = condensed(&loading.over_design_life(|_| true));
    let years = |block: Block<'_>| {
        block.repeated_life().map(|cycles| loading.design_life * (cycles / block.cycles()))
    };
    let sorted = SortedLives {
        high_to_low_years: years(Block::new(rule, whole.levels(), life)),
        low_to_high_years: years(Block::new(rule, whole.levels().rev(), life)),
    };
    (order::mixed_life(&loading.calendar, &blocks), sorted)
}

fn equivalent_ranges(loading: &Loading, yearly: &[Histogram], limit: Stress) -> EquivalentRanges {
    let exposures = loading.calendar.exposures(loading.design_life);
    let above = |limit: Stress| {
        let mut sums = [0.0; 3];
        for (cycles, exposure) in yearly.iter().zip(&exposures) {
            for Cycle { range, count } in cycles.above(limit).levels() {
                let (count, square) = (count * exposure, range.mpa() * range.mpa());
                sums = [sums[0] + count, sums[1] + count * square, sums[2] + count * square * range.mpa()];
            }
        }
        [2.0, 3.0].map(|exponent| {
            Stress::from_mpa(if sums[0] > 0.0 {
                root(sums[exponent as usize - 1] / sums[0], exponent)
            } else {
                0.0
            })
        })
    };
    let ([rms, rmc], [rms_above_limit, rmc_above_limit]) = (above(Stress::zero()), above(limit));
    EquivalentRanges { rms, rmc, rms_above_limit, rmc_above_limit }
}

/// Miner's sum on another curve as it stands, without γ, C_R or C_t.
#[derive(Debug, Clone, Serialize)]
pub struct Comparison {
    pub curve: String,
    pub origin: CurveOrigin,
    pub strength: Stress,
    pub damage: f64,
    pub life_years: Option<Time>,
    pub short: bool,
}

pub fn comparisons(joint: &Joint, loading: &Loading, yearly: &[Histogram]) -> Vec<Comparison> {
    let compare = |named: &Arc<NamedCurve>| {
        let is_active = exceeds(loading.max_range.mpa(), named.curve.fatigue_limit.mpa());
        let damage = |cycles: &Histogram| if is_active { named.curve.damage(cycles) } else { 0.0 };
        let life_years = linear_life(&loading.calendar, yearly, damage);
        Comparison {
            curve: named.name.clone(),
            origin: named.origin,
            strength: named.curve.range_at(REFERENCE_CYCLES),
            damage: damage(&loading.over_design_life(|_| true)),
            life_years,
            short: is_short(life_years, loading.design_life),
        }
    };
    joint.compare.iter().map(compare).collect()
}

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

pub fn sequence(
    project: &Project,
    joint: &Joint,
    sequence: &Sequence,
    corrected: &DesignCurve,
) -> SequenceResult {
    let curve =
        sequence.curve.as_ref().map_or_else(|| SnCurve::from(*corrected), |named| named.curve.clone());
    let factor = joint.correction * joint.hot_spot.as_ref().map_or(1.0, |spot| spot.factor);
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
        heins_murad_applies(project, &joint.detail, levels.iter().map(|level| level.range).chain(last_range));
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

#[derive(Debug, Serialize)]
pub struct CurveResult {
    #[serde(flatten)]
    pub named: Arc<NamedCurve>,
    /// At 2e6 cycles; of a fitted curve, on its 97.7 % line.
    pub strength: Stress,
    pub mean_strength: Option<Stress>,
    pub supported_category: Option<Category>,
}

pub fn curve(named: &Arc<NamedCurve>) -> CurveResult {
    CurveResult {
        named: Arc::clone(named),
        strength: named.curve.range_at(REFERENCE_CYCLES),
        mean_strength: named.fit.as_ref().map(|fit| fit.line(0.0).strength),
        supported_category: named.fit.as_ref().and_then(|fit| fit.supported_category(named.family)),
    }
}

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
