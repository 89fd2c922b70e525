//! The fatigue design load (F load) on one lane: its factors, and how often it comes.

use serde::Serialize;

use crate::base::numeric::exceeds;
use crate::base::quantity::{Force, Length, Quantity};
use crate::mechanics::influence::InfluenceLine;
use crate::mechanics::lobes::{Lobe, lobes};

pub const F_LOAD: Force = Force::from_kn(200.0);
pub const TRACK: Length = Length::from_mm(1750.0);
/// γF1.
pub const WEIGHT_FACTOR: f64 = 3.0;
/// γn.
pub const FREQUENCY_FACTOR: f64 = 0.03;
pub const DAYS: f64 = 365.0;

/// γF3 is raised in a lane with more heavy vehicles than this, on a line that is longer than this.
pub const BUSY_LANE: f64 = 2000.0;
pub const LONG_LINE_METRES: f64 = 50.0;
pub const SIMULTANEOUS_FACTOR: f64 = 1.1;

/// A line changes sign if a lobe of the other sign reaches over this share of its largest ordinate.
const OTHER_SIGN_SHARE: f64 = 0.05;

/// What is declared of a lane.
#[derive(Debug, Clone, Copy)]
pub struct Traffic {
    /// A day, in one direction.
    pub heavy_vehicles: f64,
    pub base_length: Option<Length>,
    pub simultaneous_factor: Option<f64>,
}

/// A lane at one joint.
#[derive(Debug, Clone, Serialize)]
pub struct Lane {
    pub lane: Option<String>,
    pub heavy_vehicles: f64,
    /// L_B1, and all lobes together.
    pub base_length: Length,
    pub whole_length: Length,
    pub changes_sign: bool,
    /// γF2 and γF3.
    pub length_factor: f64,
    pub simultaneous_factor: f64,
    /// The ordinate of the greatest magnitude is positive.
    #[serde(skip)]
    pub is_positive: bool,
    #[serde(skip)]
    pub declared: Traffic,
}

/// i.
pub fn impact(span: Length) -> f64 {
    10.0 / (50.0 + span.metres())
}

impl Lane {
    /// `None` for a line that is zero throughout.
    pub fn new(lane: Option<&str>, traffic: Traffic, line: &InfluenceLine) -> Option<Self> {
        let lobes = lobes(line);
        let largest = lobes.iter().map(|lobe| lobe.peak.abs()).fold(0.0, f64::max);
        // Of lobes that are equally high, the longer has the higher factor.
        let highest = lobes.iter().filter(|lobe| !exceeds(largest * (1.0 - 1e-9), lobe.peak.abs()));
        let main: &Lobe = highest.max_by(|a, b| a.length.mm().total_cmp(&b.length.mm()))?;
        let changes_sign = lobes
            .iter()
            .any(|lobe| lobe.peak * main.peak < 0.0 && exceeds(lobe.peak.abs(), OTHER_SIGN_SHARE * largest));
        let whole_length: Length = lobes.iter().map(|lobe| lobe.length).sum();
        let is_crowded =
            exceeds(traffic.heavy_vehicles, BUSY_LANE) && exceeds(whole_length.metres(), LONG_LINE_METRES);
        let base_length = traffic.base_length.unwrap_or(main.length).max(Length::from_mm(1.0));
        Some(Self {
            lane: lane.map(str::to_owned),
            heavy_vehicles: traffic.heavy_vehicles,
            base_length,
            whole_length,
            changes_sign,
            length_factor: ((libm::log10(base_length.metres()) + 1.5) / 3.0).clamp(2.0 / 3.0, 1.0),
            simultaneous_factor: traffic.simultaneous_factor.unwrap_or(if is_crowded && !changes_sign {
                SIMULTANEOUS_FACTOR
            } else {
                1.0
            }),
            is_positive: main.peak > 0.0,
            declared: traffic,
        })
    }

    /// Whether what is declared of it gives a lower factor than its line would.
    pub fn is_lightened(&self, line: &InfluenceLine) -> bool {
        let plain = Traffic { base_length: None, simultaneous_factor: None, ..self.declared };
        Self::new(None, plain, line).is_some_and(|own| exceeds(own.factor(), self.factor()))
    }

    /// γF1·γF2·γF3.
    pub fn factor(&self) -> f64 {
        WEIGHT_FACTOR * self.length_factor * self.simultaneous_factor
    }

    pub fn per_year(&self) -> f64 {
        self.heavy_vehicles * FREQUENCY_FACTOR * DAYS
    }
}
