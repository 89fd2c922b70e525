//! The assessment: every result and every intermediate value. Outputs lay it out and compute nothing.

mod assumptions;
pub mod brief;
pub mod crack;
pub mod crack_ratios;
mod cracked;
mod doubts;
mod joint;
pub mod places;
pub mod records;
pub mod result;
pub mod study;
mod suppositions;
pub mod traffic;

use std::collections::HashSet;

use brief::{Headline, NamedBrief, Remaining};
use crack::result::CrackResult;
use rayon::prelude::*;
use result::{CheckResult, CodeResult, JointResult};

use crate::base::diagnostic::Error;
use crate::base::note::{Note, Reach, Warning};
use crate::base::progress::Progress;
use crate::codes::kit::code::{Classed, Code};
use crate::model::Project;

#[derive(Debug)]
pub struct Assessment {
    /// In the order of [`Project::joints`].
    pub joints: Vec<JointResult>,
    pub curves: Vec<study::CurveResult>,
    pub low_cycle: Vec<study::LowCycleResult>,
    pub crack_ratios: Vec<crack_ratios::RuleRatio>,
    /// Those of the project's reading, then those of its joints.
    pub warnings: Vec<Warning>,
    /// For each of the project's acceptances, how many warnings it covers.
    pub accepted: Vec<usize>,
    pub assumptions: Vec<Note>,
}

impl Assessment {
    /// The inspection plan: every crack with its joint, the shortest life first.
    pub fn cracks_by_urgency(&self) -> Vec<(&JointResult, &CrackResult)> {
        let mut cracks: Vec<_> = self
            .joints
            .iter()
            .flat_map(|joint| joint.cracks.iter().map(move |crack| (joint, crack)))
            .collect();
        cracks.sort_by(|a, b| a.1.urgency(b.1));
        cracks
    }

    /// The worst joint, if there is any.
    pub fn governing(&self) -> Option<&JointResult> {
        self.joints.iter().min_by(|a, b| a.severity(b))
    }

    pub fn headline(&self) -> Headline {
        Headline {
            joints: self.joints.len(),
            failing: self.failing(),
            in_doubt: self.in_doubt(),
            short_cracks: self.short_cracks(),
            governing: self.governing().map(NamedBrief::from),
            least_remaining: Remaining::least(&self.joints),
        }
    }

    /// Every check, with its joint and its code.
    pub fn checks(&self) -> impl Iterator<Item = (&JointResult, &CodeResult, &CheckResult)> {
        let codes = self.joints.iter().flat_map(|joint| joint.codes.iter().map(move |code| (joint, code)));
        codes.flat_map(|(joint, code)| code.checks.iter().map(move |check| (joint, code, check)))
    }

    pub fn short_cracks(&self) -> usize {
        self.joints.iter().flat_map(|joint| &joint.cracks).filter(|crack| crack.short).count()
    }

    /// The codes that the joints are checked to.
    pub fn codes(&self) -> Vec<&'static Code> {
        self.joints.iter().take(1).flat_map(|joint| &joint.codes).map(|own| own.code).collect()
    }

    /// The warnings that are not accepted.
    pub fn open_warnings(&self) -> impl Iterator<Item = &Warning> {
        self.warnings.iter().filter(|warning| warning.accepted.is_none())
    }

    /// How many joints pass with such a warning on them.
    pub fn in_doubt(&self) -> usize {
        self.joints.iter().filter(|joint| joint.is_in_doubt()).count()
    }

    pub fn failing(&self) -> usize {
        self.joints.iter().filter(|joint| !joint.passes()).count()
    }
}

/// `classed` has each joint's details, in the order of [`Project::joints`].
/// `doubt` may find one more warning in the results as a whole.
pub fn assess(
    project: &Project,
    classed: &[Vec<Classed>],
    doubt: impl FnOnce(&[JointResult]) -> Option<Warning>,
) -> Result<Assessment, Error> {
    let (mut joints, mut warnings) = assess_joints(project, classed)?;
    warnings.extend(doubt(&joints));
    let mut low_cycle = Vec::new();
    for (member, case) in
        project.members.iter().flat_map(|member| member.low_cycle.iter().map(move |case| (member, case)))
    {
        let result = study::low_cycle(member, case);
        let warning =
            |note| Warning { reach: Reach::NoJoint, ..Warning::new(note, &case.span, &member.name, "") };
        warnings.extend(study::low_cycle_cautions(case, &result).into_iter().map(warning));
        low_cycle.push(result);
    }
    Ok(Assessment {
        accepted: doubts::settle(project, &mut warnings, &mut joints),
        assumptions: assumptions::relied_on(project, &joints),
        crack_ratios: crack_ratios::rule_ratios(project, &joints),
        joints,
        curves: project.curves.iter().map(study::curve).collect(),
        low_cycle,
        warnings,
    })
}

fn assess_joints(
    project: &Project,
    classed: &[Vec<Classed>],
) -> Result<(Vec<JointResult>, Vec<Warning>), Error> {
    let joints: Vec<_> = project.joints().collect();
    let progress = Progress::start("Checking", joints.len() as u64);
    let in_parallel = joints
        .par_iter()
        .zip(classed)
        .map(|((member, joint), classed)| joint::assess(project, member, joint, classed));
    let outcomes: Vec<_> = in_parallel.inspect(|_| progress.advance(1)).collect();

    let (mut results, mut warnings, mut errors) =
        (Vec::with_capacity(joints.len()), project.warnings.clone(), Vec::new());
    // A rule also reaches the ends of a girder, where there is no moment. It is in doubt only if it is idle everywhere.
    let is_idle = |note: &Note| note.key == joint::NO_CYCLES;
    let loaded_rules: HashSet<(&str, &str)> = joints
        .iter()
        .zip(&outcomes)
        .filter(|(_, outcome)| outcome.as_ref().is_ok_and(|(_, notes)| !notes.iter().any(is_idle)))
        .filter_map(|((member, joint), _)| Some((member.name.as_str(), joint.rule.as_deref()?)))
        .collect();
    for ((member, joint), outcome) in joints.into_iter().zip(outcomes) {
        match outcome {
            Ok((result, mut notes)) => {
                if joint.rule.as_deref().is_some_and(|rule| loaded_rules.contains(&(&member.name, rule))) {
                    notes.retain(|note| !is_idle(note));
                }
                results.push(result);
                warnings.extend(
                    notes.into_iter().map(|note| Warning::new(note, &joint.span, &member.name, &joint.name)),
                );
            }
            Err(error) => errors.push(error),
        }
    }
    if errors.is_empty() { Ok((results, warnings)) } else { Err(Error::sorted(errors)) }
}
