//! Long text records, read in stretches so that the file is never held whole.

use std::borrow::Cow;
use std::io::Read;

use encoding_rs::{Decoder, Encoding, UTF_8};
use rayon::prelude::*;

use super::column::{BadRow, Column, ColumnFacts, ColumnRequest};
use super::{Delimiter, Table, TableOptions, delimited, too_large};
use crate::base::diagnostic::Fault;
use crate::base::limits;
use crate::base::progress::Progress;
use crate::input::loader::Loader;
use crate::input::path::InputPath;
use crate::input::text;

/// The bytes of one stretch. It does not depend on the number of threads, so neither does any result.
const STRETCH: usize = 1 << 19;
const STRETCHES_AT_ONCE: usize = 16;

/// What is kept of a record as its samples go by.
pub trait Summary: Default + Send {
    fn of(samples: &[f64]) -> Self;
    fn append(&mut self, later: Self);
}

pub type Summarised<S> = Result<(S, ColumnFacts), Fault>;

/// Whether a column is better streamed than read from a table held whole.
pub fn suits(loader: &Loader, path: &InputPath, options: &TableOptions, request: &ColumnRequest) -> bool {
    let is_workbook = ["xlsx", "xlsm", "xlsb", "xls", "ods"].contains(&path.extension().as_str());
    let is_long = loader.size(path).is_ok_and(|size| size > limits::STREAM_FROM);
    is_long && !is_workbook && options.range.is_none() && request.key.is_none()
}

/// Reads a file once, and summarises each of the requested columns.
pub fn summarise<S: Summary>(
    loader: &Loader,
    path: &InputPath,
    options: &TableOptions,
    requests: &[ColumnRequest],
) -> Result<Vec<Summarised<S>>, Fault> {
    let label = loader.label(path);
    let progress = Progress::start("Reading", loader.size(path)?);
    loader.stream(path, |reader| {
        let mut stretches = Stretches::new(reader, options.encoding, &label, &progress);
        let head = stretches.next()?.map(into_text).unwrap_or_default();
        let table = Table::from_text(label.clone(), head, options)?;
        let mut columns: Vec<Summarised<S>> =
            requests.iter().map(|request| first_stretch(&table, request)).collect();
        let mut lines = table.grid.line_count;
        let mut batch = stretches.batch()?;
        while !batch.is_empty() && columns.iter().any(Result::is_ok) {
            let wanted: Vec<Option<usize>> = columns
                .iter()
                .map(|column| column.as_ref().ok().map(|(_, facts)| facts.number - 1))
                .collect();
            let read = |bytes| read_stretch::<S>(&table, bytes, requests, &wanted);
            let (results, next) =
                rayon::join(|| batch.into_par_iter().map(read).collect::<Vec<_>>(), || stretches.batch());
            for result in results {
                let (line_count, parts) = result?;
                for (column, part) in columns.iter_mut().zip(parts) {
                    let (Ok((summary, facts)), Some(part)) = (&mut *column, part) else { continue };
                    match part {
                        Ok((later, later_facts)) => {
                            summary.append(later);
                            facts.join(&later_facts);
                        }
                        Err(bad) => *column = Err(table.placed(bad, lines, facts.number - 1)),
                    }
                }
                lines += line_count;
            }
            batch = next?;
        }
        let finished = |(summary, facts)| Ok((summary, table.unless_empty(facts)?));
        Ok(columns.into_iter().map(|column| column.and_then(finished)).collect())
    })
}

fn first_stretch<S: Summary>(table: &Table, request: &ColumnRequest) -> Summarised<S> {
    let index = table.find_column(&request.column)?;
    let rows = table.layout.first_data..table.grid.rows.len();
    let column =
        table.read_rows(&table.grid, rows, index, request).map_err(|bad| table.placed(bad, 0, index))?;
    Ok(summarised(&column, table.facts(index)))
}

fn summarised<S: Summary>(column: &Column, mut facts: ColumnFacts) -> (S, ColumnFacts) {
    facts.add(column);
    (S::of(&column.values), facts)
}

type Part<S> = Option<Result<(S, ColumnFacts), BadRow>>;

/// The stretch's number of lines, and its part of each column that is still wanted.
fn read_stretch<S: Summary>(
    table: &Table,
    bytes: Vec<u8>,
    requests: &[ColumnRequest],
    wanted: &[Option<usize>],
) -> Result<(usize, Vec<Part<S>>), Fault> {
    let delimiter = table.grid.delimiter.unwrap_or(Delimiter::None);
    let grid = delimited::split(into_text(bytes), delimiter, false)
        .map_err(|cause| too_large(&table.label, cause))?;
    let part = |(request, index): (&ColumnRequest, &Option<usize>)| {
        let index = (*index)?;
        Some(
            table
                .read_rows(&grid, 0..grid.rows.len(), index, request)
                .map(|column| summarised(&column, table.facts(index))),
        )
    };
    Ok((grid.line_count, requests.iter().zip(wanted).map(part).collect()))
}

