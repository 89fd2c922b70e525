//! A joint's `type`, `category` or `curve`, checked against its declared dimensions.

use super::declarations::Declarations;
use crate::base::diagnostic::{excerpt, nearest};
use crate::base::figures::short;
use crate::base::note::Note;
use crate::base::numeric::exceeds;
use crate::base::quantity::Length;
use crate::fatigue::category::{Category, Family};
use crate::fatigue::corrections::{Sizes, throat_stress_ratio};
use crate::fatigue::joint_type::{
    Band, CATALOGUE, Dimension, JointType, LEAST_LEG_RATIO, Remark, SizeEffect,
};
use crate::input::measure::{NUMBER, SIZE, THICKNESS};
use crate::input::text::folded;
use crate::language::fields::Fields;
use crate::model::joint::{Detail, HotSpot, Root};
use crate::model::study::CurveOrigin;

pub fn read(
    fields: &Fields<'_>,
    basis: &str,
    sizes: Sizes,
    declarations: &Declarations<'_>,
) -> Option<(Detail, Option<Root>)> {
    // Without a type there is no telling whether 4.5 applies, so it does.
    let size_effect = |family| if family == Family::Normal { SizeEffect::Always } else { SizeEffect::None };
    match basis {
        "type" => typed(fields, sizes),
        "category" => {
            let category =
                fields.choice("category", &Category::ALL.map(|category| (category.name(), category)))?;
            Some((Detail::of_category(category, size_effect(category.family())), None))
        }
        _ => {
            let named = declarations.curves.referred(fields, "curve")?;
            let Some(curve) = named.curve.single_slope().filter(|_| named.origin != CurveOrigin::OtherCode)
            else {
                let cause = format!(
                    "the JSSC check needs a curve of your own with one slope, which `{}` is not",
                    named.name
                );
                return fields.error(
                    "curve",
                    cause,
                    format!("give the joint a type or category, and add `compare = [{}]`", named.name),
                );
            };
            let (label, family) = (named.name.clone(), named.family);
            Some((
                Detail {
                    joint_type: None,
                    remark: None,
                    category: None,
                    label,
                    curve,
                    family,
                    size_effect: size_effect(family),
                },
                None,
            ))
        }
    }
}

/// The categories of JSSC 7.3.
pub fn of_hot_spot(fields: &Fields<'_>, spot: &HotSpot) -> Option<Detail> {
    let category = match (spot.load_carrying_fillet, spot.finished) {
        (false, true) => Category::D,
        (false, false) | (true, true) => Category::E,
        (true, false) => Category::F,
    };
    if !spot.finished && spot.tubular.is_none() {
        fields.require(
            "thickness",
            "an as-welded hot spot takes the thickness correction (JSSC 7.3): add `thickness = … mm`",
        )?;
    }
    Some(Detail::of_category(category, if spot.finished { SizeEffect::None } else { SizeEffect::Always }))
}

