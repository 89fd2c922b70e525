//! The Japan Road Association's Specifications for Highway Bridges, Part II (2017), chapter 8.
//! The standard itself was not read: `figures` in `steps` lists what is transcribed, recalled and chosen.

mod category;
mod check;
mod f_load;
mod load_positions;
mod read;
mod steps;

use super::kit::code::Code;
use crate::language::schema::{Naming, Schema, block};

const LANE_KEYS: &str = "heavy_vehicles base_length simultaneous_factor";

static LANE: Schema = block("lane", Naming::Named, &[LANE_KEYS], &[]);
static BLOCK: Schema = block(
    "jra",
    Naming::Single,
    &[
        "edition span analysis_factor main_girders concrete_deck category root_category size_effect",
        LANE_KEYS,
    ],
    &[&LANE],
);

pub static CODE: Code = Code {
    name: "jra",
    block: &BLOCK,
    alternatives: &[],
    read: read::detail,
    flow: &["jra.flow_load", "jra.flow_factors", "jra.flow_strength", "jra.flow_limit", "jra.flow_damage"],
    summary: &[
        "jra.greatest",
        "jra.least",
        "column.stress_ratio",
        "column.c_r",
        "column.c_t",
        "column.max_range",
        "column.corrected_limit",
        "column.within_limit",
        "column.damage",
        "column.within_damage",
    ],
    category_of: |id| category::of_type(id).map_or("", category::Category::name),
    curves: Vec::new,
    starter: include_str!("starter.fat"),
};
