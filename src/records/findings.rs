//! A record that has been read, held against what was declared: its errors and its warnings.

use std::sync::Arc;

use crate::base::diagnostic::{Diagnostic, Fault, Span};
use crate::base::note::Note;
use crate::base::quantity::Time;
use crate::input::column_source::TableUse;
use crate::input::measure::{MOMENT, SECTION_FORCE, STRESS};
use crate::input::record::timeline::{Breaks, Timeline};
use crate::input::table::column::ColumnFacts;
use crate::model::record::{Lasting, RecordSource, Survey, Surveyed, Term};

/// A declared duration may differ from the times by this share.
const DURATION_TOLERANCE: f64 = 0.05;
/// A median over less than this many seconds may follow a slow vehicle, and take its stress off.
const SHORTEST_BASELINE: f64 = 60.0;

/// At longer steps, in seconds, a whole passage may look like a spike.
const COARSE_STEP: f64 = 0.21;

pub struct Accepted {
    pub record: Surveyed,
    pub tables: Vec<TableUse>,
    pub warnings: Vec<(Note, Span)>,
}

/// `values` are those of a record of one column that is held, in MPa.
pub fn accept(
    source: &RecordSource,
    facts: &[ColumnFacts],
    survey: Arc<Survey>,
    values: &[f64],
) -> Result<Accepted, Diagnostic> {
    let first = &source.columns[0];
    let (mut tables, mut warnings, mut terms) = (Vec::new(), Vec::new(), Vec::new());
    for ((column, facts), &(_, factor)) in source.columns.iter().zip(facts).zip(&source.request.terms) {
        let is_quoted = source.columns.len() == 1 && values.len() < 100;
        let as_written = |value: &f64| format!("{:.12e}", value / factor).parse().unwrap_or_default();
        tables.push(
            column
                .accept(facts, &values.iter().filter(|_| is_quoted).map(as_written).collect::<Vec<f64>>())?,
        );
        warnings.extend(column.warnings(facts).into_iter().map(|(note, span)| (note, span.clone())));
        terms.push(Term { column: facts.name(), unit: column.unit.clone(), factor });
    }
    let is_converted = source.columns.len() > 1
        || first.is_calibrated
        || [SECTION_FORCE.symbol, MOMENT.symbol].contains(&first.measure.symbol);
    if is_converted {
        for extreme in [survey.health.least(), survey.health.greatest()] {
            STRESS.check("the record's stress", extreme).map_err(|fault| fault.at(&first.span))?;
        }
    }
    if source.lasting == Lasting::Recorded && survey.timeline.is_none() {
        let hint = "every file needs times of one kind that rise, and are not cut to the minute; name the `time_column`, or give the `rate`";
        return Err(
            Fault::new(format!("the times of {} give no duration", first.label), hint).at(&first.span)
        );
    }
    let declared = if let Lasting::Declared(time) = source.lasting { Some(time) } else { None };
    let mut notes = of_signal(&survey, source.has_zero, declared);
    if let Some(timeline) =
        survey.timeline.as_ref().filter(|_| source.lasting != Lasting::OneOccurrence || survey.files > 1)
    {
        notes.extend(of_times(timeline, declared));
    }
    if let Some(timeline) =
        survey.timeline.as_ref().filter(|_| source.lasting == Lasting::Recorded && facts[0].time_is_assumed)
    {
        notes.push(Note::new("warning.time_assumed").with_number("step", timeline.step));
    }
    let about = |note: Note| {
        (
            note.with("unit", &source.load_unit).with("column", &terms[0].column).with("file", &first.path),
            first.span.clone(),
        )
    };
    warnings.extend(notes.into_iter().map(about));
    Ok(Accepted {
        record: Surveyed { file: first.path.to_string(), terms, is_converted, survey },
        tables,
        warnings,
    })
}

/// The time of a sample, or else its number.
pub fn place(survey: &Survey, sample: usize) -> String {
    survey.timeline.as_ref().map_or_else(|| format!("#{}", sample + 1), |timeline| timeline.moment(sample))
}

/// Each note still lacks its `column` and `file`.
pub fn of_signal(survey: &Survey, has_zero: bool, declared: Option<Time>) -> Vec<Note> {
    let Survey { health, spikes, cleaning, .. } = survey;
    if health.span() == 0.0 {
        return vec![Note::new("warning.channel_dead")];
    }
    let is_raw = cleaning.baseline.is_none();
    let seconds = survey.recorded().or(declared).map_or(0.0, Time::seconds);
    // Where such leaps are common, they are the loads of a coarse record.
    let are_rare = spikes.count * 100 <= survey.samples;
    let spike = spikes
        .largest
        .first()
        .filter(|spike| !cleaning.removes_spikes && are_rare && spike.size.abs() > 0.25 * health.span());
    let may_be_coarse = survey.timeline.as_ref().is_none_or(|timeline| timeline.step > COARSE_STEP);
    let removes_many = cleaning.removes_spikes
        && if may_be_coarse {
            spikes.count > 2
        } else {
            spikes.count > 5 && spikes.count * 10_000 > survey.samples
        };
    let drift = if is_raw { health.drift(seconds) } else { None };
    let notes = [
        health.dead_stretch().map(|stretch| {
            Note::new("warning.channel_stuck")
                .with("from", place(survey, stretch.start))
                .with("to", place(survey, stretch.end - 1))
        }),
        health.clipped_at().map(|value| Note::new("warning.channel_clipped").with_number("value", value)),
        spike.map(|spike| {
            Note::new("warning.spike")
                .with_number("size", spike.size)
                .with("time", place(survey, spike.sample))
        }),
        removes_many.then(|| Note::new("warning.many_spikes").with("count", spikes.count)),
        drift.map(|size| Note::new("warning.drift").with_number("size", size)),
        health
            .offset()
            .filter(|_| is_raw && !has_zero && drift.is_none())
            .map(|level| Note::new("warning.offset").with_number("level", level)),
        cleaning
            .baseline
            .filter(|length| length.seconds() < SHORTEST_BASELINE * 0.999)
            .map(|_| Note::new("warning.short_baseline")),
    ];
    notes.into_iter().flatten().collect()
}

pub fn of_times(timeline: &Timeline, declared: Option<Time>) -> Vec<Note> {
    let of_breaks = |key, breaks: &Breaks| {
        (breaks.count > 0).then(|| {
            Note::new(key)
                .with("count", breaks.count)
                .with_number("hours", breaks.seconds / 3600.0)
                .with("first", &breaks.first_file)
        })
    };
    // The last sample stands for one more step.
    let is_contradicted = |time: &Time| {
        let (least, most) = (timeline.covered, timeline.covered + timeline.step);
        time.seconds() < least * (1.0 - DURATION_TOLERANCE)
            || time.seconds() > most * (1.0 + DURATION_TOLERANCE)
    };
    let contradiction = |time: Time| {
        Note::new("warning.duration_contradicted")
            .with_number("declared", time.seconds() / 3600.0)
            .with_number("hours", timeline.covered / 3600.0)
    };
    let notes = [
        of_breaks("warning.record_holes", &timeline.holes),
        of_breaks("warning.record_overlaps", &timeline.overlaps),
        of_breaks("warning.record_order", &timeline.out_of_order),
        declared.filter(is_contradicted).map(contradiction),
    ];
    notes.into_iter().flatten().collect()
}
