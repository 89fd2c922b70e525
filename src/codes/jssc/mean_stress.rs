//! C_R from a joint's dead and live stresses (4.4), and how it moves with the load.

use std::sync::Arc;

use super::corrections::{CableFault, MeanStress, MeanStressRule};
use crate::base::diagnostic::Fault;
use crate::base::figures::short;
use crate::base::numeric::bisect;
use crate::base::quantity::{Extremes, Quantity, Stress};
use crate::cycles::load_cycles::LoadCycles;
use crate::fatigue::curve::Family;
use crate::fatigue::loading::Loading;
use crate::fatigue::miner::{Criterion, Wear};
use crate::fatigue::reserve::{self, Response};

/// The greatest C_R.
const IN_COMPRESSION: f64 = 1.3;

/// All that R depends on.
#[derive(Debug, Clone)]
pub struct StressRatio {
    family: Family,
    declared: Option<f64>,
    dead: Option<Stress>,
    /// The live extremes, with the unloaded state: of all loads at their heaviest, and of those that act in each
    /// period. The lowest C_R decides. It is empty where a histogram hides them.
    live: Vec<Extremes>,
    is_offset: bool,
}

#[derive(Debug, Clone, Copy)]
pub struct Correction {
    pub c_r: f64,
    pub rule: MeanStressRule,
    pub ratio: Option<f64>,
    /// The live extremes that decide.
    pub live: Option<Extremes>,
}

impl StressRatio {
    pub fn new(family: Family, declared: Option<f64>, dead: Option<Stress>, loads: &[&LoadCycles]) -> Self {
        let extremes = |load: &LoadCycles| match load.extremes? {
            // A cable's C_R is lowest if the record's least value is its zero.
            own if load.is_offset && family == Family::Cable => Some(own.shifted(-own.least)),
            own => Some(own),
        };
        let under = |factor: &dyn Fn(&LoadCycles) -> f64| {
            loads.iter().try_fold(Extremes::default(), |all, load| {
                Some(all.union(extremes(load)?.scaled(factor(load))))
            })
        };
        let mut live: Vec<Extremes> = under(&LoadCycles::peak_factor).into_iter().collect();
        if dead.is_some() {
            let periods = 0..loads.first().map_or(0, |load| load.periods.len());
            let in_period =
                |period| under(&|load| if load.acts_in(period) { load.periods[period].factor } else { 0.0 });
            live.extend(periods.filter_map(in_period).filter(|live| live.span().is_positive()));
            live.dedup();
        }
        Self { family, declared, dead, live, is_offset: loads.iter().any(|load| load.is_offset) }
    }

    pub fn of_extremes(family: Family, dead: Option<Stress>, live: Extremes) -> Self {
        Self { family, declared: None, dead, live: vec![live], is_offset: false }
    }

    fn moves_with_load(&self) -> bool {
        self.declared.is_none() && self.dead.is_some() && !self.live.is_empty()
    }

    /// With all live stress multiplied.
    pub fn correction(&self, factor: f64) -> Result<Correction, CableFault> {
        let total = |live: Extremes| Some(MeanStress::Total(live.scaled(factor).shifted(self.dead?)));
        let c_r = |live: &Extremes| {
            total(*live).and_then(|total| total.correction(self.family).ok()).map_or(0.0, |(c_r, _)| c_r)
        };
        let live = self.live.iter().copied().min_by(|a, b| c_r(a).total_cmp(&c_r(b)));
        let mean_stress =
            self.declared.map(MeanStress::Declared).or_else(|| total(live?)).unwrap_or(MeanStress::Unknown);
        let (c_r, rule) = match mean_stress.correction(self.family)? {
            (c_r, _) if c_r > 1.0 && self.is_offset && self.declared.is_none() => {
                (1.0, MeanStressRule::UnknownZero)
            }
            found => found,
        };
        Ok(Correction { c_r, rule, ratio: mean_stress.ratio(), live })
    }

