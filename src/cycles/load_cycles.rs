//! The cycles of one load at a joint, and of all loads over the life (JSSC 5.4).

use std::sync::Arc;

use super::count::{Count, History};
use crate::base::numeric::exceeds;
use crate::base::quantity::{Extremes, Quantity, Stress, Time};
use crate::fatigue::calendar::Calendar;
use crate::fatigue::loading::{Loading, Part};
use crate::mechanics::histogram::{Cycle, Histogram};
use crate::model::Project;
use crate::model::load::{Kind, LoadUnit};

#[derive(Debug, Clone)]
pub enum Origin {
    /// One of the project's load units.
    Unit(usize),
    /// A load that a design code prescribes.
    Code(Arc<LoadUnit>),
}

impl Origin {
    pub fn unit<'a>(&'a self, project: &'a Project) -> &'a LoadUnit {
        match self {
            Self::Unit(index) => &project.load_units[*index],
            Self::Code(unit) => unit,
        }
    }
}

/// A load in one period. Both are 0 in a period that lies outside the joint's service.
#[derive(Debug, Clone, Copy)]
pub struct Occurrence {
    pub per_year: f64,
    /// On its stresses.
    pub factor: f64,
}

/// The cycles of one occurrence of a load, with its impact and all other factors.
#[derive(Debug, Clone)]
pub struct LoadCycles {
    pub origin: Origin,
    pub kind: Kind,
    pub cycles: Histogram,
    /// `None` where a histogram hides them.
    pub extremes: Option<Extremes>,
    /// It is of a record that does not rest near zero, so its extremes may hold an offset.
    pub is_offset: bool,
    pub histories: Vec<History>,
    /// The correction times (1 + impact) times the load factor.
    pub live_factor: f64,
    pub periods: Vec<Occurrence>,
}

impl LoadCycles {
    pub fn new(
        origin: Origin,
        kind: Kind,
        count: &Count,
        live_factor: f64,
        periods: Vec<Occurrence>,
    ) -> Self {
        let Count { cycles, extremes, is_offset, histories } = count.scaled(live_factor, 1.0);
        Self { origin, kind, cycles, extremes, is_offset, histories, live_factor, periods }
    }

    /// The greatest stress less the least.
    pub fn span(&self) -> Stress {
        self.extremes.map_or(self.cycles.largest_range(), Extremes::span)
    }

    /// As one cycle from its least stress to its greatest, so many times a year.
    pub fn as_one_cycle(&self, per_year: f64) -> Self {
        let cycles = Histogram::new([Cycle { range: self.span(), count: 1.0 }]);
        Self {
            cycles,
            kind: Kind::Ordinary,
            periods: vec![Occurrence { per_year, factor: 1.0 }],
            ..self.clone()
        }
    }

    /// What the heaviest period multiplies its stresses by.
    pub fn peak_factor(&self) -> f64 {
        self.periods.iter().map(|period| period.factor).fold(0.0, f64::max)
    }

    pub fn peak_range(&self) -> Stress {
        self.cycles.largest_range() * self.peak_factor()
    }

    pub fn range_in(&self, period: usize) -> Stress {
        self.cycles.largest_range() * self.periods[period].factor
    }

    /// A maximum load unit has no frequency, and may come in any period.
    pub fn acts_in(&self, period: usize) -> bool {
        self.kind == Kind::Maximum || self.periods[period].per_year > 0.0
    }

    /// What its stress cannot pass. Where the extremes are hidden or in doubt, the largest range goes both ways.
    pub fn bounds(&self) -> Extremes {
        let range = self.cycles.largest_range();
        let either_way = Extremes { least: -range, greatest: range };
        let bounds = match self.extremes {
            Some(extremes) if self.is_offset => extremes.union(either_way),
            extremes => extremes.unwrap_or(either_way),
        };
        bounds.scaled(self.peak_factor())
    }
}

/// Whether a design code prescribes any of them.
pub fn has_own_load(loads: &[LoadCycles]) -> bool {
    loads.iter().any(|load| matches!(load.origin, Origin::Code(_)))
}

/// Bounds on the live stress under every load, with the unloaded state.
pub fn live_bounds(loads: &[LoadCycles]) -> Extremes {
    loads.iter().map(LoadCycles::bounds).fold(Extremes::default(), Extremes::union)
}

/// The largest range from the loads of one kind, if any reaches the joint.
pub fn largest_range(loads: &[LoadCycles], kind: Kind) -> Option<Stress> {
    loads.iter().filter(|load| load.kind == kind).map(LoadCycles::peak_range).reduce(Quantity::max)
}

/// Whether, in every period, a maximum load unit gives at least the range of each representative one.
pub fn maximum_covers_representative(loads: &[LoadCycles]) -> bool {
    let of_kind = |kind| loads.iter().filter(move |load| load.kind == kind);
    let largest = |kind, period| of_kind(kind).map(|load| load.range_in(period).mpa()).reduce(f64::max);
    let is_covered =
        |period: usize| match (largest(Kind::Representative, period), largest(Kind::Maximum, period)) {
            (Some(representative), Some(maximum)) => !exceeds(representative, maximum),
            (representative, _) => representative.is_none(),
        };
    (0..loads.first().map_or(0, |load| load.periods.len())).all(is_covered)
}

/// Multiplies the cycles by their frequencies, period by period.
pub fn loading(calendar: Calendar, design_life: Time, loads: &[LoadCycles]) -> Loading {
    let mut parts = Vec::with_capacity(loads.len() * calendar.0.len());
    for period in 0..calendar.0.len() {
        for (index, load) in loads.iter().enumerate().filter(|(_, load)| load.kind != Kind::Maximum) {
            let Occurrence { per_year, factor } = load.periods[period];
            let representative = load.kind == Kind::Representative;
            parts.push(Part {
                load: index,
                period,
                per_year: load.cycles.scaled(factor, per_year),
                representative,
            });
        }
    }
    let has_no_cycles = || {
        let exposures = calendar.exposures(design_life);
        parts.iter().all(|part| part.per_year.is_empty() || exposures[part.period] == 0.0)
    };
    Loading {
        only_maximum: loads.iter().any(|load| load.kind == Kind::Maximum) && has_no_cycles(),
        max_range: loads.iter().map(LoadCycles::peak_range).fold(Stress::zero(), Quantity::max),
        calendar,
        design_life,
        parts,
    }
}