impl ColumnFacts {
    fn join(&mut self, later: &Self) {
        self.rows += later.rows;
        self.skipped += later.skipped;
        self.least = self.least.min(later.least);
        self.greatest = self.greatest.max(later.greatest);
    }
}

/// A file that starts in ASCII may show its code page only later. A stray byte in a column that is read
/// makes that cell an error; elsewhere it does no harm.
fn into_text(bytes: Vec<u8>) -> String {
    let text = String::from_utf8(bytes).unwrap_or_else(|error| {
        text::detect(error.as_bytes(), false).decode(error.as_bytes()).0.into_owned()
    });
    text::with_plain_line_ends(Cow::Owned(text))
}

/// This line end, or one just before it if this one is inside a quoted cell.
fn outside_quotes(bytes: &[u8], end: usize) -> usize {
    let earlier = memchr::memrchr_iter(b'\n', &bytes[..end]).take(delimited::LINES_IN_A_CELL);
    let is_outside = |&at: &usize| memchr::memchr_iter(b'"', &bytes[..at]).count().is_multiple_of(2);
    std::iter::once(end).chain(earlier).find(is_outside).unwrap_or(end)
}

/// Whole lines of a file, as UTF-8.
struct Stretches<'a> {
    reader: &'a mut (dyn Read + Send),
    declared: Option<&'static Encoding>,
    label: &'a str,
    progress: &'a Progress,
    started: bool,
    /// `None` for UTF-8.
    decoder: Option<Decoder>,
    unfinished_line: Vec<u8>,
}

impl<'a> Stretches<'a> {
    fn new(
        reader: &'a mut (dyn Read + Send),
        declared: Option<&'static Encoding>,
        label: &'a str,
        progress: &'a Progress,
    ) -> Self {
        Self { reader, declared, label, progress, started: false, decoder: None, unfinished_line: Vec::new() }
    }

    fn batch(&mut self) -> Result<Vec<Vec<u8>>, Fault> {
        std::iter::from_fn(|| self.next().transpose()).take(STRETCHES_AT_ONCE).collect()
    }

    fn next(&mut self) -> Result<Option<Vec<u8>>, Fault> {
        let mut bytes = Vec::with_capacity(STRETCH + self.unfinished_line.len());
        bytes.append(&mut self.unfinished_line);
        while self.read_more(&mut bytes)? {
            // A last `\r` may be half of a line end.
            if let Some(end) = memchr::memrchr(b'\n', &bytes)
                .or_else(|| memchr::memrchr(b'\r', &bytes[..bytes.len().saturating_sub(1)]))
            {
                self.unfinished_line = bytes.split_off(outside_quotes(&bytes, end) + 1);
                return Ok(Some(bytes));
            }
            if bytes.len() > limits::STREAMED_LINE {
                let limit = limits::mebibytes(limits::STREAMED_LINE as u64);
                let cause = format!("{} has a line longer than the limit of {limit}", self.label);
                return Err(Fault::new(cause, "a record is a text file with one sample on each line"));
            }
        }
        Ok(Some(bytes).filter(|bytes| !bytes.is_empty()))
    }

    /// Says whether there was more.
    fn read_more(&mut self, bytes: &mut Vec<u8>) -> Result<bool, Fault> {
        let from = bytes.len();
        let length = Read::take(&mut *self.reader, STRETCH as u64).read_to_end(bytes).map_err(|error| {
            Fault::new(format!("cannot read {}: {error}", self.label), "check that the file is still there")
        })?;
        self.progress.advance(length as u64);
        if !std::mem::replace(&mut self.started, true) {
            let encoding = self.declared.unwrap_or_else(|| text::detect(bytes, true));
            self.decoder =
                (encoding != UTF_8 || Encoding::for_bom(bytes).is_some()).then(|| encoding.new_decoder());
        }
        if let Some(decoder) = &mut self.decoder {
            let raw = bytes.split_off(from);
            let mut text = String::with_capacity(3 * raw.len() + 16);
            let _ = decoder.decode_to_string(&raw, &mut text, false);
            bytes.extend_from_slice(text.as_bytes());
        }
        Ok(length > 0)
    }
}
