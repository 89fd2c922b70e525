//! The cycles of one occurrence, before the factors that a load unit brings.

use std::sync::Arc;

use crate::base::quantity::Extremes;
use crate::mechanics::histogram::Histogram;
use crate::mechanics::rainflow::{Residue, Tally, turning_points};

#[derive(Debug, Clone, Copy)]
pub struct Counting {
    pub residue: Residue,
    /// For a code that needs each cycle's level as well as its range.
    pub keeps_histories: bool,
}

/// A history that was counted.
#[derive(Debug, Clone)]
pub struct History {
    pub turning_points: Arc<[f64]>,
    /// The MPa in a unit of them.
    pub scale: f64,
    /// Of the occurrences.
    pub share: f64,
}

#[derive(Debug, Clone, Default)]
pub struct Count {
    pub cycles: Histogram,
    /// `None` where a histogram hides them.
    pub extremes: Option<Extremes>,
    /// It is of a record that does not rest near zero, so its extremes may hold an offset.
    pub is_offset: bool,
    /// Empty unless they were asked for, and give all the cycles.
    pub histories: Vec<History>,
}

impl Count {
    pub fn of(history: &[f64], counting: Counting) -> Self {
        let tally = Tally::of(history);
        let kept = || History { turning_points: turning_points(history).into(), scale: 1.0, share: 1.0 };
        Self {
            extremes: tally.extremes(),
            cycles: tally.into_histogram(counting.residue),
            is_offset: false,
            histories: counting.keeps_histories.then(kept).into_iter().collect(),
        }
    }

    pub fn of_histogram(cycles: Histogram) -> Self {
        Self { cycles, ..Self::default() }
    }

    pub fn scaled(&self, stress_factor: f64, share: f64) -> Self {
        let scaled = |own: &History| History {
            scale: own.scale * stress_factor,
            share: own.share * share,
            ..own.clone()
        };
        Self {
            cycles: self.cycles.scaled(stress_factor.abs(), share),
            extremes: self.extremes.map(|extremes| extremes.scaled(stress_factor)),
            is_offset: self.is_offset,
            histories: self.histories.iter().map(scaled).collect(),
        }
    }

    pub fn merged(mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 {
            return parts.remove(0);
        }
        Self {
            extremes: parts.iter().filter_map(|part| part.extremes).reduce(Extremes::union),
            is_offset: parts.iter().any(|part| part.is_offset),
            histories: parts.iter().flat_map(|part| part.histories.clone()).collect(),
            cycles: Histogram::merged(parts.into_iter().map(|part| part.cycles)),
        }
    }
}
