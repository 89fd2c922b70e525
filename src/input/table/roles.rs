//! The role of every line: preamble, header, units, data, repeated header, footer, comment or torn.
//!
//! A row that has no other role counts as data, and so is an error if it cannot be read.

use std::collections::HashSet;
use std::ops::{AddAssign, Range};

use serde::Serialize;

use super::grid::{Grid, Row};
use super::heading::{COMMENT_MARKS, Headings};
use super::layout::{Layout, has_value, is_labelled, starts_with_class};
use crate::base::diagnostic::{Fault, excerpt};
use crate::input::text::folded;

const SUMMARY_WORDS: [&str; 17] = [
    "total", "sum", "min", "max", "minimum", "maximum", "mean", "average", "avg", "rms", "std", "range",
    "合計", "計", "最大", "最小", "平均",
];

/// More lines with numbers than this are no footer or header, whatever their shape.
const MOST_STRAY_LINES: usize = 12;

/// How many lines have each role. Those of `data` include any whose cell is a gap.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Serialize)]
pub struct Lines {
    pub preamble: usize,
    pub header: usize,
    pub units: usize,
    pub data: usize,
    pub repeated_header: usize,
    pub footer: usize,
    pub comment: usize,
    pub torn: usize,
}

impl Lines {
    /// Each role that some line has, as the wording's key, with its count.
    pub fn listed(self) -> impl Iterator<Item = (&'static str, usize)> {
        let all = [
            ("lines.preamble", self.preamble),
            ("lines.header", self.header),
            ("lines.units", self.units),
            ("lines.data", self.data),
            ("lines.repeated_header", self.repeated_header),
            ("lines.footer", self.footer),
            ("lines.comment", self.comment),
            ("lines.torn", self.torn),
        ];
        all.into_iter().filter(|&(_, count)| count > 0)
    }
}

impl AddAssign for Lines {
    fn add_assign(&mut self, other: Self) {
        self.preamble += other.preamble;
        self.header += other.header;
        self.units += other.units;
        self.data += other.data;
        self.repeated_header += other.repeated_header;
        self.footer += other.footer;
        self.comment += other.comment;
        self.torn += other.torn;
    }
}

/// A row that cannot be read, by its line within the grid.
#[derive(Debug, Clone)]
pub struct BadRow {
    pub line: usize,
    pub column: usize,
    pub fault: Fault,
}

/// What the rows above the data say, by which the same rows are known again further down.
#[derive(Debug, Default)]
pub struct Roles {
    pub above: Lines,
    names: Option<String>,
    units: Option<String>,
    patterns: HashSet<String>,
    width: usize,
    usual_numbers: usize,
    starts_with_values: bool,
}

/// A row's words, whatever parts them.
fn words(grid: &Grid, row: usize) -> String {
    let cells: Vec<_> = grid.row(row)[..grid.width(row)].iter().map(|&cell| grid.content(cell)).collect();
    // A file that is joined to another may bring its byte-order mark.
    cells.join("\t").trim_start_matches('\u{FEFF}').replace('"', "")
}

/// The same without its figures, which change from page to page.
fn pattern(grid: &Grid, row: usize) -> String {
    words(grid, row).replace(|c: char| c.is_ascii_digit(), "")
}

/// Whether a row is labelled as a total, an extreme or a mean.
pub fn is_summary(grid: &Grid, row: usize) -> bool {
    let label = folded(&grid.content(grid.cell(row, 0)));
    let first_word = label.split([' ', '.', ':', '(']).next().unwrap_or_default();
    SUMMARY_WORDS.contains(&first_word.trim_end_matches('値'))
}

impl Roles {
    pub fn of(grid: &Grid, layout: &Layout, headings: &Headings) -> Self {
        let [names, units] = headings.places(layout);
        let (first_data, has_units) = (layout.first_data.min(grid.rows.len()), usize::from(units.is_some()));
        let header = usize::from(names.is_some());
        Self {
            above: Lines {
                preamble: first_data - header - has_units,
                header,
                units: has_units,
                ..Lines::default()
            },
            names: names.map(|row| words(grid, row)),
            units: units.map(|row| words(grid, row)),
            patterns: (0..first_data).take(2000).map(|row| pattern(grid, row)).collect(),
            width: layout.width,
            usual_numbers: layout.usual_numbers,
            starts_with_values: layout.starts_with_values,
        }
    }

    /// The rows of data from `from` on, and the count of all. `ends_file` says that a footer may follow them.
    /// Only in a plain record is a labelled number below the data sure to be no value of it.
    pub fn sort(
        &self,
        grid: &Grid,
        from: usize,
        ends_file: bool,
        is_plain_record: bool,
    ) -> Result<(Vec<usize>, Lines), BadRow> {
        let (data, lines, new_header) = self.sort_past_headers(grid, from, ends_file, is_plain_record);
        new_header.map_or(Ok((data, lines)), Err)
    }

