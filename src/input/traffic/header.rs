//! Which columns of a table hold what, by its header.

use super::request::{Columns, TableLayout};
use crate::base::diagnostic::{Fault, excerpt, suggest};
use crate::input::record::files::{matches, natural_key};
use crate::input::table::Table;
use crate::input::table::column::ColumnChoice;
use crate::input::table::header_unit::split_unit;
use crate::input::table::notation::Reading;
use crate::input::text::folded;

/// The header is looked for in so many rows.
const ROWS_SEARCHED: usize = 200;

#[derive(Debug, Default)]
pub struct Header {
    /// The texts of the header and of its row of units, which are passed over where they come again.
    pub rows: Vec<Vec<String>>,
    pub first_data: usize,
    /// Of time, speed, lane, class, axles and spacing.
    pub columns: [Vec<usize>; 6],
}

pub fn texts(grid: &crate::input::table::grid::Grid, row: usize) -> Vec<String> {
    (0..grid.width(row)).map(|column| grid.content(grid.cell(row, column)).into_owned()).collect()
}

fn is_named(header: &str, pattern: &str) -> bool {
    [header, &split_unit(header).0].iter().any(|name| matches(&folded(pattern), &folded(name)))
}

impl Header {
    pub fn find(table: &Table, layout: &TableLayout) -> Result<Self, Fault> {
        let (grid, wanted) = (
            &table.grid,
            [&layout.time, &layout.speed, &layout.lane, &layout.class, &layout.axles, &layout.spacing],
        );
        let names: Vec<&String> = wanted
            .iter()
            .flat_map(|own| &own.choices)
            .filter_map(|choice| if let ColumnChoice::Header(name) = choice { Some(name) } else { None })
            .collect();
        let has_number = |row: usize| {
            grid.row(row).iter().any(|&cell| matches!(table.notation.read(grid, cell), Reading::Number(_)))
        };
        let top = 0..grid.rows.len().min(ROWS_SEARCHED);
        let header = if names.is_empty() {
            top.take_while(|&row| !has_number(row)).last()
        } else {
            let found = |row: &usize| {
                names
                    .iter()
                    .filter(|name| texts(grid, *row).iter().any(|header| is_named(header, name)))
                    .count()
            };
            top.rev().max_by_key(found)
        };
        let mut found = Self {
            rows: header.iter().map(|&row| texts(grid, row)).collect(),
            first_data: header.map_or(0, |row| row + 1),
            ..Self::default()
        };
        if header.is_some() && found.first_data < grid.rows.len() && !has_number(found.first_data) {
            found.rows.push(texts(grid, found.first_data));
            found.first_data += 1;
        }
        if let Some(lines) = layout.options.header_rows {
            found.first_data = grid.rows.partition_point(|row| (row.line as usize) < lines + grid.first_line);
        }
        // A `*` does not take the columns that are named for something else.
        for has_stars in [false, true] {
            for (index, own) in
                wanted.iter().enumerate().filter(|(_, own)| own.choices.iter().any(is_starred) == has_stars)
            {
                found.columns[index] = found.columns_of(own, &table.title())?;
            }
        }
        let mut all = found.columns.concat();
        all.sort_unstable();
        match all.windows(2).find(|pair| pair[0] == pair[1]) {
            Some(pair) => Err(Fault::new(
                format!("column {} of {} is named for two things", pair[0] + 1, table.title()),
                "check each `column`",
            )),
            None => Ok(found),
        }
    }

    fn columns_of(&self, wanted: &Columns, title: &str) -> Result<Vec<usize>, Fault> {
        let (names, mut columns) = (self.rows.first().map_or(&[][..], Vec::as_slice), Vec::new());
        for choice in &wanted.choices {
            let ColumnChoice::Header(pattern) = choice else {
                columns.extend(if let ColumnChoice::Number(number) = choice {
                    number.checked_sub(1)
                } else {
                    None
                });
                continue;
            };
            let is_free = |column: &usize| {
                !is_starred(choice) || !self.columns.iter().flatten().any(|taken| taken == column)
            };
            let mut own: Vec<usize> = (0..names.len())
                .filter(|&column| is_named(&names[column], pattern))
                .filter(is_free)
                .collect();
            let has_digit =
                |column: &usize| split_unit(&names[*column]).0.contains(|c: char| c.is_ascii_digit());
            let stranger = own.iter().find(|column| !has_digit(column)).filter(|_| own.iter().any(has_digit));
            if own.is_empty() {
                return Err(Fault::new(
                    format!("{title} has no column headed `{}`", excerpt(pattern)),
                    suggest(pattern, names.iter().map(String::as_str)),
                ));
            }
            if let Some(&other) = stranger.or(own.get(1).filter(|_| !is_starred(choice))) {
                let cause = format!(
                    "`{pattern}` also matches column {} of {title}, `{}`",
                    other + 1,
                    excerpt(&names[other])
                );
                return Err(Fault::new(cause, "list the columns one by one, by header or by number"));
            }
            if own.iter().all(has_digit) {
                own.sort_by_key(|&column| natural_key(&folded(&names[column])));
            }
            columns.extend(own);
        }
        columns.iter().try_for_each(|&column| self.check_unit(column, wanted, title))?;
        Ok(columns)
    }

    fn check_unit(&self, column: usize, wanted: &Columns, title: &str) -> Result<(), Fault> {
        let Some((size, units)) = wanted.unit else { return Ok(()) };
        let cell = |row: usize| self.rows.get(row)?.get(column);
        let in_name =
            cell(0).and_then(|name| split_unit(name).1.or_else(|| Some(name.rsplit_once('_')?.1.to_owned())));
        for written in
            in_name.into_iter().chain(cell(1).map(|unit| split_unit(unit).1.unwrap_or_else(|| unit.clone())))
        {
            if let Some((name, _)) = units
                .iter()
                .find(|(name, own)| folded(name) == folded(&written) && (own / size - 1.0).abs() > 1e-3)
            {
                return Err(Fault::new(
                    format!(
                        "the header of column {} of {title} says `{name}`, which is not the declared `unit`",
                        column + 1
                    ),
                    "correct one of them",
                ));
            }
        }
        Ok(())
    }
}

fn is_starred(choice: &ColumnChoice) -> bool {
    matches!(choice, ColumnChoice::Header(name) if name.contains('*'))
}
