//! Damage rules in which the order of the loads matters.
//!
//! Damage is carried from level to level at equal D. It is held as the *depth* u = −ln D, because D itself
//! underflows: u is infinite when new and zero at failure.

mod heins_murad;
mod henry;
mod limit;

pub use heins_murad::HeinsMurad;
pub use henry::Henry;
use limit::Limit;

use super::calendar::Calendar;
use crate::base::numeric::total;
use crate::base::quantity::{Stress, Time};
use crate::mechanics::histogram::Cycle;

/// After this many passes through a block, the order within it no longer matters to 0.1 %.
const PASSES_FOLLOWED: usize = 1000;

pub trait OrderRule {
    /// The rule's parameter at a stress range, or `None` if that range does no damage.
    fn parameter(&self, range: Stress) -> Option<f64>;
    /// The cycle ratio n/N that brings this depth.
    fn ratio(&self, parameter: f64, depth: f64) -> f64;
    /// The depth that a cycle ratio brings.
    fn depth(&self, parameter: f64, ratio: f64) -> f64;
    /// −d(depth)/d(ratio).
    fn speed(&self, parameter: f64, depth: f64) -> f64;
    /// A change of depth over which the speed changes by a factor of about e.
    fn depth_scale(&self, parameter: f64) -> f64;
}

/// D = n/N at every level, to set beside the others.
pub struct Linear;

impl OrderRule for Linear {
    fn parameter(&self, _: Stress) -> Option<f64> {
        Some(1.0)
    }
    fn ratio(&self, _: f64, depth: f64) -> f64 {
        libm::exp(-depth)
    }
    fn depth(&self, _: f64, ratio: f64) -> f64 {
        -libm::log(ratio)
    }
    fn speed(&self, _: f64, depth: f64) -> f64 {
        libm::exp(depth)
    }
    fn depth_scale(&self, _: f64) -> f64 {
        1.0
    }
}

#[derive(Debug, Clone, Copy)]
struct Step {
    count: f64,
    life: f64,
    parameter: Option<f64>,
}

/// Levels in order, under one rule and one S-N curve.
pub struct Block<'a> {
    rule: &'a dyn OrderRule,
    steps: Vec<Step>,
}

impl<'a> Block<'a> {
    pub fn new(
        rule: &'a dyn OrderRule,
        levels: impl IntoIterator<Item = Cycle>,
        life: impl Fn(Stress) -> f64,
    ) -> Self {
        let step = |level: Cycle| Step {
            count: level.count,
            life: life(level.range),
            parameter: rule.parameter(level.range).filter(|_| level.count > 0.0),
        };
        Self { rule, steps: levels.into_iter().map(step).collect() }
    }

    pub fn cycles(&self) -> f64 {
        total(self.steps.iter().map(|step| step.count))
    }

    /// The depth after one pass, or the number of cycles into the pass at which it fails.
    fn pass(&self, mut depth: f64) -> Result<f64, f64> {
        let mut done = 0.0;
        for step in &self.steps {
            if let Some(parameter) = step.parameter {
                let before = self.rule.ratio(parameter, depth);
                let after = before + step.count / step.life;
                if after >= 1.0 {
                    return Err(done + (1.0 - before) * step.life);
                }
                depth = self.rule.depth(parameter, after);
            }
            done += step.count;
        }
        Ok(depth)
    }

    /// The cycles to failure when the block repeats. `None` is unlimited.
    pub fn repeated_life(&self) -> Option<f64> {
        let mut depth = f64::INFINITY;
        for passes in 0..PASSES_FOLLOWED {
            match self.pass(depth) {
                Ok(next) => depth = next,
                Err(cycles) => return Some(passes as f64 * self.cycles() + cycles),
            }
        }
        Some((PASSES_FOLLOWED as f64 + Limit::of(self)?.passes_left(depth)) * self.cycles())
    }

    /// The cycles left at `range`, of constant-amplitude life `life`, after one pass. `None` is unlimited.
    pub fn cycles_left(&self, range: Stress, life: f64) -> Option<f64> {
        let Ok(depth) = self.pass(f64::INFINITY) else { return Some(0.0) };
        Some((1.0 - self.rule.ratio(self.rule.parameter(range)?, depth)) * life)
    }
}

