//! AASHTO LRFD Bridge Design Specifications 6.6.1.2, editions 8 to 10. The standard itself was not read: a
//! check's `assumptions` list what is transcribed, recalled and chosen.

mod category;
mod check;
mod read;
mod steps;

use super::kit::code::Code;
use crate::language::schema::{Naming, Schema, block};

static BLOCK: Schema = block(
    "aashto",
    Naming::Single,
    &[
        "edition unit single_lane_trucks trucks lanes cycles_per_truck fracture_critical compression_exempts tested",
        "category shear_category root_category root_shear_category",
    ],
    &[],
);

pub static CODE: Code = Code {
    name: "aashto",
    block: &BLOCK,
    alternatives: &[&["single_lane_trucks", "trucks"], &["single_lane_trucks", "lanes"]],
    read: read::detail,
    flow: &["aashto.flow_truck", "aashto.flow_compression", "aashto.flow_limit_states"],
    summary: &[
        "aashto.range",
        "aashto.threshold",
        "aashto.first_ratio",
        "aashto.cycles",
        "aashto.resistance",
        "aashto.second_ratio",
        "aashto.compression_ratio",
        "column.utilisation",
    ],
    category_of: category::of_type_in_words,
    curves: category::curves,
    starter: include_str!("starter.fat"),
};
