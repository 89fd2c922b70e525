//! Which cells are formatted as per cent. The workbook library tells that only for xlsx, so the records of the two
//! binary formats are searched here ([MS-XLS], [MS-XLSB]).

use std::collections::HashSet;
use std::io::{Cursor, Read};

/// For each sheet in the workbook's order, the rows and columns of such cells.
pub type Cells = Vec<Vec<(u32, u32)>>;

/// `0%` and `0.00%`.
const BUILT_IN: [u16; 2] = [9, 10];

/// A `%` in quotes or after a backslash is only printed.
pub fn is_format(code: &str) -> bool {
    code.split('"').step_by(2).any(|part| part.replace("\\%", "").contains('%'))
}

fn u16_at(bytes: &[u8], at: usize) -> Option<u16> {
    bytes.get(at..)?.first_chunk().copied().map(u16::from_le_bytes)
}

fn u32_at(bytes: &[u8], at: usize) -> Option<u32> {
    bytes.get(at..)?.first_chunk().copied().map(u32::from_le_bytes)
}

fn wide_text(bytes: &[u8]) -> String {
    encoding_rs::UTF_16LE.decode_without_bom_handling(bytes).0.into_owned()
}

pub fn in_xls(file: &[u8]) -> Option<Cells> {
    let (mut compound, mut stream) = (cfb::CompoundFile::open(Cursor::new(file)).ok()?, Vec::new());
    let name = if compound.exists("/Workbook") { "/Workbook" } else { "/Book" };
    compound.open_stream(name).ok()?.read_to_end(&mut stream).ok()?;
    // The records of one part, up to its EOF.
    let records = |mut at: usize| {
        let stream = &stream;
        std::iter::from_fn(move || {
            let (kind, length) = (u16_at(stream, at)?, usize::from(u16_at(stream, at + 2)?));
            at += 4 + length;
            Some((kind, stream.get(at - length..at)?)).filter(|_| kind != 0x000A)
        })
    };
    let (mut formats, mut styles, mut starts) = (HashSet::from(BUILT_IN), Vec::new(), Vec::new());
    for (kind, data) in records(0) {
        match kind {
            // Format: in either width of character, the marks that matter are single bytes.
            0x041E if is_format(&String::from_utf8_lossy(data.get(5..)?).replace('\0', "")) => {
                _ = formats.insert(u16_at(data, 0)?)
            }
            // XF and BoundSheet.
            0x00E0 => styles.push(u16_at(data, 2)?),
            0x0085 => starts.push(u32_at(data, 0)? as usize),
            _ => {}
        }
    }
    let is_per_cent = |style: Option<u16>| {
        style.and_then(|style| styles.get(usize::from(style))).is_some_and(|format| formats.contains(format))
    };
    let of_sheet = |start: usize| {
        let mut cells = Vec::new();
        for (kind, data) in records(start) {
            // Number, RK and Formula hold one cell, and MulRk a row of them.
            let count = match kind {
                0x0203 | 0x027E | 0x0006 => 1,
                0x00BD => data.len().saturating_sub(6) / 6,
                _ => continue,
            };
            let (row, column) = (u32::from(u16_at(data, 0)?), u32::from(u16_at(data, 2)?));
            cells.extend(
                (0..count)
                    .filter(|at| is_per_cent(u16_at(data, 4 + 6 * at)))
                    .map(|at| (row, column + at as u32)),
            );
        }
        Some(cells)
    };
    starts.into_iter().map(of_sheet).collect()
}

/// Each record's kind and length take seven bits from each of their bytes.
fn xlsb_records(mut bytes: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    std::iter::from_fn(move || {
        let mut number = || {
            let (own, rest) = bytes.split_at(bytes.iter().take(4).position(|byte| byte & 0x80 == 0)? + 1);
            bytes = rest;
            Some(own.iter().rfold(0, |value, byte| value << 7 | usize::from(byte & 0x7F)))
        };
        let (kind, length) = (number()?, number()?);
        let (data, rest) = bytes.split_at_checked(length)?;
        bytes = rest;
        Some((kind, data))
    })
}

/// `entry` gives a file of the archive.
pub fn in_xlsb(entry: &dyn Fn(&str) -> Option<Vec<u8>>) -> Option<Cells> {
    let (mut formats, mut styles, mut in_cell_styles) = (HashSet::from(BUILT_IN), Vec::new(), false);
    for (kind, data) in xlsb_records(&entry("xl/styles.bin").unwrap_or_default()) {
        match kind {
            // BrtFmt, BrtBeginCellXFs, BrtEndCellXFs and BrtXF.
            44 if is_format(&wide_text(data.get(6..)?)) => _ = formats.insert(u16_at(data, 0)?),
            617 | 618 => in_cell_styles = kind == 617,
            47 if in_cell_styles => styles.push(formats.contains(&u16_at(data, 2)?)),
            _ => {}
        }
    }
    if !styles.contains(&true) {
        return Some(Vec::new());
    }
    let relations = String::from_utf8(entry("xl/_rels/workbook.bin.rels")?).ok()?;
    let of_sheet = |(_, data): (usize, &[u8])| {
        let id = format!("\"{}\"", wide_text(data.get(12..12 + 2 * u32_at(data, 8)? as usize)?));
        let target = relations
            .split('<')
            .find(|relation| relation.contains(&id))?
            .split_once("Target=\"")?
            .1
            .split('"')
            .next()?;
        let (mut row, mut cells) = (0, Vec::new());
        for (kind, data) in xlsb_records(&entry(&format!("xl/{}", target.trim_start_matches("/xl/")))?) {
            match kind {
                // BrtRowHdr; then BrtCellRk, BrtCellReal and BrtFmlaNum.
                0 => row = u32_at(data, 0)?,
                2 | 5 | 9 if styles.get((u32_at(data, 4)? & 0xFF_FFFF) as usize) == Some(&true) => {
                    cells.push((row, u32_at(data, 0)?))
                }
                _ => {}
            }
        }
        Some(cells)
    };
    // BrtBundleSh.
    xlsb_records(&entry("xl/workbook.bin")?).filter(|(kind, _)| *kind == 156).map(of_sheet).collect()
}
