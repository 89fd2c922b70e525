//! The λ method (EN 1993-2 9.5): one range, times a factor that stands for the traffic of the whole life.

pub mod check;
mod factors;
pub mod read;
mod steps;

use crate::base::quantity::{Force, Length};
use crate::codes::kit::own_load::Lanes;
use factors::Region;

#[derive(Debug, Clone)]
pub enum Method {
    Road(Road),
    Railway(Railway),
}

#[derive(Debug, Clone)]
pub struct Road {
    pub lanes: Lanes<Lorries>,
    pub region: Option<Region>,
    /// Of the joint's main stress, and of a shear stress beside it.
    pub main: Declared,
    pub shear: Declared,
    pub lambda_4: Option<f64>,
}

/// What is declared of one influence line.
#[derive(Debug, Clone, Copy, Default)]
pub struct Declared {
    pub critical_length: Option<Length>,
    pub lambda_1: Option<f64>,
    pub lambda_max: Option<f64>,
}

#[derive(Debug, Clone, Copy)]
pub struct Lorries {
    pub per_year: f64,
    /// (Σ n·Q⁵/Σ n)^0.2.
    pub mean_weight: Force,
}

#[derive(Debug, Clone)]
pub struct Railway {
    /// λ, for the design life.
    pub lambda: f64,
    /// Φ2.
    pub dynamic_factor: f64,
    /// The one that gives the range.
    pub load_unit: String,
}
