//! What a joint's measured records show: when the damage came, and how far the evidence carries.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::Serialize;

use crate::base::note::Note;
use crate::base::numeric::total;
use crate::base::quantity::Time;
use crate::codes::kit::check::Check;
use crate::cycles::load_cycles::{LoadCycles, Origin};
use crate::cycles::units::Counter;
use crate::input::record::timeline::Timeline;
use crate::mechanics::histogram::{Cycle, Histogram};
use crate::mechanics::long_count::Diary;
use crate::model::Project;
use crate::model::joint::Joint;
use crate::model::load::Kind;
use crate::model::record::{Survey, Surveyed, Term};
use crate::model::stress::Declared;
use crate::records::findings::place;

/// Traffic repeats by the week.
const WEEK: Time = Time::from_years(7.0 / 365.0);
/// A record of this many seconds is hardly one passage.
const LONG: f64 = 600.0;
/// Among fewer cycles, one may well do most of the damage.
const MANY_CYCLES: f64 = 20.0;

#[derive(Debug, Serialize)]
pub struct RecordResult {
    pub load_unit: String,
    /// The repair that it follows.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub after: Option<String>,
    pub channels: Vec<ChannelResult>,
    /// In the checked stress, with the load unit's factors.
    pub largest: Vec<LargeRange>,
    pub days: Vec<Day>,
}

#[derive(Debug, Serialize)]
pub struct ChannelResult {
    pub file: String,
    pub files: usize,
    pub terms: Vec<Term>,
    pub samples: usize,
    pub from: String,
    pub to: String,
    pub recorded_seconds: Option<f64>,
    pub holes: usize,
    pub hole_seconds: f64,
    pub baseline: Option<TakenOff>,
    /// `None` unless that was asked for.
    pub spikes_removed: Option<usize>,
    /// The largest of those.
    pub spikes: Vec<RemovedSpike>,
    #[serde(skip)]
    pub survey: Arc<Survey>,
}

#[derive(Debug, Serialize)]
pub struct TakenOff {
    pub seconds: f64,
    pub least: f64,
    pub greatest: f64,
}

#[derive(Debug, Serialize)]
pub struct RemovedSpike {
    pub time: String,
    pub size: f64,
}

/// With the times of its two turning points.
#[derive(Debug, Serialize)]
pub struct LargeRange {
    pub range: f64,
    pub from: String,
    pub to: String,
}

#[derive(Debug, Default, Serialize)]
pub struct Day {
    /// Its date, or its number.
    pub day: String,
    pub samples: usize,
    pub damage_share: f64,
}

/// For each record, under the most used check that counts it.
pub fn assess<'a>(
    project: &Project,
    joint: &Joint,
    checks: impl Iterator<Item = &'a Check>,
    is_unlimited: bool,
    notes: &mut Vec<Note>,
) -> Vec<RecordResult> {
    if joint.declared().all(|(_, declared)| declared.records.is_empty()) {
        return Vec::new();
    }
    let mut checks: Vec<&Check> = checks.collect();
    checks.sort_by(|a, b| a.stage.cmp(&b.stage).then(a.standing.severity(&b.standing)));
    let (mut seen, mut results) = (Vec::<&Declared>::new(), Vec::new());
    for (check, load) in
        checks.into_iter().flat_map(|check| check.loads.iter().map(move |load| (check, load)))
    {
        let (Origin::Unit(unit), state) = (&load.origin, &joint.states[check.stage]) else { continue };
        let declared = check
            .gauging
            .gauges(state)
            .find_map(|gauge| gauge.channel.action(*unit))
            .and_then(|action| action.declared());
        let Some(declared) = declared
            .filter(|own| !own.records.is_empty() && !seen.iter().any(|other| std::ptr::eq(*other, *own)))
        else {
            continue;
        };
        seen.push(declared);
        let (load_unit, survey) = (&project.load_units[*unit], &declared.records[0].survey);
        if load_unit.spectrum.is_none() {
            notes.extend(
                cautions(check, load, declared, is_unlimited)
                    .into_iter()
                    .map(|note| note.with("unit", &load_unit.name)),
            );
        }
        // A short history without times has nothing to tell that its plot does not.
        let is_told = survey.timeline.is_some()
            || survey.cleaning != Default::default()
            || declared.records.iter().any(|own| own.survey.files > 1 || own.is_converted);
        let counter = Counter { project, state, gauging: check.gauging };
        let Some((diary, factor)) = is_told.then(|| counter.diary(*unit)).flatten() else { continue };
        let large = |event: &crate::mechanics::largest::Event| LargeRange {
            range: event.range * factor,
            from: place(survey, event.samples[0]),
            to: place(survey, event.samples[1]),
        };
        let damage = |cycles: &Histogram| damage(check, &cycles.scaled(factor * load.peak_factor(), 1.0));
        results.push(RecordResult {
            load_unit: load_unit.name.clone(),
            after: check.after.clone(),
            channels: declared.records.iter().map(channel).collect(),
            largest: diary.largest.iter().map(large).collect(),
            days: survey
                .timeline
                .as_ref()
                .map(|timeline| days(&diary, timeline, survey.samples, damage))
                .unwrap_or_default(),
        });
    }
    results
}

