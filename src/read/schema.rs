//! Which blocks and keys the language has.

use crate::language::schema::Naming::{Many, Named, Single};
use crate::language::schema::{COLUMN_KEYS, FILE_KEYS, Schema, block};

const JOINT_KEYS: &str = "description type category curve at thickness attachment leg groove root bolts holes \
    defects_proven welding attachment_length radius plate_width diameter correction dead_stress stress_ratio \
    yield_stress elastic_modulus combine inspection_interval compare";
const LINE_KEYS: &str =
    "beam effect at side positions ordinates section fibre distance section_modulus area share";
const STRESS_KEYS: &[&str] =
    &["history bending ranges counts duration gate elastic_modulus", FILE_KEYS, COLUMN_KEYS];

static WEIBULL: Schema = block("weibull", Single, &["max_range shape cycles"], &[]);
static RAYLEIGH: Schema = block("rayleigh", Single, &["modal_range dispersion cycles"], &[]);
static POINT: Schema = block("point", Many, &["history", FILE_KEYS, COLUMN_KEYS], &[]);
static STRESS: Schema = block("stress", Named, STRESS_KEYS, &[&WEIBULL, &RAYLEIGH, &POINT]);
static SHEAR: Schema = block("shear", Named, STRESS_KEYS, &[&WEIBULL, &RAYLEIGH]);
static LANE: Schema = block("lane", Named, &[LINE_KEYS], &[]);
static INFLUENCE: Schema = block("influence", Single, &[LINE_KEYS], &[&LANE]);
static SHEAR_INFLUENCE: Schema = block("shear_influence", Single, &[LINE_KEYS], &[&LANE]);
static SAFETY: Schema = block("safety", Single, &["redundancy importance inspection reason"], &[]);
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
        "toughness peak_stress detectable_size required_life",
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
static SCHEDULE: Schema = block("schedule", Many, &["table ignore", FILE_KEYS], &[]);
static JOINT: Schema = block(
    "joint",
    Named,
    &[JOINT_KEYS],
    &[&SAFETY, &STRESS, &SHEAR, &INFLUENCE, &SHEAR_INFLUENCE, &HOT_SPOT, &CRACK, &SEQUENCE],
);
static MEMBER: Schema = block(
    "member",
    Named,
    &[JOINT_KEYS],
    &[
        &JOINT,
        &SCHEDULE,
        &SAFETY,
        &STRESS,
        &SHEAR,
        &INFLUENCE,
        &SHEAR_INFLUENCE,
        &HOT_SPOT,
        &CRACK,
        &SEQUENCE,
        &LOW_CYCLE,
    ],
);
static PROJECT: Schema = block(
    "project",
    Many,
    &[
        "design_life unit_term residue rules start_year assessment_year",
        "description client author document_number date language sheets logo templates fonts",
    ],
    &[
        &block("revision", Named, &["date description"], &[]),
        &block("heins_murad", Single, &["intercept slope unit"], &[]),
    ],
);
static VEHICLE: Schema = block(
    "vehicle",
    Named,
    &["axles spacing gross_weights weight_shares"],
    &[&block("car", Many, &["axles spacing gap repeat"], &[])],
);
static LOAD_UNIT: Schema = block(
    "load_unit",
    Named,
    &["description kind frequency impact load_factor vehicle direction lane crane stops lifted"],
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
    ],
    &[],
);
static CURVE: Schema = block(
    "curve",
    Named,
    &[
        "description family strength cycles intercept unit slope knees slopes fatigue_limit cut_off ranges lives run_outs run_out_at",
    ],
    &[],
);

pub static FILE: Schema = block(
    "the file",
    Single,
    &[],
    &[
        &PROJECT,
        &SAFETY,
        &LOAD_UNIT,
        &MEMBER,
        &VEHICLE,
        &block("traffic_mix", Named, &["vehicles shares"], &[]),
        &block("crane", Named, &["wheels spacing lift_shares"], &[]),
        &block("beam", Named, &["spans stiffness"], &[]),
        &SECTION,
        &PERIOD,
        &CURVE,
        &block("table", Named, &[FILE_KEYS, "gaps missing"], &[]),
        &SCHEDULE,
        &block("scenario", Named, &["description"], &[]),
    ],
);

#[cfg(test)]
mod tests {
    use super::FILE;
    use crate::language::schema::COLUMN;

    #[test]
    fn the_manual_names_every_block_and_key() {
        let read = |page: &str| {
            std::fs::read_to_string(format!("{}/docs/{page}.md", env!("CARGO_MANIFEST_DIR"))).unwrap()
        };
        let manual = ["language", "tables", "reports"].map(read).concat();
        let words: Vec<&str> = manual.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
        for schema in FILE.family().into_iter().skip(1) {
            for word in schema.keys().chain(COLUMN.keys()).chain([schema.keyword]) {
                assert!(words.contains(&word), "`{word}` of `{}` is not in the manual", schema.keyword);
            }
        }
    }
}
