//! The sheets of an xlsx, xls or ods workbook, as grids.

use std::cell::Cell as Flag;
use std::collections::{BTreeMap, HashMap};
use std::io::{self, Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{Data, Dimensions, Reader, Sheets};

use super::grid::{Cell, CellKind, Grid, TooManyCells};
use super::opendocument;
use crate::base::diagnostic::Fault;
use crate::base::limits;

thread_local! {
    static READING: Flag<bool> = const { Flag::new(false) };
}

/// Whether this thread is inside the workbook library, where a panic means a damaged file and is reported so.
pub fn is_reading_a_workbook() -> bool {
    READING.get()
}

/// By its first bytes: a zip or an OLE compound file.
pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0")
}

/// Each sheet's name and cells.
pub fn read(bytes: &[u8], label: &str) -> Result<Vec<(String, Grid)>, Fault> {
    let traits = match bytes.starts_with(b"PK") {
        true => inspect_archive(bytes, label)?,
        false => Traits { may_show_per_cent: true, ..Traits::default() },
    };
    READING.set(true);
    let sheets = catch_unwind(AssertUnwindSafe(|| read_sheets(bytes, traits)));
    READING.set(false);
    match sheets {
        Ok(Ok(sheets)) => Ok(sheets),
        Ok(Err(Failure::TooManyCells)) => Err(super::too_large(label, TooManyCells)),
        Ok(Err(Failure::Unreadable(cause))) => Err(damaged(label, cause)),
        Err(_) => Err(damaged(label, "its structure is broken")),
    }
}

fn damaged(label: &str, cause: impl std::fmt::Display) -> Fault {
    let hint = "it may be damaged or protected by a password; open it and save it again as xlsx";
    Fault::new(format!("cannot read the workbook {label}: {cause}"), hint)
}

/// What the workbook library does not tell.
#[derive(Default)]
struct Traits {
    /// It asks to be calculated on opening, as those do whose writer put 0 in place of each formula's result.
    awaits_calculation: bool,
    may_show_per_cent: bool,
    ods_merged: HashMap<usize, Vec<Dimensions>>,
}

/// Refuses an archive that unpacks to too much, whatever its headers claim.
fn inspect_archive(bytes: &[u8], label: &str) -> Result<Traits, Fault> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(label, error))?;
    let mut room = limits::WORKBOOK_UNPACKED;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(|error| damaged(label, error))?;
        let size = match entry.size() {
            claimed if claimed > room => claimed,
            _ => {
                io::copy(&mut entry.take(room + 1), &mut io::sink()).map_err(|error| damaged(label, error))?
            }
        };
        room = room.checked_sub(size).ok_or_else(|| {
            let limit = limits::mebibytes(limits::WORKBOOK_UNPACKED);
            Fault::new(
                format!("{label} is too large: it unpacks to more than the limit of {limit}"),
                "save the sheet as CSV",
            )
        })?;
    }
    let [settings, styles, content] = ["xl/workbook.xml", "xl/styles.xml", "content.xml"]
        .map(|name| archive.by_name(name).ok().and_then(|entry| io::read_to_string(entry).ok()));
    Ok(Traits {
        awaits_calculation: settings.as_ref().is_some_and(|text| text.contains("fullCalcOnLoad=\"1\"")),
        may_show_per_cent: match (&settings, &content) {
            (Some(_), _) => styles.as_deref().is_some_and(has_per_cent_format),
            (_, Some(content)) => content.contains("value-type=\"percentage\""),
            _ => true,
        },
        ods_merged: opendocument::merged_cells(content.as_deref().unwrap_or_default())
            .map_err(|error| damaged(label, error))?,
    })
}

/// Formats 9 and 10 are the built-in ones.
fn has_per_cent_format(styles: &str) -> bool {
    let part = |name: &str| {
        styles.split_once(&format!("<{name}")).and_then(|(_, rest)| rest.split(&format!("</{name}")).next())
    };
    part("numFmts").is_some_and(|own| own.contains('%'))
        || ["numFmtId=\"9\"", "numFmtId=\"10\""]
            .iter()
            .any(|format| part("cellXfs").unwrap_or(styles).contains(format))
}

enum Failure {
    TooManyCells,
    Unreadable(String),
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Unreadable(error.to_string())
    }
}

