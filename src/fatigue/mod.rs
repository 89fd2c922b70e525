//! From stress cycles to damage and life. Pure mathematics: no files, no syntax, no wording, and no design code.

pub mod calendar;
pub mod crack;
pub mod curve;
pub mod fit;
pub mod iiw;
pub mod loading;
pub mod low_cycle;
pub mod miner;
pub mod order;
pub mod reserve;
pub mod rules;
