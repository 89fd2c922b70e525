//! The rows of a long table that bear some keys.

use std::sync::{Arc, PoisonError};

use super::column::ColumnRequest;
use super::roles::Lines;
use super::{KeyIndex, Table};
use crate::base::diagnostic::{Fault, excerpt, suggest};
use crate::input::number;
use crate::input::text::folded;

impl Table {
    /// The rows of data that a request takes, and the count of the lines below the header.
    pub(super) fn rows_for(&self, request: &ColumnRequest) -> Result<(Vec<usize>, Lines), Fault> {
        let Some(((first_column, first_key), others)) = request.keys.split_first() else {
            return self.sorted_rows(request.is_record);
        };
        let mut rows = self.rows_with_key(self.find_column(first_column)?, first_key)?;
        for (column, key) in others {
            let with_key = self.rows_with_key(self.find_column(column)?, key)?;
            rows.retain(|row| with_key.binary_search(row).is_ok());
        }
        if rows.is_empty() {
            return Err(Fault::new(
                format!("{} has no row with all of these keys", self.title()),
                "check `key` against `key_column`",
            ));
        }
        if let Some(bad) = self
            .new_header
            .get()
            .and_then(Option::as_ref)
            .filter(|bad| rows.last().is_some_and(|&row| self.grid.line(row) >= bad.line))
        {
            return Err(self.placed(bad.clone(), 0));
        }
        let lines = Lines { data: rows.len(), ..Lines::default() };
        Ok((rows, lines))
    }

    fn sorted_rows(&self, is_plain_record: bool) -> Result<(Vec<usize>, Lines), Fault> {
        self.roles
            .sort(&self.grid, self.layout.first_data, true, is_plain_record)
            .map_err(|bad| self.placed(bad, 0))
    }

    fn key_index(&self, column: usize) -> Arc<KeyIndex> {
        let mut indexes = self.keys.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(index) = indexes.get(&column) {
            return Arc::clone(index);
        }
        let (mut index, mut current) = (KeyIndex::new(), String::new());
        let (rows, _, new_header) =
            self.roles.sort_past_headers(&self.grid, self.layout.first_data, true, false);
        self.new_header.get_or_init(|| new_header);
        for row in rows {
            // A key that is written once, or merged, holds for the rows below it.
            let cell = self.grid.cell(row, column);
            if !self.grid.repeats_above(cell) {
                current = folded(&self.grid.content(cell));
            }
            index.entry(current.clone()).or_default().push(row);
        }
        Arc::clone(indexes.entry(column).or_insert(Arc::new(index)))
    }

    fn rows_with_key(&self, column: usize, key: &str) -> Result<Vec<usize>, Fault> {
        let index = self.key_index(column);
        if let Some(rows) = index.get("") {
            let cause = format!("{}: this row has no key", self.place(self.grid.line(rows[0]), column));
            return Err(Fault::of_setting(cause, |spell| {
                format!("fill it in, or leave the row out with {}", spell.name("range"))
            }));
        }
        if let Some(rows) = index.get(&folded(key)) {
            return Ok(rows.clone());
        }
        // A station `0` may be printed as `0.000`.
        let mut keys: Vec<&str> = index.keys().map(String::as_str).collect();
        keys.sort_unstable();
        let equal: Vec<&str> = keys
            .iter()
            .copied()
            .filter(|own| number::whole(own).is_some_and(|own| Some(own) == number::whole(key)))
            .collect();
        if let [only] = equal[..] {
            return Ok(index[only].clone());
        }
        Err(Fault::new(
            format!("{} has no row with `{}` in column {}", self.title(), excerpt(key), column + 1),
            suggest(key, keys),
        ))
    }
}
