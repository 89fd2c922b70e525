//! The time that a record covers, where it breaks, and when each sample was taken. All times are in seconds.

use crate::input::table::clock::{DAY, Epoch};
use crate::input::table::stamp::date_text;

/// A wait of more than this many steps is a hole; less is a logger's jitter.
const LONGEST_WAIT: f64 = 2.5;
/// Beyond this many knots, one is kept for each so many samples.
const KNOTS: usize = 4096;
/// A clock that stands still for longer than this over several samples may hide the waits between bursts.
const COARSEST_CLOCK: f64 = 1.5;
const MOST_DAYS: usize = 4000;
const HOUR: f64 = 3600.0;

/// The time of one row. Rows include the gaps that are skipped, and samples do not.
#[derive(Debug, Clone, Copy)]
pub struct Tick {
    pub row: usize,
    pub sample: usize,
    pub time: f64,
}

#[derive(Debug, Clone, Copy)]
struct Knot {
    sample: usize,
    /// Since the start, with the holes.
    elapsed: f64,
    clock: f64,
}

/// All the breaks of one kind.
#[derive(Debug, Clone, Default)]
pub struct Breaks {
    pub count: usize,
    pub seconds: f64,
    /// The file in which the first one ends.
    pub first_file: String,
}

#[derive(Debug, Clone)]
pub struct Timeline {
    epoch: Epoch,
    /// Whether it is known which of a date's numbers is the day.
    pub knows_dates: bool,
    /// Between samples, of late. It is 0 until it is known.
    pub step: f64,
    /// Without holes and skipped gaps.
    pub covered: f64,
    pub holes: Breaks,
    pub overlaps: Breaks,
    pub out_of_order: Breaks,
    /// The first sample of each day.
    pub day_starts: Vec<usize>,
    knots: Vec<Knot>,
    last: Option<(Tick, Knot)>,
    /// The time at which the present run of rising times began.
    run_start: f64,
    is_too_coarse: bool,
}

impl Breaks {
    fn add(&mut self, seconds: f64, file: &str) {
        if self.count == 0 {
            self.first_file = file.to_owned();
        }
        (self.count, self.seconds) = (self.count + 1, self.seconds + seconds);
    }
}

impl Timeline {
    pub fn new(epoch: Epoch) -> Self {
        let none = Breaks::default;
        Self {
            epoch,
            knows_dates: epoch == Epoch::Calendar,
            step: 0.0,
            covered: 0.0,
            holes: none(),
            overlaps: none(),
            out_of_order: none(),
            day_starts: vec![0],
            knots: Vec::new(),
            last: None,
            run_start: 0.0,
            is_too_coarse: false,
        }
    }

    /// The times of one stretch of a file.
    pub fn take(&mut self, mut ticks: Vec<Tick>, file: &str) {
        // A clock that is coarser than the samples says something only when it moves.
        let given = ticks.len();
        ticks.dedup_by(|later, earlier| later.time == earlier.time);
        let rising = || ticks.windows(2).filter(|pair| pair[1].time > pair[0].time);
        let is_coarse = ticks.len() < given;
        let grain = rising()
            .map(|pair| pair[1].time - pair[0].time)
            .reduce(f64::min)
            .filter(|_| is_coarse)
            .unwrap_or(0.0);
        self.is_too_coarse |= grain > COARSEST_CLOCK && 3 * ticks.len() <= 2 * given;
        let mut paces: Vec<f64> =
            rising().map(|pair| (pair[1].time - pair[0].time) / (pair[1].row - pair[0].row) as f64).collect();
        let earlier_step = self.step;
        if paces.len() >= 3 || (self.step == 0.0 && !paces.is_empty()) {
            let middle = (paces.len() - 1) / 2;
            self.step = *paces.select_nth_unstable_by(middle, f64::total_cmp).1;
        }
        for (index, tick) in ticks.into_iter().enumerate() {
            let step = if index == 0 { self.step.max(earlier_step) } else { self.step };
            self.advance(tick, step, grain, file);
        }
    }

