//! Cycles from a crane's round of duty (JSSC Commentary 5.1.1).

use super::count::{Count, Counting};
use super::gauging::Gauge;
use crate::base::quantity::{Force, Length, Quantity};
use crate::mechanics::influence::InfluenceLine;
use crate::mechanics::moving::{self, Convoy};
use crate::mechanics::outline::Point;
use crate::mechanics::vehicle::Axle;
use crate::model::load::{LoadUnit, Route};

pub fn count(gauges: &[Gauge<'_>], unit: &LoadUnit, route: &Route, counting: Counting) -> Count {
    let values: Vec<f64> = history(gauges, unit, route).into_iter().map(|(_, value)| value).collect();
    Count::of(&moving::without_round_off(&values), counting)
}

/// The stress against the distance travelled. The round starts at the first stop with the load that the crane
/// brings back from the last, and so ends as it began.
pub fn history(gauges: &[Gauge<'_>], unit: &LoadUnit, route: &Route) -> Vec<Point> {
    let at_rest = |line: &InfluenceLine, at: Length| line.effect(Force::from_kn(1.0), at);
    let stops = &route.stops;
    let returning = response(gauges, unit, route, stops[stops.len() - 1].lifted);
    let (mut points, mut travelled) = (vec![(0.0, at_rest(&returning, stops[0].at))], 0.0);
    for (stop, next) in stops.iter().zip(stops.iter().cycle().skip(1)) {
        let line = response(gauges, unit, route, stop.lifted);
        points.push((travelled, at_rest(&line, stop.at)));
        let leg = moving::travel(&line, stop.at, next.at, 0);
        points.extend(leg.into_iter().map(|(at, value)| (travelled + (at - stop.at.mm()).abs(), value)));
        travelled += (next.at - stop.at).abs().mm();
        points.push((travelled, at_rest(&line, next.at)));
    }
    points
}

/// The stress against the position of the leading wheel, with one load on the hook.
fn response(gauges: &[Gauge<'_>], unit: &LoadUnit, route: &Route, lifted: Force) -> InfluenceLine {
    let loaded = |(wheel, share): (&Axle, &f64)| Axle { load: wheel.load + lifted * *share, ..*wheel };
    let wheels: Vec<Axle> = route.crane.wheels.iter().zip(&route.crane.lift_shares).map(loaded).collect();
    let convoys = gauges.iter().filter_map(|gauge| {
        let lane = gauge.channel.line(unit.lane.as_deref())?;
        Some(Convoy {
            line: &lane.line,
            axles: &wheels,
            factor: lane.factor * gauge.factor,
            behind: Length::zero(),
        })
    });
    moving::response(&convoys.collect::<Vec<_>>())
}
