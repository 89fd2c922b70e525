//! What a cell holds: a number under the file's decimal mark, a gap, or text.

use super::Delimiter;
use super::grid::{Cell, CellKind, Grid};
use crate::input::number::{self, Readings};

/// Evidence for the decimal mark is taken from this many cells that have a mark.
const CELLS_SAMPLED: usize = 20_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Decimal {
    Point,
    Comma,
}

impl Decimal {
    pub const NAMES: [(&str, Self); 2] = [("point", Self::Point), ("comma", Self::Comma)];
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Reading {
    Number(f64),
    Blank,
    /// NaN, `#N/A`, `OVER` and their like.
    Gap,
    Text,
    Uncalculated,
    /// A number whose mark could be a decimal one or group thousands.
    Ambiguous,
}

/// How to take a cell such as `1,234` or `1.234`. Any other number shows its own mark.
#[derive(Debug, Clone, Copy)]
pub struct Notation {
    declared: Option<Decimal>,
    lone_point: Option<Decimal>,
    lone_comma: Option<Decimal>,
}

impl Notation {
    pub(super) fn of(grid: &Grid, first_data: usize, declared: Option<Decimal>) -> Self {
        if declared.is_some() {
            return Self { declared, lone_point: declared, lone_comma: declared };
        }
        let cells = (first_data..grid.rows.len()).flat_map(|row| grid.row(row));
        let marked =
            cells.filter(|cell| !cell.kind.is_number() && grid.raw(**cell).contains(['.', ',', '．', '，']));
        let (mut point, mut comma, mut grouped, mut any_comma) = (false, false, false, false);
        for &cell in marked.take(CELLS_SAMPLED) {
            // Once a point is proven, more ordinary numbers add nothing.
            if point && number::ordinary(grid.raw(cell)).is_some() {
                continue;
            }
            let readings = Readings::of(grid.raw(cell));
            let (only_point, only_comma) = (readings.with_comma.is_none(), readings.with_point.is_none());
            if readings.is_number() {
                (point, comma) = (point || only_point, comma || only_comma);
                grouped |= (only_point && readings.marks.1) || (only_comma && readings.marks.0);
                any_comma |= readings.marks.1;
            }
        }
        // Semicolons are the sign of a locale that may group thousands with a point.
        let european = grid.delimiter == Some(Delimiter::Semicolon) || any_comma;
        let (lone_point, lone_comma) = match (point, comma) {
            (true, false) => (Some(Decimal::Point), grouped.then_some(Decimal::Point)),
            (false, true) => (grouped.then_some(Decimal::Comma), Some(Decimal::Comma)),
            (true, true) => (None, None),
            (false, false) => ((!european).then_some(Decimal::Point), None),
        };
        Self { declared, lone_point, lone_comma }
    }

    /// Whether `1.234` is a little over 1.
    #[inline]
    pub fn has_decimal_points(&self) -> bool {
        self.lone_point == Some(Decimal::Point)
    }

    #[inline]
    pub fn read(&self, grid: &Grid, cell: Cell) -> Reading {
        if (self.has_decimal_points() || cell.kind.is_number())
            && cell.kind != CellKind::Uncalculated
            && let Some(value) = number::ordinary(grid.raw(cell))
        {
            return Reading::Number(value);
        }
        self.read_slowly(grid, cell)
    }

    fn read_slowly(&self, grid: &Grid, cell: Cell) -> Reading {
        let text = grid.raw(cell).trim();
        let text = text.split_once(" #").map_or(text, |(before, _comment)| before.trim_end());
        if cell.kind == CellKind::Uncalculated {
            return Reading::Uncalculated;
        }
        if let Some(value) = number::ordinary(text).filter(|_| self.has_decimal_points()) {
            return Reading::Number(value);
        }
        let readings = Readings::of(text);
        let mark = match (readings.with_point, readings.with_comma) {
            _ if text.is_empty() => return Reading::Blank,
            (None, None) => return if is_gap_mark(text) { Reading::Gap } else { Reading::Text },
            (Some(one), Some(other)) if one != other => {
                if readings.marks.0 {
                    self.lone_point
                } else {
                    self.lone_comma
                }
            }
            (Some(_), _) => self.declared.or(Some(Decimal::Point)),
            (None, _) => self.declared.or(Some(Decimal::Comma)),
        };
        match mark {
            Some(Decimal::Point) => readings.with_point.map_or(Reading::Text, Reading::Number),
            Some(Decimal::Comma) => readings.with_comma.map_or(Reading::Text, Reading::Number),
            None => Reading::Ambiguous,
        }
    }
}

/// Whether a cell says that it has no value, as spreadsheets, loggers and programs say it.
pub fn is_gap_mark(text: &str) -> bool {
    const WORDS: [&str; 17] = [
        "nan",
        "na",
        "n/a",
        "n.a.",
        "null",
        "none",
        "inf",
        "infinity",
        "over",
        "overflow",
        "ovf",
        "overrange",
        "burnout",
        "err",
        "error",
        "欠測",
        "オーバー",
    ];
    const SPREADSHEET: [&str; 10] =
        ["n/a", "nv", "div/0!", "value!", "ref!", "num!", "name?", "null!", "spill!", "calc!"];
    let text = text.trim().to_lowercase();
    let unsigned = text.trim_start_matches(['+', '-']);
    let filler = text.len() > 1 && text.bytes().all(|byte| b"*-+#".contains(&byte));
    WORDS.contains(&unsigned)
        || text.strip_prefix('#').is_some_and(|rest| SPREADSHEET.contains(&rest))
        || unsigned.starts_with("1.#")
        || (filler && !text.starts_with('-'))
        || number::leading(&text).is_some_and(|(value, rest)| rest.is_empty() && value.is_infinite())
}

/// Whether a cell is a date or a time of day.
pub fn is_time_stamp(text: &str) -> bool {
    let text = text.trim();
    let allowed = |c: char| c.is_ascii_digit() || "-/:., +TZAPM年月日時分秒".contains(c);
    let parts = text.split(|c: char| !c.is_ascii_digit()).filter(|part| !part.is_empty()).count();
    text.starts_with(|c: char| c.is_ascii_digit())
        && text.chars().all(allowed)
        && (parts >= 3 || text.contains(':'))
}
