//! Haibach's rule: below the fatigue limit the S-N line has the slope 2m − 1.

use super::{DamageRule, linear_life};
use crate::base::quantity::Quantity;
use crate::fatigue::curve::{DesignCurve, REFERENCE_CYCLES, SnCurve};

pub static RULE: DamageRule = DamageRule {
    name: "haibach",
    life: |curve, calendar, yearly| {
        let bent = bent(curve);
        linear_life(calendar, yearly, |all| bent.damage(all))
    },
    within_basis: |_| true,
};

fn bent(curve: &DesignCurve) -> SnCurve {
    let limit = curve.fatigue_limit;
    let knee = limit.is_positive().then(|| (curve.life(limit), 2.0 * curve.slope - 1.0));
    SnCurve::new(curve.strength, REFERENCE_CYCLES, curve.slope, knee.as_slice())
}
