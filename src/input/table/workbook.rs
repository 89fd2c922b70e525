//! The sheets of an xlsx, xlsb, xls or ods workbook, as grids.

use std::io::{self, Cursor, Read};

use calamine::{Data, Reader, Sheets, Xlsx};

use super::grid::{CellKind, Grid, TooManyCells};
use super::sheet::{Failure, Sheet};
use super::{opendocument, per_cent};
use crate::base::diagnostic::Fault;
use crate::base::guard::guarded;
use crate::base::limits;

/// By its first bytes: a zip or an OLE compound file.
pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0")
}

/// Each sheet's name and cells.
pub fn read(bytes: &[u8], label: &str) -> Result<Vec<(String, Grid)>, Fault> {
    if bytes.starts_with(b"PK") {
        check_unpacked_size(bytes, label)?;
    }
    // The library panics on some damaged files.
    let sheets = guarded(|| match entry(bytes, "content.xml") {
        Some(content) => opendocument::read(&String::from_utf8(content)?),
        None => read_sheets(bytes),
    });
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

/// Refuses an archive that unpacks to too much, whatever its headers claim.
fn check_unpacked_size(bytes: &[u8], label: &str) -> Result<(), Fault> {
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
    Ok(())
}

/// One file of a zip.
fn entry(archive: &[u8], name: &str) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    zip::ZipArchive::new(Cursor::new(archive)).ok()?.by_name(name).ok()?.read_to_end(&mut bytes).ok()?;
    Some(bytes)
}

/// Whether it asks to be calculated on opening, as those do whose writer put 0 in place of each formula's result.
fn awaits_calculation(bytes: &[u8]) -> bool {
    let settings = String::from_utf8(entry(bytes, "xl/workbook.xml").unwrap_or_default()).unwrap_or_default();
    let value =
        settings.split_once("fullCalcOnLoad").map(|(_, rest)| rest.trim_start_matches([' ', '=', '"', '\'']));
    value.is_some_and(|value| value.starts_with('1') || value.starts_with("true"))
}

fn read_sheets(bytes: &[u8]) -> Result<Vec<(String, Grid)>, Failure> {
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes))?;
    let per_cent_cells = match &workbook {
        Sheets::Xls(_) => per_cent::in_xls(bytes),
        Sheets::Xlsb(_) => per_cent::in_xlsb(&|name| entry(bytes, name)),
        _ => Some(Vec::new()),
    };
    let per_cent_cells =
        per_cent_cells.ok_or_else(|| Failure::Unreadable("its number formats cannot be read".into()))?;
    let mut sheets = Vec::new();
    for (place, about) in workbook.sheets_metadata().to_vec().into_iter().enumerate() {
        if about.typ != calamine::SheetType::WorkSheet {
            continue;
        }
        let (name, mut sheet) = (about.name, Sheet::default());
        if let Sheets::Xlsx(xlsx) = &mut workbook {
            read_xlsx(xlsx, &name, awaits_calculation(bytes), &mut sheet)?;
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
        per_cent_cells.get(place).into_iter().flatten().for_each(|&at| sheet.show_per_cent(at));
        let merged = match &mut workbook {
            Sheets::Xlsx(xlsx) => xlsx.merge_cells_by_sheet_name(&name)?,
            Sheets::Xls(xls) => xls.merge_cells_by_sheet_name(&name)?,
            Sheets::Xlsb(xlsb) => xlsb.merge_cells_by_sheet_name(&name)?,
            _ => Vec::new(),
        };
        merged.iter().for_each(|&area| sheet.merge(area));
        sheets.push((name, sheet.into_grid(about.visible != calamine::SheetVisible::Visible)?));
    }
    Ok(sheets)
}

/// Cell by cell: one stray cell in the far corner would make a dense range enormous.
fn read_xlsx(
    xlsx: &mut Xlsx<Cursor<&[u8]>>,
    name: &str,
    awaits_calculation: bool,
    sheet: &mut Sheet,
) -> Result<(), Failure> {
    let mut reader = xlsx.worksheet_cells_reader(name)?;
    while let Some(cell) = reader.next_cell_with_formula()? {
        let value = Data::from(cell.value);
        let unknown = value == Data::Empty || (awaits_calculation && value == Data::Float(0.0));
        match cell.formula.filter(|_| unknown) {
            Some(formula) => sheet.put(cell.pos, &format!("{formula} "), CellKind::Uncalculated)?,
            None => sheet.put_value(cell.pos, &value)?,
        }
    }
    let formats = reader.styles().iter().map(|style| style.number_format.as_ref());
    let in_per_cent: Vec<bool> =
        formats.map(|format| format.is_some_and(|own| per_cent::is_format(&own.format_code))).collect();
    drop(reader);
    if in_per_cent.contains(&true) {
        let mut reader = xlsx.worksheet_cells_reader(name)?;
        while let Some((row, column, style)) = reader.next_style_id()? {
            if in_per_cent[style] {
                sheet.show_per_cent((row, column));
            }
        }
    }
    Ok(())
}
