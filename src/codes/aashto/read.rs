//! The `aashto` block.

use super::category::{self, Category};
use super::check::{AashtoDetail, Traffic};
use crate::codes::kit::categories::{self, Categories};
use crate::codes::kit::code::{Detail, Inputs};
use crate::input::measure::{Measure, NUMBER};
use crate::language::fields::Fields;

const TRUCKS: Measure = NUMBER.within(0.01, 1e5);

pub fn detail(inputs: &Inputs<'_, '_>) -> Option<Box<dyn Detail>> {
    let (block, choices) = (inputs.block, Category::choices());
    let (edition, traffic) = (inputs.edition(&["8", "9", "10"], ""), traffic(block));
    let [shear, root, root_shear] =
        ["shear_category", "root_category", "root_shear_category"].map(|key| block.choice(key, &choices));
    let pairing = category::of_type(inputs.form, block.flag("tested").unwrap_or(false));
    let possible = inputs.form.joint_type.map_or("", category::of_type_in_words);
    // C and C′ have one constant, so a stiffener may declare C′.
    let main = categories::main(inputs, "category", &choices, pairing, possible, |own| own.constant);
    categories::warn_of_cables(inputs);
    Some(Box::new(AashtoDetail {
        cycles_per_truck: block.get("cycles_per_truck", NUMBER.within(1.0, 20.0)),
        is_fracture_critical: block.flag("fracture_critical").unwrap_or(false),
        compression_exempts: block.flag("compression_exempts").unwrap_or(true),
        in_ksi: block.choice("unit", &[("MPa", false), ("ksi", true)]).unwrap_or(false),
        categories: Categories { main: main?, shear, root, root_shear },
        edition: edition?,
        traffic: traffic?,
    }))
}

fn traffic(block: &Fields<'_>) -> Option<Traffic> {
    let hint =
        "add `single_lane_trucks = …` a day, or one direction's `trucks` a day with its number of `lanes`";
    if block.need_one_of(&["single_lane_trucks", "trucks"], hint)? == "single_lane_trucks" {
        if block.depth_of("lanes", block) > block.depth_of("single_lane_trucks", block) {
            block.pass_over("lanes");
        }
        return Some(Traffic { trucks: block.get("single_lane_trucks", TRUCKS)?, lane_share: 1.0 });
    }
    let (trucks, lanes) =
        (block.get("trucks", TRUCKS), block.need::<f64>("lanes", NUMBER.within(1.0, 20.0).whole()));
    let lane_share = match lanes? {
        1.0 => 1.0,
        2.0 => 0.85,
        _ => 0.80,
    };
    Some(Traffic { trucks: trucks?, lane_share })
}
