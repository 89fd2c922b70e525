//! DNV-RP-C203, Fatigue design of offshore steel structures (2016). The standard itself was not read: a check's
//! `assumptions` list what is transcribed and chosen.

mod check;
mod curve;
mod read;
mod steps;

use super::kit::code::Code;
use crate::language::schema::{Naming, Schema, block};

static BLOCK: Schema =
    block("dnv", Naming::Single, &["edition environment design_fatigue_factor curve root_curve"], &[]);

pub static CODE: Code = Code {
    name: "dnv",
    block: &BLOCK,
    alternatives: &[],
    read: read::detail,
    flow: &["dnv.flow_curve", "dnv.flow_damage"],
    summary: &[
        "dnv.thickness_factor",
        "column.max_range",
        "column.damage",
        "dnv.design_fatigue_factor",
        "column.utilisation",
    ],
    category_of: |_| "",
    curves: Vec::new,
    starter: include_str!("starter.fat"),
};
