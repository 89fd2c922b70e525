//! Long text records, read in stretches so that the file is never held whole.

use std::borrow::Cow;
use std::io::Read;

use encoding_rs::{Decoder, Encoding, UTF_8};
use rayon::prelude::*;

use super::column::ColumnFacts;
use super::grid::Grid;
use super::roles::{BadRow, Lines};
use super::samples::{Part, Plan, RecordRequest, Sink};
use super::{Delimiter, Table, TableOptions, delimited, too_large};
use crate::base::diagnostic::Fault;
use crate::base::limits;
use crate::base::progress::Progress;
use crate::input::loader::Loader;
use crate::input::path::InputPath;
use crate::input::text;

/// The bytes of one stretch. It does not depend on the number of threads, so neither does any result.
const STRETCH: usize = 1 << 19;
const STRETCHES_AT_ONCE: usize = 6;
const LINES_IN_A_HEADER: usize = 200;

/// One record that is read from a file, and what has come of it.
pub struct Feed<'a> {
    pub request: &'a RecordRequest,
    pub sink: &'a mut dyn Sink,
    pub outcome: Result<Vec<ColumnFacts>, Fault>,
}

impl<'a> Feed<'a> {
    pub fn new(request: &'a RecordRequest, sink: &'a mut dyn Sink) -> Self {
        Self { request, sink, outcome: Ok(Vec::new()) }
    }
}

/// Whether a file can be read without holding it whole.
pub fn suits(path: &InputPath, options: &TableOptions, request: &RecordRequest) -> bool {
    is_plain_text(path, options) && request.terms[0].0.keys.is_empty()
}

pub fn is_plain_text(path: &InputPath, options: &TableOptions) -> bool {
    !["xlsx", "xlsm", "xlsb", "xls", "ods"].contains(&path.extension().as_str()) && options.range.is_none()
}

/// Hands over the cells of a text file stretch by stretch, each with the table of the first and the lines before it.
pub fn each_grid(
    loader: &Loader,
    path: &InputPath,
    options: &TableOptions,
    mut visit: impl FnMut(&Table, &Grid, usize) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let (label, progress) = (loader.label(path), Progress::start("Reading", loader.size(path)?));
    loader.stream(path, |reader| {
        let mut stretches = Stretches::new(reader, options.encoding, &label, &progress);
        let table =
            Table::from_text(label.clone(), into_text(stretches.next()?.unwrap_or_default().0), options)?;
        visit(&table, &table.grid, 0)?;
        let mut lines_before = table.grid.line_count;
        while let Some((bytes, _)) = stretches.next()? {
            let delimiter = table.grid.delimiter.unwrap_or(Delimiter::None);
            let grid = delimited::split(into_text(bytes), delimiter, false)
                .map_err(|cause| too_large(&label, cause))?;
            visit(&table, &grid, lines_before)?;
            lines_before += grid.line_count;
        }
        Ok(())
    })
}

/// Some whole lines, and whether they end the file.
type Stretch = (Vec<u8>, bool);

/// What a stretch holds for each feed that is still being read.
struct Parsed {
    line_count: usize,
    lines: Lines,
    parts: Vec<Option<Result<Part, BadRow>>>,
}