fn joint_type(fields: &Fields<'_>) -> Option<&'static JointType> {
    let written = fields.text("type")?;
    // A schedule's drop-down gives the id and then a description.
    let id = folded(written.split_once([':', '：']).map_or(written.as_str(), |(id, _)| id)).replace(' ', "");
    JointType::find(&id).or_else(|| {
        let ids = || CATALOGUE.iter().map(|entry| entry.id);
        let variants: Vec<&str> = ids().filter(|known| known.starts_with(&format!("{id}("))).collect();
        let hint = match nearest(&id, ids()) {
            _ if !variants.is_empty() => format!("choose from {}", variants.join(", ")),
            Some(found) => format!("did you mean `{found}`? `weldlife joints` lists the types"),
            None => "`weldlife joints` lists the types, and `weldlife joints gusset` searches them".into(),
        };
        fields.error("type", format!("unknown joint type `{}`", excerpt(&written)), hint)
    })
}

fn typed(fields: &Fields<'_>, sizes: Sizes) -> Option<(Detail, Option<Root>)> {
    let joint_type = joint_type(fields)?;
    let remark_applies = match joint_type.remark {
        Some(Remark::PunchedHoles) => fields.choice("holes", &[("drilled", false), ("punched", true)]),
        Some(Remark::ProvenDefects) => fields.flag("defects_proven"),
        Some(Remark::AutomaticWelding) => fields.choice("welding", &[("manual", false), ("automatic", true)]),
        None => None,
    };
    let fits = joint_type.band.map_or(Some(()), |band| check_band(fields, joint_type.id, band));
    if joint_type.size_effect != SizeEffect::None {
        fields.require(
            "thickness",
            &format!(
                "type {} takes the thickness correction of JSSC 4.5: add `thickness = … mm`",
                joint_type.id
            ),
        )?;
    }
    let has_root = joint_type.root().and_then(|_| fields.flag("root"));
    if let (Some(leg), Some(thickness)) = (sizes.leg, sizes.thickness)
        && exceeds(LEAST_LEG_RATIO, leg / thickness)
    {
        if joint_type.is_root() || has_root == Some(true) {
            let cause =
                format!("a leg of {} mm is under 0.4 t, for which the root has no category", short(leg.mm()));
            return fields.error(
                "leg",
                cause,
                "enlarge the weld, or assess it by tests (`curve`) or crack growth",
            );
        } else if joint_type.root().is_some() {
            fields.warn(fields.span("leg"), Note::new("warning.small_leg").with_number("leg", leg.mm()));
        }
    }
    let root = match (joint_type.root(), has_root) {
        (Some((root_type, welds)), Some(true)) => Some(root(fields, sizes, root_type, welds)?),
        (Some((root_type, _)), None) => {
            fields.warn(&fields.block().span, Note::new("warning.root_unchecked").with("type", root_type.id));
            None
        }
        _ => None,
    };
    fits.map(|()| (Detail::of_type(joint_type, remark_applies.unwrap_or(false)), root))
}

fn root(fields: &Fields<'_>, sizes: Sizes, root_type: &'static JointType, welds: f64) -> Option<Root> {
    let groove = fields.get("groove", THICKNESS.within(0.0, 1e3)).unwrap_or_default();
    fields.require(
        "thickness",
        "the throat stress follows from the plate's thickness: add `thickness = … mm`",
    )?;
    fields.require("leg", "the throat stress follows from the leg: add `leg = … mm`")?;
    let stress_ratio = throat_stress_ratio(sizes.thickness?, sizes.leg?, groove, welds);
    Some(Root { detail: Detail::of_type(root_type, false), groove, welds, stress_ratio })
}

fn check_band(fields: &Fields<'_>, id: &str, band: Band) -> Option<()> {
    let length = |key| fields.get(key, SIZE).map(Length::mm);
    let (key, symbol, value) = match band.dimension {
        Dimension::Bolts => ("bolts", "n", fields.get("bolts", NUMBER.within(1.0, 1000.0).whole())),
        Dimension::Length => ("attachment_length", "l", length("attachment_length")),
        Dimension::Diameter => ("diameter", "d₀", length("diameter")),
        Dimension::Radius => ("radius", "r", length("radius")),
        Dimension::RadiusRatio if fields.has("radius") || fields.has("plate_width") => {
            let (radius, width) =
                (fields.need::<Length>("radius", SIZE), fields.need::<Length>("plate_width", SIZE));
            ("radius", "r/d", Some(radius? / width?))
        }
        Dimension::RadiusRatio => return Some(()),
    };
    let Some(value) = value.filter(|&value| !band.contains(value)) else { return Some(()) };
    let hint = match &band.types_for(value)[..] {
        [] => "Table 4.4 has no type for this; change the detail, or give a `curve` from tests".into(),
        types => format!("for this value the type is {}", types.join(" or ")),
    };
    fields.error(key, format!("type {id} does not hold for {symbol} = {}", short(value)), hint)
}
