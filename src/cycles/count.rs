//! The cycles of one occurrence, before the factors that a load unit brings.

use crate::base::quantity::Extremes;
use crate::mechanics::histogram::Histogram;
use crate::mechanics::rainflow::{Residue, Tally};

#[derive(Debug, Clone, Default)]
pub struct Count {
    pub cycles: Histogram,
    /// `None` where a histogram hides them.
    pub extremes: Option<Extremes>,
    /// It is of a record that does not rest near zero, so its extremes may hold an offset.
    pub is_offset: bool,
}

impl Count {
    pub fn of(history: &[f64], residue: Residue) -> Self {
        let tally = Tally::of(history);
        Self { extremes: tally.extremes(), cycles: tally.into_histogram(residue), is_offset: false }
    }

    pub fn of_histogram(cycles: Histogram) -> Self {
        Self { cycles, ..Self::default() }
    }

    pub fn scaled(&self, stress_factor: f64, share: f64) -> Self {
        let extremes = self.extremes.map(|extremes| extremes.scaled(stress_factor));
        Self { cycles: self.cycles.scaled(stress_factor.abs(), share), extremes, ..*self }
    }

    pub fn merged(mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 {
            return parts.remove(0);
        }
        Self {
            extremes: parts.iter().filter_map(|part| part.extremes).reduce(Extremes::union),
            is_offset: parts.iter().any(|part| part.is_offset),
            cycles: Histogram::merged(parts.into_iter().map(|part| part.cycles)),
        }
    }
}
