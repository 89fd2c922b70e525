//! Reppermund's rule: the threshold falls as Δσw0·(1 − D)^(1/(m − 1)) (Mori Eq. 2).

use super::{DamageRule, falling_threshold};
use crate::base::numeric::power;

pub static RULE: DamageRule = DamageRule {
    name: "reppermund",
    life: |curve, calendar, yearly| {
        falling_threshold::life(curve, calendar, yearly, |share| 1.0 - power(share, curve.slope - 1.0))
    },
    within_basis: |_| true,
};
