//! What each load unit does to a joint (JSSC chapter 5).

use std::sync::Arc;

use serde::Serialize;

use super::count::{Count, Counting};
use super::gauging::{Gauge, Gauging};
use super::load_cycles::{LoadCycles, Occurrence, Origin};
use super::passage::Passage;
use super::{crane, declared, recorded, traffic};
use crate::base::quantity::Time;
use crate::fatigue::calendar::{self, Calendar};
use crate::input::record::timeline::Timeline;
use crate::mechanics::long_count::Diary;
use crate::mechanics::outline::{Point, thinned};
use crate::model::joint::State;
use crate::model::load::{Direction, LoadUnit, RelativeSpectrum, Vehicle};
use crate::model::stress::Action;
use crate::model::{Period, Project};

const PLOTTED_POINTS: usize = 400;

/// What a history is plotted against.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Axis {
    Sample,
    /// Since the start of a record.
    Seconds,
    Hours,
    Days,
    /// Of the leading axle from where it enters, in mm.
    Position,
    /// Along a crane's route, in mm.
    Travel,
}

/// One stress at one joint, ready to be counted under any load unit.
#[derive(Clone, Copy)]
pub struct Counter<'a> {
    pub project: &'a Project,
    pub state: &'a State,
    pub gauging: Gauging,
}

/// One load unit's cycles, in one part or in one for each vehicle.
struct Counted {
    parts: Vec<Count>,
    live_factor: f64,
    /// The load unit whose stress they are scaled from.
    reference: Option<usize>,
    /// The time that they stand for, if that is not one occurrence.
    duration: Option<Time>,
}

impl<'a> Counter<'a> {
    /// The project's periods, as far as the joint serves in this state.
    pub fn calendar(&self) -> Calendar {
        self.project.calendar().during(self.state.service)
    }

    /// The cycles from each load unit that reaches the joint.
    pub fn by_unit(&self) -> Vec<LoadCycles> {
        let mut loads: Vec<_> =
            (0..self.project.load_units.len()).filter_map(|index| self.of_unit(index)).collect();
        loads.shrink_to_fit();
        loads
    }

    /// The cycles from one load unit, if it reaches the joint.
    pub fn of_unit(&self, index: usize) -> Option<LoadCycles> {
        let counted = self.count(index)?;
        let (kind, periods) =
            (self.project.load_units[index].kind, self.occurrences(index, &counted, &self.calendar()));
        Some(LoadCycles::new(
            Origin::Unit(index),
            kind,
            &Count::merged(counted.parts),
            counted.live_factor,
            periods,
        ))
    }

    /// With each vehicle, weight and direction of each load unit as a load of its own.
    pub fn by_vehicle(&self) -> Vec<LoadCycles> {
        let (calendar, mut loads) = (self.calendar(), Vec::new());
        for (index, unit) in self.project.load_units.iter().enumerate() {
            let Some(counted) = self.count(index) else { continue };
            let periods = self.occurrences(index, &counted, &calendar);
            let load = |part: Count| {
                LoadCycles::new(Origin::Unit(index), unit.kind, &part, counted.live_factor, periods.clone())
            };
            loads.extend(counted.parts.into_iter().map(load));
        }
        loads
    }

    fn occurrences(&self, unit: usize, counted: &Counted, calendar: &Calendar) -> Vec<Occurrence> {
        let term = counted.duration.unwrap_or(self.project.unit_term);
        let in_period = |(period, dated): (&Period, &calendar::Period)| {
            if !dated.counts() {
                return Occurrence { per_year: 0.0, factor: 0.0 };
            }
            // The period's factor on all loads is already in this unit's, and must not come again with the reference's.
            let through_reference =
                counted.reference.map_or(1.0, |other| period.load_factors[other] / period.load_factor);
            Occurrence {
                per_year: period.frequencies[unit] / term.years(),
                factor: period.load_factors[unit] * through_reference,
            }
        };
        self.project.periods.iter().zip(&calendar.0).map(in_period).collect()
    }

