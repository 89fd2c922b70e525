//! Cycles from recorded traffic. All joints are counted together, before any is checked.

use std::collections::HashMap;
use std::sync::Arc;

use sha2::{Digest, Sha256};

use super::count::Count;
use super::gauging::Gauge;
use super::traffic;
use crate::base::quantity::{Length, Quantity};
use crate::mechanics::histogram::Histogram;
use crate::mechanics::moving;
use crate::mechanics::rainflow::Residue;
use crate::mechanics::stream::{self, Counted, JointLines};
use crate::model::Project;
use crate::model::load::LoadUnit;
use crate::model::stress::{Action, Channel};
use crate::model::traffic::{RecordedLane, TrafficRecord};

/// Each distance from the middle of a lane, with its share of the crossings.
type Wander<'a> = &'a [(Length, f64)];

/// The sum of some stresses in each lane of a record, for each place that its vehicles wander to, with that place's share.
/// The lanes wander in step, from the first of their offsets to the last.
fn courses(gauges: &[Gauge<'_>], unit: &LoadUnit, record: &TrafficRecord) -> Vec<(JointLines, f64)> {
    let wander: Vec<&[(Length, f64)]> = unit.lanes().map(|lane| traffic::wander(gauges, lane)).collect();
    let reached = |classes: &[(Length, f64)]| {
        let whole: f64 = classes.iter().map(|own| own.1).sum();
        (1..=classes.len())
            .map(|count| classes[..count].iter().map(|own| own.1 / whole).sum())
            .collect::<Vec<f64>>()
    };
    let mut bounds: Vec<f64> = wander.iter().flat_map(|classes| reached(classes)).chain([0.0]).collect();
    bounds.sort_by(f64::total_cmp);
    bounds.dedup_by(|a, b| *a - *b < 1e-9);
    let course = |pair: &[f64]| {
        let in_lane = |((lane, classes), recorded): ((Option<&str>, &Wander<'_>), &RecordedLane)| {
            let beside = classes[reached(classes)
                .partition_point(|&sum| sum < 0.5 * (pair[0] + pair[1]))
                .min(classes.len() - 1)]
            .0;
            let part = |gauge: &Gauge<'_>| {
                gauge
                    .channel
                    .line(lane)
                    .map(|own| (own.met_by(None, beside).into_owned(), own.factor * gauge.factor))
            };
            let parts: Vec<_> = gauges.iter().filter_map(part).collect();
            let line = (!parts.is_empty())
                .then(|| moving::sum(parts.iter().map(|(line, factor)| (line, *factor, Length::zero()))))?;
            Some(if recorded.is_backward { line.mirrored(record.length.unwrap_or_default()) } else { line })
        };
        (unit.lanes().zip(&wander).zip(&record.lanes).map(in_lane).collect(), pair[1] - pair[0])
    };
    bounds.windows(2).map(course).collect()
}

/// The cycles of each course, times its share.
fn merged(courses: &[(Arc<Counted>, f64)]) -> Arc<Counted> {
    let Some((widest, _)) =
        courses.iter().max_by(|a, b| a.0.extremes.span().mpa().total_cmp(&b.0.extremes.span().mpa()))
    else {
        return Arc::default();
    };
    if courses.len() == 1 {
        return Arc::clone(widest);
    }
    let sum = |part: &dyn Fn(&Counted) -> &Histogram| {
        Histogram::merged(courses.iter().map(|(own, share)| part(own).scaled(1.0, *share)))
    };
    Arc::new(Counted {
        cycles: sum(&|own| &own.cycles),
        extremes: courses.iter().fold(widest.extremes, |all, (own, _)| all.union(own.extremes)),
        peak_times: widest.peak_times,
        alone: (0..widest.alone.len()).map(|class| sum(&|own| &own.alone[class])).collect(),
        together: sum(&|own| &own.together),
    })
}

/// The lines that one record is to cross under one rule for the residue, each once.
struct Job {
    record: Arc<TrafficRecord>,
    residue: Residue,
    lines: Vec<JointLines>,
    places: HashMap<Vec<u8>, usize>,
}

impl Job {
    fn place_of(&mut self, lines: JointLines) -> usize {
        let mut hash = Sha256::new();
        for line in &lines {
            let pieces = line.iter().flat_map(|line| line.pieces());
            pieces
                .flat_map(|piece| piece.shape.0.into_iter().chain([piece.start]))
                .chain([f64::NAN])
                .for_each(|number| hash.update(number.to_le_bytes()));
        }
        *self.places.entry(hash.finalize().to_vec()).or_insert_with(|| {
            self.lines.push(lines);
            self.lines.len() - 1
        })
    }
}

/// Counts every record at every joint of a project and its scenarios, which share what is the same in them.
pub fn count_all(projects: Vec<&mut Project>) {
    let mut jobs: Vec<Job> = Vec::new();
    // Each channel, with the load unit, the job, and the place and share of each course.
    type Wanted = (usize, usize, Vec<(usize, f64)>);
    let mut channels: Vec<(&mut Channel, Vec<Wanted>)> = Vec::new();
    for Project { load_units, members, residue, .. } in
        projects.into_iter().filter(|project| !project.traffic_records().is_empty())
    {
        for channel in
            members.iter_mut().flat_map(|member| &mut member.joints).flat_map(|joint| joint.channels_mut())
        {
            let mut wanted = Vec::new();
            for (index, unit) in load_units
                .iter()
                .enumerate()
                .filter(|(index, _)| matches!(channel.action(*index), Some(Action::Moving)))
            {
                let Some(record) = &unit.recorded else { continue };
                let is_it = |job: &Job| {
                    Arc::ptr_eq(&job.record.vehicles, &record.vehicles) && job.residue == *residue
                };
                let job = jobs.iter().position(is_it).unwrap_or_else(|| {
                    jobs.push(Job {
                        record: Arc::clone(record),
                        residue: *residue,
                        lines: Vec::new(),
                        places: HashMap::new(),
                    });
                    jobs.len() - 1
                });
                let own = courses(&[Gauge { channel, factor: 1.0 }], unit, record);
                wanted.push((
                    index,
                    job,
                    own.into_iter().map(|(lines, share)| (jobs[job].place_of(lines), share)).collect(),
                ));
            }
            channels.push((channel, wanted));
        }
    }
    let run = |job: Job| {
        stream::count(&job.record.vehicles.fleet, &job.lines, job.residue, true)
            .into_iter()
            .map(Arc::new)
            .collect()
    };
    let counted: Vec<Vec<Arc<Counted>>> = jobs.into_iter().map(run).collect();
    for (channel, wanted) in channels {
        for (unit, job, places) in wanted {
            let courses: Vec<_> =
                places.into_iter().map(|(place, share)| (Arc::clone(&counted[job][place]), share)).collect();
            channel.recorded.push((unit, merged(&courses)));
        }
    }
}

/// One stress has been counted already. Two that act together are counted now.
pub fn count(
    gauges: &[Gauge<'_>],
    (index, unit): (usize, &LoadUnit),
    record: &TrafficRecord,
    residue: Residue,
) -> Count {
    let as_count = |counted: &Counted| Count {
        extremes: Some(counted.extremes),
        ..Count::of_histogram(counted.cycles.clone())
    };
    if let [only] = gauges
        && let Some(counted) = only.channel.counted(index)
    {
        return as_count(counted).scaled(only.factor, 1.0);
    }
    let (lines, shares): (Vec<JointLines>, Vec<f64>) = courses(gauges, unit, record).into_iter().unzip();
    let counted = stream::count(&record.vehicles.fleet, &lines, residue, false).into_iter().map(Arc::new);
    as_count(&merged(&counted.zip(shares).collect::<Vec<_>>()))
}
