//! Cycles from a crane's round of duty (JSSC Commentary 5.1.1).

use super::count::{Count, Counting};
use super::gauging::Gauge;
use super::passage::{OnLine, Passage};
use crate::base::figures::declared;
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

fn wheels(route: &Route, lifted: Force) -> Vec<Axle> {
    let loaded = |(wheel, share): (&Axle, &f64)| Axle { load: wheel.load + lifted * *share, ..*wheel };
    route.crane.wheels.iter().zip(&route.crane.lift_shares).map(loaded).collect()
}

/// The crane stands in it twice, as it may carry one load at the greatest stress and another at the least.
pub fn passage<'a>(gauges: &[Gauge<'a>], unit: &LoadUnit, route: &Route) -> Passage<'a> {
    let mut places: Vec<(f64, Length, Force)> = Vec::new();
    for (stop, next) in route.stops.iter().zip(route.stops.iter().cycle().skip(1)) {
        let (line, low, high) =
            (response(gauges, unit, route, stop.lifted), stop.at.min(next.at), stop.at.max(next.at));
        // A peak may lie on either side of a jump.
        let on_the_way =
            moving::travel(&line, low, high, 0).into_iter().flat_map(|(at, _)| [at - 1e-5, at + 1e-5]);
        let fronts = on_the_way.map(|at| Length::from_mm(at).max(low).min(high)).chain([low, high]);
        places.extend(fronts.map(|at| (line.effect(Force::from_kn(1.0), at), at, stop.lifted)));
    }
    places.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut on_lines = Vec::new();
    for (stand, &(_, front, lifted)) in places.first().into_iter().chain(places.last()).enumerate() {
        let wheels = wheels(route, lifted);
        for (gauge, source) in
            gauges.iter().filter_map(|gauge| Some((gauge, gauge.channel.line(unit.lane.as_deref())?)))
        {
            let mut stands = [Vec::new(), Vec::new()];
            stands[stand] = wheels
                .iter()
                .map(|wheel| front - wheel.behind)
                .map(|at| (at, source.line.effect(Force::from_kn(1.0), at)))
                .collect();
            on_lines.push(OnLine {
                vehicle: format!("{} + {} kN", route.crane.name, declared(lifted.kn())),
                source,
                line: source.line.clone(),
                factor: source.factor * gauge.factor,
                loads: wheels.iter().map(|wheel| wheel.load).collect(),
                stands,
            });
        }
    }
    Passage { weight_factor: 1.0, is_backward: None, wander: Length::zero(), on_lines }
}

/// The stress against the position of the leading wheel, with one load on the hook.
fn response(gauges: &[Gauge<'_>], unit: &LoadUnit, route: &Route, lifted: Force) -> InfluenceLine {
    let wheels = wheels(route, lifted);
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