    pub fn fault(&self, fault: CableFault, joint: &str) -> Fault {
        let least = self.live.first().zip(self.dead).map(|(live, dead)| dead + live.least);
        match (fault, least.filter(|_| self.declared.is_none())) {
            (CableFault::RatioUnknown, _) => Fault::new(
                format!("the cable `{joint}` has no stress ratio R, which Eq. 4.3 needs"),
                "add `dead_stress` with stress histories, or declare `stress_ratio`; a histogram does not show its extremes",
            ),
            (CableFault::Slack, Some(least)) => Fault::new(
                format!(
                    "the cable `{joint}` goes slack: dead plus live stress falls to {} MPa",
                    short(least.mpa())
                ),
                "check `dead_stress`; the Recommendations cover cables that stay in tension",
            ),
            (CableFault::Slack, None) => Fault::new(
                format!("the `stress_ratio` of the cable `{joint}` means that it goes slack"),
                "for a cable, R is from 0 to under 1",
            ),
        }
    }
}

/// A criterion whose curve and limit take C_R.
#[derive(Debug)]
pub struct Corrected {
    pub loading: Arc<Loading>,
    /// With C_R = 1.
    pub uncorrected: Criterion,
    pub ratio: StressRatio,
    /// The same with the maximum load units, if any act beside others. The limit takes the lesser C_R of the two.
    pub with_maximum: Option<StressRatio>,
    /// With a C_R for each load unit and vehicle, where a later repair may keep it.
    pub on_own_ratios: Option<Wear>,
}

impl Corrected {
    /// The corrections of the curve and of the limit.
    pub fn corrections(&self, factor: f64) -> Result<[Correction; 2], CableFault> {
        let usual = self.ratio.correction(factor)?;
        let with_maximum = self.with_maximum.as_ref().and_then(|ratio| ratio.correction(factor).ok());
        Ok([usual, with_maximum.filter(|other| other.c_r < usual.c_r).unwrap_or(usual)])
    }

    pub fn criterion(&self, [of_curve, of_limit]: [Correction; 2]) -> Criterion {
        let Criterion { curve, limit, .. } = &self.uncorrected;
        Criterion {
            curve: curve.corrected(of_curve.c_r),
            limit: limit.map(|limit| limit * of_limit.c_r),
            ..self.uncorrected
        }
    }

    /// A factor k passes when k/C_R(k) is within the factor for C_R = 1, and k/C_R(k) rises with k under both
    /// Eq. 4.3 and Eq. 4.4.
    fn corrected_factor(&self, uncorrected: f64, c_r_of: fn([Correction; 2]) -> f64) -> f64 {
        let c_r = |factor: f64| self.corrections(factor).map_or(0.0, c_r_of);
        if !self.ratio.moves_with_load() || uncorrected == 0.0 || uncorrected.is_infinite() {
            return uncorrected * c_r(1.0);
        }
        bisect(0.0, IN_COMPRESSION * uncorrected * (1.0 + 1e-12), 50, |factor| {
            factor <= uncorrected * c_r(factor)
        })
    }
}

impl Response for Corrected {
    fn wear(&self, factor: f64) -> Wear {
        let loading = self.loading.scaled(factor);
        match self.corrections(factor) {
            Ok(corrections) => self.criterion(corrections).wear(&loading),
            // A slack cable cannot pass.
            Err(_) => Wear { limit_ratio: None, limit_alone: true, ..self.uncorrected.wear(&loading) },
        }
    }

    fn doubtful_wear(&self) -> Wear {
        self.on_own_ratios.clone().unwrap_or_else(|| self.wear(1.0))
    }

    fn known_factor(&self) -> Option<f64> {
        let by_damage = reserve::factor_by_damage(&self.loading, &self.uncorrected)?;
        let by_limit = reserve::factor_by_limit(&self.loading, &self.uncorrected);
        let by_damage = self.corrected_factor(by_damage, |[of_curve, _]| of_curve.c_r);
        Some(by_damage.max(self.corrected_factor(by_limit, |[_, of_limit]| of_limit.c_r)))
    }
}
