//! The names and units that stand above each column.

use std::collections::HashMap;

use super::grid::Grid;
use super::header_unit::{HeaderUnit, split_unit};
use super::layout::{Layout, has_figures};
use super::{Delimiter, delimited};
use crate::input::text::folded;

/// Names are sought in this many rows above the data.
const ROWS_SEARCHED: usize = 100;

#[derive(Debug, Default)]
pub struct Headings {
    /// The place in the grid of the first of them.
    first_row: usize,
    /// The rows above the data, top first.
    rows: Vec<Vec<String>>,
    /// The row that names the columns.
    names: Option<usize>,
    units: Option<usize>,
    /// For each folded text, with and without its unit, the columns that bear it in the best row.
    index: HashMap<String, Vec<usize>>,
}

/// Words that head a column of times or of sample numbers, and so mark the row of names.
const FIRST_NAMES: [&str; 9] =
    ["time", "timestamp", "date", "datetime", "x_value", "時間", "時刻", "日時", "経過時間"];

impl Headings {
    pub fn of(grid: &Grid, layout: &Layout) -> Self {
        let mut first_row = layout.first_data.saturating_sub(ROWS_SEARCHED);
        let mut rows: Vec<Vec<String>> =
            (first_row..layout.first_data).map(|row| texts(grid, row, layout.width)).collect();
        first_row += rows.drain(..end_of_channel_list(&rows)).count();
        if rows.iter().all(|row| row.len() < layout.width) {
            rows.extend(commented_header(grid, layout));
        }
        let is_words =
            |row: usize| first_row + row >= layout.first_data || !has_figures(grid, first_row + row);
        let names = names_row(&rows, layout.width, is_words);
        let units = units_row(&rows, names);

        let lines_up = |row: usize| match names {
            _ if layout.width == 1 => true,
            _ if rows[row].len() > layout.width || rows[row].len() < 2 => false,
            Some(names) if row > names => true,
            _ => rows[row][0].is_empty() || filled(&rows[row]) >= layout.usual_numbers,
        };
        // The first cell of a row above the names is a key or a title.
        let names_first = |row: usize| layout.width == 1 || names.is_none_or(|names| row > names);
        let others = (0..rows.len()).filter(|&row| Some(row) != names && lines_up(row));
        let others: Vec<(usize, usize)> = others.map(|row| (row, usize::from(!names_first(row)))).collect();
        let own: Vec<(usize, usize)> = names.map(|row| (row, 0)).into_iter().collect();

        // The row of names comes before any other, and a whole text before one less its unit.
        let mut index: HashMap<String, Vec<usize>> = HashMap::new();
        for (chosen, whole) in [(&others, false), (&others, true), (&own, false), (&own, true)] {
            let mut found: HashMap<String, Vec<usize>> = HashMap::new();
            for &(row, from) in chosen {
                for (column, text) in
                    rows[row].iter().enumerate().skip(from).filter(|(_, text)| !text.is_empty())
                {
                    let columns = found
                        .entry(folded(&if whole { text.clone() } else { split_unit(text).0 }))
                        .or_default();
                    if !columns.contains(&column) {
                        columns.push(column);
                    }
                }
            }
            index.extend(found);
        }
        Self { first_row, rows, names, units, index }
    }

    pub fn columns_named(&self, name: &str) -> &[usize] {
        self.index.get(&folded(name)).map_or(&[], Vec::as_slice)
    }

    pub fn names(&self) -> &[String] {
        self.names.map_or(&[], |row| &self.rows[row])
    }

    /// The places in the grid of the rows of names and of units. A header in a comment has none.
    pub fn places(&self, layout: &Layout) -> [Option<usize>; 2] {
        [self.names, self.units].map(|row| Some(self.first_row + row?).filter(|&row| row < layout.first_data))
    }

    /// A logger's preamble has a row of numbers for each of its settings.
    pub fn is_of_a_logger(&self) -> bool {
        self.names().first().is_some_and(|key| LOGGER_NAMES.contains(&key.as_str()))
    }

    /// The unit that the header gives a column.
    pub fn unit(&self, column: usize) -> Option<HeaderUnit> {
        let is_title = |row: &[String]| row.len() == 1 && self.names().len() > 1;
        let rows =
            self.rows.iter().enumerate().skip(self.names.unwrap_or(0)).filter(|(_, row)| !is_title(row));
        let known = rows
            .rev()
            .find_map(|(index, row)| HeaderUnit::known(row.get(column)?, Some(index) != self.names));
        let in_row = |row: Option<usize>| self.rows[row?].get(column);
        known
            .or_else(|| HeaderUnit::unknown(in_row(self.units)?, true))
            .or_else(|| HeaderUnit::unknown(in_row(self.names)?, false))
    }
}

/// The keys of the rows in which a Kyowa logger names its channels.
const LOGGER_NAMES: [&str; 2] = ["CH名称", "CH No"];

fn filled(row: &[String]) -> usize {
    row.iter().filter(|text| !text.is_empty()).count()
}

