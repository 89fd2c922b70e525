//! Tables from delimited text and workbooks: finding the header, a column, and its numbers.

mod classes;
pub mod clock;
pub mod column;
mod delimited;
mod doubt;
pub mod grid;
pub mod header_unit;
mod heading;
mod keys;
mod layout;
pub mod list;
pub mod notation;
mod opendocument;
mod per_cent;
pub mod roles;
pub mod samples;
mod sheet;
pub mod shelf;
pub mod stamp;
pub mod stream;
#[cfg(test)]
mod tests;
mod workbook;

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

pub use delimited::Delimiter;
use encoding_rs::Encoding;
use grid::{CellRange, Grid};
use heading::Headings;
use layout::Layout;
use notation::{Decimal, Notation};
use roles::{BadRow, Roles};
pub use workbook::is_workbook;

use crate::base::diagnostic::Fault;

/// What the user may say about a file. Whatever is not said is detected.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct TableOptions {
    pub sheet: Option<String>,
    pub range: Option<CellRange>,
    pub encoding: Option<&'static Encoding>,
    pub delimiter: Option<Delimiter>,
    pub decimal: Option<Decimal>,
    /// How many lines or rows stand above the data.
    pub header_rows: Option<usize>,
    /// Rows start with names, which may start with `#` as comments do.
    pub starts_with_names: bool,
}

/// The rows of a long table that bear each key.
type KeyIndex = HashMap<String, Vec<usize>>;

#[derive(Debug)]
pub struct Table {
    /// What messages call the file.
    pub label: String,
    pub sheet: Option<String>,
    pub grid: Grid,
    pub notation: Notation,
    layout: Layout,
    headings: Headings,
    roles: Roles,
    range: Option<CellRange>,
    /// The user has said where the data starts.
    is_told: bool,
    keys: Mutex<HashMap<usize, Arc<KeyIndex>>>,
    /// The first header further down that names other columns. No row below it may be picked by a key.
    new_header: OnceLock<Option<BadRow>>,
}

impl Table {
    fn from_text(label: String, text: String, options: &TableOptions) -> Result<Self, Fault> {
        let (grid, doubtful) = Self::split(&label, text, options)?;
        Ok(Self::from_split(label, (Cow::Owned(grid), doubtful), options))
    }

    /// A whole text in cells, and whether it might be one column after all.
    fn split(label: &str, text: String, options: &TableOptions) -> Result<(Grid, bool), Fault> {
        if options.sheet.is_some() {
            return Err(Fault::of_setting(format!("{label} is a text file and has no sheets"), |spell| {
                format!("remove {}", spell.name("sheet"))
            }));
        }
        let (delimiter, doubtful) = match (options.delimiter, options.decimal) {
            (Some(delimiter), _) => (delimiter, false),
            (None, decimal) => delimited::detect(&text, decimal),
        };
        let grid = delimited::split(text, delimiter, options.starts_with_names)
            .map_err(|cause| too_large(label, cause))?;
        Ok((grid, doubtful))
    }

    fn from_split(label: String, (grid, doubtful): (Cow<'_, Grid>, bool), options: &TableOptions) -> Self {
        let mut table = Self::from_grid(label, None, grid, options);
        table.layout.might_be_one_column = doubtful;
        table
    }

    fn from_grid(label: String, sheet: Option<String>, grid: Cow<'_, Grid>, options: &TableOptions) -> Self {
        let grid = match options.range {
            Some(range) => grid.cropped(range),
            None => grid.into_owned(),
        };
        let layout = Layout::find(&grid, options.header_rows.map(|rows| rows + grid.first_line - 1));
        let notation = Notation::of(&grid, layout.first_data, options.decimal);
        let headings = Headings::of(&grid, &layout);
        let roles = Roles::of(&grid, &layout, &headings);
        Self {
            label,
            sheet,
            grid,
            notation,
            layout,
            headings,
            roles,
            range: options.range,
            is_told: options.header_rows.is_some(),
            keys: Mutex::default(),
            new_header: OnceLock::new(),
        }
    }

    /// A cell's place as a message gives it. `column` counts from 0.
    pub fn place(&self, line: usize, column: usize) -> String {
        let column = column + self.grid.first_column;
        match &self.sheet {
            Some(sheet) => {
                format!("{}, sheet \"{sheet}\", cell {}{line}", self.label, grid::column_letters(column))
            }
            None => format!("{}:{line}, column {}", self.label, column + 1),
        }
    }

    fn placed(&self, bad: BadRow, lines_before: usize) -> Fault {
        Fault {
            cause: format!("{}: {}", self.place(lines_before + bad.line, bad.column), bad.fault.cause),
            ..bad.fault
        }
    }

    pub fn title(&self) -> String {
        self.sheet
            .as_ref()
            .map_or_else(|| self.label.clone(), |sheet| format!("{}, sheet \"{sheet}\",", self.label))
    }
}

fn too_large(label: &str, _: grid::TooManyCells) -> Fault {
    let cause = format!("{label} has more than the limit of {} cells", crate::base::limits::TABLE_CELLS);
    Fault::new(cause, "remove what is not needed, or split it")
}
