//! The headers and cells of one schedule, as blocks and entries.

use std::sync::Arc;

use crate::base::diagnostic::{Fault, Source, Span};
use crate::base::note::Note;
use crate::input::column_source::TableUse;
use crate::input::table::column::{as_shown, cell_fault};
use crate::input::table::grid::{CellKind, column_letters};
use crate::input::table::header_unit::split_unit;
use crate::input::table::notation::{Reading, is_gap_mark, is_time_stamp};
use crate::input::table::roles::Lines;
use crate::input::table::{Delimiter, Table};
use crate::input::text::{folded, plain};
use crate::input::unit::Unit;
use crate::language::fields::Fields;
use crate::language::parser;
use crate::language::syntax::{Block, Entry, Form, Used};
use crate::language::table_source::TableFile;

const JAPANESE_HEADERS: [(&str, &str); 13] = [
    ("断面名", "section"),
    ("部材", "member"),
    ("部材名", "member"),
    ("継手", "joint"),
    ("継手名", "joint"),
    ("継手の種類", "type"),
    ("強度等級", "category"),
    ("位置", "at"),
    ("板厚", "thickness"),
    ("付加板厚", "attachment"),
    ("脚長", "leg"),
    ("死荷重応力", "dead_stress"),
    ("説明", "description"),
];

/// Keys whose cells are names, even where they look like numbers.
const TEXT_KEYS: [&str; 12] = [
    "deck",
    "like",
    "description",
    "reason",
    "about",
    "section",
    "beam",
    "curve",
    "table",
    "file",
    "sheet",
    "key",
];

pub struct Row {
    /// `None` for a section.
    pub member: Option<Block>,
    pub block: Block,
}

/// A column's header, such as `influence.lane left.share` or `thickness [mm]`.
struct Heading {
    column: usize,
    /// The keyword and name of each block on the way to the key.
    blocks: Vec<(String, Option<String>)>,
    key: String,
    unit: Option<String>,
    span: Span,
}

struct Sheet<'a> {
    table: Arc<Table>,
    file: TableFile<'a>,
}