    fn advance(&mut self, tick: Tick, step: f64, grain: f64, file: &str) {
        let Some((before, from)) = self.last else {
            let knot = Knot { sample: tick.sample, elapsed: 0.0, clock: tick.time };
            (self.knots, self.last, self.run_start) = (vec![knot], Some((tick, knot)), tick.time);
            return;
        };
        let (rows, samples) = ((tick.row - before.row) as f64, (tick.sample - before.sample) as f64);
        let longest = LONGEST_WAIT * step * rows + grain;
        let wait = self.unwrapped(tick.time - before.time, longest);
        if wait == 0.0 {
            return;
        }
        let is_even = wait > 0.0 && wait <= longest;
        let usual = self.step * samples;
        self.covered += if is_even { wait * samples / rows } else { usual };
        if wait > longest {
            self.holes.add(wait - usual, file);
        } else if wait < 0.0 {
            self.step_back(tick.time, -wait, file);
        }
        let to = Knot {
            sample: tick.sample,
            elapsed: from.elapsed + if wait > 0.0 { wait } else { usual },
            clock: from.clock + wait,
        };
        if self.day(to) != self.day(from) && self.day_starts.len() < MOST_DAYS {
            let since_midnight = if is_even { self.of_day(to).rem_euclid(DAY) / wait } else { 0.0 };
            self.day_starts.push(tick.sample - (samples * since_midnight.min(1.0) + 1e-6) as usize);
        }
        if !is_even {
            // The samples since the clock last moved belong before the break.
            let lead = (usual - self.step).max(0.0);
            let sample = tick.sample.saturating_sub(1).max(from.sample);
            self.knots.push(Knot { sample, elapsed: from.elapsed + lead, clock: from.clock + lead });
        }
        if !is_even
            || self.knots.len() < KNOTS
            || self.knots.last().is_some_and(|last| to.sample >= last.sample + KNOTS)
        {
            self.knots.push(to);
        }
        self.last = Some((tick, to));
    }

    /// A time of day starts again at midnight, and one in minutes and seconds on the hour.
    fn unwrapped(&self, wait: f64, longest: f64) -> f64 {
        match self.epoch {
            Epoch::Midnight if wait < -DAY / 2.0 => wait + DAY,
            Epoch::Midnight if wait < -HOUR / 2.0 && (0.0..=longest).contains(&(wait + HOUR)) => wait + HOUR,
            _ => wait,
        }
    }

    fn step_back(&mut self, time: f64, seconds: f64, file: &str) {
        let starts_again =
            self.epoch != Epoch::Calendar && (time - self.run_start).abs() <= LONGEST_WAIT * self.step;
        if !starts_again {
            let breaks = if time < self.run_start { &mut self.out_of_order } else { &mut self.overlaps };
            breaks.add(seconds, file);
        }
        self.run_start = time;
    }

    fn of_day(&self, knot: Knot) -> f64 {
        if self.epoch == Epoch::Calendar { knot.clock } else { knot.elapsed }
    }

    fn day(&self, knot: Knot) -> i64 {
        (self.of_day(knot) / DAY).floor() as i64
    }

    /// `None` if the times never rise, or are too coarse.
    pub fn finish(mut self, samples: usize) -> Option<Self> {
        let (_, last) = self.last?;
        let tail = self.step * samples.saturating_sub(last.sample + 1) as f64;
        self.covered += tail;
        self.knots.extend([
            last,
            Knot {
                sample: last.sample.max(samples.saturating_sub(1)),
                elapsed: last.elapsed + tail,
                clock: last.clock + tail,
            },
        ]);
        (self.covered > 0.0 && self.covered.is_finite() && !self.is_too_coarse).then_some(self)
    }

    /// How far it leaps in all, for choosing between two readings of its dates.
    pub fn leaps(&self) -> f64 {
        self.holes.seconds + self.overlaps.seconds + self.out_of_order.seconds
    }

    fn at(&self, sample: usize) -> Knot {
        let next = self.knots.partition_point(|knot| knot.sample <= sample);
        let from = self.knots[next.saturating_sub(1)];
        let Some(to) = self.knots.get(next).filter(|_| next > 0) else { return from };
        let share = (sample - from.sample) as f64 / (to.sample - from.sample) as f64;
        Knot {
            sample,
            elapsed: from.elapsed + share * (to.elapsed - from.elapsed),
            clock: from.clock + share * (to.clock - from.clock),
        }
    }

    /// Since the start, with the holes.
    pub fn elapsed(&self, sample: usize) -> f64 {
        self.at(sample).elapsed
    }

    /// The day of a sample, for sorting, and its date or else its number from 1.
    pub fn day_of(&self, sample: usize) -> (i64, String) {
        let knot = self.at(sample);
        let day = ((self.of_day(knot) + 1e-3) / DAY).floor();
        let date = date_text(day).filter(|_| self.knows_dates);
        let number = || self.day_starts.partition_point(|&start| start <= sample).to_string();
        (
            day as i64,
            date.unwrap_or_else(|| {
                if self.epoch == Epoch::Calendar { number() } else { (day + 1.0).to_string() }
            }),
        )
    }

    /// Such as `2024-03-05 13:04:05`, or without dates the hours since the start, such as `+37:04:05`.
    pub fn moment(&self, sample: usize) -> String {
        let knot = self.at(sample);
        let clock = |seconds: f64| {
            let whole = seconds as u64;
            format!("{:02}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60)
        };
        let time = knot.clock + 1e-3;
        match date_text((time / DAY).floor()).filter(|_| self.knows_dates) {
            Some(date) => format!("{date} {}", clock(time.rem_euclid(DAY))),
            None => format!("+{}", clock(knot.elapsed + 1e-3)),
        }
    }
}
