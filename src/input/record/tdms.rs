//! The channels of an NI TDMS file as a record, read from start to end without holding the file.

use std::io::{self, BufRead, BufReader, Read};

use super::tdms_segment::{Contents, Layout, Object, Segment, TIMESTAMP, damaged, number, size_of};
use crate::base::diagnostic::{Fault, excerpt, suggest};
use crate::base::progress::Progress;
use crate::input::loader::Loader;
use crate::input::path::InputPath;
use crate::input::table::TableOptions;
use crate::input::table::clock::{DAY, Epoch, Mark, TimeChoice};
use crate::input::table::column::{ColumnChoice, ColumnFacts, ColumnRequest};
use crate::input::table::header_unit::HeaderUnit;
use crate::input::table::samples::Samples;
use crate::input::table::stamp::seconds_in;
use crate::input::table::stream::Feed;
use crate::input::text::folded;

/// The Julian day of 1904-01-01, from which TDMS counts in UTC.
const FIRST_DAY: f64 = 2_416_481.0;
/// Bytes are read, and samples handed on, in pieces of about this many.
const PIECE: usize = 1 << 16;
const EXPORT: &str = "export it as text (CSV)";

/// One wanted channel, and its values that wait for those of the others.
#[derive(Default)]
struct Tap {
    place: Option<usize>,
    waiting: Vec<f64>,
    last: Option<f64>,
}

/// One feed's channels: each term, then the time if a channel gives it.
struct Reading<'f, 'a> {
    feed: &'f mut Feed<'a>,
    label: &'f str,
    taps: Vec<(ColumnChoice, Tap)>,
    facts: Vec<ColumnFacts>,
    has_started: bool,
    /// The waveform's declared start and step, and the samples since.
    waveform: Option<(Option<f64>, f64)>,
    since_start: usize,
    clock: f64,
}