pub fn read(fields: &Fields<'_>, owner: Option<&Block>) -> Option<Vec<Row>> {
    let ignored: Vec<String> =
        fields.names("ignore").unwrap_or_default().iter().map(|(name, _)| folded(name)).collect();
    let of_sections =
        owner.is_none() && fields.choice("of", &[("joints", false), ("sections", true)]).unwrap_or(false);
    let kind = if of_sections { "section" } else { "joint" };
    let mut file = TableFile::read(fields)?;
    file.options.starts_with_names = true;
    let table = file.table(&|table| header_row(table, kind).is_some())?;
    let sheet = Sheet { table, file };
    let grid = &sheet.table.grid;
    if let Some(name) = sheet.table.sheet.as_ref().filter(|_| grid.is_hidden) {
        fields.warn(
            fields.span("file"),
            Note::new("warning.hidden_sheet").with("sheet", name).with("file", &sheet.file.path),
        );
    }
    let Some(header) = header_row(&sheet.table, kind) else {
        let cause = format!("{} has no column headed `{kind}`", sheet.table.title());
        return fields.error(
            "file",
            cause,
            if of_sections {
                "its header row has `section` and the keys of a section"
            } else {
                "a schedule has a header row with `member`, `joint` and the keys of a joint"
            },
        );
    };
    let (headings, first) = sheet.headings(header, &ignored);
    let column_of = |key: &str| {
        headings
            .iter()
            .find(|heading| heading.blocks.is_empty() && heading.key == key)
            .map(|found| found.column)
    };
    let (joint_column, member_column) = (column_of(kind)?, column_of("member").filter(|_| !of_sections));
    if !of_sections && member_column.is_some() == owner.is_some() {
        let cause =
            if owner.is_some() { "a schedule inside a member cannot have" } else { "the schedule has no" };
        return fields.error(
            "file",
            format!("{cause} `member` column"),
            "give the member either by that column or by putting the schedule inside it",
        );
    }

    sheet.warn_of_lost_rows(header, joint_column);
    let mut member = owner.map(|owner| Block::new("member", owner.name.clone(), owner.span.clone()));
    let mut rows = Vec::new();
    for row in first..grid.rows.len() {
        if grid.delimiter == Some(Delimiter::Spaces) && grid.width(row) != grid.width(header) {
            let hint = "where only spaces part the cells, none may be empty; save the schedule as CSV";
            sheet.error(row, 0, Fault::new("the row does not have a cell for each header", hint));
            continue;
        }
        // A member's name that is written once, or merged, holds for the rows below it.
        let named = member_column.filter(|&column| !grid.repeats_above(grid.cell(row, column)));
        member = named.and_then(|column| sheet.named_block("member", row, column)).or(member);
        let joint = sheet.named_block(kind, row, joint_column);
        let lacks_member = member.is_none() && !of_sections;
        let Some(mut joint) = joint.filter(|_| !lacks_member) else {
            let (what, column) =
                if lacks_member { ("member", member_column.unwrap_or(0)) } else { (kind, joint_column) };
            sheet.error(
                row,
                column,
                Fault::new(
                    format!("the row names no {what}"),
                    "fill in the cell, or leave the row out with `range`",
                ),
            );
            continue;
        };
        let has_header = |column: usize| !grid.is_blank(grid.cell(header, column));
        if let Some(column) =
            (0..grid.width(row)).find(|&column| !has_header(column) && !grid.is_blank(grid.cell(row, column)))
        {
            sheet.error(
                row,
                column,
                Fault::new(
                    "this cell has no header",
                    "give the column a header; one that starts with `#` marks remarks",
                ),
            );
        }
        let is_name =
            |heading: &&Heading| Some(heading.column) == member_column || heading.column == joint_column;
        headings
            .iter()
            .filter(|heading| !is_name(heading))
            .for_each(|heading| sheet.add_cell(&mut joint, row, heading));
        rows.push(Row { member: member.clone(), block: joint });
    }
    fields.context.note_table(TableUse {
        file: sheet.file.path.to_string(),
        sheet: sheet.table.sheet.clone(),
        rows: rows.len(),
        lines: Lines {
            preamble: header,
            header: 1,
            units: first - header - 1,
            data: rows.len(),
            comment: grid.comments.len(),
            ..Lines::default()
        },
        has_per_cent: grid.cells.iter().any(|cell| cell.kind == CellKind::PerCent),
        ..TableUse::default()
    });
    if first >= grid.rows.len() {
        return fields.error(
            "file",
            format!("{} lists no {kind}s", sheet.table.title()),
            format!("add a row for each {kind} below the header"),
        );
    }
    Some(rows)
}

fn header_row(table: &Table, kind: &str) -> Option<usize> {
    let grid = &table.grid;
    (0..grid.rows.len())
        .find(|&row| grid.row(row).iter().any(|&cell| key_of(&split_unit(&grid.content(cell)).0) == kind))
}

/// A header's word as a key: `Dead stress` is `dead_stress`.
fn key_of(word: &str) -> String {
    let key = folded(word).replace(' ', "_");
    JAPANESE_HEADERS
        .iter()
        .find(|(japanese, _)| *japanese == key)
        .map_or(key, |(_, english)| (*english).to_owned())
}

