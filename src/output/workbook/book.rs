//! A workbook of tables in one house style. Text is always written as text, so it never becomes a formula.

use std::borrow::Cow;
use std::cell::{Cell as Flag, RefCell};
use std::collections::HashMap;

use rust_xlsxwriter::{
    Color, ConditionalFormatCell, ConditionalFormatCellRule, DocProperties, ExcelDateTime, Format,
    FormatAlign, FormatBorder, Formula, Workbook, Worksheet, XlsxError,
};
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use crate::base::diagnostic::{Fault, FaultKind};
use crate::base::figures;
use crate::base::guard::guarded;
use crate::base::note::Note;
use crate::base::quantity::Quantity;
use crate::base::wording::{Language, Wording};
use crate::codes::kit::standing::Verdict;
use crate::output::{Setting, stamp};

/// Excel's limits.
pub const MOST_ROWS: usize = 1_048_000;
const LONGEST_TEXT: usize = 32_000;
const LONGEST_HEADER: usize = 60;
const ROWS_ON_A_PAGE: u32 = 40;

/// A longer sheet is kept in a temporary file until the workbook is packed: in memory, a row takes several kB.
const ROWS_IN_MEMORY: usize = 10_000;

pub type Written = Result<(), XlsxError>;

#[derive(Debug, Clone)]
pub enum Cell {
    Empty,
    Text(String),
    Number(f64),
    /// A number with enough decimals to show that it is over 1.
    Ratio(f64),
    /// A formula and its stored result.
    Formula(String, Box<Cell>),
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<&String> for Cell {
    fn from(text: &String) -> Self {
        Self::Text(text.clone())
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<usize> for Cell {
    fn from(count: usize) -> Self {
        Self::Number(count as f64)
    }
}

impl<Q: Quantity> From<Q> for Cell {
    fn from(value: Q) -> Self {
        if value.base().is_finite() { Self::Number(value.base()) } else { Self::Empty }
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

/// A row from values of any kind that a cell can hold.
macro_rules! row {
    ($($value:expr),* $(,)?) => { vec![$($crate::output::workbook::book::Cell::from($value)),*] };
}
pub(super) use row;

pub struct Book<'a> {
    workbook: RefCell<Workbook>,
    pub wording: &'a Wording,
    title: &'a str,
    base: Format,
    has_temporary_file: Flag<bool>,
}

impl<'a> Book<'a> {
    pub fn write(
        title: &'a str,
        setting: &'a Setting<'_>,
        fill: impl FnOnce(&Self) -> Written,
    ) -> Result<Vec<u8>, Fault> {
        let font = if setting.language == Language::Japanese { "Yu Gothic" } else { "Calibri" };
        let base = Format::new().set_font_name(font).set_font_size(10).set_align(FormatAlign::Top);
        let book = Self {
            workbook: RefCell::default(),
            wording: &setting.wording,
            title,
            base,
            has_temporary_file: Flag::new(false),
        };
        let save = || {
            let (year, month, day) = setting.date();
            let name: String = title.chars().filter(|c| !c.is_control()).take(200).collect();
            let date = ExcelDateTime::from_ymd(year, month, day)?;
            let properties = DocProperties::new().set_title(name).set_creation_datetime(&date);
            book.workbook.borrow_mut().set_properties(&properties);
            fill(&book)?;
            book.workbook.take().save_to_buffer()
        };
        let unmade =
            |cause: String, hint: String| Fault::new(format!("cannot make the workbook: {cause}"), hint);
        let no_room = |cause: String| {
            let hint = format!("a long sheet needs room in {}", std::env::temp_dir().display());
            Fault { kind: FaultKind::NoRoom, ..unmade(cause, hint) }
        };
        match guarded(save) {
            Ok(Ok(bytes)) => Ok(stamp::zip(bytes)),
            Ok(Err(error @ (XlsxError::TempFileError(..) | XlsxError::IoError(_)))) => {
                Err(no_room(error.to_string()))
            }
            Ok(Err(error)) => {
                Err(unmade(error.to_string(), "if the wording is your own, check its sheet names".into()))
            }
            // The library panics when it cannot write to its temporary file.
            Err(panic) if book.has_temporary_file.get() => {
                Err(no_room(format!("its temporary file could not be written ({panic})")))
            }
            Err(panic) => Err(unmade(panic, "please report this with the file".into())),
        }
    }

    pub fn say(&self, key: &str) -> String {
        self.wording.text(key)
    }

    /// The wording for one value of an enum, under a section of the catalogue.
    pub fn name_of(&self, section: &str, value: impl Serialize) -> String {
        let value = serde_json::to_value(value).unwrap_or_default();
        self.say(&format!("{section}.{}", value.as_str().unwrap_or_default()))
    }

    pub fn verdict(&self, verdict: Verdict) -> String {
        self.name_of("verdict", verdict)
    }

    /// A pass that rests on a warning is marked.
    pub fn marked_verdict(&self, verdict: Verdict, is_in_doubt: bool) -> String {
        if is_in_doubt { self.say("verdict.in_doubt") } else { self.verdict(verdict) }
    }

    /// A life, or a dash where the joint fails for a reason that gives none.
    pub fn life(&self, life: Option<impl Quantity>, has_life: bool) -> Cell {
        if has_life { self.limited(life) } else { "–".into() }
    }

    /// A number, or the word for unlimited.
    pub fn limited(&self, value: Option<impl Quantity>) -> Cell {
        value.map_or_else(|| self.say("common.unlimited").into(), Cell::from)
    }

    pub fn yes(&self, holds: bool) -> Cell {
        self.say(if holds { "common.yes" } else { "common.no" }).into()
    }

    /// The headers for keys of the catalogue's `column` section, parted by spaces.
    pub fn headers(&self, keys: &str) -> Vec<String> {
        keys.split_whitespace().map(|key| self.say(&format!("column.{key}"))).collect()
    }

    pub fn sheet<'b>(&'b self, key: &str) -> Result<Sheet<'a, 'b>, XlsxError> {
        self.sheet_of_rows(key, 0)
    }

    /// For one that grows with the project, to about so many rows.
    pub fn sheet_of_rows<'b>(&'b self, key: &str, rows: usize) -> Result<Sheet<'a, 'b>, XlsxError> {
        let mut worksheet = if rows > ROWS_IN_MEMORY {
            self.has_temporary_file.set(true);
            self.workbook.borrow_mut().new_worksheet_with_low_memory()?
        } else {
            Worksheet::new()
        };
        // In a page header `&` starts a code.
        let title: String = self.title.chars().filter(|c| !c.is_control()).take(LONGEST_HEADER).collect();
        worksheet
            .set_name(self.say(&format!("sheet_name.{key}")))?
            .set_landscape()
            .set_paper_size(9)
            .set_print_fit_to_pages(1, 0);
        worksheet
            .set_header(format!("&L{}&R&A", title.replace('&', "&&")))
            .set_footer("&C&P / &N")
            .set_margins(0.5, 0.5, 0.75, 0.75, 0.3, 0.3);
        Ok(Sheet { book: self, worksheet, next_row: 0, widths: Vec::new(), formats: HashMap::new() })
    }
}

/// Four significant figures or so, whatever the size.
fn number_pattern(cell: &Cell) -> Cow<'static, str> {
    match *cell {
        Cell::Ratio(ratio) if ratio < 1e4 => {
            let decimals =
                figures::utilisation(ratio).split_once('.').map_or(3, |(_, decimals)| decimals.len());
            format!("0.{}", "0".repeat(decimals)).into()
        }
        Cell::Number(value) | Cell::Ratio(value) => match value.abs() {
            size if size >= 1e9 || (size < 1e-3 && size > 0.0) => "0.000E+00",
            size if size >= 1e4 => "#,##0",
            _ if value.fract() == 0.0 => "0",
            size if size >= 100.0 => "0.0",
            size if size >= 10.0 => "0.00",
            size if size >= 0.1 => "0.000",
            _ => "0.00000",
        }
        .into(),
        _ => "General".into(),
    }
}

/// A worksheet that is filled from the top down.
pub struct Sheet<'a, 'b> {
    pub book: &'b Book<'a>,
    pub worksheet: Worksheet,
    pub next_row: u32,
    widths: Vec<usize>,
    /// By their number pattern.
    formats: HashMap<Cow<'static, str>, Format>,
}

impl Sheet<'_, '_> {
    pub fn heading(&mut self, text: &str, size: f64) -> Written {
        let format = self.book.base.clone().set_bold().set_font_size(size);
        self.worksheet.write_string_with_format(self.next_row, 0, clipped(text), &format)?;
        self.next_row += 1;
        Ok(())
    }

