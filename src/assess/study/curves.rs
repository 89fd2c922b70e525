//! Other S-N curves, by themselves and under a joint's cycles.

use std::sync::Arc;

use serde::Serialize;

use super::rules::is_short;
use crate::base::numeric::exceeds;
use crate::base::quantity::{Stress, Time};
use crate::codes::jssc::category::{Category, supported_by};
use crate::fatigue::curve::REFERENCE_CYCLES;
use crate::fatigue::loading::Loading;
use crate::fatigue::rules::linear_life;
use crate::mechanics::histogram::Histogram;
use crate::model::joint::Joint;
use crate::model::study::{CurveOrigin, NamedCurve};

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
        supported_category: named.fit.as_ref().and_then(|fit| supported_by(fit, named.family)),
    }
}
