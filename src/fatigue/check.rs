//! The fatigue assessment of JSSC chapter 6.

use serde::Serialize;

use super::calendar::Calendar;
use super::curve::DesignCurve;
use crate::base::numeric::{exceeds, power, root, total};
use crate::base::quantity::{Quantity, Stress, Time};
use crate::mechanics::histogram::Histogram;

/// The cycles that one load unit brings in a year, at the start of one period.
#[derive(Debug, Clone)]
pub struct Part {
    pub load: usize,
    pub period: usize,
    pub per_year: Histogram,
    /// Every cycle of a representative load unit damages (6.4).
    pub representative: bool,
}

impl Part {
    pub fn damaging(&self, curve: &DesignCurve) -> Histogram {
        if self.representative { self.per_year.clone() } else { self.per_year.above(curve.cut_off) }
    }
}

/// Everything that the loads do to one joint.
#[derive(Debug, Clone)]
pub struct Loading {
    pub calendar: Calendar,
    pub design_life: Time,
    pub parts: Vec<Part>,
    /// Δσmax, over all load units.
    pub max_range: Stress,
    /// False where a representative load unit stands for loads whose maximum is not known (6.3).
    pub simplified_applies: bool,
    /// A maximum load unit acts, and no other gives a cycle: D is 0 on no evidence, and only 6.3 can pass.
    pub only_maximum: bool,
}

impl Loading {
    /// All the cycles of a year at the start of each period.
    pub fn yearly(&self) -> Vec<Histogram> {
        let of_period = |period| self.parts.iter().filter(move |part| part.period == period);
        let periods = 0..self.calendar.0.len();
        periods.map(|period| Histogram::merged(of_period(period).map(|part| part.per_year.clone()))).collect()
    }

    /// The cycles of the chosen parts over the design life.
    pub fn over_design_life(&self, chosen: impl Fn(&Part) -> bool) -> Histogram {
        let exposures = self.calendar.exposures(self.design_life);
        let parts = self.parts.iter().filter(|part| chosen(part));
        Histogram::merged(parts.map(|part| part.per_year.scaled(1.0, exposures[part.period])))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Simplified {
    Pass,
    Fail,
    NotApplicable,
}

/// The results of 6.3, 6.6 and 6.7.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Outcome {
    pub max_range: Stress,
    pub simplified: Simplified,
    /// γ·Δσmax over the corrected Δσce. `None` if the check does not apply or the curve has no limit.
    pub simplified_ratio: Option<f64>,
    /// n_t (Eq. 5.2).
    pub design_cycles: f64,
    /// Δσd (Eq. 5.3, 6.2).
    pub equivalent_range: Stress,
    /// ΔσR (Eq. 6.3).
    pub allowable_range: Option<Stress>,
    /// γ·Δσd/ΔσR (Eq. 6.4).
    pub range_ratio: f64,
    /// D (Eq. 6.5).
    pub damage: f64,
    /// 1/γ^m (Eq. 6.6).
    pub damage_limit: f64,
    pub utilisation: f64,
    pub life_years: Option<Time>,
    /// Σ n·Δσ^m over the damaging cycles of the design life.
    #[serde(skip)]
    pub moment: f64,
    /// The damage of each part in a year.
    #[serde(skip)]
    pub yearly_damage: Vec<f64>,
}

impl Outcome {
    pub fn passes(&self) -> bool {
        self.utilisation <= 1.0
    }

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

/// Checks a loading against a corrected curve, with the safety factor γ.
pub fn check(loading: &Loading, curve: &DesignCurve, safety_factor: f64) -> Outcome {
    let exposures = loading.calendar.exposures(loading.design_life);
    let (mut design_cycles, mut moment) = (0.0, 0.0);
    let mut period_rates = vec![0.0; exposures.len()];
    let mut yearly_damage = Vec::with_capacity(loading.parts.len());
    for part in &loading.parts {
        let damaging = part.damaging(curve);
        let yearly_moment = damaging.moment(curve.slope);
        design_cycles += damaging.cycles() * exposures[part.period];
        moment += yearly_moment * exposures[part.period];
        let rate = yearly_moment / curve.constant();
        period_rates[part.period] += rate;
        yearly_damage.push(rate);
    }
    let damage = total(period_rates.iter().zip(&exposures).map(|(rate, exposure)| rate * exposure));
    let damage_limit = 1.0 / power(safety_factor, curve.slope);

    let allowable_range = (design_cycles > 0.0).then(|| curve.range_at(design_cycles));
    let equivalent_range = allowable_range
        .map_or(Stress::zero(), |_| Stress::from_mpa(root(moment / design_cycles, curve.slope)));
    let range_ratio =
        allowable_range.map_or(0.0, |allowable| settled(equivalent_range * safety_factor / allowable));

    let simplified_ratio = (loading.simplified_applies && curve.fatigue_limit.is_positive())
        .then(|| settled(loading.max_range * safety_factor / curve.fatigue_limit));
    let simplified = match simplified_ratio {
        None => Simplified::NotApplicable,
        Some(ratio) if ratio <= 1.0 => Simplified::Pass,
        Some(_) => Simplified::Fail,
    };
    let life_years = match simplified {
        Simplified::Pass => None,
        _ => loading.calendar.linear_life(&period_rates, damage_limit),
    };
    Outcome {
        max_range: loading.max_range,
        simplified,
        simplified_ratio,
        design_cycles,
        equivalent_range,
        allowable_range,
        range_ratio,
        damage,
        damage_limit,
        utilisation: simplified_ratio.map_or(range_ratio, |ratio| ratio.min(range_ratio)),
        life_years,
        moment,
        yearly_damage,
    }
}

/// A ratio that is 1 but for round-off is 1, so that the choice of units cannot turn a verdict.
fn settled(ratio: f64) -> f64 {
    if ratio > 1.0 && !exceeds(ratio, 1.0) { 1.0 } else { ratio }
}

#[cfg(test)]
pub mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::base::testing::{assert_close, histogram, seeded};
    use crate::fatigue::category::Category;

    /// One ordinary load unit with these cycles a year, for 100 years.
    pub fn steady(levels: &[(f64, f64)]) -> Loading {
        let per_year = histogram(levels);
        Loading {
            calendar: Calendar::steady(),
            design_life: Time::from_years(100.0),
            max_range: per_year.largest_range(),
            parts: vec![Part { load: 0, period: 0, per_year, representative: false }],
            simplified_applies: true,
            only_maximum: false,
        }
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
        assert!(outcome.passes());
        assert_close(outcome.utilisation, 1.0, 1e-12);
        assert!(!check(&steady(&[(80.001, 2e4)]), &Category::E.curve(), 1.0).passes());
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
                check(&steady(levels), &category.curve(), 1.1).life_years.map_or(f64::INFINITY, Time::years)
            };
            prop_assert!(life(&[levels.clone(), more].concat()) <= life(&levels));
        }
    }
}
