//! Cycles from vehicles that cross a joint's influence lines.

use std::borrow::Cow;

use super::count::{Count, Counting};
use super::gauging::Gauge;
use crate::base::quantity::{Length, Quantity};
use crate::mechanics::influence::InfluenceLine;
use crate::mechanics::moving::{self, Convoy};
use crate::mechanics::outline::Point;
use crate::mechanics::rainflow::Residue;
use crate::model::load::{Companion, Direction, LoadUnit, Traffic, Vehicle};

/// A line as one vehicle meets it.
struct Run<'a> {
    line: Cow<'a, InfluenceLine>,
    factor: f64,
    /// `None` for the load unit's own vehicle.
    companion: Option<&'a Companion>,
}

/// The lines that a load unit's vehicles meet in one direction. A vehicle in a lane without a line has none.
struct Crossing<'a>(Vec<Run<'a>>);

impl<'a> Crossing<'a> {
    fn new(gauges: &[Gauge<'a>], unit: &LoadUnit, traffic: &'a Traffic, backward: bool) -> Self {
        // A vehicle that runs backward enters at the far end of all the joint's lines.
        let lines = || gauges.iter().flat_map(|gauge| &gauge.channel.lines).map(|lane| &lane.line);
        let start = lines().map(InfluenceLine::start).reduce(Quantity::min).unwrap_or_default();
        let sum = start + lines().map(InfluenceLine::end).reduce(Quantity::max).unwrap_or_default();
        let mut runs = Vec::new();
        for gauge in gauges {
            let vehicles = std::iter::once(None).chain(traffic.together.iter().map(Some));
            for (lane, companion) in unit.lanes().zip(vehicles) {
                let Some(lane) = gauge.channel.line(lane) else { continue };
                let runs_forward = backward == companion.is_some_and(|other| other.oncoming);
                let line = if runs_forward {
                    Cow::Borrowed(&lane.line)
                } else {
                    Cow::Owned(lane.line.mirrored(sum))
                };
                runs.push(Run { line, factor: lane.factor * gauge.factor, companion });
            }
        }
        Self(runs)
    }

    fn convoys<'c>(&'c self, vehicle: &'c Vehicle, weight: f64) -> Vec<Convoy<'c>> {
        let convoy = |run: &'c Run<'a>| match run.companion {
            None => Convoy {
                line: &run.line,
                axles: &vehicle.axles,
                factor: run.factor * weight,
                behind: Length::zero(),
            },
            Some(other) => Convoy {
                line: &run.line,
                axles: &other.vehicle.axles,
                factor: run.factor,
                behind: other.offset,
            },
        };
        self.0.iter().map(convoy).collect()
    }

    fn count(&self, vehicle: &Vehicle, weight: f64, counting: Counting) -> Count {
        Count::of(&moving::crossing(&self.convoys(vehicle, weight)), counting)
    }
}

/// The cycles of each vehicle, weight and direction, times its share of the crossings.
pub fn count(gauges: &[Gauge<'_>], unit: &LoadUnit, traffic: &Traffic, counting: Counting) -> Vec<Count> {
    let directions: &[bool] = match traffic.direction {
        Direction::Forward => &[false],
        Direction::Backward => &[true],
        Direction::Both => &[false, true],
    };
    let mut parts = Vec::new();
    for &backward in directions {
        let crossing = Crossing::new(gauges, unit, traffic, backward);
        for part in traffic.mix.iter().filter(|part| part.share > 0.0) {
            // Alone on the line, a vehicle's stress is in proportion to its weight.
            let nominal = traffic.together.is_empty().then(|| crossing.count(&part.vehicle, 1.0, counting));
            for class in part.vehicle.weights.iter().filter(|class| class.share > 0.0) {
                let share = part.share * class.share / directions.len() as f64;
                parts.push(match &nominal {
                    Some(nominal) => nominal.scaled(class.factor, share),
                    None => crossing.count(&part.vehicle, class.factor, counting).scaled(1.0, share),
                });
            }
        }
    }
    parts
}

/// The stress of the vehicle with the largest range against its position, from the unloaded state back to it.
pub fn trace(gauges: &[Gauge<'_>], unit: &LoadUnit, traffic: &Traffic) -> Option<Vec<Point>> {
    let crossing = Crossing::new(gauges, unit, traffic, traffic.direction == Direction::Backward);
    let heaviest = traffic.mix.iter().map(|part| {
        let weight = part.vehicle.weights.iter().map(|class| class.factor).fold(0.0, f64::max);
        let range = crossing
            .count(&part.vehicle, weight, Counting { residue: Residue::Paired, keeps_histories: false })
            .cycles
            .largest_range();
        (&part.vehicle, weight, range.mpa())
    });
    let (vehicle, weight, _) = heaviest.max_by(|a, b| a.2.total_cmp(&b.2))?;
    let response = moving::response(&crossing.convoys(vehicle, weight));
    let (from, to) = (response.start(), response.end());
    let points =
        moving::travel(&response, from, to, if response.is_straight_between_points() { 0 } else { 3 });
    Some([vec![(from.mm(), 0.0)], points, vec![(to.mm(), 0.0)]].concat())
}
