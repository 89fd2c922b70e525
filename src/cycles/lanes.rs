//! A load that a design code prescribes, on one lane of a joint's influence lines.

use std::sync::Arc;

use super::count::{Count, Counting};
use super::gauging::Gauge;
use super::load_cycles::{LoadCycles, Occurrence, Origin};
use super::traffic;
use super::units::Counter;
use crate::base::quantity::{Length, Quantity};
use crate::mechanics::influence::InfluenceLine;
use crate::mechanics::moving;
use crate::mechanics::rainflow::Residue;
use crate::mechanics::vehicle::Axle;
use crate::model::load::{Direction, LoadUnit, Traffic, Vehicle, VehicleShare};

/// A code's vehicle, alone in a lane.
pub struct Passage<'a> {
    pub axles: Vec<Axle>,
    pub track: Length,
    /// `None` where the joint has one line for all lanes.
    pub lane: Option<&'a str>,
    pub direction: Direction,
    /// On its stresses, with impact.
    pub factor: f64,
    pub per_year: f64,
}

/// What a lane is called in the results.
pub fn lane_name(lane: Option<&str>) -> &str {
    lane.unwrap_or("1")
}

impl<'a> Counter<'a> {
    /// The lanes that the counted stress has lines for, or one without a name.
    pub fn lanes(&self) -> Vec<Option<&'a str>> {
        let mut lanes = Vec::new();
        for line in self.gauging.gauges(self.state).flat_map(|gauge| &gauge.channel.lines) {
            if line.lane.is_some() && !lanes.contains(&line.lane.as_deref()) {
                lanes.push(line.lane.as_deref());
            }
        }
        if lanes.is_empty() { vec![None] } else { lanes }
    }

    /// The counted stress in MPa for an axle of 1 kN in the middle of a lane, if that reaches the joint.
    pub fn line_in(&self, lane: Option<&str>, track: Length) -> Option<InfluenceLine> {
        let part = |gauge: Gauge<'a>| {
            let own = gauge.channel.line(lane)?;
            Some((
                own.met_by(Some(track), Length::zero()),
                own.factor * gauge.factor * self.gauging.correction,
            ))
        };
        let parts: Vec<_> = self.gauging.gauges(self.state).filter_map(part).collect();
        (!parts.is_empty())
            .then(|| moving::sum(parts.iter().map(|(line, factor)| (&**line, *factor, Length::zero()))))
    }

    /// Its cycles, with the `paired` residue, in one steady period.
    pub fn of_passage(
        &self,
        Passage { axles, track, lane, direction, factor, per_year }: Passage<'_>,
    ) -> LoadCycles {
        let vehicle = Arc::new(Vehicle::standard("", axles, track));
        let traffic =
            Traffic { mix: vec![VehicleShare { vehicle, share: 1.0 }], direction, together: Vec::new() };
        let unit = LoadUnit {
            load_factor: factor,
            lane: lane.map(str::to_owned),
            traffic: Some(traffic.clone()),
            ..LoadUnit::named(lane_name(lane))
        };
        let gauges: Vec<Gauge<'_>> = self.gauging.gauges(self.state).collect();
        let counting = Counting { residue: Residue::Paired, keeps_histories: false };
        let count = Count::merged(traffic::count(&gauges, &unit, &traffic, counting));
        let (kind, periods) = (unit.kind, vec![Occurrence { per_year, factor: 1.0 }]);
        LoadCycles::new(Origin::Code(Arc::new(unit)), kind, &count, self.gauging.correction * factor, periods)
    }
}
