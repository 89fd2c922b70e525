//! Which blocks and keys the language has.

use std::sync::LazyLock;

use crate::codes::CODES;
use crate::language::schema::Naming::{Many, Named, Single};
use crate::language::schema::{COLUMN_KEYS, FILE_KEYS, Schema, block};

const JOINT_KEYS: &str = "description type category curve at thickness attachment leg main_leg groove root bolts holes \
    defects_proven welding attachment_length radius plate_width diameter correction dead_stress stress_ratio \
    yield_stress elastic_modulus combine added_dead_stress";
/// What a joint has once, whatever repairs it undergoes.
const LASTING_KEYS: &str = "inspection_interval compare every from to";
const LINE_KEYS: &[&str] = &[
    "beam effect at side positions ordinates section fibre distance section_modulus area share",
    "deck girder above_bottom below_top offsets grid rows outside",
    LANE_KEYS,
];
const LANE_KEYS: &str = "offset track wander wander_shares";
const SPAN_KEYS: &str = "spans supports hinges self_weight weight_factor";
const GIRDER_KEYS: &str = "sections changes dead_load superimposed_load";
const STRESS_KEYS: &[&str] = &[
    "history bending ranges counts duration gate zero elastic_modulus baseline spikes",
    SECTION_KEYS,
    FILE_KEYS,
    COLUMN_KEYS,
];
const SECTION_KEYS: &str = "effect section fibre distance section_modulus area";

static WEIBULL: Schema = block("weibull", Single, &["max_range shape cycles"], &[]);
static RAYLEIGH: Schema = block("rayleigh", Single, &["modal_range dispersion cycles"], &[]);
static POINT: Schema = block("point", Many, &["history", FILE_KEYS, COLUMN_KEYS], &[]);
static TERM: Schema = block("term", Many, &["column unit scale header_unit factor", SECTION_KEYS], &[]);
static STRESS: Schema = block("stress", Named, STRESS_KEYS, &[&WEIBULL, &RAYLEIGH, &POINT, &TERM]);
static SHEAR: Schema = block("shear", Named, STRESS_KEYS, &[&WEIBULL, &RAYLEIGH, &TERM]);
static LANE: Schema = block("lane", Named, LINE_KEYS, &[]);
static STUDS: Schema = block("studs", Single, &["diameter per_row pitch"], &[]);
static INFLUENCE: Schema = block("influence", Single, LINE_KEYS, &[&LANE, &STUDS]);
static SHEAR_INFLUENCE: Schema = block("shear_influence", Single, LINE_KEYS, &[&LANE, &STUDS]);
static ACCEPT: Schema = block("accept", Many, &["reason about"], &[]);
static TUBULAR: Schema = block(
    "tubular",
    Single,
    &[
        "form side chord_diameter chord_thickness chord_length brace_diameter brace_thickness angle gap second_gap reduce",
    ],
    &[],
);
static HOT_SPOT: Schema = block(
    "hot_spot",
    Single,
    &["load_carrying_fillet toe factor extrapolation readings nominal"],
    &[&TUBULAR],
);
static FLAW: Schema = block("flaw", Many, &["position length height cover skew tilt"], &[]);
static CRACK: Schema = block(
    "crack",
    Named,
    &[
        "shape size half_length final_size width thickness eccentricity depth aspect",
        "weld_length gradient_depths gradient_factors factor law curve coefficient exponent threshold stress_ratio",
        "toughness peak_stress detectable_size required_life found restrained",
    ],
    &[&FLAW],
);
static SEQUENCE: Schema = block("sequence", Named, &["ranges counts duration last_range curve"], &[]);
static LOW_CYCLE: Schema = block(
    "low_cycle",
    Named,
    &[
        "preset yield_deflection deflection rms mean_frequency duration",
        "exponent constant amplitude_factor critical_peak_trough critical_plastic",
    ],
    &[],
);
static SCHEDULE: Schema = block("schedule", Many, &["table ignore of", FILE_KEYS], &[]);
static PROJECT: Schema = block(
    "project",
    Many,
    &[
        "design_life unit_term residue rules start_year assessment_year",
        "description client contract header_logo author document_number date language sheets logo templates fonts",
    ],
    &[
        &block("revision", Named, &["date description"], &[]),
        &block("heins_murad", Single, &["intercept slope unit"], &[]),
    ],
);
static VEHICLE: Schema = block(
    "vehicle",
    Named,
    &["axles spacing gross_weights weight_shares track"],
    &[&block("car", Many, &["axles spacing gap repeat"], &[])],
);
static LOAD_UNIT: Schema = block(
    "load_unit",
    Named,
    &[
        "description kind frequency impact load_factor vehicle direction lane crane stops lifted from until crossings",
    ],
    &[
        &block("together", Many, &["vehicle lane oncoming offset"], &[]),
        &block("spectrum", Single, &["relative_to ratios counts duration"], &[&WEIBULL, &RAYLEIGH]),
    ],
);
static PERIOD: Schema = block(
    "period",
    Named,
    &["from growth traffic_factor load_factor"],
    &[&block("load_unit", Named, &["frequency load_factor"], &[])],
);
static SECTION: Schema = block(
    "section",
    Named,
    &[
        "top_width top_thickness web_height web_thickness bottom_width bottom_thickness second_moment area shear_area",
        "like web_spacing torsion_constant top_distance bottom_distance",
    ],
    &[&block("slab", Single, &["width thickness haunch modular_ratio reinforcement"], &[])],
);
static CURVE: Schema = block(
    "curve",
    Named,
    &[
        "description family strength cycles intercept unit slope knees slopes fatigue_limit cut_off ranges lives run_outs run_out_at",
    ],
    &[],
);

