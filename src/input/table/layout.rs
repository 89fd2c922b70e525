//! Where the title, preamble and header end and the data begins.
//!
//! The data is found by its own shape. A row with a number in it counts as data unless there is a reason to
//! excuse it. A bad cell near the top therefore becomes an error rather than part of the header.

use super::classes;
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
    /// The line of a row that looks like data, but stands among the rows of the preamble.
    pub doubtful_line: Option<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Value,
    TimeStamp,
    Text,
}

#[derive(Debug, Clone, Copy)]
struct Profile {
    first: Class,
    filled: usize,
    width: usize,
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
    !grid.starts_with_digit(cell) && (is_word(grid, cell) || is_banner(grid, row))
}

/// A title between stars, which in another row would be a number too wide for its field.
#[cold]
fn is_banner(grid: &Grid, row: usize) -> bool {
    let is_stars = grid.raw(grid.cell(row, 0)).bytes().all(|byte| byte == b'*');
    is_stars && grid.delimiter == Some(super::Delimiter::Spaces) && is_word(grid, grid.cell(row, 1))
}

#[cold]
fn is_word(grid: &Grid, cell: Cell) -> bool {
    !grid.is_blank(cell) && class(grid, cell, 0) == Class::Text
}

pub fn has_value(grid: &Grid, row: usize) -> bool {
    Profile::of(grid, row).has_value
}

/// Whether any of a row's cells is more than a word.
pub fn has_figures(grid: &Grid, row: usize) -> bool {
    grid.row(row)
        .iter()
        .zip(0..)
        .any(|(&cell, column)| !grid.is_blank(cell) && class(grid, cell, column) != Class::Text)
}

pub fn class(grid: &Grid, cell: Cell, column: usize) -> Class {
    let text = grid.raw(cell);
    let text = text.split_once(" #").map_or(text, |(before, _comment)| before);
    // "(2)" over the second column is its mark, not an accountant's −2.
    let is_mark = || [column, column + 1].iter().any(|number| text.trim() == format!("({number})"));
    let is_number = Readings::of(text).is_number() && !(text.contains('(') && is_mark());
    if cell.kind.is_number() || cell.kind == CellKind::Uncalculated || is_number {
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
        let is_banner = is_banner(grid, row);
        Self {
            first: filled()
                .next()
                .filter(|_| !is_banner)
                .map_or(Class::Text, |(cell, column)| class(grid, cell, column)),
            filled: filled().count(),
            width: grid.width(row),
            has_value: !is_banner && filled().any(|(cell, column)| class(grid, cell, column) == Class::Value),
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
        let (first_data, doubtful_row) = match header_lines {
            Some(lines) => (grid.rows.partition_point(|row| row.line as usize <= lines), None),
            None => with_classes(grid, start_of_data(grid)),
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
            doubtful_line: doubtful_row.map(|row| grid.line(row)),
            starts_with_values: 2 * sample().filter(|&row| is_labelled(grid, row)).count()
                <= sample().count()
                && sample().any(|row| !grid.is_blank(grid.cell(row, 0)) && !is_labelled(grid, row)),
            usual_numbers: counts.get(counts.len() / 2).copied().unwrap_or(0),
        }
    }
}

/// Whether a row starts with such as `10-20` or `>100`, which may also be a name.
pub fn starts_with_class(grid: &Grid, row: usize) -> bool {
    classes::Class::parse(&grid.content(grid.cell(row, 0))).is_some()
}

/// Takes in the rows just above the data that start with a class, and are otherwise like it.
fn with_classes(grid: &Grid, (mut first, doubtful): (usize, Option<usize>)) -> (usize, Option<usize>) {
    let has_numbers = first < grid.rows.len() && has_value(grid, first);
    while first > 0 && starts_with_class(grid, first - 1) && has_value(grid, first - 1) == has_numbers {
        first -= 1;
    }
    (first, doubtful)
}

/// The first row of data, and any row above it that looks like data.
fn start_of_data(grid: &Grid) -> (usize, Option<usize>) {
    let rows: Vec<Profile> =
        (0..grid.rows.len().min(ROWS_SEARCHED)).map(|row| Profile::of(grid, row)).collect();
    let Some(shape) = usual_shape(&rows) else { return (first_with_numbers(&rows), None) };
    let fits = |row: &Profile| row.shape() == Some(shape);
    // What follows the data must not sway where it is taken to start.
    let rows = &rows[..rows.iter().rposition(fits).map_or(0, |last| last + 1)];
    let cannot_be_data = |row: &Profile| {
        let is_misaligned = grid.delimiter == Some(super::Delimiter::Spaces) && row.width != shape.1;
        row.first != shape.0 && (!row.has_value || is_misaligned) && !row.is_emptied
    };
    let skipping = |from: usize| from + rows[from..].iter().take_while(|row| cannot_be_data(row)).count();
    let first = skipping(first_with_numbers(rows).min(rows.len() - 1));

    // A logger's settings may hold a row or two of bare numbers, with more settings below them.
    let numbers = rows[first..].iter().take_while(|row| fits(row)).count();
    let later = skipping(first + numbers);
    let repeats = |row: usize| {
        (0..first).any(|above| grid.content(grid.cell(above, 0)) == grid.content(grid.cell(row, 0)))
    };
    let are_settings = numbers <= 2 && later >= first + numbers + 2 && !(first + numbers..later).any(repeats);
    if are_settings && shape.1 > 1 && rows.len() - later > 2 * numbers {
        (later, Some(first))
    } else {
        (first, None)
    }
}

/// How the first cell is classed, and the width.
type Shape = (Class, usize);

impl Profile {
    fn shape(&self) -> Option<Shape> {
        (self.has_value && self.first != Class::Text).then_some((self.first, self.width))
    }
}

/// That of most rows that start with a number or a time, unless rows that start with a name outnumber them.
fn usual_shape(rows: &[Profile]) -> Option<Shape> {
    let mut counts: Vec<(Shape, usize)> = Vec::new();
    for shape in rows.iter().filter_map(Profile::shape) {
        match counts.iter_mut().find(|(known, _)| *known == shape) {
            Some((_, count)) => *count += 1,
            None => counts.push((shape, 1)),
        }
    }
    let (shape, count) = counts.into_iter().max_by_key(|&(_, count)| count)?;
    let below = rows.iter().skip_while(|row| row.shape() != Some(shape));
    (count >= 2 && count >= below.filter(|row| row.has_value && row.first == Class::Text).count())
        .then_some(shape)
}

fn first_with_numbers(rows: &[Profile]) -> usize {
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