    /// A line of text that may run on over the cells beside it.
    pub fn line(&mut self, text: &str) -> Written {
        self.worksheet.write_string_with_format(self.next_row, 0, clipped(text), &self.book.base)?;
        self.next_row += 1;
        Ok(())
    }

    /// One of several tables on a sheet, under its own heading. An empty one is left out.
    pub fn section(
        &mut self,
        title_key: &str,
        keys: &str,
        rows: impl IntoIterator<Item = Vec<Cell>>,
    ) -> Written {
        let mut rows = rows.into_iter().peekable();
        if rows.peek().is_some() {
            self.heading(&self.book.say(title_key), 12.0)?;
            self.table(&self.book.headers(keys), rows)?;
            self.next_row += 1;
        }
        Ok(())
    }

    /// The table that the sheet is for: its header and first columns stay in view, filter and print on each page.
    pub fn main_table(
        &mut self,
        headers: &[String],
        rows: impl IntoIterator<Item = Vec<Cell>>,
        frozen_columns: u16,
    ) -> Written {
        let header_row = self.next_row;
        let count = self.table(headers, rows)?;
        self.worksheet
            .set_freeze_panes(header_row + 1, frozen_columns)?
            .set_repeat_rows(header_row, header_row)?;
        self.worksheet.autofilter(header_row, 0, header_row + count, headers.len() as u16 - 1)?;
        Ok(())
    }

