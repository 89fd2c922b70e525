//! A block that names a table's column in place of a number or a list.

use super::column_unit;
use super::fields::Fields;
use super::syntax::Form;
use super::value::{self, List};
use crate::base::diagnostic::{Fault, Span, excerpt, suggest};
use crate::input::column_source::{ColumnSource, TableUse};
use crate::input::measure::{Measure, NUMBER};
use crate::input::number;
use crate::input::path::InputPath;
use crate::input::record::files;
use crate::input::table::column::{Cells, ColumnChoice, ColumnRequest};
use crate::input::table::grid::CellRange;
use crate::input::table::notation::Decimal;
use crate::input::table::{Delimiter, Table, TableOptions};
use crate::input::text::encoding_named;
use crate::input::unit::Unit;

/// A file, with how to read it.
pub struct TableFile<'a> {
    /// The block, backed by the `table` that it names.
    pub fields: Fields<'a>,
    /// The first name as it is written, and all the files that the names stand for.
    pub path: InputPath,
    pub files: Vec<InputPath>,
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
        let (path, files) = named_files(&fields)?;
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
            fields.report(encoding_named(&text).ok_or_else(fault))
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
        Some(Self { fields, path, files, options })
    }

    /// Its one file. `suits` picks a workbook's sheet where none is named.
    pub fn table(&self, suits: &dyn Fn(&Table) -> bool) -> Option<std::sync::Arc<Table>> {
        let table =
            only(&self.files).and_then(|path| self.fields.context.shelf.table(path, &self.options, suits));
        self.fields.report(table.map_err(|fault| fault.at(self.fields.span("file"))))
    }
}

fn only(files: &[InputPath]) -> Result<&InputPath, Fault> {
    match files {
        [only] => Ok(only),
        _ => Err(Fault::new(
            format!("`file` stands for {} files", files.len()),
            "only a record of stress may span several files; name one",
        )),
    }
}

fn named_files(fields: &Fields<'_>) -> Option<(InputPath, Vec<InputPath>)> {
    let resolve = |(name, _): &(String, _)| {
        InputPath::resolve(&fields.span("file").source.path, &with_names(fields, name))
    };
    let written: Vec<InputPath> = fields.names("file")?.iter().map(resolve).collect();
    let found: Result<Vec<_>, Fault> =
        written.iter().map(|path| files::matching(fields.context.shelf.loader, path)).collect();
    let files = fields.report(found.map_err(|fault| fault.at(fields.span("file"))))?.concat();
    let mut seen = std::collections::HashSet::new();
    if let Some(twice) = files.iter().find(|path| !seen.insert(*path)) {
        return fields.error("file", format!("{twice} is listed twice"), "list each file once");
    }
    let first = written
        .into_iter()
        .next()
        .or_else(|| fields.error("file", "`file` is empty", "name at least one file"))?;
    Some((first, files))
}

/// A text with the names of the joint and member in place of `{joint}` and `{member}`.
fn with_names(fields: &Fields<'_>, text: &str) -> String {
    let parts: Vec<String> =
        text.split("{joint}").map(|part| part.replace("{member}", fields.member)).collect();
    parts.join(fields.joint)
}

fn substituted(fields: &Fields<'_>, key: &str) -> Option<String> {
    Some(with_names(fields, &fields.text(key)?))
}

/// A number is a column's place; a number in quotes is a header.
pub fn column_choice(fields: &Fields<'_>, key: &str) -> Option<ColumnChoice> {
    let entry = fields.entry(key)?;
    if matches!(entry.form, Form::Bare) && number::whole(entry.span.text()).is_some() {
        return fields
            .written(key, NUMBER.within(1.0, 1e6).whole())
            .map(|number: f64| ColumnChoice::Number(number as usize));
    }
    substituted(fields, key).map(ColumnChoice::Header)
}

/// One column, or a list of them.
pub fn column_choices(fields: &Fields<'_>, key: &str) -> Option<Vec<ColumnChoice>> {
    let choice = |(name, span): (String, Span)| {
        span.text()
            .parse()
            .map_or_else(|_| ColumnChoice::Header(with_names(fields, &name)), ColumnChoice::Number)
    };
    Some(match fields.entry(key)?.form {
        Form::List { .. } => fields.names(key)?.into_iter().map(choice).collect(),
        _ => vec![column_choice(fields, key)?],
    })
}