/// The life under periods in order, when the cycles of each period's year are well mixed.
pub fn mixed_life(calendar: &Calendar, yearly: &[Block<'_>]) -> Option<Time> {
    let mut depth = f64::INFINITY;
    calendar.life(|period, available| {
        let limit = Limit::of(&yearly[period])?;
        let left = limit.passes_left(depth);
        if left > available {
            depth = limit.depth_with(left - available);
        }
        (left <= available).then_some(left)
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::base::testing::{assert_close, seeded};
    use crate::fatigue::calendar::Period;

    /// Heins and Murad's Eq. 11.
    fn life(range: Stress) -> f64 {
        10f64.powf(9.158 - 2.98 * range.ksi().log10())
    }

    fn block<'a>(rule: &'a dyn OrderRule, levels: &[(f64, f64)]) -> Block<'a> {
        Block::new(
            rule,
            levels.iter().map(|&(ksi, count)| Cycle { range: Stress::from_ksi(ksi), count }),
            life,
        )
    }

    fn left(rule: &dyn OrderRule, levels: &[(f64, f64)], last: f64) -> f64 {
        let last = Stress::from_ksi(last);
        block(rule, levels).cycles_left(last, life(last)).unwrap()
    }

    const HENRY: Henry = Henry { fatigue_limit: Stress::from_ksi(5.0) };

    #[test]
    fn heins_murad_check_values() {
        let (falling, rising) =
            ([(21.75, 30_000.0), (13.0, 150_000.0)], [(9.5, 350_000.0), (13.0, 150_000.0)]);
        assert_eq!(left(&HeinsMurad::PUBLISHED, &falling, 9.5).round(), 676_702.0);
        assert_eq!(left(&Linear, &falling, 9.5).round(), 1_019_357.0);
        assert_eq!(left(&HeinsMurad::PUBLISHED, &rising, 21.75).round(), 115_415.0);
        assert_eq!(left(&Linear, &rising, 21.75).round(), 86_708.0);
    }

    #[test]
    fn henry_two_levels_by_the_closed_form() {
        // Half the life at y = 3 gives D = 3/7; at y = 1 that is a cycle ratio of 0.6.
        let half = 0.5 * life(Stress::from_ksi(20.0));
        assert_close(left(&HENRY, &[(20.0, half)], 10.0), 0.4 * life(Stress::from_ksi(10.0)), 1e-12);
    }

    #[test]
    fn the_limit_agrees_with_following_every_block() {
        for rule in [&HeinsMurad::PUBLISHED as &dyn OrderRule, &HENRY] {
            let daily = block(rule, &[(20.0, 1.0), (6.0, 90.0), (2.0, 700.0), (12.0, 9.0)]);
            let (mut depth, mut passes) = (f64::INFINITY, 0.0);
            while let Ok(next) = daily.pass(depth) {
                (depth, passes) = (next, passes + 1.0);
            }
            assert!(passes > 10.0 * PASSES_FOLLOWED as f64);
            assert_close(daily.repeated_life().unwrap() / daily.cycles(), passes, 2e-4);
            assert_close(mixed_life(&Calendar::steady(), &[daily]).unwrap().years(), passes, 5e-4);
        }
    }

    #[test]
    fn periods_of_one_level_each_are_the_block_sequence() {
        let rule = HeinsMurad::PUBLISHED;
        let year = Period { duration: Time::from_years(1.0), ..Period::STEADY };
        let yearly = [(21.75, 30_000.0), (13.0, 150_000.0), (9.5, 1.0)].map(|level| block(&rule, &[level]));
        let life = mixed_life(&Calendar(vec![year, year, Period::STEADY]), &yearly).unwrap();
        assert_close(life.years() - 2.0, 676_702.0, 1e-6);
    }

    proptest! {
        #![proptest_config(seeded(48))]

        #[test]
        fn at_one_level_every_rule_is_miner(ksi in 5.5..40.0, exponent in 0.0..7.0) {
            for rule in [&HeinsMurad::PUBLISHED as &dyn OrderRule, &HENRY, &Linear] {
                let found = block(rule, &[(ksi, 10f64.powf(exponent))]).repeated_life().unwrap();
                assert_close(found, life(Stress::from_ksi(ksi)), 1e-8);
            }
        }
    }
}
