//! When the largest rainflow cycles of a record came.

use super::rainflow::{encloses, paired};

const LISTED: usize = 5;

/// A sample's number, from 0, and its value.
type Turn = (usize, f64);

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Event {
    pub range: f64,
    /// The samples of its two turning points, the earlier first.
    pub samples: [usize; 2],
}

/// The four-point rule on only those reversals that could make one of the largest cycles.
#[derive(Debug, Default)]
pub struct Largest {
    closed: Vec<Event>,
    gate: f64,
    turns: Vec<Turn>,
    /// The extreme that the record is heading away from its last turn to, and the sign of that way.
    heading: Option<(Turn, f64)>,
}

fn event(one: Turn, other: Turn) -> Event {
    Event { range: (one.1 - other.1).abs(), samples: [one.0.min(other.0), one.0.max(other.0)] }
}

fn rank(events: &mut Vec<Event>) {
    events.sort_by(|a, b| b.range.total_cmp(&a.range));
    events.truncate(LISTED);
}

impl Largest {
    /// `first` is the number of the first of these samples.
    pub fn watch(&mut self, first: usize, samples: &[f64]) {
        let Some(&start) = samples.first() else { return };
        let (mut extreme, mut direction) = self.heading.unwrap_or(((first, start), 0.0));
        for (at, &value) in (first..).zip(samples) {
            let advance = (value - extreme.1) * direction;
            if advance > 0.0 {
                extreme = (at, value);
            } else if advance < -self.gate || (direction == 0.0 && value != extreme.1) {
                self.turn(extreme);
                (extreme, direction) = ((at, value), (value - extreme.1).signum());
            }
        }
        self.heading = Some((extreme, direction));
    }

    fn turn(&mut self, fourth: Turn) {
        while let [.., first, second, third] = self.turns[..]
            && encloses(first.1, second.1, third.1, fourth.1)
        {
            self.turns.truncate(self.turns.len() - 2);
            self.closed.push(event(second, third));
            rank(&mut self.closed);
            self.gate = self.closed.get(LISTED - 1).map_or(0.0, |least| least.range);
        }
        self.turns.push(fourth);
    }

    /// The largest cycles, and all those of the residue, whose peaks and valleys are paired by size.
    pub fn finish(mut self) -> (Vec<Event>, Vec<Event>) {
        if let Some((extreme, _)) = self.heading {
            self.turn(extreme);
        }
        let residue: Vec<Event> =
            paired(&self.turns, |turn| turn.1).map(|(peak, valley)| event(peak, valley)).collect();
        self.closed.extend(&residue);
        rank(&mut self.closed);
        (self.closed, residue)
    }
}
