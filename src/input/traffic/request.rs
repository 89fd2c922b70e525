//! What a project says of a traffic record's files.

use crate::base::quantity::Force;
use crate::input::path::InputPath;
use crate::input::table::TableOptions;
use crate::input::table::column::ColumnChoice;

const GRAVITY: f64 = 9.806_65;

/// Each unit that a file may be in, with its size in kN, mm/s, mm or seconds. The first of a size is its usual name.
pub const LOAD_UNITS: &[(&str, f64)] = &[
    ("kN", 1.0),
    ("N", 1e-3),
    ("t", GRAVITY),
    ("tf", GRAVITY),
    ("tonne", GRAVITY),
    ("tonnes", GRAVITY),
    ("kg", GRAVITY / 1e3),
    ("kgf", GRAVITY / 1e3),
    ("100kg", GRAVITY / 10.0),
    ("kip", 4.448_221_615_260_5),
    ("kips", 4.448_221_615_260_5),
    ("lb", 4.448_221_615_260_5e-3),
    ("lbs", 4.448_221_615_260_5e-3),
];
pub const SPEED_UNITS: &[(&str, f64)] =
    &[("km/h", 1e3 / 3.6), ("kph", 1e3 / 3.6), ("m/s", 1e3), ("mph", 447.04), ("ft/s", 304.8)];
pub const LENGTH_UNITS: &[(&str, f64)] =
    &[("m", 1e3), ("dm", 100.0), ("cm", 10.0), ("mm", 1.0), ("ft", 304.8), ("in", 25.4)];
pub const TIME_UNITS: &[(&str, f64)] = &[
    ("s", 1.0),
    ("sec", 1.0),
    ("ms", 1e-3),
    ("min", 60.0),
    ("h", 3600.0),
    ("hours", 3600.0),
    ("days", 86_400.0),
];

/// One or more columns, and their unit.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Columns {
    /// A header may hold `*`.
    pub choices: Vec<ColumnChoice>,
    /// The size of the declared unit, and the units that it is one of.
    pub unit: Option<(f64, &'static [(&'static str, f64)])>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct TableLayout {
    pub options: TableOptions,
    pub time: Columns,
    /// Whether a date such as 03/05/2024 has its day first.
    pub is_day_first: Option<bool>,
    pub speed: Columns,
    pub lane: Columns,
    pub class: Columns,
    pub axles: Columns,
    pub spacing: Columns,
}

/// The fixed-width formats of BTLS.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fixed {
    Castor,
    Bedit,
    Ditis,
    Mon,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Format {
    Table(Box<TableLayout>),
    Fixed { kind: Fixed, has_real_calendar: bool },
}

#[derive(Debug, Clone, PartialEq)]
pub struct Request {
    pub files: Vec<InputPath>,
    pub format: Format,
    pub heaviest_axle: Force,
    pub skips_impossible: bool,
}
