//! What is set beside the recommended check: damage rules, other curves, load order and low-cycle fatigue.

use std::sync::Arc;

use serde::Serialize;

use crate::base::diagnostic::Span;
use crate::base::quantity::{Length, Stress, Time};
use crate::fatigue::curve::Family;
use crate::fatigue::curve::SnCurve;
use crate::fatigue::fit::Fit;
use crate::fatigue::low_cycle::Constants;
use crate::fatigue::rules::{DamageRule, RULES};
use crate::mechanics::histogram::Cycle;

#[derive(Debug, Clone, Copy)]
pub enum Rule {
    Histogram(&'static DamageRule),
    HeinsMurad,
    Henry,
}

impl Rule {
    pub fn all() -> impl Iterator<Item = Self> {
        Self::usual().chain([Self::HeinsMurad, Self::Henry])
    }

    pub fn usual() -> impl Iterator<Item = Self> {
        RULES.into_iter().map(Self::Histogram)
    }

    pub fn depends_on_order(self) -> bool {
        !matches!(self, Self::Histogram(_))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Histogram(rule) => rule.name,
            Self::HeinsMurad => "heins_murad",
            Self::Henry => "henry",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum CurveOrigin {
    Own,
    Fitted,
    OtherCode,
}

#[derive(Debug, Serialize)]
pub struct NamedCurve {
    pub name: String,
    pub description: String,
    pub origin: CurveOrigin,
    pub family: Family,
    #[serde(flatten)]
    pub curve: SnCurve,
    pub fit: Option<Fit>,
}

/// Stress levels in the order in which they come.
#[derive(Debug)]
pub struct Sequence {
    pub name: String,
    pub levels: Vec<Cycle>,
    /// The time that one pass takes.
    pub duration: Option<Time>,
    pub last_range: Option<Stress>,
    /// In place of the joint's corrected curve.
    pub curve: Option<Arc<NamedCurve>>,
}

/// A member's plastic bending, as a deflection record or an rms level.
#[derive(Debug)]
pub struct LowCycle {
    pub name: String,
    pub span: Span,
    pub constants: Constants,
    pub is_preset: bool,
    pub yield_deflection: Length,
    pub deflections: Vec<Length>,
    pub rms: Option<Length>,
    /// ν₀, in Hz.
    pub mean_frequency: Option<f64>,
    pub duration: Option<Time>,
}
