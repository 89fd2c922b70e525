//! The names and units that stand above each column.

use std::collections::HashMap;

use super::grid::Grid;
use super::layout::Layout;
use super::{Delimiter, delimited};
use crate::input::text::{folded, plain};
use crate::input::unit::Unit;

/// Names are sought in this many rows above the data.
const ROWS_SEARCHED: usize = 40;

#[derive(Debug, Default)]
pub struct Headings {
    /// The rows above the data, top first.
    rows: Vec<Vec<String>>,
    /// The row that names the columns.
    names: Option<usize>,
    /// For each folded text, with and without its unit, the columns that bear it in the best row.
    index: HashMap<String, Vec<usize>>,
}

/// A header's name, and the text in the brackets that end it: `stress [MPa]`, `応力（MPa）`.
pub fn split_unit(header: &str) -> (String, Option<String>) {
    let header = plain(header);
    let header = header.trim();
    let opening = match header.chars().last() {
        Some(']') => header.rfind('['),
        Some(')') => header.rfind('('),
        _ => None,
    };
    match opening {
        Some(at) => {
            (header[..at].trim().to_owned(), Some(header[at + 1..header.len() - 1].trim().to_owned()))
        }
        None => (header.to_owned(), None),
    }
}

impl Headings {
    pub fn of(grid: &Grid, layout: &Layout) -> Self {
        let above = layout.first_data.saturating_sub(ROWS_SEARCHED)..layout.first_data;
        let mut rows: Vec<Vec<String>> = above.map(|row| texts(grid, row, layout.width)).collect();
        if rows.iter().all(|row| row.len() < layout.width) {
            rows.extend(commented_header(grid, layout));
        }
        let filled = |row: &[String]| row.iter().filter(|text| !text.is_empty()).count();
        let widest =
            rows.iter().filter(|row| row.len() <= layout.width).map(|row| filled(row)).max().unwrap_or(0);
        let is_full =
            |row: &[String]| row.len() <= layout.width && filled(row) == widest && 2 * widest > layout.width;
        let keyed = |key: &str| rows.iter().position(|row| filled(row) > 1 && row[0] == key);
        let only_units = |row: &[String]| {
            row.iter()
                .all(|text| text.is_empty() || unit_in(text, true).is_some_and(|found| found.0 == *text))
        };
        let names = keyed("CH名称").or_else(|| keyed("CH No")).or_else(|| match layout.width {
            1 => rows.iter().rposition(|row| is_full(row) && !only_units(row)),
            _ => rows.iter().position(|row| is_full(row)),
        });

        let mut index: HashMap<String, Vec<usize>> = HashMap::new();
        // Later rows in this order take a text from earlier ones, and a whole text from one less its unit.
        for whole in [false, true] {
            for row in (0..rows.len()).filter(|&row| Some(row) != names).chain(names) {
                let mut found: HashMap<String, Vec<usize>> = HashMap::new();
                for (column, text) in rows[row].iter().enumerate().filter(|(_, text)| !text.is_empty()) {
                    found
                        .entry(folded(&if whole { text.clone() } else { split_unit(text).0 }))
                        .or_default()
                        .push(column);
                }
                // A title in the first cell names nothing.
                if layout.width == 1 || filled(&rows[row]) > 1 || Some(row) == names || rows[row].len() > 1 {
                    index.extend(found);
                }
            }
        }
        Self { rows, names, index }
    }

    pub fn columns_named(&self, name: &str) -> &[usize] {
        self.index.get(&folded(name)).map_or(&[], Vec::as_slice)
    }

    pub fn names(&self) -> &[String] {
        self.names.map_or(&[], |row| &self.rows[row])
    }

    /// The unit that the header gives a column, as written and as understood.
    pub fn unit(&self, column: usize) -> Option<(String, Unit)> {
        let from = self.names.unwrap_or(0);
        let is_title = |row: &[String]| row.len() == 1 && self.names().len() > 1;
        let rows = self.rows.iter().enumerate().skip(from).filter(|(_, row)| !is_title(row));
        rows.rev().find_map(|(index, row)| unit_in(row.get(column)?, Some(index) != self.names))
    }
}

/// The unit in a header cell. A bare `N` or `t` among the names is a symbol, so there only a stress or a
/// strain counts without brackets.
fn unit_in(text: &str, is_units_row: bool) -> Option<(String, Unit)> {
    let known =
        |text: &str| header_unit(text).filter(|unit| *unit != Unit::ONE).map(|unit| (text.to_owned(), unit));
    let unmistakable = |(text, unit): &(String, Unit)| {
        let is_strain = unit.is_same_as(Unit { size: 1e-6, ..Unit::ONE });
        text.chars().count() > 1 && (unit.dimension == Unit::MPA.dimension || is_strain)
    };
    let last_word = text.rsplit([' ', '_', ',']).next().unwrap_or_default();
    let bracketed = split_unit(text).1.and_then(|inner| known(&inner));
    bracketed
        .or_else(|| known(text).filter(|found| is_units_row || unmistakable(found)))
        .or_else(|| known(last_word).filter(unmistakable))
}

/// Headers also write kg and t for forces, and a strain as its power of ten.
fn header_unit(text: &str) -> Option<Unit> {
    let loose = || {
        let text = folded(text).replace([' ', '^'], "").replace('−', "-");
        match text.split_once('/') {
            Some((force @ ("kg" | "t"), area)) if area.ends_with('2') => {
                Unit::parse(&format!("{force}f/{area}"))
            }
            _ if text.trim_start_matches(['×', 'x', '*']) == "10-6" => Unit::parse("microstrain"),
            _ => None,
        }
    };
    Unit::parse(text).or_else(loose)
}

/// A row's texts. In aligned text, words are joined again where that makes them fit the columns.
fn texts(grid: &Grid, row: usize, width: usize) -> Vec<String> {
    let cells = &grid.row(row)[..grid.width(row)];
    let joined = |joins: &dyn Fn(usize) -> bool| {
        let mut texts: Vec<String> = Vec::new();
        for (index, &cell) in cells.iter().enumerate() {
            match texts.last_mut() {
                Some(last) if joins(index) => *last = format!("{last} {}", grid.content(cell)),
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
