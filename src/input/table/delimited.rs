//! Delimited text: which delimiter it has, and its cells. Line ends are already `\n`.

use super::grid::{Cell, CellKind, Grid, Row, TooManyCells};
use super::notation::{Decimal, is_gap_mark, is_time_stamp};
use crate::base::limits;
use crate::input::number::{self, Readings};
use crate::input::unit::Unit;

/// A quoted cell may hold this many line breaks. More would be a stray quote swallowing rows.
pub const LINES_IN_A_CELL: usize = 8;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Delimiter {
    Comma,
    Semicolon,
    Tab,
    /// Any run of spaces and tabs.
    Spaces,
    /// One column.
    None,
}

impl Delimiter {
    pub const NAMES: [(&str, Self); 5] = [
        ("comma", Self::Comma),
        ("semicolon", Self::Semicolon),
        ("tab", Self::Tab),
        ("spaces", Self::Spaces),
        ("none", Self::None),
    ];

    fn byte(self) -> u8 {
        match self {
            Self::Comma => b',',
            Self::Semicolon => b';',
            Self::Tab => b'\t',
            Self::Spaces => b' ',
            Self::None => b'\n',
        }
    }
}

/// `#N/A`, and the `####` of a column too narrow for its value, start as a comment does, but are cells.
fn is_comment(line: &str) -> bool {
    let line = line.trim_start_matches([' ', '\t']);
    let first = line.split([',', ';', '\t', ' ', '\n']).next().unwrap_or_default();
    let is_followed = || line[first.len()..].starts_with([',', ';', '\t']);
    line.starts_with('#') && !(is_gap_mark(first) && (first.contains(|c: char| c != '#') || is_followed()))
}

/// Whether a line that could be a comment has the fields of a row, as `#2,G1,d.3` has.
fn is_named_row(line: &str, delimiter: Delimiter) -> bool {
    let delimiters = line.trim().bytes().filter(|&byte| byte == delimiter.byte()).count();
    match line.trim_start().starts_with("# ") {
        true => delimiter != Delimiter::Spaces && delimiters >= 2,
        false => delimiters >= 1,
    }
}

/// The delimiter, and whether the text could as well be one column with decimal commas.
pub fn detect(text: &str, decimal: Option<Decimal>) -> (Delimiter, bool) {
    let head = text.lines().filter(|line| !line.trim().is_empty() && !is_comment(line)).take(400);
    let lines: Vec<String> = head.map(without_quoted).collect();
    // The data is at the bottom: a preamble may be written in any way.
    let numeric =
        |line: &&String| line.split([',', ';', '\t', ' ']).any(|part| Readings::of(part).is_number());
    let mut body: Vec<&str> = lines.iter().rev().filter(numeric).map(String::as_str).collect();
    if body.is_empty() {
        body.extend(lines.iter().rev().map(String::as_str));
    }
    body.truncate(body.len().div_ceil(2).max(2));
    let most = |holds: &dyn Fn(&str) -> bool| 2 * body.iter().filter(|line| holds(line)).count() > body.len();
    let is_number = |text: &str| Readings::of(text).is_number() || is_gap_mark(text);

    if most(&|line| line.contains(';')) {
        return (Delimiter::Semicolon, false);
    }
    if most(&|line| line.trim().contains('\t') && !line.contains(",\t")) {
        return (Delimiter::Tab, false);
    }
    let touches = |line: &str| first_of_touching(line.trim()).len() < line.trim().len();
    let spaced = most(&|line| line.split_whitespace().nth(1).is_some() || touches(line));
    let loose_comma = |part: &str| part.starts_with(',') || part.ends_with(',');
    let comma_in_number = |part: &str| !part.contains(',') || (is_number(part) && !loose_comma(part));
    if spaced
        && most(&|line| {
            line.split_whitespace().all(comma_in_number)
                && line.split_whitespace().map(first_of_touching).any(is_number)
        })
    {
        return (Delimiter::Spaces, false);
    }
    if !lines.iter().filter(numeric).any(|line| line.contains(',')) && !most(&|line| line.contains(',')) {
        let tabbed = lines.iter().any(|line| line.contains('\t'));
        return (if tabbed { Delimiter::Tab } else { Delimiter::None }, false);
    }
    comma_or_one_column(&lines, decimal)
}

