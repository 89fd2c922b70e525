//! A block that names a table's column in place of a number or a list.

use encoding_rs::Encoding;

use super::fields::Fields;
use super::measure::{self, Measure, NUMBER};
use super::syntax::Form;
use super::value::{self, List};
use crate::diagnostic::{Fault, excerpt, suggest};
use crate::input::number;
use crate::input::path::InputPath;
use crate::input::table::column::{ColumnChoice, ColumnFacts, ColumnRequest, per_cent_fault};
use crate::input::table::grid::CellRange;
use crate::input::table::notation::Decimal;
use crate::input::table::{Delimiter, TableOptions};
use crate::input::unit::Unit;
use crate::model::TableUse;
use crate::note::Note;

const QUOTED_VALUES: usize = 12;

/// A file, with how to read it.
pub struct TableFile<'a> {
    /// The block, backed by the `table` that it names.
    pub fields: Fields<'a>,
    pub path: InputPath,
    pub options: TableOptions,
}

impl<'a> TableFile<'a> {
    pub fn read(fields: &Fields<'a>) -> Option<Self> {
        let mut fields = fields.clone();
        if fields.need_one_of(&["file", "table"], "name the file: `file = \"gauges.csv\"`")? == "table" {
            let (name, tables) = (fields.text("table")?, &fields.context.named_tables);
            let Some(table) = tables.iter().find(|table| table.is_named(&name)) else {
                return fields.error(
                    "table",
                    format!("unknown table `{name}`"),
                    suggest(&name, tables.iter().map(|table| table.name())),
                );
            };
            let table = fields.beside(table);
            table.require("file", "name the file: `file = \"lines.xlsx\"`")?;
            fields = fields.backed_by(&table);
        }
        let path = InputPath::resolve(&fields.span("file").source.path, &substituted(&fields, "file")?);
        let parsed = |key, hint, text: String| -> Fault {
            Fault::new(format!("cannot read `{key} = {}`", excerpt(&text)), hint)
        };
        let range = fields.text("range").and_then(|text| {
            let fault = || {
                parsed("range", "write it as `\"B2:D100\"`, `\"B:D\"` or `\"5:200\"`", text.clone())
                    .at(fields.span("range"))
            };
            fields.report(CellRange::parse(&text).ok_or_else(fault))
        });
        let encoding = fields.text("encoding").and_then(|text| {
            let fault = || {
                parsed("encoding", "give one such as `utf-8`, `shift_jis` or `windows-1252`", text.clone())
                    .at(fields.span("encoding"))
            };
            fields.report(Encoding::for_label_no_replacement(text.as_bytes()).ok_or_else(fault))
        });
        let options = TableOptions {
            sheet: substituted(&fields, "sheet"),
            range,
            encoding,
            delimiter: fields.choice("delimiter", &Delimiter::NAMES),
            decimal: fields.choice("decimal", &Decimal::NAMES),
            header_rows: fields
                .get("header_rows", NUMBER.within(0.0, 1e6).whole())
                .map(|rows: f64| rows as usize),
            starts_with_names: false,
        };
        Some(Self { fields, path, options })
    }
}

/// A text with the names of the joint and member in place of `{joint}` and `{member}`.
fn substituted(fields: &Fields<'_>, key: &str) -> Option<String> {
    let text = fields.text(key)?;
    let parts: Vec<String> =
        text.split("{joint}").map(|part| part.replace("{member}", fields.member)).collect();
    Some(parts.join(fields.joint))
}

/// A number is a column's place; a number in quotes is a header.
fn column_choice(fields: &Fields<'_>, key: &str) -> Option<ColumnChoice> {
    let entry = fields.entry(key)?;
    if matches!(entry.form, Form::Bare) && number::whole(entry.span.text()).is_some() {
        return fields
            .get(key, NUMBER.within(1.0, 1e6).whole())
            .map(|number: f64| ColumnChoice::Number(number as usize));
    }
    substituted(fields, key).map(ColumnChoice::Header)
}

pub struct ColumnSource<'a> {
    pub file: TableFile<'a>,
    pub request: ColumnRequest,
    unit: String,
    trusts_header: bool,
    /// Which of the offered measures the unit is of, and what one of it comes to.
    pub measure: usize,
    pub scale: f64,
}

impl<'a> ColumnSource<'a> {
    pub fn read(fields: &Fields<'a>, key: &str, measures: &[Measure], is_record: bool) -> Option<Self> {
        let unit = if measures[0].symbol.is_empty() {
            fields.text("unit").or(Some(String::new()))
        } else {
            let hint = format!("give the unit of the column, such as `unit = {}`", measures[0].symbol);
            fields.require("unit", &hint).and_then(|()| fields.text("unit"))
        };
        let converted = unit.as_ref().and_then(|unit| {
            fields
                .report(measure::convert(key, unit, measures).map_err(|fault| fault.at(fields.span("unit"))))
        });
        let mut file = TableFile::read(fields)?;
        let fields = &file.fields;
        let row_key = if fields.has("key") || fields.has("key_column") {
            fields.require("key", "say which rows to take, such as `key = \"{joint}\"`")?;
            fields.require("key_column", "say which column holds the keys")?;
            Some((column_choice(fields, "key_column")?, substituted(fields, "key")?))
        } else {
            None
        };
        let request = ColumnRequest {
            column: if fields.has("column") { column_choice(fields, "column")? } else { ColumnChoice::Only },
            key: row_key,
            skip_gaps: skips_gaps(fields),
            is_record,
            missing: missing_marks(fields),
        };
        let trusts_header =
            fields.choice("header_unit", &[("check", true), ("ignore", false)]).unwrap_or(true);
        let (measure, scale) = converted?;
        file.options.starts_with_names = request.key.as_ref().is_some_and(|(_, key)| key.starts_with('#'));
        Some(Self { file, request, unit: unit?, trusts_header, measure, scale })
    }

