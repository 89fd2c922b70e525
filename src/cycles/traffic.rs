//! Cycles from vehicles that cross a joint's influence lines.

use std::borrow::Cow;
use std::sync::Arc;

use super::count::{Count, Counting};
use super::gauging::Gauge;
use super::passage::{OnLine, Passage};
use crate::base::numeric::exceeds;
use crate::base::quantity::{Force, Length, Quantity};
use crate::mechanics::influence::InfluenceLine;
use crate::mechanics::moving::{self, Convoy};
use crate::mechanics::outline::Point;
use crate::mechanics::rainflow::Residue;
use crate::model::load::{Companion, Direction, LoadUnit, Traffic, Vehicle};
use crate::model::stress::{LaneLine, NO_WANDER};

/// A line as one vehicle meets it.
struct Run<'a> {
    line: Cow<'a, InfluenceLine>,
    factor: f64,
    source: &'a LaneLine,
    /// Where the line is mirrored: the sum of a position on it and the true one.
    mirror: Option<Length>,
    /// `None` for the load unit's own vehicle.
    companion: Option<&'a Companion>,
}

/// How a load unit's own vehicle runs.
#[derive(Clone, Copy, PartialEq)]
struct Course {
    backward: bool,
    track: Option<Length>,
    /// From the middle of its lane, where those that cross with it run.
    wander: Length,
}

/// The lines that a load unit's vehicles meet on one course. A vehicle in a lane without a line has none.
struct Crossing<'a> {
    course: Course,
    runs: Vec<Run<'a>>,
}

impl<'a> Crossing<'a> {
    fn new(gauges: &[Gauge<'a>], unit: &LoadUnit, traffic: &'a Traffic, course: Course) -> Self {
        // A vehicle that runs backward enters at the far end of all the joint's lines.
        let lines = || gauges.iter().flat_map(|gauge| &gauge.channel.lines).map(|lane| &lane.line);
        let start = lines().map(InfluenceLine::start).reduce(Quantity::min).unwrap_or_default();
        let sum = start + lines().map(InfluenceLine::end).reduce(Quantity::max).unwrap_or_default();
        let mut runs = Vec::new();
        for gauge in gauges {
            let vehicles = std::iter::once(None).chain(traffic.together.iter().map(Some));
            for (lane, companion) in unit.lanes().zip(vehicles) {
                let Some(lane) = gauge.channel.line(lane) else { continue };
                let mut line = match companion {
                    None => lane.met_by(course.track, course.wander),
                    Some(other) => lane.met_by(other.vehicle.track, Length::zero()),
                };
                let mirror =
                    (course.backward != companion.is_some_and(|other| other.oncoming)).then_some(sum);
                if mirror.is_some() {
                    line = Cow::Owned(line.mirrored(sum));
                }
                runs.push(Run { line, factor: lane.factor * gauge.factor, source: lane, mirror, companion });
            }
        }
        Self { course, runs }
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
        self.runs.iter().map(convoy).collect()
    }

    fn count(&self, vehicle: &Vehicle, weight: f64, counting: Counting) -> Count {
        Count::of(&moving::crossing(&self.convoys(vehicle, weight)), counting)
    }
}

/// Each distance from the middle of a lane at which its vehicles run, with its share.
pub fn wander<'a>(gauges: &[Gauge<'a>], lane: Option<&str>) -> &'a [(Length, f64)] {
    let lines = gauges.iter().filter_map(|gauge| gauge.channel.line(lane));
    lines.map(LaneLine::wander).max_by_key(|classes| classes.len()).unwrap_or(&NO_WANDER)
}

/// Each vehicle on each of its courses, with that course's share of the crossings.
fn courses<'t>(
    gauges: &[Gauge<'_>],
    unit: &LoadUnit,
    traffic: &'t Traffic,
) -> Vec<(Course, &'t Arc<Vehicle>, f64)> {
    let directions: &[bool] = match traffic.direction {
        Direction::Forward => &[false],
        Direction::Backward => &[true],
        Direction::Both => &[false, true],
    };
    let mut all = Vec::new();
    for &backward in directions {
        for &(wander, share) in wander(gauges, unit.lane.as_deref()) {
            for part in traffic.mix.iter().filter(|part| part.share > 0.0) {
                let course = Course { backward, track: part.vehicle.track, wander };
                all.push((course, &part.vehicle, part.share * share / directions.len() as f64));
            }
        }
    }
    all
}