/// `1,5` is two columns or one number. The header, or a line without a comma, may tell which.
fn comma_or_one_column(lines: &[String], decimal: Option<Decimal>) -> (Delimiter, bool) {
    let is_number = |line: &String| Readings::of(line).is_number() && !line.trim().ends_with(',');
    let starts_as_data =
        |line: &String| line.split(',').next().is_some_and(|first| Readings::of(first).is_number());
    let (preamble, data) = lines.split_at(lines.iter().position(starts_as_data).unwrap_or(lines.len()));
    if data.is_empty() || !data.iter().all(|line| is_number(line) || is_gap_mark(line.trim())) {
        return (Delimiter::Comma, false);
    }
    let always_a_comma = data.iter().all(|line| line.contains(',') || !is_number(line));
    // A title over a counter and its readings looks like a header over decimal commas.
    let before_comma = |line: &String| line.split_once(',')?.0.trim().parse::<i64>().ok();
    let counts = |pair: &[String]| {
        before_comma(&pair[0]).is_some_and(|one| before_comma(&pair[1]) == one.checked_add(1))
    };
    match (decimal, preamble.last().map(|header| header.split_once(','))) {
        (None, Some(None)) if always_a_comma && data.len() > 2 && data.windows(2).all(counts) => {
            (Delimiter::Comma, true)
        }
        (Some(Decimal::Comma), _) | (_, Some(None)) if !always_a_comma || preamble.len() == 1 => {
            (Delimiter::None, false)
        }
        (Some(Decimal::Comma), _) => (Delimiter::None, false),
        (Some(Decimal::Point), _) => (Delimiter::Comma, false),
        (None, Some(Some((_, second)))) => {
            (Delimiter::Comma, Unit::parse(second).is_some() && !always_a_comma)
        }
        (None, _) => (Delimiter::Comma, true),
    }
}

/// With each quoted stretch as `0` if it is a number, else as `q`.
fn without_quoted(line: &str) -> String {
    let short = &line[..line.floor_char_boundary(4096)];
    let masked = |(index, part): (usize, &str)| match index % 2 {
        0 => part.to_owned(),
        _ => (if Readings::of(part).is_number() { "0" } else { "q" }).to_owned(),
    };
    short.split('"').enumerate().map(masked).collect()
}

pub fn split(text: String, delimiter: Delimiter, starts_with_names: bool) -> Result<Grid, TooManyCells> {
    let cells = Vec::with_capacity((text.len() / 6).min(1 << 20));
    let rows = Vec::with_capacity((text.len() / 12).min(1 << 20));
    let mut grid = Grid { text, cells, rows, delimiter: Some(delimiter), first_line: 1, ..Grid::default() };
    let (mut at, mut line) =
        if delimiter == Delimiter::Spaces { (0, 0) } else { plain_rows(&mut grid, delimiter.byte())? };
    while at < grid.text.len() {
        line += 1;
        let (text, first_line) = (grid.text.as_str(), line);
        if matches!(text.as_bytes()[at], b'#' | b' ' | b'\t')
            && is_comment(&text[at..line_end(text, at)])
            && !(starts_with_names && is_named_row(&text[at..line_end(text, at)], delimiter))
        {
            let end = line_end(text, at);
            grid.comments.push((line, at..end));
            at = end + 1;
            continue;
        }
        at = match delimiter {
            Delimiter::Spaces => spaced_row(text, at, starts_with_names, &mut grid.cells),
            _ => delimited_row(text, at, delimiter.byte(), &mut grid.cells, &mut line),
        };
        grid.close_row(first_line)?;
    }
    grid.line_count = line as usize;
    Ok(grid)
}

