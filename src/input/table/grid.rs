//! The cells of a sheet or a text file, as spans of one string.

use std::borrow::Cow;
use std::ops::Range;

use super::Delimiter;
use crate::base::limits;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CellKind {
    Text,
    /// Text in which `""` stands for one quote.
    Quoted,
    /// A workbook's own number, whose text has a decimal point whatever the locale.
    Number,
    /// The same, shown as per cent: a cell that shows 60% holds 0.6.
    PerCent,
    /// A formula whose result the workbook does not hold.
    Uncalculated,
    /// Empty, under a merged cell that starts to its left.
    Covered,
}

impl CellKind {
    #[inline]
    pub fn is_number(self) -> bool {
        matches!(self, Self::Number | Self::PerCent)
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Cell {
    pub start: u32,
    pub end: u32,
    pub kind: CellKind,
}

impl Cell {
    pub const EMPTY: Self = Self { start: 0, end: 0, kind: CellKind::Text };
}

#[derive(Debug, Clone, Copy)]
pub struct Row {
    /// Its line or row number, from 1.
    pub line: u32,
    /// The end of its cells in the grid's list.
    pub end: u32,
}

#[derive(Debug, Clone, Copy)]
pub struct TooManyCells;

/// Rows that hold something. Empty rows and comments are left out.
#[derive(Debug, Clone, Default)]
pub struct Grid {
    pub text: String,
    pub cells: Vec<Cell>,
    pub rows: Vec<Row>,
    /// The line and text of each comment.
    pub comments: Vec<(u32, Range<usize>)>,
    /// `None` for a workbook.
    pub delimiter: Option<Delimiter>,
    /// Where the grid starts in its file: a line from 1 and a column from 0.
    pub first_line: usize,
    pub first_column: usize,
    pub line_count: usize,
    /// It is a sheet that its workbook does not show.
    pub is_hidden: bool,
}

impl Grid {
    #[inline]
    pub fn row(&self, index: usize) -> &[Cell] {
        let start = index.checked_sub(1).map_or(0, |before| self.rows[before].end);
        &self.cells[start as usize..self.rows[index].end as usize]
    }

    pub fn line(&self, index: usize) -> usize {
        self.rows[index].line as usize
    }

    pub fn cell(&self, row: usize, column: usize) -> Cell {
        self.row(row).get(column).copied().unwrap_or(Cell::EMPTY)
    }

    #[inline]
    pub fn raw(&self, cell: Cell) -> &str {
        &self.text[cell.start as usize..cell.end as usize]
    }

    pub fn content(&self, cell: Cell) -> Cow<'_, str> {
        let text = self.raw(cell).trim();
        if cell.kind == CellKind::Quoted {
            Cow::Owned(text.replace("\"\"", "\""))
        } else {
            Cow::Borrowed(text)
        }
    }

    #[inline]
    pub fn is_blank(&self, cell: Cell) -> bool {
        let first = self.text.as_bytes().get(cell.start as usize).filter(|_| cell.end > cell.start);
        !first.is_some_and(u8::is_ascii_graphic) && self.raw(cell).trim().is_empty()
    }

    #[inline]
    pub fn starts_with_digit(&self, cell: Cell) -> bool {
        self.text.as_bytes().get(cell.start as usize).is_some_and(u8::is_ascii_digit)
    }

    /// Whether a cell is empty or a ditto mark, either of which stands for the name above it.
    pub fn repeats_above(&self, cell: Cell) -> bool {
        ["", "〃", "″", "”", "\"", "''", "々", "同上", "同", "↑", "ditto"]
            .contains(&self.content(cell).as_ref())
    }

    /// The number of a row's cells up to its last filled one.
    pub fn width(&self, row: usize) -> usize {
        self.row(row).iter().rposition(|&cell| !self.is_blank(cell)).map_or(0, |last| last + 1)
    }

    /// Makes a row of the cells added since the last one, unless they are all blank.
    #[inline]
    pub fn close_row(&mut self, line: u32) -> Result<(), TooManyCells> {
        let start = self.rows.last().map_or(0, |row| row.end as usize);
        if self.cells[start..].iter().all(|&cell| self.is_blank(cell)) {
            self.cells.truncate(start);
        } else {
            self.rows.push(Row { line, end: self.cells.len() as u32 });
        }
        if self.cells.len() > limits::TABLE_CELLS { Err(TooManyCells) } else { Ok(()) }
    }

    /// With its own text only, so that it costs what it holds and not what its file does.
    pub fn cropped(&self, range: CellRange) -> Self {
        let first = self.rows.partition_point(|row| (row.line as usize) < range.top);
        let end = self.rows.partition_point(|row| row.line as usize <= range.bottom);
        let is_whole = |index| self.row(index).len() - 1 <= range.right;
        let (text, cells, rows) =
            if self.delimiter.is_some() && range.left == 0 && first < end && (first..end).all(is_whole) {
                self.whole_lines(first..end)
            } else {
                self.some_columns(first..end, range)
            };
        Self {
            text,
            cells,
            rows,
            comments: Vec::new(),
            first_line: range.top,
            first_column: range.left,
            ..*self
        }
    }

    /// In a text, those are one stretch.
    fn whole_lines(&self, rows: Range<usize>) -> (String, Vec<Cell>, Vec<Row>) {
        let cells_before = rows.start.checked_sub(1).map_or(0, |before| self.rows[before].end);
        let cells = &self.cells[cells_before as usize..self.rows[rows.end - 1].end as usize];
        let (start, end) = (cells[0].start, cells[cells.len() - 1].end);
        (
            self.text[start as usize..end as usize].to_owned(),
            cells
                .iter()
                .map(|cell| Cell { start: cell.start - start, end: cell.end - start, ..*cell })
                .collect(),
            self.rows[rows].iter().map(|row| Row { end: row.end - cells_before, ..*row }).collect(),
        )
    }

    fn some_columns(&self, lines: Range<usize>, range: CellRange) -> (String, Vec<Cell>, Vec<Row>) {
        let (mut text, mut cells, mut rows) = (String::new(), Vec::new(), Vec::with_capacity(lines.len()));
        for index in lines {
            let kept = self.row(index).iter().take(range.right.saturating_add(1)).skip(range.left);
            if kept.clone().any(|&cell| !self.is_blank(cell)) {
                for &cell in kept {
                    let start = text.len() as u32;
                    text.push_str(self.raw(cell));
                    cells.push(Cell { start, end: text.len() as u32, ..cell });
                }
                rows.push(Row { line: self.rows[index].line, end: cells.len() as u32 });
            }
        }
        (text, cells, rows)
    }
}

/// Such as `B2:D100`, `B:D`, `5:200` or `B2`, which runs to the end. Rows count from 1, columns from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct CellRange {
    top: usize,
    left: usize,
    bottom: usize,
    right: usize,
}

