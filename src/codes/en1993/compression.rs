//! A detail without a weld counts only a part of the compressive side of each range (7.2.1).

use std::sync::Arc;

use crate::base::quantity::{Quantity, Stress};
use crate::cycles::count::History;
use crate::cycles::load_cycles::LoadCycles;
use crate::fatigue::loading::Loading;
use crate::fatigue::miner::{Criterion, Wear};
use crate::fatigue::reserve::Response;
use crate::mechanics::histogram::Histogram;
use crate::mechanics::rainflow::{Residue, Tally};

const COMPRESSIVE_SHARE: f64 = 0.6;

/// Only a history that rests at a known zero shows how much of a range is compressive.
pub fn shows_its_level(load: &LoadCycles) -> bool {
    !load.histories.is_empty() && !load.is_offset
}

#[derive(Debug)]
pub struct Relieved {
    pub loads: Vec<LoadCycles>,
    /// With the whole ranges.
    pub whole: Arc<Loading>,
    pub dead_stress: Stress,
    pub residue: Residue,
    pub criterion: Criterion,
}

impl Relieved {
    /// With all live stress multiplied.
    pub fn loading(&self, factor: f64) -> Loading {
        let mut loading = Loading { max_range: Stress::zero(), ..(*self.whole).clone() };
        for (index, load) in self.loads.iter().enumerate() {
            for (period, occurrence) in load.periods.iter().enumerate() {
                let cycles = self.cycles(load, factor * occurrence.factor);
                loading.max_range = loading.max_range.max(cycles.largest_range());
                if let Ok(place) =
                    loading.parts.binary_search_by_key(&(period, index), |part| (part.period, part.load))
                {
                    loading.parts[place].per_year = cycles.scaled(1.0, occurrence.per_year);
                }
            }
        }
        loading
    }

    /// Shrinking all compression keeps the order of the stresses, so the same cycles are counted, each with its
    /// effective range.
    fn cycles(&self, load: &LoadCycles, factor: f64) -> Histogram {
        if !shows_its_level(load) {
            return load.cycles.scaled(factor, 1.0);
        }
        let counted = |history: &History| {
            let total = history
                .turning_points
                .iter()
                .map(|point| self.dead_stress.mpa() + point * history.scale * factor);
            let effective: Vec<f64> = total.map(|stress| stress.max(COMPRESSIVE_SHARE * stress)).collect();
            Tally::of(&effective).into_histogram(self.residue).scaled(1.0, history.share)
        };
        Histogram::merged(load.histories.iter().map(counted))
    }
}

impl Response for Relieved {
    fn wear(&self, factor: f64) -> Wear {
        self.criterion.wear(&self.loading(factor))
    }
}
