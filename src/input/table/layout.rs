//! Where the title, preamble and header end and the data begins.
//!
//! A row with a number in it counts as data unless there is a reason to excuse it. A bad cell near the top
//! therefore becomes an error rather than part of the header.

use super::grid::{Cell, CellKind, Grid};
use super::notation::{is_gap_mark, is_time_stamp};
use crate::input::number::Readings;

/// The preamble is sought in this many rows.
const ROWS_SEARCHED: usize = 1000;

/// The keys of a Kyowa logger's preamble that are followed by a number for each channel.
const LOGGER_KEYS: [&str; 7] =
    ["CH No", "CH名称", "校正係数", "オフセット", "レンジ", "ローパスフィルタ", "ハイパスフィルタ"];

#[derive(Debug, Clone)]
pub struct Layout {
    /// The index of the first row of data.
    pub first_data: usize,
    /// The number of columns.
    pub width: usize,
    pub might_be_one_column: bool,
    /// Rows start with a time or another number, so one that starts with a word is of another kind.
    pub starts_with_values: bool,
    /// How many fields a row usually has, up to its last number.
    pub usual_numbers: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Class {
    Value,
    TimeStamp,
    Text,
}

#[derive(Debug, Clone, Copy)]
struct Profile {
    first: Class,
    filled: usize,
    has_value: bool,
    logger_key: bool,
    starts_blank: bool,
    /// A label, and then empty cells or dashes.
    is_emptied: bool,
}

/// Whether a row starts with a word, such as `Total`.
#[inline]
pub fn is_labelled(grid: &Grid, row: usize) -> bool {
    let cell = grid.cell(row, 0);
    !grid.text.as_bytes().get(cell.start as usize).is_some_and(u8::is_ascii_digit) && is_word(grid, cell)
}

#[cold]
fn is_word(grid: &Grid, cell: Cell) -> bool {
    !grid.is_blank(cell) && class(grid, cell, 0) == Class::Text
}

fn class(grid: &Grid, cell: Cell, column: usize) -> Class {
    let text = grid.raw(cell);
    let text = text.split_once(" #").map_or(text, |(before, _comment)| before);
    // "(2)" over the second column is its mark, not an accountant's −2.
    let is_mark = || [column, column + 1].iter().any(|number| text.trim() == format!("({number})"));
    let is_number = Readings::of(text).is_number() && !(text.contains('(') && is_mark());
    if matches!(cell.kind, CellKind::Number | CellKind::Uncalculated) || is_number {
        Class::Value
    } else if is_time_stamp(text) {
        Class::TimeStamp
    } else if is_gap_mark(text) && !text.trim().eq_ignore_ascii_case("error") {
        Class::Value
    } else {
        Class::Text
    }
}

impl Profile {
    fn of(grid: &Grid, row: usize) -> Self {
        let cells = grid.row(row);
        let filled = || cells.iter().copied().zip(0..).filter(|&(cell, _)| !grid.is_blank(cell));
        Self {
            first: filled().next().map_or(Class::Text, |(cell, column)| class(grid, cell, column)),
            filled: filled().count(),
            has_value: filled().any(|(cell, column)| class(grid, cell, column) == Class::Value),
            starts_blank: grid.is_blank(grid.cell(row, 0)),
            is_emptied: cells.len() > 1
                && cells[1..].iter().all(|&cell| grid.content(cell).trim_matches('-').is_empty()),
            logger_key: LOGGER_KEYS.contains(&grid.content(grid.cell(row, 0)).as_ref()),
        }
    }
}

impl Layout {
    /// `header_lines` is the last line above the data, if the user has said so.
    pub fn find(grid: &Grid, header_lines: Option<usize>) -> Self {
        let first_data = match header_lines {
            Some(lines) => grid.rows.partition_point(|row| row.line as usize <= lines),
            None => first_data_row(grid),
        };
        let widest = |rows: std::ops::Range<usize>| rows.map(|row| grid.width(row)).max().unwrap_or(0);
        let width = match grid.delimiter {
            None => widest(0..grid.rows.len()),
            Some(_) => {
                let mut widths: Vec<usize> =
                    (first_data..grid.rows.len()).take(50).map(|row| grid.width(row)).collect();
                widths.sort_unstable();
                let usual = widths.get(widths.len().saturating_sub(1) / 2).copied().unwrap_or(0);
                let header = first_data.checked_sub(1).map_or(0, |row| grid.row(row).len());
                let padded =
                    (first_data..grid.rows.len()).take(50).map(|row| grid.row(row).len()).min().unwrap_or(0);
                match grid.delimiter {
                    Some(super::Delimiter::Spaces) => usual,
                    // Rows wider than their header hold a comma that is no delimiter.
                    _ if header >= 2 => (0..first_data)
                        .map(|row| grid.row(row).len())
                        .max()
                        .unwrap_or(0)
                        .min(header.max(usual)),
                    _ => usual.max(padded),
                }
            }
        };
        let sample = || (first_data..grid.rows.len()).take(ROWS_SEARCHED);
        let numbers = |row| {
            grid.row(row)
                .iter()
                .rposition(|&cell| class(grid, cell, 0) == Class::Value)
                .map_or(0, |last| last + 1)
        };
        let mut counts: Vec<usize> = sample().take(50).map(numbers).collect();
        counts.sort_unstable();
        Self {
            first_data,
            width,
            might_be_one_column: false,
            starts_with_values: 2 * sample().filter(|&row| is_labelled(grid, row)).count()
                <= sample().count()
                && sample().any(|row| !grid.is_blank(grid.cell(row, 0)) && !is_labelled(grid, row)),
            usual_numbers: counts.get(counts.len() / 2).copied().unwrap_or(0),
        }
    }
}

fn first_data_row(grid: &Grid) -> usize {
    let rows: Vec<Profile> =
        (0..grid.rows.len().min(ROWS_SEARCHED)).map(|row| Profile::of(grid, row)).collect();
    let Some(last_value) = rows.iter().rposition(|row| row.has_value) else { return rows.len().min(1) };
    let body_start =
        rows[..last_value].iter().rposition(|row| !row.has_value || row.logger_key).map_or(0, |row| row + 1);
    let body = &rows[body_start..=last_value];
    // In a long table every row starts with its key.
    let keyed = 2 * body.iter().filter(|row| row.first == Class::Text).count() > body.len()
        && rows[last_value].first == Class::Text;
    let full = body.iter().rev().take(body.len().div_ceil(2)).map(|row| row.filled).max().unwrap_or(1);
    let is_header = |row: &Profile| !row.has_value && row.first == Class::Text && row.filled >= full.max(2);
    let is_full_data =
        |row: &Profile| row.has_value && row.filled >= full && (keyed || row.first != Class::Text);

    let is_data = |index: usize| {
        let row = rows[index];
        let after_header = rows[..index].iter().any(is_header);
        let before_header = || rows[index + 1..].iter().take_while(|row| !is_full_data(row)).any(is_header);
        match row.first {
            _ if row.logger_key => false,
            Class::Text if !keyed && rows[..index].iter().any(|row| row.logger_key) => false,
            Class::TimeStamp if after_header => true,
            Class::Text if keyed && after_header && row.is_emptied && !before_header() => true,
            // Channel numbers over a column of times that has no name.
            _ if row.starts_blank
                && !after_header
                && index < last_value
                && !rows[index + 1..].iter().any(|row| row.starts_blank) =>
            {
                false
            }
            _ if !row.has_value => false,
            Class::Text if !keyed => after_header && !before_header() && row.filled >= full,
            _ => row.filled >= full || !before_header(),
        }
    };
    (0..rows.len()).find(|&index| is_data(index)).unwrap_or(body_start)
}
