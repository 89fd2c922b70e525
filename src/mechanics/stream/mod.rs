//! The cycles of recorded traffic at many joints: all vehicles as one history, and each vehicle alone.
//!
//! The record is cut into windows and segments that do not depend on the number of threads, so neither does any result.

mod events;
mod lines;
mod march;
#[cfg(test)]
mod tests;

use std::ops::Range;

use events::Window;
pub use lines::JointLines;
use lines::{Block, Points, WIDTH};
use march::{Watch, march};
use rayon::prelude::*;

use super::classes::Classes;
use super::fleet::Fleet;
use super::histogram::Histogram;
use super::rainflow::{Residue, Tally};
use crate::base::quantity::{Extremes, Stress};

const VEHICLES_IN_A_WINDOW: usize = 32;
const WINDOWS_IN_A_SEGMENT: usize = 8;
const SEGMENTS_AT_ONCE: usize = 8;
/// Each joint of a pass holds up to a megabyte of classes.
const JOINTS_IN_A_PASS: usize = 16 * WIDTH;
/// A window opens this many seconds before a vehicle comes: an odd time, at which no axle meets a point.
const LEAD: f64 = 1.234_567_891e-4;
/// A range under this, in MPa, is round-off.
const LEAST_RANGE: f64 = 1e-9;

/// What a record does to one joint.
#[derive(Debug, Clone, Default)]
pub struct Counted {
    pub cycles: Histogram,
    pub extremes: Extremes,
    /// When the two ends of the largest range came. Without times, the place of its vehicle in the record.
    pub peak_times: [f64; 2],
    /// In coarse classes: the cycles of each class of vehicle if each crossed alone, and `cycles` for comparison.
    pub alone: Vec<Histogram>,
    pub together: Histogram,
}

/// Blocks of joints whose lines share their points.
struct Group {
    points: Points,
    /// Each with the place of its joints in the pass.
    blocks: Vec<(Block, Range<usize>)>,
}

/// What one segment of the record adds to one joint.
#[derive(Clone, Default)]
struct Part {
    together: Watch,
    /// Range, count and class.
    alone: Vec<(f64, f32, u8)>,
    /// The lone crossing with the largest range: that range, and its time.
    widest: (f64, f64),
}

/// One joint's count in progress.
struct Sum {
    watch: Watch,
    widest: (f64, f64),
    cycles: Classes,
    together: Classes,
    alone: Vec<Classes>,
}

impl Sum {
    fn add_together(&mut self, range: f64, count: f64) {
        if range > LEAST_RANGE {
            self.cycles.add(range, count);
            self.together.add(range, count);
        }
    }

    fn add(&mut self, part: Part, is_timed: bool) {
        part.together.extremes.into_iter().for_each(|(value, time)| self.watch.note(value, time));
        self.watch.tally.append(part.together.tally);
        self.watch.tally.take_closed().into_iter().for_each(|range| self.add_together(range, 1.0));
        for (range, count, class) in part.alone {
            self.alone[usize::from(class)].add(range, count.into());
            if !is_timed {
                self.add_together(range, count.into());
            }
        }
        if part.widest.0 > self.widest.0 {
            self.widest = part.widest;
        }
    }

    fn finish(mut self, is_timed: bool, residue: Residue) -> Counted {
        std::mem::take(&mut self.watch.tally).drain(residue, |range, count| self.add_together(range, count));
        let [least, greatest] = self.watch.extremes;
        // An end that is the unloaded state has no time of its own.
        let time = |(value, time): (f64, f64), other: f64| if value == 0.0 { other } else { time };
        Counted {
            cycles: self.cycles.into_histogram(),
            extremes: Extremes { least: Stress::from_mpa(least.0), greatest: Stress::from_mpa(greatest.0) },
            peak_times: if is_timed {
                [time(least, greatest.1), time(greatest, least.1)]
            } else {
                [self.widest.1; 2]
            },
            alone: self.alone.into_iter().map(Classes::into_histogram).collect(),
            together: self.together.into_histogram(),
        }
    }
}

/// With `also_alone`, a timed record is counted a second time, with each vehicle alone.
pub fn count(fleet: &Fleet, joints: &[JointLines], residue: Residue, also_alone: bool) -> Vec<Counted> {
    // Joints with the same points are put next to each other.
    let mut order: Vec<usize> = (0..joints.len()).collect();
    let bits = |joint: &usize| {
        Points::of(&[&joints[*joint]]).positions.into_iter().map(f64::to_bits).collect::<Vec<u64>>()
    };
    order.sort_by_cached_key(bits);
    let mut counted = vec![Counted::default(); joints.len()];
    for places in order.chunks(JOINTS_IN_A_PASS) {
        let lines: Vec<&JointLines> = places.iter().map(|&joint| &joints[joint]).collect();
        let pass = Pass::new(fleet, &lines, residue, also_alone);
        places.iter().zip(pass.run()).for_each(|(&joint, own)| counted[joint] = own);
    }
    counted
}

struct Pass<'a> {
    fleet: &'a Fleet,
    groups: Vec<Group>,
    joints: usize,
    /// When each window opens, and the vehicles that may be on the lines in it.
    windows: Vec<(f64, Range<usize>)>,
    /// The least position of any line, in mm.
    first_point: f64,
    residue: Residue,
    also_alone: bool,
}

