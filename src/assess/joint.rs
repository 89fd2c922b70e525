//! One joint: its checks under each code, its cracks, and what stands beside them.

use std::collections::HashSet;

use super::cracked::Cracked;
use super::result::{CheckResult, CodeResult, Doubts, JointResult, Studies};
use super::{records, study, suppositions, traffic};
use crate::base::diagnostic::{Diagnostic, Fault};
use crate::base::note::Note;
use crate::base::quantity::{Quantity, Stress};
use crate::codes::is_jssc;
use crate::codes::kit::case::{Case, CheckKind};
use crate::codes::kit::cautions::cautions;
use crate::codes::kit::check::Check;
use crate::codes::kit::code::Classed;
use crate::codes::kit::stresses::{Supposing, check_all};
use crate::cycles::load_cycles;
use crate::cycles::units::Counter;
use crate::model::joint::Joint;
use crate::model::study::Sequence;
use crate::model::{Member, Project};

pub const NO_CYCLES: &str = "warning.no_cycles";

/// No stress that is worth declaring is this small, but one in the wrong unit is.
const LEAST_DECLARED_RANGE: Stress = Stress::from_mpa(0.5);

pub fn assess(
    project: &Project,
    member: &Member,
    joint: &Joint,
    classed: &[Classed],
) -> Result<(JointResult, Vec<Note>), Diagnostic> {
    let checks = classed.iter().map(|code| check_all(project, joint, code, Supposing::AsDeclared));
    let checks: Vec<Vec<Check>> = checks.collect::<Result<_, _>>().map_err(|fault| fault.at(&joint.span))?;
    let mut notes = Vec::new();
    for check in checks.iter().flatten() {
        notes.extend(traffic::rests_on_a_record(project, check));
        let (stage, kind, gauging) = (check.stage, check.kind, check.gauging);
        notes.extend(cautions(
            check,
            &Case { project, joint, stage, state: &joint.states[stage], kind, gauging, earlier: &[] },
        ));
    }
    notes.extend(idle(joint, &checks[0]));
    notes.extend(load_units_idle(joint, classed));

    let cracked = Cracked { project, joint, classed: &classed[0], checks: &checks[0] };
    let cracks = cracked.assess(&mut notes)?;
    notes.extend(suppositions::cautions(&cracked, classed, &checks, &cracks));
    let sequences =
        sequences(project, joint, &classed[0], &checks[0]).map_err(|fault| fault.at(&joint.span))?;

    let mut codes = Vec::with_capacity(classed.len());
    for (code, checks) in classed.iter().zip(checks) {
        let is_first = codes.is_empty();
        let with_studies = |check: Check| {
            let studies =
                studies(project, joint, code, &check, is_first).map_err(|fault| fault.at(&joint.span))?;
            Ok(CheckResult { check, studies })
        };
        codes.push(CodeResult::new(
            code.code,
            checks.into_iter().map(with_studies).collect::<Result<_, _>>()?,
            &cracks,
        ));
    }
    let standing = codes[1..].iter().fold(codes[0].standing, |all, other| all.limited_by(&other.standing));
    let all_checks = codes.iter().flat_map(|own| &own.checks).map(|own| &own.check);
    let is_unlimited = codes.iter().any(|own| own.standing.life_years.is_none() && own.standing.passes());
    let traffic = traffic::assess(project, joint, all_checks.clone());
    let records = records::assess(project, joint, all_checks, is_unlimited, &mut notes);
    let result = JointResult {
        member: member.name.clone(),
        joint: joint.name.clone(),
        position: joint.position,
        standing,
        records,
        traffic,
        codes,
        sequences,
        cracks,
        doubts: Doubts::default(),
    };
    let mut seen = HashSet::new();
    notes.retain(|note| seen.insert(note.clone()));
    Ok((result, notes))
}

/// A joint that is loaded, and sees next to no stress.
fn idle(joint: &Joint, checks: &[Check]) -> Option<Note> {
    let range_of = |check: &Check| check.outcome.max_range;
    let (own, largest) =
        (range_of(&checks[0]), checks.iter().map(range_of).fold(Stress::zero(), Quantity::max));
    let lines = &joint.states[checks[0].stage].stress.lines;
    if lines.is_empty() {
        let is_gated = joint.declared().any(|(_, declared)| declared.gate.is_some());
        (largest < LEAST_DECLARED_RANGE && !is_gated)
            .then(|| Note::new("warning.slip_tiny_stress").with_number("value", largest.mpa()))
    } else {
        (!own.is_positive() && lines.iter().any(|lane| lane.share != 0.0)).then(|| Note::new(NO_CYCLES))
    }
}

/// Load units reach the joint, but every chosen code brings its own load, and nothing else needs them.
fn load_units_idle(joint: &Joint, classed: &[Classed]) -> Option<Note> {
    let are_used = classed.iter().flat_map(|code| &code.details).any(|detail| detail.uses_load_units());
    let reach = joint.channels().any(|channel| !channel.actions.is_empty());
    (reach && !are_used && joint.cracks.is_empty() && joint.compare.is_empty())
        .then(|| Note::new("warning.load_units_idle"))
}

/// The damage rules are variations on the JSSC's one curve of one slope. Other curves go with the first code.
fn studies(
    project: &Project,
    joint: &Joint,
    classed: &Classed,
    check: &Check,
    is_first: bool,
) -> Result<Studies, Fault> {
    let has_rules = is_jssc(classed.code) && !joint.is_repaired() && !check.criterion.curve.has_knees();
    let yearly = check.loading.yearly();
    let rules = if has_rules { &project.rules[..] } else { &[] };
    let curve = check.criterion.curve.first_slope();
    let (rules, equivalent_ranges) =
        study::rules(project, rules, &joint.as_built().form, &check.loading, &yearly, &curve);

    let is_main = matches!(check.kind, CheckKind::Normal | CheckKind::Principal)
        || (check.kind == CheckKind::Shear && check.gauging.shear == 0.0);
    let comparisons = match is_first && is_main && !joint.compare.is_empty() {
        false => Vec::new(),
        true if is_jssc(classed.code) => study::comparisons(joint, &check.loading, &yearly),
        true => {
            let counter = Counter { project, state: joint.as_built(), gauging: check.gauging };
            let loads = counter.by_unit();
            if loads.is_empty() {
                return Err(Fault::new(
                    format!("no load unit reaches `{}`, so `compare` has no cycles", joint.name),
                    "add a load unit, or remove `compare`",
                ));
            }
            let loading = load_cycles::loading(counter.calendar(), project.design_life, &loads);
            study::comparisons(joint, &loading, &loading.yearly())
        }
    };
    Ok(Studies { rules, equivalent_ranges, comparisons })
}

/// On the joint as its last repair leaves it.
fn sequences(
    project: &Project,
    joint: &Joint,
    classed: &Classed,
    checks: &[Check],
) -> Result<Vec<study::SequenceResult>, Fault> {
    let last_stage = joint.states.len() - 1;
    let main = checks.iter().find(|check| check.stage == last_stage).unwrap_or(&checks[0]);
    let of_sequence = |sequence: &Sequence| {
        if sequence.curve.is_none() && !is_jssc(classed.code) {
            let cause =
                format!("sequence `{}` has no curve, as the joint is not checked to the JSSC", sequence.name);
            return Err(Fault::new(cause, "give the sequence a `curve`"));
        }
        let factor = main.gauging.correction * main.gauging.concentration;
        Ok(study::sequence(project, &joint.states[last_stage].form, sequence, &main.criterion.curve, factor))
    };
    joint.sequences.iter().map(of_sequence).collect()
}
