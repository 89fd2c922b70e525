//! The assessment: every result and every intermediate value. Outputs lay it out and compute nothing.

mod assumptions;
mod cautions;
pub mod check;
pub mod crack;
pub mod joint;
pub mod study;

use rayon::prelude::*;

use crate::base::diagnostic::Error;
use crate::base::note::{Note, Warning};
use crate::base::progress::Progress;
use crate::model::Project;

#[derive(Debug)]
pub struct Assessment {
    /// In the order of [`Project::joints`].
    pub joints: Vec<joint::JointResult>,
    pub curves: Vec<study::CurveResult>,
    pub low_cycle: Vec<study::LowCycleResult>,
    pub crack_ratios: Vec<crack::RuleRatio>,
    /// Those of the project's reading, then those of its joints.
    pub warnings: Vec<Warning>,
    pub assumptions: Vec<Note>,
}

impl Assessment {
    /// The inspection plan: every crack with its joint, the shortest life first.
    pub fn cracks_by_urgency(&self) -> Vec<(&joint::JointResult, &crack::CrackResult)> {
        let mut cracks: Vec<_> = self
            .joints
            .iter()
            .flat_map(|joint| joint.cracks.iter().map(move |crack| (joint, crack)))
            .collect();
        let life = |crack: &crack::CrackResult| crack.life_years.map_or(f64::INFINITY, |life| life.years());
        cracks.sort_by(|a, b| life(a.1).total_cmp(&life(b.1)));
        cracks
    }

    /// The worst joint, if there is any.
    pub fn governing(&self) -> Option<&joint::JointResult> {
        self.joints.iter().min_by(|a, b| a.severity(b))
    }

    /// Every check, with its joint.
    pub fn checks(&self) -> impl Iterator<Item = (&joint::JointResult, &check::CheckResult)> {
        self.joints.iter().flat_map(|joint| joint.checks().iter().map(move |check| (joint, check)))
    }

    pub fn short_cracks(&self) -> usize {
        self.joints.iter().flat_map(|joint| &joint.cracks).filter(|crack| crack.short).count()
    }

    pub fn failing(&self) -> usize {
        self.joints.iter().filter(|joint| !joint.passes()).count()
    }
}

pub fn assess(project: &Project) -> Result<Assessment, Error> {
    let joints: Vec<_> = project.joints().collect();
    let progress = Progress::start("Checking", joints.len() as u64);
    let in_parallel = joints.par_iter().map(|(member, joint)| joint::assess(project, member, joint));
    let outcomes: Vec<_> = in_parallel.inspect(|_| progress.advance(1)).collect();

    let (mut results, mut warnings, mut errors) =
        (Vec::with_capacity(joints.len()), project.warnings.clone(), Vec::new());
    for ((member, joint), outcome) in joints.into_iter().zip(outcomes) {
        match outcome {
            Ok((result, notes)) => {
                results.push(result);
                let warning = |note| Warning {
                    note,
                    span: joint.span.clone(),
                    member: member.name.clone(),
                    joint: joint.name.clone(),
                };
                warnings.extend(notes.into_iter().map(warning));
            }
            Err(error) => errors.push(error),
        }
    }
    if !errors.is_empty() {
        return Err(Error::sorted(errors));
    }
    let low_cycle = project
        .members
        .iter()
        .flat_map(|member| member.low_cycle.iter().map(|case| study::low_cycle(member, case)));
    Ok(Assessment {
        assumptions: assumptions::relied_on(project, &results),
        crack_ratios: crack::rule_ratios(project, &results),
        joints: results,
        curves: project.curves.iter().map(study::curve).collect(),
        low_cycle: low_cycle.collect(),
        warnings,
    })
}
