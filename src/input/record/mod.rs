//! A record in one file or in many: text, workbooks or TDMS.

pub mod files;
mod tdms;
mod tdms_segment;
pub mod timeline;

use super::loader::Loader;
use super::path::InputPath;
use super::table::column::ColumnFacts;
use super::table::roles::Lines;
use super::table::shelf::Shelf;
use super::table::stream::{self, Feed};
use super::table::{Table, TableOptions};
use crate::base::diagnostic::Fault;
use crate::base::limits;
use crate::base::progress::Progress;
use crate::input::table::samples::RecordRequest;
use crate::input::text::folded;

fn is_tdms(path: &InputPath) -> bool {
    path.extension() == "tdms"
}

pub fn size(loader: &Loader, files: &[InputPath]) -> u64 {
    files.iter().map(|path| loader.size(path).unwrap_or(0)).sum()
}

/// Whether a record is worth reading without holding it, and can be.
pub fn is_long(
    loader: &Loader,
    files: &[InputPath],
    options: &TableOptions,
    request: &RecordRequest,
) -> bool {
    size(loader, files) > limits::STREAM_FROM
        && files.iter().all(|path| is_tdms(path) || stream::suits(path, options, request))
}

/// Hands the files in turn to each feed, whose outcome then covers them all.
pub fn feed(shelf: &Shelf<'_>, files: &[InputPath], options: &TableOptions, feeds: &mut [Feed<'_>]) {
    let loader = shelf.loader;
    let is_streamed = feeds.iter().all(|feed| is_long(loader, files, options, feed.request));
    let progress = is_streamed.then(|| Progress::start("Reading", size(loader, files)));
    let mut wholes: Vec<Result<Vec<ColumnFacts>, Fault>> = vec![Ok(Vec::new()); feeds.len()];
    for path in files {
        let read = match &progress {
            _ if is_tdms(path) => tdms::feed(loader, path, options, progress.as_ref(), feeds),
            Some(progress) => stream::feed(loader, path, options, progress, feeds),
            None => {
                feeds.iter_mut().for_each(|feed| feed_whole(shelf, path, options, feed));
                Ok(())
            }
        };
        for (whole, feed) in wholes.iter_mut().zip(feeds.iter()) {
            if let Ok(earlier) = whole {
                let later = read.clone().and_then(|()| feed.outcome.clone());
                *whole = later.and_then(|later| {
                    joined(earlier, later, || [&files[0], path].map(|own| loader.label(own)))
                });
            }
        }
        if wholes.iter().all(Result::is_err) {
            break;
        }
    }
    feeds.iter_mut().zip(wholes).for_each(|(feed, whole)| feed.outcome = whole);
}

fn feed_whole(shelf: &Shelf<'_>, path: &InputPath, options: &TableOptions, feed: &mut Feed<'_>) {
    let suits =
        |table: &Table| feed.request.terms.iter().all(|(request, _)| table.has_column(&request.column));
    feed.outcome = shelf.table(path, options, &suits).and_then(|table| table.feed(feed.request, feed.sink));
    shelf.note_record(path);
}

/// A column must be the same channel, in the same unit, in each file that says what it is.
fn joined(
    earlier: &[ColumnFacts],
    later: Vec<ColumnFacts>,
    labels: impl Fn() -> [String; 2],
) -> Result<Vec<ColumnFacts>, Fault> {
    if earlier.is_empty() {
        return Ok(later);
    }
    let join = |(first, own): (&ColumnFacts, ColumnFacts)| {
        let unit = |facts: &ColumnFacts| {
            facts.header_unit.as_ref().map_or(String::new(), |unit| unit.written.clone())
        };
        let differ =
            |one: &str, other: &str| !one.is_empty() && !other.is_empty() && folded(one) != folded(other);
        if differ(&first.header, &own.header) || differ(&unit(first), &unit(&own)) {
            let ([one, other], shown) = (labels(), |facts: &ColumnFacts| {
                format!("{} {}", facts.header, unit(facts)).trim().to_owned()
            });
            let cause =
                format!("the column is `{}` in {one}, but `{}` in {other}", shown(first), shown(&own));
            return Err(Fault::new(
                cause,
                "the files of one record must agree; choose the column by its name, or leave the file out",
            ));
        }
        let mut whole = first.clone();
        whole.join(&own, Lines { data: own.lines.data + own.lines.torn, ..own.lines });
        whole.header_unit = whole.header_unit.or(own.header_unit);
        whole.doubtful_line = whole.doubtful_line.or(own.doubtful_line);
        whole.is_hidden |= own.is_hidden;
        whole.time_is_assumed |= own.time_is_assumed;
        Ok(whole)
    };
    earlier.iter().zip(later).map(join).collect()
}
