//! A column that a project names, and the checks of what was read from it against what was declared.

use serde::Serialize;

use super::measure::Measure;
use super::path::InputPath;
use super::table::TableOptions;
use super::table::column::{ColumnFacts, ColumnRequest, per_cent_fault};
use super::unit::Unit;
use crate::base::diagnostic::{Diagnostic, Fault, Span};
use crate::base::note::Note;

const QUOTED_VALUES: usize = 12;

#[derive(Debug, Clone)]
pub struct ColumnSource {
    /// The key whose values it gives.
    pub key: String,
    pub path: InputPath,
    /// What messages call the file.
    pub label: String,
    pub options: TableOptions,
    pub request: ColumnRequest,
    pub unit: String,
    pub trusts_header: bool,
    pub measure: Measure,
    /// What one of `unit` comes to in the measure's own.
    pub scale: f64,
    /// Where the column, its unit and the skipping of its gaps are declared.
    pub span: Span,
    pub unit_span: Span,
    pub gaps_span: Span,
}

/// What was read from one column of a table, in the unit it was declared in.
#[derive(Debug, Clone, PartialEq, PartialOrd, Serialize)]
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
            key: self.request.key.as_ref().map(|(_, key)| key.clone()),
            header: facts.header.clone(),
            unit: self.unit.clone(),
            rows: facts.rows,
            skipped: facts.skipped,
            least: Some(facts.least),
            greatest: Some(facts.greatest),
            values: if values.len() <= QUOTED_VALUES { values.to_vec() } else { Vec::new() },
        })
    }

    pub fn skipped_gaps(&self, facts: &ColumnFacts) -> Option<Note> {
        let note =
            Note::new("warning.gaps_skipped").with("count", facts.skipped).with("column", facts.number);
        (facts.skipped > 0).then(|| note.with("file", &self.path))
    }

    fn check_unit(&self, facts: &ColumnFacts, column: &str) -> Result<(), Fault> {
        let unit = &self.unit;
        let declared = if unit.is_empty() { Some(Unit::ONE) } else { Unit::parse(unit) };
        if let Some((written, found)) = facts.header_unit.as_ref().filter(|_| self.trusts_header)
            && declared.is_some_and(|declared| !found.is_same_as(declared))
            && (!self.measure.symbol.is_empty() || found.dimension == Unit::ONE.dimension)
        {
            let declared = if unit.is_empty() { "none".to_owned() } else { format!("`{unit}`") };
            return Err(Fault::new(
                format!("the header of {column} gives the unit `{written}`, but {declared} is declared"),
                "correct `unit` or `column`; if the header is wrong, set `header_unit = ignore`",
            ));
        }
        if facts.may_show_per_cent && declared.is_some_and(Unit::is_per_cent) {
            let fault = per_cent_fault("set `unit = 1` and `header_unit = ignore`");
            return Err(Fault { cause: format!("in {column}, {}", fault.cause), ..fault });
        }
        Ok(())
    }
}