impl<'a> Pass<'a> {
    fn new(fleet: &'a Fleet, joints: &[&JointLines], residue: Residue, also_alone: bool) -> Self {
        let mut groups: Vec<Group> = Vec::new();
        for (index, own) in joints.chunks(WIDTH).enumerate() {
            let points = Points::of(own);
            let block = (Block::new(own, &points), index * WIDTH..index * WIDTH + own.len());
            match groups.last_mut().filter(|last| last.points == points) {
                Some(last) => last.blocks.push(block),
                None => groups.push(Group { points, blocks: vec![block] }),
            }
        }
        let positions = || groups.iter().flat_map(|group| &group.points.positions).copied();
        let (first_point, last_point) = (positions().fold(0.0, f64::min), positions().fold(0.0, f64::max));
        let windows = windows(fleet, first_point, last_point);
        Self { fleet, groups, joints: joints.len(), windows, first_point, residue, also_alone }
    }

    fn run(&self) -> Vec<Counted> {
        let start = || Sum {
            watch: Watch::default(),
            widest: (0.0, 0.0),
            cycles: Classes::fine(),
            together: Classes::coarse(),
            alone: vec![Classes::coarse(); self.fleet.classes],
        };
        let mut sums: Vec<Sum> = (0..self.joints).map(|_| start()).collect();
        let firsts: Vec<usize> = (0..self.windows.len()).step_by(WINDOWS_IN_A_SEGMENT).collect();
        for batch in firsts.chunks(SEGMENTS_AT_ONCE) {
            let segments: Vec<Vec<Part>> = batch
                .par_iter()
                .map(|&first| self.segment(first..self.windows.len().min(first + WINDOWS_IN_A_SEGMENT)))
                .collect();
            let mut of_joints: Vec<Vec<Part>> = vec![Vec::new(); self.joints];
            segments
                .into_iter()
                .flat_map(|parts| parts.into_iter().enumerate())
                .for_each(|(joint, part)| of_joints[joint].push(part));
            sums.par_iter_mut().zip(of_joints).for_each(|(sum, parts)| {
                parts.into_iter().for_each(|part| sum.add(part, self.fleet.is_timed))
            });
        }
        sums.into_par_iter().map(|sum| sum.finish(self.fleet.is_timed, self.residue)).collect()
    }

    fn segment(&self, windows: Range<usize>) -> Vec<Part> {
        let (fleet, mut window) = (self.fleet, Window::default());
        let mut watches = vec![Watch::default(); self.joints];
        for index in windows.clone().filter(|_| fleet.is_timed) {
            let (start, vehicles) = self.windows[index].clone();
            let length = self.windows.get(index + 1).map_or(f64::INFINITY, |next| next.0 - start);
            self.through(&mut window, vehicles, [start, length], &mut watches);
        }
        let mut parts: Vec<Part> = watches
            .iter_mut()
            .map(|watch| Part { together: std::mem::take(watch), ..Part::default() })
            .collect();
        let vehicles = windows.start * VEHICLES_IN_A_WINDOW
            ..fleet.passings.len().min(windows.end * VEHICLES_IN_A_WINDOW);
        for vehicle in vehicles.filter(|_| self.also_alone || !fleet.is_timed) {
            let passing = &fleet.passings[vehicle];
            let start = passing.time + self.first_point / passing.speed - LEAD;
            self.through(&mut window, vehicle..vehicle + 1, [start, f64::INFINITY], &mut watches);
            for (part, watch) in parts.iter_mut().zip(&mut watches) {
                let [(least, _), (greatest, _)] = std::mem::take(&mut watch.extremes);
                if !fleet.is_timed {
                    [least, greatest].into_iter().for_each(|value| part.together.note(value, passing.time));
                    part.widest = if greatest - least > part.widest.0 {
                        (greatest - least, passing.time)
                    } else {
                        part.widest
                    };
                }
                Tally::drain(&mut watch.tally, self.residue, |range, count| {
                    part.alone.push((range, count as f32, passing.class))
                });
            }
        }
        parts
    }

    fn through(
        &self,
        window: &mut Window,
        vehicles: Range<usize>,
        [start, length]: [f64; 2],
        watches: &mut [Watch],
    ) {
        for group in &self.groups {
            window.fill(self.fleet, &self.fleet.passings[vehicles.clone()], &group.points, start, length);
            group
                .blocks
                .iter()
                .for_each(|(block, joints)| march(block, window, &mut watches[joints.clone()]));
        }
    }
}

/// The lines reach from `first_point`, which is not over 0, to `last_point`.
fn windows(fleet: &Fleet, first_point: f64, last_point: f64) -> Vec<(f64, Range<usize>)> {
    let firsts = (0..fleet.passings.len()).step_by(VEHICLES_IN_A_WINDOW);
    let mut windows: Vec<(f64, Range<usize>)> =
        firsts.map(|first| (fleet.passings[first].time - LEAD, first..first)).collect();
    for (index, passing) in fleet.passings.iter().enumerate().filter(|_| fleet.is_timed) {
        let enters = passing.time + first_point / passing.speed - LEAD;
        let leaves = passing.time + (last_point + fleet.length_of(passing).mm()) / passing.speed + LEAD;
        windows[0].0 = windows[0].0.min(enters);
        let [from, to] =
            [enters, leaves].map(|time| windows.partition_point(|window| window.0 <= time).max(1));
        windows[from - 1..to]
            .iter_mut()
            .for_each(|(_, vehicles)| *vehicles = vehicles.start.min(index)..vehicles.end.max(index + 1));
    }
    windows
}
