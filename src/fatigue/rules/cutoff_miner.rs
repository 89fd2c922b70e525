//! The modified Miner's rule with a cut-off: the S-N line goes on down to Δσve, as in JSSC 6.4.

use super::{DamageRule, linear_life};

pub static RULE: DamageRule = DamageRule {
    name: "cutoff_miner",
    life: |curve, calendar, yearly| {
        linear_life(calendar, yearly, |all| curve.damage(&all.above(curve.cut_off)))
    },
    within_basis: |_| true,
};
