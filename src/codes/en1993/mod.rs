//! EN 1993-1-9:2005, with the λ method of EN 1993-2. The standards themselves were not read: each check's
//! `assumptions` list what is transcribed, recalled and chosen.

mod category;
mod compression;
mod damage;
mod detail;
mod interaction;
mod lambda;
mod read;
mod strength;

use super::kit::code::Code;
use crate::language::fields::Fields;
use crate::language::schema::{Naming, Schema, block};

const LANE_KEYS: &str = "lorries mean_weight mix";
const LENGTH_KEYS: &str = "critical_length lambda_1 lambda_max";

static LANE: Schema = block("lane", Naming::Named, &[LANE_KEYS], &[]);
static SHEAR: Schema = block("shear", Naming::Single, &[LENGTH_KEYS], &[]);
static LAMBDA: Schema = block(
    "lambda",
    Naming::Single,
    &["region lambda_4 value dynamic_factor load_unit", LENGTH_KEYS, LANE_KEYS],
    &[&LANE, &SHEAR],
);
static BLOCK: Schema = block(
    "en1993",
    Naming::Single,
    &[
        "edition partial_factor method consequence extra_impact size_effect welded tested low_cap",
        "category shear_category root_category root_shear_category",
    ],
    &[&LAMBDA],
);

pub static CODE: Code = Code {
    name: "en1993",
    block: &BLOCK,
    alternatives: &[
        &["partial_factor", "method"],
        &["partial_factor", "consequence"],
        &["mean_weight", "mix"],
    ],
    read: read::detail,
    flow: &["en1993.flow_strength", "en1993.flow_damage", "en1993.flow_lambda", "en1993.flow_shear"],
    summary: &[
        "en1993.size_factor",
        "en1993.design_strength",
        "column.max_range",
        "en1993.held_lambda",
        "column.damage",
        "column.utilisation",
    ],
    category_of: category::of_type_in_words,
    curves: category::curves,
    starter: include_str!("starter.fat"),
};

/// Whether a joint may have no weld. Its compression then counts less, which takes its whole record to work out.
pub fn may_be_unwelded(joint: &Fields<'_>) -> bool {
    let mut blocks = joint.layers().iter().chain([&joint.context.root]).flat_map(|layer| layer.settings());
    blocks.any(|block| block.keyword == "en1993" && block.words().any(|word| word == "welded"))
}
