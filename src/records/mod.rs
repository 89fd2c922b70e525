//! Measured records on their way from files to stresses: timed, cleaned, watched, and held or counted.

pub mod findings;
pub mod long;
pub mod recorder;