/// Reads a file once for all the feeds. While one batch of stretches is handed over in order, the next is parsed.
pub fn feed(
    loader: &Loader,
    path: &InputPath,
    options: &TableOptions,
    progress: &Progress,
    feeds: &mut [Feed<'_>],
) -> Result<(), Fault> {
    let label = loader.label(path);
    loader.stream(path, |reader| {
        let mut stretches = Stretches::new(reader, options.encoding, &label, progress);
        let (head, ends_file) = stretches.next()?.unwrap_or_default();
        let table = Table::from_text(label.clone(), into_text(head), options)?;
        let (rows, lines) = table
            .roles
            .sort(&table.grid, table.layout.first_data, ends_file, true)
            .map_err(|bad| table.placed(bad, 0))?;
        let mut plans = Vec::with_capacity(feeds.len());
        for feed in feeds.iter_mut() {
            let plan = Plan::new(&table, feed.request, &rows, feed.sink);
            feed.outcome = plan.as_ref().map(|plan| plan.facts.clone()).map_err(Fault::clone);
            plans.push(plan.ok());
        }
        let parts = plans.iter().map(|plan| Some(plan.as_ref()?.read(&table, &table.grid, &rows))).collect();
        let mut parsed = vec![Parsed { line_count: table.grid.line_count, lines, parts }];
        let (mut batch, mut lines_before) = (stretches.batch()?, 0);
        while !parsed.is_empty() && feeds.iter().any(|feed| feed.outcome.is_ok()) {
            let parse_batch = || {
                batch
                    .into_par_iter()
                    .map(|stretch| parse(&table, stretch, &plans))
                    .collect::<Result<Vec<_>, _>>()
            };
            let ((), (next_parsed, next_batch)) = rayon::join(
                || hand_over(&table, parsed, &mut lines_before, feeds),
                || rayon::join(parse_batch, || stretches.batch()),
            );
            (parsed, batch) = (next_parsed?, next_batch?);
        }
        for feed in feeds {
            let facts = std::mem::replace(&mut feed.outcome, Ok(Vec::new()));
            feed.outcome =
                facts.and_then(|facts| facts.into_iter().map(|own| own.unless_empty(&label)).collect());
        }
        Ok(())
    })
}

fn parse(table: &Table, (bytes, ends_file): Stretch, plans: &[Option<Plan<'_>>]) -> Result<Parsed, Fault> {
    let delimiter = table.grid.delimiter.unwrap_or(Delimiter::None);
    let grid = delimited::split(into_text(bytes), delimiter, false)
        .map_err(|cause| too_large(&table.label, cause))?;
    let sorted = table.roles.sort(&grid, 0, ends_file, true);
    let part = |plan: &Plan<'_>| {
        sorted.as_ref().map_err(BadRow::clone).and_then(|(rows, _)| plan.read(table, &grid, rows))
    };
    let parts = plans.iter().map(|plan| plan.as_ref().map(part)).collect();
    Ok(Parsed {
        line_count: grid.line_count,
        lines: sorted.map(|(_, lines)| lines).unwrap_or_default(),
        parts,
    })
}

fn hand_over(table: &Table, parsed: Vec<Parsed>, lines_before: &mut usize, feeds: &mut [Feed<'_>]) {
    for Parsed { line_count, lines, parts } in parsed {
        let before = std::mem::replace(lines_before, *lines_before + line_count);
        feeds.par_iter_mut().zip(parts).for_each(|(feed, part)| match (&mut feed.outcome, part) {
            (Ok(facts), Some(Ok(part))) => part.hand_to(facts, lines, feed.sink),
            (Ok(_), Some(Err(bad))) => feed.outcome = Err(table.placed(bad, before)),
            _ => {}
        });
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

/// The end of the last line that starts with a number, so that a page's header or a footer stays in one piece.
fn after_data(bytes: &[u8], end: usize) -> usize {
    let mut ends = std::iter::once(end)
        .chain(memchr::memrchr_iter(b'\n', &bytes[..end]))
        .take(LINES_IN_A_HEADER)
        .peekable();
    while let (Some(own), Some(&before)) = (ends.next(), ends.peek()) {
        if bytes[before + 1..own]
            .iter()
            .find(|byte| !b" \t\"+-.".contains(byte))
            .is_some_and(u8::is_ascii_digit)
        {
            return own;
        }
    }
    end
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

    fn batch(&mut self) -> Result<Vec<Stretch>, Fault> {
        std::iter::from_fn(|| self.next().transpose()).take(STRETCHES_AT_ONCE).collect()
    }

    fn next(&mut self) -> Result<Option<Stretch>, Fault> {
        let mut bytes = Vec::with_capacity(STRETCH + self.unfinished_line.len());
        bytes.append(&mut self.unfinished_line);
        while self.read_more(&mut bytes)? {
            // A last `\r` may be half of a line end.
            if let Some(end) = memchr::memrchr(b'\n', &bytes)
                .or_else(|| memchr::memrchr(b'\r', &bytes[..bytes.len().saturating_sub(1)]))
            {
                self.unfinished_line = bytes.split_off(outside_quotes(&bytes, after_data(&bytes, end)) + 1);
                return Ok(Some((bytes, false)));
            }
            if bytes.len() > limits::STREAMED_LINE {
                let limit = limits::mebibytes(limits::STREAMED_LINE as u64);
                let cause = format!("{} has a line longer than the limit of {limit}", self.label);
                return Err(Fault::new(cause, "a record is a text file with one sample on each line"));
            }
        }
        Ok((!bytes.is_empty()).then_some((bytes, true)))
    }

    /// Says whether there may be more still.
    fn read_more(&mut self, bytes: &mut Vec<u8>) -> Result<bool, Fault> {
        let from = bytes.len();
        let length = Read::take(&mut *self.reader, STRETCH as u64).read_to_end(bytes).map_err(|error| {
            Fault::new(format!("cannot read {}: {error}", self.label), "check that the file is still there")
        })?;
        self.progress.advance(length as u64);
        if !std::mem::replace(&mut self.started, true) {
            text::check_not_binary(bytes, self.label)?;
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
        Ok(length == STRETCH)
    }
}