impl Sheet<'_> {
    /// A cell as a source of its own, so that a message can point at it.
    fn source(&self, row: usize, column: usize, text: String) -> Span {
        let (table, line) = (&self.table, self.table.grid.line(row));
        let label = match &table.sheet {
            Some(sheet) => format!(
                "{} [{sheet}!{}{line}]",
                table.label,
                column_letters(column + table.grid.first_column)
            ),
            None => table.label.clone(),
        };
        Span { range: 0..text.len(), source: Source::new(label, self.file.path.to_string(), text, line) }
    }

    fn error(&self, row: usize, column: usize, fault: Fault) {
        let cause = format!("{}: {}", self.table.place(self.table.grid.line(row), column), fault.cause);
        self.file.fields.error::<()>("file", cause, fault.hint);
    }

    /// A row above the header that looks like a joint, and a quote that has swallowed the rows below it.
    fn warn_of_lost_rows(&self, header: usize, joint_column: usize) {
        let grid = &self.table.grid;
        let has_number = |row: usize| {
            grid.row(row)
                .iter()
                .any(|&cell| matches!(self.table.notation.read(grid, cell), Reading::Number(_)))
        };
        let is_joint = |row: usize| {
            grid.width(row) == grid.width(header)
                && has_number(row)
                && !grid.is_blank(grid.cell(row, joint_column))
        };
        let holds_rows = |row: usize| {
            let is_row = |line: &str| line.matches([',', ';', '\t']).count() + 2 >= grid.width(header).max(3);
            grid.delimiter.is_some()
                && grid.row(row).iter().any(|&cell| grid.raw(cell).lines().skip(1).any(is_row))
        };
        let lost = (0..grid.rows.len())
            .filter(|&row| if row < header { is_joint(row) } else { row > header && holds_rows(row) });
        for row in lost {
            let key = if row < header { "warning.row_above_header" } else { "warning.rows_in_a_cell" };
            let note = Note::new(key).with("file", &self.file.path).with("line", grid.line(row));
            self.file.fields.warn(self.file.fields.span("file"), note);
        }
    }

    fn text(&self, row: usize, column: usize) -> String {
        self.table.grid.content(self.table.grid.cell(row, column)).replace('\n', " ")
    }

    /// The columns to read, and the first row below the header and its row of units.
    fn headings(&self, header: usize, ignored: &[String]) -> (Vec<Heading>, usize) {
        let grid = &self.table.grid;
        let unit_below = |column: usize| {
            // A header that is merged down over the row of units stands in both rows.
            let below =
                Some(self.text(header + 1, column)).filter(|below| *below != self.text(header, column));
            plain(&below.unwrap_or_default()).trim_matches(['(', ')', '[', ']', '-']).to_owned()
        };
        let is_unit = |column: usize| {
            unit_below(column).is_empty()
                || (Unit::parse(&unit_below(column)).is_some() && unit_below(column) != "1")
        };
        let has_units = header + 1 < grid.rows.len() && (0..grid.width(header + 1)).all(is_unit);
        let heading = |column: usize| {
            let text = self.text(header, column);
            let (path, unit) = split_unit(&text);
            if text.is_empty()
                || text.starts_with('#')
                || ignored.contains(&folded(&text))
                || ignored.contains(&folded(&path))
            {
                return None;
            }
            let (blocks, key) =
                path.rsplit_once('.').map_or((None, path.as_str()), |(blocks, key)| (Some(blocks), key));
            let block = |part: &str| match part.trim().split_once(' ') {
                Some((keyword, name)) => (key_of(keyword), Some(name.trim().to_owned())),
                None => (key_of(part), None),
            };
            let below = has_units.then(|| unit_below(column)).filter(|unit| !unit.is_empty());
            if let (Some(above), Some(below)) = (&unit, &below)
                && Unit::parse(above) != Unit::parse(below)
            {
                self.error(
                    header + 1,
                    column,
                    Fault::new(
                        format!("the unit `{below}` contradicts the header's `{above}`"),
                        "correct one of them",
                    ),
                );
            }
            Some(Heading {
                column,
                blocks: blocks.into_iter().flat_map(|blocks| blocks.split('.')).take(8).map(block).collect(),
                key: key_of(key),
                unit: unit.filter(|unit| unit != "-").or(below),
                span: self.source(header, column, text.clone()),
            })
        };
        ((0..grid.width(header)).filter_map(heading).collect(), header + 1 + usize::from(has_units))
    }

    fn named_block(&self, keyword: &str, row: usize, column: usize) -> Option<Block> {
        let name = Some(self.text(row, column)).filter(|name| !name.is_empty())?;
        self.check_cell(row, column);
        Some(Block::new(keyword, Some(name.clone()), self.source(row, column, name)))
    }

    /// Reports a cell that holds a spreadsheet's error or a formula without its value.
    fn check_cell(&self, row: usize, column: usize) -> Option<()> {
        let text = self.text(row, column);
        let fault = if self.table.grid.cell(row, column).kind == CellKind::Uncalculated {
            cell_fault(Reading::Uncalculated, &text)
        } else if text.starts_with('#') && is_gap_mark(&text) {
            Fault::new(
                format!("`{text}` marks a missing value"),
                "mend the cell, or empty it to take the member's default",
            )
        } else {
            return Some(());
        };
        self.error(row, column, fault);
        None
    }

    fn add_cell(&self, joint: &mut Block, row: usize, heading: &Heading) {
        let Some(entry) = self.entry(row, heading) else {
            joint.damaged |= !self.text(row, heading.column).is_empty();
            return;
        };
        let mut block = joint;
        for (keyword, name) in &heading.blocks {
            let at = block.blocks.iter().position(|child| child.keyword == *keyword && child.name == *name);
            let at = at.unwrap_or_else(|| {
                block.blocks.push(Block::new(keyword, name.clone(), entry.span.clone()));
                block.blocks.len() - 1
            });
            block = &mut block.blocks[at];
        }
        block.entries.push(entry);
    }

    fn entry(&self, row: usize, heading: &Heading) -> Option<Entry> {
        let Heading { column, key, .. } = heading;
        let (grid, unit) = (&self.table.grid, heading.unit.as_deref().unwrap_or_default());
        let kind = grid.cell(row, *column).kind;
        if kind == CellKind::Covered {
            self.error(
                row,
                *column,
                Fault::new(
                    "the cell is merged with the one to its left",
                    "unmerge them, and give each its own value",
                ),
            );
            return None;
        }
        let text = Some(self.text(row, *column)).filter(|text| !text.is_empty())?;
        self.check_cell(row, *column)?;
        let is_text = TEXT_KEYS.contains(&key.as_str());
        let value = match self.table.notation.read(&self.table.grid, self.table.grid.cell(row, *column)) {
            _ if is_text => text,
            Reading::Number(number)
                if kind == CellKind::PerCent && Unit::parse(unit).is_some_and(Unit::is_per_cent) =>
            {
                format!("{} {unit}", as_shown(number))
            }
            Reading::Number(number) => format!("{number} {unit}").trim_end().to_owned(),
            Reading::Ambiguous => {
                self.error(row, *column, cell_fault(Reading::Ambiguous, &text));
                return None;
            }
            _ if grid.delimiter.is_none() && is_time_stamp(&text) && text.contains(':') => {
                self.error(
                    row,
                    *column,
                    Fault::new(
                        "the cell is formatted as a date",
                        "format it as a number or as text, and type it again",
                    ),
                );
                return None;
            }
            _ if text.ends_with(']') => format!("{text} {unit}"),
            _ => text,
        };
        let whole = self.source(row, *column, format!("{key} = {value}"));
        if !is_text && value.starts_with('[') {
            let mut errors = Vec::new();
            let entry = parser::parse(&whole.source, &mut errors).entries.pop().filter(|_| errors.is_empty());
            errors.into_iter().for_each(|error| self.file.fields.context.error(error));
            return entry.map(|entry| Entry { key_span: heading.span.clone(), ..entry });
        }
        let span = whole.narrowed(&whole.text()[key.len() + " = ".len()..]);
        Some(Entry {
            key: key.clone(),
            key_span: heading.span.clone(),
            form: Form::Bare,
            span,
            used: Used::default(),
        })
    }
}
