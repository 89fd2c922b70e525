//! One joint: its checks, its cracks and its load sequences.

use serde::Serialize;

use super::check::{self, CheckKind, CheckResult, Subject, Verdict};
use super::crack::{self, CrackResult};
use super::study::{self, SequenceResult};
use crate::base::diagnostic::Diagnostic;
use crate::base::note::Note;
use crate::base::quantity::{Length, Stress};
use crate::cycles::{self, Component, LoadCycles};
use crate::fatigue::category::{Category, Family};
use crate::fatigue::joint_type::SizeEffect;
use crate::model::joint::{Detail, HotSpot, Joint, Root};
use crate::model::{Member, Project};

#[derive(Debug, Serialize)]
pub struct JointResult {
    pub member: String,
    pub joint: String,
    /// The governing check, with the shortest life and least reserve of any.
    #[serde(flatten)]
    pub overall: CheckResult,
    /// Each check, where there is more than one.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    checks: Vec<CheckResult>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub position: Option<Length>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hot_spot: Option<HotSpot>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub root: Option<Root>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub sequences: Vec<SequenceResult>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub cracks: Vec<CrackResult>,
}

impl JointResult {
    pub fn checks(&self) -> &[CheckResult] {
        if self.checks.is_empty() { std::slice::from_ref(&self.overall) } else { &self.checks }
    }

    pub fn passes(&self) -> bool {
        self.overall.verdict == Verdict::Pass
    }

    pub fn yields(&self) -> bool {
        self.checks().iter().any(CheckResult::yields)
    }

    /// Whether some damage rule gives less than the design life.
    pub fn is_short_by_a_rule(&self) -> bool {
        self.overall.rules.0.iter().any(|rule| rule.short)
    }

    pub fn has_short_crack(&self) -> bool {
        self.cracks.iter().any(|crack| crack.short)
    }

    /// Failing joints before passing ones, and then the most used first.
    pub fn severity(&self, other: &Self) -> std::cmp::Ordering {
        self.overall.severity(&other.overall)
    }
}

pub fn assess(
    project: &Project,
    member: &Member,
    joint: &Joint,
) -> Result<(JointResult, Vec<Note>), Diagnostic> {
    let mut notes = Vec::new();
    let mut run = |kind,
                   component,
                   detail: &Detail,
                   loads: Vec<LoadCycles>,
                   dead_stress: Option<Stress>,
                   concentration| {
        let subject = Subject { project, joint, kind, component, detail, dead_stress, concentration };
        check::run(&subject, loads, &mut notes).map_err(|fault| fault.at(&joint.span))
    };
    let factor = joint.concentration();
    let dead = joint.dead_stress.map(|dead| dead * factor);
    let (kind, component, concentration) = match joint.detail.family {
        _ if joint.principal => (CheckKind::Principal, Component::Principal, 1.0),
        Family::Shear => (CheckKind::Shear, Component::Main, 1.0),
        _ => (CheckKind::Normal, Component::Main, factor),
    };
    let loads = cycles::count(project, joint, component);
    let throat = |root: &Root| loads.iter().map(|load| load.scaled(root.stress_ratio)).collect();
    let root_loads: Option<Vec<LoadCycles>> = joint.root.as_ref().map(throat);

    let mut checks = vec![run(kind, component, &joint.detail, loads, dead, concentration)?];
    if let (Some(root), Some(loads)) = (&joint.root, root_loads) {
        let dead = dead.map(|dead| dead * root.stress_ratio);
        checks.push(run(CheckKind::Root, component, &root.detail, loads, dead, 1.0)?);
    }
    if joint.shear.is_some() && !joint.principal {
        let detail = Detail::of_category(Category::S, SizeEffect::None);
        let loads = cycles::count(project, joint, Component::Shear);
        checks.push(run(CheckKind::Shear, Component::Shear, &detail, loads, None, 1.0)?);
    }

    let cracks = joint.cracks.iter().map(|case| crack::assess(project, joint, case, &checks[0], &mut notes));
    let cracks = cracks.collect::<Result<Vec<_>, _>>()?;
    crack::check_inspection_without_cracks(project, joint, &mut notes);
    let sequences = joint
        .sequences
        .iter()
        .map(|sequence| study::sequence(project, joint, sequence, &checks[0].corrected_curve))
        .collect();
    let overall = if checks.len() == 1 { checks.remove(0) } else { CheckResult::overall(&checks) };
    let result = JointResult {
        member: member.name.clone(),
        joint: joint.name.clone(),
        overall,
        checks,
        position: joint.position,
        hot_spot: joint.hot_spot.clone(),
        root: joint.root.clone(),
        sequences,
        cracks,
    };
    notes.dedup();
    Ok((result, notes))
}
