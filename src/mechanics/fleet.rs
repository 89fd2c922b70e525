//! Recorded vehicles, held compactly.

use super::vehicle::Axle;
use crate::base::quantity::Length;

/// One vehicle as it was recorded.
#[derive(Debug, Clone, Copy)]
pub struct Passing {
    /// When its leading axle enters, in seconds. Without times, its place in the record.
    pub time: f64,
    /// In mm/s.
    pub speed: f64,
    pub lane: u8,
    pub class: u8,
    pub axle_count: u16,
    pub first_axle: u32,
    /// Which file it stands in, and on which line.
    pub origin: (u32, u32),
}

#[derive(Debug, Default)]
pub struct Fleet {
    /// In order of time.
    pub passings: Vec<Passing>,
    pub axles: Vec<Axle>,
    /// False where each vehicle crosses alone.
    pub is_timed: bool,
    pub classes: usize,
}

impl Fleet {
    pub fn axles_of(&self, passing: &Passing) -> &[Axle] {
        &self.axles[passing.first_axle as usize..][..usize::from(passing.axle_count)]
    }

    /// From its first axle to its last.
    pub fn length_of(&self, passing: &Passing) -> Length {
        self.axles_of(passing).last().map(|last| last.behind).unwrap_or_default()
    }
}
