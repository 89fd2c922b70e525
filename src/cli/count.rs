//! `count`: what a record holds, with no project file.

use std::sync::Arc;

use serde::Serialize;

use super::arguments::Count;
use super::status::Status;
use super::terminal::{self, Cell, harmless};
use crate::base::diagnostic::{Error, Fault};
use crate::base::figures::{declared, short};
use crate::base::quantity::Stress;
use crate::base::wording::Language;
use crate::input::column_source;
use crate::input::loader::{Keep, Loader};
use crate::input::record::files;
use crate::input::table::TableOptions;
use crate::input::table::clock::TimeChoice;
use crate::input::table::column::{ColumnChoice, ColumnFacts, ColumnRequest};
use crate::input::table::grid::CellRange;
use crate::input::table::roles::Lines;
use crate::input::table::samples::RecordRequest;
use crate::input::table::shelf::Shelf;
use crate::input::text::encoding_named;
use crate::mechanics::rainflow::Residue;
use crate::model::record::{Cleaning, Survey};
use crate::output::{describe, json};
use crate::records::findings;
use crate::records::recorder::{Counting, Recorder};

const BAR_WIDTH: f64 = 40.0;

/// In the file's own unit.
#[derive(Serialize)]
struct Counted {
    sheet: Option<String>,
    column: usize,
    header: String,
    unit: Option<String>,
    samples: usize,
    skipped: usize,
    least: f64,
    greatest: f64,
    residue: Residue,
    cycles: f64,
    max_range: f64,
    /// Σ n·range³.
    cube_sum: f64,
    histogram: Vec<Class>,
    files: usize,
    lines: Lines,
    /// What the time column covers, if there is one.
    recorded_seconds: Option<f64>,
    warnings: Vec<Doubt>,
}

#[derive(Serialize)]
struct Doubt {
    code: &'static str,
    message: String,
}

#[derive(Serialize)]
struct Class {
    from: f64,
    to: f64,
    cycles: f64,
}

pub fn run(arguments: &Count) -> Result<Status, Error> {
    if !(arguments.gate >= 0.0 && arguments.gate.is_finite()) {
        return Err(
            Fault::new("`--gate` must be a range of zero or more", "give it in the file's own unit").into()
        );
    }
    let (counting, survey, facts) = read(arguments).map_err(Fault::for_command_line)?;
    let warnings = doubts(arguments, &survey, &facts);
    let cycles = counting.finish(arguments.residue).cycles.at_least(Stress::from_mpa(arguments.gate));
    let (bins, max_range) = (usize::from(arguments.bins), cycles.largest_range().mpa());
    let edge = |index: usize| max_range * index as f64 / bins as f64;
    let counted = Counted {
        sheet: facts.sheet,
        column: facts.number,
        header: facts.header,
        unit: facts.header_unit.map(|unit| unit.written),
        files: survey.files,
        lines: facts.lines,
        recorded_seconds: survey.timeline.as_ref().map(|timeline| timeline.covered),
        warnings,
        samples: facts.rows,
        skipped: facts.skipped,
        least: facts.least,
        greatest: facts.greatest,
        residue: arguments.residue,
        cycles: cycles.cycles(),
        max_range,
        cube_sum: cycles.moment(3.0),
        histogram: cycles
            .binned(bins)
            .into_iter()
            .enumerate()
            .map(|(index, cycles)| Class { from: edge(index), to: edge(index + 1), cycles })
            .collect(),
    };
    if arguments.json {
        terminal::print_plain(&json::with_header(&counted))
    } else {
        terminal::print(&overview(&counted));
        for doubt in &counted.warnings {
            terminal::warn(&format!("{} [{}]", harmless(&doubt.message), doubt.code));
        }
    }
    Ok(Status::Success)
}

fn doubts(arguments: &Count, survey: &Survey, facts: &ColumnFacts) -> Vec<Doubt> {
    let of_times = survey.timeline.iter().flat_map(|timeline| findings::of_times(timeline, None));
    let notes = column_source::doubts(facts)
        .into_iter()
        .chain(findings::of_signal(survey, true, None))
        .chain(of_times);
    let doubt = |note: crate::base::note::Note| {
        let note = note.with("column", facts.name()).with("file", arguments.file.display());
        // Here all is in the file's own unit.
        Doubt { code: note.code(), message: Language::English.wording().note(&note).replace(" MPa", "") }
    };
    notes.map(doubt).collect()
}