    /// Returns the number of rows that it had room for.
    fn table(
        &mut self,
        headers: &[String],
        rows: impl IntoIterator<Item = Vec<Cell>>,
    ) -> Result<u32, XlsxError> {
        let header_format = self
            .book
            .base
            .clone()
            .set_bold()
            .set_text_wrap()
            .set_align(FormatAlign::Center)
            .set_background_color(Color::RGB(0xDD_E3EA));
        let header_format =
            header_format.set_border(FormatBorder::Thin).set_border_color(Color::RGB(0x9A_A5B1));
        self.widths.resize(self.widths.len().max(headers.len()), 9);
        for (column, header) in headers.iter().enumerate() {
            self.worksheet.write_string_with_format(
                self.next_row,
                column as u16,
                clipped(header),
                &header_format,
            )?;
            // A header may take three lines, and leaves room for the filter's button.
            let longest_word =
                header.split_whitespace().map(UnicodeWidthStr::width).max().unwrap_or(0).min(14);
            self.widths[column] =
                self.widths[column].max(longest_word + 2).max(header.width().div_ceil(3) + 3);
        }
        self.worksheet.set_row_height(self.next_row, 42)?;
        self.next_row += 1;
        let (first, mut rows) = (self.next_row, rows.into_iter());
        for row in rows.by_ref().take(MOST_ROWS.saturating_sub(first as usize)) {
            row.into_iter().enumerate().try_for_each(|(column, cell)| self.cell(column, cell))?;
            self.next_row += 1;
        }
        let (written, left_out) = (self.next_row - first, rows.count());
        if left_out > 0 {
            self.line(&self.book.wording.note(&Note::new("workbook.rows_left_out").with("count", left_out)))?;
        }
        Ok(written)
    }