fn read_sheets(bytes: &[u8], mut traits: Traits) -> Result<Vec<(String, Grid)>, Failure> {
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes))?;
    let worksheets = workbook
        .sheets_metadata()
        .iter()
        .enumerate()
        .filter(|(_, sheet)| sheet.typ == calamine::SheetType::WorkSheet);
    let mut sheets = Vec::new();
    for (place, name) in worksheets.map(|(place, sheet)| (place, sheet.name.clone())).collect::<Vec<_>>() {
        let mut sheet = Sheet::default();
        if let Sheets::Xlsx(xlsx) = &mut workbook {
            // Cell by cell: one stray cell in the far corner would make a dense range enormous.
            let mut reader = xlsx.worksheet_cells_reader(&name)?;
            while let Some(cell) = reader.next_cell_with_formula()? {
                let value = Data::from(cell.value);
                let unknown =
                    value == Data::Empty || (traits.awaits_calculation && value == Data::Float(0.0));
                match cell.formula.filter(|_| unknown) {
                    Some(formula) => sheet.put(cell.pos, &format!("{formula} "), CellKind::Uncalculated)?,
                    None => sheet.put_value(cell.pos, &value)?,
                }
            }
        } else {
            let (values, formulas) = (workbook.worksheet_range(&name)?, workbook.worksheet_formula(&name)?);
            let at = |start: Option<(u32, u32)>, row: usize, column: usize| {
                start.map_or((0, 0), |(top, left)| (top + row as u32, left + column as u32))
            };
            for (row, column, formula) in formulas.used_cells() {
                sheet.put(at(formulas.start(), row, column), formula, CellKind::Uncalculated)?;
            }
            for (row, column, value) in values.used_cells() {
                sheet.put_value(at(values.start(), row, column), value)?;
            }
        }
        let merged = match &mut workbook {
            Sheets::Xlsx(xlsx) => xlsx.merge_cells_by_sheet_name(&name)?,
            Sheets::Xls(xls) => xls.merge_cells_by_sheet_name(&name)?,
            _ => traits.ods_merged.remove(&place).unwrap_or_default(),
        };
        merged.iter().for_each(|&area| sheet.merge(area));
        let grid = sheet.into_grid().map_err(|_| Failure::TooManyCells)?;
        sheets.push((name, Grid { may_show_per_cent: traits.may_show_per_cent, ..grid }));
    }
    Ok(sheets)
}

#[derive(Default)]
struct Sheet {
    text: String,
    rows: BTreeMap<u32, Vec<Cell>>,
    cells: usize,
}

impl Sheet {
    fn put_value(&mut self, at: (u32, u32), value: &Data) -> Result<(), Failure> {
        match value {
            Data::Empty => Ok(()),
            Data::Int(_) | Data::Float(_) => self.put(at, &value.to_string(), CellKind::Number),
            // A date is no stress, though the workbook stores it as a number.
            Data::DateTime(date) => {
                let (year, month, day, hour, minute, second, _) = date.to_ymd_hms_milli();
                self.put(
                    at,
                    &format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}"),
                    CellKind::Text,
                )
            }
            _ => self.put(at, &value.to_string(), CellKind::Text),
        }
    }

    fn put(&mut self, (row, column): (u32, u32), text: &str, kind: CellKind) -> Result<(), Failure> {
        let start = self.text.len() as u32;
        self.text.push_str(if kind == CellKind::Uncalculated && text.trim().is_empty() {
            "…"
        } else {
            text
        });
        let (cells, column) = (self.rows.entry(row).or_default(), column as usize);
        self.cells += (column + 1).saturating_sub(cells.len());
        if self.cells > limits::TABLE_CELLS || self.text.len() as u64 > limits::WORKBOOK_UNPACKED {
            return Err(Failure::TooManyCells);
        }
        cells.resize(cells.len().max(column + 1), Cell::EMPTY);
        cells[column] = Cell { start, end: self.text.len() as u32, kind };
        Ok(())
    }

    /// A merged cell's value holds for each row that it spans, and that has anything else in it.
    fn merge(&mut self, Dimensions { start: (top, left), end: (bottom, right) }: Dimensions) {
        let (left, right) = (left as usize, right.max(left) as usize);
        let Some(&value) = self.rows.get(&top).and_then(|row| row.get(left)) else { return };
        for (_, row) in self.rows.range_mut(top..=bottom.max(top)) {
            self.cells += (right + 1).saturating_sub(row.len());
            if self.cells <= limits::TABLE_CELLS {
                row.resize(row.len().max(right + 1), Cell::EMPTY);
                row[left..=right].fill(Cell { kind: CellKind::Covered, ..Cell::EMPTY });
                row[left] = value;
            }
        }
    }

    fn into_grid(self) -> Result<Grid, TooManyCells> {
        if self.cells > limits::TABLE_CELLS {
            return Err(TooManyCells);
        }
        let mut grid = Grid { text: self.text, first_line: 1, ..Grid::default() };
        for (row, cells) in self.rows {
            let is_comment = cells.split_first().is_some_and(|(&first, rest)| {
                grid.raw(first).starts_with("# ") && rest.iter().all(|&cell| grid.is_blank(cell))
            });
            if !is_comment {
                grid.cells.extend(cells);
                grid.close_row(row.saturating_add(1))?;
            }
        }
        Ok(grid)
    }
}