/// Splits the lines before the first quote or `#`, which are most often all. Returns where they end, and their number.
fn plain_rows(grid: &mut Grid, delimiter: u8) -> Result<(usize, u32), TooManyCells> {
    let plain = memchr::memchr2(b'"', b'#', grid.text.as_bytes()).unwrap_or(grid.text.len());
    let (mut start, mut row_start, mut line) = (0, 0, 0);
    let mut cells_in_rows = 0;
    // A bit for each byte that ends a cell, so that the search has no branch.
    for offset in (0..plain / 64).map(|block| 64 * block) {
        let mut ends =
            grid.text.as_bytes()[offset..].first_chunk().map_or(0, |block| ends_in(block, delimiter));
        while ends != 0 {
            let end = offset + ends.trailing_zeros() as usize;
            grid.cells.push(cell(start, end, CellKind::Text));
            (start, ends) = (end + 1, ends & (ends - 1));
            if grid.text.as_bytes()[end] == b'\n' {
                line += 1;
                if grid.text.as_bytes()[row_start].is_ascii_digit() {
                    grid.rows.push(Row { line, end: grid.cells.len() as u32 });
                } else {
                    grid.close_row(line)?;
                }
                (row_start, cells_in_rows) = (start, grid.cells.len());
            }
        }
        if grid.cells.len() > limits::TABLE_CELLS {
            return Err(TooManyCells);
        }
    }
    grid.cells.truncate(cells_in_rows);
    Ok((row_start, line))
}

#[inline]
fn ends_in(block: &[u8; 64], delimiter: u8) -> u64 {
    let flags: [u8; 64] = std::array::from_fn(|at| u8::from((block[at] == delimiter) | (block[at] == b'\n')));
    // The product gathers the lowest bit of each of eight bytes into the highest byte.
    let gathered = |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags.as_chunks().0.iter().rev().fold(0, |ends, eight| ends << 8 | gathered(eight))
}

fn line_end(text: &str, from: usize) -> usize {
    memchr::memchr(b'\n', &text.as_bytes()[from..]).map_or(text.len(), |length| from + length)
}

fn cell(start: usize, end: usize, kind: CellKind) -> Cell {
    Cell { start: start as u32, end: end as u32, kind }
}

/// Adds the cells of the row that starts at `at`, and returns where the next one starts.
#[inline]
fn delimited_row(text: &str, mut at: usize, delimiter: u8, cells: &mut Vec<Cell>, line: &mut u32) -> usize {
    let bytes = text.as_bytes();
    loop {
        let quoted =
            if matches!(bytes.get(at), Some(b'"' | b' ')) { quoted_cell(text, at, delimiter) } else { None };
        if let Some((found, end)) = quoted {
            *line += text[at..end].matches('\n').count() as u32;
            cells.push(found);
            at = end;
        } else {
            let end = cell_end(bytes, at, delimiter);
            cells.push(cell(at, end, CellKind::Text));
            at = end;
        }
        if bytes.get(at).is_none_or(|&byte| byte == b'\n') || cells.len() > limits::TABLE_CELLS {
            return at + 1;
        }
        at += 1;
    }
}