    fn cell(&mut self, column: usize, cell: Cell) -> Written {
        let shown = if let Cell::Formula(_, result) = &cell { result } else { &cell };
        let width = match shown {
            Cell::Text(text) => text.width().min(46) + 1,
            Cell::Number(value) if value.abs() >= 1e6 || (value.abs() < 1e-3 && *value != 0.0) => 12,
            _ => 0,
        };
        self.widths[column] = self.widths[column].max(width);
        let (row, column) = (self.next_row, column as u16);
        let format = self.formats.entry(number_pattern(shown)).or_insert_with_key(|pattern| {
            let ruled =
                self.book.base.clone().set_border(FormatBorder::Thin).set_border_color(Color::RGB(0xD5_DAE0));
            if pattern == "General" { ruled } else { ruled.set_num_format(format!("{pattern}_)")) }
        });
        match cell {
            Cell::Empty => return Ok(()),
            Cell::Text(text) if text.is_empty() => return Ok(()),
            Cell::Text(text) => self.worksheet.write_string_with_format(row, column, clipped(&text), format),
            Cell::Number(value) | Cell::Ratio(value) => {
                self.worksheet.write_number_with_format(row, column, value, format)
            }
            Cell::Formula(formula, result) => {
                let result = match *result {
                    Cell::Text(text) => text,
                    Cell::Number(value) | Cell::Ratio(value) => value.to_string(),
                    _ => "–".into(),
                };
                self.worksheet.write_formula_with_format(
                    row,
                    column,
                    Formula::new(formula).set_result(result),
                    format,
                )
            }
        }
        .map(drop)
    }

    /// Colours the verdicts in one column by what the cell says, so that the colour follows a recalculation.
    pub fn colour_verdicts(&mut self, column: usize) -> Written {
        let colours = [
            ("verdict.pass", 0x00_6100, 0xC6_EFCE),
            ("verdict.in_doubt", 0x7F_4F00, 0xFF_EB9C),
            ("verdict.fail", 0x9C_0006, 0xFF_C7CE),
        ];
        for (verdict, font, fill) in colours {
            let format =
                Format::new().set_font_color(Color::RGB(font)).set_background_color(Color::RGB(fill));
            let rule = ConditionalFormatCell::new()
                .set_rule(ConditionalFormatCellRule::EqualTo(self.book.say(verdict)));
            self.worksheet.add_conditional_format(
                0,
                column as u16,
                self.next_row,
                column as u16,
                &rule.set_format(format),
            )?;
        }
        Ok(())
    }

    /// A long sheet of working prints as one line that says so.
    pub fn keep_off_paper(&mut self) -> Written {
        if self.next_row > ROWS_ON_A_PAGE {
            self.next_row += 1;
            self.worksheet.set_print_area(self.next_row, 0, self.next_row, 7)?.set_print_fit_to_pages(1, 1);
            self.line(&self.book.say("workbook.not_printed"))?;
        }
        Ok(())
    }

    pub fn finish(mut self) -> Written {
        for (column, width) in self.widths.iter().enumerate() {
            self.worksheet.set_column_width(column as u16, *width as f64)?;
        }
        self.book.workbook.borrow_mut().push_worksheet(self.worksheet);
        Ok(())
    }
}

/// Within Excel's limit on a cell, which counts UTF-16 units.
fn clipped(text: &str) -> String {
    let mut length = 0;
    let fits = |c: &char| {
        length += c.len_utf16();
        length <= LONGEST_TEXT
    };
    let mut kept: String =
        text.chars().filter(|c| !matches!(c, '\u{FFFE}' | '\u{FFFF}')).take_while(fits).collect();
    if length > LONGEST_TEXT {
        kept.push_str(" […]");
    }
    kept
}
