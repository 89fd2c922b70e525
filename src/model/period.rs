//! The periods of a structure's life, and loads that last for only a part of it.

use serde::Serialize;

use crate::base::figures::declared;
use crate::base::quantity::Time;
use crate::fatigue::calendar;

/// A stretch of the life with its own traffic (JSSC 1.3).
#[derive(Debug, Clone, Serialize)]
pub struct Period {
    pub name: String,
    pub from: Option<f64>,
    pub growth: f64,
    /// For each load unit, per unit term.
    pub frequencies: Vec<f64>,
    /// For each load unit, on top of its own.
    pub load_factors: Vec<f64>,
    /// The parts of those two that the period puts on all loads.
    pub traffic_factor: f64,
    pub load_factor: f64,
}

/// The calendar years between which a load unit comes. `until` may be infinite.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct Window {
    pub from: f64,
    pub until: f64,
}

/// Makes a period start in this year, if none does. The traffic goes on as it was.
fn cut(periods: &mut Vec<Period>, year: f64) {
    let place = periods.partition_point(|period| period.from.is_some_and(|from| from <= year));
    let Some((before, from)) =
        place.checked_sub(1).and_then(|index| Some((&periods[index], periods[index].from?)))
    else {
        return;
    };
    if from < year && year.is_finite() {
        let grown = libm::pow(1.0 + before.growth, year - from);
        let frequencies = before.frequencies.iter().map(|frequency| frequency * grown).collect();
        let name = format!(
            "{}@{}",
            before.name.split('@').next().unwrap_or_default(),
            declared((year * 100.0).round() / 100.0)
        );
        periods.insert(place, Period { name, from: Some(year), frequencies, ..before.clone() });
    }
}

/// Gives each of some load units its frequency within its window, whatever the growth of other traffic, and none outside.
pub fn confine(periods: &mut Vec<Period>, units: &[(usize, Window, f64)]) {
    units.iter().flat_map(|(_, window, _)| [window.from, window.until]).for_each(|year| cut(periods, year));
    for index in 0..periods.len() {
        let (from, to) =
            (periods[index].from.unwrap_or_default(), periods.get(index + 1).and_then(|next| next.from));
        let dated = calendar::Period { growth: periods[index].growth, ..calendar::Period::STEADY };
        let steadied = to.map_or(1.0, |to| (to - from) / dated.exposure(Time::from_years(to - from)));
        for &(unit, window, frequency) in units {
            periods[index].frequencies[unit] =
                if window.from <= from && from < window.until { frequency * steadied } else { 0.0 };
        }
    }
}
