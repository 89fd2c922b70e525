//! Lines that are not read as data but might be, and those that are read but might be none.

use super::column::{ColumnChoice, ColumnRequest};
use super::layout::{has_value, is_labelled};
use super::notation::Reading;
use super::roles::is_summary;
use super::{Delimiter, Table, delimited};
use crate::input::text::folded;

/// Comments are looked at up to this many.
const COMMENTS_SEARCHED: usize = 50;

impl Table {
    /// A row among these that is labelled as a total. Where rows have names, only one that stands apart counts.
    pub(super) fn summary_line(&self, rows: &[usize], request: &ColumnRequest) -> Option<usize> {
        let grid = &self.grid;
        let stands_apart = |row: usize| row > 0 && grid.line(row) > grid.line(row - 1) + 1;
        let is_total = |&&row: &&usize| {
            is_labelled(grid, row)
                && (self.layout.starts_with_values || stands_apart(row))
                && is_summary(grid, row)
        };
        rows.iter().find(is_total).filter(|_| request.keys.is_empty()).map(|&row| grid.line(row))
    }

    /// The first line that might be data of one column, from 0.
    pub(super) fn doubtful_line(&self, index: usize, request: &ColumnRequest) -> Option<usize> {
        let above =
            || self.row_above(index, request).filter(|_| !self.is_told).map(|row| self.grid.line(row));
        self.layout
            .doubtful_line
            .or_else(above)
            .or_else(|| self.commented_row().filter(|_| request.keys.is_empty()))
    }

    /// The row just above the data, if it has a number here that is no logger's setting, and no name that was asked for.
    fn row_above(&self, index: usize, request: &ColumnRequest) -> Option<usize> {
        let (row, [names, _]) = (self.layout.first_data.checked_sub(1)?, self.headings.places(&self.layout));
        let is_asked_for = matches!(&request.column, ColumnChoice::Header(name) if folded(name) == folded(&self.grid.content(self.grid.cell(row, index))));
        let is_name = names == Some(row) && is_asked_for;
        let lines_up = match self.grid.delimiter {
            Some(Delimiter::Spaces) => {
                self.grid.width(row) == self.layout.width || !is_labelled(&self.grid, row)
            }
            _ => self.grid.width(row) <= self.layout.width,
        };
        let is_number =
            matches!(self.notation.read(&self.grid, self.grid.cell(row, index)), Reading::Number(_));
        (is_number && lines_up && !is_name && !self.headings.is_of_a_logger()).then_some(row)
    }

    /// A comment such as `#2,100,4` among the data, which may be a row of that name.
    fn commented_row(&self) -> Option<usize> {
        let (grid, width) = (&self.grid, self.layout.width);
        let top = self.layout.first_data.checked_sub(1).map_or(0, |row| grid.line(row));
        let is_row = |text: &str| {
            let row = text.strip_prefix('#').filter(|rest| width > 1 && !rest.starts_with([' ', '#']));
            let row = row
                .zip(grid.delimiter)
                .and_then(|(rest, delimiter)| delimited::split(format!("n{rest}"), delimiter, false).ok());
            row.is_some_and(|row| !row.rows.is_empty() && row.width(0) == width && has_value(&row, 0))
        };
        let mut among_data =
            grid.comments.iter().filter(|(line, _)| *line as usize > top).take(COMMENTS_SEARCHED);
        among_data.find(|(_, range)| is_row(&grid.text[range.clone()])).map(|(line, _)| *line as usize)
    }
}