    fn gauges(&self, unit: usize) -> Vec<Gauge<'a>> {
        self.gauging.gauges(self.state).filter(|gauge| gauge.channel.action(unit).is_some()).collect()
    }

    /// When the cycles of a load unit's record came, and what its ranges are to be multiplied by.
    pub fn diary(&self, unit: usize) -> Option<(Diary, f64)> {
        let (diary, factor) = declared::diary(self.state, self.gauging, &self.gauges(unit), unit)?;
        Some((diary, factor * self.live_factor(&self.project.load_units[unit])))
    }

    fn live_factor(&self, unit: &LoadUnit) -> f64 {
        self.gauging.correction * unit.stress_factor()
    }

    fn count(&self, index: usize) -> Option<Counted> {
        let (unit, gauges) = (&self.project.load_units[index], self.gauges(index));
        let counting =
            Counting { residue: self.project.residue, keeps_histories: self.gauging.keeps_histories };
        let own = |parts, duration| Counted {
            parts,
            live_factor: self.live_factor(unit),
            reference: None,
            duration,
        };
        let counted = match gauges.first()?.channel.action(index)? {
            Action::Declared(given) => own(
                vec![declared::count(self.state, self.gauging, &gauges, index, counting)?],
                given.duration,
            ),
            Action::Moving => match (&unit.traffic, &unit.route, &unit.recorded) {
                (_, _, Some(record)) => own(
                    vec![recorded::count(&gauges, (index, unit), record, counting.residue)],
                    Some(record.duration),
                ),
                (Some(traffic), ..) => own(traffic::count(&gauges, unit, traffic, counting), None),
                (_, route, _) => own(vec![crane::count(&gauges, unit, route.as_ref()?, counting)], None),
            },
            Action::Relative => {
                let spectrum = unit.spectrum.as_ref()?;
                let reference = self.count(spectrum.reference?)?;
                let live_factor = reference.live_factor * unit.stress_factor();
                return Some(spread(
                    spectrum,
                    Counted { live_factor, reference: spectrum.reference, duration: None, ..reference },
                ));
            }
        };
        // A joint's own stress stands as it is, in place of a spectrum scaled from elsewhere.
        Some(match unit.spectrum.as_ref().filter(|spectrum| spectrum.reference.is_none()) {
            Some(spectrum) => spread(spectrum, counted),
            None => counted,
        })
    }

    /// A load with its gauges, if it moves over the joint's lines.
    fn moving(&self, origin: &'a Origin) -> Option<(Vec<Gauge<'a>>, &'a LoadUnit)> {
        let (unit, gauges) = match *origin {
            Origin::Unit(index) => {
                let gauges = self.gauges(index);
                matches!(gauges.first()?.channel.action(index)?, Action::Moving)
                    .then_some((&self.project.load_units[index], gauges))?
            }
            Origin::Code(ref unit) => (&**unit, self.gauging.gauges(self.state).collect()),
        };
        Some((gauges, unit))
    }

    /// The crossing with the largest range. A code's truck that runs both ways takes its range over both, and has one for each.
    pub fn passages(&self, origin: &'a Origin) -> Vec<Passage<'a>> {
        let Some((gauges, unit)) = self.moving(origin) else { return Vec::new() };
        let Some(traffic) = &unit.traffic else {
            let of_crane = unit.route.iter().map(|route| crane::passage(&gauges, unit, route));
            return of_crane.filter(|passage| !passage.on_lines.is_empty()).collect();
        };
        let directions = match (origin, traffic.direction) {
            (Origin::Code(_), Direction::Both) => vec![Direction::Forward, Direction::Backward],
            (_, direction) => vec![direction],
        };
        let found = directions
            .into_iter()
            .filter_map(|direction| traffic::passage(&gauges, unit, traffic, direction));
        found.filter(|passage| !passage.on_lines.is_empty()).collect()
    }

    /// Each vehicle of a load with its weight factor, and its cycles before the load's own factors.
    pub fn vehicles(&self, origin: &'a Origin) -> Vec<((Arc<Vehicle>, f64), Count)> {
        let Some((gauges, unit @ LoadUnit { traffic: Some(traffic), .. })) = self.moving(origin) else {
            return Vec::new();
        };
        let counting = Counting { residue: self.project.residue, keeps_histories: false };
        traffic::parts(&gauges, unit, traffic)
            .into_iter()
            .zip(traffic::count(&gauges, unit, traffic, counting))
            .collect()
    }

    /// A load's stress history for a plot, if it has one. Of a mix, it is the vehicle with the largest range.
    pub fn trace(&self, origin: &Origin) -> Option<(Axis, Vec<Point>)> {
        let (unit, gauges) = match origin {
            Origin::Unit(index) => (&self.project.load_units[*index], self.gauges(*index)),
            Origin::Code(unit) => (&**unit, self.gauging.gauges(self.state).collect()),
        };
        let (axis, points) = match (origin, &unit.traffic, &unit.route) {
            (&Origin::Unit(index), ..)
                if !matches!(gauges.first()?.channel.action(index)?, Action::Moving) =>
            {
                let points = thinned(
                    declared::trace(self.state, self.gauging, &gauges, index)?.into_iter(),
                    PLOTTED_POINTS,
                );
                against_time(points, declared::timeline(&gauges, index))
            }
            (_, Some(traffic), _) => (Axis::Position, traffic::trace(&gauges, unit, traffic)?),
            (_, _, route) => (Axis::Travel, crane::history(&gauges, unit, route.as_ref()?)),
        };
        let factor = self.live_factor(unit);
        Some((axis, thinned(points.into_iter().map(|(at, value)| (at, value * factor)), PLOTTED_POINTS)))
    }
}

/// Points whose samples are numbered from 1, against the time where there is one.
pub fn against_time(points: Vec<Point>, timeline: Option<&Timeline>) -> (Axis, Vec<Point>) {
    let Some(timeline) = timeline else { return (Axis::Sample, points) };
    let (axis, unit) = match timeline.elapsed(usize::MAX) {
        ..3600.0 => (Axis::Seconds, 1.0),
        3600.0..400_000.0 => (Axis::Hours, 3600.0),
        _ => (Axis::Days, 86_400.0),
    };
    (
        axis,
        points
            .into_iter()
            .map(|(at, value)| (timeline.elapsed((at as usize).saturating_sub(1)) / unit, value))
            .collect(),
    )
}

/// A spectrum's levels, scaled to the largest range of some cycles (5.3).
fn spread(spectrum: &RelativeSpectrum, counted: Counted) -> Counted {
    let largest = Count::merged(counted.parts).cycles.largest_range();
    let parts = vec![Count::of_histogram(spectrum.levels.scaled(largest.mpa(), 1.0))];
    Counted { parts, duration: spectrum.duration.or(counted.duration), ..counted }
}
