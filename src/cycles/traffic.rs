//! Cycles from vehicles that cross a joint's influence lines.

use std::borrow::Cow;

use super::{Count, Gauge, samples_between, values_of};
use crate::base::quantity::{Length, Quantity};
use crate::mechanics::influence::InfluenceLine;
use crate::mechanics::moving::{self, Convoy};
use crate::mechanics::outline::Point;
use crate::mechanics::rainflow::Residue;
use crate::model::load::{Direction, LoadUnit, Traffic, Vehicle};

/// The lines that a load unit's own vehicle and its companions meet in one direction, for one gauge.
/// Each comes with its factor, and is `None` where the joint has no line for that lane.
struct Lanes<'a>(Vec<Option<(Cow<'a, InfluenceLine>, f64)>>);

struct Crossing<'a> {
    traffic: &'a Traffic,
    gauges: Vec<Lanes<'a>>,
    between: u32,
}

impl<'a> Crossing<'a> {
    fn new(gauges: &[Gauge<'a>], unit: &LoadUnit, traffic: &'a Traffic, backward: bool) -> Self {
        // A vehicle that runs backward enters at the far end of all the joint's lines.
        let lines = || gauges.iter().flat_map(|gauge| &gauge.channel.lines).map(|lane| &lane.line);
        let start = lines().map(InfluenceLine::start).reduce(Quantity::min).unwrap_or_default();
        let sum = start + lines().map(InfluenceLine::end).reduce(Quantity::max).unwrap_or_default();
        let lanes = |gauge: &Gauge<'a>| {
            let oncoming =
                std::iter::once(false).chain(traffic.together.iter().map(|companion| companion.oncoming));
            let seen = |(lane, oncoming): (Option<&str>, bool)| {
                let lane = gauge.channel.line(lane)?;
                let line = if backward == oncoming {
                    Cow::Borrowed(&lane.line)
                } else {
                    Cow::Owned(lane.line.mirrored(sum))
                };
                Some((line, lane.factor * gauge.factor))
            };
            Lanes(unit.lanes().zip(oncoming).map(seen).collect())
        };
        Self { traffic, gauges: gauges.iter().map(lanes).collect(), between: samples_between(gauges) }
    }

    fn convoys<'c>(&'c self, lanes: &'c Lanes<'a>, vehicle: &'c Vehicle, weight: f64) -> Vec<Convoy<'c>> {
        let companions =
            self.traffic.together.iter().map(|companion| (&*companion.vehicle, 1.0, companion.offset));
        let vehicles = std::iter::once((vehicle, weight, Length::zero())).chain(companions);
        let convoys = vehicles.zip(&lanes.0).filter_map(|((vehicle, weight, behind), lane)| {
            lane.as_ref().map(|(line, factor)| Convoy {
                line,
                axles: &vehicle.axles,
                factor: factor * weight,
                behind,
            })
        });
        convoys.collect()
    }

    /// Each gauge's stress at the same positions, from the unloaded state back to it.
    fn series(&self, vehicle: &Vehicle, weight: f64, between: u32) -> Vec<Vec<Point>> {
        let responses: Vec<InfluenceLine> =
            self.gauges.iter().map(|lanes| moving::response(&self.convoys(lanes, vehicle, weight))).collect();
        let from = responses.iter().map(InfluenceLine::start).reduce(Quantity::min).unwrap_or_default();
        let to = responses.iter().map(InfluenceLine::end).reduce(Quantity::max).unwrap_or_default();
        let series = moving::travel(&responses.iter().collect::<Vec<_>>(), from, to, between);
        series
            .into_iter()
            .map(|points| [vec![(from.mm(), 0.0)], points, vec![(to.mm(), 0.0)]].concat())
            .collect()
    }

    fn count(&self, vehicle: &Vehicle, weight: f64, residue: Residue) -> Count {
        match &self.gauges[..] {
            [lanes] => Count::of(&moving::crossing(&self.convoys(lanes, vehicle, weight)), residue),
            _ => Count::of_series(&values_of(&self.series(vehicle, weight, self.between)), residue),
        }
    }
}

/// The mean cycles of one crossing, over the mix, the weights and the directions.
pub fn count(gauges: &[Gauge<'_>], unit: &LoadUnit, traffic: &Traffic, residue: Residue) -> Count {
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
            let nominal = traffic.together.is_empty().then(|| crossing.count(&part.vehicle, 1.0, residue));
            for class in part.vehicle.weights.iter().filter(|class| class.share > 0.0) {
                let share = part.share * class.share / directions.len() as f64;
                parts.push(match &nominal {
                    Some(nominal) => nominal.scaled(class.factor, share),
                    None => crossing.count(&part.vehicle, class.factor, residue).scaled(1.0, share),
                });
            }
        }
    }
    Count::merged(parts)
}

pub fn trace(gauges: &[Gauge<'_>], unit: &LoadUnit, traffic: &Traffic) -> Option<Vec<Vec<Point>>> {
    let crossing = Crossing::new(gauges, unit, traffic, traffic.direction == Direction::Backward);
    let heaviest = traffic.mix.iter().map(|part| {
        let weight = part.vehicle.weights.iter().map(|class| class.factor).fold(0.0, f64::max);
        (
            &part.vehicle,
            weight,
            crossing.count(&part.vehicle, weight, Residue::Paired).cycles.largest_range().mpa(),
        )
    });
    let (vehicle, weight, _) = heaviest.max_by(|a, b| a.2.total_cmp(&b.2))?;
    let is_straight = gauges
        .iter()
        .flat_map(|gauge| &gauge.channel.lines)
        .all(|lane| lane.line.is_straight_between_points());
    Some(crossing.series(vehicle, weight, if is_straight { crossing.between } else { 3 }))
}