    pub fn report<T>(&self, result: Result<T, Fault>) -> Option<T> {
        // The block that asks for the column, not the table that it shares with others.
        let own = self.file.fields.alone();
        own.report(
            result.map_err(|fault| fault.at(own.span(if own.has("file") { "file" } else { "column" }))),
        )
    }

    /// Checks what was read against the declared unit and the measure, and notes it for the report.
    pub fn accept(&self, key: &str, facts: &ColumnFacts, values: &[f64], measure: Measure) -> Option<()> {
        let (fields, unit) = (&self.file.fields, &self.unit);
        let column =
            format!("column {} of {}", facts.number, fields.context.shelf.loader.label(&self.file.path));
        let declared = if unit.is_empty() { Some(Unit::ONE) } else { Unit::parse(unit) };
        if let Some((written, found)) = facts.header_unit.as_ref().filter(|_| self.trusts_header)
            && declared.is_some_and(|declared| !found.is_same_as(declared))
            && (!measure.symbol.is_empty() || found.dimension == Unit::ONE.dimension)
        {
            let declared = if unit.is_empty() { "none".to_owned() } else { format!("`{unit}`") };
            let cause =
                format!("the header of {column} gives the unit `{written}`, but {declared} is declared");
            return fields.error(
                "unit",
                cause,
                "correct `unit` or `column`; if the header is wrong, set `header_unit = ignore`",
            );
        }
        if facts.may_show_per_cent && declared.is_some_and(Unit::is_per_cent) {
            let Fault { cause, hint } = per_cent_fault("set `unit = 1` and `header_unit = ignore`");
            return fields.error("unit", format!("in {column}, {cause}"), hint);
        }
        for extreme in [facts.least, facts.greatest] {
            let checked = measure.check(key, extreme * self.scale);
            self.report(
                checked.map_err(|fault| Fault { cause: format!("in {column}, {}", fault.cause), ..fault }),
            )?;
        }
        if facts.skipped > 0 {
            let note =
                Note::new("warning.gaps_skipped").with("count", facts.skipped).with("column", facts.number);
            fields.warn(fields.span("gaps"), note.with("file", &self.file.path));
        }
        fields.context.note_table(TableUse {
            file: self.file.path.to_string(),
            sheet: facts.sheet.clone(),
            column: Some(facts.number),
            key: self.request.key.as_ref().map(|(_, key)| key.clone()),
            header: facts.header.clone(),
            unit: unit.clone(),
            rows: facts.rows,
            skipped: facts.skipped,
            least: Some(facts.least),
            greatest: Some(facts.greatest),
            values: if values.len() <= QUOTED_VALUES { values.to_vec() } else { Vec::new() },
        });
        Some(())
    }

    pub fn list(&self, key: &str, measures: &[Measure]) -> Option<List> {
        let TableFile { fields, path, options } = &self.file;
        let read = fields.context.shelf.table(path, options).and_then(|table| table.column(&self.request));
        let (mut column, facts) = self.report(read)?;
        self.accept(key, &facts, &column.values, measures[self.measure])?;
        column.values.iter_mut().for_each(|value| *value *= self.scale);
        if let Some(&bad) = column.values.iter().find(|&&value| !measures[self.measure].admits(value)) {
            self.report(measures[self.measure].check(key, bad))?;
        }
        let span = fields.block().span.clone();
        Some(List { values: column.values, measure: self.measure, span, skipped_lines: column.skipped_lines })
    }
}

fn skips_gaps(fields: &Fields<'_>) -> bool {
    fields.choice("gaps", &[("error", false), ("skip", true)]).unwrap_or(false)
}

fn missing_marks(fields: &Fields<'_>) -> Option<Vec<f64>> {
    let any = NUMBER.within(f64::MIN, f64::MAX);
    fields.report(value::list(fields.entry("missing")?, &[any])).map(|list| list.values)
}

/// Checks a `table` block, which a shared file may declare though this project does not use it.
pub fn check_declaration(table: &Fields<'_>) {
    TableFile::read(table);
    skips_gaps(table);
    missing_marks(table);
}

pub fn list(fields: &Fields<'_>, key: &str, measures: &[Measure], is_record: bool) -> Option<List> {
    ColumnSource::read(fields, key, measures, is_record)?.list(key, measures)
}

pub fn single(fields: &Fields<'_>, key: &str, measure: Measure) -> Option<f64> {
    match list(fields, key, &[measure], false)?.values[..] {
        [value] => Some(value),
        ref values => {
            let cause = format!("`{key}` is one number, but the table gives {}", values.len());
            fields.error("", cause, "pick the row with `key_column` and `key`, or the cell with `range`")
        }
    }
}
