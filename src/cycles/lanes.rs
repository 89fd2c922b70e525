//! A load that a design code prescribes, on one lane of a joint's influence lines.

use std::sync::Arc;

use super::count::{Count, Counting};
use super::gauging::Gauge;
use super::load_cycles::{LoadCycles, Occurrence, Origin};
use super::traffic;
use super::units::Counter;
use crate::base::quantity::{Force, Length, Quantity};
use crate::mechanics::influence::InfluenceLine;
use crate::mechanics::moving::{self, Convoy};
use crate::mechanics::rainflow::Residue;
use crate::mechanics::vehicle::Axle;
use crate::model::load::{Direction, LoadUnit, Traffic, Vehicle, VehicleShare};

/// A code's vehicle, alone in a lane.
pub struct Passage<'a> {
    pub axles: Vec<Axle>,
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

    /// The counted stress in MPa for a load of 1 kN in a lane, if that reaches the joint.
    pub fn line_in(&self, lane: Option<&str>) -> Option<InfluenceLine> {
        let unit_load = [Axle { load: Force::from_kn(1.0), behind: Length::zero() }];
        let convoy = |gauge: Gauge<'a>| {
            let own = gauge.channel.line(lane)?;
            let factor = own.factor * gauge.factor * self.gauging.correction;
            Some(Convoy { line: &own.line, axles: &unit_load, factor, behind: Length::zero() })
        };
        let convoys: Vec<Convoy<'_>> = self.gauging.gauges(self.state).filter_map(convoy).collect();
        (!convoys.is_empty()).then(|| moving::response(&convoys))
    }

    /// Its cycles, with the `paired` residue, in one steady period.
    pub fn of_passage(
        &self,
        Passage { axles, lane, direction, factor, per_year }: Passage<'_>,
    ) -> LoadCycles {
        let vehicle = Arc::new(Vehicle::standard("", axles));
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
