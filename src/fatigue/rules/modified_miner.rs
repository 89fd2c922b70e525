//! The modified Miner's rule: the S-N line goes on below the fatigue limit.

use super::{DamageRule, linear_life};

pub static RULE: DamageRule = DamageRule {
    name: "modified_miner",
    life: |curve, calendar, yearly| linear_life(calendar, yearly, |all| curve.damage(all)),
    within_basis: |_| true,
};
