//! Where the axles of a vehicle, or the wheels of a crane, stand when a stress is greatest and least.

use crate::base::quantity::{Force, Length, Stress};
use crate::mechanics::influence::InfluenceLine;
use crate::model::stress::LaneLine;

/// The crossing with the largest range, or a crane's round.
pub struct Passage<'a> {
    pub weight_factor: f64,
    /// `None` for a crane.
    pub is_backward: Option<bool>,
    pub wander: Length,
    /// The load unit's own vehicle first.
    pub on_lines: Vec<OnLine<'a>>,
}

/// One vehicle on one line.
pub struct OnLine<'a> {
    pub vehicle: String,
    pub source: &'a LaneLine,
    /// As its wheels meet it, in the bridge's own positions.
    pub line: InfluenceLine,
    /// The stress in MPa for a unit of the line, before the load unit's factors.
    pub factor: f64,
    pub loads: Vec<Force>,
    /// Each axle's position and ordinate where the stress is greatest, and where it is least. Empty off the bridge.
    pub stands: [Vec<(Length, f64)>; 2],
}

impl OnLine<'_> {
    /// Σ P·η in one of the two stands.
    pub fn force(&self, stand: usize) -> f64 {
        self.loads
            .iter()
            .zip(&self.stands[stand])
            .fold(0.0, |sum, (load, (_, ordinate))| sum + load.kn() * ordinate)
    }
}

impl Passage<'_> {
    pub fn stress(&self, stand: usize) -> Stress {
        self.on_lines.iter().map(|own| Stress::from_mpa(own.force(stand) * own.factor)).sum()
    }
}
