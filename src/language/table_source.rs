//! A block that names a table's column in place of a number or a list.

use encoding_rs::Encoding;

use super::fields::Fields;
use super::syntax::Form;
use super::value::{self, List};
use crate::base::diagnostic::{Fault, excerpt, suggest};
use crate::input::column_source::ColumnSource;
use crate::input::measure::{self, Measure, NUMBER};
use crate::input::number;
use crate::input::path::InputPath;
use crate::input::table::column::{ColumnChoice, ColumnRequest};
use crate::input::table::grid::CellRange;
use crate::input::table::notation::Decimal;
use crate::input::table::{Delimiter, TableOptions};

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
                .written("header_rows", NUMBER.within(0.0, 1e6).whole())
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
            .written(key, NUMBER.within(1.0, 1e6).whole())
            .map(|number: f64| ColumnChoice::Number(number as usize));
    }
    substituted(fields, key).map(ColumnChoice::Header)
}

/// The column that a block names, and which of the measures its unit is of.
pub fn column(
    fields: &Fields<'_>,
    key: &str,
    measures: &[Measure],
    is_record: bool,
) -> Option<(ColumnSource, usize)> {
    let unit = if measures[0].symbol.is_empty() {
        fields.text("unit").or(Some(String::new()))
    } else {
        let hint = format!("give the unit of the column, such as `unit = {}`", measures[0].symbol);
        fields.require("unit", &hint).and_then(|()| fields.text("unit"))
    };
    let converted = unit.as_ref().and_then(|unit| {
        fields.report(measure::convert(key, unit, measures).map_err(|fault| fault.at(fields.span("unit"))))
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
    let trusts_header = fields.choice("header_unit", &[("check", true), ("ignore", false)]).unwrap_or(true);
    let (measure, scale) = converted?;
    file.options.starts_with_names = request.key.as_ref().is_some_and(|(_, key)| key.starts_with('#'));
    // Errors point at the block that asks for the column, not at the table that it shares with others.
    let own = fields.alone();
    let source = ColumnSource {
        key: key.into(),
        label: fields.context.shelf.loader.label(&file.path),
        path: file.path,
        options: file.options,
        request,
        unit: unit?,
        trusts_header,
        measure: measures[measure],
        scale,
        span: own.span(if own.has("file") { "file" } else { "column" }).clone(),
        unit_span: fields.span("unit").clone(),
        gaps_span: fields.span("gaps").clone(),
    };
    Some((source, measure))
}

/// Reads a column whole, in the unit of its measure.
pub fn read(fields: &Fields<'_>, (source, measure): (ColumnSource, usize)) -> Option<List> {
    let table = fields.context.shelf.table(&source.path, &source.options);
    let read = table.and_then(|table| table.column(&source.request));
    let (mut column, facts) = fields.report(read.map_err(|fault| fault.at(&source.span)))?;
    fields.context.note_table(fields.report(source.accept(&facts, &column.values))?);
    if let Some(note) = source.skipped_gaps(&facts) {
        fields.warn(&source.gaps_span, note);
    }
    column.values.iter_mut().for_each(|value| *value *= source.scale);
    if let Some(&bad) = column.values.iter().find(|&&value| !source.measure.admits(value)) {
        fields.report(source.measure.check(&source.key, bad).map_err(|fault| fault.at(&source.span)))?;
    }
    let span = fields.block().span.clone();
    Some(List { values: column.values, measure, span, skipped_lines: column.skipped_lines })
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
    read(fields, column(fields, key, measures, is_record)?)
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
