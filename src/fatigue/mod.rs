//! From stress cycles to damage and life. Pure mathematics: no files, no syntax, no wording.

pub mod calendar;
pub mod category;
pub mod check;
pub mod code_curves;
pub mod corrections;
pub mod crack;
pub mod curve;
pub mod fit;
pub mod joint_type;
pub mod low_cycle;
pub mod order;
pub mod reserve;
pub mod rules;
pub mod safety;
