//! The load periods of a structure's life (JSSC 1.3).
//!
//! Traffic that grows is measured as *exposure*: the number of years at the period's starting rate that
//! would bring as many cycles.

use crate::base::quantity::{Quantity, Time};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Period {
    /// Infinite for the last period.
    pub duration: Time,
    /// The yearly growth of traffic, compounded smoothly: 0.02 is 2 % a year.
    pub growth: f64,
}

impl Period {
    pub const STEADY: Self = Self { duration: Time::from_years(f64::INFINITY), growth: 0.0 };

    /// The exposure of the first `elapsed` of this period.
    pub fn exposure(self, elapsed: Time) -> f64 {
        if self.growth == 0.0 {
            return elapsed.years();
        }
        let rate = libm::log1p(self.growth);
        libm::expm1(rate * elapsed.years()) / rate
    }

    /// The inverse of [`Self::exposure`].
    pub fn elapsed(self, exposure: f64) -> Time {
        if self.growth == 0.0 {
            return Time::from_years(exposure);
        }
        let rate = libm::log1p(self.growth);
        Time::from_years(libm::log1p(rate * exposure) / rate)
    }
}

/// One or more periods in order. The last never ends.
#[derive(Debug, Clone, PartialEq)]
pub struct Calendar(pub Vec<Period>);

impl Calendar {
    pub fn steady() -> Self {
        Self(vec![Period::STEADY])
    }

    /// The exposure of each period within the first `span` of the life.
    pub fn exposures(&self, span: Time) -> Vec<f64> {
        let mut left = span;
        let within = |period: &Period| {
            let elapsed = left.min(period.duration);
            left = left - elapsed;
            period.exposure(elapsed)
        };
        self.0.iter().map(within).collect()
    }

    /// When some process ends, if ever. `ends` takes a period's index and its whole exposure, and gives
    /// the exposure after which the process ended in that period.
    pub fn life(&self, mut ends: impl FnMut(usize, f64) -> Option<f64>) -> Option<Time> {
        let mut start = Time::zero();
        for (index, period) in self.0.iter().enumerate() {
            if let Some(exposure) = ends(index, period.exposure(period.duration)) {
                return Some(start + period.elapsed(exposure)).filter(|life| life.years().is_finite());
            }
            start += period.duration;
        }
        None
    }

    /// When damage that builds up at each period's yearly rate reaches `capacity`.
    pub fn linear_life(&self, rates: &[f64], capacity: f64) -> Option<Time> {
        let mut left = capacity;
        self.life(|index, available| {
            let rate = Some(rates[index]).filter(|&rate| rate > 0.0)?;
            let needed = left / rate;
            left -= rate * available;
            (needed <= available).then_some(needed)
        })
    }

    /// The calendar from `age` on, with the index of its first period in this one and the factor by which
    /// that period's traffic has grown.
    pub fn after_age(&self, age: Time) -> (Self, usize, f64) {
        let (mut first, mut into) = (0, age);
        while into >= self.0[first].duration {
            into = into - self.0[first].duration;
            first += 1;
        }
        let mut periods = self.0[first..].to_vec();
        periods[0].duration = periods[0].duration - into;
        let grown = libm::pow(1.0 + periods[0].growth, into.years());
        (Self(periods), first, grown)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::testing::assert_close;

    #[test]
    fn growing_traffic_follows_the_compound_interest_form() {
        let past = Period { duration: Time::from_years(20.0), growth: 0.0 };
        let calendar = Calendar(vec![past, Period { growth: 0.03, ..Period::STEADY }]);
        // 0.2 is spent in the first period; 0.02·(1.03^t − 1)/ln 1.03 = 0.8 in the second.
        let expected = 20.0 + (1.0 + 40.0 * 1.03f64.ln()).ln() / 1.03f64.ln();
        assert_close(calendar.linear_life(&[0.01, 0.02], 1.0).unwrap().years(), expected, 1e-12);
        assert_close(calendar.exposures(Time::from_years(expected))[1], 40.0, 1e-12);
    }

    #[test]
    fn dwindling_traffic_may_never_use_up_the_life() {
        let calendar = Calendar(vec![Period { growth: -0.1, ..Period::STEADY }]);
        assert_eq!(calendar.linear_life(&[0.01], 1.0), None);
    }
}