fn damage(check: &Check, cycles: &Histogram) -> f64 {
    let curve = &check.criterion.curve;
    curve.damage(&cycles.above(curve.cut_off).scaled(check.criterion.safety_factor, 1.0))
}

fn cautions(check: &Check, load: &LoadCycles, declared: &Declared, is_unlimited: bool) -> Vec<Note> {
    let recorded = declared.records[0].survey.recorded();
    let hours = |key, time: Time| Note::new(key).with_number("hours", time.seconds() / 3600.0);
    let Some(duration) = declared.duration else {
        // It may be meant, where the occurrences fill all the time.
        let is_too_rare = |time: &Time| {
            load.kind != Kind::Maximum
                && load.periods.iter().all(|period| period.per_year * time.years() < 0.95)
        };
        let long = recorded.filter(|time| time.seconds() >= LONG);
        let thin = long
            .filter(|time| is_unlimited && *time < WEEK * 0.99)
            .map(|time| hours("warning.thin_record", time));
        return long
            .filter(is_too_rare)
            .map(|time| hours("warning.long_occurrence", time))
            .into_iter()
            .chain(thin)
            .collect();
    };
    let cycles = load.cycles.scaled(load.peak_factor(), 1.0);
    let share = damage(check, &Histogram::new([Cycle { range: cycles.largest_range(), count: 1.0 }]))
        / damage(check, &cycles);
    let dominates = cycles.cycles() >= MANY_CYCLES && share > 0.5 && check.standing.life_years.is_some();
    let notes = [
        (is_unlimited && duration < WEEK * 0.99).then(|| hours("warning.thin_record", duration)),
        dominates.then(|| {
            Note::new("warning.one_cycle")
                .with_number("range", cycles.largest_range().mpa())
                .with_number("share", 100.0 * share.min(1.0))
        }),
    ];
    notes.into_iter().flatten().collect()
}

fn days(diary: &Diary, timeline: &Timeline, samples: usize, damage: impl Fn(&Histogram) -> f64) -> Vec<Day> {
    let ends = diary.days.keys().skip(1).chain([&samples]);
    let mut days = BTreeMap::<i64, Day>::new();
    for ((&start, cycles), &end) in diary.days.iter().zip(ends) {
        let (order, name) = timeline.day_of((start + end) / 2);
        let day = days.entry(order).or_insert_with(|| Day { day: name, ..Day::default() });
        day.samples += end - start;
        day.damage_share += damage(cycles);
    }
    let whole = total(days.values().map(|day| day.damage_share)).max(f64::MIN_POSITIVE);
    days.into_values().map(|day| Day { damage_share: day.damage_share / whole, ..day }).collect()
}

fn channel(Surveyed { file, terms, survey, .. }: &Surveyed) -> ChannelResult {
    let levels = || survey.baseline.iter().map(|point| point.1);
    let taken_off = |length: Time| TakenOff {
        seconds: length.seconds(),
        least: levels().fold(f64::MAX, f64::min),
        greatest: levels().fold(f64::MIN, f64::max),
    };
    let removed = survey.spikes.largest.iter().filter(|_| survey.cleaning.removes_spikes);
    let timeline = survey.timeline.as_ref();
    ChannelResult {
        file: file.clone(),
        files: survey.files,
        terms: terms.clone(),
        samples: survey.samples,
        from: place(survey, 0),
        to: place(survey, survey.samples.saturating_sub(1)),
        recorded_seconds: timeline.map(|own| own.covered),
        holes: timeline.map_or(0, |own| own.holes.count),
        hole_seconds: timeline.map_or(0.0, |own| own.holes.seconds),
        baseline: survey.cleaning.baseline.map(taken_off),
        spikes_removed: survey.cleaning.removes_spikes.then_some(survey.spikes.count),
        spikes: removed
            .map(|spike| RemovedSpike { time: place(survey, spike.sample), size: spike.size })
            .collect(),
        survey: Arc::clone(survey),
    }
}
