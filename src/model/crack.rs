//! A crack found or assumed at a joint.

use serde::Serialize;

use crate::base::diagnostic::Span;
use crate::base::quantity::{Length, Stress, Time};
use crate::fatigue::crack::law::{Constants, Law};
use crate::fatigue::crack::shapes::{Crack, Plate};

/// Where the constants of the growth law come from.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum GrowthCurve {
    #[default]
    Conservative,
    Mean,
    Yamada,
    Mori,
    Own,
}

#[derive(Debug, Clone)]
pub struct CrackCase {
    pub name: String,
    pub span: Span,
    pub plate: Plate,
    pub initial: Crack,
    /// How many measured flaws were idealised, for this crack and its neighbours.
    pub flaws: usize,
    /// It is there, and not postulated, so the joint passes only if it lasts (JSSC C3.4).
    pub is_found: bool,
    pub fixed_aspect: bool,
    pub law: Law,
    pub curve: GrowthCurve,
    pub own_constants: Option<Constants>,
    /// R for Yamada's threshold, if not the joint's.
    pub stress_ratio: Option<f64>,
    pub final_size: Option<Length>,
    /// In MPa√m.
    pub toughness: Option<f64>,
    pub peak_stress: Option<Stress>,
    /// The a that an inspection is sure to find.
    pub detectable_size: Option<Length>,
    /// How long a tolerable flaw must last, if not the remaining design life.
    pub required_life: Option<Time>,
}
