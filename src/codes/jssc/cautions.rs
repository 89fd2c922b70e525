//! Where a pass owes too much to the mean-stress correction.

use super::corrections::{CableFault, MeanStress, MeanStressRule};
use super::mean_stress::{Corrected, StressRatio};
use super::working::JsscWorking;
use crate::base::note::Note;
use crate::base::numeric::exceeds;
use crate::base::quantity::{Extremes, Quantity};
use crate::codes::kit::case::Case;
use crate::codes::kit::check::Check;
use crate::cycles::load_cycles::{self, LoadCycles};
use crate::fatigue::curve::Family;
use crate::fatigue::miner::{Carried, Wear};
use crate::fatigue::reserve::Response;

pub fn cautions(working: &JsscWorking, check: &Check, case: &Case<'_>) -> Vec<Note> {
    let all = [ratio_contradicted, shared_ratio, unknown_zero, slack_under_maximum];
    all.into_iter().filter_map(|caution| caution(working, check, case)).collect()
}

/// A declared R against the joint's own stresses. Where a histogram hides them, against the best they could be.
fn ratio_contradicted(working: &JsscWorking, check: &Check, _: &Case<'_>) -> Option<Note> {
    working.declared_ratio?;
    let all_downwards = Extremes { least: -check.outcome.max_range, ..Extremes::default() };
    let stresses =
        MeanStress::Total(working.live_stress.unwrap_or(all_downwards).shifted(check.dead_stress?));
    let (own, _) = stresses.correction(working.family).ok()?;
    exceeds(check.c_r, own).then(|| {
        Note::new("warning.ratio_contradicted").with_number("declared", check.c_r).with_number("own", own)
    })
}

pub fn shares_a_ratio(rule: MeanStressRule) -> bool {
    matches!(rule, MeanStressRule::MostlyCompressive | MeanStressRule::Cable)
}

/// Dividing a load's ranges by its own C_R is the same as correcting the curve for that load.
pub fn wear_on_own_ratios(case: &Case<'_>, response: &Corrected, family: Family, shared_c_r: f64) -> Wear {
    let on_own_ratio = |load: LoadCycles| {
        let own = StressRatio::new(family, None, case.dead_stress(), &[&load]).correction(1.0);
        let c_r = own.map_or(shared_c_r, |own| own.c_r.min(shared_c_r));
        LoadCycles { cycles: load.cycles.scaled(1.0 / c_r, 1.0), ..load }
    };
    let loads: Vec<LoadCycles> = case.counter().by_vehicle().into_iter().map(on_own_ratio).collect();
    response.uncorrected.wear(&load_cycles::loading(
        response.loading.calendar.clone(),
        response.loading.design_life,
        &loads,
    ))
}

/// One R serves all cycles (4.4), so a rare load can raise C_R for the rest.
fn shared_ratio(working: &JsscWorking, check: &Check, case: &Case<'_>) -> Option<Note> {
    let is_near =
        working.mean_stress_rule == MeanStressRule::Cable || check.standing.load_ratio * check.c_r > 1.0;
    let wear = match check.standing.passes() {
        true if case.joint.is_repaired() => working.response.doubtful_wear(),
        true if is_near && shares_a_ratio(working.mean_stress_rule) && working.declared_ratio.is_none() => {
            wear_on_own_ratios(case, &working.response, working.family, check.c_r)
        }
        _ => return None,
    };
    let carried = check
        .earlier
        .iter()
        .fold(Carried::default(), |carried, service| service.doubtful_wear().added_to(carried));
    (!wear.passes(carried)).then(|| Note::new("warning.shared_ratio"))
}

fn unknown_zero(working: &JsscWorking, check: &Check, case: &Case<'_>) -> Option<Note> {
    let matters = match working.mean_stress_rule {
        MeanStressRule::Cable => working.declared_ratio.is_none(),
        rule => rule == MeanStressRule::UnknownZero,
    };
    let load = check.loads.iter().find(|load| matters && load.is_offset)?;
    Some(Note::new("warning.unknown_zero").with("unit", &load.origin.unit(case.project).name))
}

fn slack_under_maximum(working: &JsscWorking, check: &Check, _: &Case<'_>) -> Option<Note> {
    let with_maximum = working.response.with_maximum.as_ref().filter(|_| working.family == Family::Cable)?;
    let is_slack = with_maximum.correction(1.0).is_err_and(|fault| fault == CableFault::Slack);
    (is_slack && check.outcome.max_range.is_positive()).then(|| Note::new("warning.slack_under_maximum"))
}