fn read(arguments: &Count) -> Result<(Counting, Arc<Survey>, ColumnFacts), Fault> {
    let unreadable = |text: &str, hint| Fault::new(format!("cannot read `{text}`"), hint);
    let range = arguments
        .range
        .as_deref()
        .map(|text| CellRange::parse(text).ok_or_else(|| unreadable(text, "write a range as B2:D100")));
    let encoding = arguments.encoding.as_deref().map(|text| {
        encoding_named(text).ok_or_else(|| unreadable(text, "give an encoding such as shift_jis"))
    });
    let options = TableOptions {
        sheet: arguments.sheet.clone(),
        range: range.transpose()?,
        encoding: encoding.transpose()?,
        delimiter: arguments.delimiter,
        decimal: arguments.decimal,
        header_rows: arguments.header_rows.map(|rows| rows as usize),
        starts_with_names: false,
    };
    let column = match arguments.column.as_deref() {
        Some(text) => text.parse().map_or_else(|_| ColumnChoice::Header(text.into()), ColumnChoice::Number),
        None => ColumnChoice::OnlyChannel,
    };
    let column = ColumnRequest {
        skip_gaps: arguments.gaps,
        missing: arguments.missing.clone(),
        ..ColumnRequest::new(column, true)
    };
    let request = RecordRequest { terms: vec![(column, 1.0)], time: TimeChoice::IfEvident };
    let loader = Loader::on_disk(&arguments.file, Keep::Names);
    let files = files::matching(&loader, loader.project())?;
    let recorder = Recorder::new(Counting::new(files.len() > 1), Cleaning::default(), &request.time);
    let (counting, survey, mut facts) = recorder.read(&Shelf::new(&loader), &files, &options, &request)?;
    Ok((counting, survey, facts.remove(0)))
}

fn overview(counted: &Counted) -> String {
    let residue =
        Residue::NAMES.iter().find(|(_, residue)| *residue == counted.residue).map_or("", |(name, _)| name);
    let facts = [
        ("sheet", counted.sheet.clone()),
        ("column", Some(format!("{} {}", counted.column, counted.header))),
        ("unit", counted.unit.clone()),
        ("files", (counted.files > 1).then(|| counted.files.to_string())),
        (
            "lines",
            Some(Language::English.wording().list(&describe::lines(counted.lines)))
                .filter(|text| !text.is_empty()),
        ),
        ("seconds", counted.recorded_seconds.map(|seconds| crate::base::figures::trimmed(seconds, 8))),
        ("samples", Some(counted.samples.to_string())),
        ("gaps skipped", (counted.skipped > 0).then(|| counted.skipped.to_string())),
        ("least", Some(declared(counted.least))),
        ("greatest", Some(declared(counted.greatest))),
        ("cycles", Some(format!("{} (residue {residue})", counted.cycles))),
        ("largest range", Some(crate::base::figures::trimmed(counted.max_range, 7))),
        ("Σ n·range³", Some(crate::base::figures::trimmed(counted.cube_sum, 8))),
    ];
    let mut lines: Vec<String> = facts
        .into_iter()
        .filter_map(|(name, value)| Some(format!("{name:<14} {}", harmless(value?.trim()))))
        .collect();
    let most = counted.histogram.iter().map(|class| class.cycles).fold(0.0, f64::max);
    if most > 0.0 {
        let bar = |cycles: f64| "#".repeat((BAR_WIDTH * cycles.ln_1p() / most.ln_1p()).ceil() as usize);
        let row = |class: &Class| {
            [short(class.from), short(class.to), class.cycles.to_string(), bar(class.cycles)]
                .map(Cell::from)
                .into()
        };
        lines.push(format!(
            "\n{}",
            terminal::table(
                &[">above", ">up to", ">cycles", "(log scale)"],
                counted.histogram.iter().map(row).collect()
            )
        ));
    }
    lines.join("\n")
}
