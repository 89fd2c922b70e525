//! The `en1993` block.

use super::category::{self, BUTT_WELD, NORMAL, SHEAR};
use super::detail::EnDetail;
use super::lambda;
use super::strength::PartialFactor;
use crate::codes::kit::categories::{self, Categories};
use crate::codes::kit::code::{Detail, Inputs};
use crate::fatigue::curve::Family;
use crate::input::measure::NUMBER;
use crate::language::fields::Fields;

pub fn detail(inputs: &Inputs<'_, '_>) -> Option<Box<dyn Detail>> {
    let Inputs { block, form, .. } = inputs;
    let (edition, partial_factor) = (inputs.edition(&["2005"], ""), partial_factor(block));
    let (size_effect, is_welded) = (block.flag("size_effect"), is_welded(inputs));
    let extra_impact = block.get("extra_impact", NUMBER.within(0.0, 1.0)).unwrap_or(0.0);
    let lambda = block.child("lambda").map_or(Some(None), |own| lambda::read::method(&own, inputs).map(Some));

    let is_proven = ["tested", "low_cap"].map(|key| block.flag(key)) == [Some(true); 2];
    let choices: &[_] = if form.family == Family::Shear { &SHEAR } else { &NORMAL };
    let [shear, root_shear] = ["shear_category", "root_shear_category"].map(|key| block.choice(key, &SHEAR));
    let root = block.choice("root_category", &NORMAL);
    let possible = form.joint_type.map_or("", category::of_type_in_words);
    let main = categories::main(
        inputs,
        "category",
        choices,
        category::of_type(form, is_proven),
        possible,
        f64::from,
    )?;
    if size_effect.unwrap_or(main.is_declared || form.joint_type == Some(BUTT_WELD)) {
        categories::thickness(inputs);
    }
    categories::warn_of_cables(inputs);
    edition?;
    Some(Box::new(EnDetail {
        categories: Categories { main, shear, root, root_shear },
        partial_factor: partial_factor?,
        size_effect,
        is_welded: is_welded?,
        extra_impact,
        lambda: lambda?,
    }))
}

/// γMf, declared or by the method and the consequence of failure.
fn partial_factor(block: &Fields<'_>) -> Option<PartialFactor> {
    let hint = "add `method = safe_life, consequence = high`, or γMf itself as `partial_factor = 1.35`";
    if block.need_one_of(&["partial_factor", "method"], hint)? == "partial_factor" {
        let depth = |key| block.depth_of(key, block);
        if block.pass_over("consequence") && depth("consequence") <= depth("partial_factor") {
            return block.error(
                "consequence",
                "`consequence` does not change a declared `partial_factor`",
                "give `method` with it, or another `partial_factor`",
            );
        }
        return Some(PartialFactor {
            value: block.get("partial_factor", NUMBER.within(1.0, 3.0))?,
            reason: "step.as_declared",
        });
    }
    let is_safe_life = block.choice("method", &[("damage_tolerant", false), ("safe_life", true)]);
    let is_high = block.need_choice("consequence", &[("low", false), ("high", true)]);
    let (value, reason) = match (is_safe_life?, is_high?) {
        (false, false) => (1.00, "en1993.tolerant_low"),
        (false, true) => (1.15, "en1993.tolerant_high"),
        (true, false) => (1.15, "en1993.safe_low"),
        (true, true) => (1.35, "en1993.safe_high"),
    };
    Some(PartialFactor { value, reason })
}

fn is_welded(Inputs { joint, block, form, .. }: &Inputs<'_, '_>) -> Option<bool> {
    // The JSSC has no detail without a weld below category D.
    let is_low = joint.written_as("category").is_some_and(|own| ["e", "f", "g", "h"].contains(&own.as_str()));
    let has_weld = (is_low && form.joint_type.is_none() && form.curve.is_none())
        || form.hot_spot.is_some()
        || form.root.is_some()
        || form.joint_type.is_some_and(|id| !id.starts_with(['a', 'g']));
    match block.flag("welded") {
        Some(false) if has_weld => block.error(
            "welded",
            "`welded = no` reaches a joint that is welded",
            "give it only to the joints without a weld",
        ),
        declared => Some(declared.unwrap_or(true)),
    }
}
