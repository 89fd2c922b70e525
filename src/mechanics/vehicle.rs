//! Vehicles, trains and cranes as rows of axles.

use serde::Serialize;

use crate::base::quantity::{Force, Length};

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Axle {
    pub load: Force,
    /// How far behind the leading axle it runs.
    pub behind: Length,
}

/// Axles from their loads and the spacings between them, leading axle first.
pub fn axles(loads: &[Force], spacings: &[Length]) -> Vec<Axle> {
    let mut behind = Length::default();
    let gaps = std::iter::once(Length::default()).chain(spacings.iter().copied());
    let placed = loads.iter().zip(gaps).map(|(&load, gap)| {
        behind += gap;
        Axle { load, behind }
    });
    placed.collect()
}

/// Adds a car to the end of a train, `gap` behind the train's last axle.
pub fn couple(train: &mut Vec<Axle>, car: &[Axle], gap: Length) {
    let start = train.last().map_or(Length::default(), |last| last.behind + gap);
    train.extend(car.iter().map(|axle| Axle { load: axle.load, behind: start + axle.behind }));
}

pub fn gross_weight(axles: &[Axle]) -> Force {
    axles.iter().map(|axle| axle.load).sum()
}
