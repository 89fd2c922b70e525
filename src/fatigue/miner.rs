//! The two-step check that the design codes share: a joint passes if its largest range keeps a fatigue limit,
//! or else if Miner's sum stays within its allowance. The symbols and equations are those of JSSC chapter 6.

use serde::Serialize;

use super::calendar::Calendar;
use super::curve::SnCurve;
use super::loading::{Loading, Part};
use crate::base::numeric::{exceeds, power, root, total};
use crate::base::quantity::{Stress, Time};
use crate::mechanics::histogram::Histogram;

/// What a code holds a joint's cycles against.
#[derive(Debug, Clone)]
pub struct Criterion {
    /// With all its corrections. A cycle damages if it is above the curve's cut-off.
    pub curve: SnCurve,
    /// The joint passes at once if γ·Δσmax is within this. `None` where no such check applies.
    pub limit: Option<Stress>,
    /// The damage sum cannot pass a joint that breaks the limit.
    pub limit_alone: bool,
    /// γ, on every range. It has no part in the comparison with the cut-off.
    pub safety_factor: f64,
    /// What the damage of the factored ranges may reach.
    pub allowance: f64,
}

/// What a joint brings from its service before a repair.
#[derive(Debug, Clone, Copy, Default)]
pub struct Carried {
    /// The share of the allowance that is spent.
    pub used: f64,
    /// A crack may have started, so a fatigue limit no longer protects the joint.
    pub broke_limit: bool,
}

/// How near a joint comes to its limit and its allowance.
#[derive(Debug, Clone)]
pub struct Wear {
    /// γ·Δσmax over the limit.
    pub limit_ratio: Option<f64>,
    pub limit_alone: bool,
    /// The share of the allowance that a year spends at the start of each period.
    pub rates: Vec<f64>,
    /// The share that the design life spends.
    pub used: f64,
}

impl Wear {
    pub fn keeps_limit(&self, carried: Carried) -> bool {
        self.limit_ratio.is_some_and(|ratio| ratio <= 1.0) && (self.limit_alone || !carried.broke_limit)
    }

    pub fn passes(&self, carried: Carried) -> bool {
        self.keeps_limit(carried) || (!self.limit_alone && settled(carried.used + self.used) <= 1.0)
    }

    /// The age at which the allowance is spent. `None` is unlimited, and 0 is where no life can be shown.
    pub fn life(&self, calendar: &Calendar, carried: Carried) -> Option<Time> {
        if self.keeps_limit(carried) {
            None
        } else if self.limit_alone || exceeds(carried.used, 1.0) {
            calendar
                .dated()
                .find(|(_, period)| period.counts())
                .map(|(start, period)| start + period.counted.from)
        } else {
            calendar.linear_life(&self.rates, (1.0 - carried.used).max(0.0))
        }
    }

