//! Which blocks and keys the language has.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Naming {
    /// It must have a name, which no neighbour of its kind shares.
    Named,
    /// It has no name and stands once.
    Single,
    /// It may have a name, and may stand many times.
    Many,
}

pub struct Schema {
    pub keyword: &'static str,
    pub naming: Naming,
    /// Each group is a list of keys parted by spaces.
    keys: &'static [&'static str],
    pub blocks: &'static [&'static Schema],
}

const fn block(
    keyword: &'static str,
    naming: Naming,
    keys: &'static [&'static str],
    blocks: &'static [&'static Schema],
) -> Schema {
    Schema { keyword, naming, keys, blocks }
}

use Naming::{Many, Named, Single};

const FILE_KEYS: &str = "file sheet range encoding delimiter decimal header_rows";
const COLUMN_KEYS: &str = "table column unit key_column key gaps missing header_unit";
const JOINT_KEYS: &str = "description type category curve at thickness attachment leg groove root bolts holes \
    defects_proven welding attachment_length radius plate_width diameter correction dead_stress stress_ratio \
    yield_stress elastic_modulus combine inspection_interval compare";
const LINE_KEYS: &str =
    "beam effect at side positions ordinates section fibre distance section_modulus area share";
const STRESS_KEYS: &[&str] =
    &["history bending ranges counts duration gate elastic_modulus", FILE_KEYS, COLUMN_KEYS];

/// The block that may stand in place of any number or list, under that key's name.
pub static COLUMN: Schema = block("a table column", Single, &[FILE_KEYS, COLUMN_KEYS], &[]);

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
pub static JOINT: Schema = block(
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

impl Schema {
    pub fn keys(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.keys.iter().flat_map(|group| group.split_ascii_whitespace())
    }

    pub fn has_key(&self, word: &str) -> bool {
        self.keys().any(|key| key == word)
    }

    pub fn words(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.keys().chain(self.blocks.iter().map(|block| block.keyword))
    }

    pub fn child(&self, keyword: &str) -> Option<&'static Self> {
        let own = self.blocks.iter().copied().find(|block| block.keyword == keyword);
        own.or_else(|| (!std::ptr::eq(self, &COLUMN) && self.has_key(keyword)).then_some(&COLUMN))
    }

    /// This schema and all below it.
    pub fn family(&'static self) -> Vec<&'static Self> {
        std::iter::once(self).chain(self.blocks.iter().flat_map(|block| block.family())).collect()
    }
}
