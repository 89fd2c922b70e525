//! The instants at which some axle meets a point of its lane's lines, in order. All joints on those points share them.

use super::lines::Points;
use crate::mechanics::fleet::{Fleet, Passing};

/// Axles that meet their points within this many seconds of each other meet them at once.
const SIMULTANEOUS: f64 = 1e-9;

#[derive(Debug, Clone, Copy)]
pub struct Event {
    /// Seconds since the one before.
    pub after: f64,
    /// Of the axle, in kN and mm/s.
    pub load: f64,
    pub speed: f64,
    pub point: u32,
    /// With it the last axle leaves the lines.
    pub empties: bool,
}

/// An axle that is on its line when a window opens.
#[derive(Debug, Clone, Copy)]
pub struct Present {
    pub load: f64,
    pub speed: f64,
    /// The last point that it has passed, and by how many mm.
    pub point: usize,
    pub beyond: f64,
}

#[derive(Clone, Copy)]
struct Runner {
    /// When it meets its next point, and when it is at x = 0.
    next: f64,
    at_zero: f64,
    /// Seconds for a mm.
    pace: f64,
    load: f64,
    speed: f64,
    point: u32,
    end: u32,
}

/// A stretch of time that is worked out from scratch, so that round-off cannot build up.
#[derive(Default)]
pub struct Window {
    /// The time of the record at which it opens.
    pub start: f64,
    pub present: Vec<Present>,
    pub events: Vec<Event>,
    waiting: Vec<Runner>,
    running: Vec<Runner>,
}

impl Window {
    /// From `start` for `length` seconds, which may be infinite, with these vehicles.
    pub fn fill(&mut self, fleet: &Fleet, passings: &[Passing], points: &Points, start: f64, length: f64) {
        let positions = &points.positions[..];
        self.start = start;
        self.present.clear();
        self.events.clear();
        self.waiting.clear();
        self.running.clear();
        for passing in passings {
            let (own, speed, pace) =
                (points.of_lane[usize::from(passing.lane)].clone(), passing.speed, 1.0 / passing.speed);
            for axle in fleet.axles_of(passing) {
                let (at_zero, load) = (passing.time - start + axle.behind.mm() * pace, axle.load.kn());
                let point =
                    own.start + positions[own.clone()].partition_point(|at| at_zero + at * pace < 0.0);
                if point == own.end {
                    continue;
                }
                let runner = Runner {
                    next: at_zero + positions[point] * pace,
                    at_zero,
                    pace,
                    load,
                    speed,
                    point: point as u32,
                    end: own.end as u32,
                };
                if point == own.start {
                    self.waiting.push(runner);
                } else {
                    self.present.push(Present {
                        load,
                        speed,
                        point: point - 1,
                        beyond: -at_zero * speed - positions[point - 1],
                    });
                    self.running.push(runner);
                }
            }
        }
        self.waiting.sort_by(|a, b| b.next.total_cmp(&a.next));
        self.run(positions, length);
    }

    fn run(&mut self, positions: &[f64], length: f64) {
        let mut now = 0.0;
        loop {
            let (mut soonest, mut next) = (0, f64::INFINITY);
            for (index, runner) in self.running.iter().enumerate() {
                (soonest, next) = if runner.next < next { (index, runner.next) } else { (soonest, next) };
            }
            if let Some(entering) = self.waiting.pop_if(|runner| runner.next <= next) {
                (soonest, next) = (self.running.len(), entering.next);
                self.running.push(entering);
            }
            if next >= length {
                break;
            }
            let runner = &mut self.running[soonest];
            let after =
                if next - now < SIMULTANEOUS { 0.0 } else { next - std::mem::replace(&mut now, next) };
            let mut event =
                Event { after, load: runner.load, speed: runner.speed, point: runner.point, empties: false };
            runner.point += 1;
            if runner.point < runner.end {
                runner.next = runner.at_zero + positions[runner.point as usize] * runner.pace;
            } else {
                self.running.swap_remove(soonest);
                event.empties = self.running.is_empty();
            }
            self.events.push(event);
        }
        if length.is_finite() {
            // An axle without load carries the stress on to the window's end.
            self.events.extend((!positions.is_empty()).then_some(Event {
                after: length - now,
                load: 0.0,
                speed: 0.0,
                point: 0,
                empties: false,
            }));
        }
    }
}