    /// The same, with the first header that differs from the table's own.
    pub fn sort_past_headers(
        &self,
        grid: &Grid,
        from: usize,
        ends_file: bool,
        is_plain_record: bool,
    ) -> (Vec<usize>, Lines, Option<BadRow>) {
        let mut new_header = None;
        let (mut data, mut lines) =
            (Vec::with_capacity(grid.rows.len()), Lines { comment: grid.comments.len(), ..Lines::default() });
        let mut row = from;
        while row < grid.rows.len() {
            let usual = self.usual_rows(grid, row);
            data.extend(row..row + usual);
            row += usual;
            if row == grid.rows.len() {
                break;
            }
            if !self.is_unlike_data(grid, row) {
                data.push(row);
                row += 1;
                continue;
            }
            let goes_on = |&next: &usize| {
                self.is_unlike_data(grid, next)
                    || (!has_value(grid, next) && self.patterns.contains(&pattern(grid, next)))
            };
            let run = row..row + (row..grid.rows.len()).take_while(goes_on).count();
            row = run.end;
            let is_repeated = self
                .repeats_header(grid, run.clone())
                .map_err(|bad| new_header.get_or_insert(bad))
                .unwrap_or(false);
            let is_footer =
                ends_file && run.end == grid.rows.len() && is_footer(grid, run.clone(), is_plain_record);
            let is_stray = |own: usize| {
                has_value(grid, own) && !self.patterns.contains(&pattern(grid, own)) && !is_summary(grid, own)
            };
            let has_many_strays = run.clone().filter(|&own| is_stray(own)).nth(MOST_STRAY_LINES).is_some();
            for own in run.clone() {
                let is_known = self.patterns.contains(&pattern(grid, own));
                // A listing says on the line below an extreme where that lies.
                let is_place = own > run.start
                    && is_summary(grid, own - 1)
                    && words(grid, own).to_lowercase().starts_with("at");
                let lines_up = (self.usual_numbers.min(self.width)..=self.width).contains(&grid.width(own));
                let might_be_data = || {
                    ((lines_up || has_many_strays) && is_stray(own) && !is_place)
                        || (!is_known && starts_with_class(grid, own))
                };
                if COMMENT_MARKS.iter().any(|mark| grid.content(grid.cell(own, 0)).starts_with(mark)) {
                    lines.comment += 1;
                } else if is_footer && !might_be_data() {
                    lines.footer += 1;
                } else if (is_known && !has_value(grid, own)) || (is_repeated && !might_be_data()) {
                    lines.repeated_header += 1;
                } else {
                    data.push(own);
                }
            }
        }
        lines.data = data.len();
        (data, lines, new_header)
    }

    /// How many rows from this one on are as wide as the table and start with a figure, as nearly all of a record do.
    #[inline(never)]
    fn usual_rows(&self, grid: &Grid, from: usize) -> usize {
        let mut start = from.checked_sub(1).map_or(0, |before| grid.rows[before].end as usize);
        let is_usual = |row: &&Row| {
            let first = std::mem::replace(&mut start, row.end as usize);
            start - first == self.width && grid.starts_with_digit(grid.cells[first])
        };
        if self.starts_with_values { grid.rows[from..].iter().take_while(is_usual).count() } else { 0 }
    }

    #[inline]
    fn is_unlike_data(&self, grid: &Grid, row: usize) -> bool {
        if self.starts_with_values {
            let is_rule = || {
                self.width > 1
                    && grid.width(row) == 1
                    && grid.raw(grid.cell(row, 0)).trim().bytes().all(|byte| b"*=#+".contains(&byte))
            };
            return is_labelled(grid, row) || (grid.row(row).len() != self.width && is_rule());
        }
        // Among rows that start with a name, one without a number may be a row with gaps.
        !has_value(grid, row) && {
            let words = words(grid, row);
            let is_sentence =
                words.split_whitespace().count() > self.width.max(3) && grid.width(row) != self.width;
            is_sentence || [&self.names, &self.units].iter().any(|known| known.as_ref() == Some(&words))
        }
    }

    /// Whether some rows repeat the header. One that names other columns or units is an error.
    fn repeats_header(&self, grid: &Grid, run: Range<usize>) -> Result<bool, BadRow> {
        let Some(names) = &self.names else {
            return Ok(run.clone().all(|row| self.patterns.contains(&pattern(grid, row))));
        };
        let has = |text: &String| run.clone().any(|row| words(grid, row) == *text);
        let is_rival = |&row: &usize| {
            let own = words(grid, row);
            own.split('\t').next() == names.split('\t').next() && own.split('\t').count() > 1
        };
        let changed = match has(names) {
            true => self.units.as_ref().filter(|units| !has(units)).map(|_| run.end - 1),
            false => run.clone().find(is_rival),
        };
        let Some(row) = changed else { return Ok(has(names)) };
        let cause = format!(
            "a new header, `{}`, differs from the first",
            excerpt(&words(grid, row).replace('\t', " "))
        );
        let fault = Fault::of_setting(cause, |spell| {
            format!(
                "the columns may have changed; split the file here, or read one part with {}",
                spell.name("range")
            )
        });
        Err(BadRow { line: grid.line(row), column: 0, fault })
    }
}

fn is_footer(grid: &Grid, run: Range<usize>, is_plain_record: bool) -> bool {
    let first = run.start;
    let stands_apart = first == 0 || grid.line(first) > grid.line(first - 1) + 1;
    match is_plain_record {
        true => !has_value(grid, first) || is_summary(grid, first) || stands_apart,
        false => run.clone().all(|row| !has_value(grid, row)),
    }
}
