//! Text for a terminal or a pipe. Colour follows the terminal and `NO_COLOR`; a closed pipe is no error.

use std::collections::HashMap;
use std::fmt::Write as _;
use std::io::{ErrorKind, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use anstream::ColorChoice;
use anstyle::{AnsiColor, Style};
use rayon::prelude::*;
use unicode_width::UnicodeWidthStr;

use super::status::Status;
use crate::base::diagnostic::Error;
use crate::base::figures;
use crate::base::note::Warning;
use crate::base::quantity::Time;
use crate::base::wording::Language;
use crate::codes::kit::standing::Verdict;

/// Of warnings of one kind, this many are printed. The reports have them all.
const WARNINGS_OF_A_KIND: usize = 20;

pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const GOOD: Style = AnsiColor::Green.on_default();
pub const NOTABLE: Style = AnsiColor::Yellow.on_default().bold();
pub const STRONG: Style = Style::new().bold();

static OUTPUT_LOST: AtomicBool = AtomicBool::new(false);

/// Whether standard output failed for another reason than its reader leaving, such as a full disk.
pub fn output_was_lost() -> bool {
    OUTPUT_LOST.load(Ordering::Relaxed)
}

fn report(written: std::io::Result<()>) {
    if let Some(error) = written.err().filter(|error| error.kind() != ErrorKind::BrokenPipe)
        && !OUTPUT_LOST.swap(true, Ordering::Relaxed)
    {
        message(&format!("{BAD}error{BAD:#}: cannot write to standard output: {error}"));
    }
}

pub fn print(text: &str) {
    if anstream::AutoStream::choice(&std::io::stdout()) == ColorChoice::Never {
        // In one write, and not one for each stretch between two colours.
        print_plain(&anstream::adapter::strip_str(text).collect::<String>());
    } else {
        report(writeln!(anstream::stdout().lock(), "{text}"));
    }
}

/// For text without colour, which need not be searched for it.
pub fn print_plain(text: &str) {
    report(writeln!(std::io::stdout().lock(), "{text}"));
}

/// A part of a line without colour.
pub fn print_part(text: &str) {
    report(std::io::stdout().lock().write_all(text.as_bytes()));
}

pub fn message(text: &str) {
    let _ = writeln!(anstream::stderr().lock(), "{text}");
}

pub fn error(error: &Error) {
    message(&(error.render(anstream::AutoStream::choice(&std::io::stderr()) != ColorChoice::Never) + "\n"));
}

/// Reports an error, so that one bad project need not stop the others.
pub fn status_of(outcome: Result<Status, Error>) -> Status {
    outcome.inspect_err(error).unwrap_or(Status::BadInput)
}

pub fn warn(text: &str) {
    message(&format!("{NOTABLE}warning{NOTABLE:#}: {}", harmless(text)));
}

pub fn warnings(warnings: &[Warning], scenario: Option<&str>) {
    let mut counts: HashMap<&str, usize> = HashMap::new();
    let mut left_out = 0;
    for warning in warnings.iter().filter(|warning| warning.accepted.is_none()) {
        if *counts.entry(warning.note.key).and_modify(|count| *count += 1).or_insert(1) > WARNINGS_OF_A_KIND {
            left_out += 1;
            continue;
        }
        let names =
            [warning.member.as_str(), warning.joint.as_str()].into_iter().filter(|name| !name.is_empty());
        let parts = [
            warning.span.to_string(),
            scenario.map_or(String::new(), |name| format!("scenario {name}")),
            names.collect::<Vec<_>>().join(" / "),
        ];
        let place: Vec<String> = parts.into_iter().filter(|part| !part.is_empty()).collect();
        warn(&format!(
            "{}: {} [{}]",
            place.join(": "),
            Language::English.wording().note(&warning.note),
            warning.note.code()
        ));
    }
    if left_out > 0 {
        warn(&format!("{left_out} more like these are in the workbook and the JSON"));
    }
}

/// A user's text without the control characters that could drive the terminal.
pub fn harmless(text: &str) -> String {
    if text.contains(char::is_control) { text.replace(char::is_control, " ") } else { text.to_owned() }
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A life, with enough figures to tell it from the design life.
pub fn life(life: Option<Time>, design_life: Time) -> String {
    life.map_or("unlimited".into(), |life| figures::beside(life.years(), design_life.years()))
}

/// A pass that rests on a warning is marked.
pub fn verdict(verdict: Verdict, is_in_doubt: bool) -> Cell {
    match verdict {
        Verdict::Pass if is_in_doubt => Cell::from("pass (!)").styled(NOTABLE),
        Verdict::Pass => Cell::from("pass").styled(GOOD),
        Verdict::Fail => Cell::from("FAIL").styled(BAD),
    }
}

pub struct Cell {
    pub text: String,
    style: Style,
}

impl<T: AsRef<str>> From<T> for Cell {
    fn from(text: T) -> Self {
        Self { text: harmless(text.as_ref()), style: Style::new() }
    }
}

impl Cell {
    pub fn styled(self, style: Style) -> Self {
        Self { style, ..self }
    }
}

/// Aligned columns. A header that starts with `>` is of a column of numbers.
pub fn table(headers: &[&str], rows: Vec<Vec<Cell>>) -> String {
    const WIDEST: usize = 60;
    let header_row: Vec<Cell> =
        headers.iter().map(|header| Cell::from(header.trim_start_matches('>')).styled(STRONG)).collect();
    let width = |column: usize| {
        std::iter::once(&header_row)
            .chain(&rows)
            .filter_map(|row| row.get(column))
            .map(|cell| cell.text.width())
            .max()
    };
    let widths: Vec<usize> =
        (0..headers.len()).map(|column| width(column).unwrap_or(0).min(WIDEST)).collect();
    let line = |row: &Vec<Cell>| {
        let mut text = String::with_capacity(128);
        for (column, Cell { text: cell, style }) in row.iter().enumerate() {
            let gap = widths[column].saturating_sub(cell.width());
            let (before, after) = if headers[column].starts_with('>') { (gap, 0) } else { (0, gap) };
            let style = if cell.is_empty() { Style::new() } else { *style };
            let _ = write!(text, "{:before$}{style}{cell}{style:#}{:after$}  ", "", "");
        }
        text.truncate(text.trim_end_matches(' ').len());
        text
    };
    rayon::iter::once(&header_row).chain(&rows).map(line).collect::<Vec<_>>().join("\n")
}

pub fn absent_fonts(families: &std::collections::BTreeSet<String>) {
    for family in families {
        warn(&harmless(&format!(
            "the house style's font `{family}` is not installed, or forbids embedding, so another stands in for it; put its file in a `fonts` folder beside the project"
        )));
    }
}
