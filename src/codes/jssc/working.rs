//! The values of a check that are the Recommendations' own.

use std::sync::Arc;

use serde::Serialize;

use super::corrections::{MeanStressRule, ThicknessRule};
use super::joint_type::Remark;
use super::mean_stress::{Corrected, Correction};
use super::safety::Safety;
use crate::base::quantity::Extremes;
use crate::fatigue::curve::{DesignCurve, Family};

#[derive(Debug, Serialize)]
pub struct JsscWorking {
    #[serde(rename = "type")]
    pub joint_type: Option<&'static str>,
    pub remark: Option<Remark>,
    /// Of a curve with knees, its first slope.
    pub curve: DesignCurve,
    pub corrected_curve: DesignCurve,
    /// Over the load units that give R, with the unloaded state.
    pub live_stress: Option<Extremes>,
    pub stress_ratio: Option<f64>,
    pub mean_stress_rule: MeanStressRule,
    pub thickness_rule: ThicknessRule,
    /// The C_R of 6.3: the lesser of those with and without the maximum load unit.
    pub simplified_c_r: f64,
    pub safety: Safety,
    /// α.
    pub correction: f64,
    #[serde(skip)]
    pub declared_ratio: Option<f64>,
    #[serde(skip)]
    pub corrections: [Correction; 2],
    #[serde(skip)]
    pub response: Arc<Corrected>,
    #[serde(skip)]
    pub family: Family,
}
