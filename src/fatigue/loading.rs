//! Everything that the loads do to one joint, period by period.

use super::calendar::Calendar;
use crate::base::quantity::{Stress, Time};
use crate::mechanics::histogram::Histogram;

/// The cycles that one load brings in a year, at the start of one period.
#[derive(Debug, Clone)]
pub struct Part {
    pub load: usize,
    pub period: usize,
    pub per_year: Histogram,
    /// It stands for heavier and lighter loads, so every cycle damages, on a curve's first slope (JSSC 6.4).
    pub representative: bool,
}

#[derive(Debug, Clone)]
pub struct Loading {
    pub calendar: Calendar,
    pub design_life: Time,
    /// In the order of their periods, and within one of their loads.
    pub parts: Vec<Part>,
    /// Δσmax, over all loads.
    pub max_range: Stress,
    /// A maximum load unit acts, and no other gives a cycle in the design life. D is then 0 on no evidence,
    /// and only a fatigue limit can pass the joint.
    pub only_maximum: bool,
}

impl Loading {
    /// With every range multiplied.
    pub fn scaled(&self, factor: f64) -> Self {
        let parts =
            self.parts.iter().map(|part| Part { per_year: part.per_year.scaled(factor, 1.0), ..*part });
        Self {
            calendar: self.calendar.clone(),
            parts: parts.collect(),
            max_range: self.max_range * factor,
            ..*self
        }
    }

    /// The exposure of each period within the design life.
    pub fn exposures(&self) -> Vec<f64> {
        self.calendar.exposures(self.design_life)
    }

    /// The cycles of the chosen parts in a year at the start of one period.
    pub fn in_period(&self, period: usize, chosen: impl Fn(&Part) -> bool) -> Histogram {
        let from_it_on = &self.parts[self.parts.partition_point(|part| part.period < period)..];
        let parts = from_it_on.iter().take_while(|part| part.period == period).filter(|part| chosen(part));
        Histogram::merged(parts.map(|part| part.per_year.clone()))
    }

    /// All the cycles of a year at the start of each period.
    pub fn yearly(&self) -> Vec<Histogram> {
        (0..self.calendar.0.len()).map(|period| self.in_period(period, |_| true)).collect()
    }

    /// The cycles of the chosen parts over the design life.
    pub fn over_design_life(&self, chosen: impl Fn(&Part) -> bool) -> Histogram {
        let exposures = self.exposures();
        let parts = self.parts.iter().filter(|part| chosen(part));
        Histogram::merged(parts.map(|part| part.per_year.scaled(1.0, exposures[part.period])))
    }
}
