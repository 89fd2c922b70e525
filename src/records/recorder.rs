//! Takes a record as it is read: follows its times, takes out what was asked for, and hands it on.

use std::sync::Arc;

use crate::base::diagnostic::Fault;
use crate::base::limits;
use crate::input::path::InputPath;
use crate::input::record;
use crate::input::record::timeline::{Tick, Timeline};
use crate::input::table::TableOptions;
use crate::input::table::clock::{Epoch, Mark, TimeChoice};
use crate::input::table::column::ColumnFacts;
use crate::input::table::samples::{RecordRequest, Samples, Sink};
use crate::input::table::shelf::Shelf;
use crate::input::table::stream::Feed;
use crate::mechanics::baseline::Baseline;
use crate::mechanics::long_count::LongCount;
use crate::mechanics::outline::{Point, thinned, thinned_samples};
use crate::mechanics::rainflow::Residue;
use crate::mechanics::rest::Rest;
use crate::mechanics::spikes::SpikeFilter;
use crate::model::record::{Cleaning, CountedRecord, Survey};

/// A median of fewer samples would follow the signal itself.
const SHORTEST_WINDOW: f64 = 9.0;

/// Where the cleaned samples go.
pub trait Destination: Send {
    fn take(&mut self, samples: Vec<f64>, day_starts: &[usize]);

    /// A row whose gap is skipped.
    fn skip(&mut self, _row: usize) {}
}

#[derive(Default)]
pub struct Held {
    pub samples: Vec<f64>,
    pub skipped_rows: Vec<usize>,
}

impl Destination for Held {
    fn take(&mut self, samples: Vec<f64>, _: &[usize]) {
        self.samples.extend(samples);
    }

    fn skip(&mut self, row: usize) {
        self.skipped_rows.push(row);
    }
}

#[derive(Default)]
pub struct Counting {
    count: LongCount,
    rest: Rest,
    samples: usize,
    outline: Vec<Point>,
}

impl Destination for Counting {
    fn take(&mut self, samples: Vec<f64>, day_starts: &[usize]) {
        self.count.take(&samples, day_starts);
        self.rest.append(Rest::of(&samples));
        self.outline.extend(
            thinned_samples(&samples, 64).into_iter().map(|(at, value)| (at + self.samples as f64, value)),
        );
        self.samples += samples.len();
    }
}

impl Counting {
    pub fn new(may_round: bool) -> Self {
        Self { count: LongCount::new(may_round), ..Self::default() }
    }

    pub fn finish(self, residue: Residue) -> CountedRecord {
        let (cycles, extremes, diary) = self.count.finish(residue);
        CountedRecord {
            extremes,
            rests_at_zero: self.rest.is_at_zero(extremes),
            cycles,
            outline: thinned(self.outline.into_iter(), 1000),
            diary,
        }
    }
}

pub struct Recorder<D> {
    destination: D,
    survey: Survey,
    rate: Option<f64>,
    file: String,
    rows: usize,
    /// One for each reading of the dates, while all files have times of one kind.
    timelines: Option<(Epoch, [Timeline; 2])>,
    dates_are_ambiguous: bool,
    spikes: SpikeFilter,
    /// With the step that its window was sized for, and its first sample.
    baseline: Option<(Baseline, f64, usize)>,
    levelled: usize,
    fault: Option<Fault>,
}

impl<D: Destination> Sink for Recorder<D> {
    fn start_file(&mut self, name: &str, epoch: Option<Epoch>) {
        let epoch = if self.rate.is_some() { Some(Epoch::Start) } else { epoch };
        if self.survey.files == 0 {
            self.timelines = epoch.map(|epoch| (epoch, [(); 2].map(|()| Timeline::new(epoch))));
        }
        self.timelines.take_if(|(known, _)| Some(*known) != epoch);
        // A package calls its files otherwise than the disk does.
        self.file = name.rsplit(['/', '\\']).next().unwrap_or_default().to_owned();
        self.survey.files += 1;
    }

    fn take(&mut self, Samples { mut values, marks }: Samples) {
        let gaps: Vec<usize> =
            values.iter().enumerate().filter(|(_, value)| value.is_nan()).map(|(row, _)| row).collect();
        self.follow_times(marks, values.len(), &gaps);
        gaps.iter().for_each(|row| self.destination.skip(self.rows + row));
        self.rows += values.len();
        if !gaps.is_empty() {
            values.retain(|value| !value.is_nan());
        }
        self.survey.samples += values.len();
        self.clean(&values, false);
    }
}

