//! What the reader of a check should be warned of, whatever its verdict.

use super::check::{CheckKind, CheckResult, Subject, YieldCheck, largest_range};
use crate::base::figures::beside;
use crate::base::note::Note;
use crate::base::numeric::exceeds;
use crate::base::quantity::{Extremes, Quantity};
use crate::fatigue::check::Simplified;
use crate::fatigue::corrections::MeanStress;
use crate::model::joint::Action;
use crate::model::load::Kind;

/// A principal direction that turns further than this, in degrees, is worth a warning.
const NOTABLE_SWING: f64 = 20.0;

pub fn cautions(subject: &Subject<'_>, check: &CheckResult) -> impl Iterator<Item = Note> {
    let all = [
        span_across_units,
        yielding,
        swing,
        no_cycles,
        ratio_contradicted,
        small_maximum,
        high_gate,
        life_spent,
    ];
    all.into_iter().filter_map(|caution| caution(subject, check))
}

fn span_across_units(subject: &Subject<'_>, check: &CheckResult) -> Option<Note> {
    let extremes = check.loads.iter().filter_map(|load| Some(subject.at_peak_period(load, load.extremes?)));
    let span = extremes.reduce(Extremes::union)?.span();
    let would_fail = exceeds((span * check.safety_factor).mpa(), check.corrected_curve.fatigue_limit.mpa());
    (check.outcome.simplified == Simplified::Pass && would_fail)
        .then(|| Note::new("warning.span_across_units").with_number("span", span.mpa()))
}

fn yielding(_: &Subject<'_>, check: &CheckResult) -> Option<Note> {
    let YieldCheck { limit, peak, .. } = check.yield_check.filter(|found| found.exceeded)?;
    let (peak, limit) = (peak.mpa(), limit.mpa());
    Some(Note::new("warning.yield").with("peak", beside(peak, limit)).with("limit", beside(limit, peak)))
}

fn swing(_: &Subject<'_>, check: &CheckResult) -> Option<Note> {
    let swing = check.loads.iter().map(|load| load.swing).fold(0.0, f64::max);
    (swing > NOTABLE_SWING).then(|| Note::new("warning.principal_swing").with("angle", format!("{swing:.0}")))
}

fn no_cycles(subject: &Subject<'_>, check: &CheckResult) -> Option<Note> {
    let is_loaded =
        subject.kind != CheckKind::Shear && subject.joint.stress.lines.iter().any(|lane| lane.share != 0.0);
    (is_loaded && !check.outcome.max_range.is_positive()).then(|| Note::new("warning.no_cycles"))
}

fn ratio_contradicted(subject: &Subject<'_>, check: &CheckResult) -> Option<Note> {
    subject.joint.stress_ratio?;
    let stresses = MeanStress::Total(check.live_stress?.shifted(check.dead_stress?));
    let (own, _) = stresses.correction(subject.detail.family).ok()?;
    exceeds(check.c_r, own).then(|| {
        Note::new("warning.ratio_contradicted").with_number("declared", check.c_r).with_number("own", own)
    })
}

fn small_maximum(subject: &Subject<'_>, check: &CheckResult) -> Option<Note> {
    let range = |kind| largest_range(subject.project, &check.loads, kind);
    exceeds(range(Kind::Representative)?.mpa(), range(Kind::Maximum)?.mpa())
        .then(|| Note::new("warning.small_maximum"))
}

fn high_gate(subject: &Subject<'_>, check: &CheckResult) -> Option<Note> {
    let channel = check.component.channel(subject.joint);
    check.loads.iter().find_map(|load| {
        let Action::Declared(declared) = channel.action(load.unit)? else { return None };
        let gate = declared.gate?
            * (load.live_factor * load.peak_period_factor(subject.project) * subject.concentration);
        exceeds(gate.mpa(), check.corrected_curve.cut_off.mpa())
            .then(|| Note::new("warning.high_gate").with("unit", &subject.project.load_units[load.unit].name))
    })
}

/// The verdict covers the design life, which an old structure has left behind.
fn life_spent(subject: &Subject<'_>, check: &CheckResult) -> Option<Note> {
    let to_date = check.to_date.filter(|_| check.outcome.passes() && subject.project.age().is_some())?;
    let year =
        to_date.end_year.filter(|_| to_date.remaining_years.is_some_and(|left| !left.is_positive()))?;
    Some(Note::new("warning.life_spent").with("year", format!("{year:.0}")))
}
