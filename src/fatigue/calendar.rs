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
    /// The part of it in which cycles count, from its own start. Only a repair makes that less than all.
    pub counted: Service,
}

/// A stretch of time, such as that between two repairs.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Service {
    pub from: Time,
    pub to: Time,
}

impl Service {
    pub const WHOLE: Self = Self { from: Time::from_years(0.0), to: Time::from_years(f64::INFINITY) };

    pub fn includes(self, age: Time) -> bool {
        self.from <= age && age < self.to
    }
}

impl Period {
    pub const STEADY: Self =
        Self { duration: Time::from_years(f64::INFINITY), growth: 0.0, counted: Service::WHOLE };

    pub fn counts(self) -> bool {
        self.counted.from < self.counted.to
    }

    /// The exposure of the first `elapsed` of this period.
    pub fn exposure(self, elapsed: Time) -> f64 {
        let Service { from, to } = self.counted;
        self.compounded(elapsed.max(from).min(to)) - self.compounded(from)
    }

    /// The inverse of [`Self::exposure`].
    pub fn elapsed(self, exposure: f64) -> Time {
        let exposure = exposure + self.compounded(self.counted.from);
        if self.growth == 0.0 {
            return Time::from_years(exposure);
        }
        let rate = libm::log1p(self.growth);
        Time::from_years(libm::log1p(rate * exposure) / rate)
    }

    fn compounded(self, elapsed: Time) -> f64 {
        if self.growth == 0.0 {
            return elapsed.years();
        }
        let rate = libm::log1p(self.growth);
        libm::expm1(rate * elapsed.years()) / rate
    }
}

/// What is left of a period after some age.
#[derive(Debug, Clone, Copy)]
pub struct Remainder {
    /// The period's place in its calendar.
    pub index: usize,
    /// As a period of its own.
    pub period: Period,
    /// The factor by which its traffic has grown at its start.
    pub grown: f64,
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

    /// Each period with the age at which it starts.
    pub fn dated(&self) -> impl Iterator<Item = (Time, Period)> {
        self.0.iter().scan(Time::zero(), |age, &period| {
            let start = *age;
            *age += period.duration;
            Some((start, period))
        })
    }

    /// The same calendar, in which only the cycles of this service count.
    pub fn during(&self, service: Service) -> Self {
        let limited = |(start, period): (Time, Period)| {
            let within = |age: Time| (age - start).max(Time::zero()).min(period.duration);
            Period { counted: Service { from: within(service.from), to: within(service.to) }, ..period }
        };
        Self(self.dated().map(limited).collect())
    }

    /// The parts that count from `age` on.
    pub fn after_age(&self, age: Time) -> Vec<Remainder> {
        let remainder = |(index, (start, period)): (usize, (Time, Period))| {
            let (from, to) = (period.counted.from.max(age - start), period.counted.to.min(period.duration));
            let grown = libm::pow(1.0 + period.growth, from.years());
            (from < to).then_some(Remainder {
                index,
                period: Period { duration: to - from, growth: period.growth, ..Period::STEADY },
                grown,
            })
        };
        self.dated().enumerate().filter_map(remainder).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::testing::assert_close;

    #[test]
    fn growing_traffic_follows_the_compound_interest_form() {
        let past = Period { duration: Time::from_years(20.0), ..Period::STEADY };
        let calendar = Calendar(vec![past, Period { growth: 0.03, ..Period::STEADY }]);
        // 0.2 is spent in the first period; 0.02·(1.03^t − 1)/ln 1.03 = 0.8 in the second.
        let expected = 20.0 + (1.0 + 40.0 * 1.03f64.ln()).ln() / 1.03f64.ln();
        assert_close(calendar.linear_life(&[0.01, 0.02], 1.0).unwrap().years(), expected, 1e-12);
        assert_close(calendar.exposures(Time::from_years(expected))[1], 40.0, 1e-12);
    }

    #[test]
    fn a_service_counts_only_its_own_years() {
        let growing = Calendar(vec![Period { growth: 0.03, ..Period::STEADY }]);
        let [from, to, end] = [20.0, 50.0, 100.0].map(Time::from_years);
        let middle = growing.during(Service { from, to });
        let exposure = |years: f64| (1.03f64.powf(years) - 1.03f64.powf(20.0)) / 1.03f64.ln();
        assert_close(middle.exposures(end)[0], exposure(50.0), 1e-12);
        assert_close(middle.linear_life(&[1.0], exposure(30.0)).unwrap().years(), 30.0, 1e-12);
        assert_eq!(middle.linear_life(&[1.0], exposure(51.0)), None);
    }

    #[test]
    fn dwindling_traffic_may_never_use_up_the_life() {
        let calendar = Calendar(vec![Period { growth: -0.1, ..Period::STEADY }]);
        assert_eq!(calendar.linear_life(&[0.01], 1.0), None);
    }
}
