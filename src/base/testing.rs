//! Helpers shared by the unit tests.

use proptest::test_runner::{Config, RngSeed};

use crate::mechanics::histogram::{Cycle, Histogram};

/// A fixed seed, so that a property test fails for everyone or for no one.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1993), failure_persistence: None, ..Config::default() }
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, tolerance: f64) {
    let close = (found - expected).abs() <= tolerance * expected.abs();
    assert!(close, "found {found}, expected {expected} within {tolerance}");
}

/// A histogram of (range in MPa, count) pairs.
pub fn histogram(levels: &[(f64, f64)]) -> Histogram {
    Histogram::new(levels.iter().copied().map(Cycle::from_mpa))
}
