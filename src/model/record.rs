//! A measured record: where it is, what is to be done to it, and what was found in it.

use std::sync::Arc;

use crate::base::quantity::{Extremes, Time};
use crate::input::column_source::ColumnSource;
use crate::input::record::timeline::Timeline;
use crate::input::table::samples::RecordRequest;
use crate::mechanics::health::Health;
use crate::mechanics::histogram::Histogram;
use crate::mechanics::long_count::Diary;
use crate::mechanics::outline::Point;
use crate::mechanics::spikes::Spikes;

/// Nothing is cleaned unasked.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Cleaning {
    pub removes_spikes: bool,
    /// The length of the running median.
    pub baseline: Option<Time>,
}

/// The time that a record stands for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Lasting {
    OneOccurrence,
    Declared(Time),
    Recorded,
}

#[derive(Debug, Clone)]
pub struct RecordSource {
    pub load_unit: String,
    /// One for each term of the request, all in the same files.
    pub columns: Vec<ColumnSource>,
    /// Its factors give MPa.
    pub request: RecordRequest,
    pub cleaning: Cleaning,
    pub lasting: Lasting,
    pub has_zero: bool,
}

/// What reading a record showed, in MPa.
#[derive(Debug, Clone, Default)]
pub struct Survey {
    pub files: usize,
    pub samples: usize,
    pub timeline: Option<Timeline>,
    pub cleaning: Cleaning,
    pub spikes: Spikes,
    /// What the baseline took off, against the sample's number from 0.
    pub baseline: Vec<Point>,
    /// After any spikes were removed, and before the baseline was.
    pub health: Health,
}

/// One column of a record's sum.
#[derive(Debug, Clone, serde::Serialize)]
pub struct Term {
    /// Its header, or else its number.
    pub column: String,
    pub unit: String,
    /// The MPa in one of that unit.
    pub factor: f64,
}

/// A survey with the record that it is of.
#[derive(Debug, Clone)]
pub struct Surveyed {
    pub file: String,
    pub terms: Vec<Term>,
    /// It is of a voltage, a force or a moment, or is a sum.
    pub is_converted: bool,
    pub survey: Arc<Survey>,
}

/// A record too long to hold.
#[derive(Debug)]
pub struct Record {
    pub source: RecordSource,
    /// Empty until `records` has counted it.
    pub counted: Arc<CountedRecord>,
}

/// What is kept of a long record.
#[derive(Debug, Default)]
pub struct CountedRecord {
    pub cycles: Histogram,
    pub extremes: Extremes,
    pub rests_at_zero: bool,
    pub outline: Vec<Point>,
    pub diary: Diary,
}

impl Survey {
    pub fn recorded(&self) -> Option<Time> {
        self.timeline.as_ref().map(|timeline| Time::from_years(timeline.covered / Time::SECONDS_PER_YEAR))
    }
}
