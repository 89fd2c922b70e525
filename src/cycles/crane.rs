//! Cycles from a crane's round of duty (JSSC Commentary 5.1.1).

use super::{Count, Gauge, samples_between, values_of};
use crate::base::quantity::{Force, Length, Quantity};
use crate::mechanics::influence::InfluenceLine;
use crate::mechanics::moving::{self, Convoy};
use crate::mechanics::outline::Point;
use crate::mechanics::rainflow::Residue;
use crate::mechanics::vehicle::Axle;
use crate::model::load::{LoadUnit, Route};

pub fn count(gauges: &[Gauge<'_>], unit: &LoadUnit, route: &Route, residue: Residue) -> Count {
    let series = values_of(&histories(gauges, unit, route));
    match &series[..] {
        [only] => Count::of(&moving::without_round_off(only), residue),
        _ => Count::of_series(&series, residue),
    }
}

/// Each gauge's stress against the distance travelled. The round starts at the first stop with the load
/// that the crane brings back from the last, and so ends as it began.
pub fn histories(gauges: &[Gauge<'_>], unit: &LoadUnit, route: &Route) -> Vec<Vec<Point>> {
    let responses = |lifted: Force| -> Vec<InfluenceLine> {
        let loaded = |(wheel, share): (&Axle, &f64)| Axle { load: wheel.load + lifted * *share, ..*wheel };
        let wheels: Vec<Axle> = route.crane.wheels.iter().zip(&route.crane.lift_shares).map(loaded).collect();
        let response = |gauge: &Gauge<'_>| {
            let lane = gauge.channel.line(unit.lane.as_deref());
            let convoy = lane.map(|lane| Convoy {
                line: &lane.line,
                axles: &wheels,
                factor: lane.factor * gauge.factor,
                behind: Length::zero(),
            });
            moving::response(convoy.as_slice())
        };
        gauges.iter().map(response).collect()
    };
    let rest = |series: &mut Vec<Vec<Point>>, lines: &[InfluenceLine], at: Length, travelled: f64| {
        series
            .iter_mut()
            .zip(lines)
            .for_each(|(points, line)| points.push((travelled, line.effect(Force::from_kn(1.0), at))));
    };

    let (mut series, mut travelled) = (vec![Vec::new(); gauges.len()], 0.0);
    let stops = &route.stops;
    rest(&mut series, &responses(stops[stops.len() - 1].lifted), stops[0].at, travelled);
    for (stop, next) in stops.iter().zip(stops.iter().cycle().skip(1)) {
        let lines = responses(stop.lifted);
        rest(&mut series, &lines, stop.at, travelled);
        let leg =
            moving::travel(&lines.iter().collect::<Vec<_>>(), stop.at, next.at, samples_between(gauges));
        for (points, leg) in series.iter_mut().zip(leg) {
            points.extend(leg.into_iter().map(|(at, value)| (travelled + (at - stop.at.mm()).abs(), value)));
        }
        travelled += (next.at - stop.at).abs().mm();
        rest(&mut series, &lines, next.at, travelled);
    }
    series
}
