//! From loads to stress cycles. Pure mathematics: no files, no syntax, no wording.

pub mod baseline;
pub mod beam;
pub mod classes;
pub mod deck;
pub mod fleet;
pub mod grillage;
pub mod health;
pub mod histogram;
pub mod hot_spot;
pub mod influence;
pub mod largest;
pub mod lobes;
pub mod long_count;
pub mod moving;
pub mod outline;
pub mod rainflow;
pub mod rest;
pub mod section;
pub mod sparse;
pub mod spectrum;
pub mod spikes;
pub mod standard_vehicles;
pub mod stream;
pub mod surface;
pub mod vehicle;
