//! The JSSC Fatigue Design Recommendations for Steel Structures (1993, English version 1995).

pub mod category;
mod cautions;
mod check;
pub mod correction_steps;
pub mod corrections;
mod detail;
pub mod joint_type;
pub mod mean_stress;
mod read;
pub mod read_type;
pub mod safety;
mod steps;
mod working;

use super::kit::code::Code;
use crate::language::schema::{Naming, Schema, block};

static SAFETY: Schema = block("safety", Naming::Single, &["redundancy importance inspection reason"], &[]);

pub static CODE: Code = Code {
    name: "jssc",
    block: &SAFETY,
    alternatives: &[],
    read: read::detail,
    // The report's design basis and summary are its chapter.
    flow: &[],
    summary: &[],
    category_of: |id| joint_type::JointType::find(id).map_or("", |found| found.category.name()),
    curves: Vec::new,
    starter: include_str!("../../../templates/starter/head.fat"),
};
