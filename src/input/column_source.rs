//! A column that a project names, and the checks of what was read from it against what was declared.

use serde::Serialize;

use super::measure::{Measure, STRAIN};
use super::path::InputPath;
use super::table::TableOptions;
use super::table::column::{ColumnFacts, ColumnRequest};
use super::table::header_unit::is_voltage;
use super::table::roles::Lines;
use super::text::folded;
use super::unit::Unit;
use crate::base::diagnostic::{Diagnostic, Fault, Span};
use crate::base::note::Note;

const QUOTED_VALUES: usize = 12;
/// Skipping more than this share of the rows may lose peaks.
const MOST_SKIPPED: f64 = 0.01;
/// JSSC Commentary 5.5 asks for classes no wider than this share of the largest range.
const WIDEST_CLASS: f64 = 1.0 / 20.0;
/// No strain is this large, and no record in microstrain stays under it.
const LARGEST_STRAIN: f64 = 0.1;

#[derive(Debug, Clone)]
pub struct ColumnSource {
    /// The key whose values it gives.
    pub key: String,
    /// As it is written, which may stand for several `files`.
    pub path: InputPath,
    pub files: Vec<InputPath>,
    /// What messages call the file.
    pub label: String,
    pub options: TableOptions,
    pub request: ColumnRequest,
    pub unit: String,
    pub trusts_header: bool,
    /// A `scale` is declared, so `unit` is the logger's own.
    pub is_calibrated: bool,
    pub measure: Measure,
    /// What one of `unit` comes to in the measure's own.
    pub scale: f64,
    /// Where the column, its unit and the skipping of its gaps are declared.
    pub span: Span,
    pub unit_span: Span,
    pub gaps_span: Span,
}

/// What was read from one column of a table, in the unit it was declared in.
#[derive(Debug, Clone, Default, PartialEq, PartialOrd, Serialize)]
pub struct TableUse {
    pub file: String,
    pub sheet: Option<String>,
    /// `None` for a joint schedule.
    pub column: Option<usize>,
    pub key: Option<String>,
    pub header: String,
    pub unit: String,
    pub rows: usize,
    pub skipped: usize,
    pub least: Option<f64>,
    pub greatest: Option<f64>,
    pub lines: Lines,
    /// The files of a campaign, in the order in which they were read.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub files: Vec<String>,
    /// Some cell is formatted as per cent. It is known of schedules only.
    #[serde(skip)]
    pub has_per_cent: bool,
    /// The values themselves, where they are few enough to quote.
    #[serde(skip)]
    pub values: Vec<f64>,
}

impl ColumnSource {
    /// Checks what was read against the declared unit and the measure, and describes it for the report.
    pub fn accept(&self, facts: &ColumnFacts, values: &[f64]) -> Result<TableUse, Diagnostic> {
        let column = format!("column {} of {}", facts.number, self.label);
        self.check_unit(facts, &column).map_err(|fault| fault.at(&self.unit_span))?;
        for extreme in [facts.least, facts.greatest] {
            let placed = |fault: Fault| Fault { cause: format!("in {column}, {}", fault.cause), ..fault };
            self.measure
                .check(&self.key, extreme * self.scale)
                .map_err(|fault| placed(fault).at(&self.span))?;
        }
        Ok(TableUse {
            file: self.path.to_string(),
            sheet: facts.sheet.clone(),
            column: Some(facts.number),
            key: self
                .request
                .keys
                .iter()
                .map(|(_, key)| key.clone())
                .reduce(|all, key| format!("{all}, {key}")),
            lines: facts.lines,
            has_per_cent: false,
            files: self
                .files
                .iter()
                .filter(|_| self.files != [self.path.clone()])
                .map(InputPath::to_string)
                .collect(),
            header: facts.header.clone(),
            unit: self.unit.clone(),
            rows: facts.rows,
            skipped: facts.skipped,
            least: Some(facts.least),
            greatest: Some(facts.greatest),
            values: if values.len() <= QUOTED_VALUES { values.to_vec() } else { Vec::new() },
        })
    }