pub fn feed(
    loader: &Loader,
    path: &InputPath,
    options: &TableOptions,
    progress: Option<&Progress>,
    feeds: &mut [Feed<'_>],
) -> Result<(), Fault> {
    let label = loader.label(path);
    if *options != TableOptions::default()
        || feeds.iter().any(|feed| !feed.request.terms[0].0.keys.is_empty())
    {
        return Err(Fault::new(
            format!("{label} is a TDMS file, which has no sheets, ranges, keys or text"),
            "name only the `column`, as \"channel\" or \"group/channel\"",
        ));
    }
    let may_be_torn = feeds.iter().all(|feed| feed.request.terms[0].0.skip_gaps);
    let mut readings: Vec<Reading<'_, '_>> =
        feeds.iter_mut().map(|feed| Reading::new(feed, &label)).collect();
    let mut contents = Contents::default();
    let is_torn = loader.stream(path, |reader| {
        match read(&mut BufReader::with_capacity(PIECE, reader), &mut contents, &mut readings, progress) {
            Ok(()) => Ok(false),
            Err(error) if error.kind() != io::ErrorKind::UnexpectedEof => {
                Err(Fault::new(format!("cannot read {label} as TDMS: {error}"), EXPORT))
            }
            Err(_) if may_be_torn => Ok(true),
            Err(_) => Err(Fault::of_setting(format!("{label} ends in the middle of a segment"), |spell| {
                format!("copy the file again, or set {} to read as far as it goes", spell.set("gaps", "skip"))
            })),
        }
    })?;
    for mut reading in readings {
        reading.attempt(|own| own.finish(&contents, is_torn));
    }
    Ok(())
}

fn read(
    reader: &mut impl BufRead,
    contents: &mut Contents,
    readings: &mut [Reading<'_, '_>],
    progress: Option<&Progress>,
) -> io::Result<()> {
    while let Some(segment) = contents.next_segment(reader)? {
        if segment.has_metadata {
            readings.iter_mut().for_each(|reading| reading.attempt(|own| own.meet(contents)));
        }
        let layouts = contents.with_data();
        let chunk = layouts.iter().fold(0_u64, |sum, (_, layout)| sum.saturating_add(layout.bytes));
        let mut left = segment.raw_bytes.unwrap_or(u64::MAX);
        while left > 0 && (segment.raw_bytes.is_some() || !reader.fill_buf()?.is_empty()) {
            if chunk == 0 || (left < chunk && !segment.is_interleaved) {
                return Err(damaged("a segment's data does not fit its channels"));
            }
            let length = if segment.is_interleaved { chunk.min(left) } else { chunk };
            if segment.is_interleaved {
                read_run(reader, &segment, &layouts, length, contents, readings)?;
            } else {
                layouts.iter().try_for_each(|&own| {
                    read_run(reader, &segment, &[own], own.1.bytes, contents, readings)
                })?;
            }
            left -= length;
            progress.inspect(|progress| progress.advance(length));
        }
    }
    Ok(())
}

/// So many bytes of rows, each of which has one value of each of these channels.
fn read_run(
    reader: &mut impl Read,
    segment: &Segment,
    layouts: &[(usize, Layout)],
    mut left: u64,
    contents: &Contents,
    readings: &mut [Reading<'_, '_>],
) -> io::Result<()> {
    let sizes: Vec<usize> = layouts.iter().map(|(_, layout)| size_of(layout.kind).unwrap_or(1)).collect();
    let row: usize = sizes.iter().sum();
    if !left.is_multiple_of(row as u64)
        || (layouts.len() > 1
            && layouts
                .iter()
                .any(|(_, layout)| size_of(layout.kind).is_none() || layout.count != layouts[0].1.count))
    {
        return Err(damaged("interleaved channels do not fit together"));
    }
    let mut bytes = Vec::new();
    while left > 0 {
        let wanted = left.min((PIECE.div_ceil(row) * row) as u64);
        bytes.clear();
        reader.by_ref().take(wanted).read_to_end(&mut bytes)?;
        for reading in readings.iter_mut().filter(|reading| reading.feed.outcome.is_ok()) {
            for (_, tap) in &mut reading.taps {
                let Some(index) = layouts.iter().position(|(place, _)| Some(*place) == tap.place) else {
                    continue;
                };
                let (from, kind) = (sizes[..index].iter().sum::<usize>(), layouts[index].1.kind);
                tap.waiting.extend(
                    bytes
                        .chunks_exact(row)
                        .map(|row| number(kind, &row[from..from + sizes[index]], segment.is_big_endian)),
                );
            }
            if reading.ready() >= PIECE {
                reading.attempt(|own| own.hand_on(contents));
            }
        }
        if (bytes.len() as u64) < wanted {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        left -= wanted;
    }
    // The next segment may bring another scale or start.
    readings.iter_mut().for_each(|reading| reading.attempt(|own| own.hand_on(contents)));
    Ok(())
}

/// The places of the channels that answer to a choice.
fn chosen(contents: &Contents, choice: &ColumnChoice) -> Vec<(usize, usize)> {
    let channels = contents.objects.iter().enumerate().filter(|(_, object)| object.names.len() == 2).zip(1..);
    let answers = |object: &Object, number: usize| match choice {
        ColumnChoice::Number(wanted) => number == *wanted,
        ColumnChoice::Header(name) => {
            [&object.names[1], &object.names.join("/")].iter().any(|own| folded(own) == folded(name))
        }
        ColumnChoice::Only | ColumnChoice::OnlyChannel => object.layout.kind != TIMESTAMP,
    };
    channels
        .filter(|&((_, object), number)| answers(object, number))
        .map(|((place, _), number)| (place, number))
        .collect()
}

/// The slope and intercept that make a channel's stored numbers its values.
fn scaling(object: &Object) -> Option<(f64, f64)> {
    let mut types = object
        .properties
        .keys()
        .filter(|name| name.starts_with("NI_Scale[") && name.ends_with("_Scale_Type"));
    match (types.next(), types.next()) {
        _ if object.text("NI_Scaling_Status") == Some("scaled") => Some((1.0, 0.0)),
        (None, _) => Some((1.0, 0.0)),
        (Some(name), None) if object.text(name) == Some("Linear") => {
            let property = |part: &str| object.number(&name.replace("Scale_Type", part));
            property("Linear_Slope").zip(property("Linear_Y_Intercept"))
        }
        _ => None,
    }
}

impl<'f, 'a> Reading<'f, 'a> {
    fn new(feed: &'f mut Feed<'a>, label: &'f str) -> Self {
        let time = if let TimeChoice::Column(choice) = &feed.request.time { Some(choice) } else { None };
        let choices = feed.request.terms.iter().map(|(request, _)| &request.column).chain(time);
        let taps = choices.map(|choice| (choice.clone(), Tap::default())).collect();
        let facts = vec![ColumnFacts::of_column(0); feed.request.terms.len()];
        feed.outcome = Ok(Vec::new());
        Self { feed, label, taps, facts, has_started: false, waveform: None, since_start: 0, clock: 0.0 }
    }

    fn attempt(&mut self, step: impl FnOnce(&mut Self) -> Result<(), Fault>) {
        if self.feed.outcome.is_ok()
            && let Err(fault) = step(self)
        {
            self.feed.outcome = Err(fault);
        }
    }

    fn unchosen(&self, contents: &Contents, cause: &str) -> Fault {
        let names: Vec<String> = contents
            .objects
            .iter()
            .filter(|object| object.names.len() == 2)
            .map(|object| object.names.join("/"))
            .collect();
        Fault::of_setting(format!("{} has {cause}", self.label), |spell| {
            format!(
                "{} must say which; {}",
                spell.name("column"),
                suggest("", names.iter().map(String::as_str))
            )
        })
    }

    /// Finds its channels among those that are declared by now.
    fn meet(&mut self, contents: &Contents) -> Result<(), Fault> {
        for index in 0..self.taps.len() {
            let (place, number) = match chosen(contents, &self.taps[index].0)[..] {
                [] => continue,
                [only] => only,
                _ => return Err(self.unchosen(contents, "several such channels")),
            };
            self.taps[index].1.place = Some(place);
            if let Some(facts) = self.facts.get_mut(index) {
                let object = &contents.objects[place];
                let unit = object.text("unit_string").and_then(|unit| {
                    HeaderUnit::known(unit, true).or_else(|| HeaderUnit::unknown(unit, true))
                });
                (facts.number, facts.header, facts.header_unit) = (number, object.names[1].clone(), unit);
            }
        }
        Ok(())
    }

    fn ready(&self) -> usize {
        self.taps.iter().map(|(_, tap)| tap.waiting.len()).min().unwrap_or(0)
    }

    fn hand_on(&mut self, contents: &Contents) -> Result<(), Fault> {
        let (count, request) = (self.ready(), self.feed.request);
        if count == 0 {
            return Ok(());
        }
        let mut columns = Vec::new();
        for (index, (_, tap)) in self.taps.iter_mut().enumerate() {
            let object = &contents.objects[tap.place.unwrap_or_default()];
            let fault = |what: &str| {
                Fault::new(
                    format!("channel `{}` of {} {what}", excerpt(&object.names[1]), self.label),
                    EXPORT,
                )
            };
            let (slope, intercept) =
                scaling(object).ok_or_else(|| fault("has a scale that is not one straight line"))?;
            let mut values: Vec<f64> =
                tap.waiting.drain(..count).map(|raw| raw * slope + intercept).collect();
            if let Some((term, _)) = request.terms.get(index) {
                if !matches!(object.layout.kind, 1..=10 | 0x19 | 0x1A) {
                    return Err(fault("does not hold numbers"));
                }
                mark_gaps(&mut values, tap, term, &self.facts[index], self.label)?;
                self.facts[index].add(&values);
            }
            columns.push(values);
        }
        let times = columns.split_off(request.terms.len()).pop();
        let (epoch, marks) = self.times(contents, times, count)?;
        if !std::mem::replace(&mut self.has_started, true) {
            self.feed.sink.start_file(self.label, epoch);
        }
        self.feed.sink.take(Samples { values: request.sum(columns), marks });
        Ok(())
    }

    /// From the channel of times, or else from the waveform's start and step.
    fn times(
        &mut self,
        contents: &Contents,
        times: Option<Vec<f64>>,
        count: usize,
    ) -> Result<(Option<Epoch>, Vec<Mark>), Fault> {
        let object = |tap: Option<&(ColumnChoice, Tap)>| {
            &contents.objects[tap.and_then(|(_, tap)| tap.place).unwrap_or_default()]
        };
        let epoch =
            |is_dated: bool| if is_dated { (Epoch::Calendar, FIRST_DAY * DAY) } else { (Epoch::Start, 0.0) };
        if let Some(times) = times {
            let (epoch, origin) = epoch(object(self.taps.last()).layout.kind == TIMESTAMP);
            let unit = self
                .time_unit(object(self.taps.last()).text("unit_string").filter(|_| epoch == Epoch::Start))?;
            let known = times.into_iter().enumerate().filter(|(_, time)| time.is_finite());
            return Ok((
                Some(epoch),
                known.map(|(row, time)| Mark { row, time: [origin + time * unit; 2] }).collect(),
            ));
        }
        let channel = object(self.taps.first());
        // LabVIEW writes a step of 1 where none was set.
        let unit = channel.text("wf_xunit_string");
        let is_set = |&step: &f64| {
            step > 0.0
                && step.is_finite()
                && (step != 1.0
                    || unit.is_some()
                    || channel.number("wf_start_time").is_some_and(|start| start > 0.0))
        };
        let unit = self.time_unit(unit).ok();
        let step = channel.number("wf_increment").filter(is_set).zip(unit).map(|(step, unit)| step * unit);
        let (step, start) = match (&self.feed.request.time, step) {
            (TimeChoice::Needed, None) => {
                return Err(Fault::new(
                    format!("{} does not say how fast it was sampled", self.label),
                    "name a `time_column`, or give the `rate`",
                ));
            }
            (TimeChoice::Rate(_), _) | (_, None) => return Ok((None, Vec::new())),
            (_, Some(step)) => (step, channel.number("wf_start_time").filter(|&start| start > 0.0)),
        };
        let (epoch, origin) = epoch(start.is_some());
        if self.waveform != Some((start, step)) {
            let goes_on = self
                .waveform
                .filter(|(earlier, _)| *earlier == start)
                .map(|(_, earlier)| self.clock + earlier * self.since_start as f64);
            self.clock = goes_on.unwrap_or(
                origin
                    + start.unwrap_or(0.0)
                    + channel.number("wf_start_offset").zip(unit).map_or(0.0, |(offset, unit)| offset * unit),
            );
            (self.waveform, self.since_start) = (Some((start, step)), 0);
        }
        let marks = Mark::spread(count, |row| self.clock + step * (self.since_start + row) as f64);
        self.since_start += count;
        Ok((Some(epoch), marks))
    }

    fn time_unit(&self, written: Option<&str>) -> Result<f64, Fault> {
        let Some(written) = written.filter(|text| !text.is_empty()) else { return Ok(1.0) };
        seconds_in(written).ok_or_else(|| {
            Fault::new(
                format!(
                    "the times of {} are in `{}`, which is no known unit of time",
                    self.label,
                    excerpt(written)
                ),
                "check `time_column`, or give the `rate` instead",
            )
        })
    }

    fn finish(&mut self, contents: &Contents, is_torn: bool) -> Result<(), Fault> {
        self.hand_on(contents)?;
        if self.taps.iter().any(|(_, tap)| tap.place.is_none()) {
            return Err(self.unchosen(contents, "no such channel"));
        }
        if !is_torn && self.taps.iter().any(|(_, tap)| !tap.waiting.is_empty()) {
            return Err(Fault::new(
                format!("the channels of {} differ in length", self.label),
                "a sum needs channels that were sampled together",
            ));
        }
        let whole = |mut facts: ColumnFacts| {
            facts.skipped += usize::from(is_torn);
            facts.unless_empty(self.label)
        };
        self.feed.outcome = std::mem::take(&mut self.facts).into_iter().map(whole).collect();
        Ok(())
    }
}

/// Makes each value that is no reading NaN, which is an error unless gaps are skipped.
fn mark_gaps(
    values: &mut [f64],
    tap: &mut Tap,
    request: &ColumnRequest,
    facts: &ColumnFacts,
    label: &str,
) -> Result<(), Fault> {
    for (index, value) in values.iter_mut().enumerate() {
        if value.is_finite() && !request.means_no_reading(*value, |_| tap.last) {
            tap.last = Some(*value);
        } else if request.skip_gaps {
            *value = f64::NAN;
        } else {
            let cause = format!(
                "{label}, channel `{}`, sample {}: `{value}` is no reading",
                excerpt(&facts.header),
                facts.rows + index + 1
            );
            return Err(Fault::of_setting(cause, |spell| {
                format!("set {} to pass over such samples", spell.set("gaps", "skip"))
            }));
        }
    }
    Ok(())
}