impl CellRange {
    /// Its lines, where it ends.
    pub fn lines(self) -> Option<std::ops::RangeInclusive<usize>> {
        (self.bottom != usize::MAX).then_some(self.top..=self.bottom)
    }

    pub fn parse(text: &str) -> Option<Self> {
        let text = text.replace('$', "").to_uppercase();
        let (from, to) = text.split_once(':').map_or((text.as_str(), None), |(from, to)| (from, Some(to)));
        let (left, top) = corner(from)?;
        let (right, bottom) = to.map_or(Some((None, None)), corner)?;
        let range = Self {
            top: top.unwrap_or(1),
            left: left.unwrap_or(0),
            bottom: bottom.unwrap_or(usize::MAX),
            right: right.unwrap_or(usize::MAX),
        };
        (range.top >= 1 && range.top <= range.bottom && range.left <= range.right).then_some(range)
    }
}

fn corner(text: &str) -> Option<(Option<usize>, Option<usize>)> {
    let text = text.trim();
    let (letters, digits) = text.split_at(text.find(|c: char| !c.is_ascii_uppercase()).unwrap_or(text.len()));
    if text.is_empty() || letters.len() > 3 {
        return None;
    }
    let column = letters.bytes().fold(0, |column, letter| 26 * column + usize::from(letter - b'A') + 1);
    let row = if digits.is_empty() { None } else { Some(digits.parse::<u32>().ok()? as usize) };
    Some((column.checked_sub(1), row))
}

pub fn column_letters(column: usize) -> String {
    let letter = char::from(b'A' + (column % 26) as u8);
    if column < 26 { letter.to_string() } else { format!("{}{letter}", column_letters(column / 26 - 1)) }
}
