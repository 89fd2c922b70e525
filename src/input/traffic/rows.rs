//! Vehicles from the rows of a table.

use super::gather::{Gatherer, Impossible, RECENT_DAY, Row};
use super::header::{Header, texts};
use super::request::{Columns, TableLayout};
use crate::base::diagnostic::{Fault, excerpt};
use crate::input::table::Table;
use crate::input::table::clock::{DAY, Epoch};
use crate::input::table::grid::Grid;
use crate::input::table::notation::Reading;
use crate::input::table::stamp::stamp;

pub struct Rows<'a> {
    layout: &'a TableLayout,
    file: u32,
    header: Option<Header>,
    row: Row,
}

/// One row's cells.
struct Cells<'a> {
    table: &'a Table,
    grid: &'a Grid,
    row: usize,
}

impl Cells<'_> {
    /// NaN for an empty cell. The error is a cell that holds anything else.
    fn number(&self, column: usize, of: &Columns) -> Result<f64, String> {
        let cell = self.grid.cell(self.row, column);
        match self.table.notation.read(self.grid, cell) {
            Reading::Number(value) => Ok(value * of.unit.map_or(1.0, |(size, _)| size)),
            Reading::Blank => Ok(f64::NAN),
            Reading::Ambiguous => Err(format!(
                "`{}` in column {} is ambiguous without `decimal`",
                excerpt(self.grid.raw(cell)),
                column + 1
            )),
            _ if self.is_filler(column) => Ok(f64::NAN),
            _ => Err(format!("`{}` in column {} is not a number", excerpt(self.grid.raw(cell)), column + 1)),
        }
    }

    /// What programs write in place of an axle that is not there.
    fn is_filler(&self, column: usize) -> bool {
        let text = self.grid.content(self.grid.cell(self.row, column));
        ["-", "nan", "na", "null", "none"].iter().any(|filler| text.eq_ignore_ascii_case(filler))
    }

    fn join(&self, columns: &[usize], between: char, text: &mut String) {
        text.clear();
        for (index, &column) in columns.iter().enumerate() {
            text.extend((index > 0).then_some(between));
            // Some programs write lane 1 as 1.0.
            let name = self.grid.content(self.grid.cell(self.row, column));
            text.push_str(
                name.strip_suffix(".0").filter(|whole| whole.parse::<u8>().is_ok()).unwrap_or(&name),
            );
        }
    }
}

impl<'a> Rows<'a> {
    pub fn new(layout: &'a TableLayout, file: u32) -> Self {
        Self { layout, file, header: None, row: Row::default() }
    }

    /// The first grid of a file is its table's own, and holds the header.
    pub fn take(
        &mut self,
        table: &Table,
        grid: &Grid,
        lines_before: usize,
        gatherer: &mut Gatherer<'_>,
    ) -> Result<(), Fault> {
        let (header, first) = match self.header.take() {
            Some(header) => (header, 0),
            None => {
                let header = Header::find(table, self.layout)?;
                let first = header.first_data;
                (header, first)
            }
        };
        for row in first..grid.rows.len() {
            let (cells, origin) =
                (Cells { table, grid, row }, (self.file, (lines_before + grid.line(row)) as u32));
            match self.read(&header, &cells) {
                Ok(is_cut_short) => {
                    self.row.time = self.time(&header, &cells, origin, gatherer)?;
                    let lanes = &header.columns[2];
                    if lanes.iter().any(|&column| grid.is_blank(grid.cell(row, column))) {
                        gatherer.refuse(origin, Impossible::Lane, "the vehicle has no lane".into())?;
                        continue;
                    }
                    if is_cut_short {
                        let first = gatherer.found.place(origin);
                        gatherer.found.cut_short.get_or_insert((0, first)).0 += 1;
                    }
                    gatherer.take(origin, &self.row)?;
                }
                Err(_) if header.rows.contains(&texts(grid, row)) => {}
                Err(cause) => gatherer.refuse(origin, Impossible::Unreadable, cause)?,
            }
        }
        self.header = Some(header);
        Ok(())
    }

    /// All but the time. Says whether an axle or a spacing follows the end of the vehicle.
    fn read(&mut self, header: &Header, cells: &Cells<'_>) -> Result<bool, String> {
        let ([_, speed, lane, class, axles, spacing], layout, row) =
            (&header.columns, self.layout, &mut self.row);
        row.speed = speed.first().map_or(Ok(f64::NAN), |&column| cells.number(column, &layout.speed))?;
        cells.join(lane, '-', &mut row.lane);
        cells.join(class, '-', &mut row.class);
        row.loads.clear();
        row.spacings.clear();
        let (mut has_ended, mut is_cut_short) = (false, false);
        for &column in axles {
            let load = cells.number(column, &layout.axles)?;
            has_ended |= load.is_nan() || load == 0.0;
            is_cut_short |= has_ended && load > 0.0;
            row.loads.extend((!has_ended).then_some(load));
        }
        for &column in spacing.iter().take(row.loads.len().saturating_sub(1)) {
            row.spacings.push(cells.number(column, &layout.spacing)?);
        }
        let mut beyond =
            spacing.iter().skip(row.spacings.len()).map(|&column| cells.number(column, &layout.spacing));
        Ok(is_cut_short || beyond.any(|spacing| spacing.is_ok_and(|spacing| spacing > 0.0)))
    }

    /// NaN where the row has none.
    fn time(
        &self,
        header: &Header,
        cells: &Cells<'_>,
        origin: (u32, u32),
        gatherer: &mut Gatherer<'_>,
    ) -> Result<f64, Fault> {
        let (columns, layout) = (&header.columns[0], self.layout);
        let Some(&column) = columns.first() else { return Ok(f64::NAN) };
        let number = cells.number(column, &layout.time);
        if layout.time.unit.is_some() {
            return Ok(number.unwrap_or(f64::NAN));
        }
        let fault = |cause: &str, hint: &str| {
            Err(Fault::new(format!("{}: {cause}", cells.table.place(origin.1 as usize, column)), hint))
        };
        if number.is_ok_and(|value| !value.is_nan()) {
            return fault(
                "the time is a plain number",
                "give its `unit`, such as `time { column = t, unit = s }`",
            );
        }
        // A date and a time of day may stand in two columns, and a workbook shows each with the other's zeros.
        let stamps: Vec<_> =
            columns.iter().map(|&own| stamp(cells.grid.raw(cells.grid.cell(cells.row, own)))).collect();
        let (Some(Some((days, _))), Some(Some((_, Some(seconds))))) = (stamps.first(), stamps.last()) else {
            return Ok(f64::NAN);
        };
        let day = match (days, layout.is_day_first) {
            (None, _) => 0.0,
            (Some([one, other]), None) if one != other => {
                return fault(
                    "the date may have its day or its month first",
                    "add `order = day_first` or `order = month_first` to `time`",
                );
            }
            (Some(days), is_day_first) => days[usize::from(is_day_first == Some(false))],
        };
        let epoch = if days.is_some() { Epoch::Calendar } else { Epoch::Midnight };
        // Counted from a recent day, times keep their fractions.
        let since = if days.is_some() { (day - RECENT_DAY) * DAY } else { 0.0 };
        Ok(if *gatherer.epoch.get_or_insert(epoch) == epoch { since + seconds } else { f64::NAN })
    }
}
