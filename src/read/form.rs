//! What a joint is, whichever code it is checked to: its type or hot spot, its sizes, and its root.

use std::sync::Arc;

use super::declarations::Declarations;
use super::{hot_spot, slips};
use crate::base::note::Note;
use crate::base::numeric::exceeds;
use crate::base::quantity::Length;
use crate::codes::jssc::category::Category;
use crate::codes::jssc::joint_type::JointType;
use crate::codes::jssc::read_type;
use crate::fatigue::curve::Family;
use crate::input::measure::{SIZE, THICKNESS};
use crate::language::fields::Fields;
use crate::model::joint::{Form, Root, Sizes};

/// In mm. No code has a size effect up to this thickness but for tubes.
const THIN_PLATE: f64 = 25.0;

/// A member may give these to all its joints, though only some types take them.
const KEYS_OF_SOME_TYPES: [&str; 9] = [
    "bolts",
    "holes",
    "defects_proven",
    "welding",
    "attachment_length",
    "radius",
    "plate_width",
    "diameter",
    "main_leg",
];

/// `before` is the joint's form before a repair. `plates` are the thinner and the thicker of those that it lies on.
pub fn read(
    fields: &Fields<'_>,
    declarations: &Declarations<'_>,
    before: Option<&Form>,
    plates: Option<[Length; 2]>,
) -> Option<Form> {
    let [declared, attachment, leg] =
        ["thickness", "attachment", "leg"].map(|key| fields.get::<Length>(key, THICKNESS));
    slips::in_thickness(fields, "thickness", declared);
    if let Some((own, [plate, _])) =
        declared.zip(plates).filter(|(own, [plate, _])| exceeds(plate.mm(), own.mm().max(THIN_PLATE)))
    {
        fields.warn(
            fields.span("thickness"),
            Note::new("warning.thicker_plate")
                .with_number("declared", own.mm())
                .with_number("plate", plate.mm()),
        );
    }
    // The thicker plate has the greater size effect.
    let thickness = declared.or(plates.map(|[_, thicker]| thicker));
    let sizes = Sizes { thickness, attachment, leg, attachment_length: None };
    let mut form =
        Form { joint_type: None, curve: None, family: Family::Normal, sizes, hot_spot: None, root: None };
    let mut welds = None;
    match fields.one_of(&["type", "category", "curve", "hot_spot"]) {
        Some("type") => {
            let joint_type = read_type::read(fields, sizes)?;
            (form.joint_type, form.family, welds) =
                (Some(joint_type.id), joint_type.category.family(), joint_type.root());
            if joint_type.keys().contains(&"attachment_length") {
                form.sizes.attachment_length = fields.get("attachment_length", SIZE);
            }
        }
        Some("category") => form.family = fields.choice("category", &Category::choices())?.family(),
        Some("curve") => {
            let named = declarations.curves.referred(fields, "curve")?;
            (form.curve, form.family) = (Some(Arc::clone(named)), named.family);
        }
        Some(_) => {
            let spot = hot_spot::read(&fields.child("hot_spot")?, &mut form.sizes)?;
            welds = spot.load_carrying_fillet.then_some(if spot.tubular.is_some() { 1.0 } else { 2.0 });
            form.hot_spot = Some(spot);
        }
        // Only another code classes it, and `root = yes` says that it has a fillet on each side.
        None => welds = fields.has("root").then_some(2.0),
    }
    let lost_hot_spot =
        fields.layers().iter().any(|layer| layer.replaced_keys.iter().any(|key| key == "hot_spot"));
    if lost_hot_spot && form.hot_spot.is_none() && before.is_none() {
        fields.warn(&fields.block().span, Note::new("warning.hot_spot_dropped"));
    }
    // Work on the toe changes its class, and leaves the root where it was.
    if let Some(welds) = welds.or_else(|| Some(before?.root?.welds)) {
        form.root = root(fields, &form, welds)?;
    }
    Some(form)
}

/// The root of a load-carrying fillet joint, if it is to be checked (JSSC Commentary 4.3).
fn root(fields: &Fields<'_>, form: &Form, welds: f64) -> Option<Option<Root>> {
    let tube = form.hot_spot.as_ref().and_then(|spot| spot.tubular).map(|node| node.brace_thickness);
    let sizes = tube.or(form.sizes.thickness).zip(form.sizes.leg);
    let is_asked_in_vain = form.hot_spot.is_some() && sizes.is_none() && fields.inherits("root");
    match fields.flag("root") {
        Some(false) => Some(None),
        Some(true) if !is_asked_in_vain => {
            let groove = fields.get("groove", THICKNESS.within(0.0, 1e3)).unwrap_or_default();
            if tube.or(form.sizes.thickness).is_none() {
                fields.require(
                    "thickness",
                    "the throat stress follows from the plate's thickness: add `thickness = … mm`",
                )?;
            }
            fields.require("leg", "the throat stress follows from the leg: add `leg = … mm`")?;
            let (thickness, leg) = sizes?;
            Some(Some(Root::new(thickness, leg, groove, welds)))
        }
        _ => {
            fields.warn(
                &fields.block().span,
                Note::new("warning.root_unchecked").with("type", JointType::root_of(welds)?.id),
            );
            Some(None)
        }
    }
}

/// The defaults that this joint does not take. Those that might have weakened it are warnings too.
pub fn unused_defaults(fields: &Fields<'_>, form: &Form) -> Vec<&'static str> {
    let mut unused: Vec<&str> = KEYS_OF_SOME_TYPES.into_iter().filter(|key| fields.inherits(key)).collect();
    if let Some(taken) =
        form.joint_type.filter(|_| !unused.is_empty()).and_then(JointType::find).map(JointType::keys)
    {
        unused.retain(|key| !taken.contains(key));
    }
    let says =
        |key: &str, words: &[&str]| fields.written_as(key).is_some_and(|word| words.contains(&word.as_str()));
    if form.root.is_none() && says("root", &["yes", "true"]) {
        unused.push("root");
    }
    if form.root.is_none() && fields.inherits("groove") {
        unused.push("groove");
    }
    if form.hot_spot.is_none() && fields.has("hot_spot") {
        unused.push("hot_spot");
    }
    // A type shows that the joint has no root or no holes. A bare category or curve does not.
    let is_untyped = form.joint_type.is_none() && form.hot_spot.is_none();
    let might_weaken = |key: &str| match key {
        "root" => is_untyped,
        "holes" => is_untyped && says("holes", &["punched"]),
        _ => key == "hot_spot",
    };
    for key in unused.iter().filter(|key| might_weaken(key)) {
        fields.warn(&fields.block().span, Note::new("warning.default_not_applied").with("key", key));
    }
    unused
}