static TRAFFIC_RECORD: Schema = block(
    "traffic_record",
    Named,
    &["table format calendar duration length backward impossible heaviest_axle", FILE_KEYS],
    &[
        &block("time", Single, &["column unit order"], &[]),
        &block("speed", Single, &["column unit"], &[]),
        &block("lane", Single, &["column values names"], &[]),
        &block("class", Single, &["column"], &[]),
        &block("axles", Single, &["column unit"], &[]),
        &block("spacing", Single, &["column unit"], &[]),
    ],
);
static TRAFFIC_MIX: Schema = block("traffic_mix", Named, &["vehicles shares"], &[]);
static CRANE: Schema = block("crane", Named, &["wheels spacing lift_shares"], &[]);
static BEAM: Schema = block("beam", Named, &["stiffness", SPAN_KEYS, GIRDER_KEYS], &[]);
static DECK: Schema = block(
    "deck",
    Named,
    &["skew support_angle twist", SPAN_KEYS, GIRDER_KEYS],
    &[
        &block("girder", Named, &["offset", GIRDER_KEYS], &[]),
        &block("cross_beams", Many, &["at section direction"], &[]),
        &block("lane", Named, &[LANE_KEYS], &[]),
    ],
);
static TABLE: Schema = block("table", Named, &[FILE_KEYS, "gaps missing"], &[]);
static SCENARIO: Schema = block("scenario", Named, &["description"], &[]);

type Blocks = LazyLock<Vec<&'static Schema>>;

/// These blocks, and that of each design code.
fn with_codes(blocks: &[&'static Schema]) -> Vec<&'static Schema> {
    blocks.iter().copied().chain(CODES.iter().map(|code| code.block)).collect()
}

static IN_REPAIR: Blocks =
    LazyLock::new(|| with_codes(&[&STRESS, &SHEAR, &INFLUENCE, &SHEAR_INFLUENCE, &HOT_SPOT]));
static REPAIR: LazyLock<Schema> = LazyLock::new(|| {
    block("repair", Named, &["year damage root_damage stress_factor", JOINT_KEYS], &IN_REPAIR)
});
static IN_JOINT: Blocks = LazyLock::new(|| [&IN_REPAIR[..], &[&CRACK, &SEQUENCE, &REPAIR, &ACCEPT]].concat());
static JOINT: LazyLock<Schema> =
    LazyLock::new(|| block("joint", Named, &[JOINT_KEYS, LASTING_KEYS, "omit"], &IN_JOINT));
static IN_MEMBER: Blocks = LazyLock::new(|| [&[&*JOINT, &SCHEDULE, &LOW_CYCLE], &IN_JOINT[..]].concat());
static MEMBER: LazyLock<Schema> =
    LazyLock::new(|| block("member", Named, &[JOINT_KEYS, LASTING_KEYS], &IN_MEMBER));
static IN_FILE: Blocks = LazyLock::new(|| {
    let loads = [&LOAD_UNIT, &VEHICLE, &TRAFFIC_MIX, &TRAFFIC_RECORD, &CRANE, &PERIOD];
    let others = [&PROJECT, &*MEMBER, &BEAM, &DECK, &SECTION, &CURVE, &TABLE, &SCHEDULE, &SCENARIO, &ACCEPT];
    with_codes(&[&loads[..], &others].concat())
});
pub static FILE: LazyLock<Schema> = LazyLock::new(|| block("the file", Single, &[], &IN_FILE));

#[cfg(test)]
mod tests {
    use super::FILE;
    use crate::language::schema::COLUMN;

    #[test]
    fn the_manual_names_every_block_and_key() {
        let read = |page: &str| {
            std::fs::read_to_string(format!("{}/docs/reference/{page}.md", env!("CARGO_MANIFEST_DIR")))
                .unwrap()
        };
        let manual = ["language", "bridges", "traffic", "codes", "tables", "measurements", "reports"]
            .map(read)
            .concat();
        let words: Vec<&str> = manual.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
        for schema in FILE.family().into_iter().skip(1) {
            for word in schema.keys().chain(COLUMN.keys()).chain([schema.keyword]) {
                assert!(words.contains(&word), "`{word}` of `{}` is not in the manual", schema.keyword);
            }
        }
    }
}