impl<D: Destination> Recorder<D> {
    pub fn new(destination: D, cleaning: Cleaning, time: &TimeChoice) -> Self {
        Self {
            destination,
            survey: Survey { cleaning, ..Survey::default() },
            rate: if let TimeChoice::Rate(rate) = time { Some(*rate) } else { None },
            file: String::new(),
            rows: 0,
            timelines: None,
            dates_are_ambiguous: false,
            spikes: SpikeFilter::new(cleaning.removes_spikes),
            baseline: None,
            levelled: 0,
            fault: None,
        }
    }

    /// Reads a record that shares its pass over the files with no other.
    pub fn read(
        mut self,
        shelf: &Shelf<'_>,
        files: &[InputPath],
        options: &TableOptions,
        request: &RecordRequest,
    ) -> Result<(D, Arc<Survey>, Vec<ColumnFacts>), Fault> {
        let mut feeds = [Feed::new(request, &mut self)];
        record::feed(shelf, files, options, &mut feeds);
        let [Feed { outcome, .. }] = feeds;
        let facts = outcome?;
        self.finish().map(|(destination, survey)| (destination, survey, facts))
    }

    fn follow_times(&mut self, mut marks: Vec<Mark>, rows: usize, gaps: &[usize]) {
        let Some((_, timelines)) = &mut self.timelines else { return };
        if let Some(rate) = self.rate.filter(|_| rows > 0) {
            marks = Mark::spread(rows, |row| (self.rows + row) as f64 / rate);
        }
        self.dates_are_ambiguous |= marks.iter().any(|mark| mark.time[0] != mark.time[1]);
        for (reading, timeline) in timelines.iter_mut().enumerate() {
            let tick = |mark: &Mark| Tick {
                row: self.rows + mark.row,
                sample: self.survey.samples + mark.row - gaps.partition_point(|&gap| gap < mark.row),
                time: mark.time[reading],
            };
            timeline.take(marks.iter().map(tick).collect(), &self.file);
        }
    }

    fn clean(&mut self, samples: &[f64], is_last: bool) {
        let mut samples = self.spikes.pass(samples, is_last);
        self.survey.health.watch(&samples);
        if let Some(length) = self.survey.cleaning.baseline.filter(|_| self.fault.is_none()) {
            samples = self.level(&samples, length.seconds(), is_last);
        }
        self.destination
            .take(samples, self.timelines.as_ref().map_or(&[], |(_, [first, _])| &first.day_starts));
    }

    /// Takes the baseline off. Where the rate changes, it starts anew.
    fn level(&mut self, samples: &[f64], seconds: f64, is_last: bool) -> Vec<f64> {
        let step = self.timelines.as_ref().map_or(0.0, |(_, [first, _])| first.step);
        let has_changed =
            self.baseline.as_ref().is_some_and(|(_, own, _)| !(0.5..2.0).contains(&(step / own)));
        let mut levelled = if has_changed { self.close_baseline() } else { Vec::new() };
        if self.baseline.is_none() && !samples.is_empty() {
            let window = seconds / step;
            if !(SHORTEST_WINDOW..=limits::BASELINE_SAMPLES).contains(&window) {
                let cause = if step > 0.0 {
                    format!("the baseline spans {window:.0} samples of {}", self.file)
                } else {
                    format!("the baseline needs the times of {}", self.file)
                };
                let hint = format!(
                    "it must span {SHORTEST_WINDOW} to {} samples; check `baseline`, and `time_column` or `rate`",
                    limits::BASELINE_SAMPLES
                );
                self.fault = Some(Fault::new(cause, hint));
                return levelled;
            }
            self.baseline = Some((Baseline::new(window.round() as usize), step, self.levelled));
        }
        self.levelled += samples.len();
        if let Some((baseline, ..)) = &mut self.baseline {
            levelled.extend(baseline.pass(samples, false));
        }
        if is_last {
            levelled.extend(self.close_baseline());
        }
        levelled
    }

    fn close_baseline(&mut self) -> Vec<f64> {
        let Some((mut baseline, _, first)) = self.baseline.take() else { return Vec::new() };
        let rest = baseline.pass(&[], true);
        self.survey.baseline.extend(baseline.taken.into_iter().map(|(at, value)| (at + first as f64, value)));
        rest
    }

    pub fn finish(mut self) -> Result<(D, Arc<Survey>), Fault> {
        self.clean(&[], true);
        // Of day-first and month-first, the right reading is the one that leaps less.
        let chosen = self.timelines.map(|(_, [one, other])| {
            let is_settled = !self.dates_are_ambiguous || one.leaps() != other.leaps();
            let mut timeline = if other.leaps() < one.leaps() { other } else { one };
            timeline.knows_dates &= is_settled;
            timeline
        });
        let timeline = chosen.and_then(|timeline| timeline.finish(self.survey.samples));
        self.fault.map_or(
            Ok((self.destination, Arc::new(Survey { timeline, spikes: self.spikes.found, ..self.survey }))),
            Err,
        )
    }
}
