//! Which stresses of a joint are checked under a code: normal and shear apart, both together on request, all of
//! them on a weld's throat too, and each again after a repair.

use std::sync::Arc;

use super::case::{Case, CheckKind};
use super::check::Check;
use super::code::Classed;
use super::planes::on_worst_plane;
use crate::base::diagnostic::Fault;
use crate::cycles::gauging::Gauging;
use crate::fatigue::curve::Family;
use crate::fatigue::reserve::Response;
use crate::model::Project;
use crate::model::joint::{Joint, Repair, State};

/// How the declared stresses are taken. The verdict rests on the first; the others test how firm it is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Supposing {
    AsDeclared,
    /// Bending has the other sign.
    OtherFace,
    Ungated,
}

impl Supposing {
    pub fn applied_to(self, gauging: Gauging) -> Gauging {
        match self {
            Self::AsDeclared => gauging,
            Self::OtherFace => Gauging { bending: -gauging.bending, ..gauging },
            Self::Ungated => Gauging { is_gated: false, ..gauging },
        }
    }
}

/// Every check of a joint under one code.
pub fn check_all(
    project: &Project,
    joint: &Joint,
    classed: &Classed,
    supposing: Supposing,
) -> Result<Vec<Check>, Fault> {
    let mut checks: Vec<Check> = Vec::new();
    for (stage, (state, detail)) in joint.states.iter().zip(&classed.details).enumerate() {
        for (kind, gauging) in stresses(state, supposing.applied_to(detail.gauging(state))) {
            if is_history(project, joint, stage, kind) || !detail.checks_alone(kind, state) {
                continue;
            }
            let earlier = kept_services(joint, &checks, stage, kind);
            let case = Case { project, joint, stage, state, kind, gauging, earlier: &earlier };
            checks.push(match kind {
                CheckKind::Principal | CheckKind::RootPrincipal => on_worst_plane(&**detail, case)?,
                _ => detail.check(&case)?,
            });
        }
        for kind in [CheckKind::Interaction, CheckKind::RootInteraction] {
            let find =
                |part: CheckKind| checks.iter().find(|check| check.stage == stage && check.kind == part);
            if let Some([Some(normal), Some(shear)]) = kind.parts().map(|parts| parts.map(find)) {
                let case = Case { project, joint, stage, state, kind, gauging: normal.gauging, earlier: &[] };
                checks.extend(detail.interaction(&case, normal, shear));
            }
        }
    }
    Ok(checks)
}

/// Normal and shear stress are always checked apart (JSSC 6.8), and whatever acts on the plate acts on the throat.
fn stresses(state: &State, main: Gauging) -> Vec<(CheckKind, Gauging)> {
    let own = if state.form.family == Family::Shear { CheckKind::Shear } else { CheckKind::Normal };
    let on_plate = [
        Some((own, CheckKind::Root, main)),
        state.shear.as_ref().map(|_| (CheckKind::Shear, CheckKind::RootShear, main.of_shear())),
        state.principal.then_some((CheckKind::Principal, CheckKind::RootPrincipal, main)),
    ];
    let mut all = Vec::new();
    for (kind, kind_at_root, gauging) in on_plate.into_iter().flatten() {
        all.push((kind, gauging));
        all.extend(state.form.root.map(|root| (kind_at_root, gauging.on_throat(root.stress_ratio))));
    }
    all
}

fn resets(repair: &Repair, kind: CheckKind) -> bool {
    if kind.is_root() { repair.resets_root_damage } else { repair.resets_damage }
}

/// Whether a repair that is already made has reset the damage of this stage.
fn is_history(project: &Project, joint: &Joint, stage: usize, kind: CheckKind) -> bool {
    let is_made = |state: &&State| project.age().is_some_and(|age| state.service.from <= age);
    joint.states[stage + 1..]
        .iter()
        .filter(is_made)
        .filter_map(|state| state.repair.as_ref())
        .any(|repair| resets(repair, kind))
}

/// The same check in each earlier stage, back to the last repair that reset its damage.
fn kept_services(joint: &Joint, checks: &[Check], stage: usize, kind: CheckKind) -> Vec<Arc<dyn Response>> {
    let starts_afresh = |state: &State| state.repair.as_ref().is_none_or(|repair| resets(repair, kind));
    let first = joint.states[..=stage].iter().rposition(starts_afresh).unwrap_or(0);
    // Before a shear stress came, the normal stress was the principal one.
    let earlier_kind = match kind {
        CheckKind::Principal => CheckKind::Normal,
        CheckKind::RootPrincipal => CheckKind::Root,
        same => same,
    };
    let in_stage = |stage: usize| {
        let of_kind =
            |kind: CheckKind| checks.iter().find(|check| check.stage == stage && check.kind == kind);
        of_kind(kind).or_else(|| of_kind(earlier_kind))
    };
    (first..stage).filter_map(in_stage).map(|check| Arc::clone(&check.response)).collect()
}