/// A preamble may list the channels, one in each row. Such a row starts with what a later row has over a column.
fn end_of_channel_list(rows: &[Vec<String>]) -> usize {
    let lists_a_channel = |&row: &usize| {
        let first = folded(rows[row].first().map_or("", String::as_str));
        let heads_a_column =
            |later: &Vec<String>| later.iter().skip(1).any(|text| folded(&split_unit(text).0) == first);
        let is_channel = first.contains(|c: char| c.is_ascii_digit());
        is_channel && filled(&rows[row]) > 1 && rows[row + 1..].iter().any(heads_a_column)
    };
    let Some(last) = (0..rows.len()).rfind(lists_a_channel) else { return 0 };
    // Channels that were not recorded may follow.
    let stem = |row: &Vec<String>| row.first().map(|text| text.replace(|c: char| c.is_ascii_digit(), ""));
    last + rows[last..].iter().take_while(|row| stem(row) == stem(&rows[last])).count()
}

fn names_row(rows: &[Vec<String>], width: usize, is_words: impl Fn(usize) -> bool) -> Option<usize> {
    let widest = rows.iter().filter(|row| row.len() <= width).map(|row| filled(row)).max().unwrap_or(0);
    let is_full =
        |&row: &usize| rows[row].len() <= width && filled(&rows[row]) == widest && 2 * widest > width;
    let keyed = |key: &&str| rows.iter().position(|row| filled(row) > 1 && row[0] == *key);
    let only_unit = |&row: &usize| {
        HeaderUnit::known(&rows[row][0], true)
            .is_some_and(|found| found.written == rows[row][0] && !found.is_plain_strain())
    };
    let starts_with_time =
        |&row: &usize| is_words(row) && FIRST_NAMES.contains(&folded(&split_unit(&rows[row][0]).0).as_str());
    let mut full = (0..rows.len()).filter(is_full);
    LOGGER_NAMES.iter().find_map(keyed).or_else(|| match width {
        1 => full.rfind(|row| !only_unit(row)),
        _ => full.clone().find(starts_with_time).or_else(|| full.next()),
    })
}

pub const UNIT_KEYS: [&str; 3] = ["unit", "units", "単位"];

/// The first row below the names that is keyed as units, or that has one.
fn units_row(rows: &[Vec<String>], names: Option<usize>) -> Option<usize> {
    let is_keyed = |row: &[String]| row.first().is_some_and(|key| UNIT_KEYS.contains(&folded(key).as_str()));
    let has_unit = |row: &[String]| row.iter().any(|text| HeaderUnit::is_all_of(text));
    let below = || names.map_or(0, |names| names + 1)..rows.len();
    below()
        .find(|&row| is_keyed(&rows[row]))
        .or_else(|| below().find(|&row| names.is_some() && has_unit(&rows[row])))
}

/// A row's texts. In aligned text, words are joined again where that makes them fit the columns.
fn texts(grid: &Grid, row: usize, width: usize) -> Vec<String> {
    let cells = &grid.row(row)[..grid.width(row)];
    // The header may stand in a comment of another kind than `#`.
    let is_marked = grid.delimiter == Some(Delimiter::Spaces)
        && cells.len() > width
        && COMMENT_MARKS.contains(&grid.raw(cells[0]));
    let cells = &cells[usize::from(is_marked)..];
    let joined = |joins: &dyn Fn(usize) -> bool| {
        let mut texts: Vec<String> = Vec::new();
        for (index, &cell) in cells.iter().enumerate() {
            match texts.last_mut() {
                Some(last) if joins(index) => *last = format!("{last} {}", grid.content(cell)),
                None => texts.push(without_mark(&grid.content(cell)).to_owned()),
                _ => texts.push(grid.content(cell).into_owned()),
            }
        }
        texts
    };
    if grid.delimiter != Some(Delimiter::Spaces) || cells.len() == width {
        return joined(&|_| false);
    }
    let is_unit = |index: usize| grid.raw(cells[index]).starts_with(['(', '[', '（']);
    let is_close = |index: usize| cells[index].start == cells[index - 1].end + 1;
    let fitting = [joined(&is_unit), joined(&is_close)].into_iter().find(|texts| texts.len() == width);
    fitting.unwrap_or_else(|| joined(&|_| true))
}

pub const COMMENT_MARKS: [&str; 4] = ["!", "%", "//", "$"];

fn without_mark(text: &str) -> &str {
    COMMENT_MARKS
        .iter()
        .find_map(|mark| text.strip_prefix(mark))
        .map(str::trim_start)
        .filter(|rest| !rest.is_empty())
        .unwrap_or(text)
}

/// Programs often write the header as the last comment above the data.
fn commented_header(grid: &Grid, layout: &Layout) -> Option<Vec<String>> {
    let first_line = grid.rows.get(layout.first_data)?.line;
    let (_, range) = grid.comments.iter().rfind(|(line, _)| *line < first_line)?;
    let text = grid.text[range.clone()].trim_start_matches(['#', ' ', '\t']);
    let header = delimited::split(text.to_owned(), grid.delimiter?, false)
        .ok()
        .filter(|header| !header.rows.is_empty())?;
    Some(texts(&header, 0, layout.width)).filter(|texts| texts.len() == layout.width)
}
