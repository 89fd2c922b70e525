//! Henry's rule: D = r/(1 + (1 − r)/y), with r = n/N and the overstress y = (Δσ − Δσw0)/Δσw0.

use super::OrderRule;
use crate::base::numeric::exceeds;
use crate::base::quantity::Stress;

#[derive(Debug, Clone, Copy)]
pub struct Henry {
    pub fatigue_limit: Stress,
}

/// The parameter is 1/y, so that a curve without a fatigue limit gives Miner's rule.
impl OrderRule for Henry {
    fn parameter(&self, range: Stress) -> Option<f64> {
        let limit = self.fatigue_limit;
        exceeds(range.mpa(), limit.mpa()).then(|| limit / (range - limit))
    }
    fn ratio(&self, inverse: f64, depth: f64) -> f64 {
        let damage = libm::exp(-depth);
        damage * (1.0 + inverse) / (1.0 + damage * inverse)
    }
    fn depth(&self, inverse: f64, ratio: f64) -> f64 {
        -libm::log(ratio / (1.0 + (1.0 - ratio) * inverse))
    }
    fn speed(&self, inverse: f64, depth: f64) -> f64 {
        let damage = libm::exp(-depth);
        let lever = 1.0 + damage * inverse;
        lever * lever / ((1.0 + inverse) * damage)
    }
    fn depth_scale(&self, _: f64) -> f64 {
        1.0
    }
}
