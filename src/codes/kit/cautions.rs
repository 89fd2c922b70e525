//! What the reader of a check should be warned of under any code, whatever its verdict.

use super::case::Case;
use super::check::{Check, YieldCheck};
use crate::base::figures::beside;
use crate::base::note::Note;
use crate::base::numeric::exceeds;
use crate::base::quantity::{Extremes, Quantity};
use crate::cycles::load_cycles::{LoadCycles, Origin, largest_range, maximum_covers_representative};
use crate::fatigue::miner::Simplified;
use crate::model::load::Kind;

pub fn cautions(check: &Check, case: &Case<'_>) -> Vec<Note> {
    if check.kind.parts().is_some() {
        return Vec::new();
    }
    let all = [
        span_across_units,
        yielding,
        small_maximum,
        high_gate,
        maximum_alone,
        maximum_uncounted,
        nothing_comes,
        limit_broken,
        life_spent,
    ];
    let mut notes: Vec<Note> = all.into_iter().filter_map(|caution| caution(check, case)).collect();
    notes.extend(check.working.cautions(check, case));
    notes
}

fn span_across_units(check: &Check, _: &Case<'_>) -> Option<Note> {
    let limit = check.criterion.limit.filter(|_| check.uses_load_units())?;
    let extremes = check.loads.iter().filter_map(|load| Some(load.extremes?.scaled(load.peak_factor())));
    let span = extremes.reduce(Extremes::union)?.span();
    let would_fail = exceeds((span * check.criterion.safety_factor).mpa(), limit.mpa());
    (check.outcome.simplified == Simplified::Pass && would_fail)
        .then(|| Note::new("warning.span_across_units").with_number("span", span.mpa()))
}

fn yielding(check: &Check, _: &Case<'_>) -> Option<Note> {
    let YieldCheck { limit, peak, .. } = check.yield_check.filter(|found| found.exceeded)?;
    let (peak, limit) = (peak.mpa(), limit.mpa());
    Some(Note::new("warning.yield").with("peak", beside(peak, limit)).with("limit", beside(limit, peak)))
}

fn small_maximum(check: &Check, _: &Case<'_>) -> Option<Note> {
    largest_range(&check.loads, Kind::Maximum)?;
    (!maximum_covers_representative(&check.loads)).then(|| Note::new("warning.small_maximum"))
}

fn high_gate(check: &Check, case: &Case<'_>) -> Option<Note> {
    let cut_off = check.criterion.curve.cut_off;
    let gauge =
        check.gauging.gauges(case.state).next().filter(|_| check.plane.is_none() && cut_off.is_positive())?;
    check.loads.iter().find_map(|load| {
        let Origin::Unit(unit) = load.origin else { return None };
        let gate = gauge.channel.action(unit)?.declared()?.gate?
            * (load.live_factor * load.peak_factor() * gauge.factor);
        exceeds(gate.mpa(), cut_off.mpa())
            .then(|| Note::new("warning.high_gate").with("unit", &case.project.load_units[unit].name))
    })
}

fn maximum_alone(check: &Check, _: &Case<'_>) -> Option<Note> {
    (check.loading.only_maximum && check.outcome.simplified == Simplified::Fail)
        .then(|| Note::new("warning.maximum_alone"))
}

/// The greatest load is over the fatigue limit, and the pass rests on its never being counted.
fn maximum_uncounted(check: &Check, case: &Case<'_>) -> Option<Note> {
    let has_no_limit = !check.criterion.curve.fatigue_limit.is_positive();
    let is_over_limit = check.outcome.simplified == Simplified::Fail || has_no_limit;
    let is_idle_pass = check.standing.passes() && is_over_limit && check.outcome.damage == 0.0;
    let heaviest = check.loads.iter().max_by(|a, b| a.peak_range().mpa().total_cmp(&b.peak_range().mpa()))?;
    (is_idle_pass && heaviest.kind == Kind::Maximum).then(|| {
        Note::new("warning.maximum_uncounted").with("unit", &heaviest.origin.unit(case.project).name)
    })
}

fn nothing_comes(check: &Check, _: &Case<'_>) -> Option<Note> {
    let exposures = check.loading.exposures();
    let comes = |load: &LoadCycles| {
        (0..exposures.len()).any(|period| load.acts_in(period) && exposures[period] > 0.0)
    };
    (!check.loads.iter().any(comes)).then(|| Note::new("warning.nothing_comes"))
}

fn limit_broken(check: &Check, _: &Case<'_>) -> Option<Note> {
    let broken = check.limit_broken.as_ref().filter(|_| check.standing.life_years.is_some())?;
    let note = match broken.life_years.zip(broken.end_year) {
        Some((life, year)) => Note::new("warning.limit_broken").with_note(
            "life",
            Note::new("common.life_until").with_number("years", life.years()).with("year", year),
        ),
        None => Note::new("warning.limit_broken").with_note("life", Note::new("common.unlimited")),
    };
    Some(note.with("unit", &broken.load_unit).with("period", &broken.period))
}

/// The verdict covers the design life, which an old structure has left behind.
fn life_spent(check: &Check, case: &Case<'_>) -> Option<Note> {
    let to_date =
        check.standing.to_date.filter(|_| check.standing.passes() && case.project.age().is_some())?;
    let year =
        to_date.end_year.filter(|_| to_date.remaining_years.is_some_and(|left| !left.is_positive()))?;
    Some(Note::new("warning.life_spent").with("year", format!("{year:.0}")))
}