/// Each key, with the column that must hold it.
fn row_keys(fields: &Fields<'_>) -> Option<Vec<(ColumnChoice, String)>> {
    if !fields.has("key") && !fields.has("key_column") {
        return Some(Vec::new());
    }
    fields.require("key", "say which rows to take, such as `key = \"{joint}\"`")?;
    fields.require("key_column", "say which column holds the keys")?;
    let columns = column_choices(fields, "key_column")?;
    let keys = fields.names("key")?;
    if keys.len() != columns.len() || keys.is_empty() {
        return fields.error(
            "key",
            format!("{} keys are given for {} columns", keys.len(), columns.len()),
            "give one `key` for each `key_column`",
        );
    }
    Some(columns.into_iter().zip(keys.iter().map(|(key, _)| with_names(fields, key))).collect())
}

/// What the cells of this key may be besides numbers. `scale` turns the file's unit into the measure's.
fn cells(fields: &Fields<'_>, key: &str, measure: Measure, scale: f64) -> Cells {
    match key {
        "ranges" => Cells::Classes {
            at_middle: fields.choice("classes", &[("upper", false), ("middle", true)]).unwrap_or(false),
            open_bound: fields.written("open_bound", measure).map(|bound: f64| bound / scale),
        },
        "counts" => Cells::Counts,
        "run_outs" => Cells::RunOuts,
        "grid" => Cells::Grid,
        _ => Cells::Numbers,
    }
}

/// The column that a block names, and which of the measures its unit is of.
pub fn column(
    fields: &Fields<'_>,
    key: &str,
    measures: &[Measure],
    is_record: bool,
) -> Option<(ColumnSource, usize)> {
    let is_calibrated = is_record && column_unit::is_calibrated(fields, key, measures);
    let unit = if is_calibrated {
        column_unit::calibrated(fields, key, measures)
    } else {
        column_unit::plain(fields, key, measures)
    };
    let mut file = TableFile::read(fields)?;
    let fields = &file.fields;
    let column = if fields.has("column") { column_choice(fields, "column")? } else { ColumnChoice::Only };
    let mut request = ColumnRequest {
        keys: row_keys(fields)?,
        skip_gaps: skips_gaps(fields),
        missing: missing_marks(fields),
        ..ColumnRequest::new(column, is_record)
    };
    let trusts_header = fields.choice("header_unit", &[("check", true), ("ignore", false)]).unwrap_or(true);
    let (unit, measure, scale) = unit?;
    request.is_per_cent = !unit.is_empty() && Unit::parse(&unit).is_some_and(Unit::is_per_cent);
    request.cells = cells(fields, key, measures[measure], scale);
    file.options.starts_with_names = request.keys.iter().any(|(_, key)| key.starts_with('#'));
    // Errors point at the block that asks for the column, not at the table that it shares with others.
    let own = fields.alone();
    let source = ColumnSource {
        key: key.into(),
        label: fields.context.shelf.loader.label(&file.path),
        path: file.path,
        files: file.files,
        is_calibrated,
        options: file.options,
        request,
        unit,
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
    let suits = |table: &Table| table.has_column(&source.request.column);
    let table =
        only(&source.files).and_then(|path| fields.context.shelf.table(path, &source.options, &suits));
    let read = table.and_then(|table| table.column(&source.request));
    let (mut column, facts) = fields.report(read.map_err(|fault| fault.at(&source.span)))?;
    fields.context.note_table(fields.report(source.accept(&facts, &column.values))?);
    source.warnings(&facts).into_iter().for_each(|(note, span)| fields.warn(span, note));
    column.values.iter_mut().for_each(|value| *value *= source.scale);
    if let Some(&bad) = column.values.iter().find(|&&value| !source.measure.admits(value)) {
        fields.report(source.measure.check(&source.key, bad).map_err(|fault| fault.at(&source.span)))?;
    }
    let span = fields.block().span.clone();
    Some(List {
        values: column.values,
        measure,
        span,
        skipped_lines: column.skipped_lines,
        ends_early: column.ends_early,
        width: column.width,
    })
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

/// The texts down a column, under its header.
pub fn names(fields: &Fields<'_>) -> Option<Vec<String>> {
    let mut file = TableFile::read(fields)?;
    file.options.starts_with_names = true;
    file.fields.require("column", "name the column by its header")?;
    let request = ColumnRequest {
        keys: row_keys(&file.fields)?,
        ..ColumnRequest::new(column_choice(&file.fields, "column")?, false)
    };
    let table = file.table(&|table| table.has_column(&request.column))?;
    let (column, names) =
        fields.report(table.texts(&request).map_err(|fault| fault.at(file.fields.span("column"))))?;
    let (file, sheet) = (file.path.to_string(), table.sheet.clone());
    fields.context.note_table(TableUse {
        file,
        sheet,
        column: Some(column + 1),
        rows: names.len(),
        ..TableUse::default()
    });
    Some(names)
}