    /// What is carried past a repair that keeps the damage.
    pub fn added_to(&self, carried: Carried) -> Carried {
        Carried {
            used: carried.used + self.used,
            broke_limit: carried.broke_limit || !self.keeps_limit(carried),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Simplified {
    Pass,
    Fail,
    NotApplicable,
}

/// The results of both steps.
#[derive(Debug, Clone, Serialize)]
pub struct Outcome {
    pub max_range: Stress,
    pub simplified: Simplified,
    /// γ·Δσmax over the limit, where that check applies.
    pub simplified_ratio: Option<f64>,
    /// n_t (Eq. 5.2).
    pub design_cycles: f64,
    /// Δσd (Eq. 5.3, 6.2). On a curve with knees, the constant range that does the same damage.
    pub equivalent_range: Stress,
    /// ΔσR (Eq. 6.3).
    pub allowable_range: Option<Stress>,
    /// γ·D^(1/m), which is γ·Δσd/ΔσR (Eq. 6.4).
    pub range_ratio: f64,
    /// D (Eq. 6.5), with any that is carried past a repair.
    pub damage: f64,
    /// 1/γ^m (Eq. 6.6), times the allowance.
    pub damage_limit: f64,
    /// The part of D that is carried past a repair.
    #[serde(skip)]
    pub carried_damage: f64,
    /// The damage of each part of the loading in a year.
    #[serde(skip)]
    pub yearly_damage: Vec<f64>,
    #[serde(skip)]
    pub wear: Wear,
}

impl Outcome {
    /// The damage of each part in the first `span` of the life.
    pub fn damage_by_part(&self, loading: &Loading, span: Time) -> Vec<f64> {
        let exposures = loading.calendar.exposures(span);
        loading
            .parts
            .iter()
            .zip(&self.yearly_damage)
            .map(|(part, rate)| rate * exposures[part.period])
            .collect()
    }
}

impl Criterion {
    /// D ≤ 1 on a curve, and nothing else.
    pub fn on(curve: SnCurve) -> Self {
        Self { curve, limit: None, limit_alone: false, safety_factor: 1.0, allowance: 1.0 }
    }

    pub fn damaging(&self, part: &Part) -> Histogram {
        if part.representative { part.per_year.clone() } else { part.per_year.above(self.curve.cut_off) }
    }

    /// Σ n/N of a part's damaging cycles in a year, with their ranges multiplied.
    fn yearly_damage(&self, part: &Part, factor: f64) -> f64 {
        let cycles = self.damaging(part).scaled(factor, 1.0);
        if part.representative || !self.curve.has_knees() {
            self.curve.first_slope().damage(&cycles)
        } else {
            total(cycles.levels().map(|level| level.count / self.curve.life(level.range)))
        }
    }

    pub fn wear(&self, loading: &Loading) -> Wear {
        self.wear_from(loading, loading.parts.iter().map(|part| self.yearly_damage(part, self.safety_factor)))
    }

    fn wear_from(&self, loading: &Loading, factored_damage: impl Iterator<Item = f64>) -> Wear {
        let mut rates = vec![0.0; loading.calendar.0.len()];
        for (part, damage) in loading.parts.iter().zip(factored_damage) {
            rates[part.period] += damage / self.allowance;
        }
        Wear {
            limit_ratio: self.limit.map(|limit| settled(loading.max_range * self.safety_factor / limit)),
            limit_alone: self.limit_alone || loading.only_maximum,
            used: total(rates.iter().zip(loading.exposures()).map(|(rate, exposure)| rate * exposure)),
            rates,
        }
    }

    pub fn outcome(&self, loading: &Loading, carried: Carried) -> Outcome {
        let (exposures, slope) = (loading.exposures(), self.curve.segments[0].slope);
        let yearly_damage: Vec<f64> =
            loading.parts.iter().map(|part| self.yearly_damage(part, 1.0)).collect();
        let in_life = |yearly: &dyn Fn(usize, &Part) -> f64| {
            total(
                loading
                    .parts
                    .iter()
                    .enumerate()
                    .map(|(index, part)| yearly(index, part) * exposures[part.period]),
            )
        };
        let own_damage = in_life(&|index, _| yearly_damage[index]);
        let design_cycles = in_life(&|_, part| self.damaging(part).cycles());

        // On one slope γ multiplies D by γ^m. Past a knee it must be put on each range.
        let on_one_slope = power(self.safety_factor, slope);
        let is_straight = !self.curve.has_knees() || self.safety_factor == 1.0 || own_damage == 0.0;
        let (wear, damage_limit) = if is_straight {
            let factored = yearly_damage.iter().map(|damage| damage * on_one_slope);
            (self.wear_from(loading, factored), self.allowance / on_one_slope)
        } else {
            let wear = self.wear(loading);
            let damage_limit = own_damage / wear.used;
            (wear, damage_limit)
        };

        let simplified_ratio = wear.limit_ratio.filter(|_| wear.limit_alone || !carried.broke_limit);
        let allowable_range = (design_cycles > 0.0).then(|| self.curve.range_at(design_cycles));
        Outcome {
            max_range: loading.max_range,
            simplified: match simplified_ratio {
                None => Simplified::NotApplicable,
                Some(ratio) if ratio <= 1.0 => Simplified::Pass,
                Some(_) => Simplified::Fail,
            },
            simplified_ratio,
            design_cycles,
            equivalent_range: allowable_range
                .map_or(Stress::default(), |_| self.curve.range_at(design_cycles / own_damage)),
            allowable_range,
            range_ratio: root(settled(carried.used + wear.used), slope),
            damage: own_damage + carried.used * damage_limit,
            damage_limit,
            carried_damage: carried.used * damage_limit,
            yearly_damage,
            wear,
        }
    }
}

/// A ratio that is 1 but for round-off is 1, so that the choice of units cannot turn a verdict.
pub fn settled(ratio: f64) -> f64 {
    if ratio > 1.0 && !exceeds(ratio, 1.0) { 1.0 } else { ratio }
}

#[cfg(test)]
pub mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::base::testing::{assert_close, histogram, seeded};
    use crate::codes::jssc::category::Category;
    use crate::fatigue::curve::DesignCurve;

    /// One ordinary load unit with these cycles a year, for 100 years.
    pub fn steady(levels: &[(f64, f64)]) -> Loading {
        let per_year = histogram(levels);
        Loading {
            calendar: Calendar::steady(),
            design_life: Time::from_years(100.0),
            max_range: per_year.largest_range(),
            parts: vec![Part { load: 0, period: 0, per_year, representative: false }],
            only_maximum: false,
        }
    }

    pub fn criterion(curve: &DesignCurve, safety_factor: f64) -> Criterion {
        Criterion { limit: Some(curve.fatigue_limit), safety_factor, ..Criterion::on((*curve).into()) }
    }

    pub fn check(loading: &Loading, curve: &DesignCurve, safety_factor: f64) -> Outcome {
        criterion(curve, safety_factor).outcome(loading, Carried::default())
    }

    pub fn spectra() -> impl Strategy<Value = Vec<(f64, f64)>> {
        prop::collection::vec((5.0..300.0, 1.0..1e5), 1..12)
    }

    pub fn categories() -> impl Strategy<Value = Category> {
        prop::sample::select(Category::ALL.to_vec())
    }

    #[test]
    fn the_strength_at_two_million_cycles_is_just_enough() {
        let outcome = check(&steady(&[(80.0, 2e4), (29.0, 1e9)]), &Category::E.curve(), 1.0);
        assert_eq!((outcome.design_cycles, outcome.simplified), (2e6, Simplified::Fail));
        assert!(outcome.wear.passes(Carried::default()));
        assert_close(outcome.range_ratio, 1.0, 1e-12);
        assert!(!check(&steady(&[(80.001, 2e4)]), &Category::E.curve(), 1.0).wear.passes(Carried::default()));
    }

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn clauses_6_6_and_6_7_agree(levels in spectra(), category in categories(), gamma in 0.8..1.25) {
            let curve = category.curve();
            let outcome = check(&steady(&levels), &curve, gamma);
            assert_close(outcome.range_ratio, gamma * outcome.damage.powf(1.0 / curve.slope), 1e-10);
            prop_assert_eq!(outcome.range_ratio <= 1.0, outcome.damage <= outcome.damage_limit);
        }

        #[test]
        fn more_traffic_never_lengthens_a_life(levels in spectra(), more in spectra(), category in categories()) {
            let life = |levels: &[(f64, f64)]| {
                check(&steady(levels), &category.curve(), 1.1).wear.life(&Calendar::steady(), Carried::default()).map_or(f64::INFINITY, Time::years)
            };
            prop_assert!(life(&[levels.clone(), more].concat()) <= life(&levels));
        }
    }
}
