//! Where a check, a code or a whole joint stands: its verdict, its margin and its life.

use std::cmp::Ordering;

use serde::Serialize;

use crate::base::quantity::{Quantity, Time, least};
use crate::fatigue::reserve::LARGEST_FACTOR;
use crate::model::Project;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    Pass,
    Fail,
}

#[derive(Debug, Clone, Copy, Serialize)]
pub struct Standing {
    pub verdict: Verdict,
    /// 1 over the factor on live load at which it just passes. It is over 1 exactly where it fails.
    pub load_ratio: f64,
    pub life_years: Option<Time>,
    #[serde(flatten)]
    pub to_date: Option<ToDate>,
    pub reserve: Reserve,
    /// False where it fails for a reason that gives no life, such as yield.
    #[serde(skip)]
    pub has_life: bool,
}

/// Where an existing structure stands (JSSC 1.3).
#[derive(Debug, Clone, Copy, Serialize)]
pub struct ToDate {
    pub damage_to_date: Option<f64>,
    /// Zero once the life has run out.
    pub remaining_years: Option<Time>,
    /// The calendar year in which the life runs out.
    pub end_year: Option<f64>,
}

/// A factor of `None` is unlimited.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct Reserve {
    pub load_factor: Option<f64>,
    pub traffic_factor: Option<f64>,
    /// The weakest category of the family that passes, if any does. Not every code gives it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lowest_category: Option<Option<&'static str>>,
}

impl Standing {
    pub fn new(
        project: &Project,
        passes: bool,
        load_factor: f64,
        traffic_factor: f64,
        life: Option<Time>,
    ) -> Self {
        let finite = |factor: f64| Some(factor).filter(|factor| factor.is_finite());
        // Round-off in the factor must not put the ratio on the other side of 1 from the verdict.
        let (low, high) = if passes { (0.0, 1.0) } else { (1.0f64.next_up(), LARGEST_FACTOR) };
        let to_date = |start: f64| ToDate {
            damage_to_date: None,
            remaining_years: life.map(|life| (life - project.age().unwrap_or_default()).max(Time::zero())),
            end_year: life.map(|life| (start + life.years()).floor()),
        };
        Self {
            verdict: if passes { Verdict::Pass } else { Verdict::Fail },
            load_ratio: (1.0 / load_factor).clamp(low, high),
            life_years: life,
            to_date: project.start_year.map(to_date),
            reserve: Reserve {
                load_factor: finite(load_factor),
                traffic_factor: finite(traffic_factor),
                lowest_category: None,
            },
            has_life: true,
        }
    }

    pub fn passes(&self) -> bool {
        self.verdict == Verdict::Pass
    }

    /// The higher load ratio first.
    pub fn severity(&self, other: &Self) -> Ordering {
        other.load_ratio.total_cmp(&self.load_ratio)
    }

    /// With the worse verdict, the shorter life and the lesser reserves of the two.
    pub fn limited_by(mut self, other: &Self) -> Self {
        if !other.passes() {
            self.verdict = Verdict::Fail;
        }
        self.load_ratio = self.load_ratio.max(other.load_ratio);
        self.life_years = least(self.life_years, other.life_years);
        self.has_life &= other.has_life;
        self.reserve.load_factor = least(self.reserve.load_factor, other.reserve.load_factor);
        self.reserve.traffic_factor = least(self.reserve.traffic_factor, other.reserve.traffic_factor);
        if let (Some(ours), Some(theirs)) = (&mut self.to_date, other.to_date) {
            ours.damage_to_date = ours.damage_to_date.or(theirs.damage_to_date);
            ours.remaining_years = least(ours.remaining_years, theirs.remaining_years);
            ours.end_year = least(ours.end_year, theirs.end_year);
        }
        self
    }
}
