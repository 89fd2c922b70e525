//! The keys of a joint that belong to the Recommendations, and the `safety` block.

use super::category::Category;
use super::detail::{JsscDetail, Strength};
use super::joint_type::{JointType, LEAST_LEG_RATIO, PLAIN_COVER_PLATE, Remark, SizeEffect};
use super::read_type;
use super::safety::{HINT, REFERENCE_RANGES, SAFETY_FACTOR, Safety};
use crate::base::figures::short;
use crate::base::note::Note;
use crate::base::numeric::exceeds;
use crate::codes::kit::code::{Detail, Inputs};
use crate::fatigue::curve::Family;
use crate::input::measure::NUMBER;
use crate::language::fields::Fields;
use crate::model::joint::{Form, HotSpot};
use crate::model::study::{CurveOrigin, NamedCurve};

/// No analysis overstates a stress by more than this; the Commentary's α are from 0.5 up.
const LEAST_USUAL_CORRECTION: f64 = 0.4;

pub fn detail(Inputs { joint, block, form, .. }: &Inputs<'_, '_>) -> Option<Box<dyn Detail>> {
    let safety = safety_factors(block);
    let correction = joint.get("correction", NUMBER.within(0.05, 10.0)).unwrap_or(1.0);
    if correction < LEAST_USUAL_CORRECTION {
        joint.warn(
            joint.span("correction"),
            Note::new("warning.slip_factor").with("key", "correction").with_number("value", correction),
        );
    }
    let stress_ratio = joint.stress_ratio();
    let (main, root) = (strength(joint, form), root_strength(joint, form));
    Some(Box::new(JsscDetail { main: main?, root: root?, safety: safety?, correction, stress_ratio }))
}

fn safety_factors(fields: &Fields<'_>) -> Option<Safety> {
    let [redundancy, importance, inspection] = REFERENCE_RANGES
        .map(|(key, ..)| fields.require(key, HINT).and_then(|()| fields.get(key, SAFETY_FACTOR)));
    Some(Safety { redundancy: redundancy?, importance: importance?, inspection: inspection? })
}

/// Without a type there is no telling whether 4.5 applies, so it does.
fn untyped_size_effect(family: Family) -> SizeEffect {
    if family == Family::Normal { SizeEffect::Always } else { SizeEffect::None }
}

fn strength(fields: &Fields<'_>, form: &Form) -> Option<Strength> {
    if let Some(joint_type) = form.joint_type.and_then(JointType::find) {
        return of_type(fields, form, joint_type);
    }
    if let Some(spot) = &form.hot_spot {
        return of_hot_spot(fields, form, spot);
    }
    if let Some(named) = &form.curve {
        return of_curve(fields, named);
    }
    fields.need_one_of(
        &["type", "category", "curve", "hot_spot"],
        "add `type = \"d.3\"` (`weldlife joints` lists the types) or `category = E`",
    )?;
    let category = fields.choice("category", &Category::choices())?;
    Some(Strength::of_category(category, untyped_size_effect(category.family())))
}

fn of_type(fields: &Fields<'_>, form: &Form, joint_type: &'static JointType) -> Option<Strength> {
    let remark_applies = match joint_type.remark {
        Some(Remark::PunchedHoles) => fields.choice("holes", &[("drilled", false), ("punched", true)]),
        Some(Remark::ProvenDefects) => fields.flag("defects_proven"),
        Some(Remark::AutomaticWelding) => fields.choice("welding", &[("manual", false), ("automatic", true)]),
        None => None,
    };
    // A cover plate that is lowered for its leg was declared as a type that needs no thickness.
    let is_lowered = joint_type.id == PLAIN_COVER_PLATE && read_type::named(fields) != Some(joint_type);
    if joint_type.size_effect != SizeEffect::None && !is_lowered && form.sizes.thickness.is_none() {
        let hint = format!(
            "type {} takes the thickness correction of JSSC 4.5: add `thickness = … mm`",
            joint_type.id
        );
        fields.require("thickness", &hint)?;
    }
    Some(Strength::of_type(joint_type, remark_applies.unwrap_or(false)))
}

/// The categories of 7.3.
fn of_hot_spot(fields: &Fields<'_>, form: &Form, spot: &HotSpot) -> Option<Strength> {
    let category = match (spot.load_carrying_fillet, spot.finished) {
        (false, true) => Category::D,
        (false, false) | (true, true) => Category::E,
        (true, false) => Category::F,
    };
    if !spot.finished && form.sizes.thickness.is_none() {
        fields.require(
            "thickness",
            "an as-welded hot spot takes the thickness correction (JSSC 7.3): add `thickness = … mm`",
        )?;
    }
    Some(Strength::of_category(category, if spot.finished { SizeEffect::None } else { SizeEffect::Always }))
}

fn of_curve(fields: &Fields<'_>, named: &NamedCurve) -> Option<Strength> {
    let name = &named.name;
    if named.origin == CurveOrigin::OtherCode {
        return fields.error(
            "curve",
            format!("the JSSC check needs a curve of your own, which `{name}` is not"),
            format!("check to that code with its own block, or give the joint a type or category and add `compare = [{name}]`"),
        );
    }
    let (label, curve, family) = (name.clone(), named.curve.clone(), named.family);
    Some(Strength {
        joint_type: None,
        remark: None,
        label,
        curve,
        family,
        size_effect: untyped_size_effect(family),
    })
}

/// The strength of the root, if it is checked. A leg under 0.4 t has none (Commentary 4.3).
fn root_strength(fields: &Fields<'_>, form: &Form) -> Option<Option<Strength>> {
    let joint_type = form.joint_type.and_then(JointType::find);
    let small_leg = form
        .sizes
        .leg
        .zip(form.sizes.thickness)
        .filter(|&(leg, thickness)| exceeds(LEAST_LEG_RATIO, leg / thickness));
    if let Some((leg, _)) = small_leg {
        if joint_type.is_some_and(|own| own.is_root() || form.root.is_some()) {
            let cause =
                format!("a leg of {} mm is under 0.4 t, for which the root has no category", short(leg.mm()));
            return fields.error(
                "leg",
                cause,
                "enlarge the weld, or assess it by tests (`curve`) or crack growth",
            );
        }
        if form.root.is_some() || joint_type.is_some_and(|own| own.root().is_some()) {
            fields.warn(fields.span("leg"), Note::new("warning.small_leg").with_number("leg", leg.mm()));
        }
    }
    Some(
        form.root
            .and_then(|root| JointType::root_of(root.welds))
            .map(|root_type| Strength::of_type(root_type, false)),
    )
}