/// The next delimiter or line end. Most cells are too short for `memchr` to pay, so this looks at
/// eight bytes at a time.
#[inline]
fn cell_end(bytes: &[u8], mut at: usize, delimiter: u8) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let matches = |word: u64, byte: u8| {
        let difference = word ^ (ONES * u64::from(byte));
        difference.wrapping_sub(ONES) & !difference & (ONES << 7)
    };
    while let Some(eight) = bytes[at..].first_chunk::<8>() {
        let word = u64::from_le_bytes(*eight);
        let found = matches(word, delimiter) | matches(word, b'\n');
        if found != 0 {
            return at + found.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    bytes[at..]
        .iter()
        .position(|&byte| byte == delimiter || byte == b'\n')
        .map_or(bytes.len(), |length| at + length)
}

/// A cell in quotes and where it ends, if the closing quote stands where one should.
fn quoted_cell(text: &str, at: usize, delimiter: u8) -> Option<(Cell, usize)> {
    let bytes = text.as_bytes();
    let past_spaces = |from: usize| from + bytes[from..].iter().take_while(|&&byte| byte == b' ').count();
    let start = Some(past_spaces(at)).filter(|&quote| bytes.get(quote) == Some(&b'"'))? + 1;
    let (mut from, mut breaks) = (start, 0);
    loop {
        let found = from + memchr::memchr2(b'"', b'\n', &bytes[from..])?;
        match (bytes[found], bytes.get(found + 1)) {
            (b'\n', _) if breaks == LINES_IN_A_CELL => return None,
            (b'\n', _) => (from, breaks) = (found + 1, breaks + 1),
            (_, Some(b'"')) => from = found + 2,
            _ => {
                let end = if delimiter == b' ' { found + 1 } else { past_spaces(found + 1) };
                let closes = bytes.get(end).is_none_or(|&byte| byte == delimiter || byte == b'\n');
                return closes.then(|| (cell(start, found, CellKind::Quoted), end));
            }
        }
    }
}

fn spaced_row(text: &str, mut at: usize, has_names: bool, cells: &mut Vec<Cell>) -> usize {
    let (end, first) = (line_end(text, at), cells.len());
    let line = &text[..end];
    while cells.len() <= limits::TABLE_CELLS {
        at = end - line[at..].trim_start().len();
        let is_name = || has_names && !line[at..].starts_with("# ");
        if at == end || (line.as_bytes()[at] == b'#' && is_comment(&line[at..]) && !is_name()) {
            break;
        }
        if let Some((found, after)) = quoted_cell(line, at, b' ') {
            cells.push(found);
            at = after;
            continue;
        }
        let word = first_of_touching(line[at..].split_whitespace().next().unwrap_or_default());
        match cells[first..].last_mut() {
            // A date and its time are one cell.
            Some(last) if word.contains(':') && is_date(&line[last.start as usize..last.end as usize]) => {
                last.end = (at + word.len()) as u32;
            }
            _ => cells.push(cell(at, at + word.len(), CellKind::Text)),
        }
        at += word.len();
    }
    end + 1
}

/// In columns of fixed width, a number that fills its column touches the one before: `3-4.00000E+01`.
fn first_of_touching(word: &str) -> &str {
    let bytes = word.as_bytes();
    let is_printed = |rest: &str| {
        let fraction = rest
            .trim_start_matches(['-', '+'])
            .trim_start_matches(|c: char| c.is_ascii_digit())
            .strip_prefix('.');
        fraction.is_some_and(|fraction| fraction.bytes().take_while(u8::is_ascii_digit).count() >= 3)
    };
    let starts_number = |&at: &usize| {
        let by_sign = bytes[at] == b'-' && (bytes[at - 1].is_ascii_digit() || bytes[at - 1] == b'.');
        let after_exponent =
            at > 4 && matches!(bytes[at - 4..at], [b'E' | b'e', b'+' | b'-', b'0'..=b'9', b'0'..=b'9']);
        (by_sign || (after_exponent && bytes[at].is_ascii_digit()))
            && is_printed(&word[at..])
            && number::ordinary(&word[..at]).is_some()
    };
    (1..bytes.len().saturating_sub(4)).find(starts_number).map_or(word, |at| &word[..at])
}

fn is_date(text: &str) -> bool {
    is_time_stamp(text) && !text.contains(':')
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::base::testing::seeded;

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn a_comment_before_a_text_changes_only_its_line_numbers(text in "([-0-9. é]{0,9}[,,,\n\n]){0,60}[\"#]?([0-9]{0,3}[,\n\"]){0,9}") {
            let rows = |text: String, lines_before: usize| {
                let grid = split(text, Delimiter::Comma, false).unwrap();
                let cells = |row| grid.row(row).iter().map(|&cell| grid.raw(cell).to_owned()).collect::<Vec<_>>();
                (0..grid.rows.len()).map(|row| (grid.line(row) - lines_before, cells(row))).collect::<Vec<_>>()
            };
            prop_assert_eq!(rows(format!("# note\n{text}"), 1), rows(text, 0));
        }
    }
}