/// Vehicles that follow each other on one course share its crossing.
fn each_course(
    gauges: &[Gauge<'_>],
    unit: &LoadUnit,
    traffic: &Traffic,
    mut visit: impl FnMut(&Crossing<'_>, &Arc<Vehicle>, f64),
) {
    for alike in courses(gauges, unit, traffic).chunk_by(|a, b| a.0 == b.0) {
        let crossing = Crossing::new(gauges, unit, traffic, alike[0].0);
        alike.iter().for_each(|&(_, vehicle, share)| visit(&crossing, vehicle, share));
    }
}

/// The cycles of each vehicle, weight and course, times its share of the crossings.
pub fn count(gauges: &[Gauge<'_>], unit: &LoadUnit, traffic: &Traffic, counting: Counting) -> Vec<Count> {
    let mut parts = Vec::new();
    each_course(gauges, unit, traffic, |crossing, vehicle, share| {
        // Alone on the line, a vehicle's stress is in proportion to its weight.
        let nominal = traffic.together.is_empty().then(|| crossing.count(vehicle, 1.0, counting));
        for class in vehicle.weights.iter().filter(|class| class.share > 0.0) {
            parts.push(match &nominal {
                Some(nominal) => nominal.scaled(class.factor, share * class.share),
                None => crossing.count(vehicle, class.factor, counting).scaled(1.0, share * class.share),
            });
        }
    });
    parts
}

/// The vehicle, weight and course with the largest range.
fn heaviest(gauges: &[Gauge<'_>], unit: &LoadUnit, traffic: &Traffic) -> Option<(Arc<Vehicle>, f64, Course)> {
    let (mut found, mut largest) = (None, -1.0);
    each_course(gauges, unit, traffic, |crossing, vehicle, _| {
        let classes = vehicle.weights.iter().filter(|class| class.share > 0.0);
        let weight = classes.map(|class| class.factor).fold(0.0, f64::max);
        let counting = Counting { residue: Residue::Paired, keeps_histories: false };
        let range = crossing.count(vehicle, weight, counting).cycles.largest_range().mpa();
        if exceeds(range, largest) {
            (found, largest) = (Some((Arc::clone(vehicle), weight, crossing.course)), range);
        }
    });
    found
}

/// The stress of the vehicle with the largest range against its position, from the unloaded state back to it.
pub fn trace(gauges: &[Gauge<'_>], unit: &LoadUnit, traffic: &Traffic) -> Option<Vec<Point>> {
    let (vehicle, weight, course) = heaviest(gauges, unit, traffic)?;
    let response = moving::response(&Crossing::new(gauges, unit, traffic, course).convoys(&vehicle, weight));
    let (from, to) = (response.start(), response.end());
    let points =
        moving::travel(&response, from, to, if response.is_straight_between_points() { 0 } else { 3 });
    Some([vec![(from.mm(), 0.0)], points, vec![(to.mm(), 0.0)]].concat())
}

/// Of those that run in `direction`.
pub fn passage<'a>(
    gauges: &[Gauge<'a>],
    unit: &LoadUnit,
    traffic: &'a Traffic,
    direction: Direction,
) -> Option<Passage<'a>> {
    let (vehicle, weight_factor, course) = heaviest(gauges, unit, &Traffic { direction, ..traffic.clone() })?;
    let crossing = Crossing::new(gauges, unit, traffic, course);
    let convoys = crossing.convoys(&vehicle, weight_factor);
    let response = moving::response(&convoys);
    let points = moving::travel(&response, response.start(), response.end(), 0);
    let size = points.iter().map(|point| point.1.abs()).fold(0.0, f64::max);
    let fronts = [1.0, -1.0].map(|sign: f64| {
        let &(at, _) = points
            .iter()
            .max_by(|a, b| (sign * a.1).total_cmp(&(sign * b.1)))
            .filter(|peak| sign * peak.1 > 1e-9 * size)?;
        // A peak may lie on either side of a jump.
        let stress = |front: &Length| sign * response.effect(Force::from_kn(1.0), *front);
        [at - 1e-5, at + 1e-5].map(Length::from_mm).into_iter().max_by(|a, b| stress(a).total_cmp(&stress(b)))
    });
    let on_line = |(run, convoy): (&Run<'a>, &Convoy<'_>)| {
        let stand = |front: Length| {
            let places = convoy.axles.iter().map(|axle| front - convoy.behind - axle.behind);
            places
                .map(|at| (run.mirror.map_or(at, |sum| sum - at), run.line.effect(Force::from_kn(1.0), at)))
                .collect()
        };
        let (name, weight) =
            run.companion.map_or((&vehicle.name, weight_factor), |other| (&other.vehicle.name, 1.0));
        OnLine {
            vehicle: name.clone(),
            source: run.source,
            line: run.mirror.map_or_else(|| run.line.clone().into_owned(), |sum| run.line.mirrored(sum)),
            factor: run.factor,
            loads: convoy.axles.iter().map(|axle| axle.load * weight).collect(),
            stands: fronts.map(|front| front.map(stand).unwrap_or_default()),
        }
    };
    let on_lines = crossing.runs.iter().zip(&convoys).map(on_line).collect();
    Some(Passage { weight_factor, is_backward: Some(course.backward), wander: course.wander, on_lines })
}

/// The vehicle and the weight factor of each part that [`count`] gives, in its order.
pub fn parts(gauges: &[Gauge<'_>], unit: &LoadUnit, traffic: &Traffic) -> Vec<(Arc<Vehicle>, f64)> {
    let mut parts = Vec::new();
    for (_, vehicle, _) in courses(gauges, unit, traffic) {
        let classes = vehicle.weights.iter().filter(|class| class.share > 0.0);
        parts.extend(classes.map(|class| (Arc::clone(vehicle), class.factor)));
    }
    parts
}