    /// What is doubtful in the way that it was read.
    pub fn warnings(&self, facts: &ColumnFacts) -> Vec<(Note, &Span)> {
        let about = |note: Note| note.with("column", facts.number).with("file", &self.path);
        let unchecked = facts.header_unit.as_ref().filter(|found| match found.unit {
            _ if !self.trusts_header || self.is_calibrated => false,
            None => self.request.is_record && folded(&found.written) != folded(&self.unit),
            Some(_) => found.is_plain_strain() && self.is_strain_in_other_unit(),
        });
        let of_unit = unchecked.map(|found| {
            let key = if is_voltage(&found.written) { "warning.header_volts" } else { "warning.header_unit" };
            (
                about(Note::new(key).with("written", &found.written).with("declared", &self.unit)),
                &self.unit_span,
            )
        });
        let span_of = |note: &Note| if note.code().contains("gaps") { &self.gaps_span } else { &self.span };
        doubts(facts).into_iter().map(|note| (about(note.clone()), span_of(&note))).chain(of_unit).collect()
    }

    fn is_strain_in_other_unit(&self) -> bool {
        self.measure.symbol == STRAIN.symbol
            && Unit::parse(&self.unit).is_some_and(|declared| !declared.is_same_as(Unit::ONE))
    }

    fn check_unit(&self, facts: &ColumnFacts, column: &str) -> Result<(), Fault> {
        let unit = &self.unit;
        let Some(header) = facts.header_unit.as_ref().filter(|_| self.trusts_header) else { return Ok(()) };
        let declared = if unit.is_empty() { Some(Unit::ONE) } else { Unit::parse(unit) };
        let differs = match header.unit {
            _ if self.is_calibrated && is_voltage(unit) => {
                let spelt =
                    |text: &str| folded(text).replace("volts", "v").replace("volt", "v").replace('μ', "u");
                (header.unit.is_some() || is_voltage(&header.written))
                    && spelt(&header.written) != spelt(unit)
            }
            None => false,
            // People write `strain` over microstrain too, so the values must bear the header out.
            Some(_) if header.is_plain_strain() => {
                self.is_strain_in_other_unit()
                    && facts.least.abs().max(facts.greatest.abs()) < LARGEST_STRAIN
                    && facts.least < facts.greatest
            }
            Some(found) => {
                declared.is_some_and(|declared| !found.is_same_as(declared))
                    && (!self.measure.symbol.is_empty() || found.dimension == Unit::ONE.dimension)
            }
        };
        if !differs {
            return Ok(());
        }
        let declared = if unit.is_empty() { "none".to_owned() } else { format!("`{unit}`") };
        Err(Fault::new(
            format!("the header of {column} gives the unit `{}`, but {declared} is declared", header.written),
            "correct `unit` or `column`; if the header is wrong, set `header_unit = ignore`",
        ))
    }
}

/// What is doubtful in a column whatever its unit. Each note still lacks its `column` and `file`.
pub fn doubts(facts: &ColumnFacts) -> Vec<Note> {
    let share = facts.skipped as f64 / (facts.rows + facts.skipped) as f64;
    let is_wide = facts.widest_class > WIDEST_CLASS * facts.top_of_classes * (1.0 + 1e-9);
    let notes = [
        (facts.skipped > 0).then(|| Note::new("warning.gaps_skipped").with("count", facts.skipped)),
        (share > MOST_SKIPPED).then(|| Note::new("warning.many_gaps").with_number("share", 100.0 * share)),
        facts
            .sheet
            .as_ref()
            .filter(|_| facts.is_hidden)
            .map(|sheet| Note::new("warning.hidden_sheet").with("sheet", sheet)),
        facts.doubtful_line.map(|line| Note::new("warning.line_not_read").with("line", line)),
        facts.summary_line.map(|line| Note::new("warning.total_read").with("line", line)),
        is_wide.then(|| {
            Note::new("warning.wide_classes")
                .with_number("width", facts.widest_class)
                .with_number("top", facts.top_of_classes)
        }),
    ];
    notes.into_iter().flatten().collect()
}
