//! A joint's life under each damage rule, and its equivalent ranges.

use rayon::prelude::*;
use serde::{Serialize, Serializer};

use crate::base::numeric::{exceeds, root};
use crate::base::quantity::{Quantity, Stress, Time, least};
use crate::fatigue::curve::DesignCurve;
use crate::fatigue::loading::Loading;
use crate::fatigue::order::{self, Block, HeinsMurad, Henry, OrderRule};
use crate::mechanics::histogram::{Cycle, Histogram};
use crate::model::Project;
use crate::model::joint::Form;
use crate::model::study::Rule;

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

pub(super) fn is_short(life: Option<Time>, design_life: Time) -> bool {
    life.is_some_and(|life| exceeds(design_life.years(), life.years()))
}

pub fn rules(
    project: &Project,
    rules: &[Rule],
    form: &Form,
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
                (life, heins_murad_applies(project, form, ranges()), Some(sorted))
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
            || RuleLives(rules.par_iter().rev().map(life).collect::<Vec<_>>().into_iter().rev().collect()),
            ranges,
        )
    } else {
        (RuleLives(rules.iter().map(life).collect()), ranges())
    }
}

/// The published coefficients come from cover plates at 9–22 ksi.
pub(super) fn heins_murad_applies(
    project: &Project,
    form: &Form,
    mut ranges: impl Iterator<Item = Stress>,
) -> bool {
    let is_cover_plate = form.joint_type.is_some_and(|id| id.starts_with("f.1") || id.starts_with("f.2"));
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
