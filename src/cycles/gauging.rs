//! Which stress is counted at a joint.

use crate::base::quantity::Stress;
use crate::model::joint::State;
use crate::model::stress::Channel;

/// The counted stress is `normal`·`concentration`·(σ + `bending`·σ_b) + `shear`·τ, times `correction`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Gauging {
    pub normal: f64,
    pub shear: f64,
    /// A hot spot's factor.
    pub concentration: f64,
    /// Negative on the plate's other face.
    pub bending: f64,
    /// On live stress only.
    pub correction: f64,
    /// Whether declared gates apply.
    pub is_gated: bool,
    /// The angle in degrees from the normal stress, where the two stresses are counted together.
    pub plane: Option<f64>,
    /// Whether the counted histories are kept beside their cycles.
    pub keeps_histories: bool,
}

/// A channel with its factor in the counted stress.
#[derive(Clone, Copy)]
pub struct Gauge<'a> {
    pub channel: &'a Channel,
    pub factor: f64,
}

impl Gauging {
    /// The stress that a joint is classified for, as it is declared.
    pub fn plain(state: &State) -> Self {
        Self {
            normal: 1.0,
            shear: 0.0,
            concentration: state.form.concentration(),
            bending: 1.0,
            correction: state.repair.as_ref().map_or(1.0, |repair| repair.stress_factor),
            is_gated: true,
            plane: None,
            keeps_histories: false,
        }
    }

    pub fn of_shear(self) -> Self {
        Self { normal: 0.0, shear: 1.0, concentration: 1.0, ..self }
    }

    /// σ·cos²θ + τ·sin 2θ, the normal stress on a fixed plane.
    pub fn on_plane(self, degrees: f64) -> Self {
        let (sine, cosine) = libm::sincos(degrees.to_radians());
        Self {
            normal: self.normal * cosine * cosine,
            shear: self.normal * 2.0 * sine * cosine,
            plane: Some(degrees),
            ..self
        }
    }

    /// On the throat of a fillet weld, which takes the plate's nominal stresses times a ratio.
    pub fn on_throat(self, ratio: f64) -> Self {
        Self { normal: self.normal * ratio, shear: self.shear * ratio, concentration: 1.0, ..self }
    }

    /// A shear stress that acts beside a normal one has none.
    pub fn dead_stress(self, state: &State) -> Option<Stress> {
        state.dead_stress.filter(|_| self.normal != 0.0).map(|dead| dead * (self.normal * self.concentration))
    }

    pub fn gauges(self, state: &State) -> impl Iterator<Item = Gauge<'_>> {
        let normal = Gauge { channel: &state.stress, factor: self.normal * self.concentration };
        let shear = state.shear.as_ref().map(|channel| Gauge { channel, factor: self.shear });
        std::iter::once(normal).chain(shear).filter(|gauge| gauge.factor != 0.0)
    }
}
