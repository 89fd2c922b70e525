//! One sheet of a workbook as its cells come in, in any order.

use std::collections::BTreeMap;

use calamine::{Data, Dimensions};

use super::grid::{Cell, CellKind, Grid};
use crate::base::limits;

pub enum Failure {
    TooManyCells,
    Unreadable(String),
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Unreadable(error.to_string())
    }
}

#[derive(Default)]
pub struct Sheet {
    text: String,
    rows: BTreeMap<u32, Vec<Cell>>,
    cells: usize,
}

impl Sheet {
    pub fn put_value(&mut self, at: (u32, u32), value: &Data) -> Result<(), Failure> {
        match value {
            Data::Empty => Ok(()),
            Data::Int(_) | Data::Float(_) => self.put(at, &value.to_string(), CellKind::Number),
            // A date is no stress, though the workbook stores it as a number.
            Data::DateTime(date) => {
                let (year, month, day, hour, minute, second, milli) = date.to_ymd_hms_milli();
                self.put(
                    at,
                    &format!(
                        "{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}{}",
                        if milli > 0 { format!(".{milli:03}") } else { String::new() }
                    ),
                    CellKind::Text,
                )
            }
            _ => self.put(at, &value.to_string(), CellKind::Text),
        }
    }

    pub fn put(&mut self, (row, column): (u32, u32), text: &str, kind: CellKind) -> Result<(), Failure> {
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

    /// Marks a number as shown in per cent.
    pub fn show_per_cent(&mut self, (row, column): (u32, u32)) {
        let cell = self.rows.get_mut(&row).and_then(|cells| cells.get_mut(column as usize));
        if let Some(cell) = cell.filter(|cell| cell.kind == CellKind::Number) {
            cell.kind = CellKind::PerCent;
        }
    }

    /// A merged cell's value holds for each row that it spans, and that has anything else in it.
    pub fn merge(&mut self, Dimensions { start: (top, left), end: (bottom, right) }: Dimensions) {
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

    pub fn into_grid(self, is_hidden: bool) -> Result<Grid, Failure> {
        if self.cells > limits::TABLE_CELLS {
            return Err(Failure::TooManyCells);
        }
        let mut grid = Grid { text: self.text, first_line: 1, is_hidden, ..Grid::default() };
        for (row, cells) in self.rows {
            let is_comment = cells.split_first().is_some_and(|(&first, rest)| {
                grid.raw(first).starts_with("# ") && rest.iter().all(|&cell| grid.is_blank(cell))
            });
            if !is_comment {
                grid.cells.extend(cells);
                grid.close_row(row.saturating_add(1)).map_err(|_| Failure::TooManyCells)?;
            }
        }
        Ok(grid)
    }
}
