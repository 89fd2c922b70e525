//! The sheets of an xlsx, xls or ods workbook, as grids.

use std::cell::Cell as Flag;
use std::collections::BTreeMap;
use std::io::{self, Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{Data, Dimensions, Reader, Sheets};

use super::grid::{Cell, CellKind, Grid, TooManyCells};
use crate::diagnostic::Fault;
use crate::limits;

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
    let awaits_calculation = bytes.starts_with(b"PK") && inspect_archive(bytes, label)?;
    READING.set(true);
    let sheets = catch_unwind(AssertUnwindSafe(|| read_sheets(bytes, awaits_calculation)));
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

/// Refuses an archive that unpacks to too much, whatever its headers claim. Says whether the workbook asks
/// to be calculated on opening, as those do whose writer put 0 in place of each formula's result.
fn inspect_archive(bytes: &[u8], label: &str) -> Result<bool, Fault> {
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
    let mut settings = String::new();
    let read =
        archive.by_name("xl/workbook.xml").is_ok_and(|mut entry| entry.read_to_string(&mut settings).is_ok());
    Ok(read && settings.contains("fullCalcOnLoad=\"1\""))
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

fn read_sheets(bytes: &[u8], awaits_calculation: bool) -> Result<Vec<(String, Grid)>, Failure> {
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes))?;
    let worksheets =
        workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet);
    let mut sheets = Vec::new();
    for name in worksheets.map(|sheet| sheet.name.clone()).collect::<Vec<_>>() {
        let mut sheet = Sheet::default();
        if let Sheets::Xlsx(xlsx) = &mut workbook {
            // Cell by cell: one stray cell in the far corner would make a dense range enormous.
            let mut reader = xlsx.worksheet_cells_reader(&name)?;
            while let Some(cell) = reader.next_cell_with_formula()? {
                let value = Data::from(cell.value);
                let unknown = value == Data::Empty || (awaits_calculation && value == Data::Float(0.0));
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
            _ => Vec::new(),
        };
        sheet.fill_down(&merged);
        sheets.push((name, sheet.into_grid().map_err(|_| Failure::TooManyCells)?));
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
    fn fill_down(&mut self, merged: &[Dimensions]) {
        for &Dimensions { start: (top, left), end: (bottom, _) } in
            merged.iter().filter(|area| area.end.0 > area.start.0)
        {
            let left = left as usize;
            let Some(&value) = self.rows.get(&top).and_then(|row| row.get(left)) else { continue };
            for (_, row) in self.rows.range_mut(top..=bottom) {
                self.cells += (left + 1).saturating_sub(row.len());
                if self.cells <= limits::TABLE_CELLS {
                    row.resize(row.len().max(left + 1), Cell::EMPTY);
                    row[left] = value;
                }
            }
        }
    }

    fn into_grid(self) -> Result<Grid, TooManyCells> {
        if self.cells > limits::TABLE_CELLS {
            return Err(TooManyCells);
        }
        let mut grid = Grid { text: self.text, first_line: 1, ..Grid::default() };
        for (row, cells) in self.rows {
            let is_comment = cells.first().is_some_and(|&first| grid.raw(first).starts_with("# "));
            if !is_comment {
                grid.cells.extend(cells);
                grid.close_row(row.saturating_add(1))?;
            }
        }
        Ok(grid)
    }
}
